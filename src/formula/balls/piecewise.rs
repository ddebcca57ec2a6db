//! The functions of a formula that have corners or jumps, and the arguments that must be whole.

use super::float::{Failure, Float, Floats, Outcome, Sign};
use crate::functions::Ball;
use crate::{BigFixed, Context, Error, Rounding};

impl Floats<'_> {
    /// Sizes differ by no more than their numbers do, so the radius stays.
    pub(super) fn abs(self, x: &Float) -> Outcome {
        let sign: Sign = x.sign.times(x.sign);
        Ok(Float { ball: x.ball.copy()?.negated_if(x.ball.mid.negative), sign, ..*x })
    }

    /// The greater of two numbers or, if `is_min`, the lesser.
    pub(super) fn extreme(self, x: &Float, y: &Float, is_min: bool) -> Outcome {
        let difference: Float = self.sub(x, y)?;
        if difference.sign != Sign::Unknown {
            let takes_x: bool = (difference.sign == Sign::Negative) == is_min;
            return Ok(if takes_x { x } else { y }.copy()?);
        }
        self.scaled(self.combine(&self.add(x, y)?, &self.abs(&difference)?, is_min)?, -1)
    }

    /// The whole number that all of x rounds to.
    pub(super) fn rounded(self, x: &Float, rounding: Rounding) -> Outcome {
        if x.is_whole() {
            return Ok(x.copy()?);
        }
        let ball: Ball = match x.stand_in(-3)? {
            Some(small) => small,
            None => self.plain(x)?,
        };
        let cx: Context<'_> = Context::new(0).rounding(rounding);
        if !cx.is_settled(&ball, self.0.bits)? {
            return Err(x.unclear("an argument from a point where its function jumps"));
        }
        self.of(ball.mid.rounded(0, rounding)?.into())
    }

    /// x − |y|·⌊x/|y|⌋.
    pub(super) fn remainder(self, x: &Float, y: &Float) -> Outcome {
        let size: Float = self.abs(y)?;
        let count: Float = self.rounded(&self.div(x, &size)?, Rounding::Floor)?;
        self.sub(x, &self.mul(&size, &count)?)
    }

    /// Fails, as `x` must be whole and is not known to be. The `error` is for one that surely is not.
    pub(super) fn not_whole(self, x: &Float, error: Error) -> Outcome {
        if x.exponent < 0 && matches!(x.sign, Sign::Negative | Sign::Positive) {
            return Err(error.into());
        }
        let rest: Float = if x.is_whole() {
            Float::ZERO
        } else {
            let ball: Ball = self.plain(x)?;
            let nearest: BigFixed = ball.mid.rounded(0, Rounding::NearestEven)?;
            self.of(ball.minus(&nearest.into())?)?
        };
        let failure: Failure = match rest.is_clear() {
            true => error.into(),
            false => rest.unclear("a number that must be whole from one that is not"),
        };
        Err(failure)
    }
}
