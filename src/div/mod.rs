//! Division of natural numbers. Every method is exact.
//!
//! All but the bitwise one first shift both operands until the divisor's top bit is set. Below, B
//! is 2⁶⁴ and such a divisor D has d limbs, so Bᵈ/2 ≤ D < Bᵈ.

pub(crate) mod bitwise;
mod blocks;
pub(crate) mod goldschmidt;
pub(crate) mod limbwise;
mod reciprocal;

#[cfg(test)]
mod tests;

use crate::Error;
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, bit_len, is_zero, trimmed, with_scratch};
use crate::mul::Engine;
use crate::tuning::crossovers;
pub(crate) use blocks::Divisor;

/// Whether a quotient of `len` limbs is found faster by blocks.
#[inline]
fn by_blocks(engine: &Engine<'_>, divisor_len: usize, len: usize) -> bool {
    let from = crossovers(engine.kernel).block_division;
    divisor_len >= from && 2 * len >= from
}

/// Sets `quotient` to ⌊rest/divisor⌋, and the low limbs of `rest` to the remainder. The divisor's
/// top bit is set, and `rest` has just the limbs of both, and a quotient that fits.
#[inline]
pub(crate) fn in_place(
    engine: &Engine<'_>,
    quotient: &mut [u64],
    rest: &mut [u64],
    divisor: &[u64],
) -> Result<(), Error> {
    if by_blocks(engine, divisor.len(), quotient.len()) {
        Divisor::once(engine, divisor, quotient.len())?.in_place(engine, quotient, rest, true)?;
    } else {
        limbwise::divide(engine.kernel, quotient, rest, divisor);
    }
    Ok(())
}

/// Divides a·2^`shift` by b. `solve` gets the quotient's limbs and both operands, shifted for
/// [`in_place`]. Its result comes back with the quotient.
#[inline(always)]
fn normalised<R>(
    (a, shift): (&[u64], u64),
    b: &[u64],
    solve: impl FnOnce(&mut [u64], &mut [u64], &[u64]) -> Result<R, Error>,
) -> Result<(Nat, R), Error> {
    let (a, b) = (trimmed(a), trimmed(b));
    let zeros = b.last().ok_or(Error::DivisionByZero)?.leading_zeros();
    let shift = shift + u64::from(zeros);
    // A spare bit on top keeps the top limbs below the divisor.
    let len = limbs_for(bit_len(a) + shift + 1).max(b.len());
    with_scratch(len + 1 + b.len(), |scratch| {
        let (rest, divisor) = scratch.split_at_mut(len + 1);
        let _fits = limbs::shl(divisor, b, zeros);
        let (body, top) = rest[(shift / 64) as usize..].split_at_mut(a.len());
        top[0] = limbs::shl(body, a, (shift % 64) as u32);
        let mut quotient = Nat::ZERO;
        let result =
            quotient.fill(len - b.len(), |quotient| solve(quotient, &mut rest[..len], divisor))?;
        Ok((quotient, result))
    })
}

/// Long division: returns ⌊a/b⌋ and the remainder.
pub(crate) fn div_rem(engine: &Engine<'_>, a: &[u64], b: &[u64]) -> Result<(Nat, Nat), Error> {
    normalised((a, 0), b, |quotient, rest, divisor| {
        in_place(engine, quotient, rest, divisor)?;
        Nat::shr_of(&rest[..divisor.len()], bit_len(divisor) - bit_len(b))
    })
}

/// Long division: returns ⌊a·2^`shift`/b⌋, and whether there is a remainder.
#[inline]
pub(crate) fn long(
    engine: &Engine<'_>,
    a: &[u64],
    shift: u64,
    b: &[u64],
) -> Result<(Nat, bool), Error> {
    normalised((a, shift), b, |quotient, rest, divisor| {
        if by_blocks(engine, divisor.len(), quotient.len()) {
            return Divisor::once(engine, divisor, quotient.len())?
                .in_place(engine, quotient, rest, false);
        }
        limbwise::divide(engine.kernel, quotient, rest, divisor);
        Ok(!is_zero(&rest[..divisor.len()]))
    })
}

/// Newton division: ⌊a·2^`shift`/b⌋ from one product with a reciprocal of the quotient's length.
pub(crate) fn newton(engine: &Engine<'_>, a: &[u64], shift: u64, b: &[u64]) -> Result<Nat, Error> {
    let solved = normalised((a, shift), b, |quotient, rest, divisor| {
        Divisor::new(engine, divisor, quotient.len(), false)?
            .in_place(engine, quotient, rest, false)
    });
    Ok(solved?.0)
}

/// Takes an estimate that is at most one short of the quotient, with its remainder, to the truth.
fn correct(
    engine: &Engine<'_>,
    estimate: &mut Nat,
    remainder: &mut Nat,
    divisor: &[u64],
) -> Result<(), Error> {
    if limbs::compare(remainder, divisor).is_ge() {
        remainder.sub_assign(engine.kernel, divisor)?;
        estimate.increment()?;
    }
    if limbs::compare(remainder, divisor).is_ge() { Err(Error::Faulty) } else { Ok(()) }
}
