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
use crate::{Error, limits, radix};
use progress::Reporter;
use root::{Direct, Root};

/// The text of a decimal `root`, with `guard` digits in the first round.
pub(crate) fn decimal_root(root: Root, guard: usize) -> Result<String, Error> {
    limits::check_places(root.places)?;
    let engine = Engine::best();
    let attempt = || {
        let mut bytes: Vec<u8> = memory::zeroed(root.text_len())?;
        // Decimal limbs serve up to 5·10¹¹ digits, far past the limit.
        let (digits, _) =
            root.digits(&engine, &Reporter::new(None), guard)?.ok_or(Error::Faulty)?;
        digits.write(0, &mut bytes);
        drop(digits);
        radix::text::into_string(bytes)
    };
    attempt().map_err(|error| match (error, root.way(engine.kernel, guard)) {
        (Error::OutOfMemory { .. }, Some(Direct::Newton(layout))) => {
            Error::OutOfMemory { bytes: layout.bytes(engine.kernel) + root.text_len() as u64 }
        }
        (error, _) => error,
    })
}
