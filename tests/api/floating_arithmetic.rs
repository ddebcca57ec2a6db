//! The arithmetic of `Floating`, against exact rationals.

use big_fixed::{BigFixed, Context, Floating, Rounding};
use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::oracle::{
    exact, int, limbs, over, plus, round_significant, roundable_root, seeded, times,
};

pub fn big<const N: usize>(x: Floating<N>) -> BigFixed {
    x.try_into().unwrap()
}

/// A number from 1/2 up to 1 in size. Short ones make ties, and exact results.
pub fn significand<const N: usize>() -> impl Strategy<Value = Floating<N>> {
    (limbs(N), any::<bool>(), prop::option::of(0..64 * N as u32)).prop_map(
        |(mut limbs, negative, cut)| {
            limbs[N - 1] |= 1 << 63;
            let whole = BigFixed::from_parts(negative, &limbs, 0).unwrap();
            let cut = cut.unwrap_or(0);
            Floating::from_big(&(whole >> cut).trunc()) >> (64 * N as u32 - cut)
        },
    )
}

/// Gaps between exponents: none, around each limb's edge, and around the last place.
fn gap(limbs: i64) -> impl Strategy<Value = i64> {
    let edges = prop_oneof![Just(0), Just(1), Just(limbs), -limbs - 1..=limbs + 1];
    prop_oneof![(edges, -3..=3_i64).prop_map(|(edge, near)| 64 * edge + near), -70..70_i64]
}

#[track_caller]
fn assert_nearest<const N: usize>(result: Floating<N>, value: &BigRational) {
    assert_eq!(big(result), round_significant(value, 64 * N as u64, Rounding::NearestEven));
}

fn check<const N: usize>(cases: u32) {
    let integer = (any::<i128>(), 0..128_u32).prop_map(|(value, shift)| value >> shift);
    let operands = (
        [significand::<N>(), significand(), significand()],
        [gap(N as i64), gap(N as i64)],
        -99..99_i64,
        integer,
    );
    let test =
        |([a, b, c], [gap, other_gap], scale, n): ([Floating<N>; 3], [i64; 2], i64, i128)| {
            let (a, b, c) = (a << scale, b << (scale - gap), c << (2 * scale - gap - other_gap));
            let [x, y, z] = [a, b, c].map(|operand| exact(&big(operand)));
            assert_nearest(a + b, &plus(&x, &y));
            assert_nearest(a - b, &plus(&x, &-&y));
            assert_nearest(a * b, &times(&x, &y));
            assert_nearest(a.square(), &times(&x, &x));
            assert_nearest(a / b, &over(&x, &y));
            assert_nearest(a.abs().sqrt(), &roundable_root(&exact(&big(a.abs())), 64 * N as u64));
            assert_nearest(
                a.square().sqrt(),
                &roundable_root(&exact(&big(a.square())), 64 * N as u64),
            );
            assert_nearest(a.mul_add(b, c), &plus(&times(&x, &y), &z));
            assert_eq!(big(a % b), big(a) % big(b));
            assert_eq!(a.partial_cmp(&b), big(a).partial_cmp(&big(b)));
            assert_eq!(
                [a.floor(), a.ceil(), a.round(), a.trunc()].map(big),
                [big(a).floor(), big(a).ceil(), big(a).round(), big(a).trunc()]
            );

            // These cancel as many bits as the gap has, and all that a product has rounded off.
            let (sum, product) = (a + b, a * b);
            assert_nearest(sum - a, &plus(&exact(&big(sum)), &-&x));
            assert_nearest(b - sum, &plus(&y, &-exact(&big(sum))));
            assert_nearest(a.mul_add(b, -product), &plus(&times(&x, &y), &-exact(&big(product))));
            assert_nearest(product / b, &over(&exact(&big(product)), &y));

            let whole = exact(&int(n));
            assert_nearest(a + n, &plus(&x, &whole));
            assert_nearest(a - n, &plus(&x, &-&whole));
            assert_nearest(a * n, &times(&x, &whole));
            let (left, short) = (n as i32, exact(&(n as i32).into()));
            assert_nearest(left - a, &plus(&short, &-&x));
            assert_nearest(left / a, &over(&short, &x));
            assert_nearest(left % a, &exact(&(left % big(a))));
            assert_eq!(a.partial_cmp(&n), big(a).partial_cmp(&int(n)));
            if n != 0 {
                assert_nearest(a / n, &over(&x, &whole));
                assert_nearest(a % n, &exact(&(big(a) % n)));
            }
            Ok(())
        };
    TestRunner::new(seeded(cases)).run(&operands, test).unwrap();
}

