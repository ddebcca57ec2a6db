//! Faulty multipliers, and cancelling.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use big_fixed::mul::{Auto, Multiplier};
use big_fixed::sqrt2::{Calculator, CompactMatrix, Division, Method, Progress};
use big_fixed::{Context, Error, Formula};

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

/// Sets the bits of `out` up to its highest set one, and so keeps the length that its factors allow.
fn fill_below_top(out: &mut [u64]) {
    if let Some(top) = out.iter().rposition(|&limb| limb != 0) {
        out[..top].fill(u64::MAX);
        out[top] = u64::MAX >> out[top].leading_zeros();
    }
}

fn clear_top_bit(out: &mut [u64]) {
    out.iter_mut()
        .rev()
        .find(|limb| **limb != 0)
        .into_iter()
        .for_each(|top| *top ^= 1 << top.ilog2());
}

/// Runs `job` once for each of its products and each way to spoil that product.
fn spoil_each_product(job: impl Fn(&dyn Multiplier)) {
    let spoilers: [fn(&mut [u64]); 6] = [
        |out| out.fill(0),
        |out| out.fill(u64::MAX),
        |out| out.last_mut().into_iter().for_each(|top| *top ^= 1 << 63),
        |out| out.iter_mut().skip(1).for_each(|limb| *limb = 0),
        fill_below_top,
        clear_top_bit,
    ];
    let sound = faulty(|_, _| ());
    job(&sound);
    let products = sound.count.into_inner();
    assert!(products > 0);
    for (target, spoil) in (0..products).flat_map(|target| spoilers.map(|spoil| (target, spoil))) {
        job(&faulty(|index, out| {
            if index == target {
                spoil(out);
            }
        }));
    }
}

#[test]
fn no_wrong_product_makes_a_route_panic() {
    // The last size is long enough for division by blocks, and so takes bitwise division too long.
    let jobs = calculators().flat_map(|calculator| {
        [(1000, 10), (700, 7), (2000, 16)].map(|(places, radix)| (calculator, places, radix))
    });
    let long =
        [Division::Long, Division::Newton].map(|way| (Calculator::new().division(way), 9000, 10));
    for (calculator, places, radix) in jobs.chain(long) {
        let expected = root_digits(2, places, radix);
        spoil_each_product(|multiplier| {
            let result = calculator.multiplier(multiplier).digits(places, radix);
            assert!(matches!(result, Ok(_) | Err(Error::Faulty)), "{calculator:?}");
        });
        spoil_each_product(|multiplier| {
            let result = calculator.multiplier(multiplier).verify(true).digits(places, radix);
            assert!(result == Err(Error::Faulty) || result.unwrap() == expected, "{calculator:?}");
        });
    }
}

#[test]
fn a_wrong_product_in_a_formula_or_a_matrix_is_an_error() {
    for text in ["sqrt(3)", "phi", "pi", "exp(1/3) / 0.7^40", "cbrt(200!) * ln(3)"] {
        let formula: Formula = text.parse().unwrap();
        let expected = formula.digits(600).unwrap();
        spoil_each_product(|multiplier| {
            let result = Calculator::new().of(&formula).multiplier(multiplier).digits(600, 10);
            assert!(result == Err(Error::Faulty) || result.unwrap() == expected, "{text}");
        });
    }
    let expected = CompactMatrix::power(5000, &Auto::default());
    spoil_each_product(|multiplier| {
        let result = CompactMatrix::power(5000, multiplier);
        assert!(result == Err(Error::Faulty) || result == expected);
    });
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
