//! What belongs to the square root of 2: the Pell matrices, and the choice of a route.

pub(crate) mod binary;
mod matrix;

pub use matrix::{CompactMatrix, FullMatrix};

// These serve any number, and stand in other layers. They are only named here too.
pub use crate::calculator::Calculator;
pub use crate::calculator::shortcuts::{approximate, sqrt_digits, sqrt2_digits};
pub use crate::digits::delivery::progress::{Progress, Stage};

/// A way to √2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Newton's iteration, which needs no division. It is the fastest.
    #[default]
    Newton,
    /// A power of the [`CompactMatrix`], and one division.
    CompactMatrix,
    /// A power of the [`FullMatrix`], and one division.
    FullMatrix,
}

/// The division of a matrix method. Each is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Division {
    /// Long division, with a limb or a block of limbs as its digit. It is the fastest.
    #[default]
    Long,
    /// Shift, compare and subtract for each bit, in quadratic time.
    Bitwise,
    /// One product with a reciprocal from Newton's iteration.
    Newton,
    /// Both operands are scaled until the divisor is 1.
    Goldschmidt,
}
