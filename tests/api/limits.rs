//! Impossible sizes and arguments: an error or a panic with a message, at once.

use big_fixed::limits::{MAX_BITS, MAX_PLACES};
use big_fixed::sqrt2::Calculator;
use big_fixed::{BigFixed, Context, Error, Rounding};
use num_traits::{CheckedDiv, CheckedEuclid, CheckedRem, CheckedShr};

use crate::oracle::{Counting, dyadic, int, two_to};

fn panic_message<R>(task: fn() -> R) -> String {
    *std::panic::catch_unwind(task).err().expect("it panics").downcast().unwrap()
}

#[track_caller]
fn assert_too_large<T>(result: Result<T, Error>) {
    let error = result.err().expect("it fails");
    assert!(
        matches!(error, Error::TooLarge { limit, .. } if error.to_string().contains(&limit.to_string())),
        "{error}"
    );
}

#[test]
fn operators_and_free_functions_panic_with_the_cause() {
    assert!(panic_message(|| int(1) << (1_u64 << 60)).contains("integer bits is past the limit"));
    assert!(panic_message(|| int(1) >> u128::MAX).contains("fraction bits is past the limit"));
    assert!(
        panic_message(|| big_fixed::sqrt2_digits(usize::MAX)).contains("places is past the limit")
    );
    assert!(
        panic_message(|| big_fixed::sqrt_digits(4, usize::MAX))
            .contains("places is past the limit")
    );
    assert!(panic_message(|| big_fixed::sqrt2::approximate(u64::MAX)).contains("past the limit"));
    assert_eq!(
        [panic_message(|| int(1) / 0), panic_message(|| int(1) % 0)],
        ["division by zero"; 2]
    );
}

#[test]
fn formatting_panics_with_the_limit() {
    fn tiny() -> BigFixed {
        int(1) >> MAX_BITS
    }
    let formats: [fn() -> String; 5] = [
        || tiny().to_string(),
        || format!("{:?}", tiny()),
        || format!("{:e}", tiny()),
        || format!("{:.3E}", tiny()),
        || format!("{:b}", tiny()),
    ];
    for format in formats {
        assert!(panic_message(format).contains("places is past the limit"));
    }
}

#[test]
fn an_impossible_context_fails_in_every_method() {
    let (cx, x) = (Context::new(u64::MAX), dyadic(1, 1));
    for x in [&x, &int(1), &two_to(-1000)] {
        let unary = [
            Context::round,
            Context::sqrt,
            Context::exp,
            Context::ln,
            Context::log2,
            Context::log10,
            Context::sin,
            Context::cos,
            Context::tan,
            Context::asin,
            Context::acos,
            Context::atan,
            Context::sinh,
            Context::cosh,
            Context::tanh,
        ];
        unary.into_iter().for_each(|method| assert_too_large(method(&cx, x)));
        [Context::add, Context::sub, Context::mul, Context::div, Context::pow, Context::atan2]
            .into_iter()
            .for_each(|method| assert_too_large(method(&cx, x, x)));
        [cx.pi(), cx.e(), cx.ln2(), cx.parse("1"), cx.root(x, 5), cx.powi(x, 3)]
            .into_iter()
            .for_each(assert_too_large);
    }
}

#[test]
fn sizes_past_a_limit_are_refused() {
    assert_too_large(Calculator::new().digits(MAX_PLACES + 1, 10));
    assert_too_large(Calculator::new().approximate(MAX_BITS + 1));
    // These work in binary, and their places hold too many bits.
    assert_too_large(Calculator::new().digits(MAX_PLACES, 7));
    assert_too_large(big_fixed::Formula::pi().digits(MAX_PLACES));
    assert_too_large(dyadic(1, 1).to_string_radix(7, MAX_PLACES, Rounding::Floor));
    assert_too_large(int(1).to_string_radix(10, usize::MAX, Rounding::Floor));
    assert_too_large(BigFixed::from_parts(false, &[1], MAX_BITS + 1));
    assert_too_large(Context::new(0).div(&int(4), &(int(1) >> MAX_BITS)));
    assert_too_large(Context::new(0).powi(&int(3), i64::MAX));
    assert_too_large(Context::new(0).powi(&dyadic(1, 1), i64::MIN));
    for text in ["1e9999999999", "1e-9999999999", "1e99999999999999999999999999"] {
        assert_too_large(text.parse::<BigFixed>());
        assert_too_large(Context::new(8).parse(text));
    }
    assert!(matches!(Calculator::new().digits(5, 1), Err(Error::InvalidRadix { radix: 1, .. })));
    assert!(Calculator::new().memory_needed(MAX_PLACES, 10).unwrap() < 3 * MAX_PLACES as u64);
    for radix in (2..=36).step_by(2) {
        let bytes = Calculator::new().memory_needed(MAX_PLACES, radix).unwrap();
        assert!(bytes < 5 * MAX_PLACES as u64, "radix {radix}: {bytes}");
    }
}

