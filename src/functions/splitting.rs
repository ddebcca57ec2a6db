//! Binary splitting: the exact sum of a series whose terms have small rational ratios.
//!
//! The terms from i to j, relative to the one before them, sum to T/Q, and P/Q is their last ratio
//! product. Two halves join as P = P₁P₂, Q = Q₁Q₂ and T = T₁Q₂ + P₁T₂, so the big products are
//! balanced. P and T are fixed-point numbers: a power of two in a ratio costs no multiplication.

use core::ops::Range;

use super::ball::{Ball, Work};
use crate::mul::Engine;
use crate::threads::Threads;
use crate::tuning::PARALLEL_SERIES_BITS;
use crate::{BigFixed, Error};

/// Term k of a series is `weight` times the product of `above`/`below` over the terms 1 to k.
pub(super) struct Term {
    pub(super) above: BigFixed,
    pub(super) below: BigFixed,
    pub(super) weight: u64,
}

type Terms<'a> = dyn Fn(u64) -> Result<Term, Error> + Sync + 'a;

struct Splitter<'a> {
    engine: &'a Engine<'a>,
    term: &'a Terms<'a>,
    threads: Threads,
    /// The fewest terms that are worth a task.
    task: u64,
}

impl Splitter<'_> {
    /// Returns P, Q and T. P is zero at the end of the series, where nothing needs it.
    fn run(&self, range: Range<u64>, last: bool) -> Result<[BigFixed; 3], Error> {
        let len = range.end - range.start;
        if len == 1 {
            let Term { above, below, weight } = (self.term)(range.start)?;
            // With each denominator scaled to below 1, no product comes near the limit on
            // integer bits.
            let scale: i64 = -below.top();
            let (above, below) = (above.scaled(scale)?, below.scaled(scale)?);
            let mut sum = above.copy()?;
            sum.magnitude.mul_add_limb(weight, 0)?;
            return Ok([above, below, sum]);
        }
        let (threads, middle) = (self.threads.and(len > self.task), range.start + len / 2);
        let (low, high) = threads
            .join(|| self.run(range.start..middle, false), || self.run(middle..range.end, last));
        let ([p1, q1, t1], [p2, q2, t2]) = (low?, high?);
        let mut sum = p1.product(&t2, self.engine)?;
        let first = t1.product(&q2, self.engine)?;
        sum.accumulate(&first, first.negative)?;
        let product = if last { BigFixed::ZERO } else { p1.product(&p2, self.engine)? };
        Ok([product, q1.product(&q2, self.engine)?, sum])
    }
}

impl Work<'_> {
    /// Returns `first` plus the terms 1 to `count`, as a numerator and a denominator near 1.
    pub(super) fn split_sum(
        self,
        first: u64,
        count: u64,
        term: &Terms<'_>,
    ) -> Result<[Ball; 2], Error> {
        let threads = Threads::when(self.bits >= PARALLEL_SERIES_BITS);
        let splitter = Splitter {
            engine: self.engine,
            term,
            threads,
            task: count / (16 * self.bits / PARALLEL_SERIES_BITS + 1),
        };
        let [_, below, above] = threads.enter(|| splitter.run(1..count.max(1) + 1, true))?;
        let (above, below) =
            (self.take_scaled(&above, -below.top())?, self.take_scaled(&below, -below.top())?);
        Ok([self.mul(&below, &first.into())?.plus(&above)?, below])
    }
}
