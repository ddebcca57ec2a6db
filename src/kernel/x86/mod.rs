//! The x86-64 kernels, and the detection that hands out their tokens.

/// Writes trait methods whose bodies are intrinsics on values, without pointers.
macro_rules! intrinsics {
    ($(fn $name:ident($this:ident $(, $arg:ident: $type:ty)*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe)]
        fn $name($this $(, $arg: $type)*) -> $output {
            // SAFETY: the body touches no memory, and `self` exists only if the CPU has the
            // instructions.
            unsafe { $body }
        }
    )*};
}

/// Writes `load` and `store` from the unaligned move intrinsics, and `prefetch`.
macro_rules! moves {
    ($load:ident, $store:ident) => {
        #[inline(always)]
        fn load<T: Word>(self, words: &[T]) -> Self::Vector {
            // SAFETY: the slice is checked to hold a whole vector, and the CPU has the move.
            unsafe { $load(words[..Self::LANES].as_ptr().cast()) }
        }
        #[inline(always)]
        fn store<T: Word>(self, words: &mut [T], vector: Self::Vector) {
            // SAFETY: as in `load`; every bit pattern is a valid `Word`.
            unsafe { $store(words[..Self::LANES].as_mut_ptr().cast(), vector) }
        }
        #[inline(always)]
        fn prefetch(self, words: &[u64], offset: usize) {
            // SAFETY: a prefetch reads nothing and cannot fault, whatever the address.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(words.as_ptr().wrapping_add(offset).cast()) }
        }
    };
}

/// The lanes of a vector in memory, from where each is broadcast by a load.
#[inline(always)]
fn lanes<V: bytemuck::Pod>(vector: &V) -> &[u64] {
    bytemuck::cast_slice(core::slice::from_ref(vector))
}

mod adx;
mod avx2;
mod avx2_field;
mod avx2_pieces;
mod avx512;
mod avx512_field;
mod sse2;

use core::sync::atomic::{AtomicU8, Ordering};

use super::rows::Rows;
use super::{CAP, Kernel, LEVELS, Level};

#[cfg(feature = "std")]
macro_rules! has {
    ($($feature:tt),*) => { $(std::is_x86_feature_detected!($feature))&&* };
}
#[cfg(not(feature = "std"))]
macro_rules! has {
    ($($feature:tt),*) => { $(cfg!(target_feature = $feature))&&* };
}

/// The bit of [`features`] for `mulx` and `adx`. The two bits below it hold the best level.
const ADX: u8 = 4;
/// The bit that is set once the CPU has been asked.
const DETECTED: u8 = 8;

/// What the CPU can do, in one byte, because the smallest operations ask each time.
#[inline]
fn features() -> u8 {
    static FEATURES: AtomicU8 = AtomicU8::new(0);

    #[cold]
    fn detect() -> u8 {
        let avx2 = has!("avx", "avx2", "fma", "bmi2");
        let avx512 =
            has!("avx512f", "avx512dq", "avx512bw", "avx512vl", "avx512ifma", "avx512vbmi");
        let level = match (avx2, avx512) {
            (true, true) => Level::Avx512,
            (true, false) => Level::Avx2,
            (false, _) => Level::Sse2,
        };
        // A CPU without AVX2 has no `adx` either.
        let adx: bool = if CAP >= Level::Avx2 { has!("bmi2", "adx") } else { false };
        let features: u8 = DETECTED | level.min(CAP) as u8 | if adx { ADX } else { 0 };
        FEATURES.store(features, Ordering::Relaxed);
        features
    }

    match FEATURES.load(Ordering::Relaxed) {
        0 => detect(),
        known => known,
    }
}

#[inline]
pub(super) fn best_level() -> Level {
    LEVELS[usize::from(features() % ADX)]
}

/// The CPU's own row operations, if it has faster ones than the portable.
#[inline]
pub(crate) fn native_rows() -> Option<impl Rows> {
    (features() & ADX != 0).then_some(adx::Adx(Proof(())))
}

/// The field of every token. Only this module can make one, and does so after detection.
#[derive(Clone, Copy)]
struct Proof(());

/// A kernel as the token of its instruction set.
pub(crate) enum Token {
    Scalar,
    Sse2(sse2::Sse2),
    Avx2(avx2::Avx2),
    Avx512(avx512::Avx512),
}

#[inline(always)]
pub(crate) fn token(kernel: Kernel) -> Token {
    // A `Kernel` above the best level is never made.
    match kernel.0 {
        Level::Scalar => Token::Scalar,
        #[cfg(test)]
        Level::Model => Token::Scalar,
        Level::Sse2 => Token::Sse2(sse2::Sse2(Proof(()))),
        Level::Avx2 => Token::Avx2(avx2::Avx2(Proof(()))),
        Level::Avx512 => Token::Avx512(avx512::Avx512(Proof(()))),
    }
}

/// Evaluates `$body` with `$simd` bound to the token that runs the kernel's exact transform.
///
/// SSE2 has neither a wide product nor a fused one, so its two lanes would lose to scalar code.
macro_rules! with_field {
    ($kernel:expr, |$simd:ident| $body:expr) => {
        match $crate::kernel::arch::token($kernel) {
            $crate::kernel::arch::Token::Avx512($simd) => $body,
            $crate::kernel::arch::Token::Avx2($simd) => $body,
            _ => {
                let $simd = $crate::kernel::scalar::Scalar;
                $body
            }
        }
    };
}

/// Evaluates `$body` with `$simd` bound to the kernel's token, or `$scalar` if it has no vectors.
macro_rules! with_vectors {
    ($kernel:expr, |$simd:ident| $body:expr, $scalar:expr) => {
        match $crate::kernel::arch::token($kernel) {
            $crate::kernel::arch::Token::Avx512($simd) => $body,
            $crate::kernel::arch::Token::Avx2($simd) => $body,
            $crate::kernel::arch::Token::Sse2($simd) => $body,
            $crate::kernel::arch::Token::Scalar => $scalar,
        }
    };
}
pub(crate) use {with_field, with_vectors};
