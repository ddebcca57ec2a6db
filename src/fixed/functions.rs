//! The functions and the constants. They are those of a `Context`, on the `BigFixed` of the same value.

use super::Fixed;
use crate::error::or_panic;
use crate::functions::{FloatConstant, for_functions};
use crate::{BigFixed, Context, Error};

/// Writes a method for each row. The square root and the reciprocal stay off the heap.
macro_rules! methods {
    ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => {$(
        #[doc = concat!("Returns ", $what, ".\n\n# Panics\nOutside the range, and where ")]
        #[doc = concat!("[`Context::", stringify!($name), "`] returns an error.")]
        #[must_use]
        #[track_caller]
        pub fn $name(self) -> Self {
            methods!(@ $name self)
        }
    )*};
    (@ sqrt $x:ident) => { or_panic($x.square_root()) };
    (@ recip $x:ident) => { 1 / $x };
    (@ $name:ident $x:ident) => { Self::of(Self::context().$name(&$x.big())) };
}

impl<const N: usize> Fixed<N> {
    pub(crate) fn context() -> Context<'static> {
        Context { is_for_fixed: true, ..Context::new(Self::FRAC_BITS) }
    }

    #[track_caller]
    pub(crate) fn of(result: Result<BigFixed, Error>) -> Self {
        or_panic(result.and_then(Self::try_from))
    }

    pub(super) fn constant(constant: FloatConstant) -> Self {
        Self::of(constant.rounded(Self::context()))
    }

    /// Returns π.
    ///
    /// ```
    /// assert_eq!(format!("{:.30}", big_fixed::Fixed::<2>::pi()), "3.141592653589793238462643383280");
    /// ```
    #[must_use]
    pub fn pi() -> Self {
        Self::constant(FloatConstant::PartOfPi(1, 1))
    }

    /// Returns e, the base of the natural logarithm.
    #[must_use]
    pub fn e() -> Self {
        Self::constant(FloatConstant::E)
    }

    /// Returns ln 2.
    #[must_use]
    pub fn ln2() -> Self {
        Self::constant(FloatConstant::Ln(2))
    }

    for_functions!(methods);

    /// Returns its sine and its cosine, in about the time of one of them.
    #[must_use]
    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos): (BigFixed, BigFixed) = or_panic(Self::context().sin_cos(&self.big()));
        (Self::of(Ok(sin)), Self::of(Ok(cos)))
    }

    /// Returns its logarithm to any base.
    ///
    /// # Panics
    /// Outside the range, and where [`Context::log`] returns an error.
    #[must_use]
    #[track_caller]
    pub fn log(self, base: Self) -> Self {
        Self::of(Self::context().log(&self.big(), &base.big()))
    }

    /// Returns the distance of the point (`self`, `other`) from the origin. The squares are not
    /// rounded, and may lie outside the range.
    #[must_use]
    #[track_caller]
    pub fn hypot(self, other: Self) -> Self {
        Self::of(Self::context().hypot(&self.big(), &other.big()))
    }

    /// Returns the angle of the point (`x`, `self`), above −π and up to π.
    ///
    /// # Panics
    /// If both are zero.
    #[must_use]
    #[track_caller]
    pub fn atan2(self, x: Self) -> Self {
        Self::of(Self::context().atan2(&self.big(), &x.big()))
    }

    /// Returns its root of the given degree.
    ///
    /// # Panics
    /// Where [`Context::root`] returns an error.
    #[must_use]
    #[track_caller]
    pub fn root(self, degree: u32) -> Self {
        Self::of(Self::context().root(&self.big(), degree))
    }

    /// Returns it to a whole power, rounded once.
    ///
    /// # Panics
    /// Outside the range, and for 0 to a negative power.
    #[must_use]
    #[track_caller]
    pub fn powi(self, exponent: i64) -> Self {
        Self::of(Self::context().powi(&self.big(), exponent))
    }

    /// Returns it to any power.
    ///
    /// # Panics
    /// Outside the range, and where [`Context::pow`] returns an error.
    #[must_use]
    #[track_caller]
    pub fn pow(self, exponent: Self) -> Self {
        Self::of(Self::context().pow(&self.big(), &exponent.big()))
    }
}
