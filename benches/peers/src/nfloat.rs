//! FLINT's floats of a fixed length, as far as the races need them.

use std::cell::UnsafeCell;
use std::ffi::{c_int, c_void};

use big_fixed::BigFixed;
use flint3_sys::gr_ctx_struct;

/// An exponent and a sign stand before the limbs of a number.
const HEADER_LIMBS: usize = 2;

/// Numbers of one precision, side by side. Each operation writes into one that exists already.
pub struct Nfloats {
    context: UnsafeCell<gr_ctx_struct>,
    words: Vec<u64>,
    stride: usize,
}

/// A number of an [`Nfloats`].
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    words: *mut c_void,
    context: &'a UnsafeCell<gr_ctx_struct>,
}

impl Nfloats {
    /// The `values`, none of them zero, cut to `bits` significant bits.
    pub fn new(bits: u64, values: &[BigFixed]) -> Self {
        let mut context = UnsafeCell::<gr_ctx_struct>::default();
        // SAFETY: the context is a live value.
        let status = unsafe { flint3_sys::nfloat_ctx_init(context.get_mut(), bits as i64, 0) };
        assert_eq!(status, 0, "nfloat has no numbers of {bits} bits");
        let mut words: Vec<u64> = Vec::new();
        for x in values {
            let exponent: i64 = x.abs().ilog2() + 1;
            let significand: BigFixed = (x >> exponent).with_frac_bits(bits);
            words.extend([exponent as u64, x.is_negative().into()]);
            words.extend(significand.to_parts().1);
        }
        let stride: usize = HEADER_LIMBS + bits as usize / 64;
        assert_eq!(words.len(), stride * values.len());
        Self { context, words, stride }
    }

    pub fn slots(&mut self) -> Vec<Slot<'_>> {
        let slot =
            |number: &mut [u64]| Slot { words: number.as_mut_ptr().cast(), context: &self.context };
        self.words.chunks_mut(self.stride).map(slot).collect()
    }

    /// The number at `index`, which is not zero.
    pub fn value(&self, index: usize) -> BigFixed {
        let (header, limbs) =
            self.words[index * self.stride..][..self.stride].split_at(HEADER_LIMBS);
        let significand = BigFixed::from_parts(header[1] != 0, limbs, 64 * limbs.len() as u64);
        significand.expect("it is short") << header[0] as i64
    }
}

/// Writes methods that set a number to the result of a function of FLINT's.
macro_rules! setters {
    ($($name:ident $function:ident($($operand:ident),*);)*) => {$(
        #[inline(always)]
        pub fn $name(self, $($operand: Self),*) {
            // SAFETY: all are valid numbers of one precision, and a result may be an operand.
            unsafe { flint3_sys::$function(self.words, $($operand.words,)* self.context.get()) };
        }
    )*};
}

impl Slot<'_> {
    setters! {
        set nfloat_set(x);
        set_square nfloat_sqr(x);
        set_sum nfloat_add(x, y);
        set_difference nfloat_sub(x, y);
        set_product nfloat_mul(x, y);
    }

    #[inline(always)]
    pub fn double(self) {
        // SAFETY: the number is valid, and a result may be an operand.
        unsafe { flint3_sys::nfloat_mul_2exp_si(self.words, self.words, 1, self.context.get()) };
    }

    #[inline(always)]
    pub fn is_above(self, other: Self) -> bool {
        // SAFETY: both are valid numbers of one precision, and neither is special.
        let order: c_int =
            unsafe { flint3_sys::_nfloat_cmp(self.words, other.words, self.context.get()) };
        order > 0
    }

    /// Sets it to the dot product of two runs of neighbours.
    pub fn set_dot(self, x: &[Self], y: &[Self]) {
        let (none, len): (*const c_void, i64) = (std::ptr::null(), x.len().min(y.len()) as i64);
        // SAFETY: the slots of a slice lie side by side, and each run has `len` of them.
        unsafe {
            flint3_sys::_nfloat_vec_dot(
                self.words,
                none,
                0,
                x[0].words,
                y[0].words,
                len,
                self.context.get(),
            )
        };
    }
}
