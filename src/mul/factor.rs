//! A factor that is used many times, and so is transformed once.

use alloc::vec::Vec;

use super::Engine;
use super::transform::{linear_shape, piece_bits, transform};
use crate::Error;
use crate::kernel::memory;
use crate::limbs::{self, Nat, trimmed};
use crate::ntt::{First, Operand, Planes, Second, Shape, piece_count};
use crate::tuning::crossovers;

pub(crate) struct Factor {
    value: Nat,
    spectrum: Option<Transformed>,
}

struct Transformed {
    words: Vec<u64>,
    shape: Shape,
    bits: u32,
    /// The longest other operand.
    other_len: usize,
    /// If products are cyclic, they come modulo 2^(64·`wrap`) − 1.
    wrap: Option<usize>,
}

impl Factor {
    /// A factor that is not worth a stored transform.
    pub(crate) fn plain(value: Nat) -> Self {
        Self { value, spectrum: None }
    }

    /// For [`Factor::mul`] by operands of up to `other_len` limbs.
    pub(crate) fn new(engine: &Engine<'_>, value: Nat, other_len: usize) -> Result<Self, Error> {
        Self::prepare(engine, value, other_len, None)
    }

    /// For [`Factor::residual`] with results of up to `len` limbs. As their high limbs are
    /// known to cancel, a cyclic product of that length is enough.
    pub(crate) fn for_residuals(
        engine: &Engine<'_>,
        value: Nat,
        other_len: usize,
        len: usize,
    ) -> Result<Self, Error> {
        Self::prepare(engine, value, other_len, Some(len))
    }

    fn prepare(
        engine: &Engine<'_>,
        value: Nat,
        other_len: usize,
        residual_len: Option<usize>,
    ) -> Result<Self, Error> {
        let shorter = value.len().min(other_len);
        if !engine.is_free() || shorter < crossovers(engine.kernel).ntt / 3 * 2 {
            return Ok(Self::plain(value));
        }
        let bits = piece_bits(shorter);
        let (mut shape, mut wrap) = (linear_shape(value.len(), other_len, bits), None);
        if let Some(len) = residual_len {
            let cyclic =
                Shape::cyclic(piece_count((len + 1).max(value.len()).max(other_len), bits));
            if cyclic.len() < shape.len() {
                (shape, wrap) = (cyclic, Some(cyclic.len() / 64 * bits as usize));
            }
        }
        let mut words = memory::zeroed(shape.words(2))?;
        let (transform, mut planes) =
            (transform(engine.kernel, shape), Planes::carve(shape, &mut words).0);
        transform.threads.enter(|| transform.forward(&mut planes, Operand::Binary(&value, bits)));
        Ok(Self { value, spectrum: Some(Transformed { words, shape, bits, other_len, wrap }) })
    }

    pub(crate) fn value(&self) -> &Nat {
        &self.value
    }

    /// Returns the product or, unless it must be `whole`, its residue with the `wrap` of that.
    fn product(
        &self,
        engine: &Engine<'_>,
        other: &[u64],
        whole: bool,
    ) -> Result<(Nat, Option<usize>), Error> {
        let other = trimmed(other);
        let fits = |spectrum: &&Transformed| {
            let wraps = spectrum.wrap.is_some_and(|wrap| self.value.len() + other.len() >= wrap);
            (spectrum.other_len / 4..=spectrum.other_len).contains(&other.len())
                && !(whole && wraps)
        };
        let Some(spectrum) = self.spectrum.as_ref().filter(fits) else {
            return Ok((engine.mul(&self.value, other)?, None));
        };
        let Transformed { shape, bits, wrap, .. } = *spectrum;
        let (transform, mut words) =
            (transform(engine.kernel, shape), memory::zeroed(shape.words(2))?);
        let mut planes = Planes::carve(shape, &mut words).0;
        let product = Nat::build(wrap.unwrap_or(self.value.len() + other.len()), |out| {
            let second = Second::Spectrum(Planes::stored(shape, &spectrum.words));
            transform.threads.enter(|| {
                transform.product(
                    &mut planes,
                    First::Operand(Operand::Binary(other, bits)),
                    second,
                );
                transform.read_binary(out, &planes, bits);
            });
            engine.worked(out.len())
        })?;
        Ok((product, wrap))
    }

    pub(crate) fn mul(&self, engine: &Engine<'_>, other: &[u64]) -> Result<Nat, Error> {
        Ok(self.product(engine, other, true)?.0)
    }

    /// Returns minuend − self·other, which the caller has proved to be short and not negative.
    pub(crate) fn residual(
        &self,
        engine: &Engine<'_>,
        minuend: &[u64],
        other: &[u64],
    ) -> Result<Nat, Error> {
        let kernel = engine.kernel;
        match self.product(engine, other, false)? {
            (product, None) => Nat::difference(kernel, minuend, &product),
            (product, Some(wrap)) => Nat::build(wrap, |out| {
                limbs::fold(kernel, out, minuend);
                let borrow = limbs::sub_assign(kernel, out, &product);
                let _not_zero = limbs::decrement(out, borrow);
                // The result is shorter than the modulus, so a top limb means all ones: zero.
                if out[wrap - 1] != 0 {
                    out.fill(0);
                }
                Ok(())
            }),
        }
    }
}
