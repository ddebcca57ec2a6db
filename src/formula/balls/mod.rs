//! The parts of a formula that are approximated, each with a proved bound on its error.

mod elementary;
pub(super) mod float;
pub(super) mod rounds;
