//! Where the digits begin, and in what radix.
//!
//! They begin on the first line that holds nothing but a number, perhaps after a label such as
//! "√2 =", and whose number looks like √2. All above is a title.

use big_fixed::sqrt2::Calculator;
use encoding_rs::Encoding;

use super::reader::{Head, is_dot, is_filler, is_line_end};

/// The places that decide whether a number looks like √2.
const SAMPLE: usize = 24;

pub struct Start {
    pub encoding: &'static Encoding,
    pub radix: u32,
    /// The characters before the first place.
    pub skip: usize,
}

/// Whether `text` starts with places that are much like `truth`. They may have errors, which is
/// what the check is for; after "1." even the very first may be wrong.
fn resembles(text: &str, truth: &str, radix: u32, after_point: bool) -> bool {
    let digits = text.chars().filter(|&c| !is_filler(c)).take_while(|c| c.is_digit(radix));
    let same: Vec<bool> = digits
        .zip(truth.chars())
        .map(|(found, expected)| found.eq_ignore_ascii_case(&expected))
        .collect();
    let (lead, wrong) =
        (same.iter().take_while(|&&same| same).count(), same.iter().filter(|&&same| !same).count());
    // Five decimal places say as much as seventeen binary ones.
    let long_lead = f64::from(radix).powi(lead as i32) >= if after_point { 1e3 } else { 1e5 };
    long_lead || (!same.is_empty() && wrong <= same.len() / 5 + usize::from(after_point))
}

/// Returns the text from the first place on, if `number` starts with √2 in `radix`.
fn places<'a>(number: &'a str, radix: u32, truth: &str) -> Option<&'a str> {
    let number = number.trim_start_matches(is_filler);
    let number = ["0x", "0X"]
        .iter()
        .find_map(|prefix| number.strip_prefix(prefix).filter(|_| radix == 16))
        .unwrap_or(number);
    let line = number.split(is_line_end).next()?;
    // Any later fault in a long line is reported with its position.
    if line.is_empty()
        || !line.chars().take(3 * SAMPLE).all(|c| c.is_digit(radix) || is_filler(c) || is_dot(c))
    {
        let digits =
            line.chars().filter(|&c| !is_filler(c)).take_while(|&c| c.is_digit(radix) || c == '.');
        digits.take(SAMPLE).nth(SAMPLE - 1)?;
    }
    let after_one = number.strip_prefix('1');
    if let Some(nothing) = after_one.filter(|rest| rest.chars().all(|c| is_filler(c) || is_dot(c)))
    {
        return Some(nothing);
    }
    let after_point = after_one.map_or(number, str::trim_start).strip_prefix(['.', ',']);
    let readings = [(after_point, true), (after_one, false), (Some(number), false)];
    readings.into_iter().find_map(|(text, after_point)| {
        text.filter(|text| resembles(text, truth, radix, after_point))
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

pub fn find(head: &Head, radix: Option<u32>) -> Result<Start, String> {
    const INDEX: &str = "the lines have an index column, which is not read; remove it";
    let text = head.text.as_str();
    let truth = |radix: u32| {
        Calculator::new().digits(SAMPLE, radix).map(|digits| (radix, digits[2..].to_owned()))
    };
    let truths: Vec<(u32, String)> = radix
        .map_or(vec![10, 16], |radix| vec![radix])
        .into_iter()
        .map(truth)
        .collect::<Result<_, _>>()
        .map_err(|error| error.to_string())?;

    let (mut rest, mut other) = (text, None);
    for line in text.split_inclusive(is_line_end) {
        let label =
            line.rmatch_indices(['=', '≈', ':']).next().map(|(index, mark)| index + mark.len());
        for number in [Some(0), label]
            .into_iter()
            .flatten()
            .filter(|&index| !line[index..].trim_matches(is_filler).is_empty())
        {
            for (radix, truth) in &truths {
                if let Some(places) = places(&rest[number..], *radix, truth) {
                    let skip = text[..text.len() - places.len()].chars().count();
                    return if has_index_column(rest) {
                        Err(INDEX.into())
                    } else {
                        Ok(Start { encoding: head.encoding, radix: *radix, skip })
                    };
                }
            }
            let start: String = line[number..].trim().chars().take(SAMPLE).collect();
            if other.is_none()
                && start.chars().filter(char::is_ascii_digit).count() > start.len() / 2
            {
                other = Some((start, rest));
            }
        }
        rest = &rest[line.len()..];
    }
    Err(match other {
        Some((_, rest)) if has_index_column(rest) => INDEX.into(),
        Some((start, _)) => {
            let (radix, truth) = &truths[0];
            format!(
                "these are not the digits of √2: they start {start:?}, and in radix {radix} it starts 1.{truth}; --radix sets another"
            )
        }
        None if text.trim_matches(is_filler).is_empty() => "it is empty".into(),
        None => "no line near its start holds a number".into(),
    })
}
