//! Significant bits: `Floating` beside MPFR, nfloat and Arb, and a context of significant bits beside one of
//! fraction bits. Ours are written with plain operators, and the peers work in place.

use std::hint::black_box;

use big_fixed::{BigFixed, Context, Floating};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rug::{Assign, Float};

use crate::arb::Arb;
use crate::functions::FUNCTIONS;
use crate::loops::{CENTRE, STEPS, nfloat_horner, nfloat_orbit};
use crate::nfloat::{Nfloats, Slot};
use crate::numbers::{operand, to_mpfr};
use crate::table;
use crate::timing::{Contender, contender, race};

/// A short call gets this many arguments, so that no branch learns one by heart.
const ARGUMENTS: usize = 32;

fn orbit<const N: usize>(re: Floating<N>, im: Floating<N>) -> Floating<N> {
    let (mut x, mut y) = (re, im);
    for _ in 0..STEPS {
        let (xx, yy) = (x * x, y * y);
        assert!(xx + yy <= 4, "the orbit escapes");
        (x, y) = (xx - yy + re, 2 * x * y + im);
    }
    x
}

fn mpfr_orbit([x, y, xx, yy, norm]: &mut [Float; 5], re: &Float, im: &Float) {
    x.assign(re);
    y.assign(im);
    for _ in 0..STEPS {
        xx.assign(x.square_ref());
        yy.assign(y.square_ref());
        norm.assign(&*xx + &*yy);
        assert!(*norm <= 4, "the orbit escapes");
        *y *= &*x;
        *y <<= 1;
        *y += im;
        x.assign(&*xx - &*yy);
        *x += re;
    }
}

fn horner<const N: usize>(x: Floating<N>, coefficients: &[Floating<N>]) -> Floating<N> {
    coefficients.iter().fold(Floating::ZERO, |sum, coefficient| sum * x + coefficient)
}

fn mpfr_horner(sum: &mut Float, x: &Float, coefficients: &[Float]) {
    sum.assign(0);
    for coefficient in coefficients {
        *sum *= x;
        *sum += coefficient;
    }
}

#[track_caller]
fn assert_same<const N: usize>(ours: Floating<N>, theirs: &Float) {
    assert!(
        to_mpfr(&ours.try_into().expect("it is finite")) == *theirs,
        "MPFR differs at {N} limbs"
    );
}

/// Races contenders that each take `count` steps, and prints a row.
fn report(name: &str, bits: u64, count: usize, contenders: &mut [Contender<'_>]) {
    let times: Vec<f64> = race(0.15, contenders).iter().map(|time| time / count as f64).collect();
    table::row(&format!("{name}, {bits}"), &times, 2);
}

/// Random numbers from 1/2 to 1, in three forms.
fn operands<const N: usize>(
    count: usize,
    is_signed: bool,
) -> (Vec<BigFixed>, Vec<Floating<N>>, Vec<Float>) {
    let mut rng = StdRng::seed_from_u64(N as u64);
    let number =
        |_| operand(&mut rng, 64 * N as u64) * if is_signed && rng.random() { -1 } else { 1 };
    let numbers: Vec<BigFixed> = (0..count).map(number).collect();
    let (ours, mpfr) =
        (numbers.iter().map(Floating::from_big).collect(), numbers.iter().map(to_mpfr).collect());
    (numbers, ours, mpfr)
}

fn loops<const N: usize>() {
    let bits: u64 = 64 * N as u64;
    let [re, im] =
        CENTRE.map(|text| Context::significant(bits).parse(text).expect("it is a number"));
    let mut numbers: Vec<BigFixed> = vec![re.clone(); 6];
    numbers.extend([im.clone(), 4.into()]);
    let mut nfloats = Nfloats::new(bits, &numbers);
    let slots: Vec<Slot<'_>> = nfloats.slots();
    let ours =
        || orbit::<N>(black_box(Floating::from_big(&re)), black_box(Floating::from_big(&im)));
    let mut floats: [Float; 5] = std::array::from_fn(|_| Float::new(bits as u32));
    let [mpfr_re, mpfr_im] = [&re, &im].map(to_mpfr);
    let mpfr = || mpfr_orbit(&mut floats, &mpfr_re, &mpfr_im);
    report(
        "orbit",
        bits,
        STEPS,
        &mut [contender(ours), contender(mpfr), contender(|| nfloat_orbit(&slots))],
    );
    assert_same(ours(), &floats[0]);

    let (numbers, own, floats) = operands::<N>(STEPS + 2, true);
    let mut nfloats = Nfloats::new(bits, &numbers);
    let slots: Vec<Slot<'_>> = nfloats.slots();
    let ours = || horner(black_box(own[1]), &own[2..]);
    let mut sum = Float::new(bits as u32);
    let mpfr = || mpfr_horner(&mut sum, &floats[1], &floats[2..]);
    report(
        "Horner",
        bits,
        STEPS,
        &mut [contender(ours), contender(mpfr), contender(|| nfloat_horner(&slots))],
    );
    assert_same(ours(), &sum);
}

/// A contender that calls `task` with the index of each argument.
fn on_each<'a, R>(mut task: impl FnMut(usize) -> R + 'a) -> Contender<'a> {
    contender(move || {
        for index in 0..ARGUMENTS {
            black_box(&task(index));
        }
    })
}

