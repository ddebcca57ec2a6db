//! The WebAssembly module of the page. `unsafe(no_mangle)` only keeps the names that worker.js calls.

use std::sync::{Mutex, MutexGuard};

use big_fixed::sqrt2::Calculator;

/// The digits of the last call, or its error message.
static TEXT: Mutex<String> = Mutex::new(String::new());

fn text() -> MutexGuard<'static, String> {
    TEXT.lock().expect("a panic ends the module")
}

/// Sets the text, and returns whether it is digits.
#[unsafe(no_mangle)]
pub extern "C" fn compute(places: usize) -> bool {
    let (is_digits, new): (bool, String) = match Calculator::new().digits(places, 10) {
        Ok(digits) => (true, digits),
        Err(error) => (false, error.to_string()),
    };
    *text() = new;
    is_digits
}

#[unsafe(no_mangle)]
pub extern "C" fn text_start() -> *const u8 {
    text().as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn text_len() -> usize {
    text().len()
}
