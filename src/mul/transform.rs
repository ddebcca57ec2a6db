//! Products of binary limbs through the transform: the width of the pieces, and the memory.

use crate::Error;
use crate::kernel::{Kernel, memory};
use crate::ntt::{First, Operand, Planes, Second, Shape, Transform, max_terms, piece_count};
use crate::threads::Threads;
use crate::tuning::PARALLEL_POINTS;

const WIDEST: u32 = 47;

/// Entry i is the most limbs that the shorter operand may have with pieces of `WIDEST` − i bits:
/// they make at most [`max_terms`] pieces.
pub(super) const MAX_LIMBS: [u64; 16] = {
    let mut limbs = [0; 16];
    let mut index = 0;
    while index < limbs.len() {
        let bits = WIDEST as u64 - index as u64;
        limbs[index] = (max_terms(1 << bits) - 1) * bits / 64;
        index += 1;
    }
    limbs
};

/// The widest pieces for which a product is exact, by the length of the shorter operand.
pub(super) fn piece_bits(shorter: usize) -> u32 {
    let narrower = MAX_LIMBS.iter().position(|&most| shorter as u64 <= most);
    WIDEST - narrower.expect("an operand of 2³⁵ limbs is past every limit") as u32
}

pub(super) fn linear_shape(a_len: usize, b_len: usize, bits: u32) -> Shape {
    Shape::linear(piece_count(a_len, bits) + piece_count(b_len, bits) - 1)
}

pub(super) fn transform(kernel: Kernel, shape: Shape) -> Transform {
    Transform { kernel, threads: Threads::when(shape.len() >= PARALLEL_POINTS), shape }
}

/// Sets `out` to a·b.
pub(super) fn mul(kernel: Kernel, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
    let bits = piece_bits(a.len().min(b.len()));
    let shape = linear_shape(a.len(), b.len(), bits);
    let square = core::ptr::eq(a, b);
    let mut words = memory::zeroed(shape.words(if square { 2 } else { 3 }))?;
    let (mut planes, spare) = Planes::carve(shape, &mut words);
    let second =
        if square { Second::Same } else { Second::Operand(Operand::Binary(b, bits), spare) };
    let transform = transform(kernel, shape);
    transform.threads.enter(|| {
        transform.product(&mut planes, First::Operand(Operand::Binary(a, bits)), second);
        transform.read_binary(out, &planes, bits);
    });
    Ok(())
}
