//! The text of `Floating`.

use big_fixed::{Context, Error, Floating, Rounding};
use proptest::prelude::*;

use crate::floating_arithmetic::{big, significand};
use crate::formulas::formula;
use crate::oracle::seeded;

type Real = Floating<2>;

fn number() -> impl Strategy<Value = Real> {
    let exponent = prop_oneof![-140..140_i64, -3000..3000_i64, -1_000_000_000..1_000_000_000_i64];
    (prop_oneof![significand(), Just(Real::ONE)], exponent).prop_map(|(x, exponent)| x << exponent)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_shortest_text_reads_back_and_no_shorter_one_does(x in number()) {
        let text = format!("{x:e}");
        prop_assert_eq!([text.parse(), x.to_string().parse(), Real::from_str_radix(&format!("{x:#x}"), 16)], [x; 3].map(Ok));
        let count = text.split('e').next().unwrap().bytes().filter(u8::is_ascii_digit).count();
        let exact = big_fixed::Formula::try_from(x).unwrap();
        for mode in [Rounding::Floor, Rounding::Ceil].into_iter().filter(|_| count > 1) {
            prop_assert_ne!(exact.to_scientific(count - 1, mode).unwrap().parse(), Ok(x));
        }
        let nearest = exact.to_scientific(count, Rounding::NearestEven).unwrap();
        prop_assert!(nearest == text || nearest.parse() != Ok(x));
    }

    #[test]
    fn a_precision_rounds_once(x in number(), places in 0..60_usize) {
        let exact = big_fixed::Formula::try_from(x).unwrap();
        prop_assert_eq!(Ok(format!("{x:.places$e}")), exact.to_scientific(places + 1, Rounding::NearestEven));
        if x.to_f64_exp().1 < 3000 {
            prop_assert_eq!(format!("{x:.places$}"), format!("{:.places$}", big(x)));
        }
    }

    #[test]
    fn text_is_rounded_once(digits in "-?[1-9]\\.[0-9]{0,70}", exponent in -900..900) {
        let text = format!("{digits}e{exponent}");
        prop_assert_eq!(text.parse().map(big::<2>), Context::significant(128).parse(&text));
    }

    /// A tie has as many digits as its last place has bits.
    #[test]
    fn a_tie_goes_to_the_even_neighbour(x in significand::<2>(), exponent in -900..900) {
        let x = x << exponent;
        let tie = (big(x) + big(x.next_up())) >> 1;
        let text = format!("{tie:.1100}");
        prop_assert_eq!(text.parse(), Ok(Real::from_big(&tie)));
        prop_assert_eq!(format!("{text}1").parse(), Ok(if x > 0 { x.next_up() } else { x }));
    }
}

#[test]
fn an_exponent_stands_where_plain_digits_would_mean_nothing() {
    for text in [
        "0.1",
        "-1234.5",
        "0.00000000000000000000001",
        "100000000000000000000000000000000000000",
        "1e39",
        "1.5e-40",
        "9.87e300000000",
    ] {
        assert_eq!(text.parse::<Real>().unwrap().to_string(), text);
    }
    assert_eq!(format!("{:.3E}", Real::MAX), "4.197E323228496");
    assert_eq!(
        format!("{:#x} {:X} {:b}", Real::ONE * -26 / 4, (Real::ONE * 7) >> 500, Real::ONE / 2),
        "-0x6.8 1.CP-498 0.1"
    );
    assert_eq!(
        (Real::ONE / 3).to_string_radix(3, 4, Rounding::NearestEven).as_deref(),
        Ok("0.1000")
    );
    assert_eq!(Real::NAN.to_string_radix(10, 1, Rounding::Floor), Err(Error::NotFinite));
    assert_eq!("1e-9999999".parse(), Real::from_formula(&formula("1e-9999999")));
}

#[test]
fn text_is_read_as_for_f64() {
    let huge = "9".repeat(40);
    for text in [
        "1e999999999999",
        "-1e-999999999999",
        "0e999999999999",
        &format!("-1e{huge}"),
        "+INF",
        "-Infinity",
        "-nan",
        "-0",
        ".5",
        "5.",
    ] {
        let (found, expected) =
            (text.parse::<Real>().unwrap().as_f64(), text.parse::<f64>().unwrap());
        assert_eq!(found.to_bits(), expected.to_bits(), "{text}");
    }
    assert!(Real::from_str_radix(&format!("1@{huge}"), 32).unwrap().is_infinite());
    assert_eq!(Real::from_str_radix("inf", 36), Ok(24171.into()));
    for (text, place) in [("", 1), ("1,5", 2), ("1e", 3), ("infinit", 1), ("--1", 2), ("1.5 ", 4)] {
        let (Err(Error::InvalidCharacter { position, .. })
        | Err(Error::MissingDigit { position, .. })) = text.parse::<Real>()
        else {
            panic!("{text} is read");
        };
        assert_eq!(position, place, "{text}");
    }
}
