//! Scalar rows with `mulx`, `adcx` and `adox`, which keep two carry chains going at once.
//! The compiler never emits the last two, so these are in assembly, unrolled by the assembler.

use core::arch::asm;

use super::Proof;
use crate::kernel::rows::{LENGTH_RULE, Rows, mul_by_rows};

#[derive(Clone, Copy)]
pub(super) struct Adx(pub(super) Proof);

impl Adx {
    /// Sets `out` to a·factor + carry, or with `ADD` adds that, and returns the carry limb.
    #[inline(always)]
    fn row<const N: usize, const ADD: bool>(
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
                ".set .Llimb, 0",
                ".rept {n}",
                // The two registers take turns to hold the high half of the last product.
                ".if .Llimb & 1",
                "mulx {even}, {low}, qword ptr [{a} + 8 * .Llimb]",
                "adcx {low}, {odd}",
                ".else",
                "mulx {odd}, {low}, qword ptr [{a} + 8 * .Llimb]",
                "adcx {low}, {even}",
                ".endif",
                ".if {add}",
                "adox {low}, qword ptr [{out} + 8 * .Llimb]",
                ".endif",
                "mov qword ptr [{out} + 8 * .Llimb], {low}",
                ".set .Llimb, .Llimb + 1",
                ".endr",
                ".if {n} & 1",
                "mov {even}, {odd}",
                ".endif",
                "adcx {even}, {zero}",
                "adox {even}, {zero}",
                n = const N,
                add = const ADD as u8,
                out = in(reg) out.as_mut_ptr(),
                a = in(reg) a.as_ptr(),
                even = inout(reg) carry,
                odd = out(reg) _,
                low = out(reg) _,
                zero = out(reg) _,
                in("rdx") factor,
                options(nostack),
            );
        }
        carry
    }

    /// Sets `out` to a·b for an `a` of N limbs and a `b` that is not empty.
    fn mul_unrolled<const N: usize>(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let (Ok(a), true) = (a.try_into(), out.len() == N + b.len()) else {
            panic!("{LENGTH_RULE}");
        };
        // With both lengths known, the compiler unrolls the rows too.
        if let (Ok(b), ..=6) = (<&[u64; N]>::try_from(b), N) {
            return self.all_rows::<N>(out, a, b);
        }
        self.all_rows::<N>(out, a, b);
    }

    #[inline(always)]
    fn all_rows<const N: usize>(self, out: &mut [u64], a: &[u64; N], b: &[u64]) {
        for (i, &factor) in b.iter().enumerate() {
            let Some((row, [top, ..])) = out[i..].split_first_chunk_mut() else { return };
            *top = if i == 0 {
                self.row::<N, false>(row, a, factor, 0)
            } else {
                self.row::<N, true>(row, a, factor, 0)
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
        assert!(out.len() == a.len());
        let (out_runs, out_rest) = out.as_chunks_mut::<8>();
        let (a_runs, a_rest) = a.as_chunks::<8>();
        let mut carry: u64 = 0;
        for (out, a) in out_runs.iter_mut().zip(a_runs) {
            carry = self.row::<8, true>(out, a, factor, carry);
        }
        macro_rules! rest {
            ($($n:literal)*) => {$(
                if let (Ok(out), Ok(a)) = ((&mut *out_rest).try_into(), a_rest.try_into()) {
                    return self.row::<$n, true>(out, a, factor, carry);
                }
            )*};
        }
        rest!(1 2 3 4 5 6 7);
        carry
    }

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(out.len() == 2 * a.len() && !a.is_empty());
        // SAFETY: the loop runs once for each limb of `a`, on two limbs of `out`, and `self` proves
        // the instructions. Its `lea` and `jrcxz` leave both carry flags alone.
        unsafe {
            asm!(
                "xor {low:e}, {low:e}",
                "2:",
                "mov rdx, qword ptr [{a}]",
                "mulx {high}, {low}, rdx",
                "mov rdx, qword ptr [{out}]",
                "adcx rdx, rdx",
                "adox {low}, rdx",
                "mov qword ptr [{out}], {low}",
                "mov rdx, qword ptr [{out} + 8]",
                "adcx rdx, rdx",
                "adox {high}, rdx",
                "mov qword ptr [{out} + 8], {high}",
                "lea {a}, [{a} + 8]",
                "lea {out}, [{out} + 16]",
                "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                out = inout(reg) out.as_mut_ptr() => _,
                a = inout(reg) a.as_ptr() => _,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") a.len() => _,
                out("rdx") _,
                options(nostack),
            );
        }
    }

    #[inline]
    fn mul(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        type Multiply = fn(Adx, &mut [u64], &[u64], &[u64]);
        macro_rules! by_length {
            ($($n:literal)*) => { [Adx::mul_long, $(Adx::mul_unrolled::<$n>),*] };
        }
        static BY_LENGTH: [Multiply; 21] =
            by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20);
        let index = if a.len() < BY_LENGTH.len() && !b.is_empty() { a.len() } else { 0 };
        BY_LENGTH[index](self, out, a, b);
    }
}
