//! Places where the unit tests make the hardware fail. In any other build they are empty.

#[cfg(test)]
use std::cell::Cell;

#[cfg(test)]
thread_local! {
    /// The chances that are still to pass before a bit flips, and the choice of that bit.
    static PLAN: Cell<Option<(usize, u64)>> = const { Cell::new(None) };
}

/// A chance for one bit of `values` to flip.
#[inline(always)]
pub(crate) fn chance<T: bytemuck::Pod>(_values: &mut [T]) {
    #[cfg(test)]
    match PLAN.take() {
        Some((0, choice)) => flip(_values, choice),
        Some((passes, choice)) => PLAN.set(Some((passes - 1, choice))),
        None => {}
    }
}

/// A debug build asserts that limbs are small, so there only their low bits flip.
#[cfg(test)]
fn flip<T: bytemuck::Pod>(values: &mut [T], choice: u64) {
    let bits: usize = (8 * size_of::<T>()).min(if cfg!(debug_assertions) { 36 } else { 64 });
    let bit: usize = (choice >> 32) as usize % bits;
    let value: &mut T = &mut values[choice as u32 as usize % values.len()];
    bytemuck::bytes_of_mut(value)[bit / 8] ^= 1 << (bit % 8);
}

/// Runs `task` on this thread with a flipped bit at chance `index`, or returns `None` if it has fewer.
#[cfg(test)]
pub(crate) fn flipping<R>(index: usize, choice: u64, task: impl FnOnce() -> R) -> Option<R> {
    PLAN.set(Some((index, choice)));
    let result: R = task();
    PLAN.take().is_none().then_some(result)
}
