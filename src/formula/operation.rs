//! What a node of a formula can be, and how that is written.

use alloc::boxed::Box;

use crate::limbs::Nat;

pub(super) enum Operation {
    Whole(Box<Nat>),
    /// A number without a sign, as it was written.
    Decimal(Box<str>),
    Constant(Constant),
    Unary(Unary),
    Binary(Binary),
}

/// Declares an enum with a name for each variant.
macro_rules! named {
    ($type:ident { $($variant:ident $name:literal),* }) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(super) enum $type {
            $($variant),*
        }

        impl $type {
            pub(super) fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// The variant that has this name, in either case.
            pub(super) fn named(name: &str) -> Option<Self> {
                [$(Self::$variant),*].into_iter().find(|known| known.name().eq_ignore_ascii_case(name))
            }
        }
    };
}

named!(Constant { Pi "pi", E "e", Ln2 "ln2", Phi "phi" });
named!(Unary {
    Neg "-", Sqrt "sqrt", Exp "exp", Ln "ln", Log2 "log2", Log10 "log10", Sin "sin", Cos "cos",
    Tan "tan", Asin "asin", Acos "acos", Atan "atan", Sinh "sinh", Cosh "cosh", Tanh "tanh",
    Recip "recip", Cbrt "cbrt", Exp2 "exp2", ExpM1 "exp_m1", Ln1p "ln_1p", Asinh "asinh",
    Acosh "acosh", Atanh "atanh"
});
named!(Binary {
    Add " + ", Sub " - ", Mul "*", Div "/", Pow "^", Atan2 "atan2", Root "root", Hypot "hypot",
    Log "log"
});

/// How tightly an operation holds its operands, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Sum,
    Product,
    Prefix,
    Power,
    /// A number, a name, or a function with its brackets.
    Atom,
}

impl Unary {
    /// For a function that is about x near 0, a k for which it lies within |x|ᵏ⁺¹ of x up to 1/2.
    pub(super) fn identity_order(self) -> Option<i64> {
        match self {
            Self::ExpM1 | Self::Ln1p => Some(1),
            Self::Sin | Self::Tan | Self::Asin | Self::Atan => Some(2),
            Self::Sinh | Self::Tanh | Self::Asinh | Self::Atanh => Some(2),
            _ => None,
        }
    }
}

impl Binary {
    pub(super) fn precedence(self) -> Precedence {
        match self {
            Self::Add | Self::Sub => Precedence::Sum,
            Self::Mul | Self::Div => Precedence::Product,
            Self::Pow => Precedence::Power,
            Self::Atan2 | Self::Root | Self::Hypot | Self::Log => Precedence::Atom,
        }
    }
}

impl Operation {
    /// Whether it is one of the four operations, a sign or a reciprocal.
    pub(super) fn is_arithmetic(&self) -> bool {
        use Binary::{Add, Div, Mul, Sub};
        matches!(self, Self::Unary(Unary::Neg | Unary::Recip) | Self::Binary(Add | Sub | Mul | Div))
    }

    pub(super) fn precedence(&self) -> Precedence {
        match self {
            Self::Unary(Unary::Neg) => Precedence::Prefix,
            Self::Binary(function) => function.precedence(),
            _ => Precedence::Atom,
        }
    }
}
