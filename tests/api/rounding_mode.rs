//! A C library in the same process may leave doubles to be rounded in another direction.

#[path = "c_rounding.rs"]
mod c_rounding;

use big_fixed::mul::{Auto, Fft, Kernel, Multiplier, Ntt, Schoolbook};
use big_fixed::{Calculator, Context, Formula};
use c_rounding::{DIRECTED, fesetround, rounding};

/// A result of each kind of arithmetic on doubles.
fn results() -> Vec<String> {
    let mut results = Vec::new();
    let root = Formula::from(u64::MAX).sqrt();
    for kernel in Kernel::available() {
        for places in [100, 2000, 100_000, 1_000_000] {
            let calculator = Calculator::new().kernel(kernel);
            results.push(calculator.digits(places, 10).unwrap());
            results.push(calculator.of(&root).verify(true).digits(places / 2, 36).unwrap());
        }
        let multipliers: [&dyn Multiplier; 4] =
            [&Auto::new(kernel), &Schoolbook::new(kernel), &Fft::new(kernel), &Ntt::new(kernel)];
        for multiplier in multipliers {
            results.push(Calculator::new().multiplier(multiplier).digits(10_000, 10).unwrap());
        }
    }
    for cx in [128, 2000, 20_000].map(Context::new) {
        let x = cx.parse("21.7").unwrap();
        let functions = [Context::exp, Context::ln, Context::sin, Context::atan, Context::sqrt];
        results.extend(functions.map(|function| function(&cx, &x).unwrap().to_string()));
        results.push(x.as_f64().to_string());
    }
    results
}

#[test]
fn results_are_the_same_in_every_rounding_mode_on_every_thread() {
    let expected = results();
    for mode in DIRECTED {
        let set_mode = move |_| assert_eq!(fesetround(mode), 0);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).start_handler(set_mode);
        let found = pool.build().unwrap().install(|| rounding(mode, results));
        assert!(found == expected, "mode {mode:#x}");
    }
}
