//! `Floating` beside `f64`: special values, extreme arguments, and the traits of generic code.

use big_fixed::{Floating, Formula};
use num_complex::Complex;
use num_traits::float::FloatCore;
use num_traits::{Euclid, Float, FloatConst, NumCast, Pow, Signed, ToPrimitive};

use crate::formulas::formula;

type Real = Floating<2>;

const VALUES: [f64; 10] = [0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 10.0, f64::INFINITY, f64::NAN];

fn values() -> impl Iterator<Item = f64> {
    VALUES.into_iter().flat_map(|value| [value, -value])
}

/// Special values and signs must be the same. The functions of `f64` may be a few units off.
#[track_caller]
fn assert_alike(found: Real, expected: f64, what: &str) {
    let found = found.as_f64();
    let is_near = expected.is_normal() && (found / expected - 1.0).abs() < 1e-15;
    assert!(
        is_near || found.to_bits() == expected.to_bits() || (found.is_nan() && expected.is_nan()),
        "{what}: {found}, not {expected}"
    );
}

macro_rules! each {
    ($trait:ident $arguments:tt: $($name:ident)*) => {
        [$((stringify!($name), each!(@ $trait $name $arguments))),*]
    };
    (@ $trait:ident $name:ident ($($argument:expr),*)) => { $trait::$name($($argument),*) };
}

fn of_one<T: Float + FloatCore + Signed>(x: T) -> Vec<(&'static str, T)> {
    let functions = each!(Float(x): abs floor ceil round trunc fract signum recip sqrt cbrt exp exp2 exp_m1 ln ln_1p
        log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh to_degrees to_radians);
    let core =
        each!(FloatCore(x): abs floor ceil round trunc fract signum recip to_degrees to_radians);
    let powers = (-3..=3).flat_map(|exponent| {
        [("powi", Float::powi(x, exponent)), ("powi", FloatCore::powi(x, exponent))]
    });
    let others = [
        ("neg", -x),
        ("sin", x.sin_cos().0),
        ("cos", x.sin_cos().1),
        ("signum", Signed::signum(&x)),
    ];
    functions.into_iter().chain(core).chain(powers).chain(others).collect()
}

fn of_two<T: Float + Euclid>(x: T, y: T) -> Vec<(&'static str, T)> {
    let operators = [("+", x + y), ("-", x - y), ("*", x * y), ("/", x / y), ("%", x % y)];
    let functions = each!(Float(x, y): powf log hypot atan2 copysign abs_sub);
    // Of two zeros, `f64` may give either.
    let extremes = each!(Float(x, y): min max).map(|(name, extreme)| (name, extreme + T::zero()));
    let fused = values().map(|addend| ("mul_add", x.mul_add(y, T::from(addend).unwrap())));
    operators
        .into_iter()
        .chain(functions)
        .chain(extremes)
        .chain(each!(Euclid(&x, &y): div_euclid rem_euclid))
        .chain(fused)
        .collect()
}

fn facts<T: Float + Signed + std::fmt::Display + std::fmt::LowerExp>(x: T) -> String {
    let tests = each!(Float(x): is_nan is_finite is_infinite is_normal is_subnormal is_sign_positive is_sign_negative);
    let signs = each!(Signed(&x): is_positive is_negative);
    let casts = (x.to_i8(), x.to_u64(), x.to_i128(), x.to_u128(), x.to_f32());
    format!(
        "{tests:?} {signs:?} {casts:?} {:?} {x} {x:+} {x:.0} {x:09.3} {x:*^12} {x:e} {x:+.0e} {x:012.4e}",
        x.classify()
    )
}

#[test]
fn every_method_treats_special_values_as_f64_does() {
    for (x, own) in values().map(|x| (x, <Real as From<f64>>::from(x))) {
        for ((name, found), (_, expected)) in of_one(own).into_iter().zip(of_one(x)) {
            assert_alike(found, expected, &format!("{name}({x})"));
        }
        assert_eq!(facts(own), facts(x));
        assert_alike(x.to_string().parse().unwrap(), x, "parse");
        assert_eq!(own.next_up() > own, x.next_up() > x);
        assert_eq!(own.next_down() < own, x.next_down() < x);
        for (y, other) in values().map(|y| (y, <Real as From<f64>>::from(y))) {
            for ((name, found), (_, expected)) in of_two(own, other).into_iter().zip(of_two(x, y)) {
                assert_alike(found, expected, &format!("{x} {name} {y}"));
            }
            assert_eq!([own.partial_cmp(&other), own.partial_cmp(&y)], [x.partial_cmp(&y); 2]);
            assert_eq!(own.total_cmp(&other), x.total_cmp(&y));
        }
        for n in -3..=3_i32 {
            let float = <f64 as From<i32>>::from(n);
            let found = [
                own + n,
                own - n,
                n - own,
                own * n,
                own / n,
                n / own,
                own % n,
                n % own,
                own << n,
                Pow::pow(own, n),
            ];
            let expected = [
                x + float,
                x - float,
                float - x,
                x * float,
                x / float,
                float / x,
                x % float,
                float % x,
                x * float.exp2(),
                x.powf(float),
            ];
            for (index, (found, expected)) in found.into_iter().zip(expected).enumerate() {
                assert_alike(found, expected, &format!("case {index} of {x} and {n}"));
            }
            assert_eq!(own.partial_cmp(&n), x.partial_cmp(&float));
        }
        assert_alike(own.root(3), x.cbrt(), "root");
    }
}

