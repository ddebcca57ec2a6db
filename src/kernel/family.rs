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

/// Evaluates `$scalar`, since no kernel has vectors here.
macro_rules! with_vectors {
    ($kernel:expr, |$simd:ident| $body:expr, $scalar:expr) => {{
        let _ = $kernel;
        $scalar
    }};
}
pub(crate) use {with_field, with_vectors};
