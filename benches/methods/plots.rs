//! Measures the methods on one thread, draws docs/plots, and prints the fitted exponents:
//! `cargo bench --bench plots`

#[path = "../support/chart.rs"]
mod chart;
#[path = "../../examples/sqrt2/presets.rs"]
mod presets;
#[path = "../../examples/sqrt2/stopwatch.rs"]
mod stopwatch;
#[path = "../support/timing.rs"]
mod timing;

use std::error::Error;
use std::ops::ControlFlow;
use std::path::Path;

use big_fixed::mul::{Auto, Kernel, Multiplier};
use big_fixed::sqrt2::{Calculator, CompactMatrix, Division, FullMatrix, Progress, Stage};
use chart::Line;
use presets::{PRESETS, Strategy};
use rand::{RngExt, SeedableRng};
use timing::{contender, race, steps};

type Outcome = Result<(), Box<dyn Error>>;

fn best<R>(task: impl FnMut() -> R) -> f64 {
    race(0.03, &mut [contender(task)])[0]
}

fn line(name: &str, sizes: &[usize], mut seconds: impl FnMut(usize) -> f64) -> Line {
    Line {
        name: name.into(),
        points: sizes.iter().map(|&size| (size as f64, seconds(size))).collect(),
    }
}

/// The least-squares slope on log axes, over the last one and a half decades.
fn exponent(line: &Line) -> f64 {
    let last = line.points.last().map_or(0.0, |point| point.0);
    let logs: Vec<(f64, f64)> = line
        .points
        .iter()
        .filter(|point| point.0 * 32.0 >= last)
        .map(|point| (point.0.ln(), point.1.ln()))
        .collect();
    let mean = logs.iter().map(|log| log.0).sum::<f64>() / logs.len() as f64;
    logs.iter().map(|log| (log.0 - mean) * log.1).sum::<f64>()
        / logs.iter().map(|log| (log.0 - mean).powi(2)).sum::<f64>()
}

/// The first point from which `later` stays a twentieth or more ahead of `earlier`.
fn crossover(earlier: &Line, later: &Line) -> Option<(f64, f64)> {
    let pairs = earlier.points.iter().zip(&later.points).rev();
    pairs.take_while(|(old, new)| new.1 < 0.95 * old.1).last().map(|(_, new)| *new)
}

/// Draws the lines, and marks where the second of each pair overtakes the first.
fn draw(file: &str, title: &str, unit: &str, lines: &[Line], pairs: &[(usize, usize)]) -> Outcome {
    println!("\n{title}");
    for line in lines {
        let (size, time) = line.points[line.points.len() - 1];
        println!(
            "  {}: exponent {:.2}, {} at {size}",
            line.name,
            exponent(line),
            chart::duration(time)
        );
    }
    let mut marks = Vec::new();
    for &(earlier, later) in pairs {
        if let Some(mark) = crossover(&lines[earlier], &lines[later]) {
            let label =
                format!("{} passes {} at {}", lines[later].name, lines[earlier].name, mark.0);
            println!("  {label}");
            marks.push((mark, label));
        }
    }
    chart::draw(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/plots").join(file),
        title,
        unit,
        lines,
        &marks,
    )
}

fn routes() -> Outcome {
    let sizes = steps(1, 20_000, 1.6);
    let time = |calculator: Calculator<'_>, places: usize| best(|| calculator.digits(places, 10));
    let mut lines = Vec::new();
    for (index, preset) in PRESETS.iter().enumerate() {
        let kernel = preset.kernel();
        let multiplier = preset.strategy.on(kernel);
        let calculator = Calculator::new()
            .method(preset.method)
            .division(preset.division)
            .kernel(kernel)
            .multiplier(&*multiplier);
        lines.push(line(&format!("V{index}"), &sizes, |places| time(calculator, places)));
    }
    lines.push(line("default", &sizes, |places| time(Calculator::new(), places)));
    draw("presets.svg", "The presets and the default route", "decimal places", &lines, &[])
}

