//! The operators of `core::ops`, for owned and borrowed operands and for primitive integers.

use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign};
use core::ops::{Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign};

use super::BigFixed;
use crate::error::or_panic;

/// Writes `impl $trait<$right> for $left`, whose method has the given body.
macro_rules! binary {
    ($trait:ident::$method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<$right> for $left {
            type Output = BigFixed;

            #[inline]
            #[track_caller]
            fn $method(self, $b: $right) -> BigFixed {
                #[allow(unused_mut)]
                let mut $a = self;
                $body
            }
        }
    };
}

macro_rules! assign {
    ($trait:ident::$method:ident, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<$right> for BigFixed {
            #[inline]
            #[track_caller]
            fn $method(&mut self, $b: $right) {
                let $a = self;
                $body;
            }
        }
    };
}

/// Calls `$macro!` with each primitive integer type after the given arguments.
macro_rules! for_integers {
    ($macro:ident!($($arguments:tt)*)) => {
        for_integers!($macro!($($arguments)*) for u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
    ($macro:ident!$arguments:tt for $($integer:ident)*) => {
        $(for_integers!(@ $macro $arguments $integer);)*
    };
    (@ $macro:ident ($($arguments:tt)*) $integer:ident) => {
        $macro!($($arguments)* $integer);
    };
}
pub(crate) use for_integers;

binary!(Add::add, &BigFixed, &BigFixed, |a, b| or_panic(a.plus(b)));
binary!(Sub::sub, &BigFixed, &BigFixed, |a, b| or_panic(a.minus(b)));
binary!(Mul::mul, &BigFixed, &BigFixed, |a, b| or_panic(a.context_with(b).mul(a, b)));
binary!(Div::div, &BigFixed, &BigFixed, |a, b| or_panic(a.context_with(b).div(a, b)));
binary!(Rem::rem, &BigFixed, &BigFixed, |a, b| or_panic(a.truncated(b)).1);

assign!(AddAssign::add_assign, &BigFixed, |a, b| or_panic(a.accumulate(b, b.negative)));
assign!(SubAssign::sub_assign, &BigFixed, |a, b| or_panic(a.accumulate(b, !b.negative)));
assign!(MulAssign::mul_assign, &BigFixed, |a, b| or_panic(a.scale_by(b)));
assign!(DivAssign::div_assign, &BigFixed, |a, b| *a = &*a / b);
assign!(RemAssign::rem_assign, &BigFixed, |a, b| *a = &*a % b);

binary!(Add::add, &BigFixed, BigFixed, |a, b| b.add(a));
binary!(Sub::sub, &BigFixed, BigFixed, |a, b| b.neg().add(a));
binary!(Mul::mul, &BigFixed, BigFixed, |a, b| b.mul(a));
binary!(Div::div, &BigFixed, BigFixed, |a, b| a.div(&b));
binary!(Rem::rem, &BigFixed, BigFixed, |a, b| a.rem(&b));

macro_rules! with_integer {
    ($trait:ident::$method:ident, $assign:ident::$assign_method:ident, $integer:ident) => {
        binary!($trait::$method, BigFixed, $integer, |a, b| a.$method(BigFixed::from(b)));
        binary!($trait::$method, &BigFixed, $integer, |a, b| a.$method(BigFixed::from(b)));
        binary!($trait::$method, $integer, BigFixed, |a, b| (&BigFixed::from(a)).$method(b));
        binary!($trait::$method, $integer, &BigFixed, |a, b| BigFixed::from(a).$method(b));
        assign!($assign::$assign_method, $integer, |a, b| a.$assign_method(BigFixed::from(b)));
    };
}

/// Forwards the remaining forms of an operator to those above.
macro_rules! forward {
    ($($trait:ident::$method:ident, $assign:ident::$assign_method:ident;)*) => {$(
        binary!($trait::$method, BigFixed, &BigFixed, |a, b| {
            a.$assign_method(b);
            a
        });
        binary!($trait::$method, BigFixed, BigFixed, |a, b| a.$method(&b));
        assign!($assign::$assign_method, BigFixed, |a, b| a.$assign_method(&b));
        for_integers!(with_integer!($trait::$method, $assign::$assign_method,));
    )*};
}

forward! {
    Add::add, AddAssign::add_assign;
    Sub::sub, SubAssign::sub_assign;
    Mul::mul, MulAssign::mul_assign;
    Div::div, DivAssign::div_assign;
    Rem::rem, RemAssign::rem_assign;
}

/// A negative count shifts the other way.
macro_rules! shift {
    ($trait:ident::$method:ident, $assign:ident::$assign_method:ident, $sign:literal, $integer:ident) => {
        binary!($trait::$method, BigFixed, $integer, |a, b| or_panic(
            a.shifted(count(b).saturating_mul($sign))
        ));
        binary!($trait::$method, &BigFixed, $integer, |a, b| a.clone().$method(b));
        assign!($assign::$assign_method, $integer, |a, b| *a = core::mem::take(a).$method(b));
    };
}

#[inline]
fn count(bits: impl TryInto<i128>) -> i128 {
    bits.try_into().unwrap_or(i128::MAX)
}

for_integers!(shift!(Shl::shl, ShlAssign::shl_assign, 1,));
for_integers!(shift!(Shr::shr, ShrAssign::shr_assign, -1,));

impl Neg for BigFixed {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        let negative = !self.negative;
        self.with_sign(negative)
    }
}

impl Neg for &BigFixed {
    type Output = BigFixed;

    #[inline]
    fn neg(self) -> BigFixed {
        -self.clone()
    }
}

macro_rules! fold {
    ($trait:ident::$method:ident, $start:literal, $step:path) => {
        impl $trait for BigFixed {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::from($start), $step)
            }
        }

        impl<'a> $trait<&'a BigFixed> for BigFixed {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Self::from($start), $step)
            }
        }
    };
}

fold!(Sum::sum, 0, Add::add);
fold!(Product::product, 1, Mul::mul);
