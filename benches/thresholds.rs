//! Measures the crossovers of src/tuning.rs again: `cargo bench --bench thresholds`
//!
//! The plans that it compares are private, so it compiles the lower layers into itself.

#![allow(dead_code, unused_imports, unused_macros, missing_docs)]

extern crate alloc;

#[path = "../src"]
mod layers {
    pub mod div;
    pub mod error;
    pub mod kernel;
    pub mod limbs;
    pub mod mul;
    pub mod testing;
    pub mod threads;
    pub mod transform;
    pub mod tuning;
}
#[path = "support/timing.rs"]
mod timing;

use error::Error;
use kernel::Kernel;
use layers::*;
use mul::{Engine, ProductPlan};
use rand::{RngExt, SeedableRng};
use timing::{contender, race, steps};
use tuning::{Crossovers, NEVER};

fn limbs_of(len: usize) -> Vec<u64> {
    let mut rng = rand::rngs::StdRng::seed_from_u64(len as u64);
    (0..len).map(|_| rng.random::<u64>() | 1 << 63).collect()
}

/// The size from which the new method should be taken, to lose least over all the sizes.
/// `times` gives the old method's time and the new one's.
fn crossover(first: usize, last: usize, mut times: impl FnMut(usize) -> Vec<f64>) -> usize {
    let (mut best, mut gain) = ((0.0, NEVER), 0.0);
    for len in steps(first, last, 1.08).into_iter().rev() {
        let times = times(len);
        gain += (times[0] / times[1]).ln();
        if gain > best.0 {
            best = (gain, len);
        }
    }
    best.1
}

/// Compares the plan `from` with one whose new method takes just the top level.
fn product_crossover(
    kernel: Kernel,
    first: usize,
    last: usize,
    from: Crossovers,
    with: fn(Crossovers, usize) -> Crossovers,
) -> usize {
    crossover(first, last, |len| {
        let operands = limbs_of(2 * len);
        let (a, b) = operands.split_at(len);
        let mut contenders = [from, with(from, len)].map(|from| {
            let mut out = vec![0; 2 * len];
            contender(move || ProductPlan::mixed(kernel, from).mul(None, &mut out, a, b))
        });
        race(0.02, &mut contenders)
    })
}

fn division_crossover(kernel: Kernel) -> usize {
    let engine = Engine::new(kernel);
    crossover(16, 2000, |len| {
        let (divisor, mut dividend) = (limbs_of(len), limbs_of(2 * len));
        dividend[2 * len - 1] = 1;
        let limbwise =
            || div::limbwise::divide(kernel, &mut vec![0; len], &mut dividend.clone(), &divisor);
        let blocks =
            || div::Divisor::once(&engine, &divisor, len, true)?.div_rem(&engine, &dividend);
        race(0.02, &mut [contender(limbwise), contender(blocks)])
    })
}

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().expect("one thread starts");
    println!("kernel: [vector, karatsuba, toom3, fft, ntt, block_division]");
    for kernel in Kernel::available() {
        let mut from = Crossovers {
            vector: NEVER,
            high_vector: NEVER,
            karatsuba: NEVER,
            toom3: NEVER,
            fft: NEVER,
            ntt: NEVER,
            block_division: NEVER,
        };
        if kernel != Kernel::scalar() {
            from.vector = product_crossover(kernel, 4, 40, from, |from, vector| Crossovers {
                vector,
                ..from
            });
        }
        from.karatsuba = product_crossover(kernel, 12, 400, from, |from, karatsuba| Crossovers {
            karatsuba,
            ..from
        });
        from.toom3 =
            product_crossover(kernel, from.karatsuba.min(400), 3000, from, |from, toom3| {
                Crossovers { toom3, ..from }
            });
        from.fft =
            product_crossover(kernel, 40, 4000, from, |from, fft| Crossovers { fft, ..from });
        from.ntt = product_crossover(kernel, 60_000, 1_500_000, from, |from, ntt| Crossovers {
            ntt,
            ..from
        });
        let row = [
            from.vector,
            from.karatsuba,
            from.toom3,
            from.fft,
            from.ntt,
            division_crossover(kernel),
        ];
        println!("{kernel}: {}", format!("{row:?}").replace(&NEVER.to_string(), "NEVER"));
    }
}
