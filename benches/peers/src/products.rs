//! Products of n by n limbs.

use std::hint::black_box;

use big_fixed::mul::{Auto, Multiplier};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::timing::{contender, race};
use crate::{table, with_threads};

type FlintProduct = unsafe extern "C" fn(*mut u64, *const u64, *const u64) -> u64;

/// The most limbs for which FLINT has a routine of that length.
const FLINT_TABLE: usize = 16;

// The bindings leave out `flint_mpn_mul_n`, an inline function that chooses between these two.
unsafe extern "C" {
    static flint_mpn_mul_n_func_tab: [FlintProduct; FLINT_TABLE + 1];
    fn _flint_mpn_mul_n(out: *mut u64, a: *const u64, b: *const u64, len: i64);
}

/// Times us, perhaps GMP, and FLINT, and checks that the products are equal.
fn measure(len: usize, with_gmp: bool, budget: f64) -> Vec<f64> {
    let mut rng = StdRng::seed_from_u64(len as u64);
    let [a, b]: [Vec<u64>; 2] = std::array::from_fn(|_| (0..len).map(|_| rng.random()).collect());
    let [mut ours, mut gmp, mut flint] = std::array::from_fn(|_| vec![0; 2 * len]);
    let (auto, a, b) = (Auto::default(), &a[..], &b[..]);
    let mut contenders = vec![contender(|| auto.mul(&mut ours, black_box(a), b))];
    if with_gmp {
        // SAFETY: the operands have `len` limbs, and the output twice that.
        contenders.push(contender(|| unsafe {
            gmp_mpfr_sys::gmp::mpn_mul_n(
                gmp.as_mut_ptr(),
                black_box(a).as_ptr(),
                b.as_ptr(),
                len as i64,
            )
        }));
    }
    // SAFETY: as above. On x86-64 with ADX, the table has an entry for each of these lengths.
    contenders.push(contender(|| unsafe {
        let (out, a, b) = (flint.as_mut_ptr(), black_box(a).as_ptr(), b.as_ptr());
        match flint_mpn_mul_n_func_tab.get(len) {
            Some(routine) => _ = routine(out, a, b),
            None => _flint_mpn_mul_n(out, a, b, len as i64),
        }
    }));
    let times = race(budget, &mut contenders);
    drop(contenders);
    assert!((!with_gmp || ours == gmp) && ours == flint, "products of {len} limbs differ");
    times
}

pub fn run(threads: &[usize]) {
    for &count in threads {
        table::header(&format!("Products, {count} thread(s)"), "limbs", &["GMP", "FLINT"]);
        let short: &[usize] = if count == 1 { &[1, 2, 4, 8, 12, 16, 17, 32] } else { &[] };
        for len in short.iter().copied().chain((6..=22).step_by(2).map(|power| 1 << power)) {
            table::row(&len.to_string(), &with_threads(count, || measure(len, true, 0.2)), 2);
        }
    }
}

pub fn sweep(threads: &[usize]) {
    for &count in threads {
        for (peer, first, last, target) in [
            ("GMP", 1, 16, 1.0),
            ("FLINT", 1, 16, 1.0),
            ("FLINT", 17, 199, 1.0),
            ("FLINT", 200, 99_999, 1.8),
            ("FLINT", 100_000, 1 << 24, 1.4),
        ] {
            let ratio = |len: usize| {
                let times = measure(len, peer == "GMP", 0.05);
                (len, times[1] / times[0])
            };
            let ratios = with_threads(count, || {
                table::sweep_sizes(first, last, 1).into_iter().map(ratio).collect()
            });
            table::summary(
                &format!("{first} to {last} limbs, {count} thread(s), {peer}"),
                target,
                ratios,
            );
        }
    }
}
