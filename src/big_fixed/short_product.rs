//! Rounded products of a few limbs. With the lengths as constants, no loop and no call is left.

use super::{BigFixed, Rounding};
use crate::mul::high::by_best_rows;
use crate::limbs::Nat;
use crate::limbs::nat::SHORT;

impl BigFixed {
    /// Returns self·other at `frac_bits`, if that drops whole limbs, as operators mostly do, and if
    /// all three numbers are short.
    #[inline(always)]
    pub(super) fn short_product(
        &self,
        other: &Self,
        frac_bits: u64,
        rounding: Rounding,
    ) -> Option<Self> {
        let dropped_bits: u64 = (self.frac_bits + other.frac_bits).checked_sub(frac_bits)?;
        if !dropped_bits.is_multiple_of(64) {
            return None;
        }
        let factors: [&[u64]; 2] = [&self.magnitude, &other.magnitude];
        let negative: bool = self.negative != other.negative;
        let magnitude: Nat = match dropped_bits / 64 {
            1 => dropping::<1, 2>(factors, negative, rounding),
            2 => dropping::<2, 3>(factors, negative, rounding),
            3 => dropping::<3, 4>(factors, negative, rounding),
            4 => dropping::<4, 5>(factors, negative, rounding),
            _ => None,
        }?;
        Some(Self::raw(negative, magnitude, frac_bits))
    }
}

/// Rounds `DROPPED` limbs off a product of factors that have as many, or one more: `LONGER`.
#[inline(always)]
fn dropping<const DROPPED: usize, const LONGER: usize>(
    [a, b]: [&[u64]; 2],
    negative: bool,
    rounding: Rounding,
) -> Option<Nat> {
    let mut product: [u64; 2 * SHORT] = [0; _];
    if a.len() == DROPPED && b.len() == DROPPED {
        by_best_rows(&mut product[..2 * DROPPED], a, b, 0);
    } else {
        by_best_rows(
            &mut product[..2 * LONGER],
            &padded::<DROPPED, LONGER>(a)?,
            &padded::<DROPPED, LONGER>(b)?,
            0,
        );
    }
    let (dropped, kept) = product.split_at(DROPPED);
    let half: bool = dropped[DROPPED - 1] >> 63 == 1;
    let more: u64 =
        dropped[..DROPPED - 1].iter().fold(dropped[DROPPED - 1] << 1, |any, limb| any | limb);
    // The top `LONGER` limbs of the product are not all ones, so the carry ends inside them.
    let mut carry: bool = rounding.goes_up(negative, kept[0] & 1 == 1, half, more != 0);
    Some(Nat::from_fn(|index| {
        let limb: u64;
        (limb, carry) = kept[index].overflowing_add(carry.into());
        // The limbs past the product are zero, which this lets the compiler see.
        if index <= LONGER { limb } else { 0 }
    }))
}

#[inline(always)]
fn padded<const LEN: usize, const LONGER: usize>(limbs: &[u64]) -> Option<[u64; LONGER]> {
    (LEN..=LONGER)
        .contains(&limbs.len())
        .then(|| core::array::from_fn(|index| limbs.get(index).copied().unwrap_or(0)))
}
