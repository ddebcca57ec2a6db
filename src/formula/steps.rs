//! A formula as a list in which each part stands once, after its operands.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::operation::Operation;
use super::{Formula, Node};
use crate::Error;
use crate::kernel::memory::{self, Headroom};

pub(super) struct Step<'a> {
    pub(super) operation: &'a Operation,
    /// The steps of its operands.
    pub(super) operands: [Option<usize>; 2],
    /// How often it is an operand.
    pub(super) uses: usize,
}

impl Node {
    /// The operand that is to be evaluated next. The one that holds more values at once goes first, as
    /// the value of the first is held all through the second (Sethi and Ullman).
    fn next_side(&self, done: [Option<usize>; 2]) -> Option<(usize, &Formula)> {
        let waiting = |side: usize| {
            let operand: &Formula = self.operands[side].as_ref()?;
            done[side].is_none().then_some((side, operand))
        };
        [1, 0].into_iter().filter_map(waiting).max_by_key(|(_, operand)| operand.0.values_held)
    }
}

/// The last step is the whole formula. No call nests, however deep that is.
pub(super) fn of(formula: &Formula) -> Result<Vec<Step<'_>>, Error> {
    let mut steps: Vec<Step<'_>> = Vec::new();
    let mut shared: BTreeMap<*const Node, usize> = BTreeMap::new();
    let mut headroom = Headroom::new();
    // The way down from the whole formula, with the operands that each part has so far.
    let mut path: Vec<(&Formula, [Option<usize>; 2])> = Vec::new();
    memory::push(&mut path, (formula, [None; 2]))?;
    while let Some(&mut (part, ref mut operands)) = path.last_mut() {
        if let Some((side, operand)) = part.0.next_side(*operands) {
            operands[side] = shared.get(&Arc::as_ptr(&operand.0)).copied();
            if operands[side].is_none() {
                memory::push(&mut path, (operand, [None; 2]))?;
            }
            continue;
        }
        let index = steps.len();
        operands.iter().flatten().for_each(|&operand| steps[operand].uses += 1);
        let step = Step { operation: &part.0.operation, operands: *operands, uses: 0 };
        memory::push(&mut steps, step)?;
        if Arc::strong_count(&part.0) > 1 {
            headroom.take(4 * size_of::<(*const Node, usize)>())?;
            shared.insert(Arc::as_ptr(&part.0), index);
        }
        path.pop();
        if let Some((above, operands)) = path.last_mut()
            && let Some((side, _)) = above.0.next_side(*operands)
        {
            operands[side] = Some(index);
        }
    }
    Ok(steps)
}

/// The values of steps, each kept until its last use. Its slot then serves another.
pub(super) struct Values<T> {
    /// For each step, the slot that its value was given, and the uses that are still to come.
    steps: Vec<(Option<usize>, usize)>,
    /// A value, and the bytes that it has on the heap.
    slots: Vec<Option<(T, u64)>>,
    free_slots: Vec<usize>,
    held_bytes: u64,
}

impl<T> Values<T> {
    pub(super) fn new(steps: &[Step<'_>]) -> Result<Self, Error> {
        let mut entries = memory::with_capacity(steps.len())?;
        entries.extend(steps.iter().map(|step| (None, step.uses)));
        Ok(Self { steps: entries, slots: Vec::new(), free_slots: Vec::new(), held_bytes: 0 })
    }

    /// The value of a step that is still to be used.
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        self.slots[self.steps[index].0?].as_ref().map(|(value, _)| value)
    }

    pub(super) fn was_set(&self, index: usize) -> bool {
        self.steps[index].0.is_some()
    }

    /// The most values that it has held at once.
    pub(super) fn most_held(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn held_bytes(&self) -> u64 {
        self.held_bytes
    }

    /// Sets the value of `step`, which has this index, and is done with its operands.
    pub(super) fn set(
        &mut self,
        index: usize,
        step: &Step<'_>,
        value: T,
        bytes: u64,
    ) -> Result<(), Error> {
        for &operand in step.operands.iter().flatten() {
            self.steps[operand].1 -= 1;
            if let (Some(slot), 0) = self.steps[operand] {
                self.held_bytes -= self.slots[slot].take().map_or(0, |(_, bytes)| bytes);
                memory::push(&mut self.free_slots, slot)?;
            }
        }
        let slot: usize = match self.free_slots.pop() {
            Some(slot) => slot,
            None => memory::push(&mut self.slots, None).map(|()| self.slots.len() - 1)?,
        };
        self.slots[slot] = Some((value, bytes));
        self.steps[index].0 = Some(slot);
        self.held_bytes += bytes;
        Ok(())
    }

    /// Gives up the value of the whole formula.
    pub(super) fn take_last(&mut self) -> Option<T> {
        self.slots[self.steps.last()?.0?].take().map(|(value, _)| value)
    }
}
