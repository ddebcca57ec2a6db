//! `--check`: compares a file of digits with a number. One pass counts the places, and a second compares
//! them as they are computed, so the file is never held in memory.

mod reader;
mod start;
mod title;
mod truth;

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use big_fixed::{Calculator, Formula};
use indicatif::HumanCount;
use reader::{Digit, HEAD, Reader, unreadable};
use start::Start;

/// Opens a file, or standard input for "-". What cannot be read twice is copied to a temporary file.
pub fn open(path: &Path, formula: &Formula, radix: Option<u32>) -> Result<File, String> {
    let mut source: Box<dyn Read> = if path.as_os_str() == "-" {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.is_file() {
            return Ok(file);
        }
        Box::new(file)
    };
    // An endless input must not fill the disk: its start is checked first, and its length is limited
    // to four bytes for each digit of the longest job.
    let (mut copy, most) =
        (tempfile::tempfile().map_err(unreadable)?, 4 * big_fixed::limits::MAX_PLACES as u64);
    io::copy(&mut (&mut source).take(HEAD), &mut copy).map_err(unreadable)?;
    start::find(&reader::head(&mut copy)?, formula, radix)?;
    if io::copy(&mut source.take(most), &mut copy).map_err(unreadable)? == most {
        return Err(format!("it is past the limit of {most} bytes"));
    }
    Ok(copy)
}

/// A file that could be read to its end.
pub struct Survey {
    start: Start,
    pub places: usize,
}

/// Finds the digits and counts them. With no `radix`, they may be decimal or hexadecimal.
pub fn survey(
    file: &mut (impl Read + Seek),
    formula: &Formula,
    radix: Option<u32>,
) -> Result<Survey, String> {
    let start = start::find(&reader::head(file)?, formula, radix)?;
    let (mut digits, mut places) = (Reader::new(file, &start)?, 0);
    while digits.next()?.is_some() {
        places += 1;
    }
    Ok(Survey { start, places })
}

impl Survey {
    pub fn radix(&self) -> u32 {
        self.start.radix
    }

    pub fn compare(
        &self,
        file: &mut (impl Read + Seek),
        calculator: &Calculator<'_>,
    ) -> Result<Verdict, String> {
        let verdict = Verdict { places: self.places, radix: self.radix(), mismatch: None };
        let mut comparison = Comparison {
            digits: Reader::new(file, &self.start)?,
            verdict,
            point: self.start.whole_len,
            written: 0,
        };
        // One place more tells whether the last one may be rounded up.
        calculator.write_digits(self.places + 1, self.radix(), &mut comparison).map_err(
            |error| match error {
                big_fixed::Error::Io { message, .. } => message.into(),
                other => other.to_string(),
            },
        )?;
        Ok(comparison.verdict)
    }
}

struct Mismatch {
    place: usize,
    found: Digit,
    expected: u32,
    /// Whether everything from here on is what rounding to nearest gives.
    rounded: bool,
}

pub struct Verdict {
    places: usize,
    radix: u32,
    mismatch: Option<Mismatch>,
}

impl Verdict {
    pub fn is_right(&self) -> bool {
        self.mismatch.as_ref().is_none_or(|mismatch| mismatch.rounded)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |count: usize| HumanCount(count as u64);
        let kind = match self.radix {
            10 => String::new(),
            16 => "hexadecimal ".into(),
            radix => format!("radix-{radix} "),
        };
        let places = format!(
            "{} {kind}place{}",
            count(self.places),
            if self.places == 1 { "" } else { "s" }
        );
        let digit = |value: u32| char::from_digit(value, self.radix).unwrap_or('?');
        match &self.mismatch {
            None => write!(f, "{places}, all right"),
            Some(Mismatch { rounded: true, .. }) => {
                write!(f, "{places}, right, and the last one is rounded up")
            }
            Some(Mismatch { place, found, expected, .. }) => write!(
                f,
                "{} of {places} right; the first wrong digit is at place {} (line {}, column {}): found {}, expected {}",
                count(place - 1),
                count(*place),
                found.line,
                found.column,
                digit(found.value),
                digit(*expected),
            ),
        }
    }
}

/// Takes the true text, and reads the file along with it.
struct Comparison<'a> {
    digits: Reader<'a>,
    verdict: Verdict,
    /// The byte of the true text that is its point.
    point: usize,
    written: usize,
}

impl Write for Comparison<'_> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        let Verdict { places, radix, ref mut mismatch } = self.verdict;
        for (index, &byte) in (self.written..).zip(text).filter(|(index, _)| *index > self.point) {
            let (place, expected) =
                (index - self.point, char::from(byte).to_digit(36).unwrap_or_default());
            if place > places {
                mismatch
                    .iter_mut()
                    .for_each(|mismatch| mismatch.rounded &= 2 * expected + 1 >= radix);
                break;
            }
            if mismatch.as_ref().is_some_and(|mismatch| !mismatch.rounded) {
                break;
            }
            let found = self
                .digits
                .next()
                .and_then(|digit| digit.ok_or_else(|| "it changed while it was read".into()));
            let found = found.map_err(io::Error::other)?;
            match mismatch {
                Some(mismatch) => mismatch.rounded = found.value == 0 && expected == radix - 1,
                None if found.value != expected => {
                    *mismatch = Some(Mismatch {
                        place,
                        rounded: found.value == expected + 1,
                        found,
                        expected,
                    })
                }
                None => {}
            }
        }
        self.written += text.len();
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
