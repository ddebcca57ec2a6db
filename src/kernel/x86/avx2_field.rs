//! Residues in AVX2 doubles.
//!
//! A product x·y is held exactly as its rounded value h and the rest l = x·y − h, which FMA gives
//! without error. With q a whole number near x·y/p, h − q·p is a whole number below 2⁵³, and so
//! exact too. The residue is (h − q·p) + l. Only its size depends on how good q is.

use core::arch::x86_64::*;

use super::ROUNDER;
use super::avx2::Avx2;
use crate::kernel::field::{Encoding, Field, Modular, Modulus, Ratio, Twiddle};
use crate::kernel::simd::Simd;

impl Avx2 {
    intrinsics! {
        fn doubles(self, x: __m256i) -> __m256d { _mm256_castsi256_pd(x) }
        fn bits(self, x: __m256d) -> __m256i { _mm256_castpd_si256(x) }
        fn to_doubles(self, x: __m256i) -> __m256d {
            let shifted = self.doubles(self.add(x, self.splat(ROUNDER.to_bits())));
            _mm256_sub_pd(shifted, _mm256_set1_pd(ROUNDER))
        }
        fn to_integers(self, x: __m256d) -> __m256i {
            let shifted = _mm256_add_pd(x, _mm256_set1_pd(ROUNDER));
            self.sub(self.bits(shifted), self.splat(ROUNDER.to_bits()))
        }
        fn rounded_product(self, x: __m256d, y: __m256d) -> __m256d {
            let rounder = _mm256_set1_pd(ROUNDER);
            _mm256_sub_pd(_mm256_fmadd_pd(x, y, rounder), rounder)
        }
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
            self.simd.bits(_mm256_add_pd(self.simd.doubles(x), self.simd.doubles(y)))
        }
        fn sub(self, x: __m256i, y: __m256i) -> __m256i {
            self.simd.bits(_mm256_sub_pd(self.simd.doubles(x), self.simd.doubles(y)))
        }
        fn sub_sum(self, x: __m256i, y: __m256i) -> __m256i { self.sub(x, y) }
        fn mul(self, x: __m256i, w: Twiddle<__m256i>) -> __m256i {
            // |w/p| ≤ 1/2 is stored within 2⁻⁵⁵, so the quotient is off by at most 1/2 + 1/8.
            let (simd, x) = (self.simd, self.simd.doubles(x));
            let quotient = simd.rounded_product(x, simd.doubles(w.quotient));
            simd.bits(simd.remainder(x, simd.doubles(w.value), quotient, self.prime))
        }
        fn product(self, x: __m256i, y: __m256i) -> __m256i {
            // Butterflies give |x| ≤ 4.5p, so |x·y/p| < 2⁵¹. Two roundings of 2⁻⁵³ each leave
            // the quotient off by less than 1.
            let (simd, x, y) = (self.simd, self.simd.doubles(x), self.simd.doubles(y));
            let quotient = simd.rounded_product(_mm256_mul_pd(x, y), self.reciprocal);
            simd.bits(simd.remainder(x, y, quotient, self.prime))
        }
        fn reduce(self, x: __m256i) -> __m256i {
            let x = self.simd.doubles(x);
            let quotient = self.simd.rounded_product(x, self.reciprocal);
            self.simd.bits(_mm256_fnmadd_pd(quotient, self.prime, x))
        }
        fn trim(self, x: __m256i) -> __m256i { x }
        fn exact(self, x: __m256i) -> __m256i { self.reduce(x) }
        fn residue(self, x: __m256i) -> __m256i { self.simd.bits(self.simd.to_doubles(x)) }
        fn signed(self, x: __m256i) -> __m256i {
            self.simd.to_integers(self.simd.doubles(self.reduce(x)))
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
            let (x, factor) = (self.to_doubles(x), _mm256_set1_pd(ratio.factor as f64));
            let quotient = self.rounded_product(x, _mm256_set1_pd(ratio.double));
            let rest = self.remainder(x, factor, quotient, _mm256_set1_pd(ratio.base as f64));
            (self.to_integers(quotient), self.to_integers(rest))
        }
        fn split(self, x: __m256i, one: &Ratio) -> (__m256i, __m256i) {
            let x = self.to_doubles(x);
            let quotient = self.rounded_product(x, _mm256_set1_pd(one.double));
            let rest = _mm256_fnmadd_pd(quotient, _mm256_set1_pd(one.base as f64), x);
            (self.to_integers(quotient), self.to_integers(rest))
        }
    }
}
