//! The methods that simba and num-traits give a default. Each must keep the precision of the type.

use big_fixed::{BigFixed, Context, Fixed, Formula};
use nalgebra::ComplexField;
use num_traits::{Euclid, FloatConst, FromPrimitive, One, ToPrimitive, Zero};

use crate::oracle::int;

fn cardinal<T: ComplexField>(x: T) -> [T; 4] {
    [T::sinc, T::sinhc, T::cosc, T::coshc].map(|function| function(x.clone()))
}

#[test]
fn a_function_over_its_argument_is_rounded_once() {
    let sinc = ComplexField::sinc(Fixed::<2>::ONE >> 43);
    assert_eq!(format!("{sinc:x}"), "0.ffffffffffffffffffffff5555555555");
    let small = (1..62).flat_map(|zeros| [Fixed::<2>::ONE >> zeros, -Fixed::ln2() >> zeros]);
    for x in small.chain([3.into(), 48.into()]) {
        let exact = Formula::from(x);
        let expected = [exact.sin(), exact.sinh(), exact.cos(), exact.cosh()]
            .map(|value| Context::new(128).evaluate(&(value / &exact)).unwrap());
        assert_eq!(cardinal(x).map(BigFixed::from), expected, "{x}");
        assert_eq!(cardinal(BigFixed::from(x)), expected, "{x}");
    }
    assert_eq!(cardinal(Fixed::<2>::ZERO), [Fixed::ONE; 4]);
    assert_eq!(ComplexField::sinc(Fixed::<2>::EPSILON), 1);
    assert!(std::panic::catch_unwind(|| ComplexField::sinhc(Fixed::<2>::MAX >> 30)).is_err());
}

#[test]
fn the_other_defaults_keep_every_bit() {
    let x = -Fixed::<4>::ln2();
    assert_eq!(x.to_polar(), (-x, Fixed::pi()));
    assert_eq!(x.sinh_cosh(), (x.sinh(), x.cosh()));
    assert_eq!(x.div_rem_euclid(&Fixed::ONE), (-Fixed::ONE, x + 1));
    assert_eq!(Fixed::<4>::from_i128(i64::MAX.into()).unwrap().to_u128(), Some(i64::MAX as u128));
    assert_eq!(Fixed::<4>::from_f32(0.1).unwrap(), f64::from(0.1_f32));
    assert_eq!(Fixed::<4>::TAU(), Fixed::from_formula(&Formula::tau()).unwrap());

    let mut big = BigFixed::from(x);
    assert_eq!(big.clone().to_polar(), ((-x).into(), Fixed::<4>::pi().into()));
    assert_eq!(big.clone().sinh_cosh(), (x.sinh().into(), x.cosh().into()));
    big.set_zero();
    assert_eq!((big.frac_bits(), &big), (256, &int(0)));
    big.set_one();
    assert_eq!((big.frac_bits(), &big), (256, &int(1)));
}
