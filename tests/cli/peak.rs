//! `--max-memory` and `ulimit -v`, as the system counts them.

use std::io::Read;
use std::process::Stdio;

use crate::files::shell;
use crate::{run, sqrt2};

/// The most bytes that the process has had by the time its text is almost written.
fn peak(arguments: &str, places: usize) -> u64 {
    let mut child = sqrt2(arguments).stdout(Stdio::piped()).spawn().unwrap();
    let mut out = child.stdout.take().unwrap();
    out.read_exact(&mut vec![0; places - 200_000]).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    drop(out);
    assert!(child.wait().unwrap().success());
    let line = status.lines().find(|line| line.starts_with("VmHWM:")).unwrap();
    1024 * line.split_whitespace().nth(1).unwrap().parse::<u64>().unwrap()
}

#[test]
fn a_job_runs_within_the_figure_of_its_refusal() {
    let jobs = [
        ("--of pi -d 2M --threads 64", 2_000_000),
        ("--of root(pi,16) -d 500k", 500_000),
        ("--of 3^(3*10^6)", 1_400_000),
        ("-d 5M --threads 8", 5_000_000),
    ];
    for (job, places) in jobs {
        let (status, _, error) = run(&format!("{job} --max-memory 8MiB"));
        assert_eq!(status, 1, "{job}");
        let figure: u64 = error.split(['(', ' ']).find_map(|word| word.parse().ok()).unwrap();
        let peak = peak(&format!("{job} --max-memory {figure}"), places);
        assert!((figure / 6..=figure).contains(&peak), "{job}: {peak} of {figure} bytes");
    }
}

#[test]
fn threads_that_have_no_room_leave_the_job_to_one() {
    for kilobytes in (100_000..2_000_000).step_by(230_000) {
        for threads in ["RAYON_NUM_THREADS=64 $0", "$0 --threads 64"] {
            let line = format!("ulimit -v {kilobytes}; {threads} -d 1M --from 999991");
            let (status, out, error) = shell(".".as_ref(), &line);
            assert!(status == 0 && out == "9048412043\n" && !error.contains("panic"), "{error}");
        }
    }
}
