//! Every operation in every mode, against exact rationals.

use std::hash::{BuildHasher, RandomState};

use big_fixed::{BigFixed, Context, Rounding};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, Inv, Signed};
use proptest::prelude::*;

use crate::oracle::{
    MODES, assert_rounded, dyadic, exact, fixed, int, long, precision, seeded, short,
};

fn ratio(numerator: BigInt, denominator: BigInt) -> BigRational {
    BigRational::new_raw(numerator, denominator)
}

fn check_context(a: &BigFixed, b: &BigFixed, bits: u64) {
    let ((an, ad), (bn, bd)) = (exact(a).into_raw(), exact(b).into_raw());
    let (left, right, both) = (&an * &bd, &bn * &ad, &ad * &bd);
    // A root stands between the same boundaries as this fraction does.
    let scaled = an.abs() << (2 * bits + 2);
    let floor = (&scaled / &ad).sqrt();
    let root =
        ratio(&floor * 2 + u8::from(&floor * &floor * &ad != scaled), BigInt::from(4) << bits);
    for mode in MODES {
        let cx = Context::new(bits).rounding(mode);
        assert_rounded(&cx.round(a).unwrap(), &exact(a), bits, mode);
        assert_rounded(&cx.add(a, b).unwrap(), &ratio(&left + &right, both.clone()), bits, mode);
        assert_rounded(&cx.sub(a, b).unwrap(), &ratio(&left - &right, both.clone()), bits, mode);
        assert_rounded(&cx.mul(a, b).unwrap(), &ratio(&an * &bn, both.clone()), bits, mode);
        assert_rounded(&cx.sqrt(&a.abs()).unwrap(), &root, bits, mode);
        if !b.is_zero() {
            assert_rounded(&cx.div(a, b).unwrap(), &ratio(left.clone(), right.clone()), bits, mode);
        }
    }
}

/// Products, quotients and roots that are exact, ties, or next to either.
fn check_boundaries(a: &BigFixed, b: &BigFixed) {
    for bits in [a.frac_bits(), a.frac_bits().saturating_sub(1)] {
        for (whole, other) in [(a.exact_mul(b), b), (a.exact_mul(a), a)] {
            let unit = int(1) >> whole.frac_bits();
            for nudged in [&whole - &unit, &whole + &unit, whole] {
                check_context(&nudged, other, bits);
            }
        }
    }
}

