//! Arithmetic at a chosen precision.

use core::fmt;

use super::arithmetic::roundable_product;
use super::{BigFixed, Rounding, check_product, check_top};
use crate::limbs::{Nat, STACK_LIMBS, with_room};
use crate::mul::{Engine, Multiplier};
use crate::{Error, div, limits, root};

/// A precision, a rounding mode and perhaps a multiplier.
///
/// Every method returns the exact result rounded once, with the context's fraction bits. None
/// panics: besides the errors that it lists, each can give [`Error::TooLarge`] past the [`limits`],
/// and [`Error::OutOfMemory`].
///
/// ```
/// use big_fixed::{BigFixed, Context, Rounding};
///
/// let (one, three) = (BigFixed::from(1), BigFixed::from(3));
/// assert_eq!(Context::new(3).div(&one, &three)?.to_string(), "0.375");
/// assert_eq!(Context::new(3).rounding(Rounding::Floor).div(&one, &three)?.to_string(), "0.25");
/// # Ok::<(), big_fixed::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Context<'a> {
    pub(crate) frac_bits: u64,
    pub(crate) rounding: Rounding,
    pub(crate) multiplier: Option<&'a dyn Multiplier>,
}

impl<'a> Context<'a> {
    /// Returns a context of `frac_bits` fraction bits that rounds to nearest, ties to even.
    #[inline]
    pub const fn new(frac_bits: u64) -> Self {
        Self { frac_bits, rounding: Rounding::NearestEven, multiplier: None }
    }

