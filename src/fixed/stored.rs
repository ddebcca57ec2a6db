//! The stored form, with the feature `serde`. docs/storage.md defines it; every later release must
//! read what this one writes.
//!
//! Both forms spell out every fraction bit, so the memory of a value is bounded by its input.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::{self, Serialize, SerializeStruct, Serializer};

use super::{BigFixed, Rounding};
use crate::limbs::Nat;

const VERSION: u8 = 1;
const FIELDS: &[&str] = &["hex", "frac_bits"];

/// How far an exponent in a decimal string may move the point beyond its digits.
const REACH: u64 = 1000;

/// Text formats get `{"hex": "-1.80", "frac_bits": 5}`, and binary ones a byte string. Both are exact.
impl Serialize for BigFixed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            let hex =
                self.to_string_radix(16, self.frac_bits.div_ceil(4) as usize, Rounding::Floor);
            let mut fields = serializer.serialize_struct("BigFixed", FIELDS.len())?;
            fields.serialize_field("hex", &hex.map_err(ser::Error::custom)?)?;
            fields.serialize_field("frac_bits", &self.frac_bits)?;
            return fields.end();
        }
        let len = 10 + self.magnitude.bit_len().max(self.frac_bits).div_ceil(8) as usize;
        let mut bytes =
            crate::kernel::memory::with_capacity(len + 8).map_err(ser::Error::custom)?;
        bytes.extend([VERSION, u8::from(self.negative)]);
        bytes.extend(
            [self.frac_bits].iter().chain(&*self.magnitude).flat_map(|word| word.to_le_bytes()),
        );
        bytes.resize(len, 0);
        serializer.serialize_bytes(&bytes)
    }
}

/// Reads what `Serialize` writes. A text format may also give a decimal string or a number.
impl<'de> Deserialize<'de> for BigFixed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Reader)
        } else {
            deserializer.deserialize_byte_buf(Reader)
        }
    }
}

struct Reader;

impl Reader {
    fn hex<E: de::Error>(hex: &str, frac_bits: u64) -> Result<BigFixed, E> {
        let places = hex.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        if places as u64 != frac_bits.div_ceil(4) || hex.contains(['p', 'P', '@', '_']) {
            return Err(E::custom(format_args!(
                "{frac_bits} fraction bits need {} plain hexadecimal places",
                frac_bits.div_ceil(4)
            )));
        }
        let value = BigFixed::from_str_radix(hex, 16).map_err(E::custom)?;
        if value.frac_bits > frac_bits {
            return Err(E::custom(format_args!(
                "the digits have more than {frac_bits} fraction bits"
            )));
        }
        value.rounded(frac_bits, Rounding::Floor).map_err(E::custom)
    }
}

macro_rules! integers {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<BigFixed, E> {
            Ok(value.into())
        }
    )*};
}

impl<'de> Visitor<'de> for Reader {
    type Value = BigFixed;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a stored BigFixed, a decimal string or a number")
    }

    integers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    /// The shortest decimal of a float is what the text most likely said.
    fn visit_f64<E: de::Error>(self, value: f64) -> Result<BigFixed, E> {
        if value.is_finite() {
            self.visit_str(&alloc::format!("{value:e}"))
        } else {
            Err(E::custom(crate::Error::NotFinite))
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<BigFixed, E> {
        BigFixed::parse_within(text, 10, REACH).map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<BigFixed, E> {
        let Some((&[version, sign, ref frac_bits @ ..], body)) = bytes.split_first_chunk::<10>()
        else {
            return Err(E::invalid_length(bytes.len(), &"at least 10 bytes"));
        };
        let frac_bits = u64::from_le_bytes(*frac_bits);
        if version != VERSION {
            return Err(E::invalid_value(
                Unexpected::Unsigned(version.into()),
                &"format version 1",
            ));
        }
        if sign > 1 {
            return Err(E::invalid_value(
                Unexpected::Unsigned(sign.into()),
                &"a sign byte of 0 or 1",
            ));
        }
        if (body.len() as u64) < frac_bits.div_ceil(8) {
            return Err(E::invalid_length(body.len(), &"a byte for every 8 fraction bits"));
        }
        let magnitude = Nat::build(body.len().div_ceil(8), |limbs| {
            for (limb, bytes) in limbs.iter_mut().zip(body.chunks(8)) {
                *limb = bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
            }
            crate::limits::check_frac_bits(frac_bits)
        });
        magnitude
            .and_then(|magnitude| BigFixed::raw(sign == 1, magnitude, frac_bits).within_limit())
            .map_err(E::custom)
    }

    /// Some binary formats give a byte string as a sequence.
    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<BigFixed, A::Error> {
        let bytes: Result<Vec<u8>, _> =
            core::iter::from_fn(|| items.next_element().transpose()).collect();
        self.visit_bytes(&bytes?)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<BigFixed, A::Error> {
        let (mut hex, mut frac_bits): (Option<String>, Option<u64>) = (None, None);
        while let Some(key) = entries.next_key::<String>()? {
            match key.as_str() {
                "hex" if hex.is_none() => hex = Some(entries.next_value()?),
                "frac_bits" if frac_bits.is_none() => frac_bits = Some(entries.next_value()?),
                "hex" | "frac_bits" => {
                    return Err(de::Error::custom(format_args!("duplicate field `{key}`")));
                }
                // This is how serde_json's feature `arbitrary_precision` hands over a number.
                "$serde_json::private::Number" => {
                    return self.visit_str(&entries.next_value::<String>()?);
                }
                _ => return Err(de::Error::unknown_field(&key, FIELDS)),
            }
        }
        let hex = hex.ok_or_else(|| de::Error::missing_field("hex"))?;
        Self::hex(&hex, frac_bits.ok_or_else(|| de::Error::missing_field("frac_bits"))?)
    }
}