fn matrices() -> Outcome {
    let (auto, m, sizes) = (Auto::default(), CompactMatrix::generator(), steps(4, 4_000_000, 2.0));
    let repeated =
        |exponent: usize| (1..exponent).try_fold(m.clone(), |power, _| power.mul(&m, &auto));
    let lines = [
        line("compact, repeated multiplication", &steps(4, 262_144, 2.0), |n| best(|| repeated(n))),
        line("full, squaring", &sizes, |n| best(|| FullMatrix::power(n as u64, &auto))),
        line("compact, squaring", &sizes, |n| best(|| CompactMatrix::power(n as u64, &auto))),
    ];
    draw("matrices.svg", "Powers of the Pell matrix", "exponent", &lines, &[])
}

/// The multipliers take turns at each size, so that noise moves no crossover.
fn product_lines(multipliers: &[(String, Box<dyn Multiplier>)], largest: usize) -> Vec<Line> {
    let mut rng = rand::rngs::StdRng::seed_from_u64(1);
    let limbs: Vec<u64> = (0..2 * largest).map(|_| rng.random()).collect();
    let mut lines: Vec<Line> = multipliers
        .iter()
        .map(|(name, _)| Line { name: name.clone(), points: Vec::new() })
        .collect();
    for len in steps(1, largest, 1.25) {
        let (a, b) = limbs[..2 * len].split_at(len);
        let contenders = multipliers.iter().map(|(_, multiplier)| {
            let mut out = vec![0; 2 * len];
            contender(move || multiplier.mul(&mut out, a, b))
        });
        for (line, time) in lines.iter_mut().zip(race(0.03, &mut contenders.collect::<Vec<_>>())) {
            line.points.push((len as f64, time));
        }
    }
    lines
}

fn multipliers() -> Outcome {
    const UNIT: &str = "limbs of each operand";
    let strategies = [
        Strategy::Schoolbook,
        Strategy::Karatsuba,
        Strategy::Toom3,
        Strategy::Fft,
        Strategy::Ntt,
        Strategy::Auto,
    ];
    for (file, kernel) in
        [("multipliers.svg", Kernel::best()), ("multipliers-scalar.svg", Kernel::scalar())]
    {
        let lines = product_lines(
            &strategies.map(|strategy| (format!("{strategy:?}"), strategy.on(kernel))),
            40_000,
        );
        draw(
            file,
            &format!("Multipliers on the {kernel} kernel"),
            UNIT,
            &lines,
            &[(0, 1), (1, 3)],
        )?;
    }
    let kernels: Vec<_> = Kernel::available()
        .map(|kernel| (kernel.to_string(), Strategy::Schoolbook.on(kernel)))
        .collect();
    let pairs: Vec<(usize, usize)> = (1..kernels.len()).map(|index| (0, index)).collect();
    draw(
        "kernels.svg",
        "Schoolbook multiplication on each kernel",
        UNIT,
        &product_lines(&kernels, 2000),
        &pairs,
    )
}

fn divisions() -> Outcome {
    let time = |division: Division, bits: usize| {
        let stopwatch = stopwatch::Stopwatch::default();
        let callback = |progress: Progress| {
            stopwatch.enter(Some(progress.stage));
            ControlFlow::Continue(())
        };
        let mut least = f64::MAX;
        best(|| {
            Calculator::new()
                .division(division)
                .on_progress(&callback)
                .approximate(bits as u64)
                .expect("the size is small");
            let stages = stopwatch.take();
            least = stages
                .iter()
                .filter(|stage| stage.0 == Stage::Division)
                .fold(least, |least, stage| least.min(stage.1.as_secs_f64()));
        });
        least
    };
    let lines = [Division::Bitwise, Division::Goldschmidt, Division::Newton, Division::Long].map(
        |division| {
            let largest = if division == Division::Bitwise { 400_000 } else { 10_000_000 };
            line(&format!("{division:?}"), &steps(100, largest, 1.8), |bits| time(division, bits))
        },
    );
    draw(
        "divisions.svg",
        "The four divisions",
        "bits of the quotient; the divisor has half as many",
        &lines,
        &[],
    )
}

fn main() -> Outcome {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    routes()?;
    matrices()?;
    multipliers()?;
    divisions()
}
