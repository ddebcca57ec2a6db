//! Where the digits begin, and in what radix.
//!
//! They begin on the first line that holds nothing but a number, perhaps after a label such as
//! "√2 =", and whose number looks like the true one. All above must pass as a [title](super::title).

use big_fixed::Formula;
use encoding_rs::Encoding;

use super::reader::{Head, is_dot, is_filler, is_line_end};
use super::title::{self, Opening};
use super::truth::{self, SAMPLE, Truth};

pub struct Start {
    pub encoding: &'static Encoding,
    pub radix: u32,
    /// The characters before the first place.
    pub skip: usize,
    /// The bytes before the point of the true number.
    pub whole_len: usize,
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

/// Whether places are much like the true ones. They may have errors, which is what the check is for;
/// after the point even the very first may be wrong.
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

/// Returns the text from the first place on, if `number` starts with the `truth`. Unless it is
/// `lenient`, a line with other text does not count.
fn places<'a>(number: &'a str, truth: &Truth, lenient: bool) -> Option<(&'a str, Opening)> {
    let radix: u32 = truth.radix;
    let number: &str = truth.without_prefix(number.trim_start_matches(is_filler));
    let after_whole: Option<&str> = truth.after_whole(number);
    let unsigned: &str = after_whole.filter(|_| truth.whole.starts_with('-')).unwrap_or(number);
    if !lenient && !is_number_line(unsigned, radix) {
        return None;
    }
    let width: usize = number.find(is_line_end).unwrap_or(number.len());
    let opening = |has_whole: bool, has_point: bool, same: &[bool]| Opening {
        has_whole,
        point: number.chars().find(|c| matches!(c, '.' | ',')).filter(|_| has_point),
        is_no_accident: rarity(same, radix) >= NO_ACCIDENT,
        width,
        whole_len: truth.whole.trim_start_matches('-').len(),
    };
    if let Some(nothing) =
        after_whole.filter(|rest| rest.chars().all(|c| is_filler(c) || is_dot(c)))
    {
        return Some((nothing, opening(true, false, &[])));
    }
    let after_point: Option<&str> =
        after_whole.map_or(number, str::trim_start).strip_prefix(['.', ',']);
    // The whole part of another number is not a first place.
    let past_digits: &str = number.trim_start_matches(|c: char| c.is_digit(radix));
    let has_own_point: bool = past_digits
        .strip_prefix('.')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_digit(radix)));
    let readings: [(Option<&str>, bool, bool); 3] = [
        (after_point, after_whole.is_some(), true),
        (after_whole, true, false),
        (Some(number).filter(|_| !has_own_point), false, false),
    ];
    readings.into_iter().find_map(|(text, has_whole, has_point)| {
        let same: Vec<bool> = matches(text?, &truth.places, radix);
        resembles(&same, radix, has_point).then_some((text?, opening(has_whole, has_point, &same)))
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

pub fn find(head: &Head, formula: &Formula, radix: Option<u32>) -> Result<Start, String> {
    const INDEX: &str = "the lines have an index column, which is not read; remove it";
    let text = head.text.as_str();
    let radixes: Vec<u32> = radix.map_or(vec![10, 16], |radix| vec![radix]);
    let truths: Vec<Truth> =
        radixes.into_iter().map(|radix| Truth::new(formula, radix)).collect::<Result<_, _>>()?;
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
                let (truth, reading) = truths
                    .iter()
                    .find_map(|truth| Some((truth, places(number, truth, lenient)?)))?;
                Some((number, from_line, truth, reading))
            });
        let Some((number, from_line, truth, (places, opening))) = found else { continue };
        if has_index_column(from_line) {
            return Err(INDEX.into());
        }
        if title::is_title(&text[..text.len() - number.len()], opening, truth.radix) {
            let skip: usize = text[..text.len() - places.len()].chars().count();
            return Ok(Start {
                encoding: head.encoding,
                radix: truth.radix,
                skip,
                whole_len: truth.whole.len(),
            });
        }
    }
    Err(match candidates(text).find(|candidate| mostly_digits(candidate.0)) {
        Some((_, from_line)) if has_index_column(from_line) => INDEX.into(),
        Some((number, _)) => {
            let Truth { radix, whole, places } = &truths[0];
            let (name, start): (String, String) = (truth::name(formula), first_line(number));
            match truth::recognise(number).filter(|known| truth::name(known) != name) {
                Some(known) => format!(
                    "these are not the digits of {name}: they start {start:?}, as those of {} do; --of '{known}' checks them",
                    truth::name(&known)
                ),
                None => format!(
                    "these are not the digits of {name}: they start {start:?}, and in radix {radix} it starts {whole}.{places}; --radix sets another, and a number is never skipped as a title"
                ),
            }
        }
        None if text.trim_matches(is_filler).is_empty() => "it is empty".into(),
        None => "no line near its start holds a number".into(),
    })
}
