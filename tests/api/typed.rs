//! Formulas as people type them.

use big_fixed::{Error, Formula};
use proptest::prelude::*;

use crate::formulas::{assert_digits, digits, formula};
use crate::oracle::seeded;

fn message(text: &str) -> String {
    digits(text, 5).expect_err(text).to_string()
}

/// The values are mpmath's.
#[test]
fn typed_formulas_have_their_values() {
    let cases = [
        ("2pi", "6.2831853071"),
        ("2 π", "6.2831853071"),
        ("3√2", "4.2426406871"),
        ("2(3+4)", "14.0"),
        ("(1+2)(3+4)", "21.0"),
        ("ln 2", "0.6931471805"),
        ("sin 2 + 1", "1.9092974268"),
        ("sin 30°", "0.5"),
        ("cos(60°)", "0.5"),
        ("arctan(2)", "1.1071487177"),
        ("5²", "25.0"),
        ("∛-64", "-4.0"),
        ("7–2", "5.0"),
        ("2·3", "6.0"),
        ("sin(100000°)", "-0.98480775301220805936"),
        ("ln(50000!)", "490995.24304985623201457781"),
        ("γ", "0.577215664901532860606512090082"),
        ("gamma", "0.577215664901532860606512090082"),
        ("zeta(3)", "1.202056903159594285399738161511"),
    ];
    assert_digits(&cases);
}

#[test]
fn what_is_left_out_is_read_as_everybody_would() {
    let cases = [
        ("2e", "2*e"),
        ("2 e - 3", "2*e - 3"),
        ("2e - pi", "2*e - pi"),
        ("2e-3pi", "2e-3*pi"),
        ("1e–3", "1e-3"),
        ("2exp(1)e^2", "2*exp(1)*e^2"),
        ("-2πτ/3", "-2*pi*tau/3"),
        ("(1+2)3", "(1 + 2)*3"),
        ("2.5(1+3)", "2.5*(1 + 3)"),
        ("√2√3", "sqrt(2)*sqrt(3)"),
        ("√(2)pi", "sqrt(2)*pi"),
        ("√2/2", "sqrt(2)/2"),
        ("√2^2", "sqrt(2^2)"),
        ("∜16", "root(16, 4)"),
        ("2 sin 1 cos -1", "2*sin(1)*cos(-1)"),
        ("ln 8 / ln 2", "ln(8)/ln(2)"),
        ("ln ln 5!", "ln(ln(factorial(5)))"),
        ("sqrt2*sqrt3", "sqrt(2)*sqrt(3)"),
        ("sin30° + exp2.5 + ln2.5 + ln2", "sin(to_radians(30)) + exp(2.5) + ln(2.5) + ln2"),
        ("ArcSinh(1) + arcosh 2", "asinh(1) + acosh(2)"),
        ("2|1 - |-3|| - ln|-2|", "2*abs(1 - abs(-3)) - ln(abs(-2))"),
        ("-3!^2 + 2^3!", "-factorial(3)^2 + 2^factorial(3)"),
        ("(3!)!", "factorial(factorial(3))"),
        ("-2²pi + 10⁻¹²", "-2^2*pi + 10^(-12)"),
        ("max(1, 2, 3) + rem_euclid(1, 2)", "max(max(1, 2), 3) + mod(1, 2)"),
        ("ζ( 3 )", "zeta3"),
    ];
    for (text, expected) in cases {
        assert_eq!(formula(text).to_string(), expected, "{text}");
    }
}

#[test]
fn what_has_two_readings_is_refused_with_both() {
    let cases = [
        ("1/2pi", 4, "(1/2)*pi or 1/(2*pi)"),
        ("6÷2(1+2)", 4, "(6/2)*(1 + 2) or 6/(2*(1 + 2))"),
        ("1 + 1/2 pi^2 - 3", 9, "1 + (1/2)*(pi^2) - 3 or 1 + 1/(2*(pi^2)) - 3"),
        ("sin pi/2", 7, "sin(pi)/2 or sin(pi/2)"),
        ("sin 2pi", 6, "sin(2)*pi or sin(2*pi)"),
        ("ln -2^2", 6, "ln(-2)^2 or ln(-2^2)"),
        ("asin 1/sqrt 2", 7, "asin(1)/sqrt(2) or asin(1/sqrt(2))"),
        ("2^3pi", 4, "(2^3)*pi or 2^(3*pi)"),
        ("e^-2pi", 5, "(e^(-2))*pi or e^(-2*pi)"),
        ("√2pi", 3, "sqrt(2)*pi or sqrt(2*pi)"),
        ("2e - 3", 1, "2*e - 3 or 2e-3"),
        ("2 e+3", 1, "2*e + 3 or 2e+3"),
    ];
    for (text, position, readings) in cases {
        let expected =
            format!("at position {position}, this can be read in two ways: write {readings}");
        assert_eq!(message(text), expected);
    }
    assert!(message(&("1+".repeat(1000) + "1/2pi")).ends_with("two ways: add brackets, or a '*'"));
}

