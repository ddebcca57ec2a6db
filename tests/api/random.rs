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
