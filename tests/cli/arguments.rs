use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use big_fixed::sqrt2_digits;

use crate::{run, sqrt2};

#[test]
fn counts_may_be_typed_in_many_ways() {
    assert_eq!(run(""), (0, sqrt2_digits(100) + "\n", String::new()));
    for arguments in [
        "-d2500",
        "-d 2_500",
        "--digits 2,500",
        "--digits=2.5e3",
        "-d 2.5k",
        "-d25E2",
        "-d 0.0025M",
    ] {
        assert_eq!(run(arguments), (0, sqrt2_digits(2500) + "\n", String::new()), "{arguments}");
    }
}

#[test]
fn other_radixes_print_as_documented() {
    let cases = [
        ("-h10", "0x1.6a09e667f3\n"),
        ("--hex 10", "0x1.6a09e667f3\n"),
        ("-d 8 --radix 2", "1.01101010\n"),
        ("-d0", "1\n"),
        ("-d1 -o -", "1.4\n"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(arguments).1, expected);
    }
}

#[test]
fn every_route_prints_the_same() {
    let routes = [
        "-V0",
        "-V1",
        "-V2",
        "-V3",
        "-V1 --method newton",
        "--method full --multiplier toom3",
        "--division goldschmidt",
        "--multiplier ntt --kernel scalar",
        "--multiplier fft",
        "--threads 1 --verify",
        "--threads 3",
    ];
    for route in routes {
        assert_eq!(
            run(&format!("-d 5000 {route}")),
            (0, sqrt2_digits(5000) + "\n", String::new()),
            "{route}"
        );
    }
}

#[test]
fn help_comes_from_a_bare_h() {
    for arguments in ["-h", "--help"] {
        let (status, out, _) = run(arguments);
        assert!(status == 0 && out.contains("Usage:") && out.contains("--check"));
    }
}

#[test]
fn a_bad_argument_is_named_with_status_2() {
    let cases = [
        ("-d abc", "abc"),
        ("-d -5", "-5"),
        ("-d 1.5", "1.5"),
        ("-d 1.000", "1.000"),
        ("-d 1,5M", "1,5M"),
        ("-d 1e30", "limit of 100,000,000,000"),
        ("-d5 -h5", "--hex"),
        ("--radix 37", "--radix"),
        ("-V4", "-V"),
        ("-B0", "-B"),
        ("--threads 0", "--threads"),
        ("--kernel neon", "neon"),
        ("--method newton --division long", "--division"),
        ("--check x -d5", "--check"),
        ("--max-memory 1,5G", "512MiB"),
        ("--frobnicate", "--frobnicate"),
    ];
    for (arguments, named) in cases {
        let (status, out, error) = run(arguments);
        assert!(status == 2 && out.is_empty() && error.contains(named), "{arguments}: {error}");
    }
}

#[test]
fn timing_names_each_stage_on_standard_error() {
    let (status, out, error) = run("-d 2000 -V2 -B3");
    assert_eq!((status, out), (0, sqrt2_digits(2000) + "\n"));
    let stages: Vec<&str> = error.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(stages, ["stage", "power", "division", "text", "total"]);
    assert!(error.contains("3 run") && run("-B").2.contains("root"));
}

#[test]
fn a_slow_choice_warns_before_it_works() {
    for (arguments, cause) in [
        ("-d 10M -V1", "quadratic"),
        ("-V0 -d1M", "quadratic"),
        ("-d 5M --multiplier schoolbook", "quadratic"),
        ("-d 20M --multiplier karatsuba", "Karatsuba"),
    ] {
        let mut child = sqrt2(arguments).stderr(Stdio::piped()).spawn().unwrap();
        let mut warning = String::new();
        BufReader::new(child.stderr.take().unwrap()).read_line(&mut warning).unwrap();
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(warning.contains(cause), "{arguments}");
    }
}

#[test]
fn a_repeated_option_takes_its_last_value() {
    assert_eq!(run("-d 5 --verify -V0 -d 3 --verify -V2"), (0, "1.414\n".into(), String::new()));
    assert_eq!(run("-h 5 -h 2").1, "0x1.6a\n");
}

#[test]
fn max_memory_is_the_most_that_a_job_may_need() {
    for size in ["2G", "512MiB", "1.5gb", "2000000"] {
        assert_eq!(run(&format!("-d 3 --max-memory {size}")).1, "1.414\n", "{size}");
    }
    let (status, out, error) = run("-d 10M --max-memory 8MiB");
    assert!(status == 1 && out.is_empty() && error.contains("8.00 MiB is allowed"), "{error}");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = sqrt2("-d 1M").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
