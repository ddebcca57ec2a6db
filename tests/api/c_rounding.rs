//! The rounding mode of doubles, set as a C library would set it.

use std::ffi::c_int;

// SAFETY: both are C's, with these types.
unsafe extern "C" {
    pub safe fn fegetround() -> c_int;
    pub safe fn fesetround(mode: c_int) -> c_int;
}

/// Down, up and toward zero, in some order.
pub const DIRECTED: [c_int; 3] = match () {
    () if cfg!(any(target_arch = "x86", target_arch = "x86_64")) => [1 << 10, 2 << 10, 3 << 10],
    () if cfg!(any(target_arch = "aarch64", target_arch = "arm")) => [1 << 22, 2 << 22, 3 << 22],
    () => [1, 2, 3],
};

/// Runs `task` in `mode`, and makes sure that it leaves the mode as it was.
pub fn rounding<R>(mode: c_int, task: impl FnOnce() -> R) -> R {
    let sums = || {
        [1e-30, -1e-30].map(|tiny| {
            std::hint::black_box([
                1.0 + std::hint::black_box(tiny),
                -1.0 + std::hint::black_box(tiny),
            ])
        })
    };
    assert_eq!(fesetround(mode), 0);
    let before: [[f64; 2]; 2] = sums();
    let result = task();
    assert_eq!((fegetround(), sums()), (mode, before));
    assert_eq!(fesetround(0), 0);
    assert_ne!(sums(), before);
    result
}
