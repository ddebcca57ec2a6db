use num_bigint::{BigInt, BigUint};

use super::newton::{Inverse, Layout, step_memory};
use super::*;
use crate::kernel::Kernel;
use crate::limbs::balanced::MIN_BASE;
use crate::radix::Grouping;
use crate::testing::kernels;

pub(super) fn scaled_root(radicand: u64, radix: u32, places: usize) -> BigUint {
    (BigUint::from(radix).pow(2 * places as u32) * radicand).sqrt()
}

#[test]
fn a_guard_of_one_digit_takes_more_rounds_to_the_same_digits() {
    for radicand in [2, 10_u64.pow(18) - 1, u64::MAX] {
        let all = scaled_root(radicand, 10, 3300).to_string();
        for places in (1..200).chain(2500..2520).chain(3200..3300) {
            let digits = decimal_root(Root::new(radicand, 10, places), 1).unwrap().replace('.', "");
            assert_eq!(digits, all[..all.len() - 3300 + places]);
        }
    }
}

#[test]
fn the_newton_step_keeps_its_error_bound_in_the_narrowest_and_widest_limbs() {
    for engine in kernels().map(Engine::new) {
        for (radix, most) in [
            (28, MIN_BASE * 2),
            (30, 1 << 30),
            (2, 1 << 30),
            (34, 1 << 31),
            (10, 10_u64.pow(10)),
            (2, 1 << 45),
        ] {
            let grouping = Grouping::up_to(radix, most);
            // 4n − 5 limbs leave no spare guard limb.
            for (radicand, len) in [
                (2, 251),
                (u64::MAX, 4 * 62 - 5),
                (3, 4 * 63 - 5),
                (u64::MAX - 58, 16 * 64 - 25),
                (1 << 63, 1500),
                (2, 2500),
            ] {
                let radicand = radicand.min((grouping.base / 21 * 10).saturating_pow(2) - 1);
                let layout = Layout { grouping, len, is_proved: false, is_bold: false };
                let mut inverse = Inverse::new(&engine, radicand, layout).unwrap();
                let limbs = inverse.limbs();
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
fn every_even_radix_keeps_its_own_limbs_and_its_proof_up_to_the_limit() {
    let has_way = |root: Root| root.way(Kernel::best(), 1 << 20).is_some();
    for radix in (2..=36).step_by(2) {
        let root = Root::new(2, radix, limits::MAX_PLACES);
        assert!(has_way(root) && has_way(Root { is_proved: true, ..root }), "{radix}");
    }
    assert!(has_way(Root::new(u64::MAX, 10, 5 * limits::MAX_PLACES)));
    assert!(has_way(Root { is_proved: true, ..Root::new(u64::MAX, 10, limits::MAX_PLACES) }));
}

/// Takes a step from a Z with these limbs, and returns the result.
fn stepped(kernel: Kernel, layout: Layout, limb: impl Fn(usize) -> i64) -> Vec<i64> {
    let [len, scratch_len] = layout.room(kernel);
    let (mut limbs, mut scratch): (Vec<i64>, _) =
        ((0..len).map(limb).collect(), vec![0; scratch_len]);
    let (engine, threads) = (Engine::new(kernel), layout.threads());
    threads
        .enter(|| step_memory::step(&engine, threads, 2, layout, &mut limbs, &mut scratch))
        .unwrap();
    limbs.split_off(len - layout.len - 1)
}

/// The two transforms wrap in different ways, so only the exact one gives its own result for such a Z.
#[test]
fn a_bold_step_falls_back_on_the_exact_transform_for_the_worst_limbs() {
    for kernel in Kernel::available() {
        let grouping = Grouping::up_to(10, 10_u64.pow(12));
        let bold = Layout { grouping, len: 1_300_000, is_proved: false, is_bold: true };
        let lean = Layout { is_bold: false, ..bold };
        assert!(bold.bytes(kernel) > lean.bytes(kernel));
        let worst = |index: usize| if index % 7 < 4 { 499_949_994_999 } else { -499_949_994_999 };
        assert!(stepped(kernel, bold, worst) == stepped(kernel, lean, worst), "{kernel}");
    }
}

#[test]
fn a_long_root_is_bold_only_within_its_memory() {
    for kernel in Kernel::available().filter(|kernel| kernel.lanes() < 8) {
        let layout = |root: Root| match root.way(kernel, 10) {
            Some(Direct::Newton(layout)) => layout,
            _ => unreachable!(),
        };
        let root = Root::new(2, 10, 30_000_000);
        let bytes = layout(root).bytes(kernel);
        assert!(layout(Root { bold_bytes: bytes, ..root }).is_bold);
        assert!(layout(Root { bold_bytes: bytes - 1, ..root }).bytes(kernel) < bytes);
        assert!(layout(Root::new(2, 10, 1_000_000_000)).bytes(kernel) < 2_900_000_000);
    }
}

/// Operands of one sign and the largest size give the largest columns.
#[test]
fn the_exact_transform_gives_valid_limbs_in_the_narrowest_bases() {
    use crate::transform::{First, Operand, Second, Transform};

    for kernel in kernels() {
        for base in [28_u64.pow(6), 30_u64.pow(6), 1 << 30, 20_u64.pow(7)] {
            let len = 700_000;
            let limbs: Vec<i64> = (0..len).map(|i| (base / 2 - i as u64 % 1000) as i64).collect();
            let transform = Transform::balanced(kernel, base, 1 << 20);
            let mut room = vec![0; transform.spectrum_len() + 7];
            let spectrum = &mut memory::aligned(&mut room)[..transform.spectrum_len()];
            transform.multiply(spectrum, First::Operand(Operand::Balanced(&limbs)), Second::Same);
            let mut square = vec![0; 2 * len + 8];
            transform.read_balanced(&mut square, spectrum, 0);
            assert!(square.iter().all(|limb| limb.unsigned_abs() <= base / 2 + base / 2048));
            let residue = |limbs: &[i64]| {
                let append = |high: i128, &limb| (high * base as i128 + limb as i128) % PRIME;
                limbs.iter().rev().fold(0, append).rem_euclid(PRIME)
            };
            assert_eq!(residue(&square), residue(&limbs).pow(2) % PRIME, "{kernel}, {base}");
        }
    }
}

const PRIME: i128 = 1_000_000_000_000_000_003;
