//! The exact operations, as methods that can fail.

use super::{BigFixed, Rounding, check_top};
use crate::kernel::Kernel;
use crate::limbs::{self, Nat, with_scratch};
use crate::mul::Engine;
use crate::{Error, div, limits};

impl BigFixed {
    /// A clone that can fail.
    pub(crate) fn copy(&self) -> Result<Self, Error> {
        Ok(Self { magnitude: Nat::copy_of(&self.magnitude)?, ..*self })
    }

    #[inline]
    pub(crate) fn plus(&self, other: &Self) -> Result<Self, Error> {
        self.sum(other, other.negative)
    }

    #[inline]
    pub(crate) fn minus(&self, other: &Self) -> Result<Self, Error> {
        self.sum(other, !other.negative)
    }

    /// Returns self + |other| or, if `negative`, self − |other|.
    #[inline]
    pub(crate) fn sum(&self, other: &Self, negative: bool) -> Result<Self, Error> {
        if self.frac_bits != other.frac_bits {
            return self.unaligned_sum(other, negative);
        }
        let (kernel, a, b) = (Kernel::best(), &self.magnitude, &other.magnitude);
        if self.negative == negative {
            Self::raw(negative, Nat::sum(kernel, a, b)?, self.frac_bits).within_limit()
        } else if a >= b {
            Ok(Self::raw(self.negative, Nat::difference(kernel, a, b)?, self.frac_bits))
        } else {
            Ok(Self::raw(negative, Nat::difference(kernel, b, a)?, self.frac_bits))
        }
    }

    fn unaligned_sum(&self, other: &Self, negative: bool) -> Result<Self, Error> {
        let ((coarse, coarse_negative), (fine, fine_negative)) =
            match self.frac_bits < other.frac_bits {
                true => ((self, self.negative), (other, negative)),
                false => ((other, negative), (self, self.negative)),
            };
        let mut sum = coarse.rounded(fine.frac_bits, Rounding::Floor)?.with_sign(coarse_negative);
        sum.accumulate(fine, fine_negative)?;
        Ok(sum)
    }

    /// As [`BigFixed::sum`], in the buffer of `self` where the points line up.
    #[inline]
    pub(crate) fn accumulate(&mut self, other: &Self, negative: bool) -> Result<(), Error> {
        if self.frac_bits != other.frac_bits {
            return self.accumulate_unaligned(other, negative);
        }
        let (kernel, b) = (Kernel::best(), &other.magnitude);
        if self.negative == negative {
            self.magnitude.add_assign(kernel, b)?;
            return self.check_limit();
        }
        let crossed = self.magnitude.edit(b.len(), |a| {
            let crossed = limbs::sub_assign(kernel, a, b) != 0;
            if crossed {
                limbs::negate(a);
            }
            crossed
        })?;
        self.negative = (self.negative != crossed) && !self.is_zero();
        Ok(())
    }

    fn accumulate_unaligned(&mut self, other: &Self, negative: bool) -> Result<(), Error> {
        if self.frac_bits > other.frac_bits {
            return self.accumulate(&other.rounded(self.frac_bits, Rounding::Floor)?, negative);
        }
        *self = self.unaligned_sum(other, negative)?;
        Ok(())
    }

    /// Multiplies as `*` does, and keeps the buffer of `self` where that has room.
    #[inline]
    pub(super) fn scale_by(&mut self, other: &Self) -> Result<(), Error> {
        let (cx, exact_bits) = (self.context_with(other), self.frac_bits + other.frac_bits);
        if !self.magnitude.is_on_heap() || exact_bits <= cx.frac_bits {
            *self = cx.mul(self, other)?;
            return Ok(());
        }
        check_top(self.top() + other.top() - 1)?;
        with_scratch(self.magnitude.len() + other.magnitude.len(), |product| {
            Engine::best().mul_into(product, &self.magnitude, &other.magnitude)?;
            let (negative, dropped) = (self.negative != other.negative, exact_bits - cx.frac_bits);
            let up = cx.rounding.raises(negative, product, dropped, false);
            *self = Self::raised(
                negative,
                core::mem::take(self).magnitude.refill(product, dropped)?,
                up,
                cx.frac_bits,
            )?;
            Ok(())
        })
    }

    /// The exact product, whatever its count of fraction bits.
    pub(crate) fn product(&self, other: &Self, engine: &Engine<'_>) -> Result<Self, Error> {
        check_top(self.top() + other.top() - 1)?;
        let magnitude = engine.mul(&self.magnitude, &other.magnitude)?;
        Ok(Self::raw(self.negative != other.negative, magnitude, self.frac_bits + other.frac_bits))
    }

    /// The quotient cut off to a whole number, and the exact remainder.
    pub(super) fn div_rem(&self, other: &Self) -> Result<(Self, Self), Error> {
        let frac_bits = self.frac_bits.max(other.frac_bits);
        if other.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let (dividend, divisor) = (self.cut(frac_bits)?.0, other.cut(frac_bits)?.0);
        let (quotient, remainder) = div::div_rem(&Engine::best(), &dividend, &divisor)?;
        Ok((
            Self::raw(self.negative != other.negative, quotient, 0),
            Self::raw(self.negative, remainder, frac_bits),
        ))
    }

    /// The same with a remainder that is not negative.
    pub(super) fn euclidean(&self, other: &Self) -> Result<(Self, Self), Error> {
        let (mut quotient, mut remainder) = self.div_rem(other)?;
        if remainder.negative {
            quotient.accumulate(&Self::from(1), !other.negative)?;
            remainder.accumulate(other, false)?;
        }
        Ok((quotient.within_limit()?, remainder))
    }

    /// Returns self·2^`bits`. Going left keeps the fraction bits, and going right adds to them.
    pub(super) fn shifted(self, bits: i128) -> Result<Self, Error> {
        let count = u64::try_from(bits.unsigned_abs()).unwrap_or(u64::MAX).min(1 << 62);
        if bits < 0 {
            limits::check_frac_bits(self.frac_bits + count)?;
            return Ok(Self { frac_bits: self.frac_bits + count, ..self });
        }
        if self.is_zero() {
            return Ok(self);
        }
        check_top(self.top() + count as i64)?;
        Ok(Self { magnitude: self.magnitude.into_shl(count)?, ..self })
    }

    /// Returns self·2^`bits` by moving the point as far as that goes, with no limit on fraction bits.
    pub(crate) fn scaled(self, bits: i64) -> Result<Self, Error> {
        match self.frac_bits.checked_add_signed(-bits) {
            Some(frac_bits) => Ok(Self { frac_bits, ..self }),
            None => {
                let rest = bits - self.frac_bits as i64;
                Self { frac_bits: 0, ..self }.shifted(rest.into())
            }
        }
    }
}
