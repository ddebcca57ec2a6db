//! big-fixed against itself. Both sides of each ratio take turns in one race.

use big_fixed::mul::{Auto, Multiplier};
use big_fixed::sqrt2::{Calculator, Method};
use big_fixed::{BigFixed, Context, Rounding, sqrt_digits, sqrt2_digits};
use rand::SeedableRng;
use rand::rngs::StdRng;

use crate::chart::duration;
use crate::numbers::operand;
use crate::timing::{Contender, contender, race, steps};
use crate::with_threads;

fn compare(label: &str, budget: f64, mut contenders: [Contender<'_>; 2]) {
    let times = race(budget, &mut contenders);
    println!(
        "| {label} | {} | {} | {:.2} |",
        duration(times[0]),
        duration(times[1]),
        times[0] / times[1]
    );
}

fn header(title: &str, first: &str, second: &str) {
    println!("\n| {title} | {first} | {second} | ratio |\n|---|---:|---:|---:|");
}

fn threads(largest: u32) {
    let pools = [1, 2].map(|count| {
        rayon::ThreadPoolBuilder::new().num_threads(count).build().expect("threads start")
    });
    let in_both = |label: String, budget: f64, task: &(dyn Fn() + Sync)| {
        let run = |pool| -> Contender<'_> {
            Box::new(move |count| {
                rayon::ThreadPool::install(pool, || (0..count).for_each(|_| task()))
            })
        };
        compare(&label, budget, pools.each_ref().map(run));
    };
    header("work", "1 thread", "2 threads");
    for places in steps(100_000, 10_usize.pow(largest), 10_f64.powf(0.2499)) {
        in_both(format!("{places} places"), if places < 5_000_000 { 0.5 } else { 3.0 }, &|| {
            drop(sqrt2_digits(places))
        });
    }
    for len in steps(2000, 128_000, 2.0) {
        let limbs = operand(&mut StdRng::seed_from_u64(1), 128 * len as u64);
        let (a, b) = limbs.to_parts().1.split_at(len);
        in_both(format!("{len} limbs"), 0.5, &|| Auto::default().mul(&mut vec![0; 2 * len], a, b));
    }
}

fn routes() {
    header("10⁷ places, 1 thread", "this", "Newton for √2");
    let hex =
        |method: Method| contender(move || Calculator::new().method(method).digits(10_000_000, 16));
    compare(
        "compact matrix and long division, hexadecimal",
        3.0,
        [hex(Method::CompactMatrix), hex(Method::Newton)],
    );
    compare(
        "the root of 2⁶⁴ − 1, decimal",
        2.0,
        [contender(|| sqrt_digits(u64::MAX, 10_000_000)), contender(|| sqrt2_digits(10_000_000))],
    );
}

fn growth() {
    struct Case {
        cx: Context<'static>,
        x: BigFixed,
        y: BigFixed,
        text: String,
    }
    let print = |x: &BigFixed, places: usize| {
        x.to_string_radix(10, places, Rounding::NearestEven).expect("it prints")
    };
    let cases = [10_000_000, 1_000_000].map(|places: usize| {
        let (bits, mut rng) =
            ((places as u64 * 3322 / 1000).next_multiple_of(64), StdRng::seed_from_u64(1));
        let (x, y) = (operand(&mut rng, bits), operand(&mut rng, bits));
        Case { cx: Context::new(bits), text: print(&x, places), x, y }
    });
    header("1 thread", "10⁷ digits", "10⁶ digits");
    compare(
        "divide",
        2.0,
        cases.each_ref().map(|case| contender(|| case.cx.div(&case.x, &case.y))),
    );
    compare("root", 2.0, cases.each_ref().map(|case| contender(|| case.cx.sqrt(&case.x))));
    compare(
        "print",
        3.0,
        cases.each_ref().map(|case| contender(|| print(&case.x, case.text.len() - 2))),
    );
    compare("parse", 3.0, cases.each_ref().map(|case| contender(|| case.cx.parse(&case.text))));
}

pub fn run(largest: u32) {
    threads(largest);
    with_threads(1, routes);
    with_threads(1, growth);
}
