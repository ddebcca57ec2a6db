//! Euler's constant, by the method of Brent and McMillan.
//!
//! With the harmonic numbers Hₖ, and sums over k ≤ 5n and k < 2n,
//!
//! ```text
//!     I = Σ (nᵏ/k!)²,    S = Σ Hₖ·(nᵏ/k!)²,    C = Σ (2k)!³/(k!⁴·(16n)²ᵏ),
//! ```
//!
//! γ is within 24·e⁻⁸ⁿ of S/I − C/(4n·I²) − ln n (Brent and Johansson, "A bound for the error term in
//! the Brent-McMillan algorithm").
//!
//! S needs no series of its own. Put k·(k + ε) for each k² in the denominators of I, which becomes
//! T(ε)/Q(ε). Its slope at 0 is −S, so S/I = Q′/Q − T′/T. The [binary splitting](super::splitting) of
//! I therefore carries the slopes of T and Q along.
//!
//! These terms grow before they fall, so the numbers here have exponents of their own. None is
//! negative. So the relative errors of the cuts only add up, to less than 2³⁻ᵇⁱᵗˢ for each join.

use alloc::vec::Vec;
use core::ops::Range;

use super::splitting::mul_factors;
use crate::functions::{Ball, Bound, Work};
use crate::kernel::memory;
use crate::kernel::rows::{Portable, Rows};
use crate::limbs::nat::limbs_for;
use crate::limbs::{self, Nat, bit_len, expect_no_carry};
use crate::mul::prepared::PreparedFactor;
use crate::threads::Threads;
use crate::tuning::{CONSTANT_LEAF_LIMBS, PARALLEL_SERIES_LIMBS};
use crate::{BigFixed, Error};

/// `size`·2^`twos`.
struct Scaled {
    size: Nat,
    twos: u64,
}

impl Scaled {
    #[inline(never)]
    fn of(limbs: &[u64]) -> Result<Self, Error> {
        let twos: u64 = limbs::trailing_zeros(limbs);
        Ok(Self { size: Nat::shr_of(limbs, twos)?, twos })
    }

    fn top(&self) -> u64 {
        self.size.bit_len() + self.twos
    }
}

/// The ratio of a term to the one before: the factors of its numerator and of its denominator, and
/// the slope of the denominator.
struct TermRatio {
    above: [u64; 3],
    below: [u64; 3],
    slope: u64,
}

type Ratios<'a> = dyn Fn(u64) -> TermRatio + Sync + 'a;

/// P, Q and T of some terms. Q and T each come with their slope.
struct SlopedSum {
    product: Scaled,
    below: [Scaled; 2],
    sum: [Scaled; 2],
}

