//! Factorials and binomials that are fractions.

use super::ratio::Ratio;
use crate::functions::factorial::{factorial, product};
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::{BigFixed, Error, Rounding, div};

impl Ratio {
    pub(super) fn factorial(engine: &Engine<'_>, n: u64) -> Result<Self, Error> {
        let (odd, twos): (Nat, u64) = factorial(engine, n)?;
        Ok(Self { negative: false, above: odd, below: Nat::from(1), twos: twos as i64 })
    }

    /// n·(n − 1)·…·(n − k + 1)/k!, where n is this fraction. No factor may be 0.
    pub(super) fn binomial(&self, engine: &Engine<'_>, k: u64) -> Result<Self, Error> {
        let numerator = BigFixed::raw(self.negative, self.above.shl(self.twos.max(0) as u64)?, 0);
        let denominator: Nat = self.below.shl((-self.twos).max(0) as u64)?;
        let factor = |index: u64| {
            let taken = BigFixed::raw(false, engine.mul(&denominator, &[index])?, 0);
            Ok(numerator.minus(&taken)?.magnitude)
        };
        let positive_factors: u64 =
            if self.negative { 0 } else { self.rounded(engine, Rounding::Ceil)?.saturated() };
        let negative: bool = k.saturating_sub(positive_factors) % 2 == 1;
        let falling = Self::dyadic(BigFixed::raw(negative, product(engine, 0..k, &factor)?, 0));
        let divisor = Self::factorial(engine, k)?;
        let twos: i64 = falling.twos - divisor.twos + self.twos.min(0) * k as i64;
        if *self.below == [1] {
            // No odd prime is left in the denominator.
            let above: Nat = div::div_rem(engine, &falling.above, &divisor.above)?.0;
            return Ok(Self { above, twos, ..falling });
        }
        let below: Nat = engine.mul(&engine.pow(&self.below, k)?, &divisor.above)?;
        Ok(Self { below, twos, ..falling })
    }
}
