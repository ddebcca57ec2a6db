//! Choosing a precision, and the plain questions that people ask of a number.

use big_fixed::{BigFixed, Context, Error, Rounding};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

use crate::oracle::{assert_rounded, exact, int, precision, seeded, short, two_to};

#[test]
fn a_count_of_places_gets_its_bits_and_32_more() {
    for places in (0..300).chain([1000, 12_345]) {
        let needed = (BigInt::from(10).pow(places) - 1_u8).bits();
        assert_eq!(Context::with_places(places as usize).frac_bits(), needed + 32);
    }
    assert!(matches!(Context::with_places(usize::MAX).pi(), Err(Error::TooLarge { .. })));
}

#[test]
fn a_number_compares_with_every_integer_type() {
    let above = BigFixed::from(u128::MAX) + two_to(-500);
    assert!(above.compare(u128::MAX).is_gt() && (-above).compare(i128::MIN).is_lt());
    assert!(int(-3).with_frac_bits(200).compare(-3_i8).is_eq());
    assert!(two_to(-500).compare(0).is_gt() && two_to(-500).compare(1_usize).is_lt());
}

#[test]
#[should_panic = "ilog2 needs a positive argument"]
fn zero_has_no_whole_logarithm() {
    let _ = int(0).ilog2();
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn other_fraction_bits_give_the_nearest(x in short(), bits in precision(8)) {
        assert_rounded(&x.with_frac_bits(bits), &exact(&x), bits, Rounding::NearestEven);
    }

    #[test]
    fn a_whole_logarithm_lies_between_powers_of_two(x in short()) {
        prop_assume!(!x.is_zero());
        let power = BigRational::from_integer(2.into()).pow(x.abs().ilog2() as i32);
        prop_assert!(power <= exact(&x).abs() && exact(&x).abs() < &power + &power);
    }

    #[test]
    fn a_whole_quotient_leaves_the_exact_remainder(a in short(), b in short()) {
        if b.is_zero() {
            prop_assert_eq!(a.div_rem(&b), Err(Error::DivisionByZero));
        } else {
            let (quotient, remainder) = a.div_rem(&b).unwrap();
            prop_assert_eq!(exact(&quotient), (exact(&a) / exact(&b)).trunc());
            prop_assert_eq!(exact(&remainder), exact(&a) - exact(&quotient) * exact(&b));
        }
    }
}
