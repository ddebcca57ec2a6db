//! `--significant`: a number as a mantissa, which is printed like any other, and an exponent.

use big_fixed::{Error, Formula, Rounding};

/// The digits that nearly always tell the exponent.
const SAMPLE: usize = 30;

/// Returns the mantissa, and the text that follows its `count` digits.
pub fn split(
    number: &Formula,
    count: usize,
    rounding: Rounding,
) -> Result<(Formula, String), Error> {
    let mut text: String = number.to_scientific(count.min(SAMPLE), rounding)?;
    // Such a sample may come from a run of nines that more digits would not carry through.
    if count > SAMPLE && text.contains(&format!("1.{}e", "0".repeat(SAMPLE - 1))) {
        text = number.to_scientific(count, rounding)?;
    }
    let exponent: Option<i64> = text.rsplit_once('e').and_then(|(_, end)| end.parse().ok());
    let exponent: i64 = exponent.expect("scientific text ends in an exponent");
    // As it is written, a square root keeps its fast route.
    let mantissa: Formula =
        if exponent == 0 { number.clone() } else { number / Formula::from(10).powi(exponent) };
    Ok((mantissa, format!("e{exponent}")))
}