#[test]
fn no_call_on_an_extreme_value_runs_away() {
    let extremes = [
        Real::MAX,
        Real::MIN_POSITIVE,
        Real::pi() << 999_999_999,
        Real::ONE.next_up(),
        Real::ONE.next_down(),
    ];
    let extremes = extremes.map(|x| [x, -x]).concat();
    for &x in &extremes {
        assert!(of_one(x).iter().all(|(_, result)| result.to_string().len() < 100));
        assert!(format!("{x} {x:?} {x:.20e} {x:x} {x:b}").len() < 400);
        assert_eq!(Real::from_formula(&Formula::try_from(x).unwrap()), Ok(x));
        for &y in &extremes {
            assert!(of_two(x, y).iter().all(|(_, result)| result.to_string().len() < 100));
        }
    }
    assert_eq!(Real::MIN_POSITIVE.sin(), Real::MIN_POSITIVE);
    assert_eq!(
        (Real::MAX.tanh(), Real::MIN.exp_m1(), Real::MAX.atan()),
        (Real::ONE, -Real::ONE, Real::FRAC_PI_2())
    );
    assert_eq!(Real::MIN_POSITIVE.log2(), -1 << 30);
    let widest = Real::ONE << (1 << 20);
    assert_eq!(format!("{:.5}", widest.sin()), "-0.95671");
    assert!(
        [Real::sin, Real::cos, Real::tan]
            .iter()
            .all(|function| function(-widest.next_up()).is_nan())
    );
}

#[test]
fn constants_and_angles_have_every_bit() {
    type Long = Floating<5>;
    let cases = [
        (Long::TAU(), "2pi"),
        (Long::FRAC_PI_2(), "pi/2"),
        (Long::FRAC_PI_3(), "pi/3"),
        (Long::FRAC_PI_4(), "pi/4"),
        (Long::FRAC_PI_6(), "pi/6"),
        (Long::FRAC_PI_8(), "pi/8"),
        (Long::FRAC_1_PI(), "1/pi"),
        (Long::FRAC_2_PI(), "2/pi"),
        (Long::FRAC_2_SQRT_PI(), "2/sqrt(pi)"),
        (Long::SQRT_2(), "sqrt(2)"),
        (Long::FRAC_1_SQRT_2(), "1/sqrt(2)"),
        (Long::LN_10(), "ln(10)"),
        (Long::LOG2_E(), "log2(e)"),
        (Long::LOG10_E(), "log10(e)"),
        (Long::LOG2_10(), "log2(10)"),
        (Long::LOG10_2(), "log10(2)"),
        (Float::to_degrees(Long::ONE >> 5000), "to_degrees(2^-5000)"),
        (Float::to_radians(Long::ONE * 30), "pi/6"),
        (<Long as NumCast>::from(u128::MAX).unwrap(), "2^128 - 1"),
        (Long::INFINITY, "2^2^30"),
        (Long::MIN_POSITIVE, "2^-(2^30) * (1 - 2^-400)"),
        (Long::ZERO, "2^-(2^30) * (1 - 2^-300)"),
    ];
    for (found, text) in cases {
        assert_eq!(Ok(found), Long::from_formula(&formula(text)), "{text}");
    }
    assert_eq!(Float::integer_decode(-Long::ONE * 3), (3 << 62, -62, -1));
    assert_eq!((Long::ONE << 127).to_u128(), Some(1 << 127));
    assert_eq!(Long::pi().resize(), Real::pi());
    assert_eq!((1 - Long::ONE * 3 / 4).sqrt(), 0.5);
}

#[test]
fn complex_numbers_keep_their_digits_at_any_size() {
    type Wide = Floating<4>;
    let real = |text: &str| Complex::new(text.parse::<Wide>().unwrap(), Wide::ZERO);
    let is_near = |found: Complex<Wide>, expected: Complex<Wide>| {
        (found - expected).norm() <= expected.norm() * Wide::EPSILON * 8
    };
    assert!(is_near(real("1e-19") / real("3e-19"), real("1") / real("3")));
    for text in ["1e-60", "4e9", "1e99999"] {
        assert_eq!(real(text) / real(text), real("1"));
    }
    assert!(is_near(real("23").tanh(), (Wide::ONE * 23).tanh().into()));
    assert!(is_near(real("8").cbrt(), real("2")));

    let (size, angle) = (4 / real("1.5e1200").re, Wide::pi() / 3);
    let z = Complex::from_polar(size, angle);
    assert!(is_near(z.arg().into(), angle.into()) && is_near(z.powi(3), (-size.powi(3)).into()));
    assert!(is_near((Complex::i() * Wide::pi()).exp(), real("-1")));
    assert!(is_near(Complex::i().powc(Complex::i()), (-Wide::FRAC_PI_2()).exp().into()));
    assert_eq!(z.to_string().parse(), Ok(z));
}

#[test]
fn loops_and_ndarray_need_no_care_for_the_range() {
    assert_eq!(
        (1..=25).map(<Real as From<i32>>::from).product::<Real>().to_string(),
        "15511210043330985984000000"
    );
    assert_eq!(format!("{:.14e}", (Real::ONE * -80).exp()), "1.80485138784542e-35");
    let scale: Real = "1e-5000".parse().unwrap();
    let a = ndarray::Array::from_shape_fn((2, 2), |(i, j)| scale * (2 * i + j));
    assert_eq!(
        a.dot(&a).map(|x| format!("{x:.30e}"))[(1, 1)],
        format!("1.1{}e-9999", "0".repeat(29))
    );
    assert_eq!(format!("{:.20e}", a.std(Real::ZERO)), "1.11803398874989484820e-5000");
}
