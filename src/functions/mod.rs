//! Roots, powers, and the elementary and special functions, each rounded once from its exact value.
//!
//! | folder | holds |
//! |---|---|
//! | [`public`] | each function as users call it: its domain, its exact cases, and its formula |
//! | [`rounding`] | balls, and the loop that raises their precision until one rounds |
//! | [`scaled`] | the functions on balls with an exponent |
//! | [`significant`] | the loop that rounds those to significant bits |
//! | [`special`] | gamma, erf and their relatives |
//! | [`short`] | exp, ln, cos, sin and atan up to about 17,000 bits, by tables |
//! | [`long`] | the same at any precision, and the constants |
//!
//! A new function of one argument is a method of `Context` in `public`, an arm in
//! `scaled/elementary.rs`, and a row of the [`list`].

pub(crate) mod decimal;
pub(crate) mod factorial;
mod float_constants;
mod list;
mod long;
mod public;
mod rounding;
pub(crate) mod scaled;
mod short;
mod significant;
pub(crate) mod special;

#[cfg(test)]
mod tests;

use crate::BigFixed;
pub(crate) use float_constants::FloatConstant;
pub(crate) use list::for_functions;
use public::logarithms::exact_log;
pub(crate) use public::powers::{MAX_DIRECT_DEGREE, whole_root};
pub(crate) use rounding::FIRST_GUARD;
pub(crate) use rounding::ball::{Ball, Work};
pub(crate) use rounding::bound::Bound;

macro_rules! function {
    ($($name:ident $variant:ident $aliases:tt $what:literal;)*) => {
        /// A row of the [`list`].
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Function {
            $($variant),*
        }

        impl Function {
            pub(crate) fn name(self) -> &'static str {
                [$(stringify!($name)),*][self as usize]
            }
        }
    };
}

for_functions!(function);

/// log₂ eˣ within 1, as far as any limit goes.
fn exp_bits(x: &BigFixed) -> i64 {
    (x.as_f64() * core::f64::consts::LOG2_E) as i64
}

/// The side of a point that has the higher leading bit.
#[inline]
fn longer<'a>(c: &'a BigFixed, s: &'a BigFixed) -> &'a BigFixed {
    if s.is_zero() || (!c.is_zero() && c.top() >= s.top()) { c } else { s }
}
