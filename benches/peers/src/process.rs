//! The command line as a whole process: its time from start to exit, and its peak memory.

use std::path::Path;
use std::process::Command;

use crate::chart::duration;
use crate::command_line;
use crate::digits::ENDINGS;
use crate::timing::{contender, race};

/// The most resident bytes that any child so far has had.
fn peak_of_children() -> f64 {
    // SAFETY: all zeros is a valid `rusage`, and the call writes only that.
    let usage: libc::rusage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    1024.0 * usage.ru_maxrss as f64
}

pub fn run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    command_line::build(&root);
    let (sqrt2, file) =
        (root.join("target/release/examples/sqrt2"), root.join("target/digits.txt"));
    println!("\n| places | to /dev/null | to a file, synced |\n|---|---:|---:|");
    for power in [3, 6, 8, 9] {
        let run_to = |path: &Path| {
            let status =
                Command::new(&sqrt2).args(["-d", &format!("1e{power}"), "-o"]).arg(path).status();
            assert!(status.is_ok_and(|status| status.success()), "the command line failed");
        };
        let times = race(
            1.0,
            &mut [contender(|| run_to(Path::new("/dev/null"))), contender(|| run_to(&file))],
        );
        assert_eq!(command_line::ending(&file), ENDINGS[power - 2]);
        println!("| 10^{power} | {} | {} |", duration(times[0]), duration(times[1]));
    }
    std::fs::remove_file(file).expect("the file is there");
    println!("\nPeak memory at 10^9 places: {:.2} bytes a digit", peak_of_children() / 1e9);
}
