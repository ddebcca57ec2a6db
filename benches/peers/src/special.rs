//! The special functions, beside Arb and MPFR, at equal counts of significant bits.
//!
//! With long arguments, every library keeps its tables and constants between calls. With short fractions, Arb
//! forgets them before each call, and we use none.

use std::hint::black_box;
use std::time::Instant;

use big_fixed::{BigFixed, Context, Error, Formula};
use flint3_sys::{arb_struct, fmpq};
use rand::SeedableRng;
use rand::rngs::StdRng;
use rug::{Assign, Float};

use crate::arb::{self, Arb};
use crate::chart::duration;
use crate::numbers::{operand, to_mpfr};
use crate::timing::{Contender, contender, race};
use crate::{alone, table};

struct Function {
    name: &'static str,
    ours: fn(&Context<'static>, &BigFixed) -> Result<BigFixed, Error>,
    arb: arb::Function,
    mpfr: fn(&mut Float, &Float),
}

const FUNCTIONS: [Function; 5] = [
    Function {
        name: "gamma",
        ours: Context::gamma,
        arb: flint3_sys::arb_gamma,
        mpfr: |out, x| out.assign(x.gamma_ref()),
    },
    Function {
        name: "ln_gamma",
        ours: Context::ln_gamma,
        arb: arb_ln_gamma,
        mpfr: |out, x| (out, &mut std::cmp::Ordering::Equal).assign(x.ln_abs_gamma_ref()),
    },
    Function {
        name: "digamma",
        ours: Context::digamma,
        arb: flint3_sys::arb_digamma,
        mpfr: |out, x| out.assign(x.digamma_ref()),
    },
    Function {
        name: "erf",
        ours: Context::erf,
        arb: flint3_sys::arb_hypgeom_erf,
        mpfr: |out, x| out.assign(x.erf_ref()),
    },
    Function {
        name: "erfc",
        ours: Context::erfc,
        arb: flint3_sys::arb_hypgeom_erfc,
        mpfr: |out, x| out.assign(x.erfc_ref()),
    },
];

const BITS: [u64; 8] = [128, 256, 512, 1024, 2048, 4096, 16_384, 65_536];

/// Past this precision, MPFR takes minutes for its Bernoulli numbers.
const MOST_MPFR_BITS: u64 = 4096;

/// Each argument is one of these, plus a fraction from 1/2 to 1.
const OFFSETS: [(&str, f64); 3] = [("near 1", 0.5), ("near 30", 29.0), ("near −5", -6.125)];

/// Arb's own function takes no negative argument.
unsafe extern "C" fn arb_ln_gamma(out: *mut arb_struct, x: *const arb_struct, bits: i64) {
    // SAFETY: the caller passes valid balls, and Arb lets a result be an operand.
    unsafe {
        if flint3_sys::arb_is_positive(x) != 0 {
            return flint3_sys::arb_lgamma(out, x, bits);
        }
        flint3_sys::arb_gamma(out, x, bits);
        flint3_sys::arb_abs(out, out);
        flint3_sys::arb_log(out, out, bits);
    }
}

/// A short call gets several arguments, so that no branch learns one by heart.
fn arguments(bits: u64, offset: f64) -> Vec<BigFixed> {
    let mut rng: StdRng = StdRng::seed_from_u64(bits);
    let offset = BigFixed::try_from(offset).expect("it is finite");
    let argument =
        |_| Context::significant(bits).add(&operand(&mut rng, bits), &offset).expect("it is small");
    (0..(1 << 14) / bits.clamp(1 << 10, 1 << 14)).map(argument).collect()
}

/// Our time for one call, Arb's, and perhaps MPFR's.
fn compare(function: &Function, bits: u64, offset: f64) -> Vec<f64> {
    let cx: Context<'_> = Context::significant(bits);
    let arguments: Vec<BigFixed> = arguments(bits, offset);
    let balls: Vec<Arb> = arguments.iter().map(Arb::new).collect();
    let floats: Vec<Float> = arguments.iter().map(to_mpfr).collect();
    let (mut ball, mut float): (Arb, Float) = (Arb::default(), Float::new(bits as u32));
    for (x, theirs) in arguments.iter().zip(&balls) {
        ball.set_function(function.arb, theirs, bits + 64);
        ball.assert_close(&(function.ours)(&cx, x).expect("it is defined"));
    }
    let mut contenders: Vec<Contender<'_>> = vec![
        contender(|| arguments.iter().for_each(|x| drop(black_box((function.ours)(&cx, x))))),
        contender(|| balls.iter().for_each(|x| ball.set_function(function.arb, x, bits))),
    ];
    if bits <= MOST_MPFR_BITS {
        contenders.push(contender(|| floats.iter().for_each(|x| (function.mpfr)(&mut float, x))));
    }
    race(0.05, &mut contenders).iter().map(|time| time / arguments.len() as f64).collect()
}

