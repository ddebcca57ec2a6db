//! Formulas whose values lie exactly on a boundary, and their neighbours that do not.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use big_fixed::{Context, Error, Formula, Rounding};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

use crate::formulas::{digits, formula};
use crate::oracle::{Counting, MODES, seeded};

fn assert_exact(value: &Formula, expected: &str) {
    let places = expected.find('.').map_or(0, |point| expected.len() - point - 1);
    for mode in MODES {
        let text = value.to_string_radix(10, places, mode);
        assert_eq!(text.as_deref(), Ok(expected), "{value:?} in {mode:?}");
    }
}

fn assert_all_exact(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(text, expected)| assert_exact(&formula(text), expected));
}

/// The whole numbers below a value and above it.
fn neighbours(value: &Formula) -> [BigInt; 2] {
    let rounded = |mode| value.to_string_radix(10, 0, mode).unwrap().parse().unwrap();
    [Rounding::Floor, Rounding::Ceil].map(rounded)
}

#[test]
fn formulas_of_roots_are_decided() {
    let long = format!("0.{}", "1234567".repeat(300));
    assert_all_exact(&[
        ("sqrt(7)*sqrt(7)", "7"),
        ("(3*sqrt(5))^2", "45"),
        ("sqrt(2)*sqrt(3)/sqrt(6)", "1"),
        ("cbrt(2)^3", "2"),
        ("phi^2-phi", "1"),
        ("sqrt(3+2*sqrt(2))-sqrt(2)", "1"),
        ("(phi^30-(1-phi)^30)/sqrt(5)", "832040"),
        ("cbrt(cbrt(2)-1)-cbrt(1/9)+cbrt(2/9)-cbrt(4/9)", "0"),
        ("cbrt(20+14*sqrt(2))+cbrt(20-14*sqrt(2))", "4"),
        ("root(2, 1000)^500/sqrt(2) + hypot(sqrt(2), sqrt(7))", "4"),
        ("2^0.3*2^0.45*2^0.25", "2"),
        ("sqrt(32)/(sqrt(8)+2*sqrt(2))", "1"),
        ("1/(sqrt(2)+sqrt(3)+sqrt(5))*12 - 3*sqrt(2) - 2*sqrt(3) + sqrt(30)", "0"),
        (&format!("sqrt(({long}+sqrt(2)+sqrt(3))^2)-sqrt(2)-sqrt(3)"), &long),
    ]);
    // Each sum on the way is irrational, so the last proof has all sixteen roots.
    let roots = |factor: u32| -> Formula {
        [2, 3, 5, 7, 11, 13, 17, 19].iter().map(|prime| Formula::from(prime * factor).sqrt()).sum()
    };
    assert_eq!((roots(9) / roots(1)).digits(2).unwrap(), "3.00");
    let longest = format!("0.{}", "1234567".repeat(2700));
    let hidden = format!("sqrt(({longest}+sqrt(2))^2)-sqrt(2)");
    assert!(digits(&hidden, 18_900).unwrap() == longest);
    let root = |k: u32| Formula::from(k).sqrt();
    assert_exact(&(1..100).map(|k| (root(k) + root(k + 1)).recip()).sum(), "9");
}

#[test]
fn angles_that_are_fractions_of_pi_are_decided() {
    assert_all_exact(&[
        ("cos(pi)", "-1"),
        ("sin(pi/6)", "0.5"),
        ("tan(pi/4)", "1"),
        ("sin(pi/4)^2", "0.5"),
        ("cos(to_radians(60))", "0.5"),
        ("sin(pi*1e500) + cos(tau*1e500/3)", "-0.5"),
        ("cos(pi/7)-cos(2*pi/7)+cos(3*pi/7)", "0.5"),
        ("tan(3*pi/11)+4*sin(2*pi/11)-sqrt(11)", "0"),
        ("2*cos(pi/5)-phi", "0"),
        ("acos(-1)/pi", "1"),
        ("asin(-sqrt(2)/2)/pi", "-0.25"),
        ("to_degrees(atan(2-sqrt(3)))", "15"),
        ("atan2(-1, -1)/pi + atan2(sin(pi), -1)/pi", "0.25"),
        ("asin(sin(6*pi/7))*7/pi", "1"),
        ("sin(asin(-0.3)) + tan(atan(2)) + sin(acos(0.6))", "2.5"),
        ("asin(sin(0.5)) + atan(tan(-1)) + acos(cos(10)) - 2*tau", "-10.5"),
        ("sin(1)^2+cos(1)^2", "1"),
    ]);
    let squares: Formula = (1..90).map(|k| Formula::from(k).to_radians().sin().powi(2)).sum();
    assert_exact(&squares, "44.5");
    assert_exact(&(1..90).map(|k| Formula::from(k).to_radians().tan()).product(), "1");
}

