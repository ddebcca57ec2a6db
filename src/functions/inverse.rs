//! The logarithm and the arctangent: shrink the angle by square roots, and sum one kind of series.

use super::ball::{Ball, Work};
use crate::tuning::BURST_BITS;
use crate::{BigFixed, Error};

/// Which of the two: a point (c, s) has the angle atan(s/c), or atanh(s/c).
#[derive(Clone, Copy, PartialEq)]
enum Curve {
    Circle,
    Hyperbola,
}

impl Work<'_> {
    /// The leading zeros of s/c from which the series is cheaper than another square root.
    fn small_angle(self) -> i64 {
        if self.bits >= BURST_BITS { 12 } else { i64::from(self.bits.max(64).ilog2()) - 4 }
    }

    /// The angle of a point near the positive axis. At high precision the point is turned back by
    /// one short piece of its slope after another, and their angles add up.
    fn angle(self, curve: Curve, mut c: Ball, mut s: Ball) -> Result<Ball, Error> {
        let by_series = |t: &Ball| {
            let square = self.square(t)?.negated_if(curve == Curve::Circle);
            self.mul(t, &self.series(&square, |k| (2 * k - 1, 2 * k + 1))?)
        };
        let mut sum = Ball::from(0);
        while self.bits >= BURST_BITS && s.radius.top() < s.mid.top() - 64 {
            let rough = Work { bits: 2 * (c.mid.top() - s.mid.top()).max(0) as u64 + 64, ..self };
            let slope = rough.div(
                &rough.take_scaled(&s.mid, -c.mid.top())?,
                &rough.take_scaled(&c.mid, -c.mid.top())?,
            )?;
            let Some(piece) = self.next_piece(&slope.mid)? else { break };
            sum = sum.plus(&by_series(&piece)?)?;
            let (along, across) = (self.mul(&s, &piece)?, self.mul(&c, &piece)?);
            let before = s.mid.top();
            (c, s) = (c.combine(&along, curve == Curve::Hyperbola)?, s.minus(&across)?);
            if !s.mid.is_zero() && s.mid.top() >= before {
                return Err(Error::Faulty);
            }
        }
        by_series(&self.div(&s, &c)?)?.plus(&sum)
    }

    /// Returns ln |x| for x ≠ 0, as 2ʰ⁺¹·atanh((m − 1)/(m + 1)), where m is |x| after h square roots.
    pub(crate) fn ln(self, x: &BigFixed) -> Result<Ball, Error> {
        // While x is far from 1, a power of two is kept aside, and is halved with each root.
        let (mut twos, small) = (x.top() / 2 * 2, self.small_angle());
        let most = i64::from((twos.unsigned_abs() + 2).ilog2()) + small + 2;
        let work = self.finer(most as u64 + 14);
        let (mut m, mut roots, one) =
            (work.take_scaled(x, -twos)?.negated_if(x.negative), 0, Ball::from(1));
        while twos != 0 {
            let aside = twos / 4 * 2;
            (m, twos, roots) = (work.sqrt(&m)?.scaled(twos / 2 - aside)?, aside, roots + 1);
        }
        let excess = m.mid.minus(&one.mid)?;
        for _ in 0..if excess.is_zero() { 0 } else { (excess.top() + small).min(most) } {
            (m, roots) = (work.sqrt(&m)?, roots + 1);
        }
        work.angle(Curve::Hyperbola, m.copy()?.plus(&one)?, m.minus(&one)?)?.scaled(roots + 1)
    }

    /// Returns the angle of (c, s), a point about 1 from the origin, from −π to π. `lower` says
    /// whether the true s is negative, which a midpoint that is cut off to zero would not.
    pub(crate) fn atan2(self, s: Ball, c: Ball, lower: bool) -> Result<Ball, Error> {
        let (left, small) = (c.mid.negative, self.small_angle());
        let work = self.finer(small as u64 + 16);
        let (mut c, mut halvings) = (c.negated_if(left), 0);
        // Adding its distance from the origin to c halves the angle of a point.
        let s_squared = work.square(&s)?;
        while halvings < small + 4
            && !s.mid.is_zero()
            && (c.mid.is_zero() || s.mid.top() - c.mid.top() > -small)
        {
            (c, halvings) =
                (work.sqrt(&work.square(&c)?.plus(&s_squared)?)?.plus(&c)?, halvings + 1);
        }
        let angle = work.angle(Curve::Circle, c, s)?.scaled(halvings)?;
        if left { work.pi()?.negated_if(lower).minus(&angle) } else { Ok(angle) }
    }
}
