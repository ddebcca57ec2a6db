//! Every function in every mode against MPFR, on random arguments and on hard ones. Each result is asked for twice:
//! by its count of fraction bits, and by its count of significant bits.
//!
//! A hard argument is the inverse function of a rounding boundary, cut off far enough down that the
//! true result lies within 2⁻²⁰⁰ units of that boundary.

mod special;

use std::cmp::Ordering;

use big_fixed::{BigFixed, Context, Error, Rounding};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rug::float::{Constant, Round};
use rug::integer::Order;
use rug::ops::{Pow, PowAssignRound};
use rug::{Float, Integer};

use crate::numbers::to_mpfr;

const MODES: [Rounding; 6] = [
    Rounding::NearestEven,
    Rounding::NearestAway,
    Rounding::Floor,
    Rounding::Ceil,
    Rounding::TowardZero,
    Rounding::AwayFromZero,
];

/// A function of x and of a second argument, which most ignore.
struct Function {
    name: &'static str,
    ours: fn(&Context<'static>, &BigFixed, &BigFixed) -> Result<BigFixed, Error>,
    /// Rounds toward zero, in place.
    theirs: fn(&mut Float, &Float) -> Ordering,
    inverse: fn(Float, &Float) -> Float,
    /// Random arguments lie below 2 to this power.
    reach: i64,
}

macro_rules! unary {
    ($name:ident, $theirs:ident, $inverse:ident, $reach:literal) => {
        Function {
            name: stringify!($name),
            ours: |cx, x, _| cx.$name(x),
            theirs: |x, _| x.$theirs(Round::Zero),
            inverse: |y, _| y.$inverse(),
            reach: $reach,
        }
    };
}

macro_rules! constant {
    ($name:ident, $value:expr) => {
        Function {
            name: stringify!($name),
            ours: |cx, _, _| cx.$name(),
            theirs: |x, _| {
                let order;
                (*x, order) = Float::with_val_round(x.prec(), $value, Round::Zero);
                order
            },
            inverse: |y, _| y,
            reach: 0,
        }
    };
}

/// A whole number from −40 to 40 other than 0, taken from the second argument.
fn whole(second: &Float) -> i32 {
    let size = (second.to_f64().abs() * 1e4 % 40.0) as i32 + 1;
    if second.is_sign_negative() { -size } else { size }
}

/// MPFR has no logarithm to any base. This divides two natural ones with 2,000 more bits, and a power
/// tells whether the nearest float is the exact result.
fn log(x: &mut Float, base: &Float) -> Ordering {
    let fine: u32 = x.prec() + base.prec() + 2000;
    let quotient: Float = Float::with_val(fine, x.ln_ref()) / Float::with_val(fine, base.ln_ref());
    if base.is_zero() || !quotient.is_finite() {
        *x = Float::with_val(x.prec(), f64::NAN);
        return Ordering::Equal;
    }
    let nearest: Float = Float::with_val(x.prec(), &quotient);
    let (power, order) = Float::with_val_round(x.prec(), base.pow(&nearest), Round::Zero);
    let exact: bool = order.is_eq() && power == *x;
    let order: Ordering;
    (*x, order) =
        Float::with_val_round(x.prec(), if exact { nearest } else { quotient }, Round::Zero);
    order
}

fn functions() -> Vec<Function> {
    vec![
        unary!(sqrt, sqrt_round, square, 200),
        unary!(exp, exp_round, ln, 9),
        unary!(ln, ln_round, exp, 300),
        unary!(log2, log2_round, exp2, 300),
        unary!(log10, log10_round, exp10, 300),
        unary!(sin, sin_round, asin, 340),
        unary!(cos, cos_round, acos, 340),
        unary!(tan, tan_round, atan, 340),
        unary!(asin, asin_round, sin, 0),
        unary!(acos, acos_round, cos, 0),
        unary!(atan, atan_round, tan, 300),
        unary!(sinh, sinh_round, asinh, 9),
        unary!(cosh, cosh_round, acosh, 9),
        unary!(tanh, tanh_round, atanh, 12),
        unary!(asinh, asinh_round, sinh, 300),
        unary!(acosh, acosh_round, cosh, 300),
        unary!(atanh, atanh_round, tanh, 0),
        unary!(recip, recip_round, recip, 200),
        unary!(exp2, exp2_round, log2, 9),
        unary!(exp_m1, exp_m1_round, ln_1p, 9),
        unary!(ln_1p, ln_1p_round, exp_m1, 300),
        Function { inverse: |root, _| root.pow(3), ..unary!(cbrt, cbrt_round, abs, 200) },
        Function {
            name: "sin_cos.0",
            ours: |cx, x, _| cx.sin_cos(x).map(|both| both.0),
            ..unary!(sin, sin_round, asin, 340)
        },
        Function {
            name: "sin_cos.1",
            ours: |cx, x, _| cx.sin_cos(x).map(|both| both.1),
            ..unary!(cos, cos_round, acos, 340)
        },
        Function {
            name: "hypot",
            ours: Context::hypot,
            theirs: |x, y| x.hypot_round(y, Round::Zero),
            inverse: |distance, y| (distance.square() - y * y).sqrt(),
            reach: 200,
        },
        Function {
            name: "log",
            ours: Context::log,
            theirs: log,
            inverse: |log, base| Float::with_val(log.prec(), base.pow(&log)),
            reach: 300,
        },
        Function {
            name: "atan2",
            ours: Context::atan2,
            theirs: |y, x| y.atan2_round(x, Round::Zero),
            inverse: |angle, x| angle.tan() * x,
            reach: 40,
        },
        Function {
            name: "pow",
            ours: Context::pow,
            theirs: |x, y| x.pow_assign_round(y, Round::Zero),
            inverse: |power, y| Float::with_val(power.prec(), power.ln() / y).exp(),
            reach: 20,
        },
        Function {
            name: "powi",
            ours: |cx, x, y| cx.powi(x, whole(&to_mpfr(y)).into()),
            theirs: |x, y| x.pow_assign_round(whole(y), Round::Zero),
            inverse: |power, y| power.root_i(whole(y)),
            reach: 6,
        },
        Function {
            name: "root",
            ours: |cx, x, y| cx.root(x, whole(&to_mpfr(y)).unsigned_abs()),
            theirs: |x, y| x.root_round(whole(y).unsigned_abs(), Round::Zero),
            inverse: |root, y| root.pow(whole(y).unsigned_abs()),
            reach: 200,
        },
        constant!(pi, Constant::Pi),
        constant!(ln2, Constant::Log2),
        constant!(euler, Constant::Euler),
        constant!(catalan, Constant::Catalan),
        constant!(zeta3, Float::zeta_u(3)),
        constant!(e, Float::with_val(2, 1).exp_ref()),
    ]
}

fn from_mpfr(x: &Float) -> Option<BigFixed> {
    let (whole, exponent) = x.to_integer_exp()?;
    let whole = BigFixed::from_parts(whole < 0, &whole.to_digits(Order::Lsf), 0).ok()?;
    Some(if whole.is_zero() { whole } else { whole << exponent })
}

/// A random number of up to `bits` significant bits, below 2^`reach`.
fn random(rng: &mut StdRng, bits: u64, reach: i64) -> BigFixed {
    let bits =
        if rng.random_bool(0.3) { rng.random_range(1..6) } else { rng.random_range(1..=bits) };
    let limbs: Vec<u64> = (0..bits.div_ceil(64))
        .map(|_| if rng.random_bool(0.1) { u64::MAX } else { rng.random() })
        .collect();
    let fraction = BigFixed::from_parts(rng.random_bool(0.3), &limbs, 64 * limbs.len() as u64)
        .expect("it is small");
    let top = if rng.random_bool(0.7) {
        rng.random_range(-2..=reach.min(3))
    } else {
        rng.random_range(-80..=reach)
    };
    Context::new(bits).round(&fraction).expect("it is small") << top
}

/// What MPFR makes of the function, in units of the last bit: cut off, then the next bit, and
/// whether there is more. `None` outside the domain.
fn reference(
    function: &Function,
    x: &BigFixed,
    y: &BigFixed,
    bits: u64,
) -> Option<(bool, Integer, bool, bool)> {
    let (x, y) = (to_mpfr(x), to_mpfr(y));
    let at = |precision: u32| {
        let mut value = Float::with_val(precision.max(x.prec()), &x);
        let order = (function.theirs)(&mut value, &y);
        value.is_finite().then_some((value, order))
    };
    let (value, order) = at(at(64)?.0.get_exp().unwrap_or(0).max(0) as u32 + bits as u32 + 8)?;
    let (negative, doubled) = (value.is_sign_negative(), value.abs() << (bits as usize + 1));
    let whole = doubled.to_integer_round(Round::Zero)?.0;
    Some((
        negative,
        whole.clone() >> 1,
        whole.is_odd(),
        order != Ordering::Equal || !doubled.is_integer(),
    ))
}

/// Checks all modes, and returns the count of results.
fn check(function: &Function, x: &BigFixed, y: &BigFixed, bits: u64) -> usize {
    if function.name == "atan2" && x.is_zero() && y.is_zero() {
        return 0;
    }
    let reference = reference(function, x, y, bits);
    let mut contexts: Vec<Context<'static>> = vec![Context::new(bits)];
    match reference.as_ref().map_or(53, |(_, whole, ..)| whole.significant_bits()) {
        0 | 1 => {}
        significant => contexts.push(Context::significant(significant.into())),
    }
    for mode in MODES {
        let expected = reference.clone().and_then(|(negative, whole, half, more)| {
            let up = match mode {
                Rounding::NearestEven => half && (more || whole.is_odd()),
                Rounding::NearestAway => half,
                Rounding::TowardZero => false,
                Rounding::AwayFromZero => half || more,
                directed => (half || more) && negative == (directed == Rounding::Floor),
            };
            BigFixed::from_parts(negative, &(whole + u32::from(up)).to_digits(Order::Lsf), bits)
                .ok()
        });
        for cx in &contexts {
            let ours = (function.ours)(&cx.rounding(mode), x, y).ok();
            assert!(
                ours == expected,
                "{} of {x:#x} and {y:#x} in {cx:?}, {mode:?}: {ours:?}, not {expected:?}",
                function.name
            );
        }
    }
    MODES.len() * contexts.len()
}

/// Whether the true result lies within 2⁻²⁰⁰ units of a rounding boundary, or on one.
fn is_hard(function: &Function, x: &BigFixed, y: &BigFixed, bits: u64) -> bool {
    reference(function, x, y, bits + 200)
        .is_some_and(|(_, whole, ..)| (whole + 1_u8).keep_bits(199) <= 1)
}

/// A row for the crate's own tests, if the result is inexact: the function, the precision, both
/// arguments, the result cut off toward zero, and the bit after that.
fn sample_row(function: &Function, x: &BigFixed, y: &BigFixed, bits: u64) -> Option<String> {
    let (negative, digits, half, _) = reference(function, x, y, bits).filter(|result| result.3)?;
    let y = match function.name {
        "powi" => whole(&to_mpfr(y)).into(),
        "root" => whole(&to_mpfr(y)).abs().into(),
        "pow" | "atan2" | "hypot" | "log" => y.clone(),
        _ => BigFixed::ZERO,
    };
    let sign = if negative { "-" } else { "" };
    Some(format!(
        "{}\t{bits}\t{x:x}\t{y:x}\t{sign}{digits:x}p-{bits}\t{}\n",
        function.name,
        u8::from(half)
    ))
}

/// Precisions on both sides of each change of method: the unrolled lengths, the two tables, the
/// bit-burst method, and threads. Guard bits move a change by up to a few limbs.
fn threshold_bits() -> impl Iterator<Item = u64> {
    let short = [3, 4, 5, 6, 10, 12, 27, 80, 272]
        .into_iter()
        .flat_map(|limbs| 64 * limbs - 30..64 * limbs - 20);
    let long =
        [12_000, 192_000].into_iter().flat_map(|bits| [bits - 400, bits - 150, bits - 60, bits]);
    short.chain(long)
}

/// Arguments at which the tables' choice of an entry or a count of periods changes, or one of
/// their angles is met exactly.
fn table_edges(bits: u64) -> Vec<BigFixed> {
    let float = |value: f64| Float::with_val(bits as u32 + 300, value);
    let mut edges: Vec<Float> = vec![float(0.75), float(1.5), float(2_f64.powi(40))];
    for level in 0..4 {
        for halves in 1..=69 {
            let slope: Float = float(halves.into()) >> (6 * level + 7);
            let ratio: Float = (float(1.0) + &slope) / (float(1.0) - &slope);
            edges.extend([ratio.clone().ln(), ratio, slope.clone().atan() * 2, slope]);
        }
    }
    for halves in 1..9 {
        let eighths: Float = float(1.0).atan() * halves / 2;
        edges.extend([float(2.0).ln() * halves / 2, eighths.clone() * 2, eighths.tan()]);
    }
    edges.iter().filter_map(from_mpfr).collect()
}

/// An argument whose result is next to a rounding `boundary`, if there is one.
fn hard_argument(
    function: &Function,
    boundary: &BigFixed,
    y: &BigFixed,
    bits: u64,
) -> Option<BigFixed> {
    let boundary: Float = Float::with_val(bits as u32 + 320, to_mpfr(boundary));
    let argument: Float = (function.inverse)(boundary, &to_mpfr(y));
    argument.get_exp().filter(|exponent| exponent.abs() < 5000)?;
    from_mpfr(&argument).filter(|argument| is_hard(function, argument, y, bits))
}

/// Checks a function at each edge, on both sides of it, and at
/// the hard argument that is nearest to it. Returns the counts of plain and of hard results.
fn check_edges(function: &Function, rng: &mut StdRng) -> [usize; 2] {
    let none: &BigFixed = &BigFixed::ZERO;
    let mut counts: [usize; 2] = [0; 2];
    let mut check_near = |x: &BigFixed, bits: u64| {
        counts[0] += check(function, x, none, bits);
        let boundary: Option<BigFixed> = (function.ours)(&Context::new(bits + 1), x, none).ok();
        if let Some(hard) = boundary.and_then(|value| hard_argument(function, &value, none, bits)) {
            counts[1] += check(function, &hard, none, bits);
        }
    };
    let reach: BigFixed = BigFixed::from(1) << function.reach;
    for bits in [128, 512, 2000] {
        for edge in table_edges(bits).iter().filter(|edge| edge.abs() < reach) {
            let step: BigFixed = BigFixed::from(1) >> 50;
            [edge - &step, edge.clone(), edge + &step, -edge]
                .iter()
                .for_each(|x| check_near(x, bits));
        }
    }
    for bits in threshold_bits() {
        check_near(&random(rng, bits + 30, 0).abs(), bits);
    }
    counts
}

pub fn run(save: bool) {
    crate::assert_covers_every_function(|name| {
        functions().iter().chain(&special::functions()).any(|known| known.name == name)
    });
    let mut sample = String::from("# From MPFR, by `benches/peers/run differential --save`.\n");
    let mut rng = StdRng::seed_from_u64(1);
    println!("\nResults equal to MPFR's\n\n| function | random | hard |\n|---|---:|---:|");
    for function in special::functions() {
        let [plain, hard] = special::check_all(&function);
        println!("| {} | {plain} | {hard} |", function.name);
    }
    for function in functions() {
        let (mut plain, mut hard, mut rows) = (0, 0, Vec::new());
        for round in 0..3000 {
            let bits: u64 = match round % 1000 {
                0 => rng.random_range(60_000..200_000),
                1..20 => rng.random_range(1000..20_000),
                _ => rng.random_range(0..400),
            };
            let second = random(&mut rng, bits + 30, 5);
            plain += check(&function, &random(&mut rng, bits + 30, function.reach), &second, bits);

            let boundary =
                Context::new(bits + 1).round(&random(&mut rng, bits + 1, 3)).expect("it is small");
            if let Some(argument) = hard_argument(&function, &boundary, &second, bits) {
                hard += check(&function, &argument, &second, bits);
                if rows.len() < 4 && bits < 150 && argument.frac_bits() < 600 {
                    rows.extend(sample_row(&function, &argument, &second, bits));
                }
            }
        }
        if ["exp", "ln", "sin", "cos", "atan"].contains(&function.name) {
            let [more_plain, more_hard] = check_edges(&function, &mut StdRng::seed_from_u64(2));
            plain += more_plain;
            hard += more_hard;
        }
        println!("| {} | {plain} | {hard} |", function.name);
        sample.extend(rows);
    }
    if save {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/api/hard_cases.tsv");
        std::fs::write(path, sample).expect("the sample is written");
    }
}
