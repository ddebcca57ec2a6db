//! Jobs on many threads at once.

use std::process::Command;

use big_fixed::sqrt2::{Calculator, Method};
use big_fixed::{BigFixed, Context, Error, sqrt2_digits};
use rayon::prelude::*;

fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[test]
fn the_thread_count_changes_no_result() {
    let results = [1, 3, 16].map(|threads| {
        pool(threads).install(|| {
            let converted =
                Calculator::new().method(Method::CompactMatrix).digits(500_000, 10).unwrap();
            (sqrt2_digits(3_000_000), converted, Context::new(400_000).pi().unwrap())
        })
    });
    assert!(
        results[0] == results[1]
            && results[0] == results[2]
            && results[0].0.starts_with(&results[0].1)
    );
}

#[test]
fn jobs_run_at_once_from_plain_threads_and_from_inside_a_pool() {
    let all = sqrt2_digits(1_000_010);
    let job = |index: usize| assert!(all.starts_with(&sqrt2_digits(1_000_000 + index)));
    std::thread::scope(|scope| {
        (0..4).for_each(|index| drop(scope.spawn(move || job(index))));
        pool(2).install(|| (0..6).into_par_iter().for_each(job));
    });
}

#[test]
fn the_types_cross_threads() {
    fn round_trip<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    let (x, cx, calculator, error) =
        round_trip((BigFixed::from(4), Context::new(1), Calculator::new(), Error::Cancelled));
    assert_eq!(
        (cx.sqrt(&x), calculator.digits(1, 10), error),
        (Ok(2.into()), Ok("1.4".into()), Error::Cancelled)
    );
}

/// Runs the test of this name alone, in a process of its own, and returns whether this is that process.
fn is_alone(test: &str) -> bool {
    let mut command = Command::new(std::env::current_exe().unwrap());
    is_alone_in(command.env("RAYON_NUM_THREADS", "40"), test)
}

/// The same, with a `command` that starts this program.
fn is_alone_in(command: &mut Command, test: &str) -> bool {
    if std::env::var_os("BIG_FIXED_TEST_ALONE").is_some() {
        return true;
    }
    command.args(["--exact", &format!("threads::{test}")]);
    let output = command.env("BIG_FIXED_TEST_ALONE", "1").output();
    let report = String::from_utf8(output.unwrap().stdout).unwrap();
    assert!(report.contains("ok. 1 passed"), "{report}");
    false
}

/// The ids of threads count up.
fn threads_started_so_far() -> u64 {
    let id = format!("{:?}", std::thread::spawn(|| ()).thread().id());
    id.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap()
}

#[test]
fn no_thread_is_started_beside_the_users_global_pool() {
    if is_alone("no_thread_is_started_beside_the_users_global_pool") {
        rayon::ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
        let before = threads_started_so_far();
        assert!(sqrt2_digits(1_000_000).ends_with("9048412043"));
        assert_eq!(threads_started_so_far(), before + 1);
    }
}

#[test]
fn a_job_runs_after_the_global_pool_has_failed_to_start() {
    if is_alone("a_job_runs_after_the_global_pool_has_failed_to_start") {
        let refuse = |_| Err(std::io::ErrorKind::OutOfMemory.into());
        assert!(rayon::ThreadPoolBuilder::new().spawn_handler(refuse).build_global().is_err());
        assert!(sqrt2_digits(1_000_000).ends_with("9048412043"));
    }
}

/// The harness gives the process its second thread. The limit has room for the stacks of a pool, but
/// not for a heap for each of its threads.
#[cfg(target_os = "linux")]
#[test]
fn rayon_still_works_after_a_job_that_had_no_room_for_threads() {
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 200000; exec "$0" "$@""#]).arg(std::env::current_exe().unwrap());
    shell.env("RAYON_NUM_THREADS", "2");
    if is_alone_in(&mut shell, "rayon_still_works_after_a_job_that_had_no_room_for_threads") {
        assert!(sqrt2_digits(1_000_000).ends_with("9048412043"));
        assert_eq!(rayon::join(|| 1, || 2), (1, 2));
    }
}
