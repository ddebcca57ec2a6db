//! The operators of `core::ops`, by value and by reference, with primitive integers on either side.

use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign};
use core::ops::{Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign};

use super::{Fixed, in_range};
use crate::big_fixed::integer::{Integer, for_integers, saturated};
use crate::error::or_panic;

/// Writes `impl $trait<$right> for $left`, whose method has the given body.
macro_rules! binary {
    ($(<$any:ident>)? $trait:ident::$method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<const N: usize $(, $any: Integer)?> $trait<$right> for $left {
            type Output = Fixed<N>;

            #[inline]
            #[track_caller]
            fn $method(self, $b: $right) -> Fixed<N> {
                let $a = &self;
                $body
            }
        }
    };
}

/// Writes an operator with an owned or a borrowed number on the left, and its assignment.
macro_rules! with_right {
    ($(<$any:ident>)? $trait:ident::$method:ident, $assign:ident::$assign_method:ident, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        binary!($(<$any>)? $trait::$method, Fixed<N>, $right, |$a, $b| $body);
        binary!($(<$any>)? $trait::$method, &Fixed<N>, $right, |$a, $b| $body);

        impl<const N: usize $(, $any: Integer)?> $assign<$right> for Fixed<N> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: $right) {
                *self = $trait::$method(&*self, other);
            }
        }
    };
}

macro_rules! integer_on_the_left {
    ($trait:ident::$method:ident, |$n:ident, $x:ident| $body:expr, $integer:ident) => {
        binary!($trait::$method, $integer, Fixed<N>, |n, x| $trait::$method(*n, &x));
        binary!($trait::$method, $integer, &Fixed<N>, |n, $x| {
            let $n: $integer = *n;
            $body
        });
    };
}

/// Writes each operator from three bodies: for two numbers x and y, for x and an integer n, and for n
/// and x.
macro_rules! operators {
    (|$x:ident, $y:ident, $n:ident| $($trait:ident::$method:ident, $assign:ident::$assign_method:ident: $both:expr, $right:expr, $left:expr;)*) => {$(
        with_right!($trait::$method, $assign::$assign_method, &Fixed<N>, |$x, $y| $both);
        with_right!($trait::$method, $assign::$assign_method, Fixed<N>, |$x, y| {
            let $y: &Fixed<N> = &y;
            $both
        });
        with_right!(<I> $trait::$method, $assign::$assign_method, I, |$x, $n| $right);
        for_integers!(integer_on_the_left!($trait::$method, |$n, $x| $left,));
    )*};
}

operators! {
    |x, y, n|
    Add::add, AddAssign::add_assign:
        in_range(x.sum::<false>(y)), in_range(x.offset(false, saturated(n))), x + n;
    Sub::sub, SubAssign::sub_assign:
        in_range(x.sum::<true>(y)), in_range(x.minus(n)), in_range(x.offset(true, saturated(n)));
    Mul::mul, MulAssign::mul_assign: in_range(x.product(y)), in_range(x.times(n)), x * n;
    Div::div, DivAssign::div_assign: or_panic(x.quotient(y)), or_panic(x.over(n)), or_panic(x.under(n));
    Rem::rem, RemAssign::rem_assign: or_panic(x.remainder(y)), x.modulo(n), or_panic(x.modulo_of(n));
}

// A negative count shifts the other way.
with_right!(<I> Shl::shl, ShlAssign::shl_assign, I, |x, n| in_range(x.scaled(saturated(n))));
with_right!(<I> Shr::shr, ShrAssign::shr_assign, I, |x, n| {
    in_range(x.scaled(saturated(n).saturating_neg()))
});

impl<const N: usize> Neg for Fixed<N> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn neg(self) -> Self {
        0 - self
    }
}

impl<const N: usize> Neg for &Fixed<N> {
    type Output = Fixed<N>;

    #[inline]
    #[track_caller]
    fn neg(self) -> Fixed<N> {
        0 - self
    }
}

macro_rules! fold {
    ($trait:ident::$method:ident, $start:ident, $step:path) => {
        impl<const N: usize> $trait for Fixed<N> {
            #[inline]
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold(Self::$start, $step)
            }
        }

        impl<'a, const N: usize> $trait<&'a Self> for Fixed<N> {
            #[inline]
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold(Self::$start, $step)
            }
        }
    };
}

fold!(Sum::sum, ZERO, Add::add);
fold!(Product::product, ONE, Mul::mul);
