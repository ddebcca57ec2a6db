//! Residues modulo the prime 2⁶¹ − 31, which check a product without a multiplier.
//!
//! A wrong product passes only if its error is a multiple of the prime, which no change of a single
//! bit, or of any run of 60 bits, can be.

const PRIME: u64 = (1 << 61) - 31;

pub(crate) fn of(limbs: &[u64]) -> u64 {
    // 2⁶⁴ ≡ 248 and 2⁶¹ ≡ 31, so the running value stays below 2⁶².
    let folded = limbs.iter().rev().fold(0, |high: u64, &limb| {
        let value = u128::from(high) * 248 + u128::from(limb);
        (value as u64 & ((1 << 61) - 1)) + 31 * (value >> 61) as u64
    });
    folded % PRIME
}

pub(crate) fn is_product(product: &[u64], a: &[u64], b: &[u64]) -> bool {
    u128::from(of(a)) * u128::from(of(b)) % u128::from(PRIME) == u128::from(of(product))
}
