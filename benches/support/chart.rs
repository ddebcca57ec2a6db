//! Line charts on log axes. They have no background, and their colours read on light and dark pages.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

const INK: RGBColor = RGBColor(128, 134, 142);
const COLOURS: [RGBColor; 7] = [
    RGBColor(56, 132, 230),
    RGBColor(226, 112, 24),
    RGBColor(34, 160, 96),
    RGBColor(214, 72, 160),
    RGBColor(150, 112, 232),
    RGBColor(180, 150, 20),
    RGBColor(24, 164, 184),
];

pub struct Line {
    pub name: String,
    /// Sizes and their seconds.
    pub points: Vec<(f64, f64)>,
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")];
    let (unit, name) =
        units.into_iter().find(|unit| seconds >= 0.9995 * unit.0).unwrap_or(units[3]);
    let value = seconds / unit;
    let places = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.places$} {name}")
}

fn count(value: f64) -> String {
    let (unit, name) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|unit| value > 0.999 * unit.0)
        .unwrap_or((1.0, ""));
    format!("{:.0}{name}", value / unit)
}

/// Draws `lines`, with a labelled ring at each of `marks`.
pub fn draw(
    path: &Path,
    title: &str,
    size_unit: &str,
    lines: &[Line],
    marks: &[((f64, f64), String)],
) -> Result<(), Box<dyn Error>> {
    let range = |pick: fn(&(f64, f64)) -> f64| {
        let values = lines.iter().flat_map(|line| &line.points).map(pick);
        values.fold((f64::MAX, 0.0_f64), |(low, high), value| (low.min(value), high.max(value)))
    };
    let (sizes, times) = (range(|point| point.0), range(|point| point.1));
    let font = |size: u32| ("sans-serif", size).into_font().color(&INK);
    let area = SVGBackend::new(path, (760, 460)).into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .caption(title, font(22))
        .margin(14)
        .margin_right(30)
        .x_label_area_size(48)
        .y_label_area_size(84)
        .build_cartesian_2d(
            (sizes.0..sizes.1 * 1.001).log_scale(),
            (times.0 / 1.5..times.1 * 1.5).log_scale(),
        )?;
    chart
        .configure_mesh()
        .x_desc(size_unit)
        .y_desc("time")
        .x_label_formatter(&|size| count(*size))
        .y_label_formatter(&|time| duration(*time).replace(".00 ", " ").replace(".0 ", " "))
        .y_labels(12)
        .label_style(font(16))
        .axis_style(INK)
        .bold_line_style(INK.mix(0.25))
        .max_light_lines(0)
        .draw()?;
    for (line, colour) in lines.iter().zip(COLOURS) {
        let style = colour.stroke_width(2);
        let series = chart.draw_series(LineSeries::new(line.points.iter().copied(), style))?;
        series
            .label(&line.name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(4)));
    }
    // Each label hangs lower than the one after it, so that close marks stay legible.
    chart.draw_series(marks.iter().rev().zip(0..).map(|((mark, label), index)| {
        let drop = 36 + 20 * index;
        EmptyElement::at(*mark)
            + Circle::new((0, 0), 5, INK.stroke_width(2))
            + PathElement::new([(0, 5), (0, drop)], INK)
            + Text::new(label.clone(), (4, drop - 10), font(15))
    }))?;
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(font(17))
        .draw()?;
    Ok(area.present()?)
}
