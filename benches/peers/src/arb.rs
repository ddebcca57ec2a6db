//! Arb's numbers, as far as the races need them.

use std::ffi::{CStr, c_char};

use big_fixed::BigFixed;
use flint3_sys::{arb_struct, fmpz};

/// Arb does not round correctly, so it gets this many bits more than we do.
pub const EXTRA_BITS: u64 = 16;

pub type Function = unsafe extern "C" fn(*mut arb_struct, *const arb_struct, i64);
pub type Operation =
    unsafe extern "C" fn(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
pub type Constant = unsafe extern "C" fn(*mut arb_struct, i64);

/// All zeros is Arb's zero.
#[derive(Default)]
pub struct Arb(arb_struct);

impl Arb {
    /// The same value as `x`.
    pub fn new(x: &BigFixed) -> Self {
        let (negative, limbs, frac_bits) = x.to_parts();
        let mut ball: Self = Self::default();
        let mut whole: fmpz = 0;
        // SAFETY: every pointer is to a live value, and `whole` is freed once.
        unsafe {
            flint3_sys::fmpz_set_ui_array(&mut whole, limbs.as_ptr(), limbs.len() as i64);
            if negative {
                flint3_sys::fmpz_neg(&mut whole, &whole);
            }
            flint3_sys::arb_set_fmpz_2exp(&mut ball.0, &whole, &-(frac_bits as fmpz));
            flint3_sys::fmpz_clear(&mut whole);
        }
        ball
    }

    pub fn set_function(&mut self, function: Function, x: &Self, bits: u64) {
        // SAFETY: both are valid balls.
        unsafe { function(&mut self.0, &x.0, (bits + EXTRA_BITS) as i64) };
    }

    pub fn set_operation(&mut self, operation: Operation, x: &Self, y: &Self, bits: u64) {
        // SAFETY: all three are valid balls.
        unsafe { operation(&mut self.0, &x.0, &y.0, (bits + EXTRA_BITS) as i64) };
    }

    pub fn add_assign(&mut self, other: &Self, bits: u64) {
        let own: *mut arb_struct = &mut self.0;
        // SAFETY: both are valid balls, and Arb lets a result be an operand.
        unsafe { flint3_sys::arb_add(own, own, &other.0, (bits + EXTRA_BITS) as i64) };
    }

    pub fn set_text(&mut self, text: &CStr, bits: u64) {
        // SAFETY: the ball is valid, and the text ends in a zero.
        unsafe { flint3_sys::arb_set_str(&mut self.0, text.as_ptr(), (bits + EXTRA_BITS) as i64) };
    }

    /// Computes a constant, after FLINT has forgotten all that it keeps.
    pub fn constant(constant: Constant, bits: u64) -> Self {
        let mut ball: Self = Self::default();
        // SAFETY: no other value of FLINT's is alive, and the ball is valid.
        unsafe {
            flint3_sys::flint_cleanup();
            constant(&mut ball.0, (bits + EXTRA_BITS) as i64);
        }
        ball
    }

    /// Checks that the size of its midpoint is that of `ours`, which is rounded to nearest.
    pub fn assert_close(&self, ours: &BigFixed) {
        let bits: u64 = ours.frac_bits();
        let mut whole: fmpz = 0;
        let mut limbs: Vec<u64> = vec![0; ours.to_parts().1.len() + 2];
        // SAFETY: every pointer is to a live value, a midpoint near ours fits the limbs, and `whole` is freed once.
        unsafe {
            flint3_sys::arf_get_fmpz_fixed_si(&mut whole, &self.0.mid, -(bits as i64));
            flint3_sys::fmpz_abs(&mut whole, &whole);
            flint3_sys::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as i64, &whole);
            flint3_sys::fmpz_clear(&mut whole);
        }
        let theirs: BigFixed = BigFixed::from_parts(false, &limbs, bits).expect("it is small");
        assert!(((theirs - ours.abs()) << bits).abs() <= 2.into(), "Arb differs at {bits} bits");
    }

    /// Its first `digits` digits, rounded.
    pub fn text(&self, digits: usize) -> FlintText {
        const NO_RADIUS: u64 = 2;
        // SAFETY: the ball is valid.
        FlintText(unsafe { flint3_sys::arb_get_str(&self.0, digits as i64, NO_RADIUS) })
    }
}

impl Drop for Arb {
    fn drop(&mut self) {
        // SAFETY: the ball is valid, and is cleared once.
        unsafe { flint3_sys::arb_clear(&mut self.0) };
    }
}

/// Digits that FLINT has allocated. They are not copied, which would slow it.
pub struct FlintText(pub *mut c_char);

impl AsRef<[u8]> for FlintText {
    fn as_ref(&self) -> &[u8] {
        // SAFETY: FLINT ends its text with a zero, and it lives until `drop`.
        unsafe { CStr::from_ptr(self.0) }.to_bytes()
    }
}

impl Drop for FlintText {
    fn drop(&mut self) {
        // SAFETY: the text came from FLINT's allocator, and is freed once.
        unsafe { flint3_sys::flint_free(self.0.cast()) };
    }
}
