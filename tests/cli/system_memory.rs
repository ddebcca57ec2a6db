//! The memory check, on mock files of /proc and /sys.

#[allow(dead_code, reason = "the data of a process is tested through the command")]
#[path = "../../examples/sqrt2/linux_memory.rs"]
mod linux_memory;

use std::fs;

const MEMINFO: (&str, &str) =
    ("proc/meminfo", "MemTotal: 99 kB\nMemAvailable:  8 kB\nSwapFree: 0 kB\n");

fn available(files: &[(&str, &str)]) -> Option<u64> {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }
    linux_memory::available(root.path())
}

#[test]
fn what_cannot_be_read_sets_no_limit() {
    assert_eq!(available(&[]), None);
    assert_eq!(
        available(&[("proc/meminfo", "MemAvailable: lots"), ("proc/self/cgroup", ":")]),
        None
    );
    assert_eq!(available(&[MEMINFO]), Some(8192));
    assert_eq!(
        available(&[("proc/self/cgroup", "0::/\n"), ("sys/fs/cgroup/memory.max", "500\n")]),
        Some(500)
    );
}

#[test]
fn the_tightest_cgroup_counts_less_what_it_uses() {
    let nested = |outer: &'static str, inner: &'static str| {
        available(&[
            MEMINFO,
            ("proc/self/cgroup", "0::/jobs/one\n"),
            ("sys/fs/cgroup/jobs/memory.max", outer),
            ("sys/fs/cgroup/jobs/memory.current", "3000\n"),
            ("sys/fs/cgroup/jobs/memory.stat", "anon 2500\nactive_file 200\ninactive_file 300\n"),
            ("sys/fs/cgroup/jobs/one/memory.max", inner),
            ("sys/fs/cgroup/jobs/one/memory.current", "100\n"),
        ])
    };
    assert_eq!(nested("max\n", "max\n"), Some(8192));
    assert_eq!(nested("max\n", "1000\n"), Some(900));
    assert_eq!(nested("4000\n", "2000\n"), Some(1500));
    assert_eq!(nested("2000\n", "max\n"), Some(0));
}

#[test]
fn swap_counts_as_far_as_the_cgroup_allows() {
    let files = [
        ("proc/meminfo", "MemAvailable: 8 kB\nSwapFree: 4 kB\n"),
        ("proc/self/cgroup", "0::/\n"),
        ("sys/fs/cgroup/memory.max", "1000\n"),
        ("sys/fs/cgroup/memory.swap.max", "24\n"),
    ];
    assert_eq!([1, 3, 4].map(|count| available(&files[..count])), [12_288, 5096, 1024].map(Some));
}

#[test]
fn a_version_1_cgroup_is_found_below_its_mount() {
    let mounts = "30 25 0:26 /box /cg/cpu rw - cgroup cgroup rw,cpu\n31 25 0:27 /box /cg/mem rw shared:9 - cgroup cgroup rw,memory\n";
    let files = [
        MEMINFO,
        ("proc/self/cgroup", "5:cpu:/box\n4:memory:/box/inner\n"),
        ("proc/self/mountinfo", mounts),
        ("cg/mem/memory.limit_in_bytes", "9223372036854771712\n"),
        ("cg/mem/inner/memory.limit_in_bytes", "2000\n"),
        ("cg/mem/inner/memory.usage_in_bytes", "700\n"),
        ("cg/mem/inner/memory.stat", "inactive_file 1\ntotal_inactive_file 200\n"),
    ];
    assert_eq!(available(&files), Some(1500));
}