/// Two numbers with the same fraction bits, a multiple of 64, as a loop of operators has them.
fn aligned() -> impl Strategy<Value = (BigFixed, BigFixed)> {
    (fixed(0..20_usize), fixed(0..20_usize), 0..3_usize).prop_map(|(a, b, whole)| {
        let bits = 64 * a.to_parts().1.len().saturating_sub(whole) as u64;
        let place =
            |x: &BigFixed| BigFixed::from_parts(x.is_negative(), x.to_parts().1, bits).unwrap();
        (place(&a), place(&b))
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_context_rounds_short_operands_once(a in short(), b in short(), bits in precision(6)) {
        check_context(&a, &b, bits);
        check_boundaries(&a, &b);
    }

    #[test]
    fn a_context_rounds_aligned_operands_once((a, b) in aligned()) {
        check_context(&a, &b, a.frac_bits());
        check_context(&a, &a, a.frac_bits());
        check_context(&a.exact_mul(&b), &b, a.frac_bits());
    }

    #[test]
    fn operators_are_exact_or_nearest(a in short(), b in short(), c in short(), shift in -200..200_i32) {
        let (x, y, z) = (exact(&a), exact(&b), exact(&c));
        let bits = a.frac_bits().max(b.frac_bits()).max(128);
        prop_assert_eq!(exact(&(&a + &b)), &x + &y);
        prop_assert_eq!(exact(&(&a - &b)), &x - &y);
        prop_assert_eq!(exact(&-&a), -&x);
        prop_assert_eq!(exact(&a.exact_mul(&b)), &x * &y);
        prop_assert_eq!(exact(&(&a << shift)), &x * BigRational::from(BigInt::from(2)).pow(shift));
        prop_assert_eq!((&a << shift) >> shift, a.clone());
        prop_assert_eq!((&c + (&a << 400_u16) - (&a << 400_u16) - &c + &a) << shift, &a << shift);
        prop_assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_rounded(&(&a * &b), &(&x * &y), bits, Rounding::NearestEven);
        assert_rounded(&a.square(), &(&x * &x), a.frac_bits().max(128), Rounding::NearestEven);
        assert_rounded(&a.mul_add(&b, &c), &(&x * &y + z), bits.max(c.frac_bits()), Rounding::NearestEven);
        if !b.is_zero() {
            assert_rounded(&(&a / &b), &(&x / &y), bits, Rounding::NearestEven);
            assert_rounded(&(&b).inv(), &y.recip(), b.frac_bits().max(128), Rounding::NearestEven);
            prop_assert_eq!(exact(&(&a % &b)), &x - (&x / &y).trunc() * &y);
            let (quotient, remainder) = (a.div_euclid(&b), a.rem_euclid(&b));
            prop_assert!(quotient.is_integer() && !remainder.is_negative() && remainder < b.abs());
            prop_assert_eq!(exact(&quotient) * y + exact(&remainder), x);
        }
    }

    #[test]
    fn owned_and_assigning_forms_agree_with_borrowed_ones((a, b) in prop_oneof![(short(), short()), aligned()], n in 1..i64::MAX) {
        macro_rules! check {
            ($($op:tt $assign:tt),*) => {$(
                let (expected, mut assigned) = (&a $op &b, a.clone());
                assigned $assign &b;
                for result in [a.clone() $op &b, &a $op b.clone(), a.clone() $op b.clone(), assigned] {
                    prop_assert_eq!(result.to_parts(), expected.to_parts());
                }
                prop_assert_eq!(&a $op n, &a $op BigFixed::from(n));
                prop_assert_eq!(-n $op b.clone(), BigFixed::from(-n) $op &b);
            )*};
        }
        if !b.is_zero() {
            check!(+ +=, - -=, * *=, / /=, % %=);
        }
    }

    #[test]
    fn whole_parts_match_rationals(a in short()) {
        let x = exact(&a).reduced();
        let ours = [a.floor(), a.ceil(), a.round(), a.trunc(), a.fract(), a.abs()];
        prop_assert_eq!(ours.each_ref().map(exact), [x.floor(), x.ceil(), x.round(), x.trunc(), x.fract(), x.abs()]);
        prop_assert_eq!(a.is_integer(), x.is_integer());
    }

    #[test]
    fn equal_values_hash_alike_and_neighbours_are_ordered(a in short(), extra in 1..200_u64) {
        let (finer, hasher) = (Context::new(a.frac_bits() + extra).round(&a).unwrap(), RandomState::new());
        let unit = int(1) >> finer.frac_bits();
        prop_assert!(a == finer && hasher.hash_one(&a) == hasher.hash_one(&finer));
        prop_assert!(&finer - &unit < a && a < &finer + &unit);
    }

    #[test]
    fn whole_powers_are_rounded_once(a in fixed(1..4_usize), exponent in -70..70_i32, bits in precision(3)) {
        prop_assume!(!a.is_zero());
        let (numerator, denominator) = exact(&a).into_raw();
        let (above, below) = (numerator.pow(exponent.unsigned_abs()), denominator.pow(exponent.unsigned_abs()));
        let power = if exponent < 0 { ratio(below, above) } else { ratio(above, below) };
        for mode in MODES {
            assert_rounded(&Context::new(bits).rounding(mode).powi(&a, exponent.into()).unwrap(), &power, bits, mode);
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_context_rounds_long_operands_once(a in long(), b in long(), bits in prop_oneof![precision(70), precision(700)]) {
        check_context(&a, &b, bits);
        if a.to_parts().1.len() + b.to_parts().1.len() < 200 {
            check_boundaries(&a, &b);
        }
    }
}

/// (2ⁿ − 1)·(2ⁿ + k) = 2²ⁿ + (k − 1)·2ⁿ − k lies just beside a boundary, and only its lowest limb,
/// which a high product leaves out, tells on which side.
#[test]
fn long_products_beside_a_boundary_are_rounded_once() {
    for bits in [8, 14, 22, 24, 47, 49, 90, 240].map(|limbs| 64 * limbs) {
        let unit = int(1) >> bits;
        for k in -2..=2 {
            let (a, b) = (int(1) - &unit, int(1) + &unit * k);
            check_context(&a, &b, bits);
            check_context(&a, &b, bits - 1);
        }
    }
}

#[test]
fn sums_and_products_of_iterators_start_from_zero_and_one() {
    let items = [dyadic(3, 1), int(-4), dyadic(1, 2)];
    assert_eq!(items.iter().sum::<BigFixed>(), dyadic(-9, 2));
    assert_eq!(items.into_iter().product::<BigFixed>(), dyadic(-3, 1));
    assert_eq!(
        (std::iter::empty::<BigFixed>().sum(), std::iter::empty::<BigFixed>().product()),
        (BigFixed::default(), int(1))
    );
}

#[test]
fn a_bare_literal_needs_no_annotation() {
    let x = BigFixed::from(12);
    assert_eq!(
        [(&x / 3).sqrt(), (&x + 4).sqrt(), (x * 3).sqrt()],
        [2, 4, 6].map(|root| Ok(int(root)))
    );
    assert_eq!(Context::new(64).ratio(1, 0), Err(big_fixed::Error::DivisionByZero));
}
