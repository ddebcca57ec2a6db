//! Residues in AVX2 doubles.
//!
//! A product x·y is held exactly as its rounded value h and the rest l = x·y − h, which FMA gives
//! without error. With q a whole number near x·y/p, h − q·p is a whole number below 2⁵³, and so
//! exact too. The residue is (h − q·p) + l. Only its size depends on how good q is.

use core::arch::x86_64::*;

use super::avx2::Avx2;
use crate::kernel::doubles::Doubles;
use crate::kernel::field::{Encoding, Field, Modular, Modulus, Ratio, Twiddle};
use crate::kernel::simd::Simd;

impl Avx2 {
    intrinsics! {
        fn remainder(self, x: __m256d, y: __m256d, quotient: __m256d, divisor: __m256d) -> __m256d {
            let high = _mm256_mul_pd(x, y);
            _mm256_add_pd(_mm256_fnmadd_pd(quotient, divisor, high), _mm256_fmsub_pd(x, y, high))
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct DoubleField {
    simd: Avx2,
    prime: __m256d,
    reciprocal: __m256d,
}

impl Field<__m256i> for DoubleField {
    intrinsics! {
        fn add(self, x: __m256i, y: __m256i) -> __m256i {
            self.simd.as_bits(_mm256_add_pd(self.simd.as_real(x), self.simd.as_real(y)))
        }
        fn sub(self, x: __m256i, y: __m256i) -> __m256i {
            self.simd.as_bits(_mm256_sub_pd(self.simd.as_real(x), self.simd.as_real(y)))
        }
        fn sub_sum(self, x: __m256i, y: __m256i) -> __m256i { self.sub(x, y) }
        fn mul(self, x: __m256i, w: Twiddle<__m256i>) -> __m256i {
            // |w/p| ≤ 1/2 is stored within 2⁻⁵⁵, so the quotient is off by at most 1/2 + 1/8.
            let (simd, x) = (self.simd, self.simd.as_real(x));
            let quotient = simd.whole_product(x, simd.as_real(w.quotient));
            simd.as_bits(simd.remainder(x, simd.as_real(w.value), quotient, self.prime))
        }
        fn product(self, x: __m256i, y: __m256i) -> __m256i {
            // Butterflies give |x| ≤ 4.5p, so |x·y/p| < 2⁵¹. Two roundings of 2⁻⁵³ each leave
            // the quotient off by less than 1.
            let (simd, x, y) = (self.simd, self.simd.as_real(x), self.simd.as_real(y));
            let quotient = simd.whole_product(_mm256_mul_pd(x, y), self.reciprocal);
            simd.as_bits(simd.remainder(x, y, quotient, self.prime))
        }
        fn reduce(self, x: __m256i) -> __m256i {
            let x = self.simd.as_real(x);
            let quotient = self.simd.whole_product(x, self.reciprocal);
            self.simd.as_bits(_mm256_fnmadd_pd(quotient, self.prime, x))
        }
        fn trim(self, x: __m256i) -> __m256i { x }
        fn exact(self, x: __m256i) -> __m256i { self.reduce(x) }
        fn residue(self, x: __m256i) -> __m256i { self.simd.as_bits(self.simd.to_reals(x)) }
        fn signed(self, x: __m256i) -> __m256i {
            self.simd.to_integers(self.simd.as_real(self.reduce(x)))
        }
    }
}

impl Modular for Avx2 {
    const ENCODING: Encoding = Encoding::Double;
    type Field = DoubleField;

    #[inline(always)]
    fn load_repeated(self, words: &[u64], count: usize) -> __m256i {
        if count == Self::LANES {
            return self.load(words);
        }
        // SAFETY: the slice is checked to hold the two words, and `self` proves AVX2.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(words[..2].as_ptr().cast())) }
    }

    intrinsics! {
        fn field(self, modulus: &Modulus) -> DoubleField {
            let prime = _mm256_set1_pd(modulus.prime as i64 as f64);
            DoubleField { simd: self, prime, reciprocal: _mm256_set1_pd(modulus.reciprocal) }
        }
        fn zip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            (_mm256_permute2x128_si256::<0x20>(even, odd), _mm256_permute2x128_si256::<0x31>(even, odd))
        }
        fn unzip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let even = _mm256_permute2x128_si256::<0x20>(a, b);
            let odd = _mm256_permute2x128_si256::<0x31>(a, b);
            (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd))
        }
        fn split_product(self, x: __m256i, ratio: &Ratio) -> (__m256i, __m256i) {
            let (x, factor) = (self.to_reals(x), _mm256_set1_pd(ratio.factor as f64));
            let quotient = self.whole_product(x, _mm256_set1_pd(ratio.double));
            let rest = self.remainder(x, factor, quotient, _mm256_set1_pd(ratio.base as f64));
            (self.to_integers(quotient), self.to_integers(rest))
        }
        fn split(self, x: __m256i, one: &Ratio) -> (__m256i, __m256i) {
            let x = self.to_reals(x);
            let quotient = self.whole_product(x, _mm256_set1_pd(one.double));
            let rest = _mm256_fnmadd_pd(quotient, _mm256_set1_pd(one.base as f64), x);
            (self.to_integers(quotient), self.to_integers(rest))
        }
    }
}
