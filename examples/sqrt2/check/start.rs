//! Where the digits begin, and in what radix.
//!
//! They begin on the first line that holds nothing but a number, perhaps after a label such as
//! "√2 =", and whose number looks like √2. All above must pass as a [title](super::title).

use big_fixed::sqrt2::Calculator;
use encoding_rs::Encoding;

use super::reader::{Head, is_dot, is_filler, is_line_end};
use super::title::{self, Opening};

/// The places that decide whether a number looks like √2.
const SAMPLE: usize = 24;

pub struct Start {
    pub encoding: &'static Encoding,
    pub radix: u32,
    /// The characters before the first place.
    pub skip: usize,
}

/// Whether each place that `text` starts with is that of `truth`.
fn matches(text: &str, truth: &str, radix: u32) -> Vec<bool> {
    let digits = text.chars().filter(|&c| !is_filler(c)).take_while(|c| c.is_digit(radix));
    digits
        .zip(truth.chars())
        .map(|(found, expected)| found.eq_ignore_ascii_case(&expected))
        .collect()
}

/// One in how many numbers starts with as many right places.
fn rarity(same: &[bool], radix: u32) -> f64 {
    f64::from(radix).powi(same.iter().take_while(|&&same| same).count() as i32)
}

/// Five decimal places are no accident, and nor are seventeen binary ones.
const NO_ACCIDENT: f64 = 1e5;

/// Whether places are much like those of √2. They may have errors, which is what the check is for;
/// after "1." even the very first may be wrong.
fn resembles(same: &[bool], radix: u32, after_point: bool) -> bool {
    let wrong: usize = same.iter().filter(|&&same| !same).count();
    rarity(same, radix) >= if after_point { 1e3 } else { NO_ACCIDENT }
        || (!same.is_empty() && wrong <= same.len() / 5 + usize::from(after_point))
}

/// Whether the first line of `text` is nothing but a number, or starts with a long one.
fn is_number_line(text: &str, radix: u32) -> bool {
    let marks: Vec<char> = text
        .chars()
        .take_while(|&c| !is_line_end(c))
        .filter(|&c| !is_filler(c))
        .take(SAMPLE)
        .collect();
    !marks.is_empty() && marks.iter().all(|&c| c.is_digit(radix) || is_dot(c))
}

/// Returns the text from the first place on, if `number` starts with √2 in `radix`. Unless it is
/// `lenient`, a line with other text does not count.
fn places<'a>(
    number: &'a str,
    radix: u32,
    truth: &str,
    lenient: bool,
) -> Option<(&'a str, Opening)> {
    let number = number.trim_start_matches(is_filler);
    let number = ["0x", "0X"]
        .iter()
        .find_map(|prefix| number.strip_prefix(prefix).filter(|_| radix == 16))
        .unwrap_or(number);
    if !lenient && !is_number_line(number, radix) {
        return None;
    }
    let after_one: Option<&str> = number.strip_prefix('1');
    let width: usize = number.find(is_line_end).unwrap_or(number.len());
    let opening = |has_one: bool, has_point: bool, same: &[bool]| Opening {
        has_one,
        point: number.chars().find(|c| matches!(c, '.' | ',')).filter(|_| has_point),
        is_no_accident: rarity(same, radix) >= NO_ACCIDENT,
        width,
    };
    if let Some(nothing) = after_one.filter(|rest| rest.chars().all(|c| is_filler(c) || is_dot(c)))
    {
        return Some((nothing, opening(true, false, &[])));
    }
    let after_point: Option<&str> =
        after_one.map_or(number, str::trim_start).strip_prefix(['.', ',']);
    let readings: [(Option<&str>, bool, bool); 3] = [
        (after_point, after_one.is_some(), true),
        (after_one, true, false),
        (Some(number), false, false),
    ];
    readings.into_iter().find_map(|(text, has_one, has_point)| {
        let same: Vec<bool> = matches(text?, truth, radix);
        resembles(&same, radix, has_point).then_some((text?, opening(has_one, has_point, &same)))
    })
}

