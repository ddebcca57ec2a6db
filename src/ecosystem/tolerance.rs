//! The comparisons of approx. All are exact: no difference or product is rounded.

use crate::BigFixed;

/// 2⁻¹¹², which leaves 16 of the operators' 128 bits for their roundings. It has the bits to hold its own
/// square, below which nalgebra takes an entry for zero.
fn default_tolerance() -> BigFixed {
    (BigFixed::from(1) >> 112_u8).with_frac_bits(224)
}

/// Writes the traits for one release of the crate, with the items that only it asks of `RelativeEq`.
macro_rules! comparisons {
    ($release:ident $(, $extra:item)?) => {
        /// The default tolerance is 2⁻¹¹², at any precision.
        impl $release::AbsDiffEq for BigFixed {
            type Epsilon = Self;

            fn default_epsilon() -> Self {
                default_tolerance()
            }

            fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
                (self - other).with_sign(false) <= epsilon
            }
        }

        /// Both default tolerances are 2⁻¹¹², at any precision.
        impl $release::RelativeEq for BigFixed {
            $($extra)?

            fn default_max_relative() -> Self {
                default_tolerance()
            }

            fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
                let relative: Self = self.abs().max(other.abs()).exact_mul(&max_relative);
                $release::AbsDiffEq::abs_diff_eq(self, other, epsilon.max(relative))
            }
        }

        /// A unit is the last place that an operator would give both numbers: the finer of theirs, and
        /// at most 2⁻¹²⁸. The default is 4 units, but the default of `epsilon` is far wider.
        impl $release::UlpsEq for BigFixed {
            fn default_max_ulps() -> u32 {
                4
            }

            fn ulps_eq(&self, other: &Self, epsilon: Self, max_ulps: u32) -> bool {
                let units = Self::from(max_ulps) >> self.context_with(other).frac_bits;
                $release::AbsDiffEq::abs_diff_eq(self, other, epsilon.max(units))
            }
        }
    };
}

comparisons!(
    approx,
    fn default_relative_epsilon() -> Self {
        default_tolerance()
    }
);
comparisons!(approx_0_5);
