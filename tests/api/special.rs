//! The special functions: Γ, ln Γ, ψ, erf and erfc, and the factorials and binomials that come from Γ.

use std::ops::ControlFlow;

use big_fixed::Rounding::{Ceil, Floor, NearestEven};
use big_fixed::{BigFixed, Calculator, Context, Error, Fixed, Floating, Progress, Stage};
use proptest::prelude::*;

use crate::formulas::{assert_digits, digits, formula};
use crate::oracle::{MODES, dyadic, fixed, int, number, seeded, two_to};

/// The values are mpmath's.
#[test]
fn significant_digits_are_right_on_the_whole_real_line() {
    let cases = [
        ("gamma(1/3)", "2.67893853470775e0"),
        ("Γ(-2.5)", "-9.45308720482942e-1"),
        ("0.5!", "8.86226925452758e-1"),
        ("tgamma(-3+1e-40)", "-1.66666666666667e39"),
        ("gamma(-700.25)", "-3.56543169461961e-1690"),
        ("gamma(1e-100000)", "1.00000000000000e100000"),
        ("ln_gamma(1+1e-30)", "-5.77215664901533e-31"),
        ("lgamma(-3.5)", "-1.30900668499304e0"),
        ("lngamma(1e100)", "2.29258509299405e102"),
        ("digamma(1.461632144968362341262659542326)", "2.69662706922907e-31"),
        ("ψ(-1e20-0.75)", "4.29101092062911e1"),
        ("erf(1e-50)", "1.12837916709551e-50"),
        ("erfc(8)", "1.12242971729829e-29"),
        ("erfc(3e4)", "3.64231216053462e-390865039"),
        ("1e9!", "9.90462657922299e8565705522"),
        ("log10(1e9!)", "8.56570552299584e9"),
        ("binomial(1e12, 1e6)", "7.33949510674299e6434290"),
    ];
    for (text, expected) in cases {
        // No factorial can be multiplied out in so little memory.
        let calculator = Calculator::new().max_memory(64 << 20);
        assert_eq!(formula(text).to_scientific(15, NearestEven).unwrap(), expected, "{text}");
        assert!(calculator.of(&formula(text).abs().ln()).digits(9, 10).is_ok(), "{text}");
    }
}

/// The last digits are mpmath's. The lengths reach every method.
#[test]
fn long_values_end_in_the_right_digits() {
    let cases = [
        ("gamma(sqrt(2))", 100, "58482971467256870198"),
        ("gamma(sqrt(2))", 1500, "37044146444795539255"),
        ("gamma(-sqrt(1000))*1e40", 600, "30955110287046170300"),
        ("gamma(1/7)", 6000, "48190924494078002948"),
        ("gamma(-22/7)", 6000, "33408100912434816270"),
        ("ln_gamma(1000*pi)", 1200, "83804674252365737826"),
        ("digamma(e)", 100, "13874497728172755245"),
        ("digamma(-pi)", 1500, "77824980926012075076"),
        ("erf(sqrt(2))", 1500, "39911703216540773179"),
        ("erf(-7/3)", 3000, "61428826392670411001"),
        ("erfc(10*pi)", 500, "06897258862755201783"),
        ("erfc(10*pi)", 1500, "58679513788424225590"),
        ("erfc(17/2)", 3000, "26472441150117962955"),
    ];
    for (text, places, end) in cases {
        assert!(digits(text, places).unwrap().ends_with(end), "{text} to {places} places");
    }
}

