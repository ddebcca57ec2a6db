//! The square root of 2: its digits, its value as a [`BigFixed`], and the choice of a route.

mod binary;
mod calculator;
mod digits;
mod job;
mod longhand;
mod matrix;
mod newton;
mod progress;
mod step;
mod verify;

#[cfg(test)]
mod tests;

use alloc::string::String;

pub use calculator::{Calculator, Division, Method};
pub use matrix::{CompactMatrix, FullMatrix};
pub use progress::{Progress, Stage};

use crate::error::or_panic;
use crate::kernel::memory;
use crate::mul::Engine;
use crate::{BigFixed, Error, Rounding, limits, radix};
use digits::Digits;

/// Returns ⌊√2·2^`bits`⌋/2^`bits`, by the compact matrix power and long division.
///
/// # Panics
/// Past [`limits::MAX_BITS`], or the memory that can be had. [`Calculator::approximate`] returns an
/// error instead.
///
/// ```
/// let root = big_fixed::sqrt2::approximate(40);
/// assert_eq!(format!("{root:#x}"), "0x1.6a09e667f3");
/// ```
#[must_use]
#[track_caller]
pub fn approximate(bits: u64) -> BigFixed {
    or_panic(Calculator::new().method(Method::CompactMatrix).approximate(bits))
}

/// Returns √2 in decimal, cut off after `places` places and never rounded.
///
/// The time is quasi-linear, and long jobs use the threads of the caller's rayon pool.
///
/// # Panics
/// Past [`limits::MAX_PLACES`], or the memory that can be had. [`Calculator::digits`] returns an
/// error instead.
///
/// ```
/// assert_eq!(big_fixed::sqrt2_digits(10), "1.4142135623");
/// assert_eq!(big_fixed::sqrt2_digits(0), "1");
/// ```
#[must_use]
#[track_caller]
pub fn sqrt2_digits(places: usize) -> String {
    or_panic(Calculator::new().digits(places, 10))
}

/// Returns √`radicand` in decimal, cut off after `places` places, by the route of [`sqrt2_digits`].
///
/// # Panics
/// Past [`limits::MAX_PLACES`], or the memory that can be had.
///
/// ```
/// assert_eq!(big_fixed::sqrt_digits(200, 5), "14.14213");
/// assert_eq!(big_fixed::sqrt_digits(9, 3), "3.000");
/// ```
#[must_use]
#[track_caller]
pub fn sqrt_digits(radicand: u64, places: usize) -> String {
    or_panic(decimal_root(radicand, places, digits::usual_guard(10)))
}

fn decimal_root(radicand: u64, places: usize, guard: usize) -> Result<String, Error> {
    limits::check_places(places)?;
    let whole = radicand.isqrt();
    if whole * whole == radicand {
        return BigFixed::from(whole).to_string_radix(10, places, Rounding::Floor);
    }
    let mut bytes = memory::zeroed(digits::text_len(radicand, 10, places))?;
    // Decimal limbs serve up to 7·10¹⁰ digits, far past the limit.
    Digits::direct(&Engine::best(), radicand, 10, places, guard)?
        .ok_or(Error::Faulty)?
        .write(0, &mut bytes);
    radix::text::into_string(bytes)
}
