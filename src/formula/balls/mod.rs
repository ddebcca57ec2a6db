//! The parts of a formula that are approximated, each with a proved bound on its error.

pub(super) mod beside;
mod operations;
mod piecewise;
pub(super) mod rounds;
