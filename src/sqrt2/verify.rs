//! The proof that given digits are those of √2.
//!
//! It starts from the text, and shares no state with the job that made it. Each of its products is
//! checked by residues, so a faulty multiplier cannot vouch for itself.

use crate::limbs::Nat;
use crate::mul::Engine;
use crate::radix::text::{Gatherer, digit_value};
use crate::{Error, radix};

/// Checks y² ≤ 2·R²ⁿ < (y + 1)², that is, 0 ≤ 2·R²ⁿ − y² ≤ 2y.
pub(super) fn number(engine: &Engine<'_>, y: &Nat, radix: u32, places: u64) -> Result<(), Error> {
    let engine = Engine { checked: true, ..*engine };
    let (odd, twos) = radix::power(&engine, radix, 2 * places)?;
    let mut excess = { odd }.shl(twos + 1)?;
    excess.sub_assign(engine.kernel, &engine.square(y)?)?;
    if excess <= y.shl(1)? { Ok(()) } else { Err(Error::Faulty) }
}

/// Reads a text in parts, and then proves it.
pub(super) struct Text {
    digits: Gatherer,
    radix: u32,
    places: usize,
    started: bool,
}

impl Text {
    pub(super) fn new(radix: u32, places: usize) -> Result<Self, Error> {
        Ok(Self { digits: Gatherer::new(radix, places + 1)?, radix, places, started: false })
    }

    /// Takes the next part. The first one reaches past the point, if there is one.
    pub(super) fn push(&mut self, mut part: &[u8]) -> Result<(), Error> {
        if !core::mem::replace(&mut self.started, true) {
            part = part
                .strip_prefix(if self.places == 0 { &b"1"[..] } else { b"1." })
                .ok_or(Error::Faulty)?;
            self.digits.push(b"1");
        }
        if part.iter().any(|&digit| u32::from(digit_value(digit)) >= self.radix) {
            return Err(Error::Faulty);
        }
        self.digits.push(part);
        Ok(())
    }

    pub(super) fn prove(self, engine: &Engine<'_>) -> Result<(), Error> {
        let y = self.digits.finish(&Engine { checked: true, ..*engine })?;
        number(engine, &y, self.radix, self.places as u64)
    }
}
