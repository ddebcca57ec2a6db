//! The WebAssembly module of the page. `unsafe(no_mangle)` only keeps the names that worker.js calls.

use std::sync::{Mutex, MutexGuard};

use big_fixed::{Calculator, Error, Formula, Rounding};

/// The formula, in UTF-8. After a call, its digits or its error message.
static TEXT: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Where the formula of the last call is wrong, counted in characters from 1; or 0.
static POSITION: Mutex<usize> = Mutex::new(0);

fn locked<T>(value: &'static Mutex<T>) -> MutexGuard<'static, T> {
    value.lock().expect("a panic ends the module")
}

fn digits(formula: &str, places: usize, rounding: Rounding) -> Result<String, Error> {
    let formula: Formula = if formula.trim().is_empty() { "√2" } else { formula }.parse()?;
    Calculator::new().of(&formula).rounding(rounding).digits(places, 10)
}

/// Makes room for a formula of `len` bytes, which the caller then writes.
#[unsafe(no_mangle)]
pub extern "C" fn text_room(len: usize) -> *mut u8 {
    let mut text = locked(&TEXT);
    text.resize(len, 0);
    text.as_mut_ptr()
}

/// Replaces the formula, and returns whether that is by digits. An empty one is √2.
#[unsafe(no_mangle)]
pub extern "C" fn compute(places: usize, to_nearest: bool) -> bool {
    let rounding: Rounding = if to_nearest { Rounding::NearestEven } else { Rounding::TowardZero };
    let mut text = locked(&TEXT);
    let result: Result<String, Error> = digits(&String::from_utf8_lossy(&text), places, rounding);
    *locked(&POSITION) = match result {
        Err(Error::InvalidFormula { position, .. } | Error::InvalidCharacter { position, .. }) => {
            position
        }
        _ => 0,
    };
    let is_digits: bool = result.is_ok();
    *text = result.unwrap_or_else(|error| error.to_string()).into_bytes();
    is_digits
}

#[unsafe(no_mangle)]
pub extern "C" fn error_position() -> usize {
    *locked(&POSITION)
}

#[unsafe(no_mangle)]
pub extern "C" fn text_start() -> *const u8 {
    locked(&TEXT).as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn text_len() -> usize {
    locked(&TEXT).len()
}
