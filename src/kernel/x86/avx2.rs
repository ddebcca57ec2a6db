//! AVX2 with FMA: four lanes.

use core::arch::x86_64::*;

use super::Proof;
use super::sse2::Sse2;
use crate::kernel::simd::{PieceProducts, Simd, Word};

#[derive(Clone, Copy)]
pub(crate) struct Avx2(pub(super) Proof);

impl Simd for Avx2 {
    const LANES: usize = 4;
    type Vector = __m256i;

    #[inline]
    fn enter<R>(self, task: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx,avx2,fma,bmi2")]
        fn avx2<R>(task: impl FnOnce() -> R) -> R {
            task()
        }
        // SAFETY: `self` exists only if the CPU has these features.
        unsafe { avx2(task) }
    }

    moves!(_mm256_loadu_si256, _mm256_storeu_si256);

    intrinsics! {
        fn splat(self, value: u64) -> __m256i { _mm256_set1_epi64x(value as i64) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi64(a, b) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn shr(self, a: __m256i, bits: u32) -> __m256i {
            _mm256_srlv_epi64(a, self.splat(bits.into()))
        }
        fn shift_in(self, previous: __m256i, current: __m256i) -> __m256i {
            _mm256_alignr_epi8::<8>(current, _mm256_permute2x128_si256::<0x21>(previous, current))
        }
        fn below(self, a: __m256i, b: __m256i) -> u32 {
            let top = self.splat(1 << 63);
            self.negative(_mm256_cmpgt_epi64(_mm256_xor_si256(b, top), _mm256_xor_si256(a, top)))
        }
        fn equal(self, a: __m256i, b: __m256i) -> u32 { self.negative(_mm256_cmpeq_epi64(a, b)) }
        fn negative(self, a: __m256i) -> u32 { _mm256_movemask_pd(_mm256_castsi256_pd(a)) as u32 }
        fn add_where(self, mask: u32, a: __m256i, b: __m256i) -> __m256i {
            let bits = _mm256_set_epi64x(8, 4, 2, 1);
            let chosen = _mm256_cmpeq_epi64(self.and(self.splat(mask.into()), bits), bits);
            self.add(a, self.and(b, chosen))
        }
    }
}

impl PieceProducts for Avx2 {
    const PIECE_BITS: u32 = Sse2::PIECE_BITS;
    const MAX_LIMBS: usize = Sse2::MAX_LIMBS;
    const HALVES: bool = false;

    broadcast!();

    intrinsics! {
        fn shift_in_by(self, previous: __m256i, current: __m256i, count: usize) -> __m256i {
            let by_two = _mm256_permute2x128_si256::<0x21>(previous, current);
            match count {
                1 => self.shift_in(previous, current),
                2 => by_two,
                3 => _mm256_alignr_epi8::<8>(by_two, previous),
                _ => previous,
            }
        }
        fn add_low(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi64(sum, _mm256_mul_epu32(a, b))
        }
    }
}
