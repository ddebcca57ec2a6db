//! The stored form, with the feature `serde`.

use serde::de::{self, Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

use super::Fixed;
use crate::BigFixed;
use crate::big_fixed::stored::AnyForm;

/// As the `BigFixed` of the same value, with 64·N fraction bits.
impl<const N: usize> Serialize for Fixed<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.big().serialize(serializer)
    }
}

/// Reads what a `BigFixed` reads. A decimal is rounded once. An exact form is refused unless it fits.
impl<'de, const N: usize> Deserialize<'de> for Fixed<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let reader = AnyForm { decimal_bits: Some(Self::FRAC_BITS) };
        let value: BigFixed = reader.read(deserializer)?.shortened();
        if value.frac_bits > Self::FRAC_BITS {
            return Err(de::Error::custom(format_args!(
                "the stored number needs {} fraction bits, and a Fixed<{N}> has {}",
                value.frac_bits,
                Self::FRAC_BITS
            )));
        }
        value.try_into().map_err(de::Error::custom)
    }
}
