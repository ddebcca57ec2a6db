//! Contexts of significant bits.

use big_fixed::{BigFixed, Context, Error, Fixed, Floating, Formula, Rounding, limits};
use proptest::prelude::*;

use crate::formulas::formula;
use crate::function_list::for_functions;
use crate::oracle::{MODES, dyadic, exact, fixed, int, limbs, number, over, plus};
use crate::oracle::{round_significant, roundable_root, seeded, times, two_to};

type Function = fn(&Context<'static>, &BigFixed) -> Result<BigFixed, Error>;

#[track_caller]
fn assert_last_place(result: &BigFixed, bits: u64) {
    let expected =
        if result.is_zero() { 0 } else { (bits as i64 - 1 - result.abs().ilog2()).max(0) };
    assert_eq!(result.frac_bits() as i64, expected, "{result:#x} at {bits} bits");
}

fn operand() -> impl Strategy<Value = BigFixed> {
    (fixed(prop_oneof![8 => 0..4_usize, 1 => 4..30_usize]), -300..300_i64)
        .prop_map(|(x, shift)| x << shift)
}

/// Operands of just the context's bits, which have routines of their own.
fn full_operands() -> impl Strategy<Value = (BigFixed, BigFixed, u64)> {
    let full = |len: usize| {
        (limbs(len), any::<bool>(), 0..1200_u64).prop_map(|(mut limbs, negative, frac_bits)| {
            *limbs.last_mut().unwrap() |= 1 << 63;
            BigFixed::from_parts(negative, &limbs, frac_bits).unwrap()
        })
    };
    (1..10_usize).prop_flat_map(move |len| (full(len), full(len), Just(64 * len as u64)))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn arithmetic_is_rounded_once(
        (a, b, bits) in prop_oneof![(operand(), operand(), 2..300_u64), full_operands()],
        mode in prop::sample::select(&MODES[..]),
    ) {
        let cx = Context::significant(bits).rounding(mode);
        let (x, y, near) = (exact(&a), exact(&b), &a + (&b >> 200));
        let mut cases = vec![
            (cx.round(&a), x.clone()),
            (cx.add(&a, &b), plus(&x, &y)),
            (cx.sub(&a, &b), plus(&x, &-&y)),
            (cx.sub(&a, &near), plus(&x, &-exact(&near))),
            (cx.mul(&a, &b), times(&x, &y)),
            (cx.sqrt(&a.abs()), roundable_root(&exact(&a.abs()), bits)),
            (cx.sqrt(&a.exact_mul(&a)), exact(&a.abs())),
            (cx.hypot(&a, &b), roundable_root(&plus(&times(&x, &x), &times(&y, &y)), bits)),
            (cx.powi(&a, 3), times(&x, &times(&x, &x))),
            (cx.cbrt(&a.exact_mul(&a).exact_mul(&a)), x.clone()),
            (cx.parse_radix(&format!("{a:x}"), 16), x.clone()),
        ];
        if !b.is_zero() {
            cases.extend([(cx.div(&a, &b), over(&x, &y)), (cx.powi(&b, -2), over(&exact(&int(1)), &times(&y, &y)))]);
            cases.push((cx.div(&a.exact_mul(&b), &b), x));
        }
        for (index, (result, value)) in cases.into_iter().enumerate() {
            let result = result.unwrap();
            prop_assert_eq!(&result, &round_significant(&value, bits, mode), "case {}", index);
            assert_last_place(&result, bits);
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// A context of fraction bits has a definition of its own for each function. Its two directed roundings enclose
    /// the value.
    #[test]
    fn functions_agree_with_those_at_far_more_fraction_bits(
        x in (fixed(1..3_usize), -70..7_i64).prop_map(|(x, top)| &x >> (x.to_f64_exp().1 - top)),
        bits in 2..200_u64,
        mode in prop::sample::select(&MODES[..]),
    ) {
        macro_rules! listed {
            ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { [$(Context::$name as Function),*] };
        }
        let others: [Function; 14] = [
            |cx, _| cx.pi(),
            |cx, _| cx.e(),
            |cx, _| cx.ln2(),
            |cx, _| cx.euler(),
            |cx, _| cx.catalan(),
            |cx, _| cx.zeta3(),
            |cx, x| cx.pow(&dyadic(3, 2), x),
            |cx, x| cx.pow(x, &dyadic(-5, 3)),
            |cx, x| cx.root(x, 17),
            |cx, x| cx.log(x, &int(3)),
            |cx, x| cx.atan2(x, &int(-3)),
            |cx, x| cx.atan2(x, &int(3)),
            |cx, x| cx.sin_cos(x).map(|both| both.1),
            |cx, x| cx.evaluate(&(Formula::from(x).exp() / 3)),
        ];
        for (index, function) in for_functions!(listed).into_iter().chain(others).enumerate() {
            let result = function(&Context::significant(bits).rounding(mode), &x);
            // erf and erfc come within exp(−x²) of a whole number.
            let fine_bits = 1200 + (1.5 * x.as_f64().powi(2)) as u64;
            let ends = [Rounding::Floor, Rounding::Ceil].map(|side| {
                function(&Context::new(fine_bits).rounding(side), &x).map(|end| round_significant(&exact(&end), bits, mode))
            });
            prop_assert!(ends[0] == ends[1] && result == ends[0], "function {}: {:?}, not {:?}", index, result, ends);
            result.iter().for_each(|result| assert_last_place(result, bits));
        }
    }
}

#[test]
fn small_and_large_results_keep_all_their_bits() {
    let cx = Context::with_digits(30);
    assert_eq!((cx.significant_bits(), cx.frac_bits()), (Some(132), 0));
    assert_eq!(Context::new(5).significant_bits(), None);
    let cases = [
        (cx.div(&int(4), &number("1.5e1200")), "2.666666666666666666666666666667e-1200"),
        (cx.div(&int(4), &number("1e39")), "4.000000000000000000000000000000e-39"),
        (cx.exp(&int(-80)), "1.804851387845415172312128357350e-35"),
        (cx.parse("1e-5000"), "1.000000000000000000000000000000e-5000"),
        (cx.evaluate(&formula("exp(1000)")), "1.970071114017046993888879352243e434"),
    ];
    for (result, expected) in cases {
        assert_eq!(format!("{:.30e}", result.unwrap()), expected);
    }
    let tiny = cx.exp(&int(-1_000_000_000)).unwrap();
    assert_eq!(tiny.to_f64_exp().1, -1_442_695_040);
    assert_eq!(cx.add(&tiny, &int(1)), Ok(int(1)));
    assert_eq!(cx.hypot(&tiny, &tiny), cx.mul(&tiny, &Context::new(400).sqrt(&int(2)).unwrap()));
}

#[test]
fn exact_values_are_exact_in_every_mode() {
    for cx in MODES.map(|mode| Context::significant(20).rounding(mode)) {
        let cases = [
            (cx.exp(&int(0)), int(1)),
            (cx.cosh(&int(0)), int(1)),
            (cx.sinh(&int(0)), int(0)),
            (cx.ln(&int(1)), int(0)),
            (cx.acos(&int(1)), int(0)),
            (cx.acosh(&int(1)), int(0)),
            (cx.exp2(&int(-1_000_000)), two_to(-1_000_000)),
            (cx.log2(&two_to(-1_000_000)), int(-1_000_000)),
            (cx.log10(&number("1e100")), int(100)),
            (cx.log(&int(27), &int(9)), dyadic(3, 1)),
            (cx.pow(&(int(6561) >> 800), &dyadic(3, 3)), int(27) >> 300),
            (cx.pow(&two_to(-1 << 20), &dyadic(-1, 20)), int(2)),
            (cx.pow(&int(-1), &two_to(100)), int(1)),
            (cx.powi(&int(-1), -3), int(-1)),
            (cx.powi(&int(0), 0), int(1)),
            (cx.root(&(int(-3_i128.pow(41)) >> 82), 41), dyadic(-3, 2)),
            (cx.atan2(&int(0), &int(5)), int(0)),
            (cx.evaluate(&formula("sqrt(2)^2 / 2^5000")), two_to(-4999)),
        ];
        for (index, (result, expected)) in cases.into_iter().enumerate() {
            assert_eq!(result, Ok(expected), "case {index}, {cx:?}");
        }
    }
}

#[test]
fn a_value_just_beside_a_boundary_takes_no_time() {
    let (tiny, huge) = (two_to(-1_000_000_000), int(1_000_000_000_000));
    // The second is a tie at 20 bits.
    for x in [tiny.clone(), (&tiny * ((1 << 20) + 1)) >> 20] {
        for cx in MODES.map(|mode| Context::significant(20).rounding(mode)) {
            let beside =
                |anchor: &BigFixed, side: i8| cx.add(anchor, &((anchor.abs() * side) >> 100));
            let smaller: [Function; 6] = [
                Context::sin,
                Context::atan,
                Context::tanh,
                Context::asinh,
                Context::ln_1p,
                |cx, x| cx.atan2(&(x * 3), &int(3)),
            ];
            let larger: [Function; 5] =
                [Context::tan, Context::asin, Context::sinh, Context::atanh, Context::exp_m1];
            smaller.iter().for_each(|function| assert_eq!(function(&cx, &x), beside(&x, -1)));
            larger.iter().for_each(|function| assert_eq!(function(&cx, &x), beside(&x, 1)));
            for result in [cx.cos(&x), cx.exp(&-&x), cx.tanh(&huge), cx.pow(&dyadic(1, 2), &x)] {
                assert_eq!(result, beside(&int(1), -1), "{cx:?}");
            }
            for result in [cx.cosh(&x), cx.exp2(&x), cx.hypot(&int(1), &x), cx.pow(&int(3), &x)] {
                assert_eq!(result, beside(&int(1), 1), "{cx:?}");
            }
            assert_eq!(cx.exp_m1(&-&huge), beside(&int(-1), 1));
        }
    }
}

#[test]
fn what_has_no_result_is_an_error_at_once() {
    let cx = Context::significant(50);
    for result in [
        Context::significant(1).pi(),
        Context::significant(0).add(&int(1), &int(1)),
        cx.ln(&int(0)),
        cx.asin(&int(2)),
    ] {
        assert!(matches!(result, Err(Error::Domain { .. })), "{result:?}");
    }
    assert_eq!(
        [cx.recip(&int(0)), cx.powi(&int(0), -1)],
        [const { Err(Error::DivisionByZero) }; 2]
    );
    let finest = int(1) >> limits::MAX_BITS;
    let past_limits = [
        cx.exp(&two_to(40)),
        cx.exp(&-two_to(40)),
        cx.exp(&-two_to(400)),
        cx.powi(&int(3), i64::MAX),
        cx.round(&finest),
        cx.mul(&finest, &finest),
        cx.evaluate(&formula("exp(-1e30)")),
        cx.evaluate(&formula("exp(-1e12)")),
        cx.evaluate(&formula("exp(1e12)")),
        Context::significant(u64::MAX).sqrt(&int(2)),
    ];
    for (index, result) in past_limits.into_iter().enumerate() {
        assert!(matches!(result, Err(Error::TooLarge { .. })), "case {index}");
    }
}

#[test]
fn a_number_of_any_size_splits_into_a_float_and_an_exponent() {
    assert_eq!(int(0).to_f64_exp(), (0.0, 0));
    assert_eq!((two_to(5000) - 1_u8).to_f64_exp(), (0.5, 5001));
    assert_eq!((-Fixed::<64>::EPSILON * 3).to_f64_exp(), (-0.75, -4094));
    assert_eq!(Floating::<2>::MIN.to_f64_exp(), (-0.5, (1 << 30) + 1));
    assert_eq!(Floating::<2>::NEG_INFINITY.to_f64_exp(), (f64::NEG_INFINITY, 0));
}

#[test]
fn a_formula_is_rounded_once_to_an_f32() {
    // Through an `f64`, this would become a tie and go down.
    assert_eq!(formula("1 + 2^-24 + 2^-80").to_f32(Rounding::NearestEven), Ok(1.0_f32.next_up()));
    assert_eq!(formula("1e39").to_f32(Rounding::NearestEven), Ok(f32::INFINITY));
    assert_eq!(formula("-1e39").to_f32(Rounding::Ceil), Ok(f32::MIN));
    assert_eq!(formula("1e-40").to_f32(Rounding::NearestEven), Ok(1e-40));
    assert_eq!(formula("1e-99").to_f32(Rounding::Ceil), Ok(0.0_f32.next_up()));
    assert_eq!(
        formula("-1e-99").to_f32(Rounding::Ceil).map(f32::to_bits),
        Ok((-0.0_f32).to_bits())
    );
}