#[test]
fn short_numbers_are_rounded_once() {
    check::<1>(3000);
    check::<2>(3000);
    check::<4>(2000);
    check::<5>(1000);
}

#[test]
fn long_numbers_are_rounded_once() {
    check::<8>(1000);
    check::<17>(400);
    check::<64>(200);
}

#[test]
fn cancellation_of_every_length_is_exact() {
    type Real = Floating<3>;
    for bits in 1..192 {
        let step = Real::ONE >> bits;
        assert_eq!((Real::ONE + step) - Real::ONE, step);
        assert_eq!((Real::ONE - step) - Real::ONE, -step);
        assert_eq!(Real::ONE - (Real::ONE - step * 3 / 2), step * 3 / 2);
    }
}

#[test]
fn a_result_past_the_range_is_an_infinity_or_a_zero_of_its_sign() {
    type Real = Floating<2>;
    let (most, least) = (Real::MAX, Real::MIN_POSITIVE);
    assert_eq!(size_of::<Real>(), 24);
    assert_eq!((least, Real::MANTISSA_DIGITS), (Real::ONE >> (1 << 30), 128));
    let half_step = (most - most.next_down()) / 2;
    assert_eq!(most + half_step.next_down(), most);
    for infinite in [
        most + half_step,
        most.next_up(),
        most * 2,
        most * most,
        1 / least,
        most << i128::MAX,
        most.exp(),
        most.hypot(most),
    ] {
        assert_eq!(infinite, Real::INFINITY);
    }
    for zero in [
        -least / 2,
        -least * least,
        least - least.next_up(),
        -least >> u128::MAX,
        -least.next_down(),
        -1 / most / 2,
        (-least).powi(3),
    ] {
        assert!(zero.is_zero() && zero.is_sign_negative());
    }
    // These are rounded up into the range, or pass through a product outside it.
    assert_eq!(least.next_up() * Real::ONE.next_down().next_down(), least);
    assert_eq!(most.mul_add(2.into(), -most), most);
    assert_eq!(
        (most.checked_add(most), most.checked_mul(least)),
        (None, Some(Real::ONE.next_down()))
    );
}

#[test]
fn a_remainder_takes_no_time_however_far_apart_its_operands_are() {
    // 2^(2³⁰ − 1) is 1 modulo 7, as its exponent is a multiple of 3.
    assert_eq!((Floating::<64>::ONE << ((1 << 30) - 1)) % 7, 1);
    assert_eq!(Floating::<2>::MAX % Floating::MIN_POSITIVE, 0);
    for gap in [4095, 4096, 4097, 8193, 50_001] {
        let (a, b) = (-Floating::<64>::pi() << gap, Floating::<64>::e());
        assert_eq!(big(a % b), big(a) % big(b));
    }
}

#[test]
fn every_function_gives_the_bits_of_a_context() {
    fn check<const N: usize>() {
        let cx = Context::significant(64 * N as u64);
        let operands = (significand::<N>(), significand::<N>(), -70..9_i64);
        let test = |(x, y, scale): (Floating<N>, Floating<N>, i64)| {
            let x = x << scale;
            let (a, b) = (&big(x), &big(y));
            macro_rules! both {
                ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { [$((x.$name(), cx.$name(a))),*] };
            }
            let others = [
                (x.pow(y), cx.pow(a, b)),
                (x.powi(-7), cx.powi(a, -7)),
                (x.root(5), cx.root(a, 5)),
                (x.log(y), cx.log(a, b)),
                (x.atan2(y), cx.atan2(a, b)),
                (x.hypot(y), cx.hypot(a, b)),
                (Floating::pi(), cx.pi()),
                (Floating::e(), cx.e()),
                (Floating::ln2(), cx.ln2()),
            ];
            for (index, (found, expected)) in
                crate::function_list::for_functions!(both).into_iter().chain(others).enumerate()
            {
                assert_eq!(BigFixed::try_from(found).ok(), expected.ok(), "function {index}");
            }
            Ok(())
        };
        TestRunner::new(seeded(60)).run(&operands, test).unwrap();
    }
    check::<1>();
    check::<4>();
    check::<17>();
}
