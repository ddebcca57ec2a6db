//! The elementary functions of a context: their domains, their exact cases and their formulas.

use super::ball::{Ball, Work};
use super::exp_bits;
use crate::fixed::check_top;
use crate::{BigFixed, Context, Error};

fn positive(function: &'static str, x: &BigFixed) -> Result<(), Error> {
    if x.is_positive() {
        Ok(())
    } else {
        Err(Error::Domain { function, needs: "a positive argument" })
    }
}

fn within_one(function: &'static str, x: &BigFixed) -> Result<(), Error> {
    let inside = (BigFixed::from(-1)..=BigFixed::from(1)).contains(x);
    if inside { Ok(()) } else { Err(Error::Domain { function, needs: "an argument from -1 to 1" }) }
}

impl Work<'_> {
    /// Returns eˣ, after taking x with the bits that the size of that calls for.
    fn exp_of(self, x: &BigFixed) -> Result<Ball, Error> {
        self.exp(&self.finer(exp_bits(x).max(0) as u64 + 4).take(x)?)
    }

    /// Returns cosh x or sinh x for x > 0.
    fn hyperbolic(self, x: &BigFixed, sinh: bool) -> Result<Ball, Error> {
        let exp = self.exp_of(x)?;
        let inverse = self.div(&1.into(), &exp)?;
        exp.combine(&inverse, sinh)?.scaled(-1)
    }

    /// Returns ln x divided by the logarithm that `of_base` gives.
    fn log(
        self,
        x: &BigFixed,
        of_base: impl Fn(Self) -> Result<Ball, Error>,
    ) -> Result<Ball, Error> {
        let work =
            Self { bits: self.bits + u64::from(x.top().unsigned_abs().max(1).ilog2()) + 4, ..self };
        work.div(&work.ln(x)?, &of_base(work)?)
    }
}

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

    /// Returns eˣ.
    ///
    /// ```
    /// use big_fixed::{BigFixed, Context};
    ///
    /// let cx = Context::new(200);
    /// assert_eq!(format!("{:.50}", cx.ln(&cx.exp(&BigFixed::from(3))?)?), format!("{:.50}", 3.0));
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub fn exp(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        check_top(exp_bits(x))?;
        if self.underflows(exp_bits(x)) {
            return self.beside(0, false);
        }
        self.near_one(x, x.negative, |work| work.exp_of(x))
    }

    /// Returns the natural logarithm of x.
    ///
    /// # Errors
    /// [`Error::Domain`] unless x is positive.
    pub fn ln(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        positive("ln", x)?;
        if *x == 1.into() { self.round(&BigFixed::ZERO) } else { self.settle(|work| work.ln(x)) }
    }

    /// Returns the logarithm of x to base 2.
    ///
    /// # Errors
    /// [`Error::Domain`] unless x is positive.
    pub fn log2(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        positive("log2", x)?;
        if x.top() == x.bottom() + 1 {
            self.round(&x.bottom().into())
        } else {
            self.settle(|work| work.log(x, Work::ln2))
        }
    }

    /// Returns the logarithm of x to base 10.
    ///
    /// # Errors
    /// [`Error::Domain`] unless x is positive.
    pub fn log10(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        positive("log10", x)?;
        // 10ᵏ is 5ᵏ·2ᵏ, and 5ᵏ has more than 2k bits and at most 3k + 1.
        let (k, odd_bits) = (x.bottom(), x.top() - x.bottom());
        if (2 * k + 1..=3 * k + 1).contains(&odd_bits)
            && self.engine()?.pow(&[5], k as u64)? == x.odd_part()?
        {
            return self.round(&k.into());
        }
        self.settle(|work| work.log(x, |work| work.ln(&10.into())))
    }

    /// Returns the sine of x radians. A large x costs as much as that many more fraction bits.
    pub fn sin(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        self.odd(x, |work| work.cos_sin(&work.finer(4).take(x)?).map(|[_, sin]| sin))
    }

    /// Returns the cosine of x radians.
    pub fn cos(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        self.near_one(x, true, |work| work.cos_sin(&work.finer(4).take(x)?).map(|[cos, _]| cos))
    }

    /// Returns the tangent of x radians.
    pub fn tan(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        self.odd(x, |work| {
            let [cos, sin] = work.cos_sin(&work.finer(4).take(x)?)?;
            work.div(&sin, &cos)
        })
    }

    /// Returns the arcsine of x, from −π/2 to π/2.
    ///
    /// # Errors
    /// [`Error::Domain`] unless x is from −1 to 1.
    pub fn asin(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        within_one("asin", x)?;
        self.odd(x, |work| {
            let s = work.finer(16).take(x)?;
            let c = work.finer(16).complement(&s)?;
            work.atan2(s, c, x.negative)
        })
    }

    /// Returns the arccosine of x, from 0 to π.
    ///
    /// # Errors
    /// [`Error::Domain`] unless x is from −1 to 1.
    pub fn acos(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        within_one("acos", x)?;
        if *x == 1.into() {
            return self.round(&BigFixed::ZERO);
        }
        self.settle(|work| {
            let c = work.finer(16).take(x)?;
            work.atan2(work.finer(16).complement(&c)?, c, false)
        })
    }

    /// Returns the arctangent of x, from −π/2 to π/2.
    pub fn atan(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        self.atan2(x, &1.into())
    }

    /// Returns the angle of the point (x, y), above −π and up to π.
    ///
    /// # Errors
    /// [`Error::Domain`] if both are zero.
    pub fn atan2(&self, y: &BigFixed, x: &BigFixed) -> Result<BigFixed, Error> {
        let top = [x, y].into_iter().filter(|value| !value.is_zero()).map(BigFixed::top).max();
        let top =
            top.ok_or(Error::Domain { function: "atan2", needs: "a point other than the origin" })?;
        if x.is_positive() && y.is_zero() {
            return self.round(y);
        }
        if x.is_positive() && self.underflows(y.top() - x.top()) {
            return self.beside(0, y.negative);
        }
        self.settle(|work| {
            work.atan2(
                work.finer(4).take_scaled(y, -top)?,
                work.finer(4).take_scaled(x, -top)?,
                y.negative,
            )
        })
    }

    /// Returns the hyperbolic sine of x.
    pub fn sinh(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        let size = x.copy()?.with_sign(false);
        check_top(exp_bits(&size) - 1)?;
        self.odd(x, |work| Ok(work.hyperbolic(&size, true)?.negated_if(x.negative)))
    }

    /// Returns the hyperbolic cosine of x.
    pub fn cosh(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        let size = x.copy()?.with_sign(false);
        check_top(exp_bits(&size) - 1)?;
        self.near_one(x, false, |work| work.hyperbolic(&size, false))
    }

    /// Returns the hyperbolic tangent of x.
    pub fn tanh(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        // tanh |x| = (1 − E)/(1 + E) for E = e^(−2|x|), and lies within 2E of 1.
        let size = x.copy()?.with_sign(true);
        if self.underflows(exp_bits(&size).saturating_mul(2).saturating_add(2)) {
            return self.beside(if x.negative { -1 } else { 1 }, !x.negative);
        }
        self.odd(x, |work| {
            let small = work.square(&work.exp_of(&size)?)?;
            Ok(work
                .div(&Ball::from(1).minus(&small)?, &small.plus(&1.into())?)?
                .negated_if(x.negative))
        })
    }

    /// Rounds a function that is 0 at 0, and near there has the sign of x and less than twice its size.
    fn odd(
        &self,
        x: &BigFixed,
        approximate: impl Fn(Work<'_>) -> Result<Ball, Error>,
    ) -> Result<BigFixed, Error> {
        match x {
            _ if x.is_zero() => self.round(x),
            _ if self.underflows(x.top()) => self.beside(0, x.negative),
            _ => self.settle(approximate),
        }
    }

    /// Rounds a function that is 1 at 0, and near there lies within 2|x| of that, `below` or above.
    fn near_one(
        &self,
        x: &BigFixed,
        below: bool,
        approximate: impl Fn(Work<'_>) -> Result<Ball, Error>,
    ) -> Result<BigFixed, Error> {
        match x {
            _ if x.is_zero() => self.round(&1.into()),
            _ if self.underflows(x.top()) => self.beside(1, below),
            _ => self.settle(approximate),
        }
    }
}
