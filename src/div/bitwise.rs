//! Division by shift, compare and subtract, one quotient bit at a time.

use crate::Error;
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, bit_len, trimmed, with_scratch};
use crate::mul::Engine;

/// Returns ⌊a·2^`shift`/b⌋. The remainder stays below b, so twice it plus a bit needs at most one
/// subtraction.
pub(crate) fn divide(engine: &Engine<'_>, a: &[u64], shift: u64, b: &[u64]) -> Result<Nat, Error> {
    let (dividend, b) = (Nat::shl_of(a, shift)?, trimmed(b));
    if b.is_empty() {
        return Err(Error::DivisionByZero);
    }
    let bits = (dividend.bit_len() + 1).saturating_sub(bit_len(b));
    with_scratch(2 * (b.len() + 1), |scratch| {
        let (mut rest, mut doubled) = scratch.split_at_mut(b.len() + 1);
        limbs::copy_padded(rest, &dividend.shr(bits)?)?;
        Nat::build(limbs_for(bits), |quotient| {
            for bit in (0..bits).rev() {
                limbs::expect_no_carry(limbs::add(engine.kernel, doubled, rest, rest));
                doubled[0] |= u64::from(dividend.bit(bit));
                (rest, doubled) = (doubled, rest);
                if limbs::compare(rest, b).is_ge() {
                    limbs::expect_no_carry(limbs::sub_assign(engine.kernel, rest, b));
                    quotient[(bit / 64) as usize] |= 1 << (bit % 64);
                }
                if bit % 64 == 0 {
                    engine.worked(b.len())?;
                }
            }
            Ok(())
        })
    })
}
