//! Jobs on disk. The unit tests stop one after each write, and damage each of its files.

use std::fs;
use std::io::{ErrorKind, sink};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Mutex;

use big_fixed::limits::MAX_PLACES;
use big_fixed::mul::Ntt;
use big_fixed::sqrt2::Method;
use big_fixed::{Calculator, Error, Formula, Progress, Rounding, Stage, sqrt2_digits};
use tempfile::tempdir;

const BUDGET: u64 = 3 << 20;

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

fn scratch_kind(result: Result<String, Error>) -> Option<ErrorKind> {
    if let Err(Error::Scratch { kind, .. }) = result { Some(kind) } else { None }
}

#[test]
fn digits_equal_those_in_memory_and_only_the_jobs_own_files_are_removed() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("big-fixed-notes.scratch"), "mine").unwrap();
    let [root, phi] = [Formula::from(u64::MAX).sqrt(), Formula::phi()];
    for (calculator, places, radix, budget) in [
        (Calculator::new(), 3_000_000, 10, BUDGET),
        (Calculator::new().verify(true), 6_500_000, 10, 16 << 20),
        (Calculator::new().of(&root).verify(true), 1_000_000, 16, BUDGET),
        (Calculator::new().of(&phi).verify(true), 800_000, 36, BUDGET),
        (Calculator::new().rounding(Rounding::Ceil).verify(true), 1_000_000, 10, BUDGET),
    ] {
        let on_disk = calculator.spill(folder.path(), budget);
        assert!(on_disk.memory_needed(places, radix).unwrap() <= budget);
        assert!(on_disk.disk_needed(places, radix).unwrap() > places as u64);
        let expected = calculator.digits(places, radix).unwrap();
        assert!(on_disk.digits(places, radix).unwrap() == expected, "{on_disk:?}");
        assert_eq!(names(folder.path()), ["big-fixed-notes.scratch"]);
    }
}

#[test]
fn a_job_that_fits_never_touches_the_folder() {
    let parent = tempdir().unwrap();
    let (folder, pi) = (parent.path().join("scratch"), Formula::pi());
    for calculator in [Calculator::new().verify(true), Calculator::new().of(&pi)] {
        let needed = calculator.memory_needed(100_000, 10).unwrap();
        let allowed = calculator.spill(&folder, needed);
        assert_eq!(allowed.memory_needed(100_000, 10), Ok(needed));
        assert_eq!(allowed.disk_needed(100_000, 10), Ok(0));
        assert!(allowed.digits(100_000, 10).unwrap() == calculator.digits(100_000, 10).unwrap());
    }
    assert!(!folder.exists());
}

#[test]
fn a_cancelled_job_goes_on_with_any_budget() {
    let folder = tempdir().unwrap();
    let job = |budget, callback: &(dyn Fn(Progress) -> ControlFlow<()> + Sync)| {
        let calculator = Calculator::new().verify(true).spill(folder.path(), budget);
        calculator.on_progress(callback).digits(3_000_000, 10)
    };
    for (budget, stage) in [(BUDGET, Stage::Root), (2 * BUDGET, Stage::Verify)] {
        let stop = |progress: Progress| {
            let is_due = progress.stage == stage && progress.fraction > 0.5;
            if is_due { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(job(budget, &stop), Err(Error::Cancelled));
        assert!(!names(folder.path()).is_empty());
    }
    let notices = Mutex::new(Vec::new());
    let listen = |progress: Progress| {
        notices.lock().unwrap().extend(progress.notice);
        ControlFlow::Continue(())
    };
    assert!(job(BUDGET, &listen) == Ok(sqrt2_digits(3_000_000)));
    assert_eq!(*notices.lock().unwrap(), ["going on from the scratch files of an earlier run"]);
    assert!(names(folder.path()).is_empty());
}

#[test]
fn a_second_job_in_the_same_folder_is_refused() {
    let folder = tempdir().unwrap();
    let on_disk = Calculator::new().spill(folder.path(), BUDGET);
    let refusals = Mutex::new(Vec::new());
    let intrude = |_| {
        refusals.lock().unwrap().push(scratch_kind(on_disk.digits(2_000_000, 10)));
        ControlFlow::Continue(())
    };
    assert!(on_disk.on_progress(&intrude).digits(1_000_000, 10) == Ok(sqrt2_digits(1_000_000)));
    let refusals = refusals.into_inner().unwrap();
    assert_eq!(refusals, vec![Some(ErrorKind::ResourceBusy); refusals.len().max(1)]);
}

#[test]
fn a_folder_that_cannot_serve_is_refused_before_the_work() {
    let parent = tempdir().unwrap();
    fs::write(parent.path().join("file"), "mine").unwrap();
    let no_work = |_| panic!("the work has begun");
    for (name, kind) in [("file", ErrorKind::NotADirectory), ("no/such", ErrorKind::NotFound)] {
        let folder = parent.path().join(name);
        let calculator = Calculator::new().spill(&folder, BUDGET).on_progress(&no_work);
        assert_eq!(scratch_kind(calculator.digits(1_000_000, 10)), Some(kind));
    }
    assert_eq!(fs::read(parent.path().join("file")).unwrap(), b"mine");
}

#[test]
fn too_small_a_budget_is_refused_with_the_least_that_will_do() {
    let folder = Path::new("unused");
    for places in [100, 1_000_000, 10_000_000_000, MAX_PLACES] {
        let within = |budget| Calculator::new().verify(true).spill(folder, budget);
        let Err(Error::OverBudget { bytes, max_bytes: 1000, .. }) =
            within(1000).write_digits(places, 10, sink())
        else {
            panic!("{places} places are not refused")
        };
        assert_eq!(within(bytes).memory_needed(places, 10), Ok(bytes));
        assert!(within(bytes - 1).disk_needed(places, 10).is_err());
        assert!(bytes < BUDGET + places as u64 / 16);
    }
    assert!(!folder.exists());
}

#[test]
fn any_other_job_that_does_not_fit_is_refused() {
    let plain = Calculator::new().spill(Path::new("unused"), BUDGET);
    let (pi, ntt) = (Formula::pi(), Ntt::default());
    let results = [
        plain.digits(2_000_000, 7).err(),
        plain.of(&pi).digits(2_000_000, 10).err(),
        plain.multiplier(&ntt).digits(2_000_000, 10).err(),
        plain.method(Method::CompactMatrix).memory_needed(2_000_000, 10).err(),
        plain.approximate(8_000_000).err(),
    ];
    for error in results {
        assert!(error.unwrap().to_string().contains("only a square root by the default route"));
    }
}
