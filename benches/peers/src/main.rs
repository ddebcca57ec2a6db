//! Runs big-fixed beside its peers, checks that they agree, and prints Markdown tables.

mod alone;
mod arb;
#[path = "../../support/chart.rs"]
mod chart;
#[path = "../../support/command_line.rs"]
mod command_line;
mod constants;
mod differential;
mod digits;
mod floating;
mod formulas;
#[path = "../../../src/functions/list.rs"]
mod function_list;
mod functions;
mod loops;
mod nfloat;
mod numbers;
mod process;
mod products;
mod scaling;
mod special;
mod table;
#[path = "../../support/timing.rs"]
mod timing;

use clap::{Parser, ValueEnum};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The digits of the square root of 2, beside all peers
    Digits,
    /// Limb products, beside FLINT and GMP
    Products,
    /// BigFixed arithmetic and text, beside MPFR, Arb, dashu and malachite
    Numbers,
    /// Loops on Fixed and BigFixed, beside nfloat
    Loops,
    /// Floating beside MPFR, nfloat and Arb; a context of significant bits beside one of fraction bits
    Floating,
    /// Elementary functions, beside Arb and MPFR
    Functions,
    /// Gamma, erf and their relatives, beside Arb and MPFR
    Special,
    /// The constants beside Arb, and factorials beside GMP
    Constants,
    /// The digits of pi as text, and the memory for them, beside Arb
    Pi,
    /// big-fixed against itself: threads, routes, and growth with size
    Scaling,
    /// The command line as a whole process, up to a billion places to a file
    Process,
    /// The digits in steps of 10%, and just past each power of two
    Sweep,
    /// The products in the same steps
    ProductSweep,
    /// Every function in every mode against MPFR, for equality and not for time
    Differential,
    /// Random formulas against MPFR at far higher precision
    Formulas,
}

/// Ratios are the peer's time over ours: above 1, we are faster.
#[derive(Parser)]
struct Options {
    /// The parts to run
    #[arg(default_values = ["digits", "products", "numbers", "loops", "floating", "functions", "special", "constants", "scaling"])]
    parts: Vec<Part>,
    /// The most places, as a power of ten
    #[arg(long, default_value_t = 8, value_parser = clap::value_parser!(u32).range(2..=9))]
    largest: u32,
    /// The thread counts to compare at
    #[arg(long, value_delimiter = ',', default_values_t = [1, 2])]
    threads: Vec<usize>,
    /// Write docs/plots/peers.svg from the digits, and the tests' hard cases from the differential run
    #[arg(long)]
    save: bool,
    #[arg(long, hide = true, num_args = 3)]
    alone: Option<Vec<String>>,
}

/// Runs `task` with this many threads for us and for FLINT.
fn with_threads<R: Send>(count: usize, task: impl FnOnce() -> R + Send) -> R {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().expect("threads start");
    pool.install(|| {
        // SAFETY: no other thread is using FLINT, and these only resize or free its own state.
        unsafe { flint3_sys::flint_set_num_threads(count as i32) };
        let result = task();
        // SAFETY: as above.
        unsafe {
            flint3_sys::flint_set_num_threads(1);
            flint3_sys::flint_cleanup();
        }
        result
    })
}

fn main() {
    let options = Options::parse();
    if let Some(arguments) = &options.alone {
        return alone::run(arguments);
    }
    println!("Kernel: {}", big_fixed::mul::Kernel::best());
    for part in &options.parts {
        match part {
            Part::Digits => digits::run(options.largest, &options.threads, options.save),
            Part::Products => products::run(&options.threads),
            Part::Numbers => with_threads(1, numbers::run),
            Part::Loops => with_threads(1, loops::run),
            Part::Floating => with_threads(1, floating::run),
            Part::Functions => with_threads(1, functions::run),
            Part::Special => with_threads(1, special::run),
            Part::Constants => with_threads(1, constants::run),
            Part::Pi => constants::run_text(options.largest, &options.threads),
            Part::Scaling => scaling::run(options.largest),
            Part::Process => process::run(),
            Part::Sweep => digits::sweep(options.largest, &options.threads),
            Part::ProductSweep => products::sweep(&options.threads),
            Part::Differential => differential::run(options.save),
            Part::Formulas => formulas::run(),
        }
    }
}

/// Fails unless `is_covered` holds for the name of each function of one argument.
fn assert_covers_every_function(is_covered: impl Fn(&str) -> bool) {
    macro_rules! names {
        ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { [$(stringify!($name)),*] };
    }
    for name in function_list::for_functions!(names) {
        assert!(is_covered(name), "{name} is not held against MPFR");
    }
}
