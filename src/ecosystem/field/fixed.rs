//! The functions of a field, for `Fixed`.

use num_traits::FloatConst;
use simba::scalar::{ComplexField, RealField};

use super::cardinal::cardinal_methods;
use crate::Fixed;
use crate::fixed::num::{inherent, methods};
use crate::functions::for_functions;

/// There is no NaN, so a method panics where the inherent one does. `unscale` of zero by zero is zero.
impl<const N: usize> ComplexField for Fixed<N> {
    type RealField = Self;

    for_functions!(inherent);
    inherent!(abs floor ceil round trunc fract);
    cardinal_methods!(|x, function| Self::of(Self::context().over_argument(function, &x.big())));

    methods! {
        fn from_real(re: Self) -> Self = re;
        fn real(self) -> Self = self;
        fn imaginary(self) -> Self = Self::ZERO;
        fn conjugate(self) -> Self = self;
        fn modulus(self) -> Self = self.abs();
        fn modulus_squared(self) -> Self = self.square();
        fn norm1(self) -> Self = self.abs();
        fn argument(self) -> Self = Self::ZERO.angle_or_zero(self);
        fn to_exp(self) -> (Self, Self) = (self.abs(), self.sign());
        fn signum(self) -> Self = self.sign();
        fn scale(self, factor: Self) -> Self = self * factor;
        // A zero vector is divided by its norm. A float is then NaN, which nalgebra leaves unused.
        fn unscale(self, factor: Self) -> Self = if self.is_zero() { self } else { self / factor };
        fn mul_add(self, factor: Self, addend: Self) -> Self = Self::mul_add(self, factor, addend);
        fn hypot(self, other: Self) -> Self = Self::hypot(self, other);
        fn sin_cos(self) -> (Self, Self) = Self::sin_cos(self);
        fn log(self, base: Self) -> Self = Self::log(self, base);
        fn powi(self, exponent: i32) -> Self = Self::powi(self, exponent.into());
        fn powf(self, exponent: Self) -> Self = self.pow(exponent);
        fn powc(self, exponent: Self) -> Self = self.pow(exponent);
        fn is_finite(&self) -> bool = true;
        fn try_sqrt(self) -> Option<Self> = self.checked_sqrt();
    }
}

/// Each constant is the nearest at the type's own precision.
impl<const N: usize> RealField for Fixed<N> {
    methods! {
        fn is_sign_positive(&self) -> bool = !self.is_negative();
        fn is_sign_negative(&self) -> bool = self.is_negative();
        fn copysign(self, sign: Self) -> Self = if self.is_negative() == sign.is_negative() { self } else { -self };
        fn max(self, other: Self) -> Self = Ord::max(self, other);
        fn min(self, other: Self) -> Self = Ord::min(self, other);
        fn clamp(self, min: Self, max: Self) -> Self = Ord::min(Ord::max(self, min), max);
        fn atan2(self, x: Self) -> Self = self.angle_or_zero(x);
        fn min_value() -> Option<Self> = Some(Self::MIN);
        fn max_value() -> Option<Self> = Some(Self::MAX);

        fn pi() -> Self = Self::PI();
        fn two_pi() -> Self = Self::TAU();
        fn frac_pi_2() -> Self = Self::FRAC_PI_2();
        fn frac_pi_3() -> Self = Self::FRAC_PI_3();
        fn frac_pi_4() -> Self = Self::FRAC_PI_4();
        fn frac_pi_6() -> Self = Self::FRAC_PI_6();
        fn frac_pi_8() -> Self = Self::FRAC_PI_8();
        fn frac_1_pi() -> Self = Self::FRAC_1_PI();
        fn frac_2_pi() -> Self = Self::FRAC_2_PI();
        fn frac_2_sqrt_pi() -> Self = Self::FRAC_2_SQRT_PI();
        fn e() -> Self = Self::E();
        fn log2_e() -> Self = Self::LOG2_E();
        fn log10_e() -> Self = Self::LOG10_E();
        fn ln_2() -> Self = Self::LN_2();
        fn ln_10() -> Self = Self::LN_10();
    }
}
