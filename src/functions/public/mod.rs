//! The functions as users call them: their domains, their exact cases, and the formula of each in the
//! four that the paths compute.

mod circular;
mod constants;
mod exponential;
mod hyperbolic;
pub(super) mod logarithms;
mod methods;
pub(super) mod powers;
