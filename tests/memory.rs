//! What jobs and numbers allocate. The allocator counts for the whole process, so this is one test.

use std::hint::black_box;
use std::ops::ControlFlow;

use big_fixed::mul::{Ntt, Toom3};
use big_fixed::sqrt2::{Calculator, Division, Method, Progress};
use big_fixed::{BigFixed, Context, Error};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The most bytes that `task` had at once, and those that it kept.
fn usage(task: impl FnOnce()) -> (u64, u64) {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    task();
    ((HEAP.peak_usage() - before) as u64, HEAP.current_usage().saturating_sub(before) as u64)
}

fn short_values_stay_off_the_heap() {
    let cx = Context::new(256);
    let (a, b) = (cx.parse("3.7").unwrap(), cx.parse("-0.6").unwrap());
    let whole = (BigFixed::from(1) << 255_u8) + 5_u8;
    let arithmetic = || {
        black_box([
            &a + &b,
            &a - &b,
            &a * &b,
            &a / &b,
            &a % &b,
            -&a,
            &a << 3,
            &a >> 300,
            &a + 1,
            a.floor(),
            a.sqrt().unwrap(),
        ]);
        black_box([&whole + &whole, &whole / 3, whole.sqrt().unwrap(), cx.round(&b).unwrap()]);
        black_box(a < whole);
    };
    assert_eq!(usage(arithmetic).0, 0);
}

fn owned_operands_lend_their_buffers() {
    let cx = Context::new(6400);
    let (a, b) = (cx.parse("0.3").unwrap(), cx.parse("0.1").unwrap());
    assert_eq!(usage(|| drop(black_box(-(((&b - (a + &b - &b)) * &b) << 2_u8) >> 5))).0, 0);
}

/// Below about a million places a job does not first try for all that it has announced, so the
/// peak is what it really used.
fn jobs_stay_within_what_they_announce_and_give_it_back() {
    let (ntt, toom3, plain) = (Ntt::default(), Toom3::default(), Calculator::new());
    let calculators = [
        plain,
        plain.verify(true),
        plain.multiplier(&ntt).verify(true),
        plain.multiplier(&toom3),
        plain.method(Method::CompactMatrix),
        plain.method(Method::FullMatrix).division(Division::Newton),
        plain.division(Division::Goldschmidt),
    ];
    let sizes = calculators
        .into_iter()
        .flat_map(|calculator| [(calculator, 700_000, 35), (calculator, 1_000_000, 10)]);
    for (calculator, places, radix) in sizes.chain([(plain, 9_000_000, 10)]) {
        let (peak, kept) =
            usage(|| calculator.write_digits(places, radix, std::io::sink()).unwrap());
        let announced = calculator.memory_needed(places, radix).unwrap();
        assert!(
            peak <= announced && kept < 20_000,
            "{calculator:?}: {peak} of {announced} bytes, and {kept} kept"
        );
    }
    let stop = |progress: Progress| {
        if progress.fraction > 0.3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    assert!(
        usage(|| assert_eq!(plain.on_progress(&stop).digits(9_000_000, 10), Err(Error::Cancelled)))
            .1
            < 20_000
    );
}

#[test]
fn memory_is_used_as_documented() {
    // The harness allocates on its own thread while a test starts.
    std::thread::sleep(std::time::Duration::from_millis(200));
    short_values_stay_off_the_heap();
    owned_operands_lend_their_buffers();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(jobs_stay_within_what_they_announce_and_give_it_back);
}
