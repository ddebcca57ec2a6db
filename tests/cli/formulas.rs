//! `--of` and `--from`.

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
fn a_bad_formula_or_place_gets_a_message() {
    let cases = [
        ("--of 2pi", 2, "position 2, an operator is missing"),
        ("--from 0", 2, "from 1 to the count of places, 100"),
        ("--from 101", 2, "from 1 to the count of places, 100"),
        ("--of 1/0 -d 1M", 1, "division by zero"),
        ("--of sqrt(2)^2", 1, "about 2"),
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
