//! What the command line shows when its standard error is a terminal.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};

use crate::{run, sqrt2};

/// What appears on the terminal. The digits are read only after `stall`, which holds the job up.
fn shown(arguments: &str, stall: std::time::Duration) -> String {
    let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    unlockpt(&master).unwrap();
    let name = ptsname(&master, Vec::new()).unwrap();
    let terminal = File::options().write(true).open(OsStr::from_bytes(name.as_bytes())).unwrap();
    let mut child = sqrt2(arguments)
        .env("TERM", "xterm")
        .env_remove("NO_COLOR")
        .stdout(Stdio::piped())
        .stderr(terminal)
        .spawn()
        .unwrap();
    let mut digits = child.stdout.take().unwrap();
    std::thread::spawn(move || {
        let mut first = [0];
        digits.read_exact(&mut first).unwrap();
        std::thread::sleep(stall);
        std::io::copy(&mut digits, &mut std::io::sink()).unwrap();
    });
    let mut bytes = Vec::new();
    // Linux ends the reading with an error when the other side closes.
    let _closed = File::from(master).read_to_end(&mut bytes);
    assert!(child.wait().unwrap().success());
    String::from_utf8(bytes).unwrap()
}

#[test]
fn success_of_the_proof_is_told_on_a_terminal_only() {
    let line = "verified: 1,000 places passed every check";
    assert!(shown("-d 1000 --verify", Default::default()).contains(line));
    assert!(!shown("-d 1000", Default::default()).contains("verified"));
    assert_eq!(run("-d 1000 --verify").2, "");
}

#[test]
fn one_bar_runs_through_all_stages_and_shows_the_time_left() {
    let text = shown("-d 10M --verify", std::time::Duration::from_millis(300));
    let percents: Vec<u32> = text
        .rsplit('%')
        .skip(1)
        .map(|before| before.rsplit(' ').next().unwrap().parse().unwrap())
        .collect();
    assert!(percents.is_sorted_by(|later, earlier| later >= earlier), "{percents:?}");
    assert!(percents[0] >= 90, "{percents:?}");
    assert!(text.contains(" left"), "{text}");
}
