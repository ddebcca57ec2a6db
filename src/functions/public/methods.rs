//! The functions as methods of a number, at its own precision.

use num_traits::Pow;

use crate::error::or_panic;
use crate::functions::for_functions;
use crate::{BigFixed, Error};

macro_rules! methods {
    ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => {$(
        #[doc = concat!("Returns ", $what, ", rounded as `*` rounds.\n\n# Errors")]
        #[doc = concat!("Those of [`Context::", stringify!($name), "`](crate::Context::", stringify!($name), ").")]
        pub fn $name(&self) -> Result<Self, Error> {
            self.context().$name(self)
        }
    )*};
}

impl BigFixed {
    for_functions!(methods);

    /// Returns its sine and its cosine, rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::sin_cos`](crate::Context::sin_cos).
    pub fn sin_cos(&self) -> Result<(Self, Self), Error> {
        self.context().sin_cos(self)
    }

    /// Returns its logarithm to any base, rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::log`](crate::Context::log).
    pub fn log(&self, base: &Self) -> Result<Self, Error> {
        self.context_with(base).log(self, base)
    }

    /// Returns the distance of the point (`self`, `other`) from the origin, rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::hypot`](crate::Context::hypot).
    pub fn hypot(&self, other: &Self) -> Result<Self, Error> {
        self.context_with(other).hypot(self, other)
    }

    /// Returns the angle of the point (`x`, `self`), rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::atan2`](crate::Context::atan2).
    pub fn atan2(&self, x: &Self) -> Result<Self, Error> {
        self.context_with(x).atan2(self, x)
    }

    /// Returns its root of the given degree, rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::root`](crate::Context::root).
    pub fn root(&self, degree: u32) -> Result<Self, Error> {
        self.context().root(self, degree)
    }

    /// Returns it to a whole power, rounded once as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::powi`](crate::Context::powi).
    pub fn powi(&self, exponent: i64) -> Result<Self, Error> {
        self.context().powi(self, exponent)
    }

    /// Returns it to any power, rounded as `*` rounds.
    ///
    /// # Errors
    /// Those of [`Context::pow`](crate::Context::pow).
    pub fn pow(&self, exponent: &Self) -> Result<Self, Error> {
        self.context_with(exponent).pow(self, exponent)
    }
}

macro_rules! pow {
    ($($integer:ty),*) => {$(
        /// Rounded once as `*` rounds. It panics where [`BigFixed::powi`] fails.
        impl Pow<$integer> for &BigFixed {
            type Output = BigFixed;

            #[track_caller]
            fn pow(self, exponent: $integer) -> BigFixed {
                or_panic(BigFixed::pow(self, &exponent.into()))
            }
        }

        /// Rounded once as `*` rounds. It panics where [`BigFixed::powi`] fails.
        impl Pow<$integer> for BigFixed {
            type Output = Self;

            #[track_caller]
            fn pow(self, exponent: $integer) -> Self {
                Pow::pow(&self, exponent)
            }
        }
    )*};
}

pow!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// Returns a `Result`, as [`BigFixed::pow`] does, so that `x.pow(&y)?` means the same whether or
/// not this trait is in scope.
impl Pow<&BigFixed> for BigFixed {
    type Output = Result<Self, Error>;

    fn pow(self, exponent: &Self) -> Self::Output {
        Self::pow(&self, exponent)
    }
}
