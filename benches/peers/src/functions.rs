//! Elementary functions, beside Arb and MPFR. Every library keeps its tables and constants between
//! calls, and the peers assign into numbers that exist already.

use std::hint::black_box;
use std::time::Instant;

use big_fixed::{BigFixed, Context, Error};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rug::{Assign, Float};

use crate::arb::{self, Arb};
use crate::chart::duration;
use crate::numbers::{assert_close, operand, to_mpfr};
use crate::timing::{contender, race};
use crate::{alone, table};

pub struct Function {
    pub name: &'static str,
    ours: fn(&Context<'static>, &BigFixed) -> Result<BigFixed, Error>,
    pub arb: arb::Function,
    pub mpfr: fn(&mut Float, &Float),
}

macro_rules! function {
    ($name:ident, $arb:ident, $mpfr:ident) => {
        Function {
            name: stringify!($name),
            ours: Context::$name,
            arb: flint3_sys::$arb,
            mpfr: |out, x| out.assign(x.$mpfr()),
        }
    };
}

pub const FUNCTIONS: [Function; 4] = [
    function!(exp, arb_exp, exp_ref),
    function!(ln, arb_log, ln_ref),
    function!(sin, arb_sin, sin_ref),
    function!(atan, arb_atan, atan_ref),
];

const BITS: [u64; 9] = [128, 256, 512, 1024, 2048, 4096, 16_384, 65_536, 1_000_000];

/// Arguments from 1/2 to 1. A short call gets several, so that no branch learns one by heart.
fn arguments(bits: u64) -> Vec<BigFixed> {
    let mut rng: StdRng = StdRng::seed_from_u64(bits);
    (0..(1 << 17) / bits.clamp(1 << 12, 1 << 17)).map(|_| operand(&mut rng, bits)).collect()
}

fn compare(function: &Function, bits: u64) {
    let cx: Context<'_> = Context::new(bits);
    let arguments: Vec<BigFixed> = arguments(bits);
    let balls: Vec<Arb> = arguments.iter().map(Arb::new).collect();
    let floats: Vec<Float> = arguments.iter().map(to_mpfr).collect();
    let mut ball: Arb = Arb::default();
    let mut float: Float = Float::new(bits as u32);
    for (index, x) in arguments.iter().enumerate() {
        let ours: BigFixed = (function.ours)(&cx, x).expect("it is defined");
        ball.set_function(function.arb, &balls[index], bits);
        ball.assert_close(&ours);
        (function.mpfr)(&mut float, &floats[index]);
        assert_close(&ours, &float, bits);
    }
    let times: Vec<f64> = race(
        0.2,
        &mut [
            contender(|| arguments.iter().for_each(|x| drop(black_box((function.ours)(&cx, x))))),
            contender(|| balls.iter().for_each(|x| ball.set_function(function.arb, x, bits))),
            contender(|| floats.iter().for_each(|x| (function.mpfr)(&mut float, x))),
        ],
    );
    let each: Vec<f64> = times.iter().map(|time| time / arguments.len() as f64).collect();
    table::row(&format!("{}, {bits}", function.name), &each, 2);
}

/// The seconds of the first call in this process, by us or by Arb.
pub fn first_call(by_arb: bool, name: &str, bits: u64) -> f64 {
    let function: &Function =
        FUNCTIONS.iter().find(|function| function.name == name).expect("it is a function");
    let x: BigFixed = arguments(bits).remove(0);
    let ball: Arb = Arb::new(&x);
    let start: Instant = Instant::now();
    if by_arb {
        Arb::default().set_function(function.arb, &ball, bits);
    } else {
        black_box((function.ours)(&Context::new(bits), &x)).expect("it is defined");
    }
    start.elapsed().as_secs_f64()
}

pub fn run() {
    table::header("Functions, 1 thread", "function, bits", &["Arb", "MPFR"]);
    for bits in BITS {
        FUNCTIONS.iter().for_each(|function| compare(function, bits));
    }
    println!("\nThe first call in a process, for the slowest of the four functions\n");
    println!("| bits | big-fixed | Arb |\n|---|---:|---:|");
    for bits in [128, 512, 4096, 16_384, 65_536] {
        let slowest = |by_arb: bool| {
            let first = |function: &Function| alone::measure(by_arb, function.name, bits);
            duration(FUNCTIONS.iter().map(first).fold(0.0, f64::max))
        };
        println!("| {bits} | {} | {} |", slowest(false), slowest(true));
    }
}
