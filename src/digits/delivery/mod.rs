//! How digits reach the caller: as text, whole or in parts, and with reports of progress on the way.

pub(crate) mod ending;
#[cfg(feature = "std")]
pub(crate) mod parts;
pub(crate) mod progress;
pub(crate) mod text;
