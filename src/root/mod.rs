//! Integer roots, rounded down.

mod higher;
mod limbwise;
mod square;

pub(crate) use higher::nth_root;
pub(crate) use square::{sqrt, sqrt_with};

use crate::Error;

/// The error for the square root of a negative number.
pub(crate) const NEGATIVE: Error =
    Error::Domain { function: "sqrt", needs: "an argument that is not negative" };

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mul::Engine;
    use crate::testing::{Limbs, big};

    #[test]
    fn square_roots_match_big_integers_around_perfect_squares() {
        let (engine, mut source) = (Engine::best(), Limbs::new(11));
        for len in (0..12).cycle().take(3000).chain(12..130).chain([700, 1500]) {
            let square = engine.square(&source.nat(len + 1)).unwrap();
            let mut below = square.clone();
            below.sub_assign(engine.kernel, &[1]).unwrap();
            for (a, shift) in [(source.nat(len), source.below(200) as u64), (square, 0), (below, 0)]
            {
                let (value, (root, inexact)) =
                    (big(&a) << shift, sqrt(&engine, &a, shift).unwrap());
                assert!(big(&root) == value.sqrt(), "{len} limbs");
                assert_eq!(inexact, big(&root).pow(2) != value);
            }
        }
    }

    #[test]
    fn higher_roots_match_big_integers_around_perfect_powers() {
        let (engine, mut source) = (Engine::best(), Limbs::new(12));
        for degree in (2..20).cycle().take(300) {
            let len = 1 + source.below(12);
            let power = engine.pow(&source.nat(len), degree.into()).unwrap();
            let mut below = power.clone();
            below.sub_assign(engine.kernel, &[1]).unwrap();
            for a in [source.nat(len), power, below] {
                let (root, inexact) = nth_root(&engine, &a, degree).unwrap();
                assert_eq!(big(&root), big(&a).nth_root(degree));
                assert_eq!(inexact, big(&root).pow(degree) != big(&a));
            }
        }
    }
}
