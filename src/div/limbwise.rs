//! Long division with a limb as its digit (Knuth's Algorithm D).
//!
//! Each quotient limb comes from the top three limbs of the remainder and the top two of the
//! divisor, by Möller and Granlund's reciprocal. It is never too small, and at most one too large,
//! which a borrow then shows.

use crate::kernel::Kernel;
use crate::kernel::arch::native_rows;
use crate::kernel::rows::{Portable, Rows};
use crate::limbs::add_assign;
use crate::limbs::divisor::{LimbDivisor, one_more, reciprocal};

/// Divides as [`super::in_place`] does, in quadratic time.
#[inline]
pub(crate) fn divide(kernel: Kernel, quotient: &mut [u64], rest: &mut [u64], divisor: &[u64]) {
    if let [divisor] = divisor {
        let divisor = LimbDivisor::new(*divisor);
        let mut high = rest[quotient.len()];
        for (quotient, &limb) in quotient.iter_mut().zip(&*rest).rev() {
            (*quotient, high) = divisor.div_rem(join(high, limb));
        }
        rest[0] = high;
    } else if let Some(rows) = native_rows().filter(|_| divisor.len() > 5) {
        by_rows(kernel, rows, quotient, rest, divisor);
    } else {
        by_rows(kernel, Portable, quotient, rest, divisor);
    }
}

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

fn by_rows(
    kernel: Kernel,
    rows: impl Rows,
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
) {
    let (lower, len) = (&divisor[..divisor.len() - 2], divisor.len());
    let head = Head::new(divisor[len - 1], divisor[len - 2]);
    // The top two limbs of the remainder stay in registers.
    let mut top = join(rest[rest.len() - 1], rest[rest.len() - 2]);
    for (index, quotient) in quotient.iter_mut().enumerate().rev() {
        let window = &mut rest[index..index + len];
        if top >= head.value {
            window[len - 1] = top as u64;
            let _cancels_the_top = rows.sub_row(window, divisor, u64::MAX);
            (*quotient, top) = (u64::MAX, join(window[len - 1], window[len - 2]));
            continue;
        }
        let (digit, remainder) = head.div_rem(top, window[len - 2]);
        let too_large;
        (top, too_large) =
            remainder.overflowing_sub(rows.sub_row(&mut window[..len - 2], lower, digit).into());
        *quotient = digit;
        if too_large {
            let carry = add_assign(kernel, &mut window[..len - 2], lower);
            (*quotient, top) =
                (digit.wrapping_sub(1), top.wrapping_add(head.value).wrapping_add(carry.into()));
        }
    }
    (rest[len - 1], rest[len - 2]) = ((top >> 64) as u64, top as u64);
}

/// The top two limbs of a divisor, and ⌊(B³ − 1)/those⌋ − B.
#[derive(Clone, Copy)]
struct Head {
    value: u128,
    reciprocal: u64,
}

impl Head {
    #[inline(always)]
    fn new(high: u64, low: u64) -> Self {
        // Start from the reciprocal v of the high limb, for which B² − 1 = (B + v)·high + r with
        // r < high. Then (B + v)·value exceeds B³ − 1 if (B + v)·low exceeds r·B + B − 1.
        let (value, mut v) = (join(high, low), reciprocal(high));
        let room = join(!v.wrapping_mul(high), u64::MAX);
        let (product, carry) = (u128::from(v) * u128::from(low)).overflowing_add(join(low, 0));
        let (mut room, borrow) = room.overflowing_sub(product);
        let mut debts = u8::from(carry) + u8::from(borrow);
        while debts > 0 {
            let repaid;
            (room, repaid) = room.overflowing_add(value);
            (v, debts) = (v.wrapping_sub(1), debts - u8::from(repaid));
        }
        Self { value, reciprocal: v }
    }

    /// Divides top·B + low, for a `top` below the head.
    #[inline(always)]
    fn div_rem(self, top: u128, low: u64) -> (u64, u128) {
        let estimate = (u128::from(self.reciprocal) * (top >> 64)).wrapping_add(top);
        let digit = (estimate >> 64) as u64;
        let rest = (top << 64 | u128::from(low))
            .wrapping_sub(self.value)
            .wrapping_sub(self.value.wrapping_mul(digit.into()));
        let over = (rest >> 64) as u64 >= estimate as u64;
        let digit = digit.wrapping_add(u64::from(!over));
        let rest = core::hint::select_unpredictable(over, rest.wrapping_add(self.value), rest);
        if rest >= self.value { one_more(digit, rest - self.value) } else { (digit, rest) }
    }
}
