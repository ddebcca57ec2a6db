//! The rounds of one evaluation, each at a higher precision than the one before.
//!
//! The first round is short. It finds errors at once, and the radius of its result shows how many bits
//! the formula loses, so that the second round is mostly the last.

use alloc::format;

use super::float::{Failure, Float, Floats};
use crate::formula::budget::{self, Budget};
use crate::formula::fractions::ratio::Ratio;
use crate::formula::operation::{Binary, Operation};
use crate::formula::steps::{Step, Values};
use crate::functions::{MAX_DIRECT_DEGREE, Work};
use crate::mul::Engine;
use crate::{Error, limits};

/// How far past the wanted precision a value is followed before it counts as undecided.
pub(crate) const EXTRA_BITS: u64 = 1 << 16;
pub(crate) const FIRST_BITS: u64 = 128;

/// Two rounds that lie this far apart are taken to show how many bits a formula is going to need.
const FORECAST_BITS: u64 = 1 << 20;

/// A round at `bits` in which the radius of `step` was too large, by `missing` bits.
#[derive(Clone, Copy)]
struct Shortfall {
    bits: u64,
    step: usize,
    missing: u64,
}

pub(crate) struct Rounds<'a> {
    engine: &'a Engine<'a>,
    budget: Budget,
    steps: &'a [Step<'a>],
    ratios: Values<Ratio>,
    /// The fraction bits that the caller asks for.
    wanted: u64,
    /// The significant bits of the latest round, and the step that it came to.
    bits: u64,
    step: usize,
    /// The most values that a round has held at once.
    held: usize,
    /// The highest degree of a root that is taken on whole numbers.
    degree: u32,
    last_shortfall: Option<Shortfall>,
}

