//! Prints π and e, cut off after a number of places:
//! `cargo run --release --example constants -- 1000`

use std::io::Write;
use std::process::ExitCode;

use big_fixed::{BigFixed, Context, Error, Rounding};

type Constant = fn(&Context<'static>) -> Result<BigFixed, Error>;

/// The constant lies between its floor and one last bit more. If both ends give the same digits,
/// those are right.
fn digits(constant: Constant, places: usize) -> Result<String, Error> {
    let mut bits = (places as u64).saturating_mul(3322) / 1000 + 64;
    loop {
        let low = constant(&Context::new(bits).rounding(Rounding::Floor))?;
        let high = &low + (BigFixed::from(1) >> bits);
        let text = low.to_string_radix(10, places, Rounding::Floor)?;
        if text == high.to_string_radix(10, places, Rounding::Floor)? {
            return Ok(text);
        }
        bits += 64;
    }
}

fn print(places: usize) -> Result<(), Box<dyn std::error::Error>> {
    let (pi, e) = (digits(Context::pi, places)?, digits(Context::e, places)?);
    match writeln!(std::io::stdout(), "π = {pi}\ne = {e}") {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let argument = std::env::args().nth(1).unwrap_or_else(|| "100".into());
    let Ok(places) = argument.replace('_', "").parse() else {
        eprintln!("error: '{argument}' is not a count of places, such as 1000");
        return ExitCode::from(2);
    };
    if let Err(error) = print(places) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