#[test]
fn exponentials_and_logarithms_are_decided() {
    assert_all_exact(&[
        ("ln(e)", "1"),
        ("ln(e^3)/ln(e^2)", "1.5"),
        ("exp(ln(5))", "5"),
        ("ln(8)/ln(2)", "3"),
        ("ln(3^100)/ln(3^80) + ln(1/1000003^2)/ln(1000003)", "-0.75"),
        ("ln(6)-ln(2)-ln(3)", "0"),
        ("log10(2)+log10(5)", "1"),
        ("4^log2(3) + 10^log10(7) + exp(ln2)", "18"),
        ("ln(phi^2)/ln(phi) + ln(pi^3)/ln(pi^2) + log(8, sqrt(2))", "9.5"),
        ("(sqrt(2)^sqrt(2))^sqrt(2)", "2"),
        ("exp(0.5)*exp(0.2)/exp(0.7) + ln(sqrt(e)) + e^pi/exp(pi)", "2.5"),
        ("sinh(ln(2)) + cosh(1)^2-sinh(1)^2", "1.75"),
        ("tanh(atanh(0.5)) + sinh(asinh(-2)) + cosh(acosh(3))", "1.5"),
        ("asinh(sinh(-1)) + 10*acosh(cosh(-2)) + 100*atanh(tanh(3))", "319"),
        ("exp_m1(ln(3)) + ln_1p(e-1) + exp2(log2(3))", "6"),
    ]);
}

#[test]
fn equal_parts_cancel() {
    assert_all_exact(&[
        ("e/e", "1"),
        ("pi-pi", "0"),
        ("(pi^2-1)/(pi-1)-pi", "1"),
        ("sqrt(pi^2)/pi + sqrt(cos(2)^2)/cos(2)", "0"),
        ("sqrt(8)*euler-2*sqrt(2)*euler", "0"),
        ("3^(10^9)/3^(10^9)", "1"),
        ("exp(1e10)-exp(1e10)+1/4", "0.25"),
        ("0^pi+sqrt(2)^2", "2"),
    ]);
    let long = || -> Formula { (2..600).map(|k| Formula::from(k).sqrt()).sum() };
    assert_exact(&(long() - long() + long() / long()), "1");
    let chaos = (0..300).fold(Formula::from(1).sin(), |x, _| 4_u8 * &x * (1_u8 - &x));
    assert_eq!((&chaos / &chaos).digits(3).unwrap(), "1.000");
}

#[test]
fn an_exact_part_serves_where_a_whole_number_or_an_edge_is_needed() {
    assert_all_exact(&[
        ("floor(sqrt(2)^2) + ceil(-ln(e)) + round(sin(pi/6)) + trunc(cos(pi))", "1"),
        ("mod(2*pi, pi) + mod(7*pi, -2*pi)/pi", "1"),
        ("max(pi, 3)-pi + min(sqrt(8), 2*sqrt(2))^2 + abs(3-pi)-pi", "5"),
        ("factorial(floor(pi)) + binomial(sqrt(5)^2, ln(e^2))", "16"),
        ("(-1)^floor(pi) + (-2)^(pi/pi) + root(8, sqrt(3)^2)", "-1"),
        ("sqrt(sin(pi)) + asin(sqrt(2)^2/2)/pi", "0.5"),
    ]);
}