#[test]
fn a_mistake_gets_its_position_and_what_to_write() {
    let cases = [
        ("1 2", "position 3, an operator is missing"),
        ("pi 2", "position 4, an operator is missing"),
        ("|1|2|3|", "position 4, an operator is missing"),
        ("zeta(2)", "position 1, the function zeta is not offered"),
        ("phi(10)", "position 1, this is a constant, not a function"),
        ("2π (100)", "position 2, this is a constant"),
        ("log(2)", "position 1, this logarithm has no base"),
        ("log100", "position 1, this logarithm has no base"),
        ("log2.5", "position 1, this logarithm has no base"),
        ("lg 2", "position 1, this logarithm has no base"),
        ("5!!", "position 2, there is no double factorial"),
        ("(-1)!", "a factorial needs an argument that is not a pole"),
        ("(-8)^(1/3)", "write cbrt(x)"),
        ("10%", "position 3, '%' is not read: write /100"),
        ("7 mod 3", "position 3, this function takes two arguments in brackets"),
        ("0.(3)", "position 1, this may be a product, or digits that repeat"),
        ("sin²(1)", "position 4, write sin(x)^2"),
        ("sin^-1(1)", "position 4, write sin(x)^2"),
        ("sin(30)°", "position 8, write sin(30°)"),
        ("2³√8", "position 2, these raised digits"),
        ("sin - 1", "position 5, a function needs an argument"),
        ("(1+2", "position 1, this bracket is not closed"),
        ("|1+2", "position 1, this bracket is not closed"),
        ("(1]", "position 3, this bracket has no opening"),
        ("1,5", "position 2: write the point as '.'"),
        ("1.2.3", "position 1, a number"),
        ("π + ", "position 5, a number, a name"),
        ("", "position 1, a number, a name"),
        ("root(2)", "position 7, this function takes two"),
        ("5$", "unexpected '$' at position 2"),
    ];
    for (text, expected) in cases {
        assert!(message(text).contains(expected), "{text}: {}", message(text));
    }
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let cases =
        [("sqtr(2)", "sqrt"), ("PIE", "pi"), ("cso(1)", "cos"), ("factoral(3)", "factorial")];
    for (text, name) in cases {
        let expected = format!("at position 1, this name is unknown: did you mean {name}?");
        assert_eq!(message(text), expected);
    }
    assert!(message(&"z".repeat(100_000)).len() < 80);
}

#[test]
fn a_hint_is_right_or_absent() {
    let cases = [
        ("sec(1)", "unknown: write 1/cos(x)"),
        ("Cot(1)", "unknown: write 1/tan(x)"),
        ("coth(1)", "unknown: write 1/tanh(x)"),
        ("sinc(1)", "unknown: write sin(x)/x"),
        ("sin 30 deg", "write 30° for an angle in degrees, and to_degrees(x) for a result"),
        ("sin 30 degrees", "write 30° for an angle in degrees, and to_degrees(x) for a result"),
        ("binom(63,31)", "did you mean binomial?"),
        ("fact(5)", "did you mean factorial?"),
        ("fract(pi)", "unknown: write x - trunc(x)"),
        ("round(2.675, 2)", "position 12, this function takes one argument"),
        ("round(2.675,2)", "this function takes one argument"),
        ("sqrt(2,5)", "this function takes one argument: if the comma is a point, write '.'"),
        ("atan2(1, 2, 3)", "this function takes two arguments"),
        ("1, 2", "a comma stands only between the arguments of a function"),
        ("2 x 3", "unknown: write '*' for a product"),
        ("1.5x10^3", "unknown: write '*' for a product"),
        ("(1+2) x pi", "unknown: write '*' for a product"),
    ];
    for (text, expected) in cases {
        assert!(message(text).ends_with(expected), "{text}: {}", message(text));
    }
    let far = [
        "frobnicate(2)",
        "x",
        "2x + 1",
        "2x(1+2)",
        "0x10",
        "y",
        "i",
        "gcd(4, 6)",
        "sum(1)",
        "inf",
        "nan",
        "cis(1)",
    ];
    for text in far {
        assert!(message(text).ends_with("this name is unknown"), "{text}: {}", message(text));
    }
}

const WORDS: [&str; 32] = [
    "1", "2", "0.5", "e", "pi", "γ", " ", " ", "+", "-", "–", "*", "/", "^", "(", ")", "(", ")",
    "|", ",", "!", "°", "²", "⁻", "√", "∜", "sin", "ln", "sqrt", "max", "zeta", ".",
];

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_text_prints_back_or_points_into_itself(words in prop::collection::vec(prop::sample::select(&WORDS[..]), 1..8)) {
        let text = words.concat();
        match text.parse::<Formula>() {
            Ok(parsed) => prop_assert_eq!(formula(&parsed.to_string()).to_string(), parsed.to_string()),
            Err(Error::InvalidFormula { position, hint, .. }) => {
                prop_assert!((1..=text.chars().count() + 1).contains(&position));
                if let Some((apart, joined)) = hint.strip_prefix("write ").and_then(|both| both.split_once(" or ")) {
                    prop_assert_ne!(formula(apart).to_string(), formula(joined).to_string());
                }
            }
            Err(Error::InvalidCharacter { found, position, .. }) => {
                prop_assert_eq!(text.chars().nth(position - 1), Some(found));
            }
            Err(error) => prop_assert!(false, "{}: {}", text, error),
        }
    }
}
