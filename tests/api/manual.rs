//! Runs the examples of the manual that need other crates, as tests.

#[cfg(all(doctest, feature = "nalgebra", feature = "num-bigint"))]
#[doc = include_str!("../../docs/ecosystem.md")]
struct Manual;
