//! The jobs that need `std`: those that write their text in parts.

use std::io::Write;

use super::job::Job;
use crate::Error;
use crate::digits::delivery::{Delivery, Spelled};
use crate::kernel::memory;
use crate::tuning::WRITE_DIGITS;

impl Job<'_> {
    /// Writes the text and flushes.
    pub(super) fn stream(&self, out: &mut dyn Write) -> Result<(), Error> {
        let mut delivery: Delivery<'_> = Delivery::new(&self.engine, self.reporter, out);
        let room = |len: usize| memory::zeroed(len.min(WRITE_DIGITS));
        self.reserving(0, || {
            let mut part: Vec<u8> = room(self.least_len())?;
            let (digits, evidence) = self.digits()?;
            if digits.len() != self.least_len() {
                part = room(digits.len())?;
            }
            delivery.run(&mut Spelled { digits, part }, self.proof(evidence)?)
        })
    }
}