#[test]
fn checked_operations_give_none() {
    assert_eq!(
        [
            int(1).checked_div(&int(0)),
            int(1).checked_rem(&int(0)),
            int(1).checked_div_euclid(&int(0))
        ],
        [None, None, None]
    );
    assert_eq!((int(1) >> MAX_BITS).checked_shr(1), None);
    assert_eq!(int(7).checked_rem(&int(-4)), Some(int(3)));
    assert_eq!(Context::new(8).div(&int(0), &int(0)), Err(Error::DivisionByZero));
    assert!(matches!(int(-1).sqrt(), Err(Error::Domain { .. })));
}

#[test]
fn a_tiny_operand_with_very_many_fraction_bits_costs_nothing() {
    let (tiny, cx) = (int(1) >> MAX_BITS, Context::new(8).rounding(Rounding::Ceil));
    let (unit, above_one) = (dyadic(1, 8), dyadic(257, 8));
    assert!(tiny < unit && tiny > int(0));
    for result in [
        cx.round(&tiny),
        cx.mul(&tiny, &tiny),
        cx.div(&tiny, &int(3)),
        cx.sqrt(&tiny),
        cx.sin(&tiny),
        cx.root(&tiny, 3),
        cx.root(&tiny, 99),
        cx.powi(&tiny, 5),
    ] {
        assert_eq!(result.as_ref(), Ok(&unit));
    }
    for result in [cx.add(&int(1), &tiny), cx.exp(&tiny), cx.cosh(&tiny), cx.pow(&int(3), &tiny)] {
        assert_eq!(result.as_ref(), Ok(&above_one));
    }
    assert_eq!(cx.log2(&tiny), Ok(-BigFixed::from(MAX_BITS)));
    assert_eq!(cx.to_string_radix(&tiny, 10, 2).unwrap(), "0.01");
}

#[test]
fn the_cost_of_a_power_follows_its_result_and_not_its_argument() {
    let counting = Counting(0.into());
    let cx = Context::new(128).multiplier(&counting);
    for short in [int(3), int(1)] {
        let long = &short + two_to(-4_000_000);
        for y in [dyadic(1, 1), dyadic(3, 2), dyadic(-1, 1), dyadic(5, 6), int(7), int(-7)] {
            assert_eq!(cx.pow(&long, &y), Context::new(128).pow(&short, &y));
        }
        assert_eq!(cx.root(&long, 20), Context::new(128).root(&short, 20));
    }
    let huge = two_to(4_000_000) + 1;
    assert_eq!(
        cx.pow(&huge, &dyadic(-1, 16)),
        Context::new(128).pow(&int(2), &dyadic(-4_000_000, 16))
    );
    // One product of the argument's length would have 125,000.
    assert!(counting.0.into_inner() < 30_000);
}

#[test]
fn debug_text_is_short_however_long_the_number_is() {
    let cases = [
        (
            BigFixed::from(-3) << (1_u64 << 24),
            "BigFixed(-0x1.800000000000000..p16777217, frac_bits: 0)",
        ),
        (
            BigFixed::from(5) >> (1_u64 << 29),
            "BigFixed(0x1.400000000000000..p-536870910, frac_bits: 536870912)",
        ),
        (BigFixed::from(1).with_frac_bits(1 << 21), "BigFixed(1, frac_bits: 2097152)"),
    ];
    for (number, expected) in &cases {
        assert_eq!(format!("{number:?}"), *expected);
    }
    assert_eq!(format!("{:?}", big_fixed::Formula::from(&cases[0].0)), "Formula(..)");
    let matrix = big_fixed::sqrt2::CompactMatrix::power(1 << 20, &big_fixed::mul::Auto::default());
    assert!(format!("{:?}", matrix.unwrap()).len() < 100);
}
