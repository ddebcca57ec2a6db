//! An allocator that counts, and refuses on demand.
//!
//! It keeps the default `realloc`, which copies, so a block that grows or shrinks counts twice.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct TestAllocator {
    used: AtomicUsize,
    peak: AtomicUsize,
    cap: AtomicUsize,
    /// The allocations that are granted before one is refused.
    countdown: AtomicUsize,
}

impl TestAllocator {
    pub const fn new() -> Self {
        Self {
            used: AtomicUsize::new(0),
            peak: AtomicUsize::new(0),
            cap: AtomicUsize::new(usize::MAX),
            countdown: AtomicUsize::new(usize::MAX),
        }
    }

    /// The most bytes that were in use since [`TestAllocator::restart_peak`].
    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    /// Returns the bytes in use, from which the peak now counts.
    pub fn restart_peak(&self) -> usize {
        let used: usize = self.used.load(Relaxed);
        self.peak.store(used, Relaxed);
        used
    }

    /// Runs `task` with only `bytes` more to be had.
    pub fn capped<R>(&self, bytes: usize, task: impl FnOnce() -> R) -> R {
        self.cap.store(self.used.load(Relaxed) + bytes, Relaxed);
        let result: R = task();
        self.cap.store(usize::MAX, Relaxed);
        result
    }

    /// Runs `task` with its allocation number `index` refused, and tells whether it made that many.
    pub fn refusing<R>(&self, index: usize, task: impl FnOnce() -> R) -> (R, bool) {
        self.countdown.store(index, Relaxed);
        let result: R = task();
        (result, self.countdown.swap(usize::MAX, Relaxed) > index)
    }
}

// SAFETY: every block comes from `System` and goes back to it, with the caller's layout.
unsafe impl GlobalAlloc for TestAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let used: usize = self.used.fetch_add(layout.size(), Relaxed) + layout.size();
        if self.countdown.fetch_sub(1, Relaxed) == 0 || used > self.cap.load(Relaxed) {
            self.used.fetch_sub(layout.size(), Relaxed);
            return std::ptr::null_mut();
        }
        self.peak.fetch_max(used, Relaxed);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.used.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller keeps the contract of `dealloc`.
        unsafe { System.dealloc(block, layout) }
    }
}
