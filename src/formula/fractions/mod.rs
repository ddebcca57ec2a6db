//! The parts of a formula that are fractions.

mod binomial;
pub(super) mod exact;
pub(super) mod ratio;
