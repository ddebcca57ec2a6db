//! The traits of other numeric crates, each behind its feature.

#[cfg(feature = "nalgebra")]
mod field;
#[cfg(feature = "num-bigint")]
mod integers;
#[cfg(feature = "nalgebra")]
mod squares;
#[cfg(feature = "approx")]
mod tolerance;
