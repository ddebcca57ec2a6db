//! What is settled before a job starts: its threads, its memory, and a warning if it will crawl.

use std::path::Path;

use big_fixed::Error;
use big_fixed::sqrt2::{Calculator, Division};
use indicatif::HumanBytes;
use rayon::ThreadPoolBuilder;

use crate::options::{Options, Route};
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

/// Jobs below this size do not stop to ask the system.
const SMALL_JOB: u64 = 32 << 20;

/// Work on disk cannot do with much less memory than this.
const LEAST_FOR_DISK: u64 = 3 << 20;

/// Returns the calculator that does the job within the memory that it may use.
///
/// Linux grants more memory than it has, and kills the process that uses it. So ask what there is,
/// unless the user has set the most.
pub fn fit_memory<'a>(
    calculator: Calculator<'a>,
    places: usize,
    radix: u32,
    options: &'a Options,
) -> Result<Calculator<'a>, String> {
    let needed: u64 = calculator.memory_needed(places, radix).map_err(|error| error.to_string())?;
    let (limit, source): (Option<u64>, &str) = match options.max_memory {
        Some(most) => (Some(most), "is allowed by --max-memory"),
        None if needed < SMALL_JOB => return Ok(calculator),
        None => (available_memory(), "is available; --max-memory overrules that figure"),
    };
    let Some(limit) = limit.filter(|&limit| limit < needed) else { return Ok(calculator) };
    let folder: Option<&Path> = options.scratch.as_deref();
    let on_disk: Calculator<'a> = calculator.spill(folder.unwrap_or(Path::new(".")), limit);
    let remedy: String = match on_disk.disk_needed(places, radix) {
        Ok(_) if folder.is_some() => return Ok(on_disk),
        Ok(bytes) => format!("With --scratch DIR it works on disk, in {}.", HumanBytes(bytes)),
        Err(Error::OverBudget { bytes, .. }) if bytes < needed => {
            format!("With --scratch DIR it needs at least {} ({bytes} bytes).", HumanBytes(bytes))
        }
        Err(_) if needed < LEAST_FOR_DISK => "It would need no less with --scratch.".into(),
        Err(_) => {
            "--scratch serves only square roots by the default route, in an even radix.".into()
        }
    };
    let [needed, limit] = [needed, limit].map(HumanBytes);
    Err(format!("out of memory: this needs {needed}, and {limit} {source}\n{remedy}"))
}

#[cfg(target_os = "linux")]
fn available_memory() -> Option<u64> {
    crate::linux_memory::available(Path::new("/"))
}

#[cfg(not(target_os = "linux"))]
fn available_memory() -> Option<u64> {
    let mut system: sysinfo::System = sysinfo::System::new();
    system.refresh_memory();
    // Zero means that this system does not tell.
    Some(system.available_memory() + system.free_swap()).filter(|&bytes| bytes > 0)
}

/// A choice that is estimated to take this many seconds gets a warning. That leaves room for a CPU
/// that is several times slower than the one of the estimates.
const SLOW_SECONDS: f64 = 10.0;

/// A choice that takes `seconds`·n^`exponent` for a result of n limbs, roughly, on the scalar kernel.
struct SlowChoice {
    name: &'static str,
    seconds: f64,
    exponent: f64,
    remedy: &'static str,
}

fn slow_choices(route: &Route) -> impl Iterator<Item = SlowChoice> {
    let division: Option<SlowChoice> =
        (route.division == Some(Division::Bitwise)).then_some(SlowChoice {
            name: "bitwise division takes quadratic time",
            seconds: 5e-8,
            exponent: 2.0,
            remedy: "--division long",
        });
    let (name, seconds, exponent): (&str, f64, f64) = match route.strategy {
        Some(Strategy::Schoolbook) => ("schoolbook multiplication takes quadratic time", 3e-9, 2.0),
        Some(Strategy::Karatsuba) => {
            ("Karatsuba multiplication is slow on long numbers", 3e-8, 1.585)
        }
        Some(Strategy::Toom3) => ("Toom-3 multiplication is slow on long numbers", 7e-8, 1.465),
        _ => return division.into_iter().chain(None),
    };
    division.into_iter().chain(Some(SlowChoice {
        name,
        seconds,
        exponent,
        remedy: "--multiplier auto",
    }))
}

/// Warns of each choice that makes this job slow.
pub fn warn_if_slow(route: &Route, places: usize, radix: u32) {
    let limbs: f64 = places as f64 * f64::from(radix).log2() / 64.0;
    for SlowChoice { name, seconds, exponent, remedy } in slow_choices(route) {
        if seconds * limbs.powf(exponent) >= SLOW_SECONDS {
            crate::tell(format_args!(
                "warning: {name}: this size may take minutes or more; {remedy} is far faster"
            ));
        }
    }
}
