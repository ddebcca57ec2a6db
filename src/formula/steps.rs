//! A formula as a list in which each part stands once, after its operands.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::operation::Operation;
use super::{Formula, Node};
use crate::Error;
use crate::kernel::memory::{self, Headroom};

pub(crate) struct Step<'a> {
    pub(crate) operation: &'a Operation,
    /// The steps of its operands.
    pub(crate) operands: [Option<usize>; 2],
    /// How often it is an operand.
    pub(crate) uses: usize,
    /// Whether it is an operand of anything but arithmetic.
    pub(crate) is_argument: bool,
}

impl Node {
    /// The operand that is to be evaluated next. The one that holds more values at once goes first, as
    /// the value of the first is held all through the second (Sethi and Ullman).
    fn next_side(&self, done: [Option<usize>; 2]) -> Option<(usize, &Formula)> {
        match (&self.operands, done) {
            ([Some(first), Some(second)], [None, None])
                if second.0.values_held > first.0.values_held =>
            {
                Some((1, second))
            }
            ([Some(first), _], [None, _]) => Some((0, first)),
            ([_, Some(second)], [_, None]) => Some((1, second)),
            _ => None,
        }
    }
}

/// The last step is the whole formula. No call nests, however deep that is.
pub(crate) fn of(formula: &Formula) -> Result<Vec<Step<'_>>, Error> {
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
        let operation: &Operation = &part.0.operation;
        for &operand in operands.iter().flatten() {
            steps[operand].uses += 1;
            steps[operand].is_argument |= !operation.is_arithmetic();
        }
        let step = Step { operation, operands: *operands, uses: 0, is_argument: false };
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
pub(crate) struct Values<T> {
    /// For each step, the slot that its value was given, and the uses that are still to come.
    steps: Vec<(Option<usize>, usize)>,
    slots: Vec<Slot<T>>,
    first_free: Option<usize>,
    held_bytes: u64,
}

enum Slot<T> {
    /// A value, and the bytes that it has on the heap.
    Held(T, u64),
    /// The next slot that is free.
    Free(Option<usize>),
}

impl<T> Values<T> {
    pub(crate) fn new(steps: &[Step<'_>]) -> Result<Self, Error> {
        let mut entries = memory::with_capacity(steps.len())?;
        entries.extend(steps.iter().map(|step| (None, step.uses)));
        Ok(Self { steps: entries, slots: Vec::new(), first_free: None, held_bytes: 0 })
    }

    /// The value of a step that is still to be used.
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        let Slot::Held(value, _) = &self.slots[self.steps[index].0?] else { return None };
        Some(value)
    }

    pub(crate) fn was_set(&self, index: usize) -> bool {
        self.steps[index].0.is_some()
    }

    /// The most values that it has held at once.
    pub(crate) fn most_held(&self) -> usize {
        self.slots.len()
    }

    pub(crate) fn held_bytes(&self) -> u64 {
        self.held_bytes
    }

    /// Sets the value of `step`, which has this index, and is done with its operands.
    pub(crate) fn set(
        &mut self,
        index: usize,
        step: &Step<'_>,
        value: T,
        bytes: u64,
    ) -> Result<(), Error> {
        for &operand in step.operands.iter().flatten() {
            self.steps[operand].1 -= 1;
            if let (Some(slot), 0) = self.steps[operand] {
                if let Slot::Held(_, bytes) = self.slots[slot] {
                    self.held_bytes -= bytes;
                }
                self.slots[slot] = Slot::Free(self.first_free.replace(slot));
            }
        }
        let slot: usize = self.first_free.unwrap_or(self.slots.len());
        if let Some(&Slot::Free(next)) = self.slots.get(slot) {
            self.first_free = next;
            self.slots[slot] = Slot::Held(value, bytes);
        } else {
            memory::push(&mut self.slots, Slot::Held(value, bytes))?;
        }
        self.steps[index].0 = Some(slot);
        self.held_bytes += bytes;
        Ok(())
    }

    /// The value of the whole formula.
    pub(crate) fn last(&self) -> Option<&T> {
        self.get(self.steps.len() - 1)
    }

    /// Gives up the value of the whole formula.
    pub(crate) fn take_last(&mut self) -> Option<T> {
        let slot: &mut Slot<T> = &mut self.slots[self.steps.last()?.0?];
        let Slot::Held(value, _) = core::mem::replace(slot, Slot::Free(None)) else { return None };
        Some(value)
    }
}
