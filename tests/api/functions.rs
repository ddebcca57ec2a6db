//! Elementary functions: MPFR's hard cases, exact cases, extremes and identities.

use big_fixed::Rounding::{AwayFromZero, Ceil, Floor, NearestAway, NearestEven};
use big_fixed::{BigFixed, Context, Error};
use proptest::prelude::*;

use crate::oracle::{MODES, dyadic, exact, fixed, int, number, seeded, two_to};

fn apply(cx: &Context<'_>, name: &str, x: &BigFixed, y: &BigFixed) -> Result<BigFixed, Error> {
    macro_rules! by_name {
        ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => {
            match name {
                $(stringify!($name) => cx.$name(x),)*
                "atan2" => cx.atan2(x, y),
                "hypot" => cx.hypot(x, y),
                "log" => cx.log(x, y),
                "sin_cos.0" => cx.sin_cos(x).map(|both| both.0),
                "sin_cos.1" => cx.sin_cos(x).map(|both| both.1),
                "pow" => cx.pow(x, y),
                "powi" => cx.powi(x, y.try_into().unwrap()),
                "root" => cx.root(x, y.try_into().unwrap()),
                _ => panic!("no function {name}"),
            }
        };
    }
    crate::function_list::for_functions!(by_name)
}

#[test]
fn results_next_to_a_rounding_boundary_match_mpfr() {
    let rows: Vec<&str> = include_str!("hard_cases.tsv").lines().skip(1).collect();
    assert!(rows.len() >= 4 * 28);
    for row in rows {
        let [name, bits, x, y, inner, half] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let (bits, negative) = (bits.parse().unwrap(), inner.starts_with('-'));
        let [x, y, inner] = [x, y, inner].map(|text| BigFixed::from_str_radix(text, 16).unwrap());
        for mode in MODES {
            let outward = match mode {
                NearestEven | NearestAway => half == "1",
                _ => mode == AwayFromZero || mode == if negative { Floor } else { Ceil },
            };
            let expected =
                &inner + (int(i128::from(outward) * if negative { -1 } else { 1 }) >> bits);
            assert_eq!(
                apply(&Context::new(bits).rounding(mode), name, &x, &y),
                Ok(expected),
                "{mode:?} {row}"
            );
        }
    }
}

#[test]
fn exact_cases_are_exact_in_every_mode() {
    let cases = [
        ("ln", "1", "0", "0"),
        ("exp", "0", "0", "1"),
        ("log2", "8", "0", "3"),
        ("log2", "0.25", "0", "-2"),
        ("log10", "1000", "0", "3"),
        ("log10", "1", "0", "0"),
        ("root", "-27", "3", "-3"),
        ("root", "1e100", "100", "10"),
        ("root", "1", "4000000000", "1"),
        ("pow", "4", "0.5", "2"),
        ("pow", "5.0625", "0.75", "3.375"),
        ("pow", "16", "-1.25", "0.03125"),
        ("pow", "-1", "1e30", "1"),
        ("pow", "1", "0.3", "1"),
        ("pow", "0", "0.3", "0"),
        ("pow", "0", "0", "1"),
        ("powi", "-1", "-9223372036854775807", "-1"),
        ("sin", "0", "0", "0"),
        ("cos", "0", "0", "1"),
        ("tan", "0", "0", "0"),
        ("asin", "0", "0", "0"),
        ("acos", "1", "0", "0"),
        ("atan", "0", "0", "0"),
        ("atan2", "0", "3", "0"),
        ("sinh", "0", "0", "0"),
        ("cosh", "0", "0", "1"),
        ("tanh", "0", "0", "0"),
        ("asinh", "0", "0", "0"),
        ("acosh", "1", "0", "0"),
        ("atanh", "0", "0", "0"),
        ("exp_m1", "0", "0", "0"),
        ("ln_1p", "0", "0", "0"),
        ("exp2", "-3", "0", "0.125"),
        ("recip", "-4", "0", "-0.25"),
        ("cbrt", "-3.375", "0", "-1.5"),
        ("sin_cos.0", "0", "0", "0"),
        ("sin_cos.1", "0", "0", "1"),
        ("hypot", "-0.75", "1", "1.25"),
        ("hypot", "0", "0", "0"),
        ("log", "1", "0.3", "0"),
        ("log", "27", "9", "1.5"),
        ("log", "3", "6561", "0.125"),
        ("log", "0.125", "4", "-1.5"),
        ("log", "3.375", "2.25", "1.5"),
        ("log", "0.421875", "0.75", "3"),
        ("log", "1e300", "1e4", "75"),
    ];
    for ((name, x, y, expected), mode) in
        cases.into_iter().flat_map(|case| MODES.map(|mode| (case, mode)))
    {
        assert_eq!(
            apply(&Context::new(10).rounding(mode), name, &number(x), &number(y)),
            Ok(number(expected)),
            "{name} {x} {y}"
        );
    }
    // 2.25^1.5 = 3.375 is a tie at two bits.
    let tie = |mode| Context::new(2).rounding(mode).pow(&number("2.25"), &number("1.5")).unwrap();
    assert_eq!([NearestEven, Floor].map(tie), [number("3.5"), number("3.25")]);
}

