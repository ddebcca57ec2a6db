//! `--significant`: a number as a mantissa, which is printed like any other, and an exponent.
//!
//! `Formula::to_scientific` finds the exponent too, but has no limit on its memory.

use std::io::{self, Write};

use big_fixed::{BigFixed, Calculator, Error, Formula, Rounding};

/// Returns `number`/10^`exponent`.
pub fn mantissa(number: &Formula, exponent: i64) -> Formula {
    // As it is written, a square root keeps its fast route.
    if exponent == 0 { number.clone() } else { number / Formula::from(10).powi(exponent) }
}

/// Returns the exponent of `number`, once that is rounded to `count` digits.
pub fn exponent(
    calculator: Calculator<'_>,
    number: &Formula,
    count: usize,
    rounding: Rounding,
) -> Result<i64, Error> {
    let log: Formula = number.abs().log10();
    let of_log: Calculator<'_> = calculator.of(&log).rounding(Rounding::NearestEven);
    let log: BigFixed = match of_log.approximate(40) {
        Ok(log) => log,
        // The number is 0, or its own job is going to give this error.
        Err(Error::Domain { function: "log10", .. }) => return Ok(0),
        // The figure must do for the digits as well.
        Err(error @ Error::OverBudget { .. }) => {
            return Err(of_log.memory_needed(count, 10).err().unwrap_or(error));
        }
        Err(error) => return Err(error),
    };
    // Rounding moves the logarithm by less than 10^−count.
    let nearest: BigFixed = log.round();
    if (&log - &nearest).abs().as_f64() > 0.1_f64.powi(count.min(9) as i32) {
        return log.floor().try_into();
    }
    // The number is near a power of ten. Only its digits tell whether it reaches that power.
    let lower: i64 = i64::try_from(nearest)? - 1;
    let mantissa: Formula = mantissa(number, lower);
    let mut digits = DigitCount(0);
    calculator.of(&mantissa).rounding(rounding).write_digits(count - 1, 10, &mut digits)?;
    Ok(lower + i64::from(digits.0 > count))
}

struct DigitCount(usize);

impl Write for DigitCount {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0 += text.iter().filter(|byte| byte.is_ascii_digit()).count();
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
