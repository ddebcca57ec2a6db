//! π, e and ln 2. Nothing is stored: each call sums its series anew.

use super::ball::{Ball, Work};
use super::bound::Bound;
use super::splitting::Term;
use crate::{BigFixed, Context, Error};

impl Context<'_> {
    /// Returns π, by the Chudnovskys' series.
    ///
    /// ```
    /// assert_eq!(format!("{:.10}", big_fixed::Context::new(64).pi()?), "3.1415926536");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub fn pi(&self) -> Result<BigFixed, Error> {
        self.settle(|work| work.pi())
    }

    /// Returns e, the base of the natural logarithm.
    pub fn e(&self) -> Result<BigFixed, Error> {
        self.exp(&1.into())
    }

    /// Returns ln 2.
    pub fn ln2(&self) -> Result<BigFixed, Error> {
        self.settle(|work| work.ln2())
    }
}

impl Work<'_> {
    /// The Chudnovskys' series: π = 426880·√10005/S.
    ///
    /// Its ratios are below 2⁻⁴⁷, and the weight of term k is below 2³⁰·(k + 1). So the terms after
    /// the first n add up to less than 2^(31 − 47n)·(n + 1), and as S > 2²³ that moves π by less.
    pub(crate) fn pi(self) -> Result<Ball, Error> {
        let (work, count) = (self.finer(8), (self.bits + 72) / 47);
        let [above, below] = work.split_sum(13_591_409, count, &|k| {
            let wide = u128::from(k);
            // 640320³/24 = 333833583375·2¹⁵.
            let mut below = BigFixed::from(wide * wide * wide);
            below.magnitude.mul_add_limb(333_833_583_375, 0)?;
            let above =
                (-BigFixed::from((6 * wide - 5) * (2 * wide - 1) * (6 * wide - 1))).scaled(-15)?;
            Ok(Term { above, below, weight: 13_591_409 + 545_140_134 * k })
        })?;
        let factor = work.sqrt(&(426_880_u64 * 426_880 * 10_005).into())?;
        let tail = Bound::new(count + 2, 31 - 47 * (count as i64 + 1));
        Ok(work.div(&work.mul(&factor, &below)?, &above)?.widened(tail))
    }

    /// ln 2 = (3/4)·Σ (−1/8)ᵏ·(2·4·…·2k)/(3·5·…·(2k + 1)).
    pub(crate) fn ln2(self) -> Result<Ball, Error> {
        let sum = self.finer(16).series(&Ball::from(-1).scaled(-3)?, |k| (2 * k, 2 * k + 1))?;
        self.mul(&sum, &Ball::from(3).scaled(-2)?)
    }
}
