//! How the number that is checked for begins.

use big_fixed::{Formula, Rounding};

use super::characters::{closes, is_filler};

/// The places that decide whether a number looks like the true one.
pub const SAMPLE: usize = 24;

pub struct Truth {
    pub radix: u32,
    pub is_negative: bool,
    pub whole: String,
    pub places: String,
}

impl Truth {
    pub fn new(formula: &Formula, radix: u32) -> Result<Self, String> {
        let text = |rounding: Rounding| formula.to_string_radix(radix, SAMPLE, rounding);
        let cut: String = text(Rounding::TowardZero).map_err(|error| error.to_string())?;
        // Digits that are all 0 have no sign, but the number may.
        let is_zeros: bool = cut.chars().all(|c| matches!(c, '0' | '.'));
        let is_negative: bool = cut.starts_with('-')
            || (is_zeros && text(Rounding::Floor).is_ok_and(|below| below.starts_with('-')));
        let (whole, places) = cut.trim_start_matches('-').split_once('.').expect("it has places");
        Ok(Self { radix, is_negative, whole: whole.into(), places: places.into() })
    }

    /// What follows the whole part, if `number` starts with that. It may be grouped or wrapped.
    pub fn after_whole<'a>(&self, number: &'a str) -> Option<&'a str> {
        let mut rest: &str = number;
        // For each comma, the digits that follow it.
        let mut commas: Vec<usize> = Vec::new();
        for (done, expected) in self.whole.chars().enumerate() {
            let from_digit: &str = rest.trim_start_matches(is_filler);
            if rest[..rest.len() - from_digit.len()].contains(',') {
                commas.push(self.whole.len() - done);
            }
            rest = from_digit.strip_prefix(|c: char| c.eq_ignore_ascii_case(&expected))?;
        }
        // Any other comma may be the file's point.
        let next: Option<char> = rest.chars().find(|&c| !is_filler(c) || c == ',');
        let is_list: bool = commas.len() + 1 == self.whole.len() && next == Some(',');
        let is_grouped: bool = commas.iter().all(|after| after % 3 == 0) && next.is_none_or(closes);
        (commas.is_empty() || is_list || is_grouped).then_some(rest)
    }

    pub fn without_prefix<'a>(&self, number: &'a str) -> &'a str {
        let bare: Option<&str> = number.strip_prefix("0x").or(number.strip_prefix("0X"));
        bare.filter(|_| self.radix == 16).unwrap_or(number)
    }
}