#[test]
fn arguments_outside_the_domain_are_errors() {
    let cases = [
        ("ln", "0", "0"),
        ("log2", "-1", "0"),
        ("log10", "0", "0"),
        ("asin", "1.0001", "0"),
        ("acos", "-2", "0"),
        ("atan2", "0", "0"),
        ("root", "-1", "4"),
        ("root", "2", "0"),
        ("pow", "-2", "0.5"),
        ("acosh", "0.999", "0"),
        ("acosh", "-2", "0"),
        ("atanh", "1", "0"),
        ("atanh", "-1", "0"),
        ("ln_1p", "-1", "0"),
        ("log", "0", "2"),
        ("log", "2", "1"),
        ("log", "2", "0"),
        ("log", "2", "-2"),
    ];
    for (name, x, y) in cases {
        assert!(
            matches!(
                apply(&Context::new(64), name, &number(x), &number(y)),
                Err(Error::Domain { .. })
            ),
            "{name}"
        );
    }
    assert_eq!(int(0).pow(&number("-0.5")), Err(Error::DivisionByZero));
}

#[test]
fn huge_arguments_end_at_once() {
    let (huge, cx, unit) = (number("1e30"), Context::new(64), two_to(-64));
    for result in [
        cx.exp(&huge),
        cx.sinh(&-&huge),
        cx.cosh(&huge),
        cx.exp2(&huge),
        cx.exp_m1(&huge),
        cx.pow(&number("1.001"), &huge),
        cx.exp(&two_to(5000)),
    ] {
        assert!(matches!(result, Err(Error::TooLarge { .. })));
    }
    assert_eq!((cx.exp(&-&huge), cx.rounding(Ceil).exp(&-&huge)), (Ok(int(0)), Ok(unit.clone())));
    assert_eq!((cx.tanh(&huge), cx.rounding(Floor).tanh(&huge)), (Ok(int(1)), Ok(1 - &unit)));
    assert_eq!(cx.rounding(Ceil).exp_m1(&-&huge), Ok(&unit - 1));
    assert_eq!(cx.rounding(Ceil).hypot(&int(1), &two_to(-1 << 29)), Ok(&unit + 1));
    assert_eq!(cx.rounding(Ceil).ln_1p(&two_to(-1 << 29)), Ok(unit.clone()));
    assert_eq!(cx.rounding(Floor).pow(&number("-0.999"), &(&huge + 1)), Ok(-unit));
}

