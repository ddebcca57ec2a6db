//! Finding a rayon pool, and starting the global one without a panic.
//!
//! rayon tries only once to start its global pool, and panics ever after if that fails. Nor can it be
//! asked whether that pool runs, but by an attempt to start it.

use std::error::Error;
use std::sync::OnceLock;
use std::{env, thread};

use rayon_core::{ThreadBuilder, ThreadPoolBuilder};

use crate::kernel::os::process;

/// The threads of the current pool, or 1 if the global pool cannot run.
pub(super) fn size() -> usize {
    static GLOBAL_RUNS: OnceLock<bool> = OnceLock::new();
    let is_inside: bool = rayon_core::current_thread_index().is_some();
    if is_inside || *GLOBAL_RUNS.get_or_init(start_global) {
        rayon_core::current_num_threads()
    } else {
        1
    }
}

/// Starts the global pool unless the user has done so, and returns whether it runs.
fn start_global() -> bool {
    // Where there may be no threads at all, rayon has a fallback of its own.
    if cfg!(target_family = "wasm") {
        return true;
    }
    // An attempt that fails would spoil rayon for the whole program, so none is made in doubt.
    if !process::has_room_for_threads(default_size(), default_stack_bytes()) {
        return false;
    }
    // A process of one thread has no pool yet, so a trial there starts no needless threads.
    if process::has_one_thread() && !trial_succeeds() {
        return false;
    }
    match ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) if error.source().is_some() => false,
        // The attempt was made before. Only a panic tells if it has failed.
        Err(_) => std::panic::catch_unwind(rayon_core::current_num_threads).is_ok(),
    }
}

fn trial_succeeds() -> bool {
    ThreadPoolBuilder::new().build_scoped(ThreadBuilder::run, |_| ()).is_ok()
}

/// The threads that rayon starts.
fn default_size() -> usize {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    setting("RAYON_NUM_THREADS").unwrap_or_else(cores).min(rayon_core::max_num_threads())
}

/// The stack that Rust gives a thread.
fn default_stack_bytes() -> usize {
    setting("RUST_MIN_STACK").unwrap_or(2 << 20)
}

fn setting(name: &str) -> Option<usize> {
    env::var(name).ok()?.parse().ok().filter(|&value| value > 0)
}
