//! The command line as the benchmarks need it: built for release, with its digits in a file.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::{Command, ExitStatus};

/// Builds it in the repository at `root`.
pub fn build(root: &Path) {
    let status: ExitStatus = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--release", "--example", "sqrt2"])
        .current_dir(root)
        .status()
        .expect("cargo starts");
    assert!(status.success(), "the command line does not build");
}

/// The last ten digits of a file that it has written.
pub fn ending(path: &Path) -> String {
    let mut file: File = File::open(path).expect("the file is there");
    let mut ending: String = String::new();
    file.seek(SeekFrom::End(-11))
        .and_then(|_| file.read_to_string(&mut ending))
        .expect("it is readable");
    ending.trim_end().into()
}
