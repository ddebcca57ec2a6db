//! The parts of a formula that are fractions.

pub(super) mod exact;
pub(super) mod ratio;
