//! What serves the digits of any number: its text, the square root in the output's own radix, the
//! proof of a root, and progress reports.

mod longhand;
mod newton;
pub(crate) mod progress;
mod step;
mod text;
pub(crate) mod verify;

#[cfg(test)]
mod tests;

use alloc::string::String;
use alloc::vec::Vec;

use crate::kernel::memory;
use crate::mul::Engine;
use crate::{BigFixed, Error, Rounding, limits, radix};
pub(crate) use text::{Digits, Direct, text_len, usual_guard};

/// √`radicand` in decimal, with `guard` digits in the first round.
pub(crate) fn decimal_root(radicand: u64, places: usize, guard: usize) -> Result<String, Error> {
    limits::check_places(places)?;
    let whole = radicand.isqrt();
    if whole * whole == radicand {
        return BigFixed::from(whole).to_string_radix(10, places, Rounding::Floor);
    }
    let mut bytes: Vec<u8> = memory::zeroed(text_len(radicand, 10, places))?;
    // Decimal limbs serve up to 7·10¹⁰ digits, far past the limit.
    Digits::direct(&Engine::best(), radicand, 10, places, guard)?
        .ok_or(Error::Faulty)?
        .write(0, &mut bytes);
    radix::text::into_string(bytes)
}
