//! The digits of roots on the default route.

use big_fixed::sqrt2::{self, Calculator};
use big_fixed::{sqrt_digits, sqrt2_digits};
use num_bigint::BigUint;

use crate::oracle::{kernels, natural, root_digits};

#[test]
fn every_length_to_4000_matches_an_integer_square_root() {
    let all = root_digits(2, 4000, 10);
    assert_eq!(sqrt2_digits(0), "1");
    for places in 1..=4000 {
        assert_eq!(sqrt2_digits(places), all[..places + 2]);
    }
}

#[test]
fn known_endings_are_right_also_before_long_runs() {
    // Confirmed with GMP.
    let endings = [
        (10, 100, "3276415727"),
        (10, 1000, "9518488472"),
        (10, 10_000, "5873258351"),
        (10, 100_000, "5610147523"),
        (10, 1_000_000, "9048412043"),
        (10, 10_000_000, "7213158971"),
        (10, 2514, "3869661702"),
        (10, 2706, "9618931454"),
        (10, 12_654, "3769314804"),
        (10, 158_808, "2865839067"),
        (16, 10, "6a09e667f3"),
        (16, 1000, "a0e78376a9"),
        (16, 1_000_000, "32ef135899"),
        (16, 435_020, "fdbc6287bd"),
    ];
    for (radix, places, ending) in endings {
        let digits = Calculator::new().digits(places, radix).unwrap();
        assert_eq!((digits.len(), &digits[places - 8..]), (places + 2, ending));
    }
}

#[test]
fn every_kernel_gives_a_prefix_of_the_same_digits_at_any_length() {
    let all = root_digits(2, 60_000, 10);
    for kernel in kernels() {
        for places in (3000..60_000).step_by(997) {
            assert!(
                Calculator::new().kernel(kernel).digits(places, 10).unwrap() == all[..places + 2],
                "{kernel} at {places}"
            );
        }
        assert!(
            Calculator::new().kernel(kernel).digits(1_400_000, 10).unwrap()
                == sqrt2_digits(1_400_000),
            "{kernel}"
        );
    }
}

#[test]
fn every_radix_matches_an_integer_square_root() {
    for radix in 2..=36 {
        let all = root_digits(2, 12_000, radix);
        for places in (1..80).chain([1000, 2500, 7001, 12_000]) {
            assert!(
                Calculator::new().digits(places, radix).unwrap() == all[..places + 2],
                "{places} in radix {radix}"
            );
        }
    }
}

#[test]
fn any_radicand_is_right_also_with_long_runs_of_zeros_or_nines() {
    let near = |square: u64| [square - 1, square, square + 1];
    let radicands = (0..=17)
        .chain([1_000_000_007, u64::MAX])
        .chain([10_u64.pow(18), 1 << 62, u64::from(u32::MAX).pow(2)].into_iter().flat_map(near));
    for radicand in radicands {
        for places in (0..70).chain([3100, 9000]) {
            assert!(
                sqrt_digits(radicand, places) == root_digits(radicand, places, 10),
                "{radicand} at {places}"
            );
        }
    }
}

#[test]
fn approximate_is_the_floor_by_matrix_and_by_newton() {
    for bits in (0..400).chain([5000, 100_001]) {
        for root in [sqrt2::approximate(bits), Calculator::new().approximate(bits).unwrap()] {
            assert_eq!(root.frac_bits(), bits);
            assert!(
                natural(root.to_parts().1) == (BigUint::from(2_u8) << (2 * bits)).sqrt(),
                "{bits} bits"
            );
        }
    }
}

#[cfg(feature = "std")]
#[test]
fn written_digits_equal_the_string_and_come_in_parts() {
    struct Parts(Vec<u8>, usize);
    impl std::io::Write for Parts {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.1 = self.1.max(bytes.len());
            self.0.write(bytes)
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    for (places, radix, verify) in [
        (0, 10, true),
        (1, 3, true),
        (5000, 10, true),
        (4_194_303, 10, false),
        (9_000_000, 2, true),
    ] {
        let mut out = Parts(Vec::new(), 0);
        Calculator::new().verify(verify).write_digits(places, radix, &mut out).unwrap();
        assert!(
            out.0 == Calculator::new().digits(places, radix).unwrap().as_bytes()
                && out.1 <= 1 << 22
        );
    }
    let error = Calculator::new().write_digits(100, 10, &mut [0_u8; 50][..]).unwrap_err();
    assert!(matches!(error, big_fixed::Error::Io { kind: std::io::ErrorKind::WriteZero, .. }));
}
