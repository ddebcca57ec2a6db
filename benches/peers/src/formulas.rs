//! Random formulas against MPFR at far higher precision.

use big_fixed::{Context, Formula};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use crate::numbers::to_mpfr;

/// MPFR works at both. Where its two values differ, it cannot vouch for either.
const PRECISIONS: [u32; 2] = [4000, 6000];
/// A part must lie within this many bits of 1, so that MPFR's precision is far higher than needed.
const REACH: i32 = 300;

type Unary = (&'static str, fn(Float) -> Float);
type Binary = (&'static str, fn(Float, &Float) -> Float);

const UNARY: [Unary; 38] = [
    ("-(#)", |x| -x),
    ("sqrt(#)", Float::sqrt),
    ("exp(#)", Float::exp),
    ("ln(#)", Float::ln),
    ("log2(#)", Float::log2),
    ("log10(#)", Float::log10),
    ("sin(#)", Float::sin),
    ("cos(#)", Float::cos),
    ("tan(#)", Float::tan),
    ("asin(#)", Float::asin),
    ("acos(#)", Float::acos),
    ("atan(#)", Float::atan),
    ("sinh(#)", Float::sinh),
    ("cosh(#)", Float::cosh),
    ("tanh(#)", Float::tanh),
    ("asinh(#)", Float::asinh),
    ("acosh(#)", Float::acosh),
    ("atanh(#)", Float::atanh),
    ("gamma(#)", Float::gamma),
    ("(#)!", |x| (x + 1_u8).gamma()),
    ("ln_gamma(#)", |x| x.ln_abs_gamma().0),
    ("digamma(#)", Float::digamma),
    ("erf(#)", Float::erf),
    ("erfc(#)", Float::erfc),
    ("recip(#)", Float::recip),
    ("cbrt(#)", Float::cbrt),
    ("exp2(#)", Float::exp2),
    ("exp_m1(#)", Float::exp_m1),
    ("ln_1p(#)", Float::ln_1p),
    ("root(#, 3)", |x| x.root(3)),
    ("root(#, 21)", |x| x.root(21)),
    ("(#)^-7", |x| x.pow(-7)),
    ("abs(#)", Float::abs),
    ("floor(#)", Float::floor),
    ("ceil(#)", Float::ceil),
    ("round(#)", Float::round),
    ("trunc(#)", Float::trunc),
    ("(#)°", |x| Float::with_val(x.prec(), Constant::Pi) * x / 180),
];

const BINARY: [Binary; 10] = [
    ("(#) + (#)", |x, y| x + y),
    ("(#) - (#)", |x, y| x - y),
    ("(#) * (#)", |x, y| x * y),
    ("(#) / (#)", |x, y| x / y),
    ("(#) ^ (#)", |x, y| x.pow(y)),
    ("atan2(#, #)", Float::atan2),
    ("hypot(#, #)", Float::hypot),
    ("log(#, #)", |x, base| x.ln() / base.clone().ln()),
    ("min(#, #)", Float::min),
    ("max(#, #)", Float::max),
];

fn leaf(rng: &mut StdRng) -> (String, [Float; 2]) {
    if rng.random_bool(0.1) {
        return ("pi".into(), PRECISIONS.map(|bits| Float::with_val(bits, Constant::Pi)));
    }
    let exponent: i32 = if rng.random_bool(0.2) { rng.random_range(-50..50) } else { -3 };
    let text: String = format!("{}e{exponent}", rng.random_range(1..4000));
    let value = |bits: u32| Float::with_val(bits, Float::parse(&text).expect("it is a number"));
    let values: [Float; 2] = PRECISIONS.map(value);
    (text, values)
}

/// A formula that is defined, with MPFR's values.
fn random(rng: &mut StdRng, depth: u32) -> (String, [Float; 2]) {
    if depth == 0 {
        return leaf(rng);
    }
    let (first, x) = random(rng, depth - 1);
    let (text, values): (String, [Float; 2]) = if rng.random_bool(0.5) {
        let (form, function) = UNARY[rng.random_range(0..UNARY.len())];
        (form.replacen('#', &first, 1), x.clone().map(function))
    } else {
        let (form, function) = BINARY[rng.random_range(0..BINARY.len())];
        let other_depth: u32 = rng.random_range(0..depth);
        let (second, y) = random(rng, other_depth);
        let text: String = form.replacen('#', &first, 1).replacen('#', &second, 1);
        (text, [0, 1].map(|index| function(x[index].clone(), &y[index])))
    };
    // A part that is nearly ±1 may be the edge of the next one's domain.
    let is_fair = |value: &Float| value.get_exp().is_some_and(|exponent| exponent.abs() <= REACH);
    let is_usable: bool = is_fair(&values[1])
        && is_fair(&(values[1].clone().abs() - 1_u8))
        && (values[0].clone() - &values[1]).abs() << 2000_u32 < 1;
    if is_usable { (text, values) } else { (first, x) }
}

pub fn run() {
    crate::assert_covers_every_function(|name| {
        UNARY.iter().any(|row| row.0 == format!("{name}(#)"))
    });
    const COUNT: u32 = 10_000;
    let mut rng: StdRng = StdRng::seed_from_u64(1);
    let mut undecided: u32 = 0;
    for round in 0..COUNT {
        let (text, [_, value]) = random(&mut rng, 1 + round % 7);
        let bits: u64 = rng.random_range(0..600);
        let formula: Formula = text.parse().expect("it is well formed");
        match Context::new(bits).evaluate(&formula) {
            Ok(ours) => {
                let half_units: Float = (value - to_mpfr(&ours)).abs() << (bits as u32 + 1);
                assert!((half_units - 1_u8) << 1000_u32 < 1, "{text} at {bits} bits");
            }
            Err(error @ big_fixed::Error::Undecided { .. }) => {
                println!("{text}: {error}");
                undecided += 1;
            }
            Err(error) => panic!("{text}: {error}"),
        }
    }
    println!("\n{} random formulas equal MPFR's, and {undecided} are undecided", COUNT - undecided);
}
