//! `--of`, `--from`, `--round` and `--significant`.

use crate::{run, run_with, sqrt2};

#[test]
fn any_number_is_printed_whole_or_from_a_place() {
    let cases = [
        ("--of pi -d 5", "3.14159"),
        ("--of -π -h 8", "-0x3.243f6a88"),
        ("--of 100*e -d 0", "271"),
        ("--of sqrt(2) -V1 -d 5", "1.41421"),
        ("-d 10 --from 1", "4142135623"),
        ("--of -100*pi -h 3 --from 3", "c"),
        ("-d 10M --from 9999991", "7213158971"),
        ("--of pi -d 1M --from 999991", "5779458151"),
        ("--of e -d 1M --from 999991 --verify", "7694228188"),
        ("--of phi -d 1M --from 999991", "4153226344"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(arguments), (0, format!("{expected}\n"), String::new()), "{arguments}");
    }
}

#[test]
fn the_last_digit_is_rounded_as_asked() {
    let modes = ["toward-zero", "nearest", "nearest-away", "floor", "ceil", "away-from-zero"];
    let cases = [
        ("--of -2.5 -d 0", ["-2", "-2", "-3", "-3", "-2", "-3"]),
        ("--of cos(pi) -d 1", ["-1.0"; 6]),
        ("-d 3 --verify", ["1.414", "1.414", "1.414", "1.414", "1.415", "1.415"]),
        ("--of √99 -d 0 --verify", ["9", "10", "10", "9", "10", "10"]),
        ("-h 3 -V1", ["0x1.6a0", "0x1.6a1", "0x1.6a1", "0x1.6a0", "0x1.6a1", "0x1.6a1"]),
        ("--of -99.5 -s 2", ["-9.9e1", "-1.0e2", "-1.0e2", "-1.0e2", "-9.9e1", "-1.0e2"]),
    ];
    for (arguments, all) in cases {
        for (mode, expected) in modes.iter().zip(all) {
            let arguments = format!("{arguments} --round {mode}");
            assert_eq!(run(&arguments), (0, format!("{expected}\n"), String::new()), "{arguments}");
        }
    }
}

#[test]
fn significant_digits_come_with_an_exponent() {
    let cases = [
        ("--of exp(-100) -s 6 --round nearest", "3.72008e-44".into()),
        ("--of 100! --significant 6 --round nearest", "9.33262e157".into()),
        ("--of 10^9000000 -s 5", "1.0000e9000000".into()),
        ("--of exp(1e11) -s 6", "2.11437e43429448190".into()),
        ("--of tanh(1e6) -s 3", "9.99e-1".into()),
        ("-s 1", "1e0".into()),
        ("-s 5 --method compact --verify", "1.4142e0".into()),
        ("--of sin(pi) -s 3", "0.00e0".into()),
        ("--of 1-1e-50 -s 50 --round ceil", format!("9.{}e-1", "9".repeat(49))),
        ("--of 1-1e-50 -s 49 --round ceil", format!("1.{}e0", "0".repeat(48))),
    ];
    for (arguments, expected) in cases {
        assert_eq!(run(arguments), (0, format!("{expected}\n"), String::new()), "{arguments}");
    }
}

#[test]
fn a_bad_formula_or_place_gets_a_message() {
    let cases = [
        ("--of 1/2pi", 2, "position 4, this can be read in two ways"),
        ("--from 0", 2, "from 1 to the count of places, 100"),
        ("--from 101", 2, "from 1 to the count of places, 100"),
        ("--of 1/0 -d 1M", 1, "division by zero"),
        ("--of sin(2)/(sin(1)*cos(1))", 1, "about 2"),
        ("--of sin(2)/(sin(1)*cos(1))*1000 -s 5", 1, "about 2000,"),
        ("--of sin(2)/(sin(1)*cos(1))*500 -s 40", 1, "about 1000,"),
        ("--of sin(2)/(sin(1)*cos(1)) -s 3", 1, "Add --round nearest"),
        ("--of sin(2)/(sin(1)*cos(1))/4 -d 0 --round nearest", 1, "Add --round toward-zero"),
        ("-s 0", 2, "at least 1"),
        ("-s 5 -d 5", 2, "cannot be used with"),
        ("--round up", 2, "away-from-zero"),
        ("--round nearest --check x", 2, "cannot be used with"),
        ("--of pi --method compact", 1, "a matrix method needs the formula sqrt(2)"),
    ];
    for (arguments, status, expected) in cases {
        let (found, out, message) = run(arguments);
        assert!(
            found == status && out.is_empty() && message.contains(expected),
            "{arguments}: {message}"
        );
    }
}