/// Whether the first or the last fields of some lines in a row count up in equal steps.
fn has_index_column(text: &str) -> bool {
    let fields = |line: &'_ str| -> Vec<Option<u64>> {
        line.split(|c: char| c.is_whitespace() || ":|;()[]".contains(c))
            .filter(|field| !field.is_empty())
            .map(|field| field.trim_end_matches(['.', ',']).parse().ok())
            .collect()
    };
    let lines: Vec<Vec<Option<u64>>> =
        text.split(is_line_end).map(fields).filter(|fields| fields.len() > 1).take(5).collect();
    [<[_]>::first, <[_]>::last].into_iter().any(|pick| {
        let column: Vec<u64> = lines.iter().filter_map(|fields| *pick(fields)?).collect();
        let step = |pair: &[u64]| pair[1].checked_sub(pair[0]).filter(|&step| step > 0);
        column.len() >= 3
            && step(&column).is_some()
            && column.windows(2).all(|pair| step(pair) == step(&column))
    })
}

/// Each text that may start with the number: a line, and what follows a label on it. It comes with
/// the text from the start of that line.
fn candidates(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = text;
    text.split_inclusive(is_line_end).flat_map(move |line| {
        let from_line = rest;
        rest = &rest[line.len()..];
        let label =
            line.rmatch_indices(title::LABEL_ENDS).next().map(|(index, mark)| index + mark.len());
        let starts = [Some(0), label]
            .into_iter()
            .flatten()
            .filter(|&index| !line[index..].trim_matches(is_filler).is_empty());
        starts.map(move |index| (&from_line[index..], from_line))
    })
}

pub fn find(head: &Head, radix: Option<u32>) -> Result<Start, String> {
    const INDEX: &str = "the lines have an index column, which is not read; remove it";
    let text = head.text.as_str();
    let mut truths: Vec<(u32, String)> = Vec::new();
    for radix in radix.map_or(vec![10, 16], |radix| vec![radix]) {
        truths.push((
            radix,
            Calculator::new()
                .digits(SAMPLE, radix)
                .map_err(|error| error.to_string())?
                .split_off(2),
        ));
    }
    let first_line = |number: &str| -> String {
        number.trim_start().chars().take_while(|&c| !is_line_end(c)).take(SAMPLE).collect()
    };
    let mostly_digits = |number: &str| {
        2 * first_line(number).chars().filter(char::is_ascii_digit).count()
            > first_line(number).len()
    };
    // If no clean line will do, take one with other text, so that the reader can point at that.
    for lenient in [false, true] {
        let found = candidates(text)
            .filter(|candidate| !lenient || mostly_digits(candidate.0))
            .find_map(|(number, from_line)| {
                let (radix, reading) = truths.iter().find_map(|(radix, truth)| {
                    Some((*radix, places(number, *radix, truth, lenient)?))
                })?;
                Some((number, from_line, radix, reading))
            });
        let Some((number, from_line, radix, (places, opening))) = found else { continue };
        if has_index_column(from_line) {
            return Err(INDEX.into());
        }
        if title::is_title(&text[..text.len() - number.len()], opening, radix) {
            let skip: usize = text[..text.len() - places.len()].chars().count();
            return Ok(Start { encoding: head.encoding, radix, skip });
        }
    }
    Err(match candidates(text).find(|candidate| mostly_digits(candidate.0)) {
        Some((_, from_line)) if has_index_column(from_line) => INDEX.into(),
        Some((number, _)) => {
            let ((radix, truth), start) = (&truths[0], first_line(number));
            format!(
                "these are not the digits of √2: they start {start:?}, and in radix {radix} it starts 1.{truth}; --radix sets another, and a number is never skipped as a title"
            )
        }
        None if text.trim_matches(is_filler).is_empty() => "it is empty".into(),
        None => "no line near its start holds a number".into(),
    })
}
