//! The public builder.

use alloc::string::String;
use core::fmt;
use core::ops::ControlFlow;

use super::job::Job;
use super::progress::{Callback, Progress, Reporter};
use crate::mul::{Kernel, Multiplier};
use crate::{BigFixed, Error, limits};

/// A way to √2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Newton's iteration, which needs no division. It is the fastest.
    #[default]
    Newton,
    /// A power of the [`CompactMatrix`](super::CompactMatrix), and one division.
    CompactMatrix,
    /// A power of the [`FullMatrix`](super::FullMatrix), and one division.
    FullMatrix,
}

/// The division of a matrix method. Each is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Division {
    /// Long division, with a limb or a block of limbs as its digit. It is the fastest.
    #[default]
    Long,
    /// Shift, compare and subtract for each bit, in quadratic time.
    Bitwise,
    /// One product with a reciprocal from Newton's iteration.
    Newton,
    /// Both operands are scaled until the divisor is 1.
    Goldschmidt,
}

/// Computes √2 by a chosen route. With nothing set it takes the fastest, and every route gives the
/// same digits. Threads come from the caller's rayon pool.
///
/// ```
/// use big_fixed::mul::Karatsuba;
/// use big_fixed::sqrt2::{Calculator, Division, Method};
///
/// let karatsuba = Karatsuba::default();
/// let calculator = Calculator::new()
///     .method(Method::CompactMatrix)
///     .division(Division::Long)
///     .multiplier(&karatsuba);
/// assert_eq!(calculator.digits(10, 16)?, "1.6a09e667f3");
/// # Ok::<(), big_fixed::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Calculator<'a> {
    pub(super) method: Option<Method>,
    pub(super) division: Option<Division>,
    pub(super) multiplier: Option<&'a dyn Multiplier>,
    pub(super) kernel: Kernel,
    pub(super) verify: bool,
    callback: Option<&'a Callback<'a>>,
}

impl<'a> Calculator<'a> {
    /// Returns a calculator with nothing set.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets the division. If no method is set, this chooses [`Method::CompactMatrix`].
    /// [`Method::Newton`] has no use for it.
    pub fn division(self, division: Division) -> Self {
        Self { division: Some(division), ..self }
    }

    /// Sets the multiplier that does all of the job's big multiplications. The job then works in
    /// binary and converts the result, which is several times slower than with none set.
    pub fn multiplier(self, multiplier: &'a dyn Multiplier) -> Self {
        Self { multiplier: Some(multiplier), ..self }
    }

    /// Sets the kernel for all that the calculator runs itself. A multiplier has its own.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// Sets whether a result is proved before any of it is given out.
    ///
    /// The proof reads the digits back into a number y and checks y² ≤ 2·R²ⁿ < (y + 1)², and checks
    /// each of its own products modulo a 61-bit prime. The digits are exact without it: it guards
    /// against a faulty multiplier or faulty hardware.
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Sets a callback that hears of progress, and cancels the job by returning `Break`. It is
    /// called between products, from any of the job's threads.
    ///
    /// ```
    /// use big_fixed::{Error, sqrt2::Calculator};
    /// use std::ops::ControlFlow;
    ///
    /// let stop = |_| ControlFlow::Break(());
    /// assert_eq!(Calculator::new().on_progress(&stop).digits(1000, 10), Err(Error::Cancelled));
    /// ```
    pub fn on_progress(self, callback: &'a (dyn Fn(Progress) -> ControlFlow<()> + Sync)) -> Self {
        Self { callback: Some(callback), ..self }
    }

    /// Returns √2 cut off after `places` places in `radix`, in lower case. With no places, that is
    /// `"1"`.
    ///
    /// # Errors
    /// At once: [`Error::InvalidRadix`], [`Error::TooLarge`] past [`limits::MAX_PLACES`], and
    /// [`Error::OutOfMemory`] with what the job needs. Later: [`Error::Cancelled`], and
    /// [`Error::Faulty`].
    pub fn digits(&self, places: usize, radix: u32) -> Result<String, Error> {
        self.job(&Reporter::new(self.callback), places, radix)?.string()
    }

    /// Writes what [`Calculator::digits`] returns, with no line end, and flushes. It never holds the
    /// whole text, and writes nothing until all digits are settled.
    ///
    /// # Errors
    /// Those of [`Calculator::digits`], and [`Error::Io`].
    #[cfg(feature = "std")]
    pub fn write_digits(
        &self,
        places: usize,
        radix: u32,
        mut out: impl std::io::Write,
    ) -> Result<(), Error> {
        self.job(&Reporter::new(self.callback), places, radix)?
            .stream(&mut |part| Ok(out.write_all(part)?))?;
        Ok(out.flush()?)
    }

    /// Returns the bytes of working memory that a job reserves. [`Calculator::digits`] needs those
    /// of its text as well.
    ///
    /// # Errors
    /// [`Error::InvalidRadix`], and [`Error::TooLarge`] past [`limits::MAX_PLACES`].
    pub fn memory_needed(&self, places: usize, radix: u32) -> Result<u64, Error> {
        Ok(self.job(&Reporter::new(None), places, radix)?.memory())
    }

    /// Returns ⌊√2·2^`bits`⌋/2^`bits`, with that many fraction bits.
    ///
    /// # Errors
    /// Those of [`Calculator::digits`], with [`limits::MAX_BITS`] as the limit.
    pub fn approximate(&self, bits: u64) -> Result<BigFixed, Error> {
        limits::check_frac_bits(bits)?;
        let scaled = Job::new(self, &Reporter::new(self.callback), bits as usize, 2).number()?;
        Ok(BigFixed::raw(false, scaled, bits))
    }

    #[inline]
    fn job<'b>(
        &'b self,
        reporter: &'b Reporter<'b>,
        places: usize,
        radix: u32,
    ) -> Result<Job<'b>, Error> {
        limits::check_radix(radix)?;
        limits::check_places(places)?;
        Ok(Job::new(self, reporter, places, radix))
    }
}

impl fmt::Debug for Calculator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Calculator")
            .field("method", &self.method)
            .field("division", &self.division)
            .field("kernel", &self.kernel)
            .field("verify", &self.verify)
            .finish_non_exhaustive()
    }
}
