use num_bigint::{BigInt, BigUint};

use super::newton::{Layout, inverse_root};
use super::*;
use crate::kernel::Kernel;
use crate::radix::Grouping;
use crate::testing::kernels;

fn scaled_root(radicand: u64, radix: u32, places: usize) -> BigUint {
    (BigUint::from(radix).pow(2 * places as u32) * radicand).sqrt()
}

#[test]
fn a_guard_of_one_digit_takes_more_rounds_to_the_same_digits() {
    for radicand in [2, 10_u64.pow(18) - 1, u64::MAX] {
        let all = scaled_root(radicand, 10, 3300).to_string();
        for places in (1..200).chain(2500..2520).chain(3200..3300) {
            let digits = decimal_root(radicand, places, 1).unwrap().replace('.', "");
            assert_eq!(digits, all[..all.len() - 3300 + places]);
        }
    }
}

#[test]
fn the_newton_step_keeps_its_error_bound_in_the_narrowest_and_widest_limbs() {
    for engine in kernels().map(Engine::new) {
        for (radix, most) in [(34, 1 << 31), (10, 10_u64.pow(10)), (2, 1 << 45)] {
            let grouping = Grouping::up_to(radix, most);
            // 4n − 5 limbs leave no spare guard limb.
            for (radicand, len) in [
                (2, 251),
                (u64::MAX, 4 * 62 - 5),
                (3, 4 * 63 - 5),
                (u64::MAX - 58, 16 * 64 - 25),
                (1 << 63, 1500),
            ] {
                let radicand = radicand.min((grouping.base / 21 * 10).saturating_pow(2) - 1);
                let limbs = inverse_root(&engine, radicand, Layout { grouping, len }).unwrap();
                let limbs = &limbs[limbs.len() - len - 1..];
                assert!(limbs.iter().all(|limb| limb.unsigned_abs() <= grouping.base / 2 + grouping.base / 2048));
                let value = limbs
                    .iter()
                    .rev()
                    .fold(BigInt::ZERO, |value, &limb| value * grouping.base + limb);
                let one = BigInt::from(grouping.base).pow(2 * len as u32);
                assert!(
                    (&value - 1_u8).pow(2) * radicand < one
                        && (&value + 1_u8).pow(2) * radicand > one
                );
            }
        }
    }
}

#[test]
fn every_even_radix_keeps_its_own_limbs_past_the_limit() {
    for radix in (2..=36).step_by(2) {
        assert!(
            Direct::new(Kernel::best(), 2, radix, limits::MAX_PLACES, 1 << 20).is_some(),
            "{radix}"
        );
    }
    assert!(Direct::new(Kernel::best(), u64::MAX, 10, 3 * limits::MAX_PLACES, 100).is_some());
}

#[test]
fn the_proof_rejects_every_changed_digit() {
    for radicand in [2, 200] {
        let right = decimal_root(radicand, 60, 10).unwrap().into_bytes();
        let prove = |text: &[u8]| {
            let mut proof = verify::Text::new(radicand, 10, 60)?;
            proof.push(text)?;
            proof.prove(&Engine::best())
        };
        assert_eq!(prove(&right), Ok(()));
        for position in 0..right.len() {
            for change in [1, u8::MAX] {
                let mut wrong = right.clone();
                wrong[position] = wrong[position].wrapping_add(change);
                assert_eq!(prove(&wrong), Err(Error::Faulty));
            }
        }
    }
}
