//! Draws the Mandelbrot set around the point i, in a window 10⁻⁶⁰ wide, where `f64` would see one
//! single point: `cargo run --release --example mandelbrot`
//!
//! An orbit stays below 2 until it escapes, so fixed point wastes nothing on an exponent.

use big_fixed::{BigFixed, Context, Error};

const COLUMNS: i32 = 78;
const ROWS: i32 = 34;
const MOST_STEPS: usize = 400;

/// The steps that z ← z² + c takes to leave the circle of radius 2. Products keep the precision
/// of their operands, so the numbers do not grow.
fn escape_time(re: &BigFixed, im: &BigFixed) -> usize {
    let (mut x, mut y, four) = (re.clone(), im.clone(), BigFixed::from(4));
    for step in 0..MOST_STEPS {
        let (xx, yy) = (&x * &x, &y * &y);
        if &xx + &yy > four {
            return step;
        }
        (x, y) = (xx - yy + re, ((x * y) << 1) + im);
    }
    MOST_STEPS
}

fn main() -> Result<(), Error> {
    let cell = Context::new(256).parse("1e-60")? / COLUMNS;
    // A character is about twice as high as it is wide.
    let time = |row: i32, column: i32| {
        escape_time(&(&cell * (column - COLUMNS / 2)), &(1 + &cell * (ROWS - 2 * row)))
    };
    let times: Vec<Vec<usize>> =
        (0..ROWS).map(|row| (0..COLUMNS).map(|column| time(row, column)).collect()).collect();
    let fastest = times.iter().flatten().min().copied().unwrap_or_default();
    let shades = b"   ..::-=+*#%@";
    for row in &times {
        let shade = |time: &usize| char::from(shades[(time - fastest).min(shades.len() - 1)]);
        println!("{}", row.iter().map(shade).collect::<String>());
    }
    Ok(())
}
