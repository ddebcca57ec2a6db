//! Exact rationals, and generators of operands.

use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use big_fixed::mul::{Auto, Fft, Karatsuba, Kernel, Multiplier, Ntt, Schoolbook, Toom3};
use big_fixed::{BigFixed, Rounding};
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const MODES: [Rounding; 6] = [
    Rounding::NearestEven,
    Rounding::NearestAway,
    Rounding::Floor,
    Rounding::Ceil,
    Rounding::TowardZero,
    Rounding::AwayFromZero,
];

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Default::default()
    }
}

pub fn int(value: i128) -> BigFixed {
    value.into()
}

/// `numerator`/2^`bits`.
pub fn dyadic(numerator: i128, bits: u32) -> BigFixed {
    int(numerator) >> bits
}

pub fn two_to(exponent: i64) -> BigFixed {
    int(1) << exponent
}

pub fn number(text: &str) -> BigFixed {
    text.parse().unwrap()
}

pub fn natural(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// The value, not reduced: a greatest common divisor would be the slowest part of a test.
pub fn exact(x: &BigFixed) -> BigRational {
    let (negative, limbs, frac_bits) = x.to_parts();
    assert!(limbs.last() != Some(&0) && !(negative && limbs.is_empty()), "{x:?} is not normal");
    let numerator =
        BigInt::from_biguint(if negative { Sign::Minus } else { Sign::Plus }, natural(limbs));
    BigRational::new_raw(numerator, BigInt::from(1) << frac_bits)
}

/// The whole number that `mode` gives for value·scale.
pub fn round_scaled(value: &BigRational, scale: &BigInt, mode: Rounding) -> BigInt {
    let (numerator, denominator) =
        (value.numer() * scale * value.denom().signum(), value.denom().abs());
    let (inner, rest) = (&numerator / &denominator, (&numerator % &denominator).abs() * 2_u8);
    let outward = !rest.is_zero()
        && match mode {
            Rounding::NearestEven => rest > denominator || (rest == denominator && inner.bit(0)),
            Rounding::NearestAway => rest >= denominator,
            Rounding::Floor => numerator.is_negative(),
            Rounding::Ceil => numerator.is_positive(),
            Rounding::TowardZero => false,
            _ => true,
        };
    if outward { inner + numerator.signum() } else { inner }
}

#[track_caller]
pub fn assert_rounded(result: &BigFixed, value: &BigRational, bits: u64, mode: Rounding) {
    assert_eq!(result.frac_bits(), bits);
    assert!(
        *exact(result).numer() == round_scaled(value, &(BigInt::from(1) << bits), mode),
        "{mode:?} gave {result:#x}"
    );
}

/// Limbs in runs of ones, of zeros and of noise.
pub fn limbs(len: usize) -> impl Strategy<Value = Vec<u64>> {
    let run = (
        prop_oneof![
            Just(Some(0)),
            Just(Some(u64::MAX)),
            Just(Some(1 << 63)),
            Just(None),
            Just(None)
        ],
        1..=len.max(1),
        any::<u64>(),
    );
    prop::collection::vec(run, 4).prop_map(move |runs| {
        let noise = |seed: u64, index: usize| {
            (seed ^ index as u64)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29)
                .wrapping_mul(seed | 1)
        };
        let all = runs.iter().flat_map(|&(limb, count, seed)| {
            (0..count).map(move |index| limb.unwrap_or(noise(seed, index)))
        });
        all.cycle().take(len).collect()
    })
}

/// A precision: near a limb boundary as often as not.
pub fn precision(limbs: usize) -> impl Strategy<Value = u64> {
    let most = limbs as u64 + 2;
    prop_oneof![
        0..64 * most,
        (0..most, 0..3_u64).prop_map(|(limbs, near)| (64 * limbs + near).saturating_sub(1))
    ]
}

