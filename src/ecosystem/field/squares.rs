//! More fraction bits for the small numbers that nalgebra squares.
//!
//! nalgebra is written for floats. It divides by √(x² + y²), however small x and y are. In fixed point,
//! the square of a number with z leading zeros has lost 2z bits: a rotation would stretch the matrix, or
//! divide by zero. So the methods that its SVD and its eigenvalues call give bits, and take them back.
//!
//! | step of nalgebra | calls | which |
//! |---|---|---|
//! | take a norm | `conjugate` | gives a small number at least 256 bits |
//! | divide by the largest entry | `norm1` | doubles the precision, so that half of it may be lost |
//! | reflect each column | `to_exp`, `unscale` | leave it as it is, and so lose at most half |
//! | rotate until the tolerance is met | `to_exp`, `modulus`, `modulus_squared` | double it where more than a quarter would be lost |
//!
//! Rotations thus end at under 16 times the leading zeros of their smallest number. Reflections must
//! not add bits: in a matrix of low rank each one meets the rounding errors of the one before, and the
//! precision would double with each column.

use crate::big_fixed::MIN_PRECISION;
use crate::{BigFixed, Context};

/// These hold the square of any number of the operators' least precision. They are a fixed count, so
/// that bits which pass from a norm into a matrix are not added to again.
const NORM_BITS: u64 = 2 * MIN_PRECISION;

/// Fraction bits that are lent to a number, so that its square is exact.
///
/// nalgebra's operators carry nothing from one of our methods to the next but a count of bits. So a
/// loan is known by its count: one more than twice the borrower's own. The doubling by `norm1` is no
/// loan, and stays.
#[derive(Clone, Copy)]
pub(super) struct Loan {
    own_bits: u64,
}

impl Loan {
    pub(super) fn to(number: &BigFixed) -> Self {
        Self { own_bits: number.context().frac_bits }
    }

    /// The borrower's bits with the loan.
    pub(super) fn bits(self) -> u64 {
        2 * self.own_bits + 1
    }

    /// The context in which a result gives the loan back, if `operand` has come from it.
    pub(super) fn repayment(self, operand: &BigFixed) -> Option<Context<'static>> {
        (operand.frac_bits == self.bits()).then_some(Context::new(self.own_bits))
    }
}

impl BigFixed {
    /// Whether zeros after the point fill more than this many eighths of its precision.
    pub(super) fn has_zeros_past(&self, eighths: i64) -> bool {
        !self.is_zero() && -8 * self.top() > eighths * self.context().frac_bits as i64
    }

    /// The same value with at least [`NORM_BITS`], if it is small.
    pub(super) fn fit_to_norm(self) -> Self {
        let needs_more: bool = self.frac_bits < NORM_BITS && self.has_zeros_past(1);
        if needs_more { self.with_frac_bits(NORM_BITS) } else { self }
    }

    /// The same value, with enough bits that its square keeps three quarters of its precision.
    pub(super) fn fit_to_square(self) -> Self {
        if self.has_zeros_past(1) { self.with_frac_bits(Loan::to(&self).bits()) } else { self }
    }
}
