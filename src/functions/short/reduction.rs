//! Turns by the angles of the [table](super::angles), and the choice of those.
//!
//! Points multiply as c + s·u, where u² is −1 on the circle and 1 on the hyperbola, and then their
//! angles add up. One point from each level of the table makes a product that still fits two `i64`s.
//! So a long point is turned by all four angles with products by single limbs.
//!
//! Doubles choose the digits, so that the angle that is left is below about 2⁻²⁵. A poor choice would
//! cost more terms of a series, and no accuracy.

use super::angles::{Angle, Curve, MAX_DIGITS, level_base};
use crate::Error;
use crate::kernel::Kernel;
use crate::kernel::rows::{Portable, Rows};
use crate::limbs;

impl Curve {
    /// u².
    fn sign(self) -> i64 {
        if self == Self::Circle { -1 } else { 1 }
    }

    /// [`Angle::Period`], roughly.
    pub(super) fn rough_period(self) -> f64 {
        use core::f64::consts::{FRAC_PI_4, LN_2};
        if self == Self::Circle { FRAC_PI_4 } else { LN_2 / 2.0 }
    }
}

#[inline(always)]
pub(super) fn nearest(value: f64) -> i64 {
    (value + 0.5_f64.copysign(value)) as i64
}

/// A signed number with one whole limb, within about 2⁻⁵³.
#[inline(always)]
pub(super) fn rough(number: &[u64]) -> f64 {
    let [.., fraction, whole] = *number else { return 0.0 };
    whole as i64 as f64 + (fraction >> 11) as i64 as f64 / (1_u64 << 53) as f64
}

/// A point, and a signed number with one whole limb to which the table's angles are added.
pub(super) struct Turn<'a> {
    kernel: Kernel,
    curve: Curve,
    pub(super) c: i64,
    pub(super) s: i64,
    pub(super) angle: &'a mut [u64],
    /// Room for an entry, as long as `angle`.
    entry: &'a mut [u64],
}

impl<'a> Turn<'a> {
    #[inline(always)]
    pub(super) fn new(
        kernel: Kernel,
        curve: Curve,
        angle: &'a mut [u64],
        entry: &'a mut [u64],
    ) -> Self {
        Self { kernel, curve, c: 1, s: 0, angle, entry }
    }

    /// Adds an entry of the table to `angle`, that many `times`.
    #[inline(always)]
    pub(super) fn add(&mut self, entry: Angle, times: i64) -> Result<(), Error> {
        if times == 0 {
            return Ok(());
        }
        let (fraction, whole) = self.entry.split_at_mut(self.angle.len() - 1);
        entry.read(fraction, self.curve)?;
        whole[0] = match times.unsigned_abs() {
            1 => 0,
            size => limbs::mul_limb(fraction, size, 0),
        };
        let _wraps = if times > 0 {
            limbs::add_assign(self.kernel, self.angle, self.entry)
        } else {
            limbs::sub_assign(self.kernel, self.angle, self.entry)
        };
        Ok(())
    }

    /// Turns the point by the angle of `level` whose slope is nearest to `slope`, and adds that angle
    /// with the given `sign`. Returns the slope that it took.
    #[inline(always)]
    fn step(&mut self, level: usize, slope: f64, sign: i64) -> Result<f64, Error> {
        let base: i64 = level_base(level) as i64;
        let most: i64 = MAX_DIGITS[level] as i64;
        let digit: i64 = nearest(slope * base as f64).clamp(-most, most);
        (self.c, self.s) =
            (self.c * base + self.curve.sign() * self.s * digit, self.s * base + self.c * digit);
        self.add(Angle::Digit { level, digit: digit.unsigned_abs() }, sign * digit.signum())?;
        Ok(digit as f64 / base as f64)
    }

    /// Moves nearly all of `angle`, which is at most half a period, into the point.
    #[inline(always)]
    pub(super) fn take_angle(&mut self) -> Result<(), Error> {
        for level in 0..MAX_DIGITS.len() {
            let angle: f64 = rough(self.angle);
            // The first three terms of tan or tanh.
            let square: f64 = -self.curve.sign() as f64 * angle * angle;
            self.step(level, angle + angle * square * (1.0 / 3.0 + 2.0 / 15.0 * square), -1)?;
        }
        Ok(())
    }

    /// Gives the point nearly this `slope`, that of at most half a period, and adds its angle.
    #[inline(always)]
    pub(super) fn take_slope(&mut self, mut slope: f64) -> Result<(), Error> {
        for level in 0..MAX_DIGITS.len() {
            let taken: f64 = self.step(level, slope, 1)?;
            slope = (slope - taken) / (1.0 - self.curve.sign() as f64 * slope * taken);
        }
        Ok(())
    }
}

/// Sets `out` to the product of a long point and a short one whose c is not negative. The four numbers
/// are signed and equally long, with room for the result.
#[inline(always)]
pub(super) fn multiply(curve: Curve, out: [&mut [u64]; 2], [c, s]: [&[u64]; 2], by: [i64; 2]) {
    let [out_c, out_s] = out;
    combine(out_c, [c, s], [by[0], curve.sign() * by[1]]);
    combine(out_s, [s, c], by);
}

/// Sets `out` to the sum of two signed numbers times their `factors`, of which the first is not negative.
#[inline(always)]
pub(super) fn combine(out: &mut [u64], [first, second]: [&[u64]; 2], factors: [i64; 2]) {
    out.copy_from_slice(second);
    let _wraps = limbs::mul_limb(out, factors[1].unsigned_abs(), 0);
    if factors[1] < 0 {
        limbs::negate(out);
    }
    let _wraps = Portable.add_row(out, first, factors[0] as u64);
}
