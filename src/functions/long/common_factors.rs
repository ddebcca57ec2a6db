//! The factors that P, Q and T have in common, in every node of one level of a [binary splitting](super::splitting).
//!
//! Let the numerator and the denominator of a ratio each have d factors that are linear in k. Let q be a power of a prime
//! that divides none of their slopes. Any m values of such a factor in a row include at least ⌊m/q⌋ multiples of q.
//!
//! In a node of n terms, each summand of T is a multiple of m numerators in a row, and of the other n − m denominators.
//! P and Q are such products too. So each has at least d·(⌊n/q⌋ − 1) multiples of q among its factors. That gives an odd
//! divisor G of all three, which depends on n alone. One inverse of G then serves every node, and a division by G
//! is the low half of one product.

use alloc::vec::Vec;

use crate::Error;
use crate::functions::factorial::prime_powers;
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat};
use crate::mul::Engine;
use crate::mul::prepared::PreparedFactor;
use crate::tuning::{COMMON_FACTOR_COST, COMMON_FACTOR_TERMS};

/// The linear factors of a series.
pub(super) struct LinearFactors {
    /// The d above.
    pub(super) count: u64,
    pub(super) slopes: Vec<u64>,
}

impl LinearFactors {
    /// How often the d-th power of a `prime` divides G, for nodes of at least this many `terms`.
    fn exponent(&self, prime: u64, terms: u64) -> u64 {
        if self.slopes.iter().any(|slope| slope.is_multiple_of(prime)) {
            return 0;
        }
        let quotients =
            core::iter::successors(Some(terms / prime), |quotient| Some(quotient / prime));
        quotients.take_while(|&quotient| quotient > 1).map(|quotient| quotient - 1).sum()
    }
}

/// G for the nodes that lie `depth` levels below the root.
pub(super) struct CommonFactor<'a> {
    pub(super) depth: u32,
    bits: u64,
    /// Its inverse, modulo 2 to the `inverse_bits`.
    inverse: PreparedFactor<'a>,
    inverse_bits: u64,
}

impl<'a> CommonFactor<'a> {
    /// The one for a tree of `count` terms, if taking it out is worthwhile. No numerator or denominator of a ratio has
    /// more than `term_bits`.
    ///
    /// Longer nodes have more in common, but fewer levels above them gain by that.
    pub(super) fn new(
        engine: &Engine<'a>,
        factors: &LinearFactors,
        count: u64,
        term_bits: u64,
    ) -> Result<Option<Self>, Error> {
        let depth: u32 = (count / COMMON_FACTOR_TERMS).max(1).ilog2() / 2;
        let terms: u64 = count >> depth;
        let saved_bits: u64 = factors.count * u64::from(terms.ilog2().saturating_sub(4));
        if 10 * saved_bits * u64::from(depth) < COMMON_FACTOR_COST * term_bits {
            return Ok(None);
        }
        let root: Nat = prime_powers(engine, terms, &|prime| factors.exponent(prime, terms))?;
        let divisor: Nat = engine.pow(&root, factors.count)?;
        // A node has at most one term more. T is longer than P and Q by at most its weights and its carries.
        let node_bits: u64 = (terms + 1) * term_bits + 256;
        let len: usize = limbs_for(node_bits.saturating_sub(divisor.bit_len()));
        // An arena cannot grow while any of it is lent, and this spectrum is kept to the end.
        let inverse = PreparedFactor::new(
            &Engine { arena: None, ..*engine },
            inverse(engine, &divisor, len)?,
            len,
        )?;
        Ok(Some(Self { depth, bits: divisor.bit_len(), inverse, inverse_bits: 64 * len as u64 }))
    }

    /// Divides a `multiple` of it by it.
    pub(super) fn divide(&self, engine: &Engine<'_>, multiple: &mut Nat) -> Result<(), Error> {
        let quotient_bits: u64 = (multiple.bit_len() + 1).saturating_sub(self.bits);
        if quotient_bits > self.inverse_bits {
            return Err(Error::Faulty);
        }
        let low: &[u64] = &multiple[..limbs_for(quotient_bits)];
        *multiple = self.inverse.mul(engine, low)?.low_bits(quotient_bits)?;
        Ok(())
    }
}

/// The inverse of an `odd` number modulo 2^(64·`len`), by Newton's method: if ax = 1 + e, then a·x(1 − e) = 1 − e².
fn inverse(engine: &Engine<'_>, odd: &[u64], len: usize) -> Result<Nat, Error> {
    if len <= 1 {
        // An odd number is its own inverse modulo 8, and each step doubles the bits.
        let step = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(odd[0].wrapping_mul(x)));
        return Nat::copy_of(&[(0..5).fold(odd[0], step)]);
    }
    let half: usize = len.div_ceil(2);
    let mut x: Nat = inverse(engine, odd, half)?;
    let error: Nat = engine.mul(&odd[..odd.len().min(len)], &x)?.low_bits(64 * len as u64)?;
    let correction: Nat = engine.mul(&x, limbs::above(&error, half))?;
    x.edit(len, |limbs| {
        let high: &mut [u64] = &mut limbs[half..];
        let _wraps =
            limbs::sub_assign(engine.kernel, high, &correction[..correction.len().min(high.len())]);
    })?;
    Ok(x)
}
