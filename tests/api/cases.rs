//! Faults that users have met in other libraries, one example of each kind.

use big_fixed::Rounding::{Ceil, Floor};
use big_fixed::{BigFixed, Context, Error};
use num_traits::ToPrimitive;

use crate::oracle::{MODES, dyadic, int, kernels, multipliers, number, two_to};

fn at(bits: u64) -> Context<'static> {
    Context::new(bits)
}

#[test]
fn rounding_carries_into_the_integer_part_and_handles_negatives() {
    assert_eq!(at(0).round(&dyadic(63, 6)), Ok(int(1)));
    assert_eq!(at(0).round(&dyadic(-11, 4)), Ok(int(-1)));
    assert_eq!(at(2).round(&dyadic(-27, 4)), Ok(dyadic(-7, 2)));
}

#[test]
fn quotients_are_rounded_and_integers_divide_without_a_context() {
    assert_eq!(at(3).div(&int(1), &int(3)), Ok(dyadic(3, 3)));
    assert_eq!(at(2).rounding(Ceil).div(&int(1), &int(3)), Ok(dyadic(1, 1)));
    assert_eq!(format!("{:b}", at(5).rounding(Floor).div(&int(5), &int(12)).unwrap()), "0.01101");
    assert_eq!((int(1) / int(32)).to_string(), "0.03125");
    assert_eq!(format!("{:.30}", int(1) / int(3)), format!("0.{}", "3".repeat(30)));
}

#[test]
fn repeated_squaring_keeps_its_precision() {
    let start = number("0.9");
    assert_eq!((0..100).fold(start.clone(), |x, _| &x * &x).frac_bits(), start.frac_bits());
}

#[test]
fn rare_division_corrections_are_made() {
    let (cx, b) = (at(0).rounding(Floor), two_to(8192) - 3_u8);
    assert_eq!(cx.div(&two_to(192), &(two_to(191) + 1)), Ok(int(1)));
    assert_eq!(cx.div(&((&b << 8192) - 1), &b), Ok(two_to(8192) - 1));
}

#[test]
fn all_ones_are_squared_by_every_multiplier() {
    for multiplier in kernels().into_iter().flat_map(multipliers) {
        let square = |x: BigFixed| at(0).multiplier(&*multiplier).mul(&x, &x).unwrap();
        assert!(square(two_to(607) - 1) == two_to(1214) - two_to(608) + 1);
        assert!(square(two_to(132_048) - 4) == two_to(264_096) - two_to(132_051) + 16);
        assert_eq!(
            at(0).multiplier(&*multiplier).mul(&int(0x10002), &int(0x30004)),
            Ok(int(0x3_000a_0008))
        );
    }
}

#[test]
fn roots_honour_the_mode() {
    assert_eq!(
        (at(0).rounding(Floor).sqrt(&int(15)), at(0).sqrt(&int(15))),
        (Ok(int(3)), Ok(int(4)))
    );
    assert_eq!(
        [Floor, Ceil].map(|mode| at(8).rounding(mode).sqrt(&int(2)).unwrap()),
        [dyadic(362, 8), dyadic(363, 8)]
    );
    for mode in MODES {
        assert_eq!(at(3).rounding(mode).sqrt(&dyadic(9, 2)), Ok(dyadic(3, 1)));
    }
    assert_eq!(at(64).rounding(Floor).sqrt(&(4 - two_to(-64))), Ok(2 - two_to(-64)));
}

#[test]
fn printing_handles_ties_carries_and_flags() {
    assert_eq!(format!("{:.4}", dyadic(21, 5)), "0.6562");
    assert_eq!(format!("{:.2} {:.1}", 1000 - two_to(-10), dyadic(1279, 7)), "1000.00 10.0");
    assert_eq!(
        format!("{:.8} {:08.2} {:+.2}", number("123.125"), number("-1.5"), number("1.5")),
        "123.12500000 -0001.50 +1.50"
    );
}

#[test]
fn text_that_is_a_number_is_read() {
    let texts = [".5", "5.", "+1", "6.25e-2", "6.25E-2", "1_1.2_5", "0e9999999999"];
    assert_eq!(
        texts.map(number),
        [dyadic(1, 1), int(5), int(1), dyadic(1, 4), dyadic(1, 4), dyadic(45, 2), int(0)]
    );
    assert_eq!(at(8).parse("0.3"), Ok(dyadic(77, 8)));
}

#[test]
fn text_that_is_no_number_names_the_character_and_its_position() {
    let cases = [
        ("", None, 1),
        (".", None, 2),
        ("-+1", Some('+'), 2),
        ("++1", Some('+'), 2),
        ("1e", None, 3),
        ("1,5", Some(','), 2),
        ("NaN", Some('N'), 1),
        ("\u{2212}1", Some('\u{2212}'), 1),
        ("_1", Some('_'), 1),
        ("1.2.3", Some('.'), 4),
    ];
    for (text, character, at) in cases {
        match text.parse::<BigFixed>() {
            Err(Error::InvalidCharacter { found, position, .. }) => {
                assert_eq!((Some(found), position), (character, at))
            }
            Err(Error::MissingDigit { position, .. }) => {
                assert_eq!((None, position), (character, at))
            }
            other => panic!("{text:?} gave {other:?}"),
        }
    }
}

#[test]
fn to_f64_rounds_once_up_to_its_ends() {
    let float = |x: BigFixed| x.to_f64().unwrap();
    assert_eq!(float(1 + two_to(-53) + two_to(-200)), 1.0 + f64::EPSILON);
    assert_eq!(float(1 + two_to(-53)), 1.0);
    assert_eq!(float(two_to(-1075)), 0.0);
    assert_eq!(float(two_to(1024) - two_to(970)), f64::INFINITY);
    assert_eq!(float(two_to(1024) - two_to(970) - 1), f64::MAX);
}

#[test]
fn one_value_in_many_forms_is_one_key() {
    let forms = [
        number("-0"),
        int(0),
        -int(0),
        at(70).round(&int(0)).unwrap(),
        dyadic(3, 1),
        at(500).parse("1.5").unwrap(),
    ];
    assert_eq!(std::collections::HashSet::from(forms).len(), 2);
}
