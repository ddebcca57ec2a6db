//! How the number that is checked for begins, and which well-known number a file holds in its place.

use big_fixed::{Formula, Rounding};

use super::reader::is_filler;

/// The places that decide whether a number looks like the true one.
pub const SAMPLE: usize = 24;

pub struct Truth {
    pub radix: u32,
    /// With its sign.
    pub whole: String,
    pub places: String,
}

impl Truth {
    pub fn new(formula: &Formula, radix: u32) -> Result<Self, String> {
        let text: String = formula
            .to_string_radix(radix, SAMPLE, Rounding::TowardZero)
            .map_err(|error| error.to_string())?;
        let (whole, places) = text.split_once('.').expect("it has places");
        Ok(Self { radix, whole: whole.into(), places: places.into() })
    }

    /// What follows the whole part, if `number` starts with that.
    pub fn after_whole<'a>(&self, number: &'a str) -> Option<&'a str> {
        let (signed, digits): (&str, &str) = match self.whole.strip_prefix('-') {
            Some(digits) => (self.without_prefix(number.strip_prefix(['-', '\u{2212}'])?), digits),
            None => (number, &self.whole),
        };
        signed
            .split_at_checked(digits.len())
            .filter(|parts| parts.0.eq_ignore_ascii_case(digits))
            .map(|parts| parts.1)
    }

    pub fn without_prefix<'a>(&self, number: &'a str) -> &'a str {
        let bare: Option<&str> = number.strip_prefix("0x").or(number.strip_prefix("0X"));
        bare.filter(|_| self.radix == 16).unwrap_or(number)
    }
}

/// A formula as people write it.
pub fn name(formula: &Formula) -> String {
    let text: String = formula.to_string();
    let radicand: Option<u64> =
        text.strip_prefix("sqrt(").and_then(|rest| rest.strip_suffix(')')?.parse().ok());
    match (radicand, text.as_str()) {
        (Some(radicand), _) => format!("√{radicand}"),
        (_, "pi") => "π".into(),
        (_, "phi") => "φ".into(),
        _ => text,
    }
}

/// The well-known number whose first five digits or more `number` starts with, in decimal.
pub fn recognise(number: &str) -> Option<Formula> {
    let marks = number.chars().filter(|&c| !is_filler(c) && c != '.');
    let digits: String = marks.take_while(char::is_ascii_digit).take(10).collect();
    let roots = (2..100_u32).filter(|n| n.isqrt().pow(2) != *n).map(|n| Formula::from(n).sqrt());
    let fits = |known: &Formula| {
        Truth::new(known, 10).is_ok_and(|truth| (truth.whole + &truth.places).starts_with(&digits))
    };
    [Formula::pi(), Formula::e(), Formula::phi()]
        .into_iter()
        .chain(roots)
        .find(fits)
        .filter(|_| digits.len() >= 5)
}