impl<'a> Rounds<'a> {
    pub(crate) fn new(
        engine: &'a Engine<'a>,
        budget: Budget,
        steps: &'a [Step<'a>],
        ratios: Values<Ratio>,
        wanted: u64,
    ) -> Self {
        let degree_of = |step: &Step<'_>| {
            let (above, below) = ratios.get(step.operands[1]?)?.short_parts()?;
            match step.operation {
                Operation::Binary(Binary::Root) => above.try_into().ok(),
                Operation::Binary(Binary::Pow) => Some(below),
                _ => None,
            }
        };
        let inexact = steps.iter().enumerate().filter(|(index, _)| !ratios.was_set(*index));
        let degrees = inexact.filter_map(|(_, step)| degree_of(step));
        let degree: u32 = degrees.filter(|&degree| degree <= MAX_DIRECT_DEGREE).max().unwrap_or(1);
        Self {
            engine,
            budget,
            steps,
            ratios,
            wanted,
            bits: FIRST_BITS,
            step: 0,
            held: 0,
            degree,
            last_shortfall: None,
        }
    }

    /// The bytes that the last round is going to take, as far as the first one shows.
    pub(crate) fn estimate(&mut self) -> Result<u64, Error> {
        match self.round() {
            Ok(value) => self.bytes_for(&value),
            Err(Failure::Error(error)) => Err(error),
            Err(Failure::Imprecise { missing, is_clear: true }) => {
                self.bytes_at(self.wanted + self.bits + missing)
            }
            Err(_) => self.bytes_at(self.wanted),
        }
    }

    /// The bytes of the round that makes `value`, that of the latest round, precise enough.
    pub(crate) fn bytes_for(&self, value: &Float) -> Result<u64, Error> {
        let lost: i64 = if value.is_clear() { self.bits as i64 + value.reach() } else { 0 };
        self.bytes_at(self.wanted.saturating_add_signed(lost))
    }

    fn bytes_at(&self, bits: u64) -> Result<u64, Error> {
        limits::check("the working precision", bits, 2 * limits::MAX_BITS)?;
        Ok(budget::round_bytes(bits, self.held, self.degree)
            .saturating_add(self.ratios.held_bytes()))
    }

    /// The value at the first precision from this one on that gives any.
    pub(crate) fn first_value(&mut self) -> Result<Float, Error> {
        let enough: u64 = self.wanted + EXTRA_BITS;
        loop {
            self.budget.claim(self.bytes_at(self.bits)?)?;
            let more: u64 = match self.round() {
                Ok(value) => return Ok(value),
                Err(Failure::Error(error)) => return Err(error),
                Err(Failure::Imprecise { missing, is_clear: true }) => {
                    (missing + missing.min(self.wanted)).next_multiple_of(64) + 64
                }
                Err(Failure::Imprecise { missing, .. }) => self.forecast(missing).map(|()| 0)?,
                Err(Failure::Unclear { what, reach }) => {
                    let missing: u64 = enough.saturating_add_signed(reach);
                    if self.bits >= enough && missing == 0 {
                        let reason = format!("{what} with {EXTRA_BITS} extra bits");
                        return Err(Error::Undecided { reason: reason.into() });
                    }
                    self.forecast(missing).map(|()| 0)?
                }
            };
            self.bits += more.max(self.bits);
        }
    }

    /// Makes `value` right to 2^−`frac_bits`.
    pub(crate) fn refine(&mut self, value: &mut Float, frac_bits: u64) -> Result<(), Error> {
        let mut spare: u64 = 16;
        while let missing @ 1.. = frac_bits.saturating_add_signed(value.reach()) {
            self.forecast(missing)?;
            // Once a ball has lost all its bits, its radius may have grown out of all proportion.
            let more: u64 = if value.is_clear() { missing } else { missing.min(self.bits) };
            self.bits = (self.bits + more + spare).next_multiple_of(64);
            *value = self.first_value()?;
            spare *= 2;
        }
        Ok(())
    }

    /// Fails if, at the rate of the last two rounds, `missing` bits take more than can be had.
    /// Doubling the precision would find that out only after hours.
    fn forecast(&mut self, missing: u64) -> Result<(), Error> {
        let now = Shortfall { bits: self.bits, step: self.step, missing };
        let Some(before) = self.last_shortfall.replace(now) else { return Ok(()) };
        if now.bits - before.bits < FORECAST_BITS || before.step != now.step || missing == 0 {
            return Ok(());
        }
        let gained: u128 = before.missing.saturating_sub(missing).into();
        let added: u128 = (now.bits - before.bits).into();
        let more: Option<u128> = (u128::from(missing) * added).checked_div(gained);
        let more: u64 = more.and_then(|more| more.try_into().ok()).unwrap_or(u64::MAX);
        self.budget.claim(self.bytes_at(now.bits.saturating_add(more))?)
    }

    /// Runs every step that is not exact.
    fn round(&mut self) -> Result<Float, Failure> {
        let floats = Floats(Work { engine: self.engine, bits: self.bits });
        let mut values: Values<Float> = Values::new(self.steps)?;
        for (index, step) in self.steps.iter().enumerate() {
            if !self.ratios.was_set(index) {
                self.step = index;
                let value: Float = self.value_of(step, floats, &values)?;
                values.set(index, step, value, 0)?;
                self.held = self.held.max(values.most_held());
            }
        }
        Ok(values.take_last().expect("the last step is not exact"))
    }

    fn value_of(
        &self,
        step: &Step<'_>,
        floats: Floats<'_>,
        values: &Values<Float>,
    ) -> Result<Float, Failure> {
        let ratios: [Option<&Ratio>; 2] = step.operands.map(|operand| self.ratios.get(operand?));
        let converted = |side: usize| ratios[side].map(|ratio| floats.ratio(ratio)).transpose();
        let converted: [Option<Float>; 2] = [converted(0)?, converted(1)?];
        let operand = |side: usize| {
            let value: Option<&Float> =
                converted[side].as_ref().or_else(|| values.get(step.operands[side]?));
            value.expect("an operand comes before its step, and is kept until its last use")
        };
        match step.operation {
            Operation::Constant(constant) => floats.constant(*constant),
            Operation::Unary(function) => floats.unary(*function, operand(0)),
            Operation::Binary(function) => {
                floats.binary(*function, operand(0), operand(1), ratios[1])
            }
            Operation::Decimal(text) => floats.decimal(text),
            Operation::Whole(_) => unreachable!("a whole number is exact"),
        }
    }
}
