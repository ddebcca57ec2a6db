//! Files, devices and resource limits.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::{Command, Stdio};

use big_fixed::sqrt2_digits;

use crate::{example, run, run_with, sqrt2};

/// Runs a shell line in `folder`, where `$0` is the command.
pub fn shell(folder: &Path, line: &str) -> (i32, String, String) {
    run_with(Command::new("sh").args(["-c", line]).arg(example("sqrt2")).current_dir(folder), b"")
}

fn with_old_file() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("out"), "old").unwrap();
    folder
}

fn assert_untouched(folder: &Path) {
    assert_eq!(
        (
            fs::read_to_string(folder.join("out")).unwrap().as_str(),
            fs::read_dir(folder).unwrap().count()
        ),
        ("old", 1)
    );
}

#[test]
fn a_file_is_replaced_through_a_link_and_keeps_its_mode() {
    let folder = with_old_file();
    let (out, link) = (folder.path().join("out"), folder.path().join("link"));
    fs::set_permissions(&out, fs::Permissions::from_mode(0o640))
        .and_then(|()| symlink("out", &link))
        .unwrap();
    assert_eq!(shell(folder.path(), "$0 -d 50 -o link"), (0, String::new(), String::new()));
    assert_eq!(fs::read_to_string(&out).unwrap(), sqrt2_digits(50) + "\n");
    assert!(link.is_symlink() && out.metadata().unwrap().permissions().mode() & 0o777 == 0o640);
}

#[test]
fn an_unwritable_path_is_found_before_the_work() {
    let folder = with_old_file();
    for path in ["missing/out", ".", "out/x", "new/", "new/.", &"n".repeat(256)] {
        // The work would take hours.
        let (status, _, error) = shell(folder.path(), &format!("$0 -d 50M -V0 -o {path}"));
        assert!(
            status == 1 && error.starts_with(&format!("error: cannot write '{path}'")),
            "{error}"
        );
    }
    assert_untouched(folder.path());
}

#[test]
fn a_file_that_cannot_grow_enough_is_found_before_the_work() {
    let folder = with_old_file();
    let (status, _, error) = shell(folder.path(), "ulimit -f 8; $0 -d 50M -V0 -o out");
    assert!(status == 1 && error.contains("no room for 50000003 bytes"), "{error}");
    assert_untouched(folder.path());
}

#[test]
fn the_longest_name_gets_just_the_text() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "n".repeat(255));
    for (arguments, text) in [("-h2", "0x1.6a\n"), ("-d0", "1\n"), ("-d2", "1.41\n")] {
        assert_eq!(shell(folder.path(), &format!("$0 {arguments} -o {name}; cat {name}")).1, text);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn other_hard_links_keep_the_old_text() {
    let folder = with_old_file();
    assert_eq!(shell(folder.path(), "ln out other; $0 -d2 -o out; cat out other").1, "1.41\nold");
}

#[test]
fn the_old_file_is_whole_after_a_failed_write_or_a_kill() {
    let folder = with_old_file();
    let (status, _, error) = shell(folder.path(), "trap '' XFSZ; ulimit -f 8; $0 -d 100k -o out");
    assert!(status == 1 && error.contains("cannot write 'out'"), "{error}");
    assert_untouched(folder.path());

    for signal in ["-TERM", "-KILL"] {
        // The warning comes after the output is opened.
        let mut child =
            sqrt2("-d 10M -V1 -o out").current_dir(&folder).stderr(Stdio::piped()).spawn().unwrap();
        BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
        shell(folder.path(), &format!("kill {signal} {}", child.id()));
        assert!(!child.wait().unwrap().success());
        assert_untouched(folder.path());
    }
}

#[test]
fn devices_and_named_pipes_are_written_in_place() {
    let folder = with_old_file();
    assert_eq!(run("-o /dev/null"), (0, String::new(), String::new()));
    assert_eq!(
        shell(folder.path(), "mkfifo pipe; cat pipe & $0 -d5 -o pipe; wait; test -p pipe"),
        (0, "1.41421\n".into(), String::new())
    );
    assert_eq!(shell(folder.path(), "$0 -d2 -o /dev/stdout >> out; cat out").1, "old1.41\n");
    for line in ["$0 -o /dev/full", "$0 > /dev/full"] {
        let (status, _, error) = shell(folder.path(), line);
        assert!(status == 1 && error.contains("No space left"), "{error}");
    }
}

#[test]
fn too_little_memory_is_an_error_that_says_how_much_is_needed() {
    let folder = with_old_file();
    for route in ["", "--verify", "--method compact", "--radix 7"] {
        let (status, _, error) =
            shell(folder.path(), &format!("ulimit -v 200000; $0 -d 100M -o out {route}"));
        assert!(status == 1 && error.starts_with("error: out of memory: this needs"), "{error}");
        assert!(error.contains("--scratch"), "{error}");
    }
    assert_untouched(folder.path());
}

#[test]
fn a_job_runs_on_one_thread_if_no_more_can_start() {
    // No thread can have a stack this large.
    for threads in ["", "--threads 4"] {
        let (status, out, error) = run_with(
            sqrt2(&format!("-d 2M {threads}")).env("RUST_MIN_STACK", (1_u64 << 60).to_string()),
            b"",
        );
        assert!(
            status == 0 && out == sqrt2_digits(2_000_000) + "\n" && !error.contains("panicked"),
            "{error}"
        );
    }
}
