//! Conversions with both releases of num-bigint.

use big_fixed::BigFixed;
use num_bigint::{BigInt, ToBigInt, ToBigUint};
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

use crate::oracle::{dyadic, exact, long, seeded, short};

#[test]
fn a_fraction_is_dropped_as_for_floats() {
    for quarters in -9..9 {
        let (x, float) = (dyadic(quarters, 2), quarters as f64 / 4.0);
        assert_eq!(x.to_bigint(), float.to_bigint());
        assert_eq!(x.to_biguint(), float.to_biguint());
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn whole_numbers_go_both_ways_exactly(x in prop_oneof![short(), long()]) {
        let whole: BigInt = exact(&x).to_integer();
        prop_assert_eq!(x.to_bigint(), Some(whole.clone()));
        prop_assert_eq!(exact(&BigFixed::from(&whole)), BigRational::from(whole.clone()));
        prop_assert_eq!(exact(&whole.magnitude().clone().into()), BigRational::from(whole.abs()));

        let newer = num_bigint_0_5::ToBigInt::to_bigint(&x).unwrap();
        prop_assert_eq!(newer.to_signed_bytes_le(), whole.to_signed_bytes_le());
        prop_assert_eq!(BigFixed::from(newer), x.trunc());
    }
}
