//! Generic numeric code from other crates.

use big_fixed::BigFixed;
use num_complex::Complex;
use num_traits::{FromPrimitive, NumAssign, NumRef, Pow, Signed};

use crate::oracle::{dyadic, int, number, two_to};

fn heron<T: NumRef + NumAssign + Signed + FromPrimitive + Clone>(square: T) -> T {
    let mut root = T::one();
    for _ in 0..10 {
        root += square.abs() / &root;
        root /= T::from_u8(2).unwrap();
    }
    root
}

#[test]
fn the_numeric_traits_run_herons_method() {
    assert!((heron(int(-2)) - int(2).sqrt().unwrap()).abs() <= two_to(-127));
    assert_eq!(
        (Pow::pow(dyadic(3, 1), 3_u8), Pow::pow(&int(2), -2)),
        (number("3.375"), number("0.25"))
    );
    assert_eq!(int(9).pow(&dyadic(1, 1)), Ok(int(3)));
    assert_eq!([-5, 0, 5].map(|x| int(x).signum()), [-1, 0, 1].map(int));
    assert_eq!(num_traits::pow(int(3), 50), int(3_i128.pow(50)));
}

#[test]
fn complex_numbers_multiply_divide_and_print() {
    let (a, b) = (Complex::new(int(1), dyadic(5, 1)), Complex::new(int(3), int(-4)));
    assert_eq!(&a * &b, Complex::new(int(13), dyadic(7, 1)));
    assert_eq!(&a * &b / &b, a);
    assert_eq!(a.powu(2).to_string(), "-5.25+5i");
    assert_eq!("1+2.5i".parse::<Complex<BigFixed>>().unwrap(), a);
}

#[test]
fn ndarray_adds_multiplies_and_averages() {
    let a = ndarray::Array::from_shape_fn((2, 3), |(i, j)| dyadic((3 * i + j) as i128, 1));
    assert_eq!((&a * &a + &a).sum(), number("21.25"));
    assert_eq!(a.mean(), Some(number("1.25")));
    assert_eq!(ndarray::Array1::<BigFixed>::zeros(3) + a.row(1), a.row(1));
}
