//! Primitive integers and floats.

use big_fixed::{BigFixed, Error};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use proptest::prelude::*;

use crate::oracle::{dyadic, exact, int, seeded, short};

#[test]
fn every_integer_type_goes_in_and_out_up_to_its_ends() {
    macro_rules! check {
        ($($type:ty)*) => {$(
            for (end, outward) in [(<$type>::MIN, -1), (<$type>::MAX, 1)] {
                let x = BigFixed::from(end);
                assert_eq!(x.to_string(), end.to_string());
                assert_eq!(num_traits::cast::<$type, BigFixed>(end), Some(x.clone()));
                assert_eq!(<$type>::try_from(&x + dyadic(3 * outward, 2)), Ok(end));
                assert!(matches!(<$type>::try_from(x + outward), Err(Error::OutOfRange { .. })));
            }
        )*};
    }
    check!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn nan_and_infinity_are_errors() {
    for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_eq!(
            (BigFixed::try_from(value), BigFixed::try_from(value as f32)),
            (Err(Error::NotFinite), Err(Error::NotFinite))
        );
        assert_eq!(num_traits::cast::<f64, BigFixed>(value), None);
    }
    assert_eq!(BigFixed::try_from(-0.0).unwrap().to_parts(), int(0).to_parts());
}

macro_rules! float_test {
    ($name:ident, $float:ident, $to:ident) => {
        proptest! {
            #![proptest_config(seeded(3000))]

            #[test]
            fn $name(value in prop::num::$float::NORMAL | prop::num::$float::SUBNORMAL | prop::num::$float::POSITIVE | prop::num::$float::NEGATIVE) {
                let (low, next) = (BigFixed::try_from(value).unwrap(), value.next_up());
                prop_assert_eq!(exact(&low), BigRational::from_float(value).unwrap());
                prop_assert_eq!(num_traits::cast::<$float, BigFixed>(value), Some(low.clone()));
                prop_assert_eq!(low.$to(), Some(value));
                prop_assume!(next.is_finite());
                let (tie, nudge) = ((&low + BigFixed::try_from(next).unwrap()) >> 1_u8, int(1) >> 1500_u16);
                prop_assert_eq!((&tie - &nudge).$to(), Some(value));
                prop_assert_eq!((&tie + &nudge).$to(), Some(next));
                prop_assert_eq!(tie.$to(), Some(if value.to_bits() % 2 == 0 { value } else { next }));
            }
        }
    };
}

float_test!(f64_is_exact_in_and_nearest_out, f64, to_f64);
float_test!(f32_is_exact_in_and_nearest_out, f32, to_f32);

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_number_converts_as_a_rational_does(x in short(), shift in -1200..1200_i32) {
        prop_assert_eq!(x.to_i128(), exact(&x).to_integer().to_i128());
        prop_assert_eq!(x.to_u64(), exact(&x).to_integer().to_u64());
        let x = x << shift;
        prop_assert_eq!(x.to_f64(), exact(&x).to_f64());
    }
}
