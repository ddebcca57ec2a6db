//! Faulty multipliers, and cancelling.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use big_fixed::mul::{Auto, Multiplier};
use big_fixed::sqrt2::{Calculator, CompactMatrix, Method, Progress};
use big_fixed::{Context, Error};

use crate::oracle::{int, root_digits};
use crate::routes::DIVISIONS;

/// Lets `spoil` change each product, which it gets with its number.
struct Faulty<F> {
    count: AtomicUsize,
    spoil: F,
}

fn faulty<F: Fn(usize, &mut [u64])>(spoil: F) -> Faulty<F> {
    Faulty { count: 0.into(), spoil }
}

impl<F: Fn(usize, &mut [u64]) + Send + Sync> Multiplier for Faulty<F> {
    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        Auto::default().mul(out, a, b);
        (self.spoil)(self.count.fetch_add(1, Relaxed), out);
    }
}

fn calculators() -> impl Iterator<Item = Calculator<'static>> {
    let compact = DIVISIONS.map(|division| Calculator::new().division(division));
    compact
        .into_iter()
        .chain([Method::Newton, Method::FullMatrix].map(|method| Calculator::new().method(method)))
}

#[test]
fn one_flipped_bit_in_any_product_never_gives_a_wrong_digit() {
    let expected = root_digits(2, 3000, 10);
    for calculator in calculators() {
        let sound = faulty(|_, _| ());
        assert_eq!(
            calculator.multiplier(&sound).verify(true).digits(3000, 10).as_ref(),
            Ok(&expected)
        );
        let (products, mut caught) = (sound.count.into_inner(), 0);
        // The lowest bit, two inside, and the highest.
        for (target, third) in
            (0..products).flat_map(|target| (0..4).map(move |third| (target, third)))
        {
            let multiplier = faulty(|index, out| {
                if let (true, Some(top)) = (index == target, (64 * out.len()).checked_sub(1)) {
                    out[top * third / 3 / 64] ^= 1 << (top * third / 3 % 64);
                }
            });
            match calculator.multiplier(&multiplier).verify(true).digits(3000, 10) {
                Ok(digits) => assert!(digits == expected, "{calculator:?}: product {target}"),
                Err(Error::Faulty) => caught += 1,
                Err(error) => panic!("{calculator:?}: product {target}: {error}"),
            }
        }
        assert!(caught > 2 * products, "{calculator:?}");
    }
}

#[test]
fn a_multiplier_that_is_always_wrong_is_caught_and_nothing_panics() {
    let spoilers: [fn(usize, &mut [u64]); 4] = [
        |_, out| out.fill(0),
        |_, out| out.fill(u64::MAX),
        |_, out| out.reverse(),
        |index, out| out.iter_mut().skip(index % 2).take(1).for_each(|limb| *limb ^= 4),
    ];
    for multiplier in spoilers.map(faulty) {
        for calculator in calculators().map(|calculator| calculator.multiplier(&multiplier)) {
            for radix in [10, 16] {
                assert!(matches!(calculator.digits(6000, radix), Ok(_) | Err(Error::Faulty)));
                assert_eq!(calculator.verify(true).digits(6000, radix), Err(Error::Faulty));
            }
            assert_eq!(calculator.verify(true).approximate(20_000), Err(Error::Faulty));
            #[cfg(feature = "std")]
            {
                let mut out = Vec::new();
                assert_eq!(
                    (calculator.verify(true).write_digits(6000, 10, &mut out), out.len()),
                    (Err(Error::Faulty), 0)
                );
            }
        }
        for bits in [256, 30_000, 70_000] {
            let cx = Context::new(bits).multiplier(&multiplier);
            let x = Context::new(bits).div(&int(3), &int(7)).unwrap();
            let unary = [Context::sqrt, Context::exp, Context::ln, Context::sin, Context::atan];
            let others = [cx.pi(), cx.pow(&x, &x), cx.powi(&x, 99), cx.root(&x, 3), cx.mul(&x, &x)];
            for result in unary.map(|function| function(&cx, &x)).into_iter().chain(others) {
                assert_eq!(result, Err(Error::Faulty), "{bits} bits");
            }
        }
        assert_eq!(CompactMatrix::power(1 << 34, &multiplier), Err(Error::Faulty));
    }
}

#[test]
fn a_break_at_any_report_cancels_and_is_the_last_report() {
    for (calculator, places) in [
        (Calculator::new().verify(true), 1_500_000),
        (Calculator::new().method(Method::CompactMatrix), 200_000),
    ] {
        for stop in (0..).map(|step| step * step) {
            let calls = AtomicUsize::new(0);
            let callback = |progress: Progress| {
                assert!((0.0..=1.0).contains(&progress.fraction));
                if calls.fetch_add(1, Relaxed) == stop {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            let result = calculator.on_progress(&callback).digits(places, 10);
            if calls.load(Relaxed) <= stop {
                assert!(result.is_ok() && stop > 4);
                break;
            }
            // Other threads may be in the callback already.
            assert!(
                result == Err(Error::Cancelled)
                    && calls.load(Relaxed)
                        <= stop + std::thread::available_parallelism().unwrap().get() + 1
            );
        }
    }
}
