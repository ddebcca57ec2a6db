//! A root that does not fit in memory: its plan, and the order of its work on disk.
//!
//! The first steps run in memory, as far as they fit. The later ones, and the witness of the proof,
//! are the same code on a [workspace] of files.

mod folder;
mod lock;
mod needs;
mod overlap;
mod packing;
mod pages;
mod product;
mod text;
mod workspace;

#[cfg(test)]
mod tests;

use std::path::Path;

use crate::Error;
use crate::digits::delivery::Delivery;
use crate::digits::newton::{Inverse, Layout};
use crate::digits::progress::Stage;
use crate::digits::proof::Evidence;
use crate::digits::root::{self, Direct, Root};
use crate::digits::{step, verify, witness};
use crate::kernel::{Kernel, memory};
use crate::limbs::balanced::ShortFactor;
use crate::mul::Engine;
use crate::mul::residue::Residue;
use crate::tuning::{DISK_SUM_LIMBS, Kind, WRITE_DIGITS};
use folder::{Folder, Key, RESUMED};
use needs::Needs;
use packing::PAGE;
use pages::{Flaw, Pages, is_damage};
use text::{DiskText, Window};
use workspace::{Disk, stored_root};

/// Where a job may work on disk, and the most memory that it may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spill<'a> {
    pub(crate) folder: &'a Path,
    pub(crate) max_bytes: u64,
}

/// The memory beside the arena: paths, the checksums of the text's parts, and the like.
const RESERVE: u64 = 1 << 19;

/// The times that a run goes back for a file that was damaged under its hands.
const MOST_REPAIRS: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    spill: Spill<'a>,
    kernel: Kernel,
    root: Root,
    guard: usize,
    layout: Layout,
    needs: Needs,
    /// The words of memory that each stage has.
    arena_len: usize,
}

impl<'a> Plan<'a> {
    /// There is none for a root that does not take Newton's way.
    pub(crate) fn new(
        spill: Spill<'a>,
        kernel: Kernel,
        root: Root,
        guard: usize,
    ) -> Result<Option<Self>, Error> {
        let Some(Direct::Newton(layout)) = root.way(kernel, guard) else { return Ok(None) };
        let needs: Needs = Needs::of(kernel, root.radicand, layout)?;
        // The last quarter would gain little. It is left to the rest of the process, and to the
        // system's cache, which a container counts against the same limit.
        let share: u64 = spill.max_bytes.saturating_sub(RESERVE) / 4 * 3;
        let arena_len: usize = usize::try_from(share / 8).unwrap_or(0).max(needs.arena_len);
        Ok(Some(Self { spill, kernel, root, guard, layout, needs, arena_len }))
    }

    /// This is more than `max_bytes` if no less will do.
    pub(crate) fn memory(&self) -> u64 {
        8 * self.arena_len as u64 + RESERVE
    }

    pub(crate) fn disk_bytes(&self) -> u64 {
        self.needs.disk_bytes
    }

    /// What tells this job's files from those of any other. The budget and the kernel may change
    /// between its runs.
    fn job(&self) -> u64 {
        let Root { radicand, places, is_golden, .. } = self.root;
        let Layout { grouping, len, .. } = self.layout;
        let radix: u64 = grouping.radix.into();
        pages::checksum(&[
            radicand,
            radix,
            places as u64,
            is_golden.into(),
            grouping.base,
            len as u64,
        ])
    }

    /// Takes the root and writes its text. The files stay unless the job is done, or they hold a root
    /// that has failed its proof.
    pub(crate) fn run(&self, delivery: &mut Delivery<'_>) -> Result<(), Error> {
        let mut folder: Folder<'_> = Folder::open(self.spill.folder, self.job())?;
        folder.check_room(self.needs.disk_bytes, self.needs.largest_file)?;
        core::hint::black_box(memory::with_capacity::<u64>(self.arena_len)?);
        let mut outcome: Result<bool, Error> = self.attempt(&mut folder, delivery, false);
        for _ in 0..MOST_REPAIRS {
            if outcome.as_ref().is_err_and(is_damage) {
                outcome = self.attempt(&mut folder, delivery, true);
            }
        }
        if matches!(outcome, Ok(_) | Err(Error::Faulty)) {
            folder.remove_where(|_| true)?;
        }
        drop(folder);
        if outcome? {
            return Ok(());
        }
        let finer: Option<Self> = Self::new(self.spill, self.kernel, self.root, 2 * self.guard)?;
        finer.ok_or(Error::Faulty)?.run(delivery)
    }