#[test]
fn exact_values_are_exact_in_every_mode() {
    let cases = [
        ("gamma(5)", 24),
        ("ln_gamma(1)", 0),
        ("ln_gamma(2)", 0),
        ("erf(0)", 0),
        ("erfc(0)", 1),
        ("gamma(1/2)^2/pi", 1),
        ("8*gamma(7/2)/sqrt(pi)", 15),
        ("erf(3)+erfc(3)", 1),
        ("erf(pi)+erf(-pi)", 0),
        ("gamma(pi+1)/gamma(pi)/pi", 1),
        ("gamma(1/4)*gamma(3/4)/pi/sqrt(2)", 1),
        ("digamma(2)+euler", 1),
        ("1e9!/(1e9-1)!", 1_000_000_000),
        ("binomial(-5, 2)", 15),
        ("16*binomial(1/2, 3)", 1),
        ("binomial(3, -2)", 0),
        ("binomial(1, 1/2)*pi", 4),
    ];
    for cx in MODES.map(|mode| Context::new(40).rounding(mode)) {
        for (text, expected) in cases {
            assert_eq!(cx.evaluate(&formula(text)), Ok(int(expected)), "{text}");
        }
        for cx in [cx, Context::significant(70).rounding(cx.rounding_mode())] {
            assert_eq!(cx.gamma(&int(21)), Ok(int(2_432_902_008_176_640_000)));
            assert_eq!([cx.ln_gamma(&int(1)), cx.ln_gamma(&int(2))], [Ok(int(0)), Ok(int(0))]);
            assert_eq!([cx.erf(&int(0)), cx.erfc(&int(0))], [Ok(int(0)), Ok(int(1))]);
        }
    }
}

#[test]
fn a_value_just_beside_a_boundary_is_on_the_right_side() {
    assert_digits(&[
        ("erf(1000)", "0.99999"),
        ("erfc(-1000)", "1.99999"),
        ("gamma(1+exp(-1e9))", "0.99999"),
        ("gamma(3+exp(-1e9))", "2.00000"),
    ]);
    for (mode, units) in [(Floor, 255), (NearestEven, 256), (Ceil, 256)] {
        for cx in [Context::new(8), Context::significant(8)].map(|cx| cx.rounding(mode)) {
            for x in [int(9), int(1000), two_to(1000)] {
                assert_eq!(cx.erf(&x), Ok(dyadic(units, 8)));
            }
        }
        // Γ(x) is just below 1/x.
        let cx = Context::significant(8).rounding(mode);
        assert_eq!(cx.gamma(&two_to(-1_000_000)), Ok(dyadic(units, 8) << 1_000_000));
    }
    assert_eq!(Context::new(8).rounding(Ceil).erfc(&two_to(99)), Ok(two_to(-8)));
}

#[test]
fn poles_and_results_past_the_limits_are_refused() {
    for text in ["gamma(0)", "(-2)!", "digamma(-3)", "ln_gamma(-1e30)", "binomial(-1, 1/2)"] {
        let error = digits(text, 5).unwrap_err();
        assert!(matches!(error, Error::Domain { .. }), "{text}: {error}");
        assert!(error.to_string().contains("pole"), "{text}: {error}");
    }
    // At this precision, the work itself would take hours.
    for cx in [Context::new(1 << 24), Context::significant(1 << 24)] {
        for function in [Context::gamma, Context::ln_gamma, Context::digamma] {
            for pole in [int(0), int(-1), -two_to(200)] {
                assert!(matches!(function(&cx, &pole), Err(Error::Domain { .. })));
            }
        }
        for x in [number("1e12") + dyadic(1, 40), two_to(1000)] {
            assert!(matches!(cx.gamma(&x), Err(Error::TooLarge { .. })));
        }
    }
    assert!(matches!(Context::significant(99).erfc(&two_to(40)), Err(Error::TooLarge { .. })));
}

