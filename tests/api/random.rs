//! The feature `rand`.

use big_fixed::BigFixed;
use big_fixed::random::UniformFraction;
use rand::distr::Uniform;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::oracle::{int, number, two_to};

#[test]
fn fractions_fill_the_unit_interval_at_their_precision() {
    let mut rng = StdRng::seed_from_u64(1);
    for bits in [5, 64, 200] {
        let samples: Vec<BigFixed> =
            (0..2000).map(|_| rng.sample(UniformFraction::new(bits).unwrap())).collect();
        assert!(samples.iter().all(|x| x.frac_bits() == bits && (int(0)..int(1)).contains(x)));
        let odd = samples
            .iter()
            .filter(|x| x.to_parts().1.first().is_some_and(|limb| limb % 2 == 1))
            .count();
        assert!(
            (900..1100).contains(&odd) && (int(930)..int(1050)).contains(&samples.iter().sum())
        );
    }
    assert_eq!(rng.random::<BigFixed>().frac_bits(), 128);
    assert!(UniformFraction::new(u64::MAX).is_err());
}

#[test]
fn ranges_reach_their_ends_and_no_further() {
    let (mut rng, low, unit) = (StdRng::seed_from_u64(2), number("-1.5"), two_to(-300));
    let high = &low + (&unit * 3_u8);
    let steps = |x: BigFixed| usize::try_from((x - &low) / &unit).unwrap();
    let open: std::collections::BTreeSet<usize> =
        (0..100).map(|_| steps(rng.random_range(low.clone()..high.clone()))).collect();
    let closed: std::collections::BTreeSet<usize> =
        (0..100).map(|_| steps(rng.random_range(low.clone()..=high.clone()))).collect();
    assert_eq!((open, closed), ([0, 1, 2].into(), [0, 1, 2, 3].into()));
    assert!(
        Uniform::<BigFixed>::new(&low, &low).is_err()
            && Uniform::<BigFixed>::new_inclusive(&high, &low).is_err()
    );
}

#[test]
fn a_fixed_is_random_down_to_its_last_bit() {
    type Real = big_fixed::Fixed<1>;
    let mut rng = StdRng::seed_from_u64(3);
    let samples: Vec<Real> = (0..2000).map(|_| rng.random()).collect();
    let odd = samples.iter().filter(|&x| x % (Real::EPSILON * 2) != 0).count();
    assert!(
        (900..1100).contains(&odd)
            && (930..1050).contains(&(samples.iter().sum::<Real>().as_f64() as i32))
    );
    let top = Real::MAX - Real::EPSILON * 2..=Real::MAX;
    let found: std::collections::BTreeSet<Real> =
        (0..100).map(|_| rng.random_range(top.clone())).collect();
    assert_eq!(found, [*top.start(), Real::MAX - Real::EPSILON, Real::MAX].into());
    assert!((0..20).any(|_| rng.random_range(Real::MIN..Real::MAX) > 1_i64 << 61));
    assert!(Uniform::<Real>::new(Real::ONE, Real::ONE).is_err());
}

#[test]
fn a_floating_is_random_down_to_its_last_bit_and_stays_in_its_range() {
    type Real = big_fixed::Floating<2>;
    let mut rng = StdRng::seed_from_u64(3);
    let samples: Vec<Real> = (0..2000).map(|_| rng.random()).collect();
    let odd = samples.iter().filter(|&x| x % Real::EPSILON != 0).count();
    assert!((900..1100).contains(&odd) && (samples.iter().sum::<Real>() - 1000).abs() < 60);
    let (low, high) = (Real::ONE << 5000, (Real::ONE << 5000).next_up());
    assert!((0..50).all(|_| rng.random_range(low..high) == low));
    assert!((0..50).any(|_| rng.random_range(low..=high) == high));
    for (low, high) in [(low, low), (low, Real::NAN), (low, Real::INFINITY), (Real::MIN, Real::MAX)]
    {
        assert!(Uniform::<Real>::new(low, high).is_err());
    }
}
