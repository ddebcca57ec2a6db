//! The functions, conversions, text and traits of `Fixed`.

use big_fixed::{BigFixed, Context, Error, Fixed, Formula, Rounding};
use num_complex::Complex;
use num_traits::{FloatConst, Num, ToPrimitive};
use proptest::prelude::*;

use crate::function_list::for_functions;
use crate::oracle::{assert_rounded, exact, int, limbs, seeded, short, two_to};

type Real = Fixed<3>;

const CX: Context<'static> = Context::new(192);

fn real() -> impl Strategy<Value = Real> {
    (-3..3, limbs(3), prop_oneof![Just(0), 0..192]).prop_map(|(whole, fraction, zeros)| {
        let fraction = BigFixed::from_parts(false, &fraction, 192).unwrap();
        (Real::try_from(fraction).unwrap() + whole) >> zeros
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn functions_are_those_of_a_context(x in real(), y in real()) {
        let (a, b) = (BigFixed::from(x), BigFixed::from(y));
        let check = |expected: Result<BigFixed, Error>, found: &dyn Fn() -> Real| {
            if let Some(expected) = expected.ok().filter(|value| value.abs() < two_to(63)) {
                assert_eq!(BigFixed::from(found()).to_parts(), expected.to_parts());
            }
        };
        macro_rules! each {
            ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { $(check(CX.$name(&a), &|| x.$name());)* };
        }
        for_functions!(each);
        check(CX.pow(&a, &b), &|| x.pow(y));
        check(CX.log(&a, &b), &|| x.log(y));
        check(CX.atan2(&a, &b), &|| x.atan2(y));
        check(CX.hypot(&a, &b), &|| x.hypot(y));
        check(CX.root(&a, 5), &|| x.root(5));
        check(CX.powi(&a, -3), &|| x.powi(-3));
        prop_assert_eq!(x.sin_cos(), (x.sin(), x.cos()));
        let wholes = [x.floor(), x.ceil(), x.round(), x.trunc(), x.fract(), x.abs()];
        prop_assert_eq!(wholes.map(BigFixed::from), [a.floor(), a.ceil(), a.round(), a.trunc(), a.fract(), a.abs()]);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn conversions_are_rounded_once(a in short(), x in real()) {
        match Real::try_from(&a) {
            Ok(nearest) => assert_rounded(&nearest.into(), &exact(&a), 192, Rounding::NearestEven),
            Err(_) => prop_assert!(CX.round(&a).unwrap().abs() >= two_to(63)),
        }
        let big = BigFixed::from(x);
        assert_rounded(&x.resize::<1>().into(), &exact(&big), 64, Rounding::NearestEven);
        prop_assert_eq!(x.resize::<7>().resize(), x);
        prop_assert_eq!((x.as_f64(), x.to_f32(), x.to_i64()), (big.as_f64(), big.to_f32(), big.to_i64()));
        for float in [x.as_f64(), x.as_f64().next_up(), a.as_f64().clamp(-1e300, 1e300)] {
            let value = BigFixed::try_from(float).unwrap();
            prop_assert_eq!(x.partial_cmp(&float), Some(big.cmp(&value)));
            prop_assert_eq!(Real::try_from(float).ok(), Real::try_from(value).ok());
        }
    }

    #[test]
    fn text_is_that_of_a_big_fixed_and_reads_back(x in real()) {
        let big = BigFixed::from(x);
        prop_assert_eq!(
            format!("{x} {x:?} {x:+012.4} {x:e} {x:.3E} {x:#x} {x:X} {x:o} {x:.9b}"),
            format!("{big} {big} {big:+012.4} {big:e} {big:.3E} {big:#x} {big:X} {big:o} {big:.9b}")
        );
        prop_assert_eq!(x.to_string().parse(), Ok(x));
        let short = x.resize::<1>();
        prop_assert!(short.to_string().parse() == Ok(short) && short.fract().abs().to_string().len() <= 22);
    }
}

#[test]
fn the_type_is_its_limbs_and_nothing_more() {
    assert_eq!([size_of::<Fixed<1>>(), size_of::<Real>(), size_of::<Fixed<64>>()], [16, 32, 520]);
    let constants = [Real::ZERO, Real::ONE, Real::EPSILON, Real::MIN, Real::MAX];
    let expected = [int(0), int(1), two_to(-192), -two_to(63), two_to(63) - two_to(-192)];
    assert_eq!((constants.map(BigFixed::from), Real::FRAC_BITS), (expected, 192));
}

#[test]
fn every_constant_has_the_precision_of_the_type() {
    macro_rules! constants {
        ($($name:ident $text:literal)*) => { [$((Real::$name(), $text)),*] };
    }
    let constants = constants! {
        PI "pi" TAU "2*pi" E "e" LN_2 "ln(2)" LN_10 "ln(10)" SQRT_2 "sqrt(2)" FRAC_1_SQRT_2 "1/sqrt(2)"
        FRAC_PI_2 "pi/2" FRAC_PI_3 "pi/3" FRAC_PI_4 "pi/4" FRAC_PI_6 "pi/6" FRAC_PI_8 "pi/8"
        FRAC_1_PI "1/pi" FRAC_2_PI "2/pi" FRAC_2_SQRT_PI "2/sqrt(pi)"
        LOG2_E "1/ln(2)" LOG10_E "1/ln(10)" LOG2_10 "ln(10)/ln(2)" LOG10_2 "ln(2)/ln(10)"
    };
    for (constant, text) in constants {
        assert_eq!(
            BigFixed::from(constant),
            CX.evaluate(&text.parse().unwrap()).unwrap(),
            "{text}"
        );
    }
}

#[test]
fn what_does_not_fit_is_an_error() {
    let errors = [
        Real::try_from(1_u64 << 63),
        Real::try_from(i128::MIN),
        Real::try_from(1e19),
        "9223372036854775808".parse(),
        Real::from_formula(&Formula::from(50).exp()),
    ];
    assert!(errors.iter().all(|result| matches!(result, Err(Error::OutOfRange { .. }))));
    assert_eq!(Real::try_from(f64::NAN), Err(Error::NotFinite));
    assert_eq!("-9223372036854775808".parse(), Ok(Real::MIN));
    assert!(Real::MAX < u64::MAX && Real::MAX < f64::INFINITY && Real::MIN > i128::MIN);
    assert_eq!(Real::ZERO.partial_cmp(&f64::NAN), None);
    assert_eq!(num_traits::cast::<f32, Real>(-2.5).map(|x| x * 2), Some(Real::from(-5)));
}

#[test]
fn generic_code_has_the_precision_of_the_type() {
    fn taylor_exp<T: Num + Copy + From<i32>>(x: i32) -> T {
        (1..600).rev().fold(T::one(), |sum, k| T::one() + sum * x.into() / k.into())
    }
    assert!((taylor_exp::<Fixed<16>>(30) - Fixed::from(30).exp()).abs() < Fixed::EPSILON << 50);
}

#[test]
#[cfg(feature = "std")]
fn the_trait_real_gives_angles_and_limits() {
    fn degrees<T: num_traits::real::Real>(y: T, x: T) -> T {
        y.atan2(x).to_degrees().round().max(T::epsilon())
    }
    assert_eq!(degrees(Real::ONE, -Real::ONE), 135);
    assert_eq!(degrees(Real::ZERO, Real::ZERO), Real::EPSILON);
}

#[test]
fn complex_numbers_and_arrays_take_it() {
    let (a, b): (Complex<Real>, Complex<Real>) =
        ("1+2.5i".parse().unwrap(), "3-4i".parse().unwrap());
    assert_eq!(((a * b).to_string().as_str(), a * b / b), ("13+3.5i", a));
    let matrix = ndarray::Array::from_shape_fn((2, 2), |(i, j)| Real::ONE * (2 * i + j) / 2);
    assert_eq!(matrix.dot(&matrix).sum(), 5.5);
    assert_eq!(matrix.iter().skip(1).product::<Real>(), 0.75);
}
