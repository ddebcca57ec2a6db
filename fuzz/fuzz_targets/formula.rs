//! Any text is a formula that prints and reads back, or an error that points into it.

#![no_main]

use big_fixed::{Error, Formula};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Formula>() {
        Ok(formula) => {
            let printed = formula.to_string();
            assert_eq!(printed.parse::<Formula>().unwrap().to_string(), printed);
        }
        Err(Error::InvalidCharacter { found, position, .. }) => {
            assert_eq!(text.chars().nth(position - 1), Some(found));
        }
        Err(Error::InvalidFormula { position, .. }) => {
            assert!((1..=text.chars().count() + 1).contains(&position));
        }
        Err(error) => assert!(matches!(error, Error::TooLarge { .. })),
    }
});