impl Work<'_> {
    pub(crate) fn euler(self) -> Result<Ball, Error> {
        // As e⁸ is above 2^11.5, this n is enough. With few odd bits, its powers cost little.
        let least: u64 = (2 * self.bits + 12).div_ceil(23);
        let n: u64 = least.next_multiple_of(1 << least.ilog2().saturating_sub(4));
        let work: Self = self.finer(64);
        // C/I² is below e⁻⁴ⁿ·4πn.
        let half = Self { bits: work.bits / 2 + 64, ..self };
        let of_i = |k: u64| TermRatio { above: [n, n, 1], below: [k, k, 1], slope: k };
        let of_c = |k: u64| TermRatio { above: [2 * k - 1; 3], below: [32 * k, n, n], slope: 0 };
        let threads = Threads::when(limbs_for(self.bits) >= PARALLEL_SERIES_LIMBS / 8);
        let SlopedSum { below: [q, q_slope], sum: [t, t_slope], .. } =
            work.sloped_sum(&of_i, threads, 5 * n + 1)?;
        let SlopedSum { below: [c_below, _], sum: [c_above, _], .. } =
            half.sloped_sum(&of_c, threads, 2 * n)?;

        let joins: u64 = 5 * n + 2;
        let of_q: Ball = work.quotient(&q_slope, &q, 0, joins)?;
        let of_t: Ball = work.quotient(&t_slope, &t, 0, joins)?;
        let i_twos: u64 = t.top() - q.top();
        let scaled_inverse: Ball = half.quotient(&q, &t, i_twos, joins)?;
        let c: Ball = half.div(&half.quotient(&c_above, &c_below, 0, joins)?, &(4 * n).into())?;
        let correction: Ball = half.mul(&c, &half.square(&scaled_inverse)?)?;
        let euler: Ball = of_q.minus(&of_t)?.minus(&correction.scaled(-2 * i_twos as i64)?)?;
        drop((q, q_slope, t, t_slope));
        Ok(euler.minus(&work.ln(&n.into())?)?.widened(Bound::new(24, -((23 * n / 2) as i64))))
    }

    /// a·2^`twos`/b, for numbers that have come through this many `joins` at this precision or more.
    fn quotient(self, a: &Scaled, b: &Scaled, twos: u64, joins: u64) -> Result<Ball, Error> {
        let ball = |x: &Scaled, twos: u64| {
            let size = BigFixed::raw(false, Nat::copy_of(&x.size)?, 0);
            let ball: Ball = self.take_scaled(&size, (x.twos + twos) as i64 - b.top() as i64)?;
            let lost: Bound = ball.size().times(Bound::new(joins, 4 - self.bits as i64));
            Ok::<_, Error>(ball.widened(lost))
        };
        self.div(&ball(a, twos)?, &ball(b, 0)?)
    }

    /// The sum of a series' first `count` terms, of which the first is 1.
    fn sloped_sum(
        self,
        ratios: &Ratios<'_>,
        threads: Threads,
        count: u64,
    ) -> Result<SlopedSum, Error> {
        let SlopedSum { product, below, sum } =
            threads.enter(|| self.sloped_node(ratios, threads, 1..count, false))?;
        let sum: [Scaled; 2] =
            [self.total(&[&sum[0], &below[0]])?, self.total(&[&sum[1], &below[1]])?];
        Ok(SlopedSum { product, below, sum })
    }

    /// The node of some terms. Its P is needed only if it is `followed` by more.
    fn sloped_node(
        self,
        ratios: &Ratios<'_>,
        threads: Threads,
        terms: Range<u64>,
        followed: bool,
    ) -> Result<SlopedSum, Error> {
        let count: u64 = terms.end - terms.start;
        let TermRatio { above, below, .. } = ratios(terms.end - 1);
        let bits = |factors: [u64; 3]| factors.iter().map(|&factor| bit_len(&[factor])).sum();
        let term_bits: u64 = u64::max(bits(above), bits(below));
        let len: usize = limbs_for(count * term_bits);
        if len <= CONSTANT_LEAF_LIMBS {
            return sloped_leaf(ratios, terms, term_bits);
        }
        let middle: u64 = terms.start + count / 2;
        let threads: Threads = threads.and(len >= PARALLEL_SERIES_LIMBS / 8);
        // Halves that are cut take as much memory as the whole, so they take turns.
        let (first, second) = threads.and(len <= limbs_for(self.bits)).join(
            || self.sloped_node(ratios, threads, terms.start..middle, true),
            || self.sloped_node(ratios, threads, middle..terms.end, followed),
        );
        let (first, mut second): (SlopedSum, SlopedSum) = (first?, second?);
        if !followed {
            second.product.size = Nat::ZERO;
        }
        self.sloped_join(first, second)
    }

    /// P = P₁P₂, Q = Q₁Q₂ and T = T₁Q₂ + P₁T₂, with the product rule for the slopes.
    fn sloped_join(self, first: SlopedSum, second: SlopedSum) -> Result<SlopedSum, Error> {
        let [q, q_slope] = &first.below;
        let [t, t_slope] = &first.sum;
        let [later_q, later_q_slope] = second.below;
        let [later_t, later_t_slope] = &second.sum;
        let by_q: Vec<Scaled> = self.products(later_q, &[q, q_slope, t, t_slope])?;
        let by_slope: Vec<Scaled> = self.products(later_q_slope, &[q, t])?;
        let by_p: Vec<Scaled> =
            self.products(first.product, &[&second.product, later_t, later_t_slope])?;
        Ok(SlopedSum {
            product: self.total(&[&by_p[0]])?,
            below: [self.total(&[&by_q[0]])?, self.total(&[&by_q[1], &by_slope[0]])?],
            sum: [
                self.total(&[&by_q[2], &by_p[1]])?,
                self.total(&[&by_q[3], &by_slope[1], &by_p[2]])?,
            ],
        })
    }

    /// The exact products with one `shared` factor, which is transformed once.
    fn products(self, shared: Scaled, others: &[&Scaled]) -> Result<Vec<Scaled>, Error> {
        let longest: usize = others.iter().map(|other| other.size.len()).max().unwrap_or(0);
        let factor = PreparedFactor::new(self.engine, shared.size, longest)?;
        let mut products: Vec<Scaled> = memory::with_capacity(others.len())?;
        for other in others {
            let size: Nat = factor.mul(self.engine, &other.size)?;
            products.push(Scaled { size, twos: shared.twos + other.twos });
        }
        Ok(products)
    }

    /// The sum of up to three numbers. Each is cut off where the largest has this precision.
    fn total(self, parts: &[&Scaled]) -> Result<Scaled, Error> {
        let [mut top, mut lowest] = [0, u64::MAX];
        for part in parts.iter().filter(|part| !part.size.is_zero()) {
            top = top.max(part.top());
            lowest = lowest.min(part.twos);
        }
        let twos: u64 = lowest.min(top).max(top.saturating_sub(self.bits));
        let mut size = Nat::ZERO;
        for part in parts {
            let aligned: Nat = match part.twos.checked_sub(twos) {
                _ if part.size.is_zero() => continue,
                Some(shift) => part.size.shl(shift)?,
                None => part.size.shr(twos - part.twos)?,
            };
            let before: Nat = core::mem::replace(&mut size, aligned);
            size.add_assign(self.engine.kernel, &before)?;
        }
        Ok(Scaled { size, twos })
    }
}

/// Horner's rule from the last term to the first. No side of a ratio has more than `term_bits`.
fn sloped_leaf(ratios: &Ratios<'_>, terms: Range<u64>, term_bits: u64) -> Result<SlopedSum, Error> {
    let mut numbers: [[u64; CONSTANT_LEAF_LIMBS + 1]; 5] = [[0; _]; _];
    numbers[0][0] = 1;
    numbers[1][0] = 1;
    for (done, k) in (1..).zip(terms.rev()) {
        // Sums and slopes are less than a limb longer than products.
        let len: usize = limbs_for(done * term_bits) + 1;
        let [p, q, q_slope, t, t_slope] = numbers.each_mut().map(|number| &mut number[..len]);
        let TermRatio { above, below, slope } = ratios(k);
        if slope > 0 {
            expect_no_carry(Portable.add_row(t_slope, q_slope, 1));
            mul_factors(t_slope, above);
            mul_factors(q_slope, below);
            expect_no_carry(Portable.add_row(q_slope, q, slope));
        }
        expect_no_carry(Portable.add_row(t, q, 1));
        mul_factors(t, above);
        mul_factors(p, above);
        mul_factors(q, below);
    }
    let scaled = |index: usize| Scaled::of(limbs::trimmed(&numbers[index]));
    Ok(SlopedSum {
        product: scaled(0)?,
        below: [scaled(1)?, scaled(2)?],
        sum: [scaled(3)?, scaled(4)?],
    })
}