pub fn fixed(lens: impl Strategy<Value = usize>) -> impl Strategy<Value = BigFixed> {
    let parts = lens.prop_flat_map(|len| (any::<bool>(), limbs(len), precision(len), 0..64_u32));
    parts.prop_map(|(negative, mut limbs, bits, zeros)| {
        limbs.last_mut().into_iter().for_each(|top| *top >>= zeros % 2 * zeros);
        BigFixed::from_parts(negative, &limbs, bits).unwrap()
    })
}

pub fn short() -> impl Strategy<Value = BigFixed> {
    fixed(0..8_usize)
}

/// Lengths all through the range in which the methods change.
pub fn long() -> impl Strategy<Value = BigFixed> {
    fixed(prop_oneof![4 => 6..50_usize, 3 => 50..220_usize, 1 => 220..700_usize])
}

/// The kernels of this CPU. Those that it lacks are reported, past the harness's capture.
#[allow(clippy::explicit_write, reason = "`eprintln!` would be captured")]
pub fn kernels() -> Vec<Kernel> {
    let report = |error| writeln!(std::io::stderr(), "not tested: {error}").unwrap();
    Kernel::NAMES.iter().filter_map(|name| name.parse().map_err(report).ok()).collect()
}

pub fn multipliers(kernel: Kernel) -> [Box<dyn Multiplier>; 6] {
    [
        Box::new(Auto::new(kernel)),
        Box::new(Schoolbook::new(kernel)),
        Box::new(Karatsuba::new(kernel)),
        Box::new(Toom3::new(kernel)),
        Box::new(Fft::new(kernel)),
        Box::new(Ntt::new(kernel)),
    ]
}

/// The digits of a root by num-bigint's integer square root.
pub fn root_digits(radicand: u64, places: usize, radix: u32) -> String {
    let scaled = (BigUint::from(radix).pow(2 * places as u32) * radicand).sqrt();
    with_point(&scaled, places, radix)
}

pub fn with_point(scaled: &BigUint, places: usize, radix: u32) -> String {
    let digits = scaled.to_str_radix(radix);
    let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    text
}

/// Counts the limbs of all products.
pub struct Counting(pub AtomicUsize);

impl Multiplier for Counting {
    fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        self.0.fetch_add(out.len(), Relaxed);
        Auto::default().mul(out, a, b);
    }
}

/// The value that `mode` gives at this many significant bits.
pub fn round_significant(value: &BigRational, bits: u64, mode: Rounding) -> BigFixed {
    let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
    let estimate = numerator.bits() as i64 - denominator.bits() as i64;
    let is_above = numerator << (-estimate).max(0) >= denominator << estimate.max(0);
    let shift = bits as i64 - estimate - i64::from(is_above);
    let scaled = BigRational::new_raw(value.numer().clone(), value.denom() << (-shift).max(0));
    let whole = round_scaled(&scaled, &(BigInt::from(1) << shift.max(0)), mode);
    BigFixed::from_parts(whole.is_negative(), &whole.magnitude().to_u64_digits(), 0).unwrap()
        >> shift
}

/// Exact arithmetic that does not reduce.
pub fn plus(a: &BigRational, b: &BigRational) -> BigRational {
    BigRational::new_raw(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
}

pub fn times(a: &BigRational, b: &BigRational) -> BigRational {
    BigRational::new_raw(a.numer() * b.numer(), a.denom() * b.denom())
}

pub fn over(a: &BigRational, b: &BigRational) -> BigRational {
    BigRational::new_raw(a.numer() * b.denom(), a.denom() * b.numer())
}

/// A number that rounds as the root of a binary fraction does, to this many significant bits.
pub fn roundable_root(square: &BigRational, bits: u64) -> BigRational {
    let frac_bits = square.denom().bits() + bits + 2;
    let whole = (square.numer() << (2 * frac_bits)) / square.denom();
    let root = whole.sqrt();
    let sticky = u8::from(&root * &root != whole);
    BigRational::new_raw(2 * root + sticky, BigInt::from(2) << frac_bits)
}
