//! The contenders of race.mjs. Each makes all the digits as text, and returns the last nine.
//! `unsafe(no_mangle)` only keeps the names that it calls.

use dashu_base::SquareRoot;

fn ending(digits: &str) -> u32 {
    std::hint::black_box(digits)[digits.len() - 9..].parse().expect("they are digits")
}

#[unsafe(no_mangle)]
pub extern "C" fn ours(places: usize) -> u32 {
    ending(&big_fixed::sqrt2_digits(places))
}

#[unsafe(no_mangle)]
pub extern "C" fn by_dashu(places: usize) -> u32 {
    ending(&(dashu_int::UBig::from(5_u8).pow(2 * places) << (2 * places + 1)).sqrt().to_string())
}

#[unsafe(no_mangle)]
pub extern "C" fn by_num_bigint(places: usize) -> u32 {
    let power: num_bigint::BigUint = num_bigint::BigUint::from(5_u8).pow(2 * places as u32);
    ending(&(power << (2 * places + 1)).sqrt().to_string())
}