#[test]
fn known_values_are_right() {
    // From MPFR.
    let cx = Context::new(200);
    let values = [
        (cx.pi(), "3.14159265358979323846264338327950288419716939937511"),
        (cx.e(), "2.71828182845904523536028747135266249775724709369996"),
        (cx.ln2(), "0.69314718055994530941723212145817656807550013436026"),
        (cx.euler(), "0.57721566490153286060651209008240243104215933593992"),
        (cx.catalan(), "0.91596559417721901505460351493238411077414937428167"),
        (cx.zeta3(), "1.20205690315959428539973816151144999076498629234050"),
        (cx.sin(&number("1e100")), "-0.37237612366127668826208669555316429571966788356743"),
    ];
    for (value, expected) in values {
        assert_eq!(format!("{:.50}", value.unwrap()), expected);
    }
    assert_eq!(cx.atan2(&int(0), &int(-5)), cx.pi());
    // (1 + 1/n)ⁿ is short of e by about e/2n.
    let shortfall = cx.e().unwrap() - cx.powi(&(1 + two_to(-62)), 1 << 62).unwrap();
    assert!(two_to(-62) < shortfall && shortfall < dyadic(3, 63));
}

/// The last ten of 20,000 places are mpmath's. Each shorter result must be the long one, rounded.
#[test]
fn the_rarer_constants_are_right_at_every_length() {
    type Constant = fn(&Context<'static>) -> Result<BigFixed, Error>;
    let constants: [(Constant, &str); 3] = [
        (Context::euler, "8749889442"),
        (Context::catalan, "6277599496"),
        (Context::zeta3, "6279432372"),
    ];
    for (constant, tail) in constants {
        let long = constant(&Context::new(70_000)).unwrap();
        assert!(long.to_string_radix(10, 20_000, Floor).unwrap().ends_with(tail));
        for bits in (0..200).chain((200..9000).step_by(331)) {
            let cx = Context::new(bits).rounding(MODES[bits as usize % 6]);
            assert_eq!(constant(&cx), cx.round(&long), "{bits} bits");
        }
    }
}

/// Each side is a few roundings of half a unit, which slopes below 2⁷ enlarge.
fn check_identities(x: &BigFixed, bits: u64) -> Result<(), Error> {
    let cx = Context::new(bits);
    let close = |a: BigFixed, b: &BigFixed| {
        assert!((&a - b).abs() <= int(256) >> bits, "{a:.20} is not {b:.20} at {bits} bits")
    };
    let (y, sin, cos, exp) = (x.abs() + 1_u8, cx.sin(x)?, cx.cos(x)?, cx.exp(x)?);
    close(cx.exp(&cx.ln(&y)?)?, &y);
    close(cx.pow(&int(2), &cx.log2(&y)?)?, &y);
    close(cx.pow(&int(10), &cx.log10(&y)?)?, &y);
    close(sin.exact_mul(&sin) + cos.exact_mul(&cos), &int(1));
    close(cx.atan2(&sin, &cos)?, x);
    close(cx.tan(&cx.atan(x)?)?, x);
    close(cx.asin(&sin)? + cx.acos(&sin)?, &(cx.pi()? >> 1));
    close(cx.sinh(x)? + cx.cosh(x)?, &exp);
    close(cx.mul(&cx.tanh(x)?, &cx.cosh(x)?)?, &cx.sinh(x)?);
    close(cx.asinh(&cx.sinh(x)?)?, x);
    close(cx.cosh(&cx.acosh(&y)?)?, &y);
    close(cx.atanh(&cx.tanh(x)?)?, x);
    close(cx.ln_1p(&cx.exp_m1(x)?)?, x);
    close(cx.exp2(&cx.log2(&y)?)?, &y);
    close(cx.ln(&int(2))?, &cx.ln2()?);
    Ok(())
}

#[test]
fn identities_hold_at_precisions_that_use_binary_splitting() {
    check_identities(&Context::new(70_000).div(&int(-19), &int(7)).unwrap(), 70_000).unwrap();
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn identities_hold_within_their_bounds(x in fixed(0..6_usize), bits in 20..900_u64) {
        check_identities(&(x % 3), bits).unwrap();
    }

    #[test]
    fn a_root_lies_between_whole_powers(x in fixed(0..6_usize), degree in 1..40_u32, bits in 0..150_u64) {
        let root = Context::new(bits).rounding(Floor).root(&x.abs(), degree).unwrap();
        let (root, (above, below)) = (exact(&root).numer().clone(), exact(&x.abs()).into_raw());
        prop_assert_eq!(root, ((above << (bits * u64::from(degree))) / below).nth_root(degree));
    }
}
