//! The special functions against MPFR: on the whole real line, and on both sides of each change of method.
//!
//! They have no inverse in MPFR. A hard argument comes from the secant method, which starts at a plain one.

use big_fixed::{BigFixed, Context};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rug::Float;
use rug::float::Round;

use super::{Function, check, from_mpfr, hard_argument, random};

macro_rules! special {
    ($name:ident, $theirs:expr, $reach:literal) => {
        Function {
            name: stringify!($name),
            ours: |cx, x, _| cx.$name(x),
            theirs: |x, _| $theirs(x, Round::Zero),
            inverse: |value, start| solve(|x| _ = $theirs(x, Round::Nearest), value, start),
            reach: $reach,
        }
    };
}

pub(super) fn functions() -> [Function; 5] {
    [
        special!(gamma, Float::gamma_round, 8),
        special!(ln_gamma, |x: &mut Float, round| x.ln_abs_gamma_round(round).1, 300),
        special!(digamma, Float::digamma_round, 300),
        special!(erf, Float::erf_round, 5),
        special!(erfc, Float::erfc_round, 5),
    ]
}

/// An argument near `start` at which a function, which works in place, takes this `value`.
fn solve(function: fn(&mut Float), value: Float, start: &Float) -> Float {
    let precision: u32 = value.prec() + value.get_exp().unwrap_or(0).unsigned_abs();
    let error = |x: &Float| {
        let mut result: Float = x.clone();
        function(&mut result);
        result - &value
    };
    let mut x: Float = Float::with_val(precision, start);
    let mut step: Float = x.clone() >> (precision / 2);
    let mut last_error: Float = error(&(x.clone() - &step));
    for _ in 0..8 {
        let now: Float = error(&x);
        step *= now.clone() / (last_error - &now);
        if !step.is_normal() || step.get_exp() > Some(0) {
            break;
        }
        x += &step;
        last_error = now;
    }
    x
}

/// Arguments beside poles, zeros, and the points at which the reduction changes.
fn edges(bits: u64) -> Vec<BigFixed> {
    let float = |value: f64| Float::with_val(bits as u32 + 100, value);
    let root = |function: fn(&mut Float), start: f64| solve(function, float(0.0), &float(start));
    let mut points: Vec<Float> = vec![
        root(Float::digamma_mut, 1.461_632_144_968_362_3),
        root(Float::digamma_mut, -0.504_083_008_264_455_4),
        root(|x| _ = x.ln_abs_gamma_mut(), -2.457_024_738_220_800_6),
    ];
    points.extend([0.0, 0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 1.5, 8.0, 33.0, 100.5].map(float));
    let mut edges: Vec<BigFixed> = Vec::new();
    for point in points.iter().filter_map(from_mpfr) {
        for shift in [9, bits / 2, bits + 10, bits + 25, 2 * bits + 90] {
            let step: BigFixed =
                Context::new(shift).round(&1.into()).expect("it is small") >> shift;
            edges.extend([&point - &step, &point + &step, &step - &point, -&point - &step]);
        }
        edges.extend([-&point, point]);
    }
    edges
}

/// Returns the counts of plain and of hard results.
pub(super) fn check_all(function: &Function) -> [usize; 2] {
    let mut rng: StdRng = StdRng::seed_from_u64(3);
    let mut counts: [usize; 2] = [0; 2];
    let mut check_near = |x: &BigFixed, bits: u64| {
        counts[0] += check(function, x, x, bits);
        let boundary: Option<BigFixed> = (function.ours)(&Context::new(bits + 1), x, x).ok();
        if let Some(hard) = boundary.and_then(|value| hard_argument(function, &value, x, bits)) {
            counts[1] += check(function, &hard, x, bits);
        }
    };
    for round in 0..1500 {
        let bits: u64 = rng.random_range(0..if round % 50 == 0 { 4000 } else { 400 });
        check_near(&random(&mut rng, bits + 30, function.reach), bits);
    }
    let is_erf: bool = function.name.starts_with("erf");
    for bits in [53, 200, 1000, 1050] {
        edges(bits).iter().for_each(|x| check_near(x, bits));
        // These steps pass the shift of Stirling's series, the longest factorial, and the start of the asymptotic series.
        for step in 1..150 {
            let x: BigFixed = BigFixed::from(step * (bits / 100 + 1)) >> if is_erf { 5 } else { 1 };
            let long: BigFixed = &x + random(&mut rng, bits, -2);
            [-&x, x, -&long, long].iter().for_each(|x| check_near(x, bits));
        }
    }
    // The tail of Stirling's series starts near 2,500 bits, binary splitting at 4,000 and 16,000, and
    // the table of Bernoulli numbers ends near 30,700.
    for bits in (2200..3000).step_by(100).chain([3900, 4100, 15_900, 16_100, 30_000, 31_500]) {
        let short: [BigFixed; 3] = [3, -85, 1001].map(|numerator| {
            Context::new(5).div(&numerator.into(), &32.into()).expect("it is small")
        });
        for x in short.iter().chain([&random(&mut rng, bits, 0)]) {
            counts[0] += check(function, x, x, bits);
        }
    }
    counts
}
