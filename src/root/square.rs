//! The square root with its remainder, by Zimmermann's "Karatsuba square root".
//!
//! Write a = a₂·β² + a₁·β + a₀, and let s and r be the root and remainder of a₂. Dividing
//! r·β + a₁ by 2s gives q and u. Then s·β + q has the remainder u·β + a₀ − q², and is at most one
//! too large as long as s ≥ β/2.

use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, bit_len, is_zero, trimmed, with_scratch};
use crate::mul::Engine;
use crate::{Error, div};

/// Returns ⌊√(a·2^`shift`)⌋, and whether that is inexact.
#[inline]
pub(crate) fn sqrt(engine: &Engine<'_>, a: &[u64], shift: u64) -> Result<(Nat, bool), Error> {
    let a = trimmed(a);
    if a.is_empty() {
        return Ok((Nat::ZERO, false));
    }
    // Scale by 4^spare, so that one of the top two bits of an even count of limbs is set. That
    // keeps a perfect square one, and makes no new one.
    let bits = bit_len(a) + shift;
    let len = limbs_for(bits.div_ceil(2));
    let spare = 64 * len as u64 - bits.div_ceil(2);
    let shift = shift + 2 * spare;
    with_scratch(3 * len + 1, |scratch| {
        let (body, top) = scratch[(shift / 64) as usize..].split_at_mut(a.len());
        top[0] = limbs::shl(body, a, (shift % 64) as u32);
        let (rest, scratch) = scratch.split_at_mut(2 * len);
        let mut root = Nat::ZERO;
        let inexact = root.fill(len, |root| {
            sqrt_rem(engine, root, rest, scratch)?;
            limbs::shr_assign(root, spare as u32);
            Ok(!is_zero(&rest[..=len]))
        })?;
        Ok((root, inexact))
    })
}

/// Sets `root`, of n limbs, from the 2n of `rest`, whose first n + 1 then hold the remainder.
/// `scratch` has n + 1 limbs.
fn sqrt_rem(
    engine: &Engine<'_>,
    root: &mut [u64],
    rest: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (kernel, len, low) = (engine.kernel, root.len(), root.len() / 2);
    if low == 0 {
        let value = u128::from(rest[1]) << 64 | u128::from(rest[0]);
        root[0] = value.isqrt() as u64;
        let remainder = value - u128::from(root[0]) * u128::from(root[0]);
        (rest[0], rest[1]) = (remainder as u64, (remainder >> 64) as u64);
        return Ok(());
    }
    let (digit, head) = root.split_at_mut(low);
    sqrt_rem(engine, head, &mut rest[2 * low..], scratch)?;
    if head[head.len() - 1] >> 63 == 0 {
        return Err(Error::Faulty);
    }

    // Divide by s, whose top bit is set, and halve. The quotient is at most β; take β − 1 for that.
    let doubled = &mut scratch[..=low];
    div::in_place(engine, doubled, &mut rest[low..=low + len], head)?;
    let mut returned = doubled[0] & 1;
    limbs::shr_assign(doubled, 1);
    if doubled[low] != 0 {
        doubled.fill(u64::MAX);
        returned += 2;
    }
    digit.copy_from_slice(&doubled[..low]);
    let rest = &mut rest[..=len];
    rest[len] = 0;
    for _ in 0..returned {
        let _fits = limbs::add_assign(kernel, &mut rest[low..], head);
    }

    let square = &mut scratch[..2 * low];
    engine.mul_into(square, digit, digit)?;
    if limbs::sub_assign(kernel, rest, square) != 0 {
        // (s − 1)² = s² − s − (s − 1).
        let mut carries = limbs::add_assign(kernel, rest, root);
        carries += limbs::decrement(root, 1);
        carries += limbs::add_assign(kernel, rest, root);
        if carries != 1 {
            return Err(Error::Faulty);
        }
    }
    Ok(())
}