fn calls<const N: usize>() {
    let bits: u64 = 64 * N as u64;
    let (numbers, ours, floats) = operands::<N>(ARGUMENTS + 1, false);
    let mut out = Float::new(bits as u32);
    let mpfr = on_each(|index| out.assign(&floats[index] / &floats[index + 1]));
    report("`/`", bits, ARGUMENTS, &mut [on_each(|index| ours[index] / ours[index + 1]), mpfr]);
    assert_same(ours[ARGUMENTS - 1] / ours[ARGUMENTS], &out);
    let mpfr = on_each(|index| out.assign(floats[index].sqrt_ref()));
    report("`sqrt`", bits, ARGUMENTS, &mut [on_each(|index| ours[index].sqrt()), mpfr]);
    assert_same(ours[ARGUMENTS - 1].sqrt(), &out);

    let (balls, mut ball): (Vec<Arb>, Arb) =
        (numbers.iter().map(Arb::new).collect(), Arb::default());
    let methods: [fn(Floating<N>) -> Floating<N>; 4] =
        [Floating::exp, Floating::ln, Floating::sin, Floating::atan];
    for (method, function) in methods.into_iter().zip(&FUNCTIONS) {
        let mpfr = on_each(|index| (function.mpfr)(&mut out, &floats[index]));
        let arb = on_each(|index| ball.set_function(function.arb, &balls[index], bits));
        report(
            function.name,
            bits,
            ARGUMENTS,
            &mut [on_each(|index| method(ours[index])), mpfr, arb],
        );
        assert_same(method(ours[ARGUMENTS - 1]), &out);
    }
}

fn contexts(bits: u64) {
    let mut rng = StdRng::seed_from_u64(bits);
    let numbers: &Vec<BigFixed> = &(0..=ARGUMENTS).map(|_| operand(&mut rng, bits)).collect();
    let both: [Context<'_>; 2] = black_box([Context::significant(bits), Context::new(bits)]);
    report(
        "`mul`",
        bits,
        ARGUMENTS,
        &mut both.map(|cx| on_each(move |index| cx.mul(&numbers[index], &numbers[index + 1]))),
    );
    report(
        "`div`",
        bits,
        ARGUMENTS,
        &mut both.map(|cx| on_each(move |index| cx.div(&numbers[index], &numbers[index + 1]))),
    );
}

pub fn run() {
    macro_rules! at_each_length {
        ($race:ident) => {
            [$race::<2>, $race::<4>, $race::<8>, $race::<16>, $race::<32>, $race::<64>]
                .iter()
                .for_each(|race| race())
        };
    }
    table::header("Loops on `Floating`, 1 thread", "a step, bits", &["MPFR", "nfloat"]);
    at_each_length!(loops);
    table::header("Calls on `Floating`, 1 thread", "call, bits", &["MPFR", "Arb"]);
    at_each_length!(calls);
    table::header("`Context::significant`", "call, bits", &["`Context::new`", ""]);
    [128, 256, 512, 1024, 2048, 4096].into_iter().for_each(contexts);
}
