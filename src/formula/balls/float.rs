//! Balls with an exponent, so that neither a huge value nor a tiny one costs precision.
//!
//! As with [`Ball`], every operation gives a ball that holds the true value, or says why it cannot.

use crate::formula::fractions::ratio::Ratio;
use crate::functions::{Ball, Bound, Work};
use crate::limbs::Nat;
use crate::{BigFixed, Error};

/// A value in `ball`·2^`exponent`. The ball reaches from 0 to between 1/4 and 1, or is exactly 0.
///
/// Past the range of exponents, only a sign and a bound are kept. A *tiny* value is at most 2^`exponent` in
/// size. A [huge](Float::is_huge) one is at least that, and has no ball.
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

    /// The sign of a sum.
    pub(crate) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, sign) | (sign, Self::Zero) => sign,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }

    pub(crate) fn negated(self) -> Self {
        self.times(Self::Negative)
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

/// The range of exponents.
const TINY: i64 = -HUGE;
const HUGE: i64 = 1 << 50;

/// Later steps may weaken the bound of a tiny or a huge value. Up to this exponent, either way, it is still
/// far past anything that can be written out.
pub(crate) const FAR: i64 = HUGE / 32;

/// The error for a result that depends on more than the bound of a huge value.
pub(super) const TOO_LARGE: Error =
    Error::TooLarge { what: "the number of integer bits of a part", limit: HUGE as u64 };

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

    pub(crate) fn huge(sign: Sign) -> Self {
        Self { ball: Ball::UNKNOWN, exponent: HUGE - 3, sign }
    }

    /// A huge value that is at least 2^`exponent` in size.
    pub(super) fn at_least(exponent: i64, sign: Sign) -> Outcome {
        if exponent < FAR {
            return Err(TOO_LARGE.into());
        }
        Ok(Self { exponent: exponent.min(HUGE), ..Self::huge(sign) })
    }

    /// Whether only its sign and a lower bound on its size are known.
    pub(crate) fn is_huge(&self) -> bool {
        self.ball.radius.is_unknown()
    }

    pub(super) fn check_not_huge(&self) -> Result<(), Failure> {
        if self.is_huge() { Err(TOO_LARGE.into()) } else { Ok(()) }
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
        if self.is_huge() {
            Some(self.exponent)
        } else {
            self.is_clear().then_some(self.exponent - 3)
        }
    }

    /// Whether its sign is known, and its size too unless that is huge or below 2^`negligible`.
    pub(crate) fn is_distinct(&self, negligible: i64) -> bool {
        self.least_exponent().is_some()
            || (self.sign != Sign::Unknown && self.exponent < negligible)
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
        self.check_not_huge()?;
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
        if exponent + top > HUGE {
            if is_clear(&ball) {
                return Ok(Float::huge(sign));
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
        let sign: Sign = x.sign.plus(y_sign);
        for (huge, huge_sign, other) in [(x, x.sign, y), (y, y_sign, x)] {
            let dominates: bool = !other.is_huge() && other.exponent < huge.exponent;
            if huge.is_huge() && (dominates || sign == huge_sign) {
                return Float::at_least(huge.exponent - 1, huge_sign);
            }
        }
        x.check_not_huge().and(y.check_not_huge())?;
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
        let sign: Sign = x.sign.times(y.sign);
        if sign == Sign::Zero || !(x.is_huge() || y.is_huge()) {
            return self.float(self.0.mul(&x.ball, &y.ball)?, x.exponent + y.exponent, sign);
        }
        let (huge, other): (&Float, &Float) = if x.is_huge() { (x, y) } else { (y, x) };
        match other.least_exponent() {
            Some(exponent) => Float::at_least(huge.exponent + exponent, sign),
            None if other.is_distinct(-FAR) => Err(TOO_LARGE.into()),
            None => Err(other.unclear("a factor of a huge number from zero")),
        }
    }

    pub(crate) fn div(self, x: &Float, y: &Float) -> Outcome {
        let sign: Sign = x.sign.times(y.sign);
        if y.sign == Sign::Zero {
            return Err(Error::DivisionByZero.into());
        }
        if y.is_huge() {
            x.check_not_huge()?;
            return self.bounded(x.exponent - y.exponent, sign);
        }
        if y.is_clear() && !x.is_huge() {
            return self.float(self.0.div(&x.ball, &y.ball)?, x.exponent - y.exponent, sign);
        }
        match x.least_exponent() {
            Some(exponent) if y.sign != Sign::Unknown && (x.is_huge() || y.is_distinct(-FAR)) => {
                Float::at_least(exponent - y.exponent, sign)
            }
            _ => Err(y.unclear("a divisor from zero")),
        }
    }

    /// x·2^`bits`.
    pub(crate) fn scaled(self, x: Float, bits: i64) -> Outcome {
        if x.is_huge() {
            return Float::at_least(x.exponent + bits, x.sign);
        }
        self.float(x.ball, x.exponent + bits, x.sign)
    }
}
