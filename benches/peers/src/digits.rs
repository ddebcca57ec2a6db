//! The digits of √2 as a decimal string, by each library's fastest route.

use std::mem::MaybeUninit;
use std::path::Path;

use big_fixed::mul::Kernel;
use dashu::base::SquareRoot;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use rug::Complete;

use crate::arb::FlintText;
use crate::chart::{self, Line};
use crate::timing::{Contender, contender, race};
use crate::{table, with_threads};

/// The last ten digits at each power of ten of places from 10², as GMP and FLINT give them.
pub const ENDINGS: [&str; 8] = [
    "3276415727",
    "9518488472",
    "5873258351",
    "5610147523",
    "9048412043",
    "7213158971",
    "2328949711",
    "1585852742",
];

/// FLINT's description of decimal limbs. Making it is set-up, and stays out of FLINT's time.
struct FlintRadix(Box<MaybeUninit<flint3_sys::radix_struct>>);

impl FlintRadix {
    fn new() -> Self {
        let mut radix: Box<MaybeUninit<flint3_sys::radix_struct>> = Box::new_uninit();
        // SAFETY: the pointer is to room for one structure, which the call fills.
        unsafe { flint3_sys::radix_init(radix.as_mut_ptr(), 10, 0) };
        Self(radix)
    }

    /// The places after the point and some guard digits, as twice 1/√2 in limbs of 10¹⁹.
    fn digits(&self, places: usize) -> FlintText {
        let len: usize = places.div_ceil(19) + 1;
        let mut limbs: Vec<u64> = Vec::with_capacity(len);
        let (limbs, radix, len) = (limbs.as_mut_ptr(), self.0.as_ptr(), len as i64);
        // SAFETY: `limbs` has room for `len` limbs, which the first call fills.
        unsafe {
            flint3_sys::radix_rsqrt_1_approx(limbs, 2, len, radix);
            flint3_sys::radix_add(limbs, limbs, len, limbs, len, radix);
            FlintText(flint3_sys::radix_get_str_decimal(std::ptr::null_mut(), limbs, len, 0, radix))
        }
    }
}

impl Drop for FlintRadix {
    fn drop(&mut self) {
        // SAFETY: `new` has filled the structure, and it is cleared once.
        unsafe { flint3_sys::radix_clear(self.0.as_mut_ptr()) };
    }
}

fn gmp(places: usize) -> String {
    (rug::Integer::u_pow_u(5, 2 * places as u32).complete() << (2 * places + 1))
        .sqrt()
        .to_string_radix(10)
}

fn mpfr(places: usize) -> String {
    let root =
        rug::Float::with_val((places as f64 * 10_f64.log2()) as u32 + 64, rug::Float::sqrt_u(2));
    root.to_sign_string_exp_round(10, Some(places + 1), rug::float::Round::Down).1
}

fn malachite(places: usize) -> String {
    (malachite::Natural::from(5_u8).pow(2 * places as u64) << (2 * places + 1))
        .floor_sqrt()
        .to_string()
}

fn dashu(places: usize) -> String {
    (dashu::Natural::from(5_u8).pow(2 * places) << (2 * places + 1)).sqrt().to_string()
}

fn num_bigint(places: usize) -> String {
    (num_bigint::BigUint::pow(&5_u8.into(), 2 * places as u32) << (2 * places + 1))
        .sqrt()
        .to_string()
}

/// A peer without threads, and the most places at which it ends within about ten seconds.
type Peer = (&'static str, fn(usize) -> String, usize);
const PEERS: [Peer; 5] = [
    ("GMP", gmp, 10_000_000),
    ("MPFR", mpfr, 10_000_000),
    ("malachite", malachite, 10_000_000),
    ("dashu", dashu, 10_000_000),
    ("num-bigint", num_bigint, 1_000_000),
];

/// Times us, FLINT and `peers`, after checking that all give the same digits.
fn measure(places: usize, peers: &[Peer], budget: f64) -> Vec<f64> {
    let ours = move || big_fixed::sqrt2_digits(places);
    let radix: FlintRadix = FlintRadix::new();
    let flint = |places: usize| radix.digits(places);
    let digits = ours();
    assert!(
        flint(places).as_ref()[..places] == digits.as_bytes()[2..],
        "FLINT differs at {places} places"
    );
    if 10_usize.pow(places.ilog10()) == places {
        assert!(
            digits.ends_with(ENDINGS[places.ilog10() as usize - 2]),
            "wrong ending at {places} places"
        );
    }
    let mut contenders: Vec<Contender<'_>> =
        vec![contender(ours), contender(move || flint(places))];
    for &(name, peer, _) in peers.iter().take_while(|peer| places <= peer.2) {
        assert!(peer(places)[1..] == digits[2..], "{name} differs at {places} places");
        contenders.push(contender(move || peer(places)));
    }
    drop(digits);
    race(budget, &mut contenders)
}

pub fn run(largest: u32, threads: &[usize], plot: bool) {
    let kernel: Kernel = Kernel::best();
    for &count in threads {
        let peers: &[Peer] = if count == 1 { &PEERS } else { &[] };
        let names: Vec<&str> =
            ["FLINT"].into_iter().chain(peers.iter().map(|peer| peer.0)).collect();
        table::header(
            &format!("Digits of √2, {kernel} kernel, {count} thread(s)"),
            "places",
            &names,
        );
        let mut lines: Vec<Line> = ["big-fixed"]
            .iter()
            .chain(&names)
            .map(|&name| Line { name: name.into(), points: Vec::new() })
            .collect();
        for power in 2..=largest {
            let times = with_threads(count, || measure(10_usize.pow(power), peers, 0.5));
            table::row(&format!("10^{power}"), &times, names.len());
            lines
                .iter_mut()
                .zip(times)
                .for_each(|(line, time)| line.points.push((10_f64.powi(power as i32), time)));
        }
        if plot && !peers.is_empty() {
            let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/plots/peers.svg");
            chart::draw(&path, "Decimal digits of √2, one thread", "places", &lines, &[])
                .expect("the plot is written");
        }
    }
}

pub fn sweep(largest: u32, threads: &[usize]) {
    let bands: [(usize, usize, f64); 3] = match Kernel::best().name() {
        "avx2" | "avx512" => {
            [(100, 9_999, 1.0), (10_000, 10_000_000, 3.0), (13_000_000, 1_000_000_000, 2.6)]
        }
        _ => [(100, 9_999, 1.0), (10_000, 10_000_000, 1.5), (20_000_000, 100_000_000, 1.1)],
    };
    for &count in threads {
        for (first, last, target) in bands {
            let last: usize = last.min(10_usize.pow(largest));
            if first > last {
                continue;
            }
            let ratio = |places: usize| {
                let times = measure(places, &[], 0.05);
                (places, times[1] / times[0])
            };
            let ratios = with_threads(count, || {
                table::sweep_sizes(first, last, 24).into_iter().map(ratio).collect()
            });
            table::summary(
                &format!("{first} to {last} places, {count} thread(s), FLINT"),
                target,
                ratios,
            );
        }
    }
}
