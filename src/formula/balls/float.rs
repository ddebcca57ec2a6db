//! Balls with an exponent, so that neither a huge value nor a tiny one costs precision.
//!
//! As with [`Ball`], every operation gives a ball that holds the true value, or says why it cannot.

use crate::big_fixed::check_top;
use crate::formula::fractions::ratio::Ratio;
use crate::functions::{Ball, Bound, Work};
use crate::limbs::Nat;
use crate::{BigFixed, Error, limits};

/// A value in `ball`·2^`exponent`. The ball reaches from 0 to between 1/4 and 1, or is exactly 0.
pub(crate) struct Float {
    pub(crate) ball: Ball,
    pub(crate) exponent: i64,
    /// What is proved of the sign, which may be more than the ball shows.
    pub(crate) sign: Sign,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Negative,
    Zero,
    Positive,
    Unknown,
}

impl Sign {
    pub(crate) fn of(negative: bool) -> Self {
        if negative { Self::Negative } else { Self::Positive }
    }

    pub(crate) fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, _) | (_, Self::Zero) => Self::Zero,
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            _ => Self::of(self != other),
        }
    }
}

/// Why an evaluation has no value at this precision.
pub(crate) enum Failure {
    /// None has.
    Error(Error),
    /// A higher one has: a radius is too large by `missing` bits. If its ball `is_clear`, about that
    /// many more are needed.
    Imprecise { missing: u64, is_clear: bool },
    /// `what` is within 2^`reach` of a point where the formula is undefined or jumps.
    Unclear { what: &'static str, reach: i64 },
}

pub(crate) type Outcome = Result<Float, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Of a value below 2 to this power, only that and its sign are kept.
const TINY: i64 = -1 << 50;

impl Float {
    pub(crate) const ZERO: Self = Self {
        ball: Ball { mid: BigFixed::ZERO, radius: Bound::ZERO },
        exponent: TINY,
        sign: Sign::Zero,
    };

    pub(crate) fn tiny(sign: Sign) -> Self {
        Self {
            ball: Ball { mid: BigFixed::ZERO, radius: Bound::new(1, -1) },
            exponent: TINY + 1,
            sign,
        }
    }

    #[inline(never)]
    pub(crate) fn copy(&self) -> Result<Self, Error> {
        Ok(Self { ball: self.ball.copy()?, ..*self })
    }

    /// Whether the radius is at most a quarter of the midpoint, which is then above 1/5 in size.
    pub(crate) fn is_clear(&self) -> bool {
        is_clear(&self.ball)
    }

    /// An e for which its size is at least 2ᵉ, if one is known.
    pub(crate) fn least_exponent(&self) -> Option<i64> {
        self.is_clear().then_some(self.exponent - 3)
    }

    /// Whether its sign is known, and its size too unless that is nothing or next to it.
    pub(crate) fn is_distinct(&self) -> bool {
        self.is_clear() || (self.sign != Sign::Unknown && self.exponent < TINY / 32)
    }

    /// Whether it is known to be exactly 1.
    pub(crate) fn is_one(&self) -> bool {
        let half = BigFixed::from(1) >> 1_u8;
        self.ball.radius.is_zero() && self.exponent == 1 && self.ball.mid == half
    }

    /// Whether it is known to be exactly a whole number.
    pub(crate) fn is_whole(&self) -> bool {
        self.ball.radius.is_zero() && self.ball.mid.bottom() + self.exponent >= 0
    }

    /// The value is within 2 to this power of the midpoint.
    pub(crate) fn reach(&self) -> i64 {
        self.ball.radius.top() + self.exponent
    }

    /// For a value that has a known sign and is at most 2^`top` in size, the number of that size
    /// with its sign. To a unit of 2^(`top` + 2) or more, both round the same way.
    pub(crate) fn stand_in(&self, top: i64) -> Result<Option<Ball>, Error> {
        let sign: i8 = match self.sign {
            Sign::Negative => -1,
            Sign::Zero => 0,
            Sign::Positive => 1,
            Sign::Unknown => return Ok(None),
        };
        (self.exponent <= top).then(|| Ball::from(sign).scaled(top)).transpose()
    }

    /// Fails unless the radius is at most 1/16.
    pub(crate) fn check_precise(&self) -> Result<(), Failure> {
        match self.reach() + 4 {
            ..=0 => Ok(()),
            missing => {
                Err(Failure::Imprecise { missing: missing as u64, is_clear: self.is_clear() })
            }
        }
    }

    pub(crate) fn unclear(&self, what: &'static str) -> Failure {
        Failure::Unclear { what, reach: self.reach() }
    }

    #[inline(never)]
    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self { ball: self.ball.negated_if(negate), sign: self.sign.times(Sign::of(negate)), ..self }
    }

    /// Its size, unless its sign is unknown.
    pub(crate) fn unsigned(&self) -> Result<Self, Error> {
        Ok(self.copy()?.negated_if(self.sign == Sign::Negative))
    }
}

fn is_clear(ball: &Ball) -> bool {
    !ball.mid.is_zero() && ball.radius.top() <= ball.mid.top() - 3
}

