//! The parts of a formula that are approximated, each with a proved bound on its error.

pub(super) mod beside;
mod elementary;
pub(super) mod float;
mod piecewise;
pub(super) mod rounds;