#[test]
fn a_part_that_does_not_exist_never_cancels() {
    let cases = [
        ("1/sin(pi)", "division by zero"),
        ("tan(pi/2)", "division by zero"),
        ("(pi-pi)/(pi-pi)", "division by zero"),
        ("mod(1, sqrt(2)^2-2)", "division by zero"),
        ("ln(pi-pi)", "ln needs"),
        ("sqrt(-1)-sqrt(-1)", "sqrt needs"),
        ("log(2, pi/pi)", "a positive base other than 1"),
        ("atan2(sin(pi), sin(pi))", "the origin"),
        ("atanh(cos(pi))", "atanh needs"),
    ];
    for (text, expected) in cases {
        let message = digits(text, 5).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
    // Behind a part that balls cannot pass, only the search for identities meets these.
    let hidden = [
        "sqrt(#-pi)-sqrt(#-pi)",
        "sqrt(#-2)^2",
        "exp(ln(#-5))",
        "ln(#)-ln(#)",
        "0*asin(#+2)",
        "cos(acos(#+2))",
        "cosh(acosh(#+0.5))",
        "((#-8)^(1/3))^3",
        "factorial(#-2)/factorial(#-2)",
        "gamma(#)-gamma(#)",
        "0*digamma(#-1)",
    ];
    for text in hidden.map(|text| text.replace('#', "sqrt(sin(pi))")) {
        assert!(matches!(digits(&text, 5), Err(Error::Domain { .. })), "{text}");
    }
    let unknown = formula("1/(sin(2)-2*sin(1)*cos(1))");
    assert!(matches!((&unknown - &unknown).digits(5), Err(Error::Undecided { .. })));
}

#[test]
fn a_neighbour_of_an_exact_value_keeps_its_digits() {
    assert_eq!(digits("sqrt(10^40+1)-10^20", 30).unwrap(), "0.000000000000000000004999999999");
    let cases = [
        ("sqrt(2)^2-1e-30000", "1.99999"),
        ("cos(pi+1e-9000)", "-0.99999"),
        ("exp(-1e-39000)", "0.99999"),
        ("sqrt(4-1e-100000)", "1.99999"),
        ("floor(sqrt(4-1e-100000))", "1.00000"),
        ("ln(8-1e-30000)/ln(2)", "2.99999"),
        ("acos(0.5+1e-30000)*3/pi", "0.99999"),
        ("sin(pi/6-1e-30000)", "0.49999"),
    ];
    for (text, expected) in cases {
        assert_eq!(digits(text, 5).unwrap(), expected, "{text}");
    }
}

/// The powers of a small unit, multiplied out, are as near to zero as the separation bound allows.
#[test]
fn the_closest_misses_are_not_taken_for_zero() {
    // Each number x, and the coefficients of its highest power in the lower ones. Of x − 1 and of the
    // cosine, the powers are small and positive.
    let fields: [(&str, &[i32], i32); 4] = [
        ("sqrt(2)", &[2, 0], -1),
        ("cbrt(2)", &[2, 0, 0], -1),
        ("2*cos(2*pi/5)", &[1, -1], 0),
        ("2*cos(3*pi/7)", &[-1, 2, 1], 0),
    ];
    for (text, rule, shift) in fields {
        let mut power = vec![BigInt::zero(); rule.len()];
        power[0] = BigInt::one();
        for _ in 0..15_000 {
            let top = power[rule.len() - 1].clone();
            let lower = |i: usize| if i == 0 { BigInt::zero() } else { power[i - 1].clone() };
            power =
                (0..rule.len()).map(|i| lower(i) + &top * rule[i] + &power[i] * shift).collect();
        }
        let x = formula(text);
        let term = |(i, factor): (i64, &BigInt)| formula(&factor.to_string()) * x.powi(i);
        let small: Formula = (0..).zip(&power).map(term).sum();
        assert_eq!(neighbours(&small), [0, 1].map(BigInt::from), "{text}");
        assert_exact(&(small / (x + shift).powi(15_000)), "1");
    }
}

#[test]
fn an_exact_value_takes_no_long_evaluation_and_an_undecided_one_takes_one() {
    let counting = Counting(AtomicUsize::new(0));
    let work = |text: &str, mode| {
        let cx = Context::new(2_500_000).rounding(mode).multiplier(&counting);
        (cx.evaluate(&formula(text)).is_ok(), counting.0.swap(0, Relaxed))
    };
    let (_, once) = work("sqrt((1+pi)^2)-pi+phi", Rounding::Floor);
    for text in ["ln(e)", "exp(ln(5))/3", "sin(pi/6)", "sqrt(3+2*sqrt(2))-sqrt(2)"] {
        let (is_decided, exact) = work(text, Rounding::Floor);
        assert!(is_decided && exact < once / 20, "{text}: {exact} against {once}");
    }
    for text in ["sqrt((1+pi)^2)-pi", "1/(sqrt((1+pi)^2)-pi-1)"] {
        let (is_decided, undecided) = work(text, Rounding::Floor);
        assert!(!is_decided && undecided < 2 * once, "{text}: {undecided} against {once}");
    }
}

fn ratio(above: i32, below: i32) -> BigRational {
    BigRational::new(above.into(), below.into())
}

/// A formula with a fraction for its value, in disguise.
fn identity() -> impl Strategy<Value = (Formula, BigRational)> {
    let leaf = (-30..30, 1..12).prop_map(|(p, q)| (Formula::from(p) / q, ratio(p, q)));
    leaf.prop_recursive(4, 12, 2, |part| {
        let choices = (0..16, 2..40_i32, 2..40_i32);
        (part.clone(), part, choices).prop_map(|((f, x), (g, y), (choice, a, b))| {
            let root = |n: i32| Formula::from(n).sqrt();
            let angle = Formula::pi() * a / (a + b);
            let other = (Formula::e() * a + &g).sin() + b;
            match choice {
                0 => (f + g, x + y),
                1 => (f * g, x * y),
                2 if !y.is_zero() => (f / g, x / y),
                3 => (f.powi(2).sqrt(), x.abs()),
                4 => ((&f + root(a)) * (&f - root(a)) + a, &x * &x),
                5 => (root(a) * f * root(b) / root(a * b), x),
                6 => ((root(a * b) * 2_u8 + a + b).sqrt() + f - root(a) - root(b), x),
                7 => ((f + root(a)).powi(3).cbrt() - root(a), x),
                8 => ((f.powi(2) + 1_u8).ln().exp(), &x * &x + ratio(1, 1)),
                9 => ((f / 100_u8).exp().ln() * 100, x),
                10 => (
                    Formula::from(a).powi(b.into()).ln() * f / Formula::from(a).ln(),
                    x * ratio(b, 1),
                ),
                11 => (
                    f * angle.sin().powi(2)
                        + &g * angle.cos().powi(2)
                        + (g - exact_formula(&x)) * angle.sin().powi(2),
                    y,
                ),
                12 => ((&angle * 2_u8).cos() * &f + angle.sin().powi(2) * 2 * f, x),
                13 => (angle.cos().acos() / Formula::pi() + f, x + ratio(a, a + b)),
                14 => (&other + f - other, x),
                _ => (&other * f / other, x),
            }
        })
    })
}

fn exact_formula(value: &BigRational) -> Formula {
    formula(&value.to_string())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn identities_are_exact_and_their_neighbours_are_not(
        (disguised, value) in identity(),
        zeros in prop_oneof![6 => 20..200, 3 => 2000..3000, 1 => Just(30_000)],
    ) {
        let whole = disguised * formula(&value.denom().to_string());
        let exact = value.numer();
        assert_exact(&whole, &exact.to_string());

        let offset = formula(&format!("1e-{zeros}"));
        prop_assert_eq!(neighbours(&(&whole + &offset)), [exact.clone(), exact + 1]);
        // Under a root, the offset makes no fraction of the whole.
        let size = whole.powi(2) + 1_u8;
        let square = exact * exact + 1_u8;
        prop_assert_eq!(neighbours(&(size.powi(2) - offset).sqrt()), [&square - 1, square]);
    }
}
