//! Approximations with proved errors.

pub(super) mod ball;
pub(super) mod bound;

#[cfg(test)]
mod bound_tests;
