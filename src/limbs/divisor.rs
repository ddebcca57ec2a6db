//! Division by one limb through its reciprocal (Möller and Granlund, "Improved division by
//! invariant integers"): two multiplications in place of a division.

/// ⌊(2¹²⁸ − 1)/d⌋ − 2⁶⁴, for a `d` whose top bit is set.
#[inline]
pub(crate) fn reciprocal(d: u64) -> u64 {
    ((u128::from(!d) << 64 | u128::from(u64::MAX)) / u128::from(d)) as u64
}

#[derive(Clone, Copy)]
pub(crate) struct LimbDivisor {
    /// The divisor, shifted left until its top bit is set.
    normal: u64,
    shift: u32,
    reciprocal: u64,
}

impl LimbDivisor {
    /// `divisor` is not zero.
    #[inline]
    pub(crate) fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        Self { normal: divisor << shift, shift, reciprocal: reciprocal(divisor << shift) }
    }

    /// Divides high·2⁶⁴ + low by the shifted divisor, for a `high` below it.
    #[inline(always)]
    fn step(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = (u128::from(high) * u128::from(self.reciprocal))
            .wrapping_add(u128::from(high) << 64 | u128::from(low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        let over = rest > estimate as u64;
        let quotient = quotient.wrapping_sub(u64::from(over));
        let rest = core::hint::select_unpredictable(over, rest.wrapping_add(self.normal), rest);
        if rest >= self.normal { one_more(quotient, rest - self.normal) } else { (quotient, rest) }
    }

    /// Returns quotient and remainder, for a quotient that fits a limb.
    #[inline(always)]
    pub(crate) fn div_rem(self, dividend: u128) -> (u64, u64) {
        let shifted = dividend << (self.shift % 64);
        let (quotient, rest) = self.step((shifted >> 64) as u64, shifted as u64);
        (quotient, rest >> self.shift)
    }

    /// Replaces `limbs` by their quotient, and returns the remainder.
    #[inline]
    pub(crate) fn divide(self, limbs: &mut [u64]) -> u64 {
        let mut rest = 0;
        for limb in limbs.iter_mut().rev() {
            let high = rest | *limb >> 1 >> (63 - self.shift);
            (*limb, rest) = self.step(high, *limb << self.shift);
        }
        rest >> self.shift
    }
}

/// The last correction, which is so rare that it should stay a branch.
#[cold]
pub(crate) fn one_more<T>(quotient: u64, rest: T) -> (u64, T) {
    (quotient.wrapping_add(1), rest)
}
