//! Power series 1 + c₁t + c₂t² + …, whose coefficients have rational ratios of at most 1.
//!
//! A long t takes rectangular splitting, with about 2√N full products for N terms. A short t at
//! high precision takes binary splitting, and [`Work::pieces`] cuts any t into short ones.

use smallvec::SmallVec;

use super::ball::{Ball, Work};
use super::bound::Bound;
use super::splitting::Term;
use crate::kernel::family::native_rows;
use crate::kernel::memory;
use crate::kernel::rows::{Portable, Rows};
use crate::limbs::divisor::LimbDivisor;
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, above, with_scratch};
use crate::tuning::BURST_BITS;
use crate::{BigFixed, Error, Rounding};

/// cₖ/cₖ₋₁ for k ≥ 1, as a numerator and a denominator. It is at most 1.
pub(super) type Ratio = fn(u64) -> (u64, u64);

impl Work<'_> {
    /// Sums the series for |t| ≤ 1/4.
    ///
    /// There the slope is below 2, which bounds what the radius of t does. The terms stop at one
    /// that is below half a unit, so the tail is below one unit.
    pub(super) fn series(self, t: &Ball, ratio: Ratio) -> Result<Ball, Error> {
        if t.size().top() > -2 {
            return Ok(Ball::UNKNOWN);
        }
        let work = self.finer(0);
        let zeros = if t.mid.is_zero() { work.bits } else { t.mid.top().unsigned_abs() };
        let (mut count, mut gained) = (0, 0);
        while gained <= work.bits {
            count += 1;
            let (above, below) = ratio(count);
            gained +=
                zeros + if below < 2 * above { 0 } else { u64::from((below / above).ilog2()) };
        }
        let sum = if work.bits >= BURST_BITS && t.mid.magnitude.bit_len() <= 2 * zeros + 128 {
            let [above, below] = work.split_sum(1, count - 1, &|k| {
                let (mut above, (factor, below)) = (t.mid.copy()?, ratio(k));
                above.magnitude.mul_add_limb(factor, 0)?;
                Ok(Term { above, below: below.into(), weight: 1 })
            })?;
            work.div(&above, &below)?
        } else {
            let (magnitude, alternating) = (t.mid.cut(work.bits)?.0, t.mid.negative);
            let sum = match native_rows() {
                Some(rows) => work.rectangular(rows, magnitude, alternating, count, ratio)?,
                None => work.rectangular(Portable, magnitude, alternating, count, ratio)?,
            };
            Ball {
                mid: BigFixed::raw(false, sum, work.bits),
                radius: Bound::new(12 * count + 2, -(work.bits as i64)),
            }
        };
        Ok(sum.widened(work.unit()).widened(t.radius.scaled(1)))
    }

    /// Sums `count` terms by Horner's rule in tᵐ, from a table of the powers up to that.
    ///
    /// Each block of m terms drops the limbs that its weight makes invisible, so an error of one of
    /// its units is at most one of the result's. The powers are off by at most 2 units, and by 1
    /// more when cut. A term adds that and at most one division; a product by tᵐ adds less than 8
    /// more, as a partial sum is below 4/3. No step enlarges an earlier error: 12 units a term.
    fn rectangular(
        self,
        rows: impl Rows,
        t: Nat,
        alternating: bool,
        count: u64,
        ratio: Ratio,
    ) -> Result<Nat, Error> {
        let (len, block, zeros) =
            (limbs_for(self.bits), (count / 2).isqrt() + 1, self.bits - t.bit_len());
        let mut powers: SmallVec<[Nat; 8]> = SmallVec::new();
        let listed: usize = block as usize + 1;
        powers.try_reserve_exact(listed).map_err(|_| memory::out_of_memory::<Nat>(listed))?;
        powers.extend([Nat::power_of_two(self.bits)?, t]);
        for exponent in 2..=block as usize {
            let (a, b) = (&powers[exponent / 2], &powers[exponent.div_ceil(2)]);
            powers.push(self.high_product(a, b, len)?);
        }
        // The partial sum is sum/denominator, so that several terms share one division. A
        // denominator below 2⁶² leaves the top bit for a sign.
        Nat::build(len + 1, |sum| {
            let (mut dropped, mut denominator) = (len, 1_u64);
            for index in (0..count.div_ceil(block)).rev() {
                let before = core::mem::replace(
                    &mut dropped,
                    limbs_for((index * block * zeros) & !63).min(len),
                );
                let carried = self.high_product(
                    &sum[before..],
                    above(&powers[block as usize], dropped),
                    len - before,
                )?;
                let sum = &mut sum[dropped..];
                limbs::copy_padded(sum, &carried)?;
                for k in (index * block..count.min((index + 1) * block)).rev() {
                    let (factor, divisor) = ratio(k + 1);
                    if denominator.checked_mul(divisor).is_none_or(|both| both >> 62 != 0) {
                        LimbDivisor::new(core::mem::replace(&mut denominator, 1)).divide(sum);
                    }
                    denominator *= divisor;
                    if factor != 1 {
                        let _fits = limbs::mul_limb(sum, factor, 0);
                    }
                    if alternating {
                        limbs::negate(sum);
                    }
                    let power = above(&powers[(k - index * block) as usize], dropped);
                    let (low, high) = sum.split_at_mut_checked(power.len()).ok_or(Error::Faulty)?;
                    let _wraps = limbs::increment(high, rows.add_row(low, power, denominator));
                    // A sum that rounding took below zero is nearer the truth at zero.
                    if sum[sum.len() - 1] >> 63 == 1 {
                        sum.fill(0);
                    }
                }
            }
            LimbDivisor::new(denominator).divide(sum);
            Ok(())
        })
    }

    /// a·b without its lowest `dropped` limbs.
    fn high_product(self, a: &[u64], b: &[u64], dropped: usize) -> Result<Nat, Error> {
        let (a, b) = (limbs::trimmed(a), limbs::trimmed(b));
        with_scratch(a.len() + b.len(), |product| {
            self.engine.mul_into(product, a, b)?;
            Nat::copy_of(above(product, dropped))
        })
    }

    /// Calls `take` on numbers that add up to `t`. At high precision each has about as many bits as
    /// leading zeros (the bit-burst method); at low precision there is just one.
    pub(super) fn pieces(
        self,
        mut t: Ball,
        mut take: impl FnMut(Ball) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while let Some(piece) = self.next_piece(&t.mid)? {
            t = t.minus(&piece)?;
            take(piece)?;
        }
        take(t)
    }

    /// The leading bits of `t`, unless it is short enough to be taken whole.
    pub(super) fn next_piece(self, t: &BigFixed) -> Result<Option<Ball>, Error> {
        let bits = 2 * t.top().min(0).unsigned_abs() + 8;
        if self.bits < BURST_BITS || t.is_zero() || bits >= t.frac_bits || bits > self.bits / 16 {
            return Ok(None);
        }
        Ok(Some(t.rounded(bits, Rounding::TowardZero)?.into()))
    }
}