    /// Returns a context for this many decimal places. It takes the bits that they need and 32 more,
    /// so that the roundings of a long calculation stay below the last place.
    ///
    /// ```
    /// let pi = big_fixed::Context::with_places(40).pi()?;
    /// assert_eq!(format!("{pi:.40}"), "3.1415926535897932384626433832795028841972");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub const fn with_places(decimal_places: usize) -> Self {
        // log₂ 10 is just below 3.321928095.
        let bits: u128 = (decimal_places as u128 * 3_321_928_095).div_ceil(1_000_000_000) + 32;
        Self::new(if bits > u64::MAX as u128 { u64::MAX } else { bits as u64 })
    }

    /// Sets the rounding mode.
    #[inline]
    pub const fn rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Sets the multiplier that does all big multiplications, in place of [`Auto`](crate::mul::Auto).
    /// Each of its products is checked modulo a prime, and a wrong one is [`Error::Faulty`].
    pub const fn multiplier(self, multiplier: &'a dyn Multiplier) -> Self {
        Self { multiplier: Some(multiplier), ..self }
    }

    /// Returns the fraction bits of its results.
    #[must_use]
    pub const fn frac_bits(&self) -> u64 {
        self.frac_bits
    }

    /// Returns the rounding mode.
    #[must_use]
    pub const fn rounding_mode(&self) -> Rounding {
        self.rounding
    }

    /// Checks the precision, which every operation does first.
    #[inline]
    pub(crate) fn engine(&self) -> Result<Engine<'a>, Error> {
        limits::check_frac_bits(self.frac_bits)?;
        Ok(Engine::checking(self.multiplier))
    }

    /// Returns x at this precision, which may also be higher than its own.
    pub fn round(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        limits::check_frac_bits(self.frac_bits)?;
        x.rounded(self.frac_bits, self.rounding)
    }

    /// Returns a + b.
    pub fn add(&self, a: &BigFixed, b: &BigFixed) -> Result<BigFixed, Error> {
        self.sum(a, b, b.negative)
    }

    /// Returns a − b.
    pub fn sub(&self, a: &BigFixed, b: &BigFixed) -> Result<BigFixed, Error> {
        self.sum(a, b, !b.negative)
    }

    fn sum(&self, a: &BigFixed, b: &BigFixed, negative: bool) -> Result<BigFixed, Error> {
        limits::check_frac_bits(self.frac_bits)?;
        let sum: BigFixed = a.roundable_sum(b, negative, self.frac_bits + 1)?;
        if sum.frac_bits == self.frac_bits { Ok(sum) } else { self.round(&sum) }
    }

    /// Returns a·b, in quasi-linear time.
    pub fn mul(&self, a: &BigFixed, b: &BigFixed) -> Result<BigFixed, Error> {
        if self.multiplier.is_none()
            && self.frac_bits <= limits::MAX_BITS
            && let Some(product) = a.short_product(b, self.frac_bits, self.rounding)
        {
            return Ok(product);
        }
        self.any_product(a, b)
    }

    #[inline(never)]
    fn any_product(&self, a: &BigFixed, b: &BigFixed) -> Result<BigFixed, Error> {
        let engine: Engine<'_> = self.engine()?;
        let (x, y): (&[u64], &[u64]) = (&a.magnitude, &b.magnitude);
        if x.is_empty() || y.is_empty() {
            return Ok(BigFixed { frac_bits: self.frac_bits, ..BigFixed::ZERO });
        }
        check_product(a, b)?;
        let exact_bits: u64 = a.frac_bits + b.frac_bits;
        with_room::<STACK_LIMBS, _>(
            x.len() + y.len(),
            #[inline(always)]
            |product| {
                roundable_product(
                    &engine,
                    product,
                    x,
                    y,
                    exact_bits.saturating_sub(self.frac_bits),
                )?;
                self.rounding.rescale(a.negative != b.negative, product, exact_bits, self.frac_bits)
            },
        )
    }

    /// Returns a/b, in quasi-linear time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    pub fn div(&self, a: &BigFixed, b: &BigFixed) -> Result<BigFixed, Error> {
        self.div_on(&self.engine()?, a, b)
    }

    #[inline(always)]
    pub(crate) fn div_on(
        &self,
        engine: &Engine<'_>,
        a: &BigFixed,
        b: &BigFixed,
    ) -> Result<BigFixed, Error> {
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if a.is_zero() {
            return self.round(a);
        }
        check_top(a.top() - b.top())?;
        a.with_whole(self.frac_bits + 1 + b.frac_bits, |limbs, shift, lost| {
            div::long_with(engine, (limbs, shift), &b.magnitude, |doubled, inexact| {
                self.rounding.drop_bits(
                    a.negative != b.negative,
                    doubled,
                    1,
                    inexact || lost,
                    self.frac_bits,
                )
            })
        })
    }

    /// Returns 1/x, in quasi-linear time.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`].
    ///
    /// ```
    /// assert_eq!(big_fixed::Context::new(64).recip(&8.into())?.to_string(), "0.125");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub fn recip(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        self.div(&1.into(), x)
    }

    /// Returns √(x² + y²), in quasi-linear time. The squares are not rounded, so small ones count.
    ///
    /// ```
    /// assert_eq!(big_fixed::Context::new(64).hypot(&3.into(), &4.into())?.to_string(), "5");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub fn hypot(&self, x: &BigFixed, y: &BigFixed) -> Result<BigFixed, Error> {
        let engine: Engine<'_> = self.engine()?;
        // The squares are added below 1, where they meet no limit.
        let scale: u64 = 2 * x.top().max(y.top()).max(0) as u64;
        let square = |side: &BigFixed| {
            let magnitude: Nat = engine.square(&side.magnitude)?;
            Ok::<_, Error>(BigFixed::raw(false, magnitude, 2 * side.frac_bits + scale))
        };
        let root_reads: u64 = 2 * (self.frac_bits + 1) + scale;
        let sum: BigFixed = square(x)?.roundable_sum(&square(y)?, false, root_reads)?;
        self.sqrt(&sum.scaled(scale as i64)?)
    }

    /// Returns √x, in quasi-linear time.
    ///
    /// # Errors
    /// [`Error::Domain`] if x is negative.
    pub fn sqrt(&self, x: &BigFixed) -> Result<BigFixed, Error> {
        let engine = self.engine()?;
        if x.negative {
            return Err(Error::Domain {
                function: "sqrt",
                needs: "an argument that is not negative",
            });
        }
        x.with_whole(2 * (self.frac_bits + 1), |limbs, shift, lost| {
            root::sqrt_with(&engine, (limbs, shift), |root, spare, inexact| {
                self.rounding.drop_bits(false, root, spare + 1, inexact || lost, self.frac_bits)
            })
        })
    }
}

impl Default for Context<'_> {
    /// Returns the context of 128 fraction bits that operators use at the least.
    fn default() -> Self {
        Self::new(super::MIN_PRECISION)
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("frac_bits", &self.frac_bits)
            .field("rounding", &self.rounding)
            .finish_non_exhaustive()
    }
}
