//! Schoolbook multiplication in vector lanes.
//!
//! The operands are cut into pieces that a lane can multiply, and the products are summed by
//! column with no carries until the end. A vector of `a` times piece s of a vector of `b` belongs
//! s lanes above a vector boundary. Each s has a sum of its own, so that the inner loop loads only
//! whole vectors, and the sums are shifted into place once for each vector of the result.

use smallvec::SmallVec;

use crate::kernel::simd::{MAX_LANES, PieceProducts, ripple};
use crate::limbs::balanced::delay;

/// The largest [`PieceProducts::MAX_LIMBS`], and the most vectors that any kernel cuts those into.
pub(super) const MAX_LIMBS: usize = 416;
const MAX_VECTORS: usize = 124;

/// Sets `out` to a·b, for operands of 1 to `S::MAX_LIMBS` limbs.
pub(super) fn mul<S: PieceProducts>(simd: S, out: &mut [u64], a: &[u64], b: &[u64]) {
    const { assert!(S::MAX_LIMBS <= MAX_LIMBS) };
    simd.enter(
        #[inline(always)]
        || {
            let (mut short, mut long);
            let counts = [a, b].map(|limbs| vector_count::<S>(limbs.len()));
            let (square, total) = (core::ptr::eq(a, b), counts[0] + counts[1]);
            let pieces: &mut [S::Vector] = if total <= 8 {
                short = [simd.splat(0); 8];
                &mut short
            } else {
                long = SmallVec::<[S::Vector; 2 * MAX_VECTORS]>::new();
                long.resize(total, simd.splat(0));
                &mut long
            };
            let (first, second) = pieces[..total].split_at_mut(counts[0]);
            cut(simd, first, a);
            if square {
                columns::<S, true>(simd, out, first, first);
            } else {
                cut(simd, second, b);
                columns::<S, false>(simd, out, first, second);
            }
        },
    );
}

#[inline(always)]
fn vector_count<S: PieceProducts>(limbs: usize) -> usize {
    (64 * limbs).div_ceil(S::LANES * S::PIECE_BITS as usize)
}

#[inline(always)]
fn cut<S: PieceProducts>(simd: S, pieces: &mut [S::Vector], limbs: &[u64]) {
    for (index, vector) in pieces.iter_mut().enumerate() {
        *vector = simd.get_pieces(limbs, S::PIECE_BITS, index * S::LANES);
    }
}

#[inline(always)]
fn accumulate<S: PieceProducts>(
    simd: S,
    sums: &mut [S::Vector; MAX_LANES + 1],
    a: S::Vector,
    b: &S::Vector,
) {
    for lane in 0..S::LANES {
        let piece = simd.broadcast(b, lane);
        sums[lane] = simd.add_low(sums[lane], a, piece);
        sums[lane + 1] = simd.add_high(sums[lane + 1], a, piece);
    }
}

#[inline(always)]
fn columns<S: PieceProducts, const SQUARE: bool>(
    simd: S,
    out: &mut [u64],
    a: &[S::Vector],
    b: &[S::Vector],
) {
    let (zero, mask) = (simd.splat(0), simd.splat((1 << S::PIECE_BITS) - 1));
    let (mut delayed, mut spilled) = ([zero; MAX_LANES], [zero; 2]);
    let (mut carry, mut pending) = (0, 0);
    for index in 0..vector_count::<S>(out.len()) {
        let mut sums = [zero; MAX_LANES + 1];
        // A square takes each pair of different vectors once, and doubles.
        let first = (index + 1).saturating_sub(a.len());
        let end = if SQUARE { index.div_ceil(2) } else { b.len().min(index + 1) };
        if first < end {
            for (a, b) in a[index + 1 - end..=index - first].iter().rev().zip(&b[first..end]) {
                accumulate(simd, &mut sums, *a, b);
            }
        }
        if SQUARE {
            for sum in &mut sums[..=S::LANES] {
                *sum = simd.add(*sum, *sum);
            }
            if let (Some(middle), 0) = (a.get(index / 2), index % 2) {
                accumulate(simd, &mut sums, *middle, middle);
            }
        }
        let mut total = sums[0];
        for shift in 1..S::LANES + usize::from(S::HALVES) {
            let previous = core::mem::replace(&mut delayed[shift - 1], sums[shift]);
            total = simd.add(total, simd.shift_in_by(previous, sums[shift], shift));
        }
        // Pass the excess up until a lane is below twice the base; the rest is a one-bit carry.
        for spilled in &mut spilled[..63 / S::PIECE_BITS as usize] {
            total = simd
                .add(simd.and(total, mask), delay(simd, spilled, simd.shr(total, S::PIECE_BITS)));
        }
        let carries =
            ripple(simd.below(mask, total), simd.equal(total, mask), &mut carry, S::LANES);
        let pieces = simd.and(simd.add_where(carries, total, simd.splat(1)), mask);
        simd.put_pieces(out, S::PIECE_BITS, index * S::LANES, pieces, &mut pending);
    }
}
