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

fn figure_of_refusal(job: &str, limit: u64) -> u64 {
    let (status, _, error) = run(&format!("{job} --max-memory {limit}"));
    let figure = error.split(['(', ' ']).find_map(|word| word.parse().ok());
    assert!(status == 1 && figure > Some(limit), "{job}: {error}");
    figure.unwrap()
}

#[test]
fn significant_digits_and_exact_arguments_keep_to_the_limit() {
    assert!(figure_of_refusal("--of sin(2^2^32) -d 5", 1_000_000_000) > 1 << 34);
    assert!(figure_of_refusal("--of sin(2^2^32) --check -", 1_000_000_000) > 1 << 34);
    assert_eq!(run("--of 1e9! -s 6 --max-memory 20M").1, "9.90462e8565705522\n");
    let error = run("--of sqrt(200) -s 20M --max-memory 20M --scratch unused").2;
    assert!(error.contains("With -s, the root must be below 10."), "{error}");
}

/// The factor makes the text long enough for [`peak`].
#[test]
fn the_parts_of_a_long_formula_count_toward_the_limit() {
    let terms: Vec<String> = (1..15_000).map(|k| format!("1/{k}")).collect();
    let job = format!("--of floor({})*16^300000 -h 0 --threads 2", terms.join("+"));
    let figure = figure_of_refusal(&job, 12_000_000);
    assert!(peak(&format!("{job} --max-memory {figure}"), 300_000) <= figure);
    let (status, digits, _) =
        run(&format!("--of {} -d 5 --threads 2 --max-memory 20M", terms.join("+")));
    assert_eq!((status, &*digits), (0, "10.19298\n"));
}

#[test]
fn a_job_runs_within_the_figure_of_its_refusal() {
    let jobs = [
        ("--of pi -d 2M --threads 64", 2_000_000),
        ("--of root(pi,16) -d 500k", 500_000),
        ("--of gamma -d 500k --threads 2", 500_000),
        ("--of gamma(1/3) -d 300k --threads 2", 300_000),
        ("--of root(pi,7) -d 500k --threads 8", 500_000),
        ("--of 3^(3*10^6)", 1_400_000),
        ("-d 5M --threads 8", 5_000_000),
    ];
    for (job, places) in jobs {
        let figure = figure_of_refusal(job, 8 << 20);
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