#[test]
fn a_check_takes_another_number_and_names_one_that_it_meets() {
    let cases = [
        ("--of pi", "π = 3.14159 26535\n89793", 0, "15 places, all right"),
        ("--of pi", "3.14159265369", 1, "first wrong digit is at place 10"),
        ("--of -100*pi", "-0x13A.28C5", 0, "4 hexadecimal places, all right"),
        ("--of pi", "1.4142135", 1, "as those of √2 do"),
        ("", "3.1415926535", 1, "as those of π do; --of 'pi'"),
        ("", "e\n2.71828", 1, "as those of e do"),
        ("", "4.1231056256", 1, "as those of √17 do"),
        ("", "1.6180339887", 1, "as those of φ do"),
        ("", "1.7320508075", 1, "as those of √3 do; --of 'sqrt(3)'"),
    ];
    for (arguments, file, status, expected) in cases {
        let (found, _, message) =
            run_with(&mut sqrt2(&format!("--check - {arguments}")), file.as_bytes());
        assert!(found == status && message.contains(expected), "{file}: {message}");
    }
}

#[test]
fn a_verdict_vouches_only_for_a_sign_and_a_whole_part_that_the_file_has() {
    let wrapped =
        run("--of exp(700) -d 30").1.as_bytes().chunks(68).collect::<Vec<_>>().join(&b"\\\n"[..]);
    let wrapped = String::from_utf8(wrapped).unwrap();
    let cases = [
        ("cos(2)", "-.4161468365", 0, "10 places, all right\n"),
        ("cos(2)", ".4161468365", 1, "the sign is missing"),
        ("cos(2)", "0.4161468365", 1, "the sign is missing"),
        ("cos(2)", "4161468365", 0, "all right; the file has no sign or whole part\n"),
        ("pi", ".1415926535", 0, "all right; the file has no whole part\n"),
        (
            "pi",
            "Title\n31415926535",
            0,
            "no point; the text before the digits, up to line 1, was not",
        ),
        ("-1e-30", "0.00000", 0, "5 places, all right\n"),
        ("-1e-30", "-0.0000000000000000000000000000010", 0, "31 places, all right\n"),
        ("-1e-30", "0.0000000000000000000000000000010", 1, "the sign is missing"),
        ("exp(10)", "22,026.465794", 0, "6 places, all right\n"),
        ("exp(10)", "22 026,465794", 0, "6 places, all right\n"),
        ("exp(10)", "2,2026465794", 1, "point is in the wrong place"),
        (
            "exp(10)",
            "2.2026465794e4",
            0,
            "10 places, all right; these are the places before the exponent 4",
        ),
        ("exp(10)", "0.22026465794D+05", 0, "11 places, all right"),
        ("exp(10)", "2.2026465794e5", 1, "exponent is wrong"),
        ("exp(10)", "2.2026565794e4", 1, "first wrong digit is at place 5"),
        ("exp(-100)", "3.720075976 × 10^−44", 0, "9 places, all right"),
        ("exp(700)", &wrapped, 0, "30 places, all right\n"),
        ("exp(700)+1e200", &wrapped, 1, "the whole part is wrong, from its digit 105 of 305"),
    ];
    for (formula, file, status, expected) in cases {
        let (found, _, message) =
            run_with(&mut sqrt2(&format!("--check - --of {formula}")), file.as_bytes());
        assert!(found == status && message.contains(expected), "{file}: {message}");
    }
}
