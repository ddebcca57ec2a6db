//! The exponential, the cosine and the sine: halve the argument, sum a series, and double back.

use super::ball::{Ball, Work};
use crate::tuning::BURST_BITS;
use crate::{Error, Rounding};

impl Work<'_> {
    /// The halvings that make `x` small enough. One costs a product; the cube root of the precision
    /// balances that against the terms that it saves.
    fn halvings(self, x: &Ball) -> u64 {
        let zeros = if self.bits >= BURST_BITS { 24 } else { 1 << (self.bits.max(64).ilog2() / 3) };
        (x.size().top() + zeros).clamp(0, 128) as u64
    }

    /// Returns eˣ.
    pub(crate) fn exp(self, x: &Ball) -> Result<Ball, Error> {
        let (halvings, growth) = (self.halvings(x), super::exp_bits(&x.mid).max(0) as u64);
        let work = self.finer(halvings + growth + 12);
        let mut product: Option<Ball> = None;
        work.pieces(x.copy()?.scaled(-(halvings as i64))?, |piece| {
            let factor = work.series(&piece, |k| (1, k))?;
            product = Some(
                product
                    .as_ref()
                    .map_or_else(|| factor.copy(), |product| work.mul(product, &factor))?,
            );
            Ok(())
        })?;
        (0..halvings).try_fold(product.unwrap_or(Ball::UNKNOWN), |power, _| work.square(&power))
    }

    /// Returns cos x and sin x.
    pub(crate) fn cos_sin(self, x: &Ball) -> Result<[Ball; 2], Error> {
        if x.size().top() <= 1 {
            return self.near_cos_sin(x);
        }
        // Any whole number of half turns may be taken off; the nearest leaves about π/2 at most.
        let work = self.finer(x.mid.top().max(0) as u64 + 4);
        let pi = work.pi()?;
        let turns = Work { bits: 8, ..self }
            .div(&Work { bits: 16, ..self }.take(&x.mid)?, &pi)?
            .mid
            .rounded(0, Rounding::NearestEven)?;
        let odd = turns.magnitude.bit(0);
        let rest = x.copy()?.minus(&work.mul(&pi, &turns.into())?)?;
        let rest = self.finer(4).take(&rest.mid)?.widened(rest.radius);
        Ok(self.near_cos_sin(&rest)?.map(|value| value.negated_if(odd)))
    }

    /// The same for |x| ≤ 2, where the sine has the sign of x.
    fn near_cos_sin(self, x: &Ball) -> Result<[Ball; 2], Error> {
        let halvings = self.halvings(x);
        let work = self.finer(2 * halvings + 14);
        let t = x.copy()?.scaled(-(halvings as i64))?;
        if halvings == 0 {
            return work.small_cos_sin(t);
        }
        if x.size().top() > 1 || x.radius.top() > x.mid.top() - 2 {
            return Ok([Ball::UNKNOWN; 2]);
        }
        let mut cos = if work.bits < BURST_BITS {
            work.series(&work.square(&t)?.negated_if(true), |k| (1, (2 * k - 1) * 2 * k))?
        } else {
            let [cos, _] = work.small_cos_sin(t)?;
            cos
        };
        let one = Ball::from(Ball::from(1).mid.rounded(work.bits - 1, Rounding::Floor)?);
        for _ in 0..halvings {
            cos = work.square(&cos)?.scaled(1)?.minus(&one)?;
        }
        let sin = work.complement(&cos)?.negated_if(x.mid.negative);
        Ok([cos, sin])
    }

    /// The same for a small t: the sine of each piece by its series, and the angles added.
    fn small_cos_sin(self, t: Ball) -> Result<[Ball; 2], Error> {
        let (mut cos, mut sin) = (Ball::from(1), Ball::from(0));
        self.pieces(t, |piece| {
            let series =
                self.series(&self.square(&piece)?.negated_if(true), |k| (1, 2 * k * (2 * k + 1)))?;
            let s = self.mul(&piece, &series)?;
            let c = self.complement(&s)?;
            (cos, sin) = (
                self.mul(&cos, &c)?.minus(&self.mul(&sin, &s)?)?,
                self.mul(&sin, &c)?.plus(&self.mul(&cos, &s)?)?,
            );
            Ok(())
        })?;
        Ok([cos, sin])
    }
}
