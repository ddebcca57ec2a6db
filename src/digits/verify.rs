//! The proof that given digits are those of √a.
//!
//! It starts from the text, and shares no state with the job that made it. Each of its products is
//! checked by residues, so a faulty multiplier cannot vouch for itself.

use super::text::digit_count;
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::radix::text::{Gatherer, digit_value};
use crate::{Error, radix};

/// Checks y² ≤ a·R²ⁿ < (y + 1)², that is, 0 ≤ a·R²ⁿ − y² ≤ 2y.
pub(crate) fn number(
    engine: &Engine<'_>,
    y: &Nat,
    radicand: u64,
    radix: u32,
    places: u64,
) -> Result<(), Error> {
    let engine = Engine { checked: true, ..*engine };
    let (mut odd, twos) = radix::power(&engine, radix, 2 * places)?;
    odd.mul_add_limb(radicand >> radicand.trailing_zeros(), 0)?;
    let mut excess: Nat = { odd }.shl(twos + u64::from(radicand.trailing_zeros()))?;
    excess.sub_assign(engine.kernel, &engine.square(y)?)?;
    if excess <= y.shl(1)? { Ok(()) } else { Err(Error::Faulty) }
}

/// Reads a text in parts, and then proves it.
pub(crate) struct Text {
    digits: Gatherer,
    radicand: u64,
    radix: u32,
    places: usize,
    /// The digits before the point, until they are read.
    whole: Option<usize>,
    /// The digits that are still to come.
    missing: usize,
}

impl Text {
    pub(crate) fn new(radicand: u64, radix: u32, places: usize) -> Result<Self, Error> {
        let whole: usize = digit_count(radicand.isqrt(), radix);
        let missing: usize = whole + places;
        Ok(Self {
            digits: Gatherer::new(radix, missing)?,
            radicand,
            radix,
            places,
            whole: Some(whole),
            missing,
        })
    }

    /// Takes the next part. The first one reaches past the point, if there is one.
    pub(crate) fn push(&mut self, mut part: &[u8]) -> Result<(), Error> {
        if let Some(whole) = self.whole.take().filter(|_| self.places > 0) {
            self.push_digits(part.split_off(..whole).ok_or(Error::Faulty)?)?;
            part = part.strip_prefix(b".").ok_or(Error::Faulty)?;
        }
        self.push_digits(part)
    }

    fn push_digits(&mut self, digits: &[u8]) -> Result<(), Error> {
        self.missing = self.missing.checked_sub(digits.len()).ok_or(Error::Faulty)?;
        if digits.iter().any(|&digit| u32::from(digit_value(digit)) >= self.radix) {
            return Err(Error::Faulty);
        }
        self.digits.push(digits);
        Ok(())
    }

    pub(crate) fn prove(self, engine: &Engine<'_>) -> Result<(), Error> {
        if self.missing > 0 {
            return Err(Error::Faulty);
        }
        let y = self.digits.finish(&Engine { checked: true, ..*engine })?;
        number(engine, &y, self.radicand, self.radix, self.places as u64)
    }
}
