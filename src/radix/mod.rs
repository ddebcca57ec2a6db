//! Numbers to and from digits. In between stand groups: limbs that each hold a run of digits.

mod convert;
pub(crate) mod text;

#[cfg(test)]
mod tests;

use crate::Error;
use crate::limbs::Nat;
use crate::mul::Engine;
pub(crate) use convert::{Groups, from_groups};

/// A radix, and the digits of it that make a group.
#[derive(Clone, Copy)]
pub(crate) struct Grouping {
    pub(crate) radix: u32,
    pub(crate) width: usize,
    /// radix^width.
    pub(crate) base: u64,
}

impl Grouping {
    /// The widest groups whose base is at most `limit`.
    #[inline]
    pub(crate) const fn up_to(radix: u32, limit: u64) -> Self {
        let (mut width, mut base) = (1, radix as u64);
        while base * radix as u64 <= limit {
            (width, base) = (width + 1, base * radix as u64);
        }
        Self { radix, width, base }
    }

    /// The groups with one digit less.
    pub(crate) fn narrower(self) -> Self {
        Self { width: self.width - 1, base: self.base / u64::from(self.radix), ..self }
    }

    /// The widest groups that [`text::write`] takes.
    pub(crate) const fn new(radix: u32) -> Self {
        Self::up_to(radix, 1 << 56)
    }
}

/// Returns radix^`exponent` as an odd number and a count of twos.
pub(crate) fn power(engine: &Engine<'_>, radix: u32, exponent: u64) -> Result<(Nat, u64), Error> {
    let twos = radix.trailing_zeros();
    Ok((engine.pow(&[u64::from(radix >> twos)], exponent)?, u64::from(twos) * exponent))
}

/// An upper bound on log₂ `radix`, in units of 2⁻³². It is over by less than 2⁻³⁰.
fn log2(radix: u32) -> u64 {
    // Squaring a number from 1 to 2 moves the next bit of its logarithm before the point.
    let mut log = u64::from(radix.ilog2());
    let mut mantissa = u128::from(radix) << (62 - log);
    for _ in 0..32 {
        mantissa = (mantissa * mantissa).div_ceil(1 << 62);
        let bit = (mantissa >> 63) as u32;
        (log, mantissa) = (2 * log + u64::from(bit), mantissa.div_ceil(1 << bit));
    }
    log + u64::from(!radix.is_power_of_two())
}

/// A count of bits b with 2ᵇ ≥ radix^`digits`, and hardly more than it must be.
pub(crate) fn bits_for(radix: u32, digits: u64) -> u64 {
    u64::try_from((u128::from(digits) * u128::from(log2(radix))).div_ceil(1 << 32))
        .unwrap_or(u64::MAX)
}

/// A count of digits d with radixᵈ ≥ 2^`bits`, and hardly more than it must be.
pub(crate) fn digits_for(radix: u32, bits: u64) -> u64 {
    let log = log2(radix) - if radix.is_power_of_two() { 0 } else { 4 };
    (u128::from(bits) << 32).div_ceil(log.into()) as u64
}
