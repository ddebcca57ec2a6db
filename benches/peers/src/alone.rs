//! Measurements that need a process of their own: the time of a first call, and peak memory.

use std::process::{Command, Output};

use crate::{constants, functions, special, with_threads};

/// Starts this program again, and returns the figure that [`run`] prints there.
pub fn measure(by_arb: bool, work: &str, size: u64) -> f64 {
    let output: Output = Command::new(std::env::current_exe().expect("this program has a path"))
        .args(["--alone", &by_arb.to_string(), work, &size.to_string()])
        .output()
        .expect("this program starts");
    String::from_utf8_lossy(&output.stdout).trim().parse().expect("it prints a figure")
}

/// The most bytes that this process has had in memory.
fn peak_bytes() -> f64 {
    let status: String = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
    let line: &str = status.split("VmHWM:").nth(1).expect("Linux gives the peak");
    1024.0 * line.split_whitespace().next().and_then(|kib| kib.parse::<f64>().ok()).unwrap_or(0.0)
}

pub fn run(arguments: &[String]) {
    let by_arb: bool = arguments[0] == "true";
    let size: u64 = arguments[2].parse().expect("it is a size");
    let figure: f64 = with_threads(1, || match arguments[1].as_str() {
        "pi" => {
            if by_arb {
                drop(constants::arb_pi_digits(size as usize));
            } else {
                drop(constants::pi_digits(size as usize));
            }
            peak_bytes()
        }
        "gamma" => special::first_call(by_arb, size),
        function => functions::first_call(by_arb, function, size),
    });
    println!("{figure}");
}
