//! What is settled before a job starts: its threads, its memory, and a warning if it will crawl.

use big_fixed::sqrt2::{Calculator, Division};
use indicatif::HumanBytes;
use rayon::ThreadPoolBuilder;
use sysinfo::System;

use crate::options::Route;
use crate::presets::Strategy;

/// Runs `task` on that many threads, or on this one if they cannot be started. With no count, the
/// library starts threads when it needs them.
pub fn with_threads<R>(count: Option<u16>, task: impl FnOnce() -> R) -> R {
    let alone = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    let _pool = match count {
        None => None,
        Some(1) => alone(),
        Some(count) => {
            ThreadPoolBuilder::new().num_threads(count.into()).build_global().err().and_then(
                |error| {
                    crate::tell(format_args!(
                        "warning: running on one thread, as {count} cannot be started: {error}"
                    ));
                    alone()
                },
            )
        }
    };
    task()
}

/// Linux grants more memory than it has, and kills the process that uses it. So ask what there is.
pub fn check_memory(calculator: &Calculator<'_>, places: usize, radix: u32) -> Result<(), String> {
    let needed = calculator.memory_needed(places, radix).map_err(|error| error.to_string())?;
    if needed < 32 << 20 {
        return Ok(());
    }
    let mut system = System::new();
    system.refresh_memory();
    let limit = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
    match (system.available_memory() + system.free_swap()).min(limit) {
        // Zero means that this system does not tell.
        available @ 1.. if available < needed => Err(format!(
            "out of memory: this needs {}, and {} is available",
            HumanBytes(needed),
            HumanBytes(available)
        )),
        _ => Ok(()),
    }
}

/// Warns of a quadratic choice that would take about a minute or more.
pub fn warn_if_slow(route: &Route, places: usize, radix: u32) {
    let limbs = places as f64 * f64::from(radix).log2() / 64.0;
    // Seconds for each square of the limbs, roughly, on a CPU of today.
    let costs = [
        (route.division == Some(Division::Bitwise), 8e-9, "bitwise division", "--division long"),
        (
            route.strategy == Some(Strategy::Schoolbook),
            1.5e-9,
            "schoolbook multiplication",
            "--multiplier auto",
        ),
    ];
    for (chosen, cost, name, remedy) in costs {
        if chosen && cost * limbs * limbs >= 60.0 {
            crate::tell(format_args!(
                "warning: {name} takes quadratic time: expect minutes or more at this size, or use {remedy}"
            ));
        }
    }
}
