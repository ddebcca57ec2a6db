//! Printing and parsing.

use big_fixed::{BigFixed, Context, Error, Rounding};
use num_bigint::BigInt;
use num_rational::BigRational;
use proptest::prelude::*;

use crate::oracle::{
    MODES, assert_rounded, dyadic, exact, int, long, natural, number, precision, round_scaled,
    seeded, short, with_point,
};

fn check_both_ways(x: &BigFixed, radix: u32, places: usize, bits: u64) {
    let scale = BigInt::from(radix).pow(places as u32);
    for mode in MODES {
        let scaled = round_scaled(&exact(x), &scale, mode);
        let text = x.to_string_radix(radix, places, mode).unwrap();
        assert_eq!(
            text,
            if x.is_negative() { "-" } else { "" }.to_owned()
                + &with_point(scaled.magnitude(), places, radix)
        );
        let parsed =
            Context::new(bits).rounding(mode).parse_radix(&text.to_uppercase(), radix).unwrap();
        assert_rounded(&parsed, &BigRational::new_raw(scaled, scale.clone()), bits, mode);
    }
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn short_numbers_print_and_parse_in_every_radix_and_mode(x in short(), radix in 2..=36_u32, places in 0..200_usize, bits in precision(6)) {
        check_both_ways(&x, radix, places, bits);
    }

    #[test]
    fn display_is_the_shortest_text_that_comes_back(x in short()) {
        let (text, cx) = (x.to_string(), Context::new(x.frac_bits().max(128)));
        prop_assert_eq!(cx.parse(&text).unwrap(), x.clone());
        prop_assert_eq!(cx.parse(&format!("{x:e}")).unwrap(), x.clone());
        if let Some((_, fraction)) = text.split_once('.') {
            prop_assert_eq!(&text, &x.to_string_radix(10, fraction.len(), Rounding::NearestEven).unwrap());
            let shorter = x.to_string_radix(10, fraction.len() - 1, Rounding::NearestEven).unwrap();
            prop_assert_ne!(cx.parse(&shorter).unwrap(), x);
        }
    }

    #[test]
    fn a_decimal_prints_back_as_written(text in "-?(0|[1-9][0-9]{0,50})\\.(0{0,60}|9{0,60})[0-9]{0,90}[1-9]") {
        prop_assert_eq!(number(&text).to_string(), text);
    }

    #[test]
    fn small_text_keeps_96_significant_bits(digits in 1..1000_u32, exponent in 0..500_i32, radix in 3..=36_u32) {
        let x = BigFixed::from_str_radix(&format!("{}@-{exponent}", BigInt::from(digits).to_str_radix(radix)), radix).unwrap();
        let value = BigRational::from(BigInt::from(radix)).pow(-exponent) * BigInt::from(digits);
        assert_rounded(&x, &value, x.frac_bits(), Rounding::NearestEven);
        prop_assert!(exact(&x) == value || natural(x.to_parts().1).bits() >= 96);
    }

    #[test]
    fn power_of_two_radixes_are_exact(x in short()) {
        for (text, radix) in [(format!("{x:#x}"), 16), (format!("{x:X}"), 16), (format!("{x:#o}"), 8), (format!("{x:#b}"), 2)] {
            prop_assert!(!text.contains('.') || !text.ends_with(['0', '.']));
            prop_assert_eq!(BigFixed::from_str_radix(&text, radix).unwrap(), x.clone());
        }
    }

    #[test]
    fn flags_and_precision_act_as_for_f64(mantissa in any::<i32>(), zeros in 0..31, exponent in -90..90, places in 0..45_usize, width in 0..40_usize) {
        let float = f64::from(mantissa >> zeros) * 2_f64.powi(exponent / (1 + zeros));
        let x = BigFixed::try_from(float).unwrap();
        macro_rules! same {
            ($($format:literal)*) => {$(
                prop_assert_eq!(format!($format, x, w = width, p = places), format!($format, float, w = width, p = places));
            )*};
        }
        same!("{:w$.p$}" "{:+0w$.p$}" "{:*<w$.p$}" "{:^+w$.p$}" "{:w$.p$e}" "{:+0w$.p$E}" "{:#w$.p$}");
    }

    #[test]
    fn exponents_scale_exactly(digits in 1..100_000_i32, exponent in -400..400_i32, bits in precision(30)) {
        let power = |base: i32| BigRational::from(BigInt::from(base)).pow(exponent) * BigInt::from(digits);
        let cx = Context::new(bits);
        assert_rounded(&cx.parse(&format!("{digits}e{exponent}")).unwrap(), &power(10), bits, Rounding::NearestEven);
        assert_rounded(&cx.parse_radix(&format!("0x{digits:x}p{exponent:+}"), 16).unwrap(), &power(2), bits, Rounding::NearestEven);
        assert_rounded(&cx.parse_radix(&format!("{digits:x}.0@{exponent}"), 16).unwrap(), &power(16), bits, Rounding::NearestEven);
    }

    #[test]
    fn any_text_is_a_number_or_an_error_inside_it(text in "[-+0-9a-fxp@._, é−]{0,7}", radix in 2..=36_u32) {
        match BigFixed::from_str_radix(&text, radix) {
            Err(Error::InvalidCharacter { found, position, .. }) => prop_assert_eq!(text.chars().nth(position - 1), Some(found)),
            Err(Error::MissingDigit { position, .. }) => prop_assert_eq!(position, text.chars().count() + 1),
            other => prop_assert!(other.is_ok() && text.contains(|c: char| c.is_digit(radix))),
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn long_numbers_print_and_parse_in_every_radix_and_mode(x in long(), radix in 2..=36_u32, places in 0..9000_usize, bits in precision(500)) {
        check_both_ways(&x, radix, places, bits);
    }
}

#[test]
fn small_text_has_its_value_and_larger_text_128_bits() {
    assert_eq!(format!("{:.3e}", number("1e-39")), "1.000e-39");
    assert_eq!(format!("{:.3}", number("1e-39") * number("1e39")), "1.000");
    assert_eq!(num_traits::ToPrimitive::to_f64(&number("1e-23")), Some(1e-23));
    // 2⁻³² is 2.328…e-10.
    for text in ["0.1", "1e-9", "2.33e-10", "2.3283064365386962890626e-10"] {
        assert_eq!(number(text).frac_bits(), 128, "{text}");
    }
}

#[test]
fn plain_forms_look_as_expected() {
    let x = dyadic(-427, 4);
    assert_eq!(
        format!("{x} {x:e} {x:#x} {x:#X} {x:o} {x:#b} {x:#010x} {x:.0x}"),
        "-26.6875 -2.66875e1 -0x1a.b -0x1A.B -32.54 -0b11010.1011 -0x0001a.b -1b"
    );
    assert_eq!(format!("{x:?}"), "BigFixed(-26.6875, frac_bits: 4)");
    assert_eq!(format!("{0} {0:e} {0:.2e} {0:x} {0:.1}", int(0)), "0 0e0 0.00e0 0 0.0");
    assert_eq!(
        format!("{:e} {:e} {:.1e}", int(1200), number("1e-50"), number("9.96")),
        "1.2e3 1e-50 1.0e1"
    );
    assert_eq!(format!("{:.2}", number("-0.001")), format!("{:.2}", -0.001));
}

#[test]
fn messages_give_a_hint_where_there_is_one() {
    let message = |text: &str| text.parse::<BigFixed>().unwrap_err().to_string();
    assert_eq!(
        message("1 000"),
        "unexpected ' ' at position 2: remove the space, or group digits with '_'"
    );
    assert_eq!(
        message("\u{2212}1"),
        "unexpected '−' (U+2212) at position 1: write the minus sign as '-'"
    );
    assert!(message("1.5\n").starts_with("unexpected '\\n' at position 4: remove the space"));
    assert_eq!(
        BigFixed::from_str_radix("1", 37).unwrap_err().to_string(),
        "radix 37 is not from 2 to 36"
    );
}
