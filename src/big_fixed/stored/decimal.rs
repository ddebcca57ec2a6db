//! The text of `{}`, read back as by `parse`.
//!
//! It asks the format for a string, so no digit passes through an `f64`. The precision is not
//! stored: the number that comes back prints the same text, and may differ past its last digit.
//!
//! ```
//! use big_fixed::BigFixed;
//!
//! #[derive(serde::Deserialize)]
//! struct Cell(#[serde(with = "big_fixed::stored::decimal")] BigFixed);
//!
//! let Cell(x) = serde_json::from_str(r#""1.00000000000000001""#)?;
//! assert_eq!(x.to_string(), "1.00000000000000001");
//! # Ok::<(), serde_json::Error>(())
//! ```

use alloc::string::String;
use core::fmt;

use serde::de::{self, Deserializer, Visitor};
use serde::ser::{self, Serializer};

use super::visit_integers;
use crate::{BigFixed, Context};

/// How far an exponent may move the point beyond the digits, so that a short input cannot claim
/// much memory or time.
const REACH: u64 = 1000;

/// Writes x as a decimal string.
///
/// # Errors
/// The format's own, a text past the [`limits`](crate::limits), and a lack of memory.
pub fn serialize<S: Serializer>(x: &BigFixed, serializer: S) -> Result<S::Ok, S::Error> {
    let text: String = x.try_to_string().map_err(ser::Error::custom)?;
    serializer.serialize_str(&text)
}

/// Reads a decimal string, or a whole number if the format has only that to give.
///
/// # Errors
/// The format's own, text that is not a number, and a float, which may have lost digits.
pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BigFixed, D::Error> {
    deserializer.deserialize_string(DecimalVisitor)
}

/// Reads a text as `parse` does, or rounds it once to the given fraction bits.
pub(super) fn read<E: de::Error>(text: &str, frac_bits: Option<u64>) -> Result<BigFixed, E> {
    match frac_bits {
        Some(bits) => Context::new(bits).parse_within(text, 10, REACH.max(bits)),
        None => BigFixed::parse_within(text, 10, REACH),
    }
    .map_err(E::custom)
}

struct DecimalVisitor;

impl Visitor<'_> for DecimalVisitor {
    type Value = BigFixed;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a decimal number as a string, in quotes")
    }

    visit_integers!();

    fn visit_str<E: de::Error>(self, text: &str) -> Result<BigFixed, E> {
        read(text, None)
    }
}
