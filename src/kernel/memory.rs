//! Allocation that reports failure, and asks Linux for huge pages.

use alloc::vec::Vec;

use crate::Error;

/// The error for `len` values of `T` that could not be had.
pub(crate) fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory { bytes: (len as u64).saturating_mul(size_of::<T>() as u64) }
}

/// Returns `len` zeros. Large blocks come from the system untouched, and cost nothing until used.
pub(crate) fn zeroed<T: bytemuck::Pod>(len: usize) -> Result<Vec<T>, Error> {
    // Allocators keep small blocks in a fast cache that a request for zeroed memory passes by.
    if len <= 1024 / size_of::<T>() {
        let mut values = with_capacity(len)?;
        values.resize(len, T::zeroed());
        return Ok(values);
    }
    let mut values =
        bytemuck::allocation::try_zeroed_vec(len).map_err(|()| out_of_memory::<T>(len))?;
    ask_for_huge_pages(bytemuck::cast_slice_mut(&mut values));
    Ok(values)
}

/// Returns an empty vector with room for `len` values.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| out_of_memory::<T>(len))?;
    Ok(values)
}

/// Makes room for `extra` more values, and perhaps for as many again as there are.
pub(crate) fn reserve<T>(values: &mut Vec<T>, extra: usize) -> Result<(), Error> {
    values.try_reserve(extra).map_err(|_| out_of_memory::<T>(values.len() + extra))
}

/// The number of `words` before their first 64-byte boundary: at most seven.
pub(crate) fn misalignment(words: &[u64]) -> usize {
    (words.as_ptr().addr().wrapping_neg() % 64 / 8).min(words.len())
}

/// Returns the part of `words` from their first 64-byte boundary.
pub(crate) fn aligned(words: &mut [u64]) -> &mut [u64] {
    let skip = misalignment(words);
    &mut words[skip..]
}

/// One huge page saves 512 page faults, which would cost as much as the arithmetic.
#[cfg(all(feature = "std", target_os = "linux"))]
fn ask_for_huge_pages(bytes: &mut [u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    let skip = bytes.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
    let len = bytes.len().saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies inside `bytes`, and this advice changes no contents. If it is
        // refused, the pages stay small.
        unsafe { libc::madvise(bytes[skip..].as_mut_ptr().cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(feature = "std", target_os = "linux")))]
fn ask_for_huge_pages(_bytes: &mut [u8]) {}
