//! The feature `serde`. The pinned bytes are what users have stored: they must never change.

use big_fixed::{BigFixed, Context};
use proptest::prelude::*;

use crate::oracle::{int, number, seeded, short, two_to};

fn from_json(json: &str) -> Result<BigFixed, String> {
    serde_json::from_str(json).map_err(|error| error.to_string())
}

#[test]
fn version_1_is_pinned() {
    let pinned: [(BigFixed, &str, &[u8]); 4] = [
        (int(0), r#"{"hex":"0","frac_bits":0}"#, &[10, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        (
            Context::new(5).parse("-1.5").unwrap(),
            r#"{"hex":"-1.80","frac_bits":5}"#,
            &[11, 1, 1, 5, 0, 0, 0, 0, 0, 0, 0, 48],
        ),
        (
            two_to(-17),
            r#"{"hex":"0.00008","frac_bits":17}"#,
            &[13, 1, 0, 17, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0],
        ),
        (
            two_to(64) + 171,
            r#"{"hex":"100000000000000ab","frac_bits":0}"#,
            &[19, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 171, 0, 0, 0, 0, 0, 0, 0, 1],
        ),
    ];
    for (x, json, bytes) in pinned {
        assert_eq!(
            (serde_json::to_string(&x).unwrap().as_str(), &postcard::to_allocvec(&x).unwrap()[..]),
            (json, bytes)
        );
        assert_eq!(from_json(json).unwrap().to_parts(), x.to_parts());
        assert_eq!(postcard::from_bytes::<BigFixed>(bytes).unwrap().to_parts(), x.to_parts());
    }
}

