//! One Newton step of fourth order toward 1/√a, in balanced limbs of base B.
//!
//! If z is near 1/√a and u = (1 − a·z²)/4, then 1/√a = z·(1 + 2u + 6u² + 20u³ + 70u⁴ + …). Let z
//! have n limbs after the point, and be off by at most one unit. Then z = Z/Bⁿ and u = U/B²ⁿ⁺¹
//! exactly, and U has only m = n + 2 limbs, so a square that wraps around at that length finds it.
//! Three products by U, which share its spectrum, give the series:
//!
//! | product | is, up to a power of B | its high half |
//! |---|---|---|
//! | p = Z·U | z·u | p₁ = p/Bᵐ, leaving p₀ |
//! | q = p₁·U | most of z·u² | q₁ = q/Bᵐ |
//! | r = w·U, for w = 6·p₀ + 20·q₁·B³ | the rest of 6·z·u², and most of 20·z·u³ | |
//!
//! The result is Z + 2p + 6q + r. Positions count from its last limb, and what lies below 0 is dropped:
//!
//! ```text
//!       −n − 6         −4  0       n − 5        2n − 2       3n − 4       4n − 3
//!   Z                      ┆                                   ├────────────┤
//!   p                      ┆         ├──────────────────────────┤
//!   q                   ├──┆─────────────────────┤
//!   r     ├────────────────┆──────────┤
//! ```
//!
//! That is 7.5 or 8 transforms of 2n limbs for 4n limbs: about five transforms of the final length
//! for the whole root, where the plain Newton step takes seven.
//!
//! **The error.** As B ≥ 2.1·√a, |u| ≤ 0.51·√a/Bⁿ and |U| < Bᵐ/4. In units of B⁴⁻⁴ⁿ, the low half
//! of q that r leaves out is worth 2.6/B, the terms from 70u⁴ on less than 1/B, and cutting off 6q
//! and r costs 3.1 and 0.51. The sum is below 4. Dropping one more limb rounds to within 0.51 + 4/B
//! units, so 4n − 5 limbs are again off by at most one unit.

use crate::Error;
use crate::kernel::Kernel;
use crate::kernel::memory::{self, ALIGNMENT_SLACK};
use crate::limbs::balanced::{Addend, REACH, ShortFactor, mix};
use crate::mul::Engine;
use crate::threads::Threads;
use crate::transform::{First, Operand, Second, Transform, Wrap};
use crate::tuning::{Crossovers, Kind, NEVER, TASK_WORDS, crossovers};

/// Limbs below the result. With those under p, they hold w.
const SLACK: usize = 16;

/// The n from which a step gives `len` limbs.
pub(super) fn limbs_before(len: usize) -> usize {
    (len + 5).div_ceil(4)
}

#[derive(Clone, Copy)]
pub(super) struct NewtonStep {
    kernel: Kernel,
    threads: Threads,
    base: i64,
    n: usize,
    pub(super) transform: Transform,
}

impl NewtonStep {
    /// The step that gives `len` limbs, on one thread.
    pub(super) fn new(kernel: Kernel, base: u64, len: usize) -> Self {
        let n: usize = limbs_before(len);
        let binary_limbs: usize = n / 64 * base.ilog2() as usize;
        let from: Crossovers = crossovers(kernel);
        let kind: Kind =
            if binary_limbs < from.ntt && from.fft != NEVER { Kind::Fft } else { Kind::Ntt };
        // The longest factor is w.
        let transform: Transform = Transform::balanced(kernel, kind, base, n + 4);
        Self { kernel, threads: Threads::ONE, base: base as i64, n, transform }
    }

    pub(super) fn on(self, threads: Threads) -> Self {
        let transform: Transform = self.transform.on(threads);
        Self { threads: transform.threads(), transform, ..self }
    }

    /// The limbs that [`NewtonStep::run`] works in.
    pub(super) fn limbs_len(self) -> usize {
        SLACK + 4 * self.n - 3
    }

    /// Room for q, which first holds the square and U, and for two spectra.
    pub(super) fn scratch_len(self) -> usize {
        self.q_room() + ALIGNMENT_SLACK + 2 * self.transform.spectrum_len()
    }

    fn q_room(self) -> usize {
        2 * (self.n + REACH)
    }