/// The seconds of the first call of Γ in this process, by us or by Arb.
pub fn first_call(by_arb: bool, bits: u64) -> f64 {
    let x: BigFixed = arguments(bits, 0.5).remove(0);
    let ball: Arb = Arb::new(&x);
    let start: Instant = Instant::now();
    if by_arb {
        Arb::default().set_function(flint3_sys::arb_gamma, &ball, bits);
    } else {
        black_box(Context::significant(bits).gamma(&x)).expect("it is defined");
    }
    start.elapsed().as_secs_f64()
}

unsafe extern "C" fn arb_gamma_of_a_seventh(out: *mut arb_struct, bits: i64) {
    // SAFETY: the caller passes a valid ball, and so short a fraction owns no memory.
    unsafe { flint3_sys::arb_gamma_fmpq(out, &fmpq { num: 1, den: 7 }, bits) };
}

unsafe extern "C" fn arb_erf_of_a_half(out: *mut arb_struct, bits: i64) {
    // SAFETY: the caller passes a valid ball, and Arb lets a result be an operand.
    unsafe {
        flint3_sys::arb_set_d(out, 0.5);
        flint3_sys::arb_hypgeom_erf(out, out, bits);
    }
}

fn race_fraction(text: &str, theirs: arb::Constant, places: usize) {
    let formula: Formula = text.parse().expect("it is well formed");
    let bits: u64 = ((places + 12) as f64 * 10_f64.log2()) as u64;
    let (mut own_text, mut their_text): (String, Vec<u8>) = Default::default();
    let times: Vec<f64> = race(
        0.3,
        &mut [
            contender(|| own_text = formula.digits(places).expect("the memory is there")),
            contender(|| {
                their_text = Arb::constant(theirs, bits).text(places + 11).as_ref().into()
            }),
        ],
    );
    assert!(their_text.starts_with(own_text.as_bytes()), "Arb differs for {text}");
    table::row(&format!("{text}, {places}"), &times, 1);
}

pub fn run() {
    let places: Vec<&str> = OFFSETS.iter().map(|offset| offset.0).collect();
    println!("\nSpecial functions, 1 thread: our time, and the ratios of Arb and MPFR\n");
    println!("| function, bits | {} |\n|---|{}", places.join(" | "), "---:|".repeat(places.len()));
    for function in &FUNCTIONS {
        for bits in BITS {
            let cells = OFFSETS.map(|(_, offset)| {
                let times: Vec<f64> = compare(function, bits, offset);
                let ratios: String =
                    times[1..].iter().map(|time| format!(", {:.2}×", time / times[0])).collect();
                duration(times[0]) + &ratios
            });
            println!("| {}, {bits} | {} |", function.name, cells.join(" | "));
        }
    }
    table::header("Short fractions as decimal text, 1 thread", "formula, places", &["Arb"]);
    for places in [100_000, 1_000_000] {
        race_fraction("gamma(1/7)", arb_gamma_of_a_seventh, places);
        race_fraction("erf(1/2)", arb_erf_of_a_half, places);
    }
    println!(
        "\nThe first call of gamma in a process\n\n| bits | big-fixed | Arb |\n|---|---:|---:|"
    );
    for bits in [128, 1024, 4096, 16_384, 65_536] {
        let [ours, theirs] =
            [false, true].map(|by_arb| duration(alone::measure(by_arb, "gamma", bits)));
        println!("| {bits} | {ours} | {theirs} |");
    }
}
