//! π, e and ln 2. A call that asks for one of them sums its series anew.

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
        self.settle(|work| work.e())
    }

    /// Returns ln 2.
    pub fn ln2(&self) -> Result<BigFixed, Error> {
        self.settle(|work| work.ln2())
    }
}
