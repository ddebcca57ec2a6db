//! The stand-in for a CPU family without kernels of its own: everything is scalar.

use super::Level;
use super::rows::{Portable, Rows};

pub(super) fn best_level() -> Level {
    Level::Scalar.min(super::CAP)
}

/// The CPU's own row operations, if it has faster ones than the portable.
pub(crate) fn native_rows() -> Option<impl Rows> {
    None::<Portable>
}

/// Evaluates `$body` with `$simd` bound to the token that runs the kernel's transforms.
macro_rules! with_field {
    ($kernel:expr, |$simd:ident| $body:expr) => {{
        let (_, $simd) = ($kernel, $crate::kernel::scalar::Scalar);
        $body
    }};
}

/// Evaluates `$scalar`. `$body` is only type-checked.
macro_rules! with_vectors {
    ($kernel:expr, |$simd:ident| $body:expr, $scalar:expr) => {
        match $crate::kernel::arch::vectors($kernel) {
            Some($simd) => $body,
            None => $scalar,
        }
    };
}
pub(crate) use {with_field, with_vectors};

/// No kernel has vectors here.
pub(crate) fn vectors(_kernel: super::Kernel) -> Option<super::scalar::Scalar> {
    None
}

impl super::simd::PieceProducts for super::scalar::Scalar {
    const PIECE_BITS: u32 = 28;
    const MAX_LIMBS: usize = 108;
    const HALVES: bool = false;

    fn broadcast(self, vector: &u64, _lane: usize) -> u64 {
        *vector
    }
    fn add_low(self, sum: u64, a: u64, b: u64) -> u64 {
        sum + a * b
    }
}
