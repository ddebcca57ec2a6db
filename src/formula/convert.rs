//! Formulas to and from the `Copy` number types.

use super::Formula;
use crate::{Error, Fixed};

impl<const N: usize> Fixed<N> {
    /// Returns the nearest to the value of a formula.
    ///
    /// # Errors
    /// Those of [`Context::evaluate`](crate::Context::evaluate), and [`Error::OutOfRange`].
    ///
    /// ```
    /// let root = big_fixed::Fixed::<4>::from_formula(&"sqrt(1/3)".parse()?)?;
    /// assert_eq!(format!("{root:.10}"), "0.5773502692");
    /// # Ok::<(), big_fixed::Error>(())
    /// ```
    pub fn from_formula(formula: &Formula) -> Result<Self, Error> {
        Self::context().evaluate(formula)?.try_into()
    }
}

/// Exact.
impl<const N: usize> From<Fixed<N>> for Formula {
    fn from(value: Fixed<N>) -> Self {
        value.big().into()
    }
}

