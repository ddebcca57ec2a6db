//! Any file gets a verdict or a message, and a file that was surveyed can be compared.

#![no_main]

#[allow(dead_code, reason = "the input comes from memory, so nothing is opened")]
#[path = "../../examples/sqrt2/check/mod.rs"]
mod check;

use big_fixed::{Calculator, Formula};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut file = std::io::Cursor::new(bytes);
    let radix = bytes.last().map(|&byte| u32::from(byte)).filter(|radix| (2..=8).contains(radix));
    if let Ok(survey) = check::survey(&mut file, &Formula::from(2).sqrt(), radix) {
        assert!(survey.places <= bytes.len());
        let verdict = survey.compare(&mut file, &Calculator::new()).unwrap();
        assert_eq!(verdict.is_right(), !verdict.to_string().contains("wrong"));
    }
});
