//! What serves the digits of any number: its text, the square root in the output's own radix, the
//! proof of a root, and progress reports.

#[cfg(feature = "std")]
pub(crate) mod delivery;
mod longhand;
pub(crate) mod newton;
pub(crate) mod progress;
pub(crate) mod proof;
pub(crate) mod residual;
pub(crate) mod root;
pub(crate) mod step;
mod step_memory;
pub(crate) mod text;
pub(crate) mod verify;
pub(crate) mod witness;
mod witness_memory;
pub(crate) mod workspace;

#[cfg(test)]
mod proof_tests;
#[cfg(test)]
mod tests;

use alloc::string::String;
use alloc::vec::Vec;

use crate::kernel::memory;
use crate::mul::Engine;
use crate::{BigFixed, Error, Rounding, limits, radix};
use progress::Reporter;
use root::Root;

/// The text of a decimal `root`, with `guard` digits in the first round. Its radicand may be a square.
pub(crate) fn decimal_root(root: Root, guard: usize) -> Result<String, Error> {
    limits::check_places(root.places)?;
    let whole: u64 = root.radicand.isqrt();
    if whole * whole == root.radicand {
        return BigFixed::from(whole).to_string_radix(10, root.places, Rounding::Floor);
    }
    let mut bytes: Vec<u8> = memory::zeroed(root.text_len())?;
    // Decimal limbs serve up to 5·10¹¹ digits, far past the limit.
    let (digits, _) =
        root.digits(&Engine::best(), &Reporter::new(None), guard)?.ok_or(Error::Faulty)?;
    digits.write(0, &mut bytes);
    radix::text::into_string(bytes)
}