    /// Goes on from the files that are there. Returns whether the guard digits have settled the text.
    fn attempt(
        &self,
        folder: &mut Folder<'_>,
        delivery: &mut Delivery<'_>,
        is_repair: bool,
    ) -> Result<bool, Error> {
        let Delivery { engine, reporter, .. } = *delivery;
        let Self { root, layout, .. } = *self;
        reporter.begin(Stage::Root, layout.work())?;
        let buffer_len: usize = self.arena_len.min(DISK_SUM_LIMBS) / PAGE * PAGE;
        let has_flaw: bool = folder.survey(reporter, &mut memory::scratch(buffer_len)?)?;
        if is_repair && !has_flaw {
            reporter.notify(Flaw::Damaged.notice())?;
        } else if !is_repair && !folder.is_empty() {
            reporter.notify(RESUMED)?;
        }
        self.refine(engine, folder, 1, Layout { is_proved: false, ..layout })?;

        let mut text: DiskText = self.text(folder)?;
        let mut lowest: Window = Window::default();
        text.load(&mut lowest, 0..text.form.digits_after(text.form.len()))?;
        if !text.form.is_settled(&text.fetch(&lowest), self.guard) {
            return Ok(false);
        }
        let mut proof: Option<verify::Text> = None;
        if layout.is_proved {
            reporter.begin(Stage::Verify, layout.proof_work())?;
            let witness: Residue = self.witness(engine, folder)?;
            let evidence: Evidence =
                root::evidence(layout, witness, &text.form, &text.fetch(&lowest))?;
            proof = Some(verify::Text::new(self.kernel, root, Some(evidence))?);
        } else {
            delivery.begin_text(text.form.len())?;
        }
        delivery.run(&mut text, proof)?;
        Ok(true)
    }

    /// Makes the root of a level, which has this `layout`. Those of the earlier levels stay, so that
    /// damage to it costs only one step.
    fn refine(
        &self,
        engine: &Engine<'_>,
        folder: &mut Folder<'_>,
        level: usize,
        layout: Layout,
    ) -> Result<(), Error> {
        let key: Key = Key::root(level);
        let radicand: u64 = self.root.radicand;
        if folder.has(key) {
            engine.worked(layout.work())?;
        } else if layout.bytes(self.kernel) <= 8 * self.arena_len as u64 {
            let pages: Pages = folder.begin(key, layout.len + 1, layout.grouping.base)?;
            let mut inverse: Inverse = Inverse::new(engine, radicand, layout)?;
            pages.write(0, bytemuck::cast_slice_mut(inverse.limbs()))?;
            folder.finish(key, pages)?;
        } else {
            let before: Layout = layout.before();
            self.refine(engine, folder, level + 1, before)?;
            let mut disk: Disk<'_, '_> = Disk::new(engine, folder, level, before, self.arena_len)?;
            step::run(&mut disk, radicand, layout.grouping.base, before.len)?;
        }
        folder.remove_where(|kept| kept.level >= level && kept != Key::root(kept.level))
    }

    fn witness(&self, engine: &Engine<'_>, folder: &mut Folder<'_>) -> Result<Residue, Error> {
        let Layout { grouping, len, .. } = self.layout;
        let mut disk: Disk<'_, '_> = Disk::new(engine, folder, 0, self.layout, self.arena_len)?;
        witness::find(&mut disk, Kind::Ntt, self.root.radicand, grouping.base, len)
    }

    /// A limb has at least six digits. So a part and two windows take under four bytes a digit.
    fn text(&self, folder: &Folder<'_>) -> Result<DiskText, Error> {
        let Self { kernel, root, layout, .. } = *self;
        Ok(DiskText {
            form: root.form(kernel, layout.grouping, layout.fraction_digits()),
            inverse: stored_root(folder, 1, layout)?,
            radicand: ShortFactor::new(root.radicand.into(), layout.grouping.base as i64),
            part_len: self.arena_len.saturating_mul(2).min(WRITE_DIGITS),
        })
    }
}
