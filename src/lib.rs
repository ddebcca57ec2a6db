//! Arbitrary-precision binary fixed-point numbers, and the digits of √2, exact to the last one.
//!
//! ```
//! use big_fixed::{BigFixed, Context, Rounding, sqrt2_digits};
//!
//! assert_eq!(sqrt2_digits(10), "1.4142135623");
//!
//! let third = BigFixed::from(1) / 3;
//! assert_eq!(format!("{third:.5}"), "0.33333");
//!
//! let cx = Context::new(8).rounding(Rounding::Ceil);
//! assert_eq!(cx.sqrt(&BigFixed::from(2))?, BigFixed::from(363) >> 8);
//! # Ok::<(), big_fixed::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | get digits | [`sqrt2_digits`], [`sqrt_digits`], [`Calculator`] |
//! | get the digits of any formula | [`Formula`] |
//! | run code for `f64` at up to 4,096 bits | [`Floating`], a `Copy` type with the trait `Float` |
//! | iterate fastest on values of a known range | [`Fixed`], a `Copy` type that carries its precision |
//! | calculate at any size | [`BigFixed`] for operators, [`Context`] to choose precision and rounding |
//! | choose or write a multiplication | [`mul`] |
//!
//! | feature | default | adds |
//! |---|---|---|
//! | `std` | yes | run-time CPU detection, `write_digits` and work on disk; without it, `no_std` with `alloc` |
//! | `parallel` | yes | threads from the caller's rayon pool |
//! | `nalgebra` | no | simba's `ComplexField` and `RealField`, which nalgebra's solvers need |
//! | `approx` | no | `AbsDiffEq`, `RelativeEq` and `UlpsEq` |
//! | `num-bigint` | no | exact conversion from and to big integers |
//! | `rand` | no | uniform numbers, in the module `random` |
//! | `serde` | no | an exact stored form, and others in the module `stored` |
//!
//! Outside a rayon pool, the first job that is long enough for threads starts the global pool, as a
//! `par_iter` would. To configure that pool, do so before. Short jobs leave rayon alone.
//!
//! A debug build is many times slower. To keep this crate fast in yours, add to `Cargo.toml`:
//!
//! ```toml
//! [profile.dev.package.big-fixed]
//! opt-level = 3
//! debug-assertions = false
//! overflow-checks = false
//! ```

#![cfg_attr(not(any(feature = "std", test)), no_std)]
#![deny(unsafe_code)]
// Without a vector kernel, the code for vectors of limbs has nothing to run on.
#![cfg_attr(
    any(
        big_fixed_portable,
        not(any(target_feature = "neon", target_feature = "simd128", target_arch = "x86_64"))
    ),
    allow(dead_code, unused_imports)
)]

extern crate alloc;

// The layers, from the bottom up. Each uses only those before it.
mod error;
mod fault;

pub mod limits;

mod kernel;

mod threads;
mod tuning;

mod limbs;

mod transform;

pub mod mul;

mod div;

mod radix;
mod root;

mod big_fixed;

mod functions;

mod forwarding;

mod fixed;
mod floating;

mod formula;

mod ecosystem;

mod digits;

pub mod sqrt2;

mod calculator;

#[cfg(test)]
mod testing;

#[cfg(feature = "rand")]
pub use big_fixed::random;
#[cfg(feature = "serde")]
pub use big_fixed::stored;
pub use big_fixed::{BigFixed, Context, Rounding};
pub use calculator::Calculator;
pub use calculator::shortcuts::{sqrt_digits, sqrt2_digits};
pub use digits::delivery::progress::{Progress, Stage};
pub use error::Error;
pub use fixed::Fixed;
pub use floating::Floating;
pub use formula::Formula;
#[cfg(big_fixed_chain)]
#[doc(hidden)]
pub use threads::chain::work_and_chain;

/// Runs the examples of the README and of the guide as tests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/numbers.md"), include_str!("../docs/formulas.md"))]
struct Manual;
