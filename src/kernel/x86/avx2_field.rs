//! Residues in AVX2 doubles, and the shuffles of the exact transform.

use core::arch::x86_64::*;

use super::avx2::Avx2;
use super::intrinsics;
use crate::kernel::double_field::{self, DoubleField};
use crate::kernel::field::{BaseFraction, Encoding, Modular, Modulus};
use crate::kernel::simd::Simd;

impl Modular for Avx2 {
    const ENCODING: Encoding = Encoding::Double;
    type Field = DoubleField<Self>;

    #[inline(always)]
    fn load_repeated(self, words: &[u64], count: usize) -> __m256i {
        if count == Self::LANES {
            return self.load(words);
        }
        // SAFETY: the slice is checked to hold the two words, and `self` proves AVX2.
        unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(words[..2].as_ptr().cast())) }
    }

    intrinsics! {
        fn field(self, modulus: &Modulus) -> DoubleField<Self> { DoubleField::new(self, modulus) }
        fn zip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            (_mm256_permute2x128_si256::<0x20>(even, odd), _mm256_permute2x128_si256::<0x31>(even, odd))
        }
        fn unzip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let even = _mm256_permute2x128_si256::<0x20>(a, b);
            let odd = _mm256_permute2x128_si256::<0x31>(a, b);
            (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd))
        }
        fn split_product(self, x: __m256i, ratio: &BaseFraction) -> (__m256i, __m256i) {
            double_field::split_product(self, x, ratio)
        }
        fn split(self, x: __m256i, one: &BaseFraction) -> (__m256i, __m256i) { double_field::split(self, x, one) }
    }
}
