//! High products: a product whose low bits are going to be rounded off need not compute them.

use core::mem::MaybeUninit;

use super::columns;
use crate::kernel::family::native_rows;
use crate::kernel::pieces::PieceProducts;
use crate::kernel::rows::{MAX_TRIANGLE, Portable, Rows};
use crate::kernel::{Kernel, memory, with_vectors};
use crate::limbs::add_fitting;
use crate::tuning::{Crossovers, HIGH_PRODUCT, crossovers};

/// Sets `out` to a·b within 2^`noise`, and returns true; or returns false if a whole product is no
/// slower. The factors have no leading zeros.
#[inline]
pub(crate) fn mul(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64], noise: u64) -> bool {
    let (a, b): (&[u64], &[u64]) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    a.len() >= HIGH_PRODUCT && noise / 32 >= a.len() as u64 && long(kernel, out, a, b, noise)
}

/// The same where `a` is no longer than `b`.
#[inline(never)]
fn long(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64], noise: u64) -> bool {
    let from: Crossovers = crossovers(kernel);
    let noise: usize = noise.min(64 * (out.len() as u64 - 1)) as usize;
    if a.len() < from.high_vector.min(MAX_TRIANGLE + 1) && b.len() <= 2 * MAX_TRIANGLE {
        // The error is below 2⁸ units of the limb after the skipped ones, and what they hold is less.
        let skipped: usize = (noise - 8) / 64 - 1;
        match native_rows() {
            Some(rows) => rows.mul_high(out, a, b, skipped),
            None => Portable.mul_high(out, a, b, skipped),
        }
        return true;
    }
    // A transform saves nothing here, so it pays later than for a whole product.
    if a.len() < from.high_vector || b.len() >= from.fft + from.fft / 4 {
        return false;
    }
    with_vectors!(
        kernel,
        |simd| {
            by_vectors(simd, kernel, out, a, b, noise);
            true
        },
        false
    )
}

/// Sets `out` to a·b within 2^`noise`, or exactly for a `noise` of 0. Operands that are too long for
/// one column sum are cut into tiles, which share the noise.
#[inline(never)]
pub(super) fn by_vectors<S: PieceProducts>(
    simd: S,
    kernel: Kernel,
    out: &mut [u64],
    a: &[u64],
    b: &[u64],
    noise: usize,
) {
    if a.len().max(b.len()) <= S::MAX_LIMBS {
        return columns::mul(simd, out, a, b, noise);
    }
    let tile_len = |limbs: &[u64]| limbs.len().div_ceil(limbs.len().div_ceil(S::MAX_LIMBS));
    let (a_tile, b_tile): (usize, usize) = (tile_len(a), tile_len(b));
    let count: usize = a.len().div_ceil(a_tile).saturating_mul(b.len().div_ceil(b_tile));
    // Each tile falls short by its own error and by the limbs that are not added, and is never over.
    let noise: usize = noise.saturating_sub(count.ilog2() as usize + 2);
    let mut room: [MaybeUninit<u64>; 2 * columns::MAX_LIMBS] = [const { MaybeUninit::uninit() }; _];
    out.fill(0);
    for (a_start, a) in (0..).step_by(a_tile).zip(a.chunks(a_tile)) {
        for (b_start, b) in (0..).step_by(b_tile).zip(b.chunks(b_tile)) {
            let start: usize = a_start + b_start;
            let noise: usize = noise.saturating_sub(64 * start);
            let partial: &mut [u64] = memory::initialised(&mut room[..a.len() + b.len()]);
            if noise / 64 < partial.len() {
                columns::mul(simd, partial, a, b, noise);
                add_fitting(kernel, &mut out[start + noise / 64..], &partial[noise / 64..]);
            }
        }
    }
}
