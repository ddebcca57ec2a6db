//! Scalar multiplication, one row of the schoolbook method at a time.

pub(crate) const LENGTH_RULE: &str = "a product has as many limbs as its factors together";

/// The row operations. [`Portable`] has them in plain Rust, and x86 CPUs with `mulx` and `adx`
/// have a faster form. Each panics if the slice lengths do not match.
pub(crate) trait Rows: Copy {
    /// Adds a·factor to `out`, which is as long as `a`, and returns the carry limb.
    #[must_use]
    fn add_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64;
    /// Sets `out` to a·b.
    #[inline(always)]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        mul_by_rows(self, out, a, b);
    }
}

/// Sets `out` to a·b, with one row for each limb of `b`.
#[inline(always)]
pub(super) fn mul_by_rows(rows: impl Rows, out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(out.len() == a.len() + b.len(), "{LENGTH_RULE}");
    out[..a.len()].fill(0);
    for (i, &factor) in b.iter().enumerate() {
        out[i + a.len()] = rows.add_row(&mut out[i..i + a.len()], a, factor);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Rows for Portable {
    #[inline(always)]
    fn add_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64 {
        assert!(out.len() == a.len());
        let mut carry = 0;
        for (out, &limb) in out.iter_mut().zip(a) {
            let sum = u128::from(limb) * u128::from(factor) + u128::from(*out) + u128::from(carry);
            (*out, carry) = (sum as u64, (sum >> 64) as u64);
        }
        carry
    }
}
