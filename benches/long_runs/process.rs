//! Runs the command line in a folder of its own, and asks Linux what it has used.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::command_line;

/// All but the time is in bytes.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub seconds: f64,
    /// The peaks of resident memory, and of the scratch files.
    pub memory: u64,
    pub scratch: u64,
    pub read: u64,
    /// The part of that which the system's cache did not hold.
    pub read_from_device: u64,
    pub written: u64,
}

/// The number after `key` in a file of /proc.
fn figure(path: &str, key: &str) -> Option<u64> {
    fs::read_to_string(path).ok()?.split_once(key)?.1.split_whitespace().next()?.parse().ok()
}

/// The bytes that this process and its finished children have read, read from a device, and written.
fn traffic() -> [u64; 3] {
    ["rchar:", "read_bytes:", "wchar:"]
        .map(|key| figure("/proc/self/io", key).expect("this is Linux"))
}

fn bytes_in(folder: &Path) -> u64 {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.metadata().ok()).map(|file| file.len()).sum()
}

pub struct Bench {
    program: PathBuf,
    folder: TempDir,
}

impl Bench {
    pub fn new() -> Self {
        let temporaries: &Path = Path::new(env!("CARGO_TARGET_TMPDIR"));
        command_line::build(Path::new(env!("CARGO_MANIFEST_DIR")));
        Self {
            program: temporaries.with_file_name("release/examples/sqrt2"),
            folder: tempfile::tempdir_in(temporaries).expect("the folder is writable"),
        }
    }

    pub fn scratch(&self) -> PathBuf {
        self.folder.path().join("scratch")
    }

    #[cfg(target_os = "linux")]
    pub fn check_room(&self, bytes: u64) {
        let disk: rustix::fs::StatVfs =
            rustix::fs::statvfs(self.folder.path()).expect("the folder is there");
        let free: u64 = disk.f_bavail * disk.f_frsize;
        assert!(free >= bytes, "this needs {bytes} bytes of disk, and {free} are free");
    }

    #[cfg(not(target_os = "linux"))]
    pub fn check_room(&self, _bytes: u64) {
        panic!("this benchmark runs only on Linux");
    }

    /// The bytes a second, for 4 GiB that are written and synced.
    pub fn write_speed(&self) -> f64 {
        let block: Vec<u8> = (0..1 << 22).map(|_| rand::random()).collect();
        let mut file: File = tempfile::tempfile_in(&self.folder).expect("the folder is writable");
        let start: Instant = Instant::now();
        (0..1024).try_for_each(|_| file.write_all(&block)).expect("there is room");
        file.sync_all().expect("there is room");
        1024.0 * block.len() as f64 / start.elapsed().as_secs_f64()
    }

    /// Runs a job until it ends, or until it is time to kill it.
    pub fn run(&self, arguments: &str, is_time_to_kill: &dyn Fn() -> bool) -> Usage {
        let before: [u64; 3] = traffic();
        let start: Instant = Instant::now();
        let mut child: Child = Command::new(&self.program)
            .args(arguments.split(' '))
            .args(["--scratch", "scratch", "-o", "digits.txt"])
            .current_dir(&self.folder)
            .spawn()
            .expect("the command line starts");
        let status_path: String = format!("/proc/{}/status", child.id());
        let mut usage: Usage = Usage::default();
        while child.try_wait().expect("it is a child").is_none() && !is_time_to_kill() {
            usage.memory = figure(&status_path, "VmHWM:").map_or(usage.memory, |kib| 1024 * kib);
            usage.scratch = usage.scratch.max(bytes_in(&self.scratch()));
            std::thread::sleep(Duration::from_millis(20));
        }
        let status: ExitStatus = child.kill().and_then(|()| child.wait()).expect("it is a child");
        if !is_time_to_kill() {
            assert!(status.success(), "the command line has failed: {status}");
            assert_eq!(bytes_in(&self.scratch()), 0, "it has left files behind");
        }
        let after: [u64; 3] = traffic();
        let [read, read_from_device, written] = [0, 1, 2].map(|kind| after[kind] - before[kind]);
        Usage { seconds: start.elapsed().as_secs_f64(), read, read_from_device, written, ..usage }
    }

    /// The last ten digits that a job has written.
    pub fn ending(&self) -> String {
        command_line::ending(&self.folder.path().join("digits.txt"))
    }
}
