//! Real serde formats against the shapes that users put numbers in. Each pair gives the value back
//! or refuses, and which of the two is pinned.

use std::collections::BTreeMap;
use std::fmt::Debug;

use big_fixed::{BigFixed, Context};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::oracle::{dyadic, int, number, two_to};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const FORMATS: &str =
    "json csv csv-header toml yaml msgpack msgpack-named msgpack-readable cbor postcard";

fn from_csv<T: DeserializeOwned>(text: &[u8], header: bool) -> Outcome<Vec<T>> {
    let mut reader = csv::ReaderBuilder::new().has_headers(header).from_reader(text);
    Ok(reader.deserialize().collect::<Result<_, _>>()?)
}

fn from_readable_msgpack<T: DeserializeOwned>(bytes: &[u8]) -> Outcome<T> {
    Ok(T::deserialize(&mut rmp_serde::Deserializer::new(bytes).with_human_readable())?)
}

fn round_trip<T: Serialize + DeserializeOwned>(format: &str, value: &T) -> Outcome<T> {
    let mut bytes = Vec::new();
    Ok(match format {
        "json" => serde_json::from_str(&serde_json::to_string(value)?)?,
        "csv" | "csv-header" => {
            let header = format == "csv-header";
            csv::WriterBuilder::new()
                .has_headers(header)
                .from_writer(&mut bytes)
                .serialize(value)?;
            from_csv(&bytes, header)?.pop().ok_or("no row")?
        }
        "toml" => toml::from_str(&toml::to_string(value)?)?,
        "yaml" => serde_norway::from_str(&serde_norway::to_string(value)?)?,
        "msgpack" => rmp_serde::from_slice(&rmp_serde::to_vec(value)?)?,
        "msgpack-named" => rmp_serde::from_slice(&rmp_serde::to_vec_named(value)?)?,
        "msgpack-readable" => {
            value.serialize(&mut rmp_serde::Serializer::new(&mut bytes).with_human_readable())?;
            from_readable_msgpack(&bytes)?
        }
        "cbor" => {
            ciborium::into_writer(value, &mut bytes)?;
            ciborium::from_reader(&bytes[..])?
        }
        _ => postcard::from_bytes(&postcard::to_allocvec(value)?).map_err(|e| e.to_string())?,
    })
}

/// Numbers whose hexadecimal digits look like decimal integers, floats and exponents, and a long one.
fn values() -> [BigFixed; 7] {
    let long = Context::new(40_001).div(&int(-1), &int(7)).unwrap();
    [int(16), dyadic(1, 1), dyadic(-48, 5), int(0x1e5), int(0), two_to(70), long]
}

/// `Debug` shows both the value and its fraction bits.
#[track_caller]
fn check<T: Serialize + DeserializeOwned + Debug>(shape: fn(BigFixed) -> T, refused_by: &str) {
    for value in values().map(shape) {
        for format in FORMATS.split(' ') {
            let back = round_trip(format, &value).map(|back| format!("{back:?}"));
            let expected = !refused_by.split(' ').any(|name| name == format);
            match back {
                Ok(back) => assert!(expected && back == format!("{value:?}"), "{format}: {back}"),
                Err(error) => assert!(!expected, "{format}: {error}"),
            }
        }
    }
}

