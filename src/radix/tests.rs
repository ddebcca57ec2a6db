use super::*;
use crate::testing::{Limbs, big, kernels};
use crate::tuning::RADIX_SPLIT;

#[test]
fn every_radix_converts_both_ways_like_big_integers() {
    let mut source = Limbs::new(13);
    for engine in kernels().map(Engine::new) {
        for radix in 2..=36 {
            let long = if radix % 7 == 3 { 5000 } else { 150 };
            for len in
                [0, 1, 2, RADIX_SPLIT - 4, RADIX_SPLIT - 3, RADIX_SPLIT, 2 * RADIX_SPLIT, long]
            {
                let (value, grouping) = (source.nat(len), Grouping::new(radix));
                let expected = big(&value).to_str_radix(radix);
                let groups = Groups::new(&engine, value.clone(), grouping, expected.len()).unwrap();
                let skip = source.below(expected.len());
                let mut out = vec![0; expected.len() - skip];
                text::write(
                    engine.kernel,
                    grouping,
                    &|start, out| groups.fetch(start, out),
                    skip,
                    &mut out,
                );
                assert!(out == expected.as_bytes()[..out.len()], "radix {radix}, {len} limbs");

                let mut gatherer = text::Gatherer::new(radix, expected.len()).unwrap();
                expected.as_bytes().chunks(1 + skip).for_each(|part| gatherer.push(part));
                assert!(gatherer.finish(&engine).unwrap() == value);
            }
        }
    }
}

#[test]
fn size_bounds_hold_and_are_tight() {
    for radix in 2..=36 {
        for count in (0..70).chain([1000, 12_345]) {
            let power = big(&[radix.into()]).pow(count);
            let bits = bits_for(radix, count.into());
            assert!(big(&[1]) << bits >= power && bits <= power.bits() + 1);
            let digits = digits_for(radix, count.into()) as u32;
            assert!(big(&[radix.into()]).pow(digits).bits() > count.into());
            assert!(
                big(&[radix.into()]).pow(digits.saturating_sub(2)).bits() <= count.max(1).into()
            );
        }
    }
}
