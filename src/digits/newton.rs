//! The fast route: 1/√a by Newton's method in limbs of the output's own radix. This file chooses
//! the limbs and the memory, and [`step`](super::step) has the step.

use alloc::vec::Vec;

use super::longhand::Head;
use super::step::{NewtonStep, limbs_before};
use crate::Error;
use crate::kernel::{Kernel, memory};
use crate::limbs::balanced::MIN_BASE;
use crate::mul::Engine;
use crate::radix::Grouping;
use crate::threads::Threads;
use crate::transform::ntt::max_terms;
use crate::tuning::{Kind, LONGHAND_SEED, PARALLEL_ROOT, RELEASE_LIMBS, fft_min_base};

/// The sizes of a job.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) grouping: Grouping,
    /// The limbs after the point.
    pub(crate) len: usize,
}

impl Layout {
    /// The best limbs for `digits` digits: the widest that the floating-point transform can take if
    /// that wins, or else the widest that the exact one can. There are none in an odd radix, where
    /// the residual of a step has no end.
    pub(crate) fn new(
        kernel: Kernel,
        radicand: u64,
        widest: Grouping,
        digits: usize,
    ) -> Option<Self> {
        let narrowest: u64 = MIN_BASE.max((radicand.isqrt() + 1) * 21 / 10);
        let mut layouts =
            core::iter::successors(Some(widest), |grouping| Some(grouping.narrower()))
                .take_while(|grouping| {
                    grouping.base >= narrowest && grouping.base.is_multiple_of(4)
                })
                .map(|grouping| Self { grouping, len: digits.div_ceil(grouping.width) })
                .filter(|layout| {
                    limbs_before(layout.len) as u64 + 2 <= max_terms(layout.grouping.base)
                });
        let is_float = |layout: &Self| {
            layout.grouping.base >= fft_min_base(kernel)
                && layout.grouping.width.is_multiple_of(3)
                && layout.last_step(kernel).transform.kind() == Kind::Fft
        };
        layouts.clone().find(is_float).or_else(|| layouts.next())
    }

    fn last_step(self, kernel: Kernel) -> NewtonStep {
        NewtonStep::new(kernel, self.grouping.base, self.len)
    }

    pub(crate) fn bytes(self, kernel: Kernel) -> u64 {
        let step: NewtonStep = self.last_step(kernel);
        8 * (step.limbs_len() as u64 + step.scratch_len() as u64)
    }

    /// The work that [`inverse_root`] reports.
    pub(crate) fn work(self) -> usize {
        self.len / 3 * 4
    }
}

/// Returns balanced limbs whose last `layout.len` + 1 are 1/√`radicand`, off by at most one unit.
/// All memory is reserved before the work starts.
pub(crate) fn inverse_root(
    engine: &Engine<'_>,
    radicand: u64,
    layout: Layout,
) -> Result<Vec<i64>, Error> {
    let threads: Threads = Threads::when(layout.len >= PARALLEL_ROOT);
    // An earlier step has a quarter of the length, so it fits whichever transform it takes.
    let last: NewtonStep = layout.last_step(engine.kernel);
    // Scratch that is to be given back is a block of its own, since shrinking a block may copy it.
    let apart: usize = if last.scratch_len() >= RELEASE_LIMBS { last.scratch_len() } else { 0 };
    let mut limbs: Vec<i64> = memory::scratch(last.limbs_len() + last.scratch_len() - apart)?;
    let mut released: Vec<i64> = memory::scratch(apart)?;
    let (root, kept) = limbs.split_at_mut(last.limbs_len());
    let scratch: &mut [u64] =
        bytemuck::cast_slice_mut(if apart > 0 { &mut released } else { kept });
    threads.enter(|| refine(engine, threads, radicand, layout, root, scratch))?;
    limbs.truncate(last.limbs_len());
    Ok(limbs)
}

/// Sets the last `layout.len` + 1 of `limbs`.
fn refine(
    engine: &Engine<'_>,
    threads: Threads,
    radicand: u64,
    layout: Layout,
    limbs: &mut [i64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let Layout { grouping, len } = layout;
    let end: usize = limbs.len();
    if len <= LONGHAND_SEED {
        let head: Head = Head::new(radicand, grouping.radix);
        return head.inverse(&mut limbs[end - len - 1..], radicand, grouping.base);
    }
    refine(engine, threads, radicand, Layout { grouping, len: limbs_before(len) }, limbs, scratch)?;
    let step: NewtonStep = layout.last_step(engine.kernel);
    step.on(threads).run(engine, radicand, &mut limbs[end - step.limbs_len()..], scratch)
}
