//! A formula as a list in which each part stands once, after its operands.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::operation::Operation;
use super::{Formula, Node};
use crate::Error;
use crate::kernel::memory;

pub(super) struct Step<'a> {
    pub(super) operation: &'a Operation,
    /// The steps of its operands.
    pub(super) operands: [Option<usize>; 2],
    /// How often it is an operand.
    pub(super) uses: usize,
}

/// The last step is the whole formula. No call nests, however deep that is.
pub(super) fn of(formula: &Formula) -> Result<Vec<Step<'_>>, Error> {
    let mut steps: Vec<Step<'_>> = Vec::new();
    let mut shared: BTreeMap<*const Node, usize> = BTreeMap::new();
    // The way down from the whole formula, with the operands that each part has so far.
    let mut path: Vec<(&Formula, [Option<usize>; 2])> = Vec::new();
    memory::push(&mut path, (formula, [None; 2]))?;
    while let Some(&mut (part, ref mut operands)) = path.last_mut() {
        let next: usize = operands.iter().flatten().count();
        if let Some(Some(operand)) = part.0.operands.get(next) {
            operands[next] = shared.get(&Arc::as_ptr(&operand.0)).copied();
            if operands[next].is_none() {
                memory::push(&mut path, (operand, [None; 2]))?;
            }
            continue;
        }
        let index: usize = steps.len();
        operands.iter().flatten().for_each(|&operand| steps[operand].uses += 1);
        memory::push(
            &mut steps,
            Step { operation: &part.0.operation, operands: *operands, uses: 0 },
        )?;
        if Arc::strong_count(&part.0) > 1 {
            shared.insert(Arc::as_ptr(&part.0), index);
        }
        path.pop();
        if let Some((_, operands)) = path.last_mut() {
            operands[usize::from(operands[0].is_some())] = Some(index);
        }
    }
    Ok(steps)
}

/// The values of steps, each kept until its last use.
pub(super) struct Values<T>(Vec<Slot<T>>);

struct Slot<T> {
    value: Option<T>,
    was_set: bool,
    /// The uses that are still to come.
    uses: usize,
}

impl<T> Values<T> {
    pub(super) fn new(steps: &[Step<'_>]) -> Result<Self, Error> {
        let mut slots: Vec<Slot<T>> = memory::with_capacity(steps.len())?;
        slots.extend(steps.iter().map(|step| Slot {
            value: None,
            was_set: false,
            uses: step.uses,
        }));
        Ok(Self(slots))
    }

    pub(super) fn get(&self, index: usize) -> Option<&T> {
        self.0[index].value.as_ref()
    }

    pub(super) fn was_set(&self, index: usize) -> bool {
        self.0[index].was_set
    }

    /// Sets the value of `step`, which has this index, and is done with its operands.
    pub(super) fn set(&mut self, index: usize, step: &Step<'_>, value: T) {
        self.0[index].value = Some(value);
        self.0[index].was_set = true;
        for &operand in step.operands.iter().flatten() {
            let Slot { value, uses, .. } = &mut self.0[operand];
            *uses -= 1;
            value.take_if(|_| *uses == 0);
        }
    }

    /// Gives up the value of the whole formula.
    pub(super) fn take_last(&mut self) -> Option<T> {
        self.0.last_mut()?.value.take()
    }
}
