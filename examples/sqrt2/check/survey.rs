//! The first pass over a file: its layout, its sign, and the count of its places.

use std::fs::File;
use std::io::{self, Read, Seek};

use big_fixed::{Context, Formula};

use super::mismatch;
use super::reader::Reader;
use super::source::{self, Head, Position, TEXT_BYTES, unreadable};
use super::start::{self, Start};
use super::truth::Truth;

/// A file that could be read to its end.
pub struct Survey {
    pub(super) start: Start,
    /// The number whose places the file has: the one that is checked for, less any exponent.
    pub formula: Formula,
    pub places: usize,
    truth_is_negative: bool,
    truth_has_whole: bool,
    exponent: Option<i64>,
    footer: Option<Position>,
}

/// The number as a file with this `exponent` has it, in each radix that the file may be in.
struct Mantissa {
    exponent: i64,
    formula: Formula,
    truths: Vec<Truth>,
}

impl Mantissa {
    /// With no `radix`, the digits may be decimal or hexadecimal.
    fn plain(formula: &Formula, radix: Option<u32>) -> Result<Self, String> {
        let radixes: Vec<u32> = radix.map_or(vec![10, 16], |radix| vec![radix]);
        let truths = radixes.into_iter().map(|radix| Truth::new(formula, radix));
        Ok(Self {
            exponent: 0,
            formula: formula.clone(),
            truths: truths.collect::<Result<_, _>>()?,
        })
    }

    /// The bytes in which the places must begin: a title, and a whole part in the widest layout.
    fn head_len(&self) -> u64 {
        TEXT_BYTES as u64 + 32 * self.truths[0].whole.len() as u64
    }

    /// The decimal ones that have a point where `head` has it, within a few digits of the first.
    fn scaled(&self, head: &Head) -> impl Iterator<Item = Self> {
        let size = Context::new(0).evaluate(&(self.formula.powi(2).log10() / 2)).ok();
        let size: Option<i64> = size.and_then(|size| size.try_into().ok());
        let size: Option<i64> = size.filter(|_| self.truths[0].radix == 10);
        let exponents = size.into_iter().flat_map(|size| size - 4..=size + 2);
        exponents.filter(|&exponent| exponent != 0).filter_map(|exponent| {
            let formula: Formula = &self.formula / Formula::from(10).powi(exponent);
            let scaled = Self { exponent, ..Self::plain(&formula, Some(10)).ok()? };
            let start: Start = start::find(head, &scaled.truths)?;
            shows_size(&start, &scaled.truths[0]).then_some(scaled)
        })
    }

    fn start(&self, head: &Head) -> Result<Start, String> {
        let explain = || mismatch::explain(&head.text, &self.formula, &self.truths[0]);
        start::find(head, &self.truths).ok_or_else(explain)
    }
}

/// Whether a file that has this `start` shows where the number's point is.
fn shows_size(start: &Start, truth: &Truth) -> bool {
    start.has_point && (start.whole_len > 0 || truth.whole == "0")
}

/// Copies the start of `input` to `file`, and fails if a survey is sure to.
pub fn copy_start(
    input: &mut dyn Read,
    file: &mut File,
    formula: &Formula,
    radix: Option<u32>,
) -> Result<(), String> {
    let plain = Mantissa::plain(formula, radix)?;
    io::copy(&mut input.take(plain.head_len()), file).map_err(unreadable)?;
    let head: Head = source::head(file, plain.head_len())?;
    plain.start(&head).map(drop).or_else(|cause| plain.scaled(&head).next().map(drop).ok_or(cause))
}

/// Finds the digits and counts them.
pub fn survey(
    file: &mut (impl Read + Seek),
    formula: &Formula,
    radix: Option<u32>,
) -> Result<Survey, String> {
    let plain = Mantissa::plain(formula, radix)?;
    let head: Head = source::head(file, plain.head_len())?;
    let mut cause: String = match read(file, &head, &plain) {
        Ok(survey) => return Ok(survey),
        Err(cause) => cause,
    };
    // An exponent stands at the end, but decides how the file must start.
    for scaled in plain.scaled(&head) {
        match read(file, &head, &scaled) {
            Ok(survey) => return Ok(survey),
            Err(other) if !plain.start(&head).is_ok_and(|start| start.has_point) => cause = other,
            Err(_) => {}
        }
    }
    Err(cause)
}

fn read(file: &mut (impl Read + Seek), head: &Head, mantissa: &Mantissa) -> Result<Survey, String> {
    let Mantissa { exponent, formula, truths } = mantissa;
    let start: Start = mantissa.start(head)?;
    let truth: &Truth =
        truths.iter().find(|truth| truth.radix == start.radix).unwrap_or(&truths[0]);
    let mut reader = Reader::new(file, &start)?;
    let mut places = 0;
    let mut is_zero: bool = truth.whole == "0";
    while let Some(digit) = reader.next()? {
        places += 1;
        is_zero &= digit.value == 0;
    }
    let (found_exponent, footer) = (reader.exponent, reader.footer);
    drop(reader);

    // Bare places say nothing of a sign or a size. With a point or a whole part, they are a number.
    let is_number: bool = start.has_point || start.whole_len > 0;
    if start.has_minus && !truth.is_negative {
        return Err("the sign is wrong: the number is not negative".into());
    }
    if truth.is_negative && !start.has_minus && is_number && !is_zero {
        return Err("the sign is missing: the number is negative".into());
    }
    if found_exponent.unwrap_or(0) != *exponent
        || (found_exponent.is_some() && !shows_size(&start, truth))
    {
        return Err("its point is in the wrong place, or its exponent is wrong".into());
    }
    Ok(Survey {
        start,
        formula: formula.clone(),
        places,
        truth_is_negative: truth.is_negative && !is_zero,
        truth_has_whole: truth.whole != "0",
        exponent: found_exponent,
        footer,
    })
}

impl Survey {
    pub fn radix(&self) -> u32 {
        self.start.radix
    }

    /// What the file lacks, and what of it is not compared.
    pub fn remarks(&self) -> Vec<String> {
        let Start { has_minus, whole_len, has_point, title_lines, .. } = self.start;
        let lacks_sign: bool = self.truth_is_negative && !has_minus;
        let lack: Option<&str> = match (whole_len, has_point) {
            (0, false) if lacks_sign => Some("sign or whole part"),
            (0, _) if self.truth_has_whole || !has_point => Some("whole part"),
            (1.., false) if self.places > 0 => Some("point"),
            _ => None,
        };
        let mut remarks = Vec::from_iter(lack.map(|lack| format!("the file has no {lack}")));
        remarks.extend(
            self.exponent
                .map(|exponent| format!("these are the places before the exponent {exponent}")),
        );
        remarks.extend(
            self.start
                .sides
                .iter()
                .map(|side| format!("the index on the {} fits, and was skipped", side.name())),
        );
        if title_lines > 0 {
            remarks.push(format!(
                "the text before the digits, up to line {title_lines}, was not read"
            ));
        }
        remarks.extend(self.footer.map(|at| format!("the text from {at} on was not read")));
        remarks
    }

    /// Whether it holds nothing but digits, perhaps under a title.
    pub fn is_plain(&self) -> bool {
        self.start.sides.is_empty() && self.exponent.is_none() && self.footer.is_none()
    }
}