    /// Takes Z, the last n + 1 of `limbs`, to the last 4n − 3.
    pub(super) fn run(
        self,
        engine: &Engine<'_>,
        radicand: u64,
        limbs: &mut [i64],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let Self { n, transform, .. } = self;
        let m: usize = n + 2;
        let (q_room, spectra) = scratch.split_at_mut(self.q_room());
        let q_room: &mut [i64] = bytemuck::cast_slice_mut(q_room);
        let (product, rest) = memory::aligned(spectra).split_at_mut(transform.spectrum_len());
        let by_u: &mut [u64] = &mut rest[..transform.spectrum_len()];

        // p goes straight to its place, where its top limb covers the lowest of Z.
        let p_at: usize = n - 5;
        let z_at: usize = 3 * n - 4;
        let (below_p, from_p) = limbs.split_at_mut(SLACK + p_at);
        let z: &[i64] = &from_p[z_at - p_at..];
        let lowest_of_z: [i64; 1] = [z[0]];

        let (square, u) = q_room.split_at_mut(REACH + m);
        let u: &mut [i64] = &mut u[..m];
        let (z_factor, wrap) = self.wrapped_square(square, z, product, by_u);
        self.residual(u, square, radicand, wrap);
        engine.worked(n)?;

        transform.forward(by_u, Operand::Balanced(u));
        transform.multiply(product, z_factor, Second::Spectrum(by_u));
        let (p, above_p) = from_p.split_at_mut(2 * n + 2);
        transform.read_balanced(p, product, 0);
        engine.worked(n)?;

        let q: &mut [i64] = &mut q_room[..2 * n + 2];
        transform.multiply(
            product,
            First::Operand(Operand::Balanced(&p[m..])),
            Second::Spectrum(by_u),
        );
        transform.read_balanced(q, product, 0);
        engine.worked(n)?;

        let w: &mut [i64] = &mut below_p[..n + 4];
        let carry: i64 = self.mix(w, 0, &[Addend::new(6, &p[..m], 0), Addend::new(20, &q[m..], 3)]);
        debug_assert_eq!(carry, 0);
        transform.multiply(product, First::Operand(Operand::Balanced(w)), Second::Spectrum(by_u));
        // Only the limbs of r from about position 0 are read, into the spectrum that is done with.
        let skipped: usize = (n + 6) / REACH * REACH;
        let r: &mut [i64] = bytemuck::cast_slice_mut(&mut by_u[..2 * n + 6 - skipped]);
        transform.read_balanced(r, product, skipped as isize);

        let addends: [Addend<'_>; 3] = [
            Addend::new(6, q, -4),
            Addend::new(1, r, skipped as isize - n as isize - 6),
            Addend::new(1, &lowest_of_z, z_at as isize),
        ];
        let into_p: i64 = self.mix(&mut below_p[SLACK..], 0, &addends);
        above_p[0] += self.mix(p, 2, &addends.map(|addend| addend.seen_from(p_at)));
        p[0] += into_p;
        engine.worked(n)
    }

    fn mix(self, out: &mut [i64], own: i64, addends: &[Addend<'_>]) -> i64 {
        mix(self.kernel, self.threads, self.base, out, own, addends)
    }

    /// Sets `square` to the limbs of a wrapped Z², from [`REACH`] below limb 0. Returns Z as the
    /// factor of the next product in `product`, and how the square wraps.
    fn wrapped_square<'z>(
        self,
        square: &mut [i64],
        z: &'z [i64],
        product: &mut [u64],
        spare: &mut [u64],
    ) -> (First<'z>, Wrap) {
        let short: Transform = self.transform.wrapping(self.n + 2);
        let mut factor: First<'z> = First::Operand(Operand::Balanced(z));
        if short.kind() == Kind::Ntt {
            // Here the spectrum of Z serves both products.
            self.transform.forward(product, Operand::Balanced(z));
            short.multiply(spare, First::Spectrum(product), Second::Same);
            factor = First::InPlace;
        } else {
            short.multiply(spare, factor, Second::Same);
        }
        short.read_balanced(square, spare, -(REACH as isize));
        (factor, short.wrap().expect("it was made to wrap"))
    }

    /// Sets `u` to U = (B/4)·(B²ⁿ − a·Z²), from the wrapped `square`.
    ///
    /// Wrapping at L limbs repeats U every L limbs, so the limbs below 0 stand for U/Bᴸ, less than
    /// 1/4. Any balanced limbs there are worth less than 0.51, so they pass nothing up. Likewise,
    /// the m limbs of `u` can hold only one number that is congruent to U.
    fn residual(self, u: &mut [i64], square: &[i64], radicand: u64, wrap: Wrap) {
        let quarter: i64 = self.base / 4;
        let factor: ShortFactor =
            ShortFactor::new(-i128::from(radicand) * i128::from(quarter), self.base);
        self.threads.for_chunks(u, TASK_WORDS / 2, &|start, u| {
            factor.times(self.kernel, u, square, REACH + start);
        });
        // B²ⁿ lands on an even limb, so its repeat below 0 is too small to matter.
        let sign: i64 = if 2 * self.n < wrap.len { 1 } else { wrap.sign };
        if let Some([limb, above @ ..]) = u.get_mut(2 * self.n % wrap.len..) {
            let carry: i64 = sign * i64::from(sign * *limb > quarter);
            *limb += sign * quarter - carry * self.base;
            above.iter_mut().take(1).for_each(|next| *next += carry);
        }
    }
}
