//! A formula's significant digits, its `f64`, and comparisons.

use std::cmp::Ordering::{Equal, Greater, Less};

use big_fixed::Rounding::{AwayFromZero, Ceil, Floor, NearestEven, TowardZero};
use big_fixed::{Error, Formula, Rounding};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

use crate::formulas::formula;
use crate::oracle::{MODES, round_scaled, seeded};

/// The values are mpmath's.
#[test]
fn significant_digits_are_right_at_any_scale() {
    let cases = [
        ("exp(-100)", 6, NearestEven, "3.72008e-44"),
        ("exp(1000)", 6, NearestEven, "1.97007e434"),
        ("factorial(100)", 6, NearestEven, "9.33262e157"),
        ("-exp(1e10)", 5, TowardZero, "-1.0777e4342944819"),
        ("exp(-1e12)", 3, TowardZero, "5.59e-434294481904"),
        ("exp(pi*sqrt(163)) - 262537412640768744", 4, Floor, "-7.500e-13"),
        ("pi", 1, Ceil, "4e0"),
        ("9.9996", 4, NearestEven, "1.000e1"),
        ("-sqrt(100-1e-50)", 3, AwayFromZero, "-1.00e1"),
        ("-sqrt(100-1e-50)", 3, Ceil, "-9.99e0"),
        ("sqrt(10)^6", 3, TowardZero, "1.00e3"),
        ("sin(pi)", 3, Ceil, "0.00e0"),
        ("5*sin(2)/(sin(1)*cos(1))", 3, NearestEven, "1.00e1"),
    ];
    for (text, count, mode, expected) in cases {
        assert_eq!(formula(text).to_scientific(count, mode).unwrap(), expected, "{text}");
    }
    let refused = |text: &str, count| formula(text).to_scientific(count, Floor).unwrap_err();
    assert!(matches!(refused("pi", 0), Error::Domain { .. }));
    assert!(matches!(refused("pi", usize::MAX), Error::TooLarge { .. }));
    assert!(matches!(refused("exp(-1e30)", 3), Error::TooLarge { .. }));
    assert!(matches!(refused("sin(2)-2*sin(1)*cos(1)", 3), Error::Undecided { .. }));
}

#[test]
fn a_float_is_rounded_once_at_both_ends_of_its_range() {
    let least = f64::from_bits(1);
    // The results for the floor, the nearest and the ceiling.
    let cases = [
        ("0.1", [0.1_f64.next_down(), 0.1, 0.1]),
        ("sqrt(2)^2", [2.0; 3]),
        ("2 - exp(-1000)", [2_f64.next_down(), 2.0, 2.0]),
        ("sin(pi)", [0.0; 3]),
        ("exp(-1e30)", [0.0, 0.0, least]),
        ("-2^-1075", [-least, -0.0, -0.0]),
        ("3*2^-1075", [least, 2.0 * least, 2.0 * least]),
        ("2^1024 - 2^970 - 1", [f64::MAX, f64::MAX, f64::INFINITY]),
        ("2^1024 - 2^970", [f64::MAX, f64::INFINITY, f64::INFINITY]),
        ("-exp(1e9)", [f64::NEG_INFINITY, f64::NEG_INFINITY, f64::MIN]),
    ];
    for (text, expected) in cases {
        let found = [Floor, NearestEven, Ceil].map(|mode| formula(text).to_f64(mode).unwrap());
        assert_eq!(found.map(f64::to_bits), expected.map(f64::to_bits), "{text}");
    }
    assert_eq!(Formula::try_from(f64::NAN).unwrap_err(), Error::NotFinite);
    assert_eq!(Formula::try_from(0.1).unwrap().digits(20).unwrap(), "0.10000000000000000555");
}

#[test]
fn a_comparison_is_right_or_undecided() {
    let cases = [
        ("exp(pi)", "pi^e", Greater),
        ("sqrt(2)+sqrt(3)", "sqrt(5+2*sqrt(6))", Equal),
        ("sqrt(2)+sqrt(3)", "sqrt(5+2*sqrt(6)+1e-30000)", Less),
        ("exp(1e9)", "exp(1e9)+1", Less),
        ("exp(-1e30)", "0", Greater),
        ("1/3", "2/6", Equal),
    ];
    for (a, b, expected) in cases {
        assert_eq!(formula(a).compare(formula(b)), Ok(expected), "{a}");
        assert_eq!(formula(b).compare(formula(a)), Ok(expected.reverse()), "{a}");
    }
    let undecided = formula("sin(2)").compare(formula("2*sin(1)*cos(1)"));
    assert!(matches!(undecided, Err(Error::Undecided { .. })));
    assert!(matches!(formula("ln(-1)").compare(formula("ln(-1)")), Err(Error::Domain { .. })));
}

fn scientific(value: &BigRational, count: usize, mode: Rounding) -> String {
    let ten = BigRational::from(BigInt::from(10));
    let exponent = (-60..60).rfind(|&exponent| ten.pow(exponent) <= value.abs()).unwrap();
    let scale = BigInt::from(10).pow(count as u32 - 1);
    let digits = round_scaled(&(value / ten.pow(exponent)), &scale, mode).magnitude().to_string();
    let sign = if value.is_negative() { "-" } else { "" };
    let point = if count > 1 { "." } else { "" };
    let exponent = exponent + (digits.len() - count) as i32;
    format!("{sign}{}{point}{}e{exponent}", &digits[..1], &digits[1..count])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn significant_digits_equal_those_of_the_fraction(
        above in prop_oneof![1..2000_i32, -10_020..-9980_i32],
        below in prop_oneof![Just(1_i32), Just(8), 1..50_i32],
        exponent in -40..40,
        count in 1..7_usize,
    ) {
        let value = BigRational::new(above.into(), below.into()) * BigRational::from(BigInt::from(10)).pow(exponent);
        let disguised = formula(&format!("sqrt(3)*{above}e{exponent}/{below}/sqrt(3)"));
        for mode in MODES {
            prop_assert_eq!(disguised.to_scientific(count, mode).unwrap(), scientific(&value, count, mode));
        }
    }

    /// The processor rounds a quotient and a root to nearest.
    #[test]
    fn floats_equal_the_processors(x in any::<f64>(), y in prop::num::f64::NORMAL) {
        let [a, b] = [x, y].map(|value| Formula::try_from(value).unwrap());
        prop_assert_eq!(a.to_f64(Floor), Ok(x));
        prop_assert_eq!((&a / b).to_f64(NearestEven), Ok(x / y));
        prop_assert_eq!(a.abs().sqrt().to_f64(NearestEven), Ok(x.abs().sqrt()));
    }
}
