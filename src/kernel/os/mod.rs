//! What the crate asks of the operating system, beyond what `std` can.

pub(crate) mod disk;
#[cfg(target_os = "linux")]
pub(super) mod huge_pages;
#[cfg(feature = "parallel")]
pub(crate) mod process;
