//! A multiplier of your own, here num-bigint's, does all the big multiplications of a job:
//! `cargo run --release --example custom_multiplier`

use std::sync::atomic::{AtomicUsize, Ordering};

use big_fixed::mul::Multiplier;
use big_fixed::sqrt2::Calculator;
use big_fixed::{Context, Error};
use num_bigint::BigUint;

#[derive(Default)]
struct NumBigint {
    products: AtomicUsize,
}

impl Multiplier for NumBigint {
    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let number = |limbs: &[u64]| {
            BigUint::new(
                limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
            )
        };
        let product = (number(a) * number(b)).to_u64_digits();
        out.fill(0);
        out[..product.len()].copy_from_slice(&product);
        self.products.fetch_add(1, Ordering::Relaxed);
    }
}

fn main() -> Result<(), Error> {
    let mine = NumBigint::default();
    let count = || mine.products.swap(0, Ordering::Relaxed);

    // Verification would catch a wrong product.
    let digits = Calculator::new().multiplier(&mine).verify(true).digits(100_000, 10)?;
    println!(
        "√2 = {}…{}, verified, in {} products",
        &digits[..12],
        &digits[digits.len() - 10..],
        count()
    );

    let pi = Context::new(100_000).multiplier(&mine).pi()?;
    println!("π = {pi:.20}…, to 100,000 bits, in {} products", count());
    Ok(())
}
