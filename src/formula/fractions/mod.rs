//! The parts of a formula that are fractions.

pub(super) mod exact;
pub(super) mod factorial;
pub(super) mod ratio;
