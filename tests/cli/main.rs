//! The command line, run as users run it. `cargo test` builds it; before `cargo test --test cli`
//! alone, run `cargo build --examples`.

mod arguments;
mod check;
#[cfg(target_os = "linux")]
mod files;
mod formulas;
#[cfg(target_os = "linux")]
mod peak;
#[cfg(target_os = "linux")]
mod scratch;
#[cfg(target_os = "linux")]
mod system_memory;
#[cfg(target_os = "linux")]
mod terminal;
mod wrong_digits;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

fn example(name: &str) -> PathBuf {
    let mut path = std::env::current_exe().unwrap();
    path.pop();
    path.set_file_name(format!("examples/{name}{}", std::env::consts::EXE_SUFFIX));
    assert!(path.exists(), "build the examples first: cargo build --examples");
    path
}

fn sqrt2(arguments: &str) -> Command {
    let mut command = Command::new(example("sqrt2"));
    command.args(arguments.split_whitespace());
    command
}

/// The status, standard output and standard error.
fn run_with(command: &mut Command, input: &[u8]) -> (i32, String, String) {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap_or(-1),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(arguments: &str) -> (i32, String, String) {
    run_with(&mut sqrt2(arguments), b"")
}

#[test]
fn the_other_examples_print_what_they_promise() {
    let cases = [
        ("quick_start", "1.618033988749894848204586834366"),
        ("constants", "3421170679\ne = 2.71828"),
        ("custom_multiplier", "5610147523, verified"),
        // After so long a time, the last figure depends on every rounding. MPFR gives the same at 128 bits.
        ("lorenz", "11.11313693\n\nf64 parts from the truth at time 42"),
    ];
    for (name, expected) in cases {
        let (status, out, _) = run_with(&mut Command::new(example(name)), b"");
        assert!(status == 0 && out.contains(expected), "{name}: {out}");
    }
}