#[test]
fn json_may_be_a_decimal_string_or_a_number() {
    for (json, text) in [
        (r#""0.1""#, "0.1"),
        ("0.1", "0.1"),
        ("-7", "-7"),
        ("18446744073709551615", "18446744073709551615"),
        ("5e-324", "5e-324"),
    ] {
        assert_eq!(from_json(json), Ok(number(text)));
    }
}

#[test]
fn a_short_input_cannot_claim_much() {
    let cases = [
        (r#""1e9999999""#, "limit of 100000"),
        (r#"{"hex":"1","frac_bits":99999999999}"#, "hexadecimal places"),
        (r#"{"hex":"1p9999999","frac_bits":0}"#, "plain"),
        (r#"{"hex":"1.f","frac_bits":1}"#, "more than 1 fraction bits"),
        (r#"{"hex":"1"}"#, "missing field `frac_bits`"),
        ("true", "a decimal string or a number"),
    ];
    for (json, cause) in cases {
        assert!(from_json(json).unwrap_err().contains(cause), "{json}");
    }
    let damaged: [&[u8]; 4] = [
        &[11, 1, 0, 0, 0, 0, 0, 8, 0, 0, 0, 1],
        &[10, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        &[2, 1, 0],
        &[255, 255, 255, 255, 15, 1],
    ];
    assert!(damaged.iter().all(|bytes| postcard::from_bytes::<BigFixed>(bytes).is_err()));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn value_and_precision_come_back(x in short()) {
        let from_text = from_json(&serde_json::to_string(&x).unwrap()).unwrap();
        let from_bytes: BigFixed = postcard::from_bytes(&postcard::to_allocvec(&x).unwrap()).unwrap();
        prop_assert_eq!([from_text.to_parts(), from_bytes.to_parts()], [x.to_parts(); 2]);
    }
}

#[test]
fn a_fixed_is_stored_as_the_big_fixed_of_its_value() {
    type Real = big_fixed::Fixed<3>;
    for x in [-Real::pi(), Real::MIN, Real::MAX, Real::ZERO] {
        let (text, bytes) =
            (serde_json::to_string(&x).unwrap(), postcard::to_allocvec(&x).unwrap());
        assert_eq!(text, serde_json::to_string(&BigFixed::from(x)).unwrap());
        assert_eq!(bytes, postcard::to_allocvec(&BigFixed::from(x)).unwrap());
        assert_eq!(
            [serde_json::from_str::<Real>(&text).unwrap(), postcard::from_bytes(&bytes).unwrap()],
            [x; 2]
        );
    }
    let read = |text: &str| serde_json::from_str::<Real>(text).map_err(|error| error.to_string());
    for tenth in [r#""0.1""#, "0.1"] {
        assert_eq!(read(tenth), Ok(Real::ONE / 10));
    }
    let finer = |x: BigFixed| read(&serde_json::to_string(&x.with_frac_bits(300)).unwrap());
    assert_eq!(finer(BigFixed::from(1) >> 192), Ok(Real::EPSILON));
    assert!(finer(BigFixed::from(1) >> 193).unwrap_err().contains("needs 193 fraction bits"));
    assert!(read("9223372036854775808").unwrap_err().contains("range"));
}

#[test]
fn the_zoom_of_a_deep_location_is_read() {
    for exponent in [1086, 100_000, -100_000] {
        let text = format!("1E{exponent}");
        assert_eq!(serde_json::from_str::<BigFixed>(&format!("{text:?}")).ok(), text.parse().ok());
    }
    assert!(serde_json::from_str::<BigFixed>(r#""1E100002""#).is_err());
}

#[test]
fn the_string_and_the_decimal_forms_take_a_fixed() {
    #[derive(serde::Serialize, serde::Deserialize, PartialEq, Debug)]
    struct Pair<const N: usize>(
        #[serde(with = "big_fixed::stored::string")] big_fixed::Fixed<N>,
        #[serde(with = "big_fixed::stored::decimal")] big_fixed::Fixed<N>,
    );
    let tenth = "-0.1".parse().unwrap();
    let text = serde_json::to_string(&Pair::<1>(tenth, tenth)).unwrap();
    assert_eq!(text, r#"["-0x0.199999999999999a#64","-0.1"]"#);
    assert_eq!(serde_json::from_str(&text).ok(), Some(Pair(tenth, tenth)));
    // The exact form keeps its value in a longer type, and the decimal is rounded anew.
    assert_eq!(
        serde_json::from_str(&text).ok(),
        Some(Pair::<3>(tenth.resize(), "-0.1".parse().unwrap()))
    );
    let long = Pair::<3>(big_fixed::Fixed::pi(), big_fixed::Fixed::e());
    let text = serde_json::to_string(&long).unwrap();
    assert_eq!(serde_json::from_str(&text).ok(), Some(long));
    assert!(
        serde_json::from_str::<Pair<1>>(&text).unwrap_err().to_string().contains("fraction bits")
    );
    assert!(serde_json::from_str::<Pair<1>>(r#"["0x1#0", 0.1]"#).is_err());
}

/// Version 1 of its form. Every later release must read these.
#[test]
fn the_stored_form_of_a_floating_is_pinned() {
    type Real = big_fixed::Floating<2>;
    let cases = [
        (Real::from(-0.1875), "-0x1.8p-3"),
        (Real::pi(), "0x1.921fb54442d18469898cc51701b839a2p1"),
        (Real::MAX, "0x1.fffffffffffffffffffffffffffffffep1073741823"),
        (Real::MIN_POSITIVE, "0x1p-1073741824"),
        (Real::ZERO, "0x0p0"),
        (-Real::ZERO, "-0x0p0"),
        (Real::INFINITY, "inf"),
        (Real::NEG_INFINITY, "-inf"),
        (Real::NAN, "NaN"),
    ];
    for (x, text) in cases {
        let (json, bytes) = (format!("{text:?}"), [&[text.len() as u8], text.as_bytes()].concat());
        assert_eq!(serde_json::to_string(&x).unwrap(), json);
        assert_eq!(postcard::to_allocvec(&x).unwrap(), bytes);
        let back: [Real; 2] =
            [serde_json::from_str(&json).unwrap(), postcard::from_bytes(&bytes).unwrap()];
        assert!(back.iter().all(|back| back.total_cmp(&x).is_eq()), "{text}");
    }
}

#[test]
fn a_floating_rounds_a_decimal_and_refuses_an_exact_form_that_does_not_fit() {
    type Real = big_fixed::Floating<1>;
    let read = |json: &str| serde_json::from_str::<Real>(json).map_err(|error| error.to_string());
    for (json, text) in [
        (r#""1.5e1200000""#, "1.5e1200000"),
        ("0.1", "0.1"),
        ("7", "7"),
        (r#"{"hex":"-1.80","frac_bits":5}"#, "-1.5"),
    ] {
        assert_eq!(read(json), Ok(text.parse().unwrap()));
    }
    for (json, cause) in [
        (r#""0x1.0000000000000001p0""#, "needs 65 significant bits"),
        (r#""0x1p1073741824""#, "outside the range"),
        (r#""0x1p-99999999999999999999""#, "outside the range"),
        (r#""0x1.g""#, "position 5"),
    ] {
        assert!(read(json).unwrap_err().contains(cause), "{json}: {:?}", read(json));
    }
}

#[test]
fn the_string_and_the_decimal_forms_write_through_pointers() {
    #[derive(serde::Serialize)]
    struct Row<'a>(
        #[serde(with = "big_fixed::stored::string")] &'a BigFixed,
        #[serde(with = "big_fixed::stored::decimal")] Box<BigFixed>,
    );
    let x = BigFixed::from(3) >> 1;
    assert_eq!(
        serde_json::to_string(&Row(&x, Box::new(x.clone()))).unwrap(),
        r#"["0x1.8#1","1.5"]"#
    );
}
