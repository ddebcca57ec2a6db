//! Text with few places: each product of the fraction by a power of the radix pushes the next group
//! of digits over the point. That takes quadratic time, but no power, no division and no heap.

use alloc::vec::Vec;

use super::{BigFixed, Rounding};
use crate::Error;
use crate::kernel::memory;
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, any_below, with_room};
use crate::mul::Engine;
use crate::radix::{self, Grouping, Groups, text};
use crate::tuning::SHORT_TEXT;

impl BigFixed {
    /// Whether [`BigFixed::short_text`] is the faster way.
    #[inline]
    pub(super) fn has_short_text(&self, radix: u32, places: usize) -> bool {
        !radix.is_power_of_two()
            && places <= SHORT_TEXT * Grouping::new(radix).width
            && self.frac_bits <= 64 * SHORT_TEXT as u64
    }

    /// The number with `places` places; it gets its sign only if `signed`.
    pub(super) fn short_text(
        &self,
        engine: &Engine<'_>,
        rounding: Rounding,
        signed: bool,
        radix: u32,
        places: usize,
    ) -> Result<Vec<u8>, Error> {
        let grouping: Grouping = Grouping::new(radix);
        let fraction_len: usize = limbs_for(self.frac_bits);
        let group_count: usize = places.div_ceil(grouping.width);
        with_room::<{ 2 * SHORT_TEXT }, _>(fraction_len + group_count, |room| {
            let (fraction, groups) = room.split_at_mut(fraction_len);
            self.copy_fraction(fraction);
            // The first group after the point is the one that may have fewer digits.
            let first_base: u64 =
                u64::from(radix).pow(((places + grouping.width - 1) % grouping.width + 1) as u32);
            let base_of =
                |index: usize| if index + 1 == group_count { first_base } else { grouping.base };
            let mut rest: &mut [u64] = fraction;
            for (index, group) in groups.iter_mut().enumerate().rev() {
                *group = limbs::mul_limb(rest, base_of(index), 0);
                if let [0, ..] = rest {
                    rest = &mut rest[1..];
                }
            }

            let mut whole: Nat = self.magnitude.shr(self.frac_bits)?;
            let half: bool = rest.last().is_some_and(|top| top >> 63 == 1);
            let more: bool = any_below(rest, (64 * rest.len() as u64).saturating_sub(1));
            // In an odd radix every digit has a say in whether the number is odd.
            let counted: usize = if radix.is_multiple_of(2) { 1 } else { usize::MAX };
            let odd: bool =
                groups.iter().chain(whole.first()).take(counted).fold(0, |sum, part| sum ^ part)
                    & 1
                    == 1;
            let mut carry: bool = rounding.goes_up(self.negative, odd, half, more);
            for (index, group) in groups.iter_mut().enumerate() {
                *group += u64::from(carry);
                carry = *group == base_of(index);
                if !carry {
                    break;
                }
                *group = 0;
            }
            if carry {
                whole.increment()?;
            }
            spell(engine, signed && self.negative, whole, groups, grouping, places)
        })
    }

    /// Sets `out` to the fraction, with the point above its top limb.
    #[inline]
    fn copy_fraction(&self, out: &mut [u64]) {
        let known: usize = out.len().min(self.magnitude.len());
        let (low, high) = out.split_at_mut(known);
        let mut spilled: u64 =
            limbs::shl(low, &self.magnitude[..known], (self.frac_bits.wrapping_neg() % 64) as u32);
        high.iter_mut().for_each(|limb| *limb = core::mem::take(&mut spilled));
    }
}

fn spell(
    engine: &Engine<'_>,
    negative: bool,
    whole: Nat,
    fraction: &[u64],
    grouping: Grouping,
    places: usize,
) -> Result<Vec<u8>, Error> {
    // A byte for the sign, perhaps a few zeros, the whole part, and the point.
    let point: usize = 1 + radix::digits_for(grouping.radix, whole.bit_len()).max(1) as usize;
    let mut out: Vec<u8> = memory::scratch(point + 1 + places)?;
    match *whole {
        [] => out[1] = b'0',
        _ => {
            let groups: Groups = Groups::new(engine, whole, grouping, point - 1)?;
            text::write(
                engine.kernel,
                grouping,
                &|start, out| groups.fetch(start, out),
                0,
                &mut out[1..point],
            );
        }
    }
    let fetch =
        |start: usize, out: &mut [u64]| out.copy_from_slice(&fraction[start..][..out.len()]);
    text::write(engine.kernel, grouping, &fetch, 0, &mut out[point + 1..]);
    Ok(super::format::finish(out, point, negative))
}
