//! The assertions of both releases of approx.

macro_rules! tests {
    ($release:ident, $fixed_bits:expr) => {
        mod $release {
            use ::$release::*;

            use crate::oracle::{int, two_to};

            #[test]
            fn the_default_tolerance_forgives_the_roundings_of_operators() {
                let root = int(2).sqrt().unwrap();
                assert_ne!(&root * &root * &root / &root, int(2) + two_to(-200));
                assert_abs_diff_eq!(&root * &root, int(2));
                assert_abs_diff_eq!(int(2) + two_to(-112), int(2));
                assert_abs_diff_ne!(int(2) - two_to(-112) - two_to(-900), int(2));
            }

            #[test]
            fn a_relative_tolerance_goes_by_the_larger_size_and_is_not_rounded() {
                let (small, large) = (-two_to(-300) * 3_u8, -two_to(-298));
                let quarter = two_to(-2);
                let less = &quarter - two_to(-400);
                assert_relative_eq!(small, large, epsilon = int(0), max_relative = quarter);
                assert_relative_ne!(small, large, epsilon = int(0), max_relative = less);
            }

            #[test]
            fn a_unit_is_the_last_place_of_the_finer_number() {
                let near = int(1) + two_to(-500) * 3_u8;
                assert_ulps_eq!(near, int(1), epsilon = int(0), max_ulps = 3);
                assert_ulps_ne!(near, int(1), epsilon = int(0), max_ulps = 2);
            }

            #[test]
            fn the_tolerances_of_a_floating_are_those_of_f64() {
                type Real = big_fixed::Floating<3>;
                let (one, tiny) = (Real::ONE, Real::ONE >> 5000);
                assert_abs_diff_eq!(one.next_up(), one);
                assert_abs_diff_ne!(one.next_up().next_up(), one);
                assert_relative_eq!(tiny.next_up(), tiny, epsilon = Real::ZERO);
                assert_relative_ne!(tiny.next_up().next_up(), tiny, epsilon = Real::ZERO);
                assert_relative_eq!(Real::INFINITY, Real::INFINITY);
                assert_relative_ne!(Real::INFINITY, Real::MAX);
                assert_ulps_ne!(Real::NAN, Real::NAN);
                // The steps below a power of two are shorter.
                let (low, high) = (-tiny.next_down().next_down(), -tiny.next_up().next_up());
                assert_ulps_eq!(low, high, epsilon = Real::ZERO);
                assert_ulps_ne!(low.next_up(), high, epsilon = Real::ZERO);
                assert_ulps_ne!(tiny, -tiny, epsilon = Real::ZERO);
            }

            #[test]
            fn the_tolerances_of_a_fixed_follow_its_length() {
                type Real = big_fixed::Fixed<6>;
                let edge = Real::ONE + (Real::ONE >> $fixed_bits);
                assert_abs_diff_eq!(edge, Real::ONE);
                assert_abs_diff_ne!(edge + Real::EPSILON, Real::ONE);
                assert_abs_diff_ne!(Real::MIN, Real::MAX, epsilon = Real::MAX);
                assert_relative_eq!(edge * 1000, Real::from(1000));
                // Unlike floats, any two numbers below the default tolerance are equal.
                assert_relative_eq!(Real::EPSILON, Real::EPSILON * 100);
                assert_relative_ne!(Real::MIN, Real::MAX);
                assert_ulps_eq!(Real::EPSILON * 4, Real::ZERO, epsilon = Real::ZERO);
                assert_ulps_ne!(Real::EPSILON * 5, Real::ZERO, epsilon = Real::ZERO);
            }
        }
    };
}

tests!(approx, 384 - 16);
tests!(approx_0_5, 384 / 4);
