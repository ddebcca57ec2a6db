//! What may follow the digits: an exponent, and a footer.
//!
//! A footer is skipped. So it begins with a word or a rule, and nothing in it could be more digits of
//! the number.

use super::characters::{is_filler, is_line_end, is_minus};
use super::title::LONG_ALONE;

/// Reads an exponent such as `e4`, `E+04`, `D-3`, `*^4` or `× 10^4`, and returns what follows it.
pub fn exponent(text: &str) -> Option<(i64, &str)> {
    let power_of_ten = || {
        let factor: &str = text.strip_prefix(['×', 'x', '*', '·'])?.trim_start_matches(' ');
        ["10^", "10**", "^"].into_iter().find_map(|mark| factor.strip_prefix(mark))
    };
    let signed: &str = text.strip_prefix(['e', 'E', 'd', 'D']).or_else(power_of_ten)?;
    let digits: &str = signed.strip_prefix(|c: char| c == '+' || is_minus(c)).unwrap_or(signed);
    let rest: &str = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let size: i64 = digits[..digits.len() - rest.len()].parse().ok()?;
    Some((if signed.starts_with(is_minus) { -size } else { size }, rest))
}

/// Whether `text` may be skipped after digits in `radix`.
pub fn is_footer(text: &str, radix: u32) -> bool {
    // Such as "sha256", it may end in a short number.
    let is_word = |token: &str| {
        let letters: &str = token.trim_end_matches(|c: char| c.is_ascii_digit());
        let may_be_digits: bool = letters.chars().all(|c| c.is_digit(radix));
        let most_digits: usize = if letters.len() >= 2 { 3 } else { 0 };
        letters.chars().all(char::is_alphabetic)
            && !may_be_digits
            && token.len() - letters.len() <= most_digits
    };
    let is_prose = |line: &str| {
        let has_digits: bool = tokens(line).any(|token| !is_word(token));
        !has_digits || tokens(line).any(|token| is_word(token) && token.chars().count() > 1)
    };
    let first_line: &str = text.split(is_line_end).next().unwrap_or_default();
    let is_set_off: bool = first_line.starts_with(['#', '(', '/', '%']);
    (is_set_off || tokens(first_line).take(1).all(is_word))
        && text.split(is_line_end).all(|line| is_prose(line) && !has_long_number(line, radix))
}

/// The runs of letters and digits.
fn tokens(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| !c.is_alphanumeric()).filter(|token| !token.is_empty())
}

/// Whether a line holds a long number, grouped or not. Digits among the letters of a checksum are none.
fn has_long_number(line: &str, radix: u32) -> bool {
    let mut run = 0;
    let is_in_run = |c: char| c.is_alphanumeric() || is_filler(c);
    line.split(|c: char| !is_in_run(c)).any(|part| {
        run = 0;
        tokens(part).any(|token| {
            run = if token.chars().all(|c| c.is_digit(radix)) { run + token.len() } else { 0 };
            run >= LONG_ALONE
        })
    })
}