/// A working precision, in significant bits.
#[derive(Clone, Copy)]
pub(crate) struct Floats<'a>(pub(crate) Work<'a>);

impl Floats<'_> {
    pub(crate) fn finer(self, extra: u64) -> Self {
        Self(self.0.finer(extra))
    }

    /// `ball`·2^`scale`, cut off at this many fraction bits.
    #[inline(never)]
    pub(crate) fn shifted(self, ball: &Ball, scale: i64) -> Result<Ball, Error> {
        Ok(self.0.take_scaled(&ball.mid, scale)?.widened(ball.radius.scaled(scale)))
    }

    /// x as a plain ball, if its radius is at most 1/16.
    pub(super) fn plain(self, x: &Float) -> Result<Ball, Failure> {
        x.check_precise()?;
        Ok(self.shifted(&x.ball, x.exponent)?)
    }

    /// `ball`·2^`exponent`, which is known to have this `sign`.
    #[inline(never)]
    pub(crate) fn float(self, ball: Ball, exponent: i64, sign: Sign) -> Outcome {
        if ball.size().is_zero() || sign == Sign::Zero {
            return Ok(Float::ZERO);
        }
        let top: i64 = ball.size().top();
        let sign: Sign = if is_clear(&ball) { Sign::of(ball.mid.negative) } else { sign };
        if exponent + top <= TINY {
            return Ok(Float::tiny(sign));
        }
        if exponent + top > limits::MAX_BITS as i64 + 3 {
            if is_clear(&ball) {
                check_top(exponent + top)?;
            }
            return Err(Failure::Imprecise { missing: (exponent + top) as u64, is_clear: false });
        }
        Ok(Float { ball: self.shifted(&ball, -top)?, exponent: exponent + top, sign })
    }

    #[inline(never)]
    pub(crate) fn of(self, ball: Ball) -> Outcome {
        self.float(ball, 0, Sign::Unknown)
    }

    /// A value of which only the `sign` is known, and that its size is at most 2^`exponent`.
    pub(crate) fn bounded(self, exponent: i64, sign: Sign) -> Outcome {
        self.float(Ball::from(0).widened(Bound::new(1, 0)), exponent, sign)
    }

    #[inline(never)]
    pub(crate) fn whole(self, value: i64) -> Outcome {
        self.of(value.into())
    }

    pub(crate) fn ratio(self, ratio: &Ratio) -> Outcome {
        let part = |odd: &Nat| -> Result<Ball, Error> {
            self.0.take(&BigFixed::raw(false, Nat::copy_of(odd)?, odd.bit_len()))
        };
        let above: Ball = part(&ratio.above)?.negated_if(ratio.negative);
        let exponent: i64 = ratio.twos + ratio.above.bit_len() as i64;
        if *ratio.below == [1] {
            return self.float(above, exponent, Sign::Unknown);
        }
        let quotient: Ball = self.0.div(&above, &part(&ratio.below)?)?;
        self.float(quotient, exponent - ratio.below.bit_len() as i64, Sign::Unknown)
    }

    /// x + y or, if `subtract`, x − y.
    pub(crate) fn combine(self, x: &Float, y: &Float, subtract: bool) -> Outcome {
        let y_sign: Sign = y.sign.times(Sign::of(subtract));
        let sign: Sign = match (x.sign, y_sign) {
            (Sign::Zero, sign) | (sign, Sign::Zero) => sign,
            _ if x.sign == y_sign => y_sign,
            _ => Sign::Unknown,
        };
        let exponent: i64 = x.exponent.max(y.exponent);
        let aligned = |term: &Float| match term.sign {
            Sign::Zero => Ok(Ball::from(0)),
            _ => self.shifted(&term.ball, term.exponent - exponent),
        };
        self.float(aligned(x)?.combine(&aligned(y)?, subtract)?, exponent, sign)
    }

    pub(crate) fn add(self, x: &Float, y: &Float) -> Outcome {
        self.combine(x, y, false)
    }

    pub(crate) fn sub(self, x: &Float, y: &Float) -> Outcome {
        self.combine(x, y, true)
    }

    #[inline(never)]
    pub(crate) fn mul(self, x: &Float, y: &Float) -> Outcome {
        self.float(self.0.mul(&x.ball, &y.ball)?, x.exponent + y.exponent, x.sign.times(y.sign))
    }

    pub(crate) fn div(self, x: &Float, y: &Float) -> Outcome {
        if y.sign == Sign::Zero {
            return Err(Error::DivisionByZero.into());
        }
        if !y.is_clear() {
            // A divisor that is known not to be zero may still be too small for the limits.
            if y.sign != Sign::Unknown && x.is_clear() {
                check_top(x.exponent - y.exponent - 2)?;
            }
            return Err(y.unclear("a divisor from zero"));
        }
        self.float(self.0.div(&x.ball, &y.ball)?, x.exponent - y.exponent, x.sign.times(y.sign))
    }

    /// x·2^`bits`.
    pub(crate) fn scaled(self, x: Float, bits: i64) -> Outcome {
        self.float(x.ball, x.exponent + bits, x.sign)
    }
}
