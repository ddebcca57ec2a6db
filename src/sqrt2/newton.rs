//! The fast route: 1/√a by a Newton step of fourth order, in limbs of the output's own radix.
//!
//! If z is near 1/√a and u = (1 − a·z²)/4, then 1/√a = z·(1 + 2u + 6u² + 20u³ + 70u⁴ + …). Let z
//! have n limbs of base B after the point, and be off by at most one unit. Then z = Z/Bⁿ and
//! u = U/B²ⁿ⁺¹ exactly, and U has only m = n + 2 limbs, so a cyclic square of that length finds it.
//! Three products by U, which share its transform, give the series:
//!
//! | product | is, up to a power of B | its high half |
//! |---|---|---|
//! | p = Z·U | z·u | p₁ = p/Bᵐ, leaving p₀ |
//! | q = p₁·U | most of z·u² | q₁ = q/Bᵐ |
//! | r = (6·p₀ + 20·q₁·B³)·U | the rest of 6·z·u², and most of 20·z·u³ | |
//!
//! That is 7.5 transforms of 2n limbs for 4n limbs: five transforms of the final length for the
//! whole root, where the plain Newton step takes seven.
//!
//! **The error.** As B ≥ 2.1·√a, |u| ≤ 0.51·√a/Bⁿ and |U| < Bᵐ/4. In units of B⁴⁻⁴ⁿ, the
//! low half of q that r leaves out is worth 2.6/B, the terms from 70u⁴ on less than 1/B, and
//! cutting off 6q and r costs 3.1 and 0.51. The sum is below 4. Dropping one more limb rounds to
//! within 0.51 + 4/B units, so 4n − 5 limbs are again off by at most one unit.

use alloc::vec::Vec;

use super::longhand::Head;
use crate::Error;
use crate::kernel::{Kernel, memory};
use crate::limbs::balanced::{Factor, MIN_BASE, REACH, Term, mix};
use crate::mul::Engine;
use crate::ntt::{Base, First, Operand, Planes, Second, Shape, Transform, max_terms};
use crate::radix::Grouping;
use crate::threads::Threads;
use crate::tuning::{LONGHAND_SEED, PARALLEL_POINTS_IN_POOL, PARALLEL_ROOT, RELEASE_LIMBS};

/// Limbs below the result, which let the last factor of a step fit under p.
const SLACK: usize = 16;

/// The limbs that a step needs, to give `len`.
fn before(len: usize) -> usize {
    (len + 5).div_ceil(4)
}

fn step_shape(n: usize) -> Shape {
    Shape::linear(2 * n + 8)
}

/// The sizes of a job.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) grouping: Grouping,
    /// The limbs after the point.
    pub(super) len: usize,
}

impl Layout {
    /// The widest limbs that the transform can take for `digits` digits. There are none in an odd
    /// radix, where u has no end.
    pub(super) fn new(radicand: u64, widest: Grouping, digits: usize) -> Option<Self> {
        let narrowest: u64 = MIN_BASE.max((radicand.isqrt() + 1) * 21 / 10);
        let mut grouping = widest;
        while grouping.base >= narrowest && grouping.base.is_multiple_of(4) {
            let len = digits.div_ceil(grouping.width);
            if before(len) as u64 + 2 <= max_terms(grouping.base) {
                return Some(Self { grouping, len });
            }
            grouping = Grouping::up_to(grouping.radix, grouping.base - 1);
        }
        None
    }

    fn limbs_len(self) -> usize {
        SLACK + 4 * before(self.len) - 3
    }

    /// Room for q, and four planes.
    fn scratch_len(self) -> usize {
        let n = before(self.len);
        2 * (n + REACH) + step_shape(n).words(4) + 7
    }

    pub(super) fn bytes(self) -> u64 {
        8 * (self.limbs_len() as u64 + self.scratch_len() as u64)
    }

    /// The work that [`inverse_root`] reports.
    pub(super) fn work(self) -> usize {
        self.len / 3 * 4
    }
}

/// Returns balanced limbs whose last `layout.len` + 1 are 1/√`radicand`, off by at most one unit.
/// All memory is reserved before the work starts.
pub(super) fn inverse_root(
    engine: &Engine<'_>,
    radicand: u64,
    layout: Layout,
) -> Result<Vec<i64>, Error> {
    let threads = Threads::when(layout.len >= PARALLEL_ROOT);
    // Scratch that is to be given back is a block of its own, since shrinking a block may copy it.
    let apart: usize = if layout.scratch_len() >= RELEASE_LIMBS { layout.scratch_len() } else { 0 };
    let mut limbs: Vec<i64> = memory::zeroed(layout.limbs_len() + layout.scratch_len() - apart)?;
    let mut released: Vec<i64> = memory::zeroed(apart)?;
    let base = layout.grouping.base as i64;
    let job = Job {
        engine,
        threads,
        radicand,
        grouping: layout.grouping,
        base: Base::new(base),
        residual_factor: Factor::new(-i128::from(radicand) * i128::from(base / 4), base),
    };
    let (root, kept) = limbs.split_at_mut(layout.limbs_len());
    let scratch: &mut [i64] = if apart > 0 { &mut released } else { kept };
    threads.enter(|| job.refine(root, bytemuck::cast_slice_mut(scratch), layout.len))?;
    limbs.truncate(layout.limbs_len());
    Ok(limbs)
}

