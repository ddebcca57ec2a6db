//! Loops at a fixed precision, beside FLINT's nfloat. Ours are written with plain operators. nfloat has
//! as many significant bits as we have fraction bits, works in place, and does not round correctly.

use std::hint::black_box;

use big_fixed::{BigFixed, Context, Fixed};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::chart::duration;
use crate::nfloat::{Nfloats, Slot};
use crate::numbers::operand;
use crate::timing::{Contender, contender, race};

/// The steps of an orbit, and the terms of a polynomial or a dot product.
pub const STEPS: usize = 1000;

/// A point of the Mandelbrot set.
pub const CENTRE: [&str; 2] = ["-0.7436438870371587", "0.1318259042053119"];

fn fixed_orbit<const N: usize>(re: Fixed<N>, im: Fixed<N>) -> Fixed<N> {
    let (mut x, mut y) = (re, im);
    for _ in 0..STEPS {
        let (xx, yy) = (x * x, y * y);
        assert!(xx + yy <= 4, "the orbit escapes");
        (x, y) = (xx - yy + re, 2 * x * y + im);
    }
    x
}

fn big_orbit(re: &BigFixed, im: &BigFixed) -> BigFixed {
    let (mut x, mut y, four) = (re.clone(), im.clone(), BigFixed::from(4));
    for _ in 0..STEPS {
        let (xx, yy) = (&x * &x, &y * &y);
        assert!(&xx + &yy <= four, "the orbit escapes");
        y = 2 * &x * &y + im;
        x = xx - yy + re;
    }
    x
}

pub fn nfloat_orbit(slots: &[Slot<'_>]) {
    let &[x, y, xx, yy, norm, re, im, four] = slots else { panic!("an orbit has eight numbers") };
    x.set(re);
    y.set(im);
    for _ in 0..STEPS {
        xx.set_square(x);
        yy.set_square(y);
        norm.set_sum(xx, yy);
        assert!(!norm.is_above(four), "the orbit escapes");
        y.set_product(x, y);
        y.double();
        y.set_sum(y, im);
        x.set_difference(xx, yy);
        x.set_sum(x, re);
    }
}

fn fixed_horner<const N: usize>(x: Fixed<N>, coefficients: &[Fixed<N>]) -> Fixed<N> {
    coefficients.iter().fold(Fixed::ZERO, |sum, coefficient| sum * x + coefficient)
}

fn big_horner(x: &BigFixed, coefficients: &[BigFixed]) -> BigFixed {
    coefficients.iter().fold(BigFixed::ZERO, |sum, coefficient| sum * x + coefficient)
}

pub fn nfloat_horner(slots: &[Slot<'_>]) {
    let [sum, x, first, coefficients @ ..] = slots else { panic!("a polynomial has a term") };
    sum.set(*first);
    for &coefficient in coefficients {
        sum.set_product(*sum, *x);
        sum.set_sum(*sum, coefficient);
    }
}

fn fixed_dot<const N: usize>(a: &[Fixed<N>], b: &[Fixed<N>]) -> Fixed<N> {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn big_dot(a: &[BigFixed], b: &[BigFixed]) -> BigFixed {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn nfloat_dot(slots: &[Slot<'_>]) {
    let (a, b) = slots[1..].split_at(STEPS);
    slots[0].set_dot(a, b);
}

/// Races a loop, and checks that all agree. nfloat leaves its result in the first of its `numbers`.
fn compare<const N: usize>(
    name: &str,
    fixed: impl Fn() -> Fixed<N>,
    big: impl Fn() -> BigFixed,
    nfloat: impl Fn(&[Slot<'_>]),
    numbers: &[BigFixed],
) {
    let bits: u64 = Fixed::<N>::FRAC_BITS;
    let mut numbers = Nfloats::new(bits, numbers);
    let slots: Vec<Slot<'_>> = numbers.slots();
    let mut contenders: [Contender<'_>; 3] =
        [contender(&fixed), contender(&big), contender(|| nfloat(&slots))];
    let times: Vec<f64> = race(0.15, &mut contenders);
    drop(contenders);
    assert_eq!(BigFixed::from(fixed()), big());
    // An orbit magnifies its rounding errors.
    assert!(
        (numbers.value(0) - big()).abs() << (bits - 48) < 1.into(),
        "nfloat differs at {bits} bits"
    );
    let [fixed, big, nfloat] = [0, 1, 2].map(|index| times[index] / STEPS as f64);
    println!(
        "| {name}, {bits} | {} | {:.2}× | {:.2}× |",
        duration(nfloat),
        nfloat / fixed,
        nfloat / big
    );
}

fn at_length<const N: usize>() {
    let bits: u64 = Fixed::<N>::FRAC_BITS;
    let short = |x: &BigFixed| Fixed::<N>::try_from(x).expect("it is small");
    let parse = |text: &str| Context::new(bits).parse(text).expect("it is a number");

    let [re, im] = CENTRE.map(parse);
    let mut numbers: Vec<BigFixed> = vec![re.clone(); 6];
    numbers.extend([im.clone(), 4.into()]);
    let fixed = || fixed_orbit(black_box(short(&re)), black_box(short(&im)));
    compare("orbit", fixed, || big_orbit(black_box(&re), &im), nfloat_orbit, &numbers);

    // Terms of both signs, from 1/2 to 1 in size.
    let mut rng = StdRng::seed_from_u64(bits);
    let term = |_| operand(&mut rng, bits) * if rng.random() { 1 } else { -1 };
    let numbers: Vec<BigFixed> = (0..=2 * STEPS).map(term).collect();
    let shorts: Vec<Fixed<N>> = numbers.iter().map(short).collect();
    let terms = 2..STEPS + 2;
    let fixed = || fixed_horner(black_box(shorts[1]), &shorts[terms.clone()]);
    let big = || big_horner(black_box(&numbers[1]), &numbers[terms.clone()]);
    compare("Horner", fixed, big, nfloat_horner, &numbers[..terms.end]);

    let fixed = || fixed_dot(black_box(&shorts[1..=STEPS]), &shorts[STEPS + 1..]);
    let big = || big_dot(black_box(&numbers[1..=STEPS]), &numbers[STEPS + 1..]);
    compare("dot product", fixed, big, nfloat_dot, &numbers);
}

pub fn run() {
    println!("\nLoops, 1 thread\n");
    println!("| loop, bits | a step of nfloat | `Fixed` | `BigFixed` |\n|---|---:|---:|---:|");
    at_length::<2>();
    at_length::<4>();
    at_length::<8>();
    at_length::<16>();
    at_length::<32>();
    at_length::<64>();
}
