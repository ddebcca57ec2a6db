//! Arithmetic and text. Operands lie between 1/2 and 1, so that the fraction bits of ours are the
//! significant bits of a float. Ours are the operators that users write. MPFR and Arb assign into a
//! number that exists already.

use std::hint::black_box;

use big_fixed::{BigFixed, Context, Rounding};
use dashu::float::round::mode::HalfEven;
use malachite::base::num::arithmetic::traits::Sqrt;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use rug::integer::Order;
use rug::{Assign, Float, Integer};

use crate::arb::Arb;
use crate::table;
use crate::timing::{Contender, contender, race};

/// The same value as an MPFR number.
pub fn to_mpfr(x: &BigFixed) -> Float {
    let (negative, limbs, frac_bits) = x.to_parts();
    let size =
        Float::with_val(64 * limbs.len().max(1) as u32, Integer::from_digits(limbs, Order::Lsf))
            >> frac_bits as usize;
    if negative { -size } else { size }
}

/// A random number from 1/2 to 1, for a multiple of 64 bits.
pub fn operand(rng: &mut StdRng, bits: u64) -> BigFixed {
    let limbs: Vec<u64> = (1..=bits / 64)
        .map(|index| rng.random::<u64>() | u64::from(index == bits / 64) << 63)
        .collect();
    BigFixed::from_parts(false, &limbs, bits).expect("the size is small")
}

/// Checks that two results that are rounded to nearest at about `bits` bits agree.
pub fn assert_close(ours: &BigFixed, theirs: &Float, bits: u64) {
    assert!((to_mpfr(ours) - theirs).abs() << bits as usize <= 4, "MPFR differs at {bits} bits");
}

fn arithmetic(bits: u64) {
    let mut rng = StdRng::seed_from_u64(bits);
    let ours = [operand(&mut rng, bits), operand(&mut rng, bits)];
    let mpfr = ours.each_ref().map(to_mpfr);
    let arb: [Arb; 2] = ours.each_ref().map(Arb::new);
    let dashu = ours.each_ref().map(|x| {
        let whole = dashu::Natural::from_words(x.to_parts().1);
        dashu::float::FBig::<HalfEven>::from_parts(whole.into(), -(bits as isize))
            .with_precision(bits as usize)
            .value()
    });
    let malachite = ours.each_ref().map(|x| {
        malachite::Float::from_natural_prec(
            malachite::Natural::from_limbs_asc(x.to_parts().1),
            bits,
        )
        .0 >> bits
    });
    let [a, b] = &ours;
    let report = |name: &str, mut contenders: [Contender<'_>; 5]| {
        table::row(&format!("{name}, {bits}"), &race(0.1, &mut contenders), 4);
    };
    macro_rules! each {
        ($name:literal, $ours:expr, |$x:ident, $y:ident| $mpfr:expr, $rust:expr, $arb:expr) => {{
            let (mut out, [$x, $y]) = (Float::new(bits as u32), &mpfr);
            out.assign($mpfr);
            assert_close(&$ours, &out, bits);
            let mut ball: Arb = Arb::default();
            $arb(&mut ball);
            ball.assert_close(&$ours);
            report(
                $name,
                [
                    contender(|| $ours),
                    contender(|| out.assign($mpfr)),
                    contender(|| $arb(&mut ball)),
                    contender(|| {
                        (|[$x, $y]: &[dashu::float::FBig<HalfEven>; 2]| $rust)(black_box(&dashu))
                    }),
                    contender(|| (|[$x, $y]: &[malachite::Float; 2]| $rust)(black_box(&malachite))),
                ],
            );
        }};
    }
    macro_rules! summing {
        ($operands:expr) => {{
            let (mut sum, addend) = ($operands[0].clone(), &$operands[1]);
            contender(move || *black_box(&mut sum) += black_box(addend))
        }};
    }
    if bits < 1 << 20 {
        let mut sum: Arb = Arb::new(a);
        let by_arb: Contender<'_> = contender(|| sum.add_assign(&arb[1], bits));
        report(
            "`+=`",
            [summing!(ours), summing!(mpfr), by_arb, summing!(dashu), summing!(malachite)],
        );
    }
    let sum = |out: &mut Arb| out.set_operation(flint3_sys::arb_add, &arb[0], &arb[1], bits);
    let product = |out: &mut Arb| out.set_operation(flint3_sys::arb_mul, &arb[0], &arb[1], bits);
    let quotient = |out: &mut Arb| out.set_operation(flint3_sys::arb_div, &arb[0], &arb[1], bits);
    let root = |out: &mut Arb| out.set_function(flint3_sys::arb_sqrt, &arb[0], bits);
    if bits < 1 << 20 {
        each!("`+`", black_box(a) + b, |x, y| x + y, x + y, sum);
    }
    each!("`*`", black_box(a) * b, |x, y| x * y, x * y, product);
    each!("`/`", black_box(a) / b, |x, y| x / y, x / y, quotient);
    each!(
        "`sqrt`",
        black_box(a).sqrt().expect("it is positive"),
        |x, _y| x.sqrt_ref(),
        x.sqrt(),
        root
    );
}

fn text(bits: u64) {
    let x = operand(&mut StdRng::seed_from_u64(bits), bits);
    let (float, places) = (to_mpfr(&x), (bits as f64 * 2_f64.log10()) as usize);
    let print = || x.to_string_radix(10, places, Rounding::NearestEven).expect("it prints");
    let their_print = || float.to_sign_string_exp(10, Some(places)).1;
    let text = print();
    assert!(text[2..] == their_print(), "MPFR prints other digits");
    let mut ball: Arb = Arb::new(&x);
    assert!(ball.text(places).as_ref().ends_with(&text.as_bytes()[2..]), "Arb prints other digits");
    table::row(
        &format!("`to_string_radix`, {bits}"),
        &race(
            0.2,
            &mut [contender(print), contender(their_print), contender(|| ball.text(places))],
        ),
        4,
    );

    let shortest = || format!("{x}");
    let their_shortest = || format!("{float}");
    assert_eq!(Context::new(bits).parse(&shortest()).as_ref(), Ok(&x));
    let mut contenders =
        [contender(shortest), contender(their_shortest), contender(|| ball.text(places))];
    table::row(&format!("`{{}}`, {bits}"), &race(0.2, &mut contenders), 4);
    drop(contenders);

    let parse = || Context::new(bits).parse(&text).expect("it parses");
    let terminated = std::ffi::CString::new(text.as_str()).expect("it has no zero byte");
    let their_parse = || {
        let (mut out, nearest) = (Float::new(bits as u32), gmp_mpfr_sys::mpfr::rnd_t::RNDN);
        // SAFETY: both pointers are valid, and the text ends in a zero.
        unsafe { gmp_mpfr_sys::mpfr::set_str(out.as_raw_mut(), terminated.as_ptr(), 10, nearest) };
        out
    };
    assert_close(&parse(), &their_parse(), bits);
    ball.set_text(&terminated, bits);
    ball.assert_close(&parse());
    let arb_parse = || ball.set_text(&terminated, bits);
    table::row(
        &format!("parse, {bits}"),
        &race(0.2, &mut [contender(parse), contender(their_parse), contender(arb_parse)]),
        4,
    );
}

pub fn run() {
    table::header("Numbers, 1 thread", "work, bits", &["MPFR", "Arb", "dashu", "malachite"]);
    for bits in [128, 256, 512, 1024, 2048, 4096, 8192, 16_384, 4_000_000] {
        arithmetic(bits);
        text(bits);
    }
}
