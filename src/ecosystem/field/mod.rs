//! The traits of simba, which nalgebra asks of its scalars.

mod big_fixed;
mod cardinal;
mod fixed;
mod squares;

use num_traits::ToPrimitive;
use simba::scalar::{Field, SubsetOf};

use crate::error::or_panic;
use crate::{BigFixed, Fixed};

/// Writes the traits that both types have alike.
macro_rules! scalar {
    ([$($generics:tt)*] $scalar:ty) => {
        crate::kernel::one_lane::simd_value!([$($generics)*] $scalar);

        impl<$($generics)*> Field for $scalar {}

        impl<$($generics)*> SubsetOf<Self> for $scalar {
            fn to_superset(&self) -> Self {
                self.clone()
            }

            fn from_superset_unchecked(element: &Self) -> Self {
                element.clone()
            }

            fn is_in_subset(_: &Self) -> bool {
                true
            }
        }

        scalar!([$($generics)*] $scalar, f32 to_f32);
        scalar!([$($generics)*] $scalar, f64 to_f64);
    };
    ([$($generics:tt)*] $scalar:ty, $float:ident $to_float:ident) => {
        /// From a float as `try_from`, with a panic for its error. The way back gives the nearest.
        impl<$($generics)*> SubsetOf<$scalar> for $float {
            #[track_caller]
            fn to_superset(&self) -> $scalar {
                or_panic(<$scalar>::try_from(*self))
            }

            fn from_superset_unchecked(element: &$scalar) -> Self {
                element.$to_float().expect("every number has a nearest float")
            }

            fn is_in_subset(element: &$scalar) -> bool {
                Self::from_superset_unchecked(element).is_finite()
            }
        }
    };
}

scalar!([] BigFixed);
scalar!([const N: usize] Fixed<N>);
