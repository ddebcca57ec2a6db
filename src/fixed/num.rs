//! The traits of num-traits.

use num_traits::{Bounded, ConstOne, ConstZero, Euclid, FloatConst, FromPrimitive, Inv, MulAdd};
use num_traits::{CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedNeg, CheckedRem};
use num_traits::{CheckedShl, CheckedShr, CheckedSub};
use num_traits::{MulAddAssign, Num, NumCast, One, Pow, Signed, ToPrimitive, Zero};

use super::Fixed;
use crate::big_fixed::integer::Integer;
use crate::error::or_panic;
use crate::{BigFixed, Error, Formula};

/// Writes the methods of a trait, each from one line.
macro_rules! methods {
    ($(fn $method:ident $arguments:tt $(-> $output:ty)? = $body:expr;)*) => {$(
        #[inline]
        #[track_caller]
        fn $method $arguments $(-> $output)? {
            $body
        }
    )*};
}
#[cfg(feature = "nalgebra")]
pub(crate) use methods;

macro_rules! traits {
    ($($(#[$note:meta])* $trait:ident $(<$argument:ty>)? $([$type:ident = $value:ty])? { $($methods:tt)* })*) => {$(
        $(#[$note])*
        impl<const N: usize> $trait$(<$argument>)? for Fixed<N> {
            $(type $type = $value;)?
            methods!($($methods)*);
        }
    )*};
}

traits! {
    Zero {
        fn zero() -> Self = Self::ZERO;
        fn is_zero(&self) -> bool = Self::is_zero(self);
    }
    One { fn one() -> Self = Self::ONE; }
    Bounded {
        fn min_value() -> Self = Self::MIN;
        fn max_value() -> Self = Self::MAX;
    }
    Num [FromStrRadixErr = Error] {
        fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> = Self::from_str_radix(text, radix);
    }
    Signed {
        fn abs(&self) -> Self = Self::abs(*self);
        fn abs_sub(&self, other: &Self) -> Self = if self <= other { Self::ZERO } else { self - other };
        fn signum(&self) -> Self = (self.cmp(&Self::ZERO) as i8).into();
        fn is_positive(&self) -> bool = Self::is_positive(self);
        fn is_negative(&self) -> bool = Self::is_negative(self);
    }
    Inv [Output = Self] {
        fn inv(self) -> Self = self.recip();
    }
    Pow<Self> [Output = Self] {
        fn pow(self, exponent: Self) -> Self = Self::pow(self, exponent);
    }
    MulAdd [Output = Self] {
        fn mul_add(self, factor: Self, addend: Self) -> Self = Self::mul_add(self, factor, addend);
    }
    MulAddAssign {
        fn mul_add_assign(&mut self, factor: Self, addend: Self) = *self = Self::mul_add(*self, factor, addend);
    }
    /// Both are exact: the quotient is a whole number, and the remainder is not negative.
    Euclid {
        fn div_euclid(&self, divisor: &Self) -> Self = or_panic(self.euclidean_quotient(divisor));
        fn rem_euclid(&self, divisor: &Self) -> Self = or_panic(self.euclidean_remainder(divisor));
    }

    CheckedAdd { fn checked_add(&self, other: &Self) -> Option<Self> = self.sum::<false>(other); }
    CheckedSub { fn checked_sub(&self, other: &Self) -> Option<Self> = self.sum::<true>(other); }
    CheckedMul { fn checked_mul(&self, other: &Self) -> Option<Self> = self.product(other); }
    CheckedDiv { fn checked_div(&self, other: &Self) -> Option<Self> = self.quotient(other).ok(); }
    CheckedRem { fn checked_rem(&self, other: &Self) -> Option<Self> = self.remainder(other).ok(); }
    CheckedNeg { fn checked_neg(&self) -> Option<Self> = self.offset(true, 0); }
    CheckedShl { fn checked_shl(&self, bits: u32) -> Option<Self> = self.scaled(bits.into()); }
    /// It rounds to nearest, as `>>` does. Unlike that of the integers, it is never `None`.
    CheckedShr { fn checked_shr(&self, bits: u32) -> Option<Self> = self.scaled(0 - bits as i128); }
    CheckedEuclid {
        fn checked_div_euclid(&self, divisor: &Self) -> Option<Self> = self.euclidean_quotient(divisor).ok();
        fn checked_rem_euclid(&self, divisor: &Self) -> Option<Self> = self.euclidean_remainder(divisor).ok();
    }

    /// Integers drop the fraction and are `None` out of range. Floats are the nearest, ties to even.
    ToPrimitive {
        fn to_i64(&self) -> Option<i64> = Some(self.trunc().whole);
        fn to_u64(&self) -> Option<u64> = self.trunc().whole.try_into().ok();
        fn to_f32(&self) -> Option<f32> = self.big().to_f32();
        fn to_f64(&self) -> Option<f64> = Some(self.as_f64());
    }
    FromPrimitive {
        fn from_i64(value: i64) -> Option<Self> = Some(value.into());
        fn from_u64(value: u64) -> Option<Self> = value.try_into().ok();
        fn from_f64(value: f64) -> Option<Self> = value.try_into().ok();
    }
    /// Each is the nearest at the type's own precision.
    FloatConst {
        fn PI() -> Self = Self::pi();
        fn TAU() -> Self = Self::constant(2 * Formula::pi());
        fn FRAC_PI_2() -> Self = Self::ONE.atan2(Self::ZERO);
        fn FRAC_PI_3() -> Self = Self::constant(Formula::pi() / 3);
        fn FRAC_PI_4() -> Self = Self::ONE.atan();
        fn FRAC_PI_6() -> Self = Self::constant(Formula::pi() / 6);
        fn FRAC_PI_8() -> Self = Self::constant(Formula::pi() / 8);
        fn FRAC_1_PI() -> Self = Self::constant(1 / Formula::pi());
        fn FRAC_2_PI() -> Self = Self::constant(2 / Formula::pi());
        fn FRAC_2_SQRT_PI() -> Self = Self::constant(2 / Formula::pi().sqrt());
        fn SQRT_2() -> Self = (Self::ONE * 2).sqrt();
        fn FRAC_1_SQRT_2() -> Self = (Self::ONE / 2).sqrt();
        fn E() -> Self = Self::e();
        fn LN_2() -> Self = Self::ln2();
        fn LN_10() -> Self = (Self::ONE * 10).ln();
        fn LOG2_E() -> Self = Self::constant(Formula::e().log2());
        fn LOG10_E() -> Self = Self::constant(Formula::e().log10());
        fn LOG2_10() -> Self = (Self::ONE * 10).log2();
        fn LOG10_2() -> Self = (Self::ONE * 2).log10();
    }
}

impl<const N: usize> ConstZero for Fixed<N> {
    const ZERO: Self = Self::ZERO;
}

impl<const N: usize> ConstOne for Fixed<N> {
    const ONE: Self = Self::ONE;
}

/// The nearest to a primitive number. **Any other type passes through an `f64`,** another `Fixed` too: use
/// [`Fixed::resize`] or `try_from` for those.
impl<const N: usize> NumCast for Fixed<N> {
    fn from<T: ToPrimitive>(value: T) -> Option<Self> {
        <BigFixed as NumCast>::from(value)?.try_into().ok()
    }
}

impl<const N: usize, I: Integer> Pow<I> for Fixed<N> {
    type Output = Self;

    #[track_caller]
    fn pow(self, exponent: I) -> Self {
        Self::of(Self::context().pow(&self.big(), &exponent.into()))
    }
}

impl<const N: usize> Fixed<N> {
    fn constant(formula: Formula) -> Self {
        or_panic(Self::from_formula(&formula))
    }

    /// Its sign as floats give it: 1 for zero too.
    #[cfg(any(feature = "std", feature = "nalgebra"))]
    pub(crate) fn sign(self) -> Self {
        if self.is_negative() { -Self::ONE } else { Self::ONE }
    }

    /// `atan2` as floats have it: 0 at the origin.
    #[cfg(any(feature = "std", feature = "nalgebra"))]
    pub(crate) fn angle_or_zero(self, x: Self) -> Self {
        if self.is_zero() && x.is_zero() { self } else { self.atan2(x) }
    }

    fn euclidean_quotient(&self, divisor: &Self) -> Result<Self, Error> {
        self.big().euclidean(&divisor.big())?.0.try_into()
    }

    fn euclidean_remainder(&self, divisor: &Self) -> Result<Self, Error> {
        let rest: Self = self.remainder(divisor)?;
        Ok(match (rest.is_negative(), divisor.is_negative()) {
            (false, _) => rest,
            (true, false) => rest + divisor,
            (true, true) => rest - divisor,
        })
    }
}

/// Writes methods of a trait that call the inherent ones of the same names.
#[cfg(any(feature = "std", feature = "nalgebra"))]
macro_rules! inherent {
    ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => { inherent!($($name)*); };
    ($($name:ident)*) => {$(
        #[inline]
        #[track_caller]
        fn $name(self) -> Self {
            Self::$name(self)
        }
    )*};
}

#[cfg(feature = "nalgebra")]
pub(crate) use inherent;

/// num-traits has this trait with its feature `std`. There is no NaN, so a method panics where the
/// inherent one does.
#[cfg(feature = "std")]
impl<const N: usize> num_traits::real::Real for Fixed<N> {
    crate::functions::for_functions!(inherent);
    inherent!(abs floor ceil round trunc fract);

    methods! {
        fn min_value() -> Self = Self::MIN;
        fn max_value() -> Self = Self::MAX;
        fn min_positive_value() -> Self = Self::EPSILON;
        fn epsilon() -> Self = Self::EPSILON;
        fn is_sign_positive(self) -> bool = !self.is_negative();
        fn is_sign_negative(self) -> bool = self.is_negative();
        fn signum(self) -> Self = self.sign();
        fn max(self, other: Self) -> Self = Ord::max(self, other);
        fn min(self, other: Self) -> Self = Ord::min(self, other);
        fn abs_sub(self, other: Self) -> Self = Signed::abs_sub(&self, &other);
        fn mul_add(self, factor: Self, addend: Self) -> Self = Self::mul_add(self, factor, addend);
        fn powi(self, exponent: i32) -> Self = Self::powi(self, exponent.into());
        fn powf(self, exponent: Self) -> Self = Self::pow(self, exponent);
        fn log(self, base: Self) -> Self = Self::log(self, base);
        fn hypot(self, other: Self) -> Self = Self::hypot(self, other);
        fn sin_cos(self) -> (Self, Self) = Self::sin_cos(self);
        fn atan2(self, x: Self) -> Self = self.angle_or_zero(x);
        fn to_degrees(self) -> Self = Self::constant(Formula::from(self.big()) * 180 / Formula::pi());
        fn to_radians(self) -> Self = Self::constant(Formula::from(self.big()) * Formula::pi() / 180);
    }
}
