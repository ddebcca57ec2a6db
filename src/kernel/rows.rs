//! Scalar multiplication, one row of the schoolbook method at a time.

pub(crate) const LENGTH_RULE: &str = "a product has as many limbs as its factors together";

/// The longest row of a triangle.
pub(crate) const MAX_TRIANGLE: usize = 24;

/// Runs `$row` for each `$len` in `$lens`, up to [`MAX_TRIANGLE`]. It is written out for each, so
/// that a row's length is a constant.
macro_rules! for_lengths {
    ($len:ident in $lens:expr => $row:expr) => {{
        let lens: core::ops::RangeInclusive<usize> = $lens;
        assert!(*lens.end() <= MAX_TRIANGLE);
        for_lengths!($len, lens, $row; 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24);
    }};
    ($len:ident, $lens:ident, $row:expr; $($each:literal)*) => {
        'rows: {$(
            let $len: usize = $each;
            if $len > *$lens.end() {
                break 'rows;
            }
            if $len >= *$lens.start() {
                $row;
            }
        )*}
    };
}

/// The row operations. [`Portable`] has them in plain Rust, and x86 CPUs with `mulx` and `adx`
/// have a faster form. Each panics if the slice lengths do not match.
pub(crate) trait Rows: Copy {
    /// Adds a·factor to `out`, which is as long as `a`, and returns the carry limb.
    #[must_use]
    fn add_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64;

    /// Doubles `out`, which is twice as long as `a`, and adds the square of each limb in its place.
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]);

    /// Sets `out` to a·b.
    #[inline(always)]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        mul_by_rows(self, out, a, b);
    }

    /// Sets `out` to a², for an `a` that is not empty. Each product of two different limbs is
    /// taken once.
    #[inline(never)]
    fn square(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() == 2 * a.len(), "{LENGTH_RULE}");
        out[..2].fill(0);
        for_lengths!(len in 1..=MAX_TRIANGLE.min(a.len() - 1) => square_row(self, out, a, len));
        for len in MAX_TRIANGLE + 1..a.len() {
            square_row(self, out, a, len);
        }
        self.double_and_add_squares(out, a);
    }

    /// Sets `out` to a·b without the products of limbs that start below limb `skipped`, and leaves
    /// the limbs below that as they are. So it is short by less than `skipped` units of the next limb.
    ///
    /// `a` has at most [`MAX_TRIANGLE`] limbs, and the product of both top limbs is not skipped.
    #[inline(never)]
    fn mul_high(self, out: &mut [u64], a: &[u64], b: &[u64], skipped: usize) {
        assert!(out.len() == a.len() + b.len(), "{LENGTH_RULE}");
        // The rows that start at limb `skipped` take ever more of the top of `a`.
        let shortest: usize = a.len().saturating_sub(skipped).max(1);
        let longest: usize = a.len().min(out.len() - 1 - skipped);
        let high: &mut [u64] = &mut out[skipped..];
        match high.first_chunk_mut::<4>() {
            // Clearing a fixed length takes no call.
            Some(first) if shortest <= 4 => *first = [0; 4],
            _ => high[..shortest].fill(0),
        }
        for_lengths!(len in shortest..=longest => {
            let (row, top) = high[..len + 1].split_at_mut(len);
            top[0] = self.add_row(row, &a[a.len() - len..], b[skipped + len - a.len()]);
        });
        for (index, &factor) in b.iter().enumerate().skip(skipped + 1) {
            out[index + a.len()] = self.add_row(&mut out[index..index + a.len()], a, factor);
        }
    }
}

/// Adds the limbs of `a` below limb `len`, times that one, to a square that has the rows before.
#[inline(always)]
fn square_row(rows: impl Rows, out: &mut [u64], a: &[u64], len: usize) {
    let (row, top) = out[len..2 * len + 2].split_at_mut(len);
    top[0] = rows.add_row(row, &a[..len], a[len]);
    top[1] = 0;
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

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        let mut carry: u64 = 0;
        for ([low, high], &limb) in out.as_chunks_mut().0.iter_mut().zip(a) {
            let pair: u128 = u128::from(*high) << 64 | u128::from(*low);
            // A square leaves room for a carry of up to 2.
            let square: u128 = u128::from(limb) * u128::from(limb) + u128::from(carry);
            let (sum, overflow): (u128, bool) = square.overflowing_add(pair << 1);
            carry = (*high >> 63) + u64::from(overflow);
            (*low, *high) = (sum as u64, (sum >> 64) as u64);
        }
    }
}

/// The `native_rows` of a CPU family whose fastest rows are the portable ones.
#[allow(dead_code, reason = "the x86 family has rows of its own")]
#[inline]
pub(crate) fn no_native_rows() -> Option<impl Rows> {
    None::<Portable>
}