#[test]
fn a_floating_has_the_special_values_of_c() {
    type Real = Floating<2>;
    const INF: f64 = f64::INFINITY;
    const NAN: f64 = f64::NAN;
    let arguments = [0.0, -0.0, -1.0, -1e300, INF, -INF, NAN];
    let rows = [
        (Real::gamma as fn(Real) -> Real, [INF, -INF, NAN, NAN, INF, NAN, NAN]),
        (Real::ln_gamma, [INF, INF, INF, INF, INF, INF, NAN]),
        (Real::digamma, [-INF, INF, NAN, NAN, INF, NAN, NAN]),
        (Real::erf, [0.0, -0.0, -0.842_700_792_949_714_9, -1.0, 1.0, -1.0, NAN]),
    ];
    for (function, expected) in rows {
        let found = arguments.map(|x| function(x.into()).as_f64());
        assert_eq!(format!("{found:?}"), format!("{expected:?}"));
    }
    assert_eq!([Real::INFINITY.erfc(), Real::NEG_INFINITY.erfc()], [Real::ZERO, 2.into()]);
    assert_eq!([Real::MAX.gamma(), Real::MAX.ln_gamma()], [Real::INFINITY; 2]);
    assert_eq!([Real::MAX.erfc(), Real::MAX.erf()], [Real::ZERO, Real::ONE]);
    assert_eq!(format!("{:.5e}", Real::MAX.digamma()), "7.44261e8");
    let underflow = Real::from(-1e12 - 0.5).gamma();
    assert!(underflow == Real::ZERO && underflow.is_sign_negative());
    assert_eq!(format!("{:.12}", Fixed::<2>::from(3).digamma()), "0.922784335098");
}

#[test]
fn a_long_job_reports_its_progress_and_can_be_cancelled() {
    let stop = |progress: Progress| {
        assert_eq!(progress.stage, Stage::Formula);
        if progress.fraction > 0.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let jobs = [
        ("gamma(1/7)", 1_000_000),
        ("erf(1/2)", 1_000_000),
        ("gamma(sqrt(2))", 50_000),
        ("digamma(1/3)", 50_000),
        ("erfc(sqrt(2))", 200_000),
    ];
    for (text, places) in jobs {
        let result = Calculator::new().of(&formula(text)).on_progress(&stop).digits(places, 10);
        assert_eq!(result, Err(Error::Cancelled), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Each side is within a few units of its last place.
    #[test]
    fn the_recurrences_and_the_reflection_hold(
        x in (fixed(1..9_usize), -20..9_i64).prop_map(|(x, top)| &x >> (x.to_f64_exp().1 - top)),
        bits in 20..900_u64,
    ) {
        prop_assume!(!x.is_integer());
        let (cx, fine) = (Context::significant(bits), Context::significant(bits + 1200));
        let is_near = |a: BigFixed, b: BigFixed| (&a - b).abs() <= a.abs() >> (bits - 4);
        let (gamma, next) = (cx.gamma(&x).unwrap(), &x + 1);
        prop_assert!(is_near(cx.gamma(&next).unwrap(), gamma.exact_mul(&x)));

        let sin = fine.sin(&fine.pi().unwrap().exact_mul(&x)).unwrap();
        let product = gamma.exact_mul(&cx.gamma(&(1 - &x)).unwrap()).exact_mul(&sin);
        prop_assert!(is_near(cx.pi().unwrap(), product));

        let log = fine.ln(&fine.gamma(&x).unwrap().abs()).unwrap();
        prop_assert!(is_near(cx.ln_gamma(&x).unwrap(), log));
        let previous = fine.digamma(&next).unwrap() - fine.recip(&x).unwrap();
        prop_assert!(is_near(cx.digamma(&x).unwrap(), previous));
    }

    /// At the higher precision, erf takes Taylor's series where erfc takes the asymptotic one.
    #[test]
    fn the_two_error_functions_add_up_to_one(
        x in (fixed(1..5_usize), -3..6_i64).prop_map(|(x, top)| &x >> (x.to_f64_exp().1 - top)),
        bits in 2..500_u64,
        mode in prop::sample::select(&MODES[..]),
    ) {
        let cx = Context::significant(bits).rounding(mode);
        let complement = 1 - Context::new(2400).erf(&x).unwrap();
        prop_assert_eq!(cx.erfc(&x), cx.round(&complement));
    }
}
