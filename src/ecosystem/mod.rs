//! The traits of other numeric crates, each behind its feature.

#[cfg(feature = "nalgebra")]
mod field;
#[cfg(feature = "num-bigint")]
mod integers;
#[cfg(feature = "approx")]
mod tolerance;
