//! Criterion benchmarks of the kernels, strategies, matrices, divisions and the whole job:
//! `cargo bench --bench methods`

#[path = "../../examples/sqrt2/presets.rs"]
mod presets;
#[path = "../../examples/sqrt2/stopwatch.rs"]
mod stopwatch;

use std::ops::ControlFlow;
use std::time::Duration;

use big_fixed::mul::{Auto, Kernel, Multiplier};
use big_fixed::sqrt2::{Calculator, CompactMatrix, Division, FullMatrix, Method, Progress, Stage};
use clap::ValueEnum;
use criterion::{Bencher, Criterion};
use presets::{PRESETS, Strategy};
use rand::{RngExt, SeedableRng};

fn product(bencher: &mut Bencher<'_>, multiplier: &dyn Multiplier, len: usize) {
    let mut rng = rand::rngs::StdRng::seed_from_u64(1);
    let limbs: Vec<u64> = (0..2 * len).map(|_| rng.random()).collect();
    let mut out = vec![0; 2 * len];
    bencher.iter(|| multiplier.mul(&mut out, &limbs[..len], &limbs[len..]));
}

fn products(criterion: &mut Criterion) {
    for kernel in Kernel::available() {
        for (strategy, len) in
            [(Strategy::Schoolbook, 16), (Strategy::Schoolbook, 100), (Strategy::Ntt, 10_000)]
        {
            criterion.bench_function(&format!("kernels/{kernel}/{strategy:?}/{len}"), |b| {
                product(b, &*strategy.on(kernel), len)
            });
        }
    }
    for strategy in Strategy::value_variants() {
        for len in [100, 1000, 10_000] {
            criterion.bench_function(&format!("strategies/{strategy:?}/{len}"), |b| {
                product(b, &*strategy.on(Kernel::best()), len)
            });
        }
    }
}

fn matrices(criterion: &mut Criterion) {
    let auto = Auto::default();
    for exponent in [10_000, 1_000_000] {
        criterion.bench_function(&format!("matrices/full/{exponent}"), |b| {
            b.iter(|| FullMatrix::power(exponent, &auto))
        });
        criterion.bench_function(&format!("matrices/compact/{exponent}"), |b| {
            b.iter(|| CompactMatrix::power(exponent, &auto))
        });
    }
}

fn divisions(criterion: &mut Criterion) {
    let stopwatch = stopwatch::Stopwatch::default();
    let callback = |progress: Progress| {
        stopwatch.enter(Some(progress.stage).filter(|&stage| stage == Stage::Division));
        ControlFlow::Continue(())
    };
    for division in [Division::Bitwise, Division::Long, Division::Newton, Division::Goldschmidt] {
        let calculator = Calculator::new().division(division).on_progress(&callback);
        for bits in [10_000, 100_000] {
            let run = |count: u64| -> Duration {
                (0..count).for_each(|_| drop(calculator.approximate(bits)));
                stopwatch.take()[0].1
            };
            criterion
                .bench_function(&format!("divisions/{division:?}/{bits}"), |b| b.iter_custom(run));
        }
    }
}

fn jobs(criterion: &mut Criterion) {
    let mut job = |name: &str, calculator: Calculator<'_>, places: usize, radix: u32| {
        criterion.bench_function(&format!("jobs/{name}/{places}"), |b| {
            b.iter(|| calculator.digits(places, radix))
        });
    };
    for places in [1000, 100_000, 10_000_000] {
        job("decimal", Calculator::new(), places, 10);
    }
    job("hex-newton", Calculator::new(), 10_000_000, 16);
    job("hex-compact", Calculator::new().method(Method::CompactMatrix), 10_000_000, 16);
    for (index, preset) in PRESETS.iter().enumerate() {
        let multiplier = preset.strategy.on(preset.kernel());
        let calculator = Calculator::new()
            .method(preset.method)
            .division(preset.division)
            .kernel(preset.kernel());
        job(&format!("V{index}"), calculator.multiplier(&*multiplier), 20_000, 10);
    }
}

fn main() {
    let brief = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200));
    let mut criterion = brief.measurement_time(Duration::from_secs(1)).configure_from_args();
    for group in [products, matrices, divisions, jobs] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