macro_rules! shapes {
    ($($item:item)*) => { $(#[derive(Serialize, Deserialize, Debug, PartialEq, Eq, PartialOrd, Ord)] $item)* };
}

shapes! {
    struct Field<T> { id: u8, x: T }
    struct Note { note: String }
    struct Flat<T> { #[serde(flatten)] x: T, #[serde(flatten)] other: Note }
    enum External<T> { Value(T) }
    #[serde(tag = "kind")] enum Internal<T> { Value(T) }
    #[serde(tag = "kind", content = "data")] enum Adjacent<T> { Value(T) }
    #[serde(untagged)] enum Untagged<T> { Value(T) }
    #[serde(transparent)] struct AsString(#[serde(with = "big_fixed::stored::string")] BigFixed);
    #[serde(transparent)] struct AsDecimal(#[serde(with = "big_fixed::stored::decimal")] BigFixed);
    #[serde(transparent)] struct AsFields(#[serde(with = "big_fixed::stored::fields")] BigFixed);
}

fn field<T>(x: T) -> Field<T> {
    Field { id: 7, x }
}

fn flat<T>(x: T) -> Flat<T> {
    Flat { x, other: Note { note: "hello".into() } }
}

#[test]
fn the_default_form_comes_back_or_is_refused() {
    check(|x| x, "csv csv-header");
    check(field, "csv csv-header");
    check(|x| field(Some(x)), "csv csv-header");
    check(|x| field(vec![x.clone(), x]), "csv csv-header");
    check(|x| (x, 1), "csv csv-header toml");
    check(|x| field(External::Value(x)), "csv csv-header");
    check(Internal::Value, "csv csv-header postcard");
    check(|x| Internal::Value(field(x)), "csv csv-header postcard");
    check(Adjacent::Value, "csv csv-header postcard");
    check(Untagged::Value, "csv csv-header postcard");
    check(flat, "csv csv-header postcard");
    check(|x| flat(field(x)), "csv csv-header postcard");
    check(|x| BTreeMap::from([(x, 1)]), "json csv csv-header toml");
}

#[test]
fn the_string_form_fits_cells_and_keys() {
    check(|x| field(AsString(x)), "");
    check(|x| field(Some(AsString(x))), "");
    check(|x| flat(field(AsString(x))), "csv csv-header postcard");
    check(|x| BTreeMap::from([(AsString(x), 1)]), "csv csv-header");
}

#[test]
fn the_fields_form_comes_back_or_is_refused() {
    check(AsFields, "");
    check(|x| field(AsFields(x)), "csv-header");
    check(|x| flat(AsFields(x)), "csv csv-header postcard");
}

#[test]
fn the_decimal_form_keeps_every_digit() {
    check(|x| field(AsDecimal(number(&x.to_string()))), "");
    let cells: Vec<AsDecimal> = from_csv(b"1.00000000000000001\n1e-400\n", false).unwrap();
    assert_eq!(
        format!("{} {:.20e}", cells[0].0, cells[1].0),
        "1.00000000000000001 1.00000000000000000000e-400"
    );
    let yaml: AsDecimal = serde_norway::from_str("1.00000000000000001").unwrap();
    assert_eq!(yaml, cells[0]);
    assert!(serde_json::from_str::<AsDecimal>("0.1").is_err());
    assert!(toml::from_str::<Field<AsDecimal>>("id = 1\nx = 0.1").is_err());
    assert_eq!(toml::from_str("id = 7\nx = 3"), Ok(field(AsDecimal(int(3)))));
}

#[test]
fn the_string_form_is_pinned() {
    let json = r#""-0x1.80#5""#;
    assert_eq!(serde_json::to_string(&AsString(dyadic(-48, 5))).unwrap(), json);
    assert_eq!(serde_json::from_str::<BigFixed>(json).unwrap().to_parts(), (true, &[48][..], 5));
    for other in ["10", "10#0", "0x10", "0x1.8#9", "0x1#99999999999", "0x1p9#0", "0x1#"] {
        assert!(serde_json::from_value::<AsString>(other.into()).is_err(), "{other}");
    }
}

#[test]
fn what_was_written_as_a_struct_still_opens() {
    let expected = [int(16), dyadic(1, 1), dyadic(-3, 1)].map(AsFields);
    assert_eq!(from_csv::<AsFields>(b"10,0\n0.8,1\n-1.8,1\n", false).unwrap(), expected);
    assert_eq!(from_csv::<AsFields>(b"hex,frac_bits\n10,0\n", true).unwrap(), expected[..1]);
    assert_eq!(from_readable_msgpack::<BigFixed>(b"\x92\xa210\x00").unwrap(), int(16));
    let tagged: Internal<BigFixed> = rmp_serde::from_slice(b"\x93\xa5Value\xa210\x00").unwrap();
    assert_eq!(tagged, Internal::Value(int(16)));
}

/// docs/storage.md lists these.
#[test]
fn a_bare_fraction_passes_through_a_float() {
    let text = "1.00000000000000001";
    assert_eq!(serde_json::from_str::<BigFixed>(text).unwrap(), int(1));
    assert_eq!(serde_norway::from_str::<BigFixed>(text).unwrap(), int(1));
    assert_eq!(toml::from_str(&format!("id = 7\nx = {text}")), Ok(field(int(1))));
    assert_eq!(from_csv::<BigFixed>(format!("\"{text}\"").as_bytes(), false).unwrap(), [int(1)]);
    assert_ne!(serde_json::from_str::<BigFixed>("3e23").unwrap(), number("3e23"));
}

#[test]
fn a_floating_comes_back_from_every_format() {
    type Real = big_fixed::Floating<3>;
    #[derive(Serialize, Deserialize)]
    struct Row {
        default: Real,
        #[serde(with = "big_fixed::stored::string")]
        string: Real,
        #[serde(with = "big_fixed::stored::decimal")]
        decimal: Real,
    }
    let values = [
        Real::pi(),
        Real::MIN,
        Real::MIN_POSITIVE,
        16.into(),
        -Real::ZERO,
        Real::NEG_INFINITY,
        Real::NAN,
    ];
    for (format, x) in FORMATS.split(' ').flat_map(|format| values.map(|x| (format, x))) {
        let row = round_trip(format, &Row { default: x, string: x, decimal: x }).unwrap();
        assert!(
            [row.default, row.string, row.decimal].iter().all(|back| back.total_cmp(&x).is_eq()),
            "{x} in {format}"
        );
    }
}
