//! Work on disk: `--scratch`.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use big_fixed::sqrt2_digits;
use tempfile::tempdir;

use crate::files::shell;
use crate::{run, run_with, sqrt2};

const JOB: &str = "-d 4M --verify --max-memory 3MiB --scratch work -o out";

#[test]
fn a_killed_job_goes_on_and_reports_a_damaged_file() {
    let folder = tempdir().unwrap();
    let work = folder.path().join("work");
    // With nobody to read its digits, the job cannot finish.
    let mut child = sqrt2(&format!("{JOB} -o -"));
    let mut child = child.current_dir(&folder).stdout(Stdio::piped()).spawn().unwrap();
    while !work.join("big-fixed-1-next.scratch").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(5));
    }
    let (status, _, error) = run_with(sqrt2(JOB).current_dir(&folder), b"");
    assert!(status == 1 && error.contains("'work': another job is using it"), "{error}");
    child.kill().and_then(|()| child.wait()).unwrap();

    fs::write(work.join("big-fixed-1-next.scratch"), "cut").unwrap();
    let (status, _, error) = run_with(sqrt2(JOB).current_dir(&folder), b"");
    assert!(status == 0 && error.contains("cut short") && error.contains("going on"), "{error}");
    assert!(
        fs::read_to_string(folder.path().join("out")).unwrap() == sqrt2_digits(4_000_000) + "\n"
    );
    assert_eq!(fs::read_dir(&work).unwrap().count(), 0);

    let check = "--check out --max-memory 3MiB --scratch work";
    assert!(run_with(sqrt2(check).current_dir(&folder), b"").2.contains("all right"));
}

#[test]
fn a_job_on_disk_needs_no_threads() {
    let folder = tempdir().unwrap();
    let mut command = sqrt2("-d 1M --from 999991 --verify --max-memory 3MiB --scratch .");
    command.current_dir(&folder).env("RUST_MIN_STACK", (1_u64 << 60).to_string());
    assert_eq!(run_with(&mut command, b""), (0, "9048412043\n".into(), String::new()));
}

#[test]
fn a_shortage_of_memory_names_the_option() {
    for (arguments, expected) in [
        ("-d 1e10 --max-memory 2GiB", "With --scratch DIR it works on disk, in 20."),
        ("-d 1e10 --max-memory 8MiB --scratch x", "With --scratch DIR it needs at least"),
        ("-d 10 --max-memory 1000 --scratch x", "no less with --scratch"),
        ("-d 1G --of pi --max-memory 2GiB --scratch x", "--scratch serves only square roots"),
    ] {
        let (status, _, error) = run(arguments);
        assert!(status == 1 && error.contains(expected), "{error}");
    }
}

#[test]
fn a_folder_that_cannot_take_the_files_is_refused() {
    let folder = tempdir().unwrap();
    for (line, expected) in [
        ("$0 -d 4M --max-memory 3MiB --scratch /proc", "cannot work on disk: '/proc'"),
        ("ulimit -f 1000; $0 -d 4M --max-memory 3MiB --scratch .", "this needs a file of"),
    ] {
        let (status, out, error) = shell(folder.path(), line);
        assert!(status == 1 && out.is_empty() && error.contains(expected), "{error}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn no_job_removes_the_unfinished_work_of_another() {
    let folder = tempdir().unwrap();
    let job = |arguments: &str| {
        let line = format!("$0 --max-memory 3MiB --scratch work {arguments}");
        let (status, _, error) = shell(folder.path(), &line);
        assert_eq!(status, 0, "{error}");
        error
    };
    // A reader that stops leaves the job unfinished.
    let begin = "-d 2M | head -c 1";
    job(begin);
    for other in ["-d 1M -o out", "-d 10", "--of pi -d 10"] {
        let note = job(other);
        assert!(note.contains(" MiB of unfinished work on 2000000 places of sqrt(2)"), "{note}");
    }
    let going_on = "note: going on from the scratch files of an earlier run\n";
    assert_eq!(job("-d 2M --verify -o out"), going_on);
    job(begin);
    assert_eq!(job("--check out"), format!("{going_on}2,000,000 places, all right\n"));

    job(begin);
    job("-d 1M | head -c 1");
    let notes = job("-d 10");
    for pattern in notes.split("delete ").skip(1).map(|rest| rest.split(' ').next().unwrap()) {
        assert_eq!(shell(folder.path(), &format!("rm work/{pattern}")).0, 0);
    }
    assert_eq!(
        (notes.lines().count(), fs::read_dir(folder.path().join("work")).unwrap().count()),
        (2, 0)
    );
}

#[test]
fn the_output_may_lie_in_a_scratch_folder_that_is_not_there_yet() {
    let folder = tempdir().unwrap();
    assert_eq!(
        shell(folder.path(), "$0 -d 3 --scratch d -o ./d/out.txt && cat d/out.txt").1,
        "1.414\n"
    );
    assert_eq!(shell(folder.path(), "$0 -d 3 --scratch e -o f/out.txt || ls").1, "d\n");
}
