//! In unit tests [`MAX_BITS`] is small, so that the functions can be run right up to it.

use crate::limits::MAX_BITS;
use crate::{BigFixed, Context, Error, Rounding};

type Function = fn(&Context<'static>, &BigFixed) -> Result<BigFixed, Error>;

#[test]
fn every_function_reaches_the_most_fraction_bits() {
    macro_rules! listed {
        ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { [$((super::Function::$variant, Context::$name as Function)),*] };
    }
    let others: [Function; 12] = [
        |cx, _| cx.pi(),
        |cx, _| cx.e(),
        |cx, _| cx.ln2(),
        |cx, _| cx.euler(),
        |cx, _| cx.catalan(),
        |cx, _| cx.zeta3(),
        |cx, x| cx.pow(x, x),
        |cx, x| cx.root(x, 3),
        |cx, x| cx.root(x, 17),
        |cx, x| cx.powi(x, -1000),
        |cx, x| cx.hypot(x, x),
        |cx, x| cx.log(&3.into(), x),
    ];
    let (finest, coarse) = (Context::new(MAX_BITS), Context::new(200));
    let x = finest.div(&5.into(), &7.into()).unwrap();
    // The special functions have a lower limit.
    let listed = super::for_functions!(listed).into_iter().filter(|row| !row.0.is_special());
    for function in listed.map(|row| row.1).chain(others) {
        // acosh alone needs an argument above 1.
        let x = if function(&coarse, &x).is_ok() { x.clone() } else { &x + 1 };
        assert_eq!(coarse.round(&function(&finest, &x).unwrap()), function(&coarse, &x));
    }
}

#[test]
fn results_reach_the_most_integer_bits() {
    let (cx, most) = (Context::new(8), MAX_BITS as i64);
    let log = BigFixed::from((MAX_BITS as f64 * core::f64::consts::LN_2) as u64 - 1);
    let power = cx.powi(&(BigFixed::from(3) >> 2), -2 * most);
    for result in [cx.exp(&log), cx.cosh(&log), cx.powi(&2.into(), most - 1)] {
        assert!(result.unwrap().top() >= most - 4);
    }
    assert!(power.unwrap().top() > most * 4 / 5);
    let huge = BigFixed::from(3) << (MAX_BITS - 2);
    let hypot: Function = |cx, x| cx.hypot(x, &1.into());
    for function in [Context::sin, Context::ln, Context::atan, Context::sqrt, Context::asinh, hypot]
    {
        assert_eq!(function(&cx, &huge).unwrap().frac_bits(), 8);
    }
    assert_eq!(huge.to_string_radix(16, 0, Rounding::Floor).unwrap().len() as u64, MAX_BITS / 4);
}