struct Job<'a> {
    engine: &'a Engine<'a>,
    threads: Threads,
    radicand: u64,
    grouping: Grouping,
    base: Base,
    /// −a·B/4.
    residual_factor: Factor,
}

impl Job<'_> {
    /// Sets the last `len` + 1 of `limbs`.
    fn refine(&self, limbs: &mut [i64], scratch: &mut [u64], len: usize) -> Result<(), Error> {
        let end = limbs.len();
        if len <= LONGHAND_SEED {
            let head = Head::new(self.radicand, self.grouping.radix);
            return head.inverse(&mut limbs[end - len - 1..], self.radicand, self.grouping.base);
        }
        let n = before(len);
        self.refine(limbs, scratch, n)?;
        self.step(&mut limbs[end - (SLACK + 4 * n - 3)..], scratch, n)
    }

    /// Takes the last n + 1 of `limbs` to the last 4n − 3.
    fn step(&self, limbs: &mut [i64], scratch: &mut [u64], n: usize) -> Result<(), Error> {
        let (m, shape, kernel): (usize, Shape, Kernel) = (n + 2, step_shape(n), self.engine.kernel);
        let (base, threads) =
            (self.grouping.base as i64, self.threads.and(shape.len() >= PARALLEL_POINTS_IN_POOL));
        let transform = Transform { kernel, threads, shape };
        let (q, scratch) = scratch.split_at_mut(2 * (n + REACH));
        let q: &mut [i64] = bytemuck::cast_slice_mut(q);
        let (mut product, scratch) = Planes::carve(shape, scratch);
        let (mut by_u, _) = Planes::carve(shape, scratch);
        // Positions count from the last limb of the result: Z stands at 3n − 4, and p at n − 5.
        let (low, high) = limbs.split_at_mut(SLACK + n - 5);
        let z_low = high[2 * n + 1];

        transform.forward(&mut product, Operand::Balanced(&high[2 * n + 1..]));
        let (square, u) = q.split_at_mut(REACH + m);
        let cyclic = Transform { shape: shape.head(m), ..transform };
        cyclic.product(&mut by_u, First::Spectrum(product.view()), Second::Same);
        cyclic.read_balanced(square, &by_u, &self.base, cyclic.shape.len() - REACH);
        self.residual(threads, &mut u[..m], square, 2 * n % cyclic.shape.len());
        self.engine.worked(n)?;

        transform.forward(&mut by_u, Operand::Balanced(&u[..m]));
        let p = &mut high[..2 * n + 2];
        transform.product(&mut product, First::InPlace, Second::Spectrum(by_u.view()));
        transform.read_balanced(p, &product, &self.base, 0);
        self.engine.worked(n)?;

        let q = &mut q[..2 * n + 2];
        transform.product(
            &mut product,
            First::Operand(Operand::Balanced(&p[m..])),
            Second::Spectrum(by_u.view()),
        );
        transform.read_balanced(q, &product, &self.base, 0);
        self.engine.worked(n)?;

        let w = &mut low[..n + 4];
        let terms = [
            Term { factor: 6, limbs: &p[..m], offset: 0 },
            Term { factor: 20, limbs: &q[m..], offset: 3 },
        ];
        let _none = mix(kernel, threads, base, w, 0, &terms);
        transform.product(
            &mut product,
            First::Operand(Operand::Balanced(w)),
            Second::Spectrum(by_u.view()),
        );
        let start = (n + 6) / REACH * REACH;
        let r: &mut [i64] = bytemuck::cast_slice_mut(&mut by_u.0[0][..2 * n + 6 - start]);
        transform.read_balanced(r, &product, &self.base, start);

        // The result is Z + 2p + 6q + r, with q at position −4 and r at −n − 6.
        let z_low = [z_low];
        let terms = |from: usize| {
            let term =
                |factor: i64, limbs, at: isize| Term { factor, limbs, offset: at - from as isize };
            [
                term(6, &*q, -4),
                term(1, &*r, start as isize - n as isize - 6),
                term(1, &z_low, 3 * n as isize - 4),
            ]
        };
        let carry = mix(kernel, threads, base, &mut low[SLACK..], 0, &terms(0));
        high[2 * n + 2] += mix(kernel, threads, base, &mut high[..2 * n + 2], 2, &terms(n - 5));
        high[0] += carry;
        self.engine.worked(n)
    }

    /// Sets `u` to U = (B/4)·(B²ⁿ − a·Z²), from the limbs of the cyclic Z² that start [`REACH`]
    /// below limb 0. B²ⁿ wraps to the even `position`.
    ///
    /// Balanced limbs hold only one number that is congruent to U and as small, so they hold U, and
    /// those past `u` are zero.
    fn residual(&self, threads: Threads, u: &mut [i64], square: &[i64], position: usize) {
        threads.for_chunks(u, 4096, &|start, u| {
            self.residual_factor.times(self.engine.kernel, u, square, REACH + start)
        });
        let base = self.grouping.base as i64;
        if let Some([limb, above @ ..]) = u.get_mut(position..) {
            let carry = i64::from(*limb > base / 4);
            *limb += base / 4 - carry * base;
            above.iter_mut().take(1).for_each(|next| *next += carry);
        }
    }
}
