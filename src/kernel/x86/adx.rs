//! Scalar rows with `mulx`, `adcx` and `adox`, which keep two carry chains going at once.
//! The compiler never emits the last two, so these are in assembly, unrolled by the assembler.

use core::arch::asm;

use super::Proof;
use crate::kernel::rows::{Rows, mul_by_rows};

#[derive(Clone, Copy)]
pub(super) struct Adx(pub(super) Proof);

/// What a row does with the limbs that are already in its output.
const SET: u8 = 0;
const ADD: u8 = 1;
const SUB: u8 = 2;

impl Adx {
    /// Sets `out` to a·factor + carry, or adds or subtracts that, and returns the carry limb.
    #[inline(always)]
    fn row<const N: usize, const MODE: u8>(
        self,
        out: &mut [u64; N],
        a: &[u64; N],
        factor: u64,
        mut carry: u64,
    ) -> u64 {
        // SAFETY: the code reads N limbs of `a` and of `out` and writes N of `out`, and `self`
        // proves the instructions.
        unsafe {
            asm!(
                "xor {zero:e}, {zero:e}",
                ".set .Loffset, 0",
                ".rept {n}",
                "mulx {high}, {low}, qword ptr [{a} + .Loffset]",
                ".if {mode} == 1",
                "adox {low}, qword ptr [{out} + .Loffset]",
                ".elseif {mode} == 2",
                // x − y is the complement of (the complement of x) + y.
                "mov {old}, qword ptr [{out} + .Loffset]",
                "not {old}",
                "adox {low}, {old}",
                ".endif",
                "adcx {low}, {carry}",
                ".if {mode} == 2",
                "not {low}",
                ".endif",
                "mov qword ptr [{out} + .Loffset], {low}",
                "mov {carry}, {high}",
                ".set .Loffset, .Loffset + 8",
                ".endr",
                "adcx {carry}, {zero}",
                ".if {mode}",
                "adox {carry}, {zero}",
                ".endif",
                n = const N,
                mode = const MODE,
                out = in(reg) out.as_mut_ptr(),
                a = in(reg) a.as_ptr(),
                carry = inout(reg) carry,
                low = out(reg) _,
                high = out(reg) _,
                old = out(reg) _,
                zero = out(reg) _,
                in("rdx") factor,
                options(nostack),
            );
        }
        carry
    }

    /// Does as many runs of N limbs as fit, and moves the slices past them.
    #[inline(always)]
    fn runs<const N: usize, const MODE: u8>(
        self,
        out: &mut &mut [u64],
        a: &mut &[u64],
        factor: u64,
        mut carry: u64,
    ) -> u64 {
        let ((out_runs, out_rest), (a_runs, a_rest)) =
            (core::mem::take(out).as_chunks_mut(), a.as_chunks());
        for (out, a) in out_runs.iter_mut().zip(a_runs) {
            carry = self.row::<N, MODE>(out, a, factor, carry);
        }
        (*out, *a) = (out_rest, a_rest);
        carry
    }

    #[inline(always)]
    fn long_row<const MODE: u8>(self, mut out: &mut [u64], mut a: &[u64], factor: u64) -> u64 {
        assert_eq!(out.len(), a.len());
        let carry = self.runs::<8, MODE>(&mut out, &mut a, factor, 0);
        let carry = self.runs::<4, MODE>(&mut out, &mut a, factor, carry);
        let carry = self.runs::<2, MODE>(&mut out, &mut a, factor, carry);
        self.runs::<1, MODE>(&mut out, &mut a, factor, carry)
    }

    /// Sets `out` to a·b for an `a` of N limbs and a `b` that is not empty.
    fn mul_unrolled<const N: usize>(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (Ok(a), true) = (a.try_into(), out.len() == N + b.len()) else {
            panic!("a product has as many limbs as its factors together");
        };
        for (i, &factor) in b.iter().enumerate() {
            let Some((row, [top, ..])) = out[i..].split_first_chunk_mut() else { return };
            *top = if i == 0 {
                self.row::<N, SET>(row, a, factor, 0)
            } else {
                self.row::<N, ADD>(row, a, factor, 0)
            };
        }
    }

    #[inline(never)]
    fn mul_long(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        mul_by_rows(self, out, a, b);
    }
}

impl Rows for Adx {
    #[inline(always)]
    fn add_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64 {
        self.long_row::<ADD>(out, a, factor)
    }

    #[inline(always)]
    fn sub_row(self, out: &mut [u64], a: &[u64], factor: u64) -> u64 {
        self.long_row::<SUB>(out, a, factor)
    }

    #[inline]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        type Product = fn(Adx, &mut [u64], &[u64], &[u64]);
        macro_rules! by_length {
            ($($n:literal)*) => { [Adx::mul_long, $(Adx::mul_unrolled::<$n>),*] };
        }
        static BY_LENGTH: [Product; 17] = by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
        let index = if a.len() < BY_LENGTH.len() && !b.is_empty() { a.len() } else { 0 };
        BY_LENGTH[index](self, out, a, b);
    }
}
