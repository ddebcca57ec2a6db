//! The value of a formula, rounded once: from a fraction if it is one, and else from [`Rounds`].

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Formula;
use super::balls::float::{Float, Floats};
use super::balls::rounds::{EXTRA_BITS, FIRST_BITS, Rounds};
use super::budget::{self, Budget};
use super::fractions::exact::{Allowance, Exact};
use super::fractions::ratio::Ratio;
use super::steps::{self, Step, Values};
use crate::big_fixed::check_text_size;
use crate::functions::{Ball, Work};
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::{BigFixed, Context, Error, Rounding, radix};

/// What is asked of a formula: its value times `radix`^`places`, rounded once to `frac_bits`.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) engine: &'a Engine<'a>,
    pub(crate) budget: Budget,
    pub(crate) frac_bits: u64,
    pub(crate) rounding: Rounding,
    pub(crate) radix: u32,
    pub(crate) places: u64,
}

impl<'a> Request<'a> {
    /// A request for a whole number whose last digits are the places.
    pub(crate) fn places(
        engine: &'a Engine<'a>,
        rounding: Rounding,
        radix: u32,
        places: u64,
    ) -> Self {
        Self { engine, budget: Budget::UNLIMITED, frac_bits: 0, rounding, radix, places }
    }

    pub(crate) fn evaluate(self, formula: &Formula) -> Result<BigFixed, Error> {
        check_text_size(0, self.radix, self.places)?;
        let steps: Vec<Step<'_>> = steps::of(formula)?;
        let mut exact = Exact::new(self.engine, self.budget, Allowance::USUAL);
        match self.of_steps(&steps, exact.values(&steps)?) {
            Err(Error::Undecided { .. }) if exact.has_run_out() => {
                let mut exact = Exact::new(self.engine, self.budget, Allowance::LARGEST);
                self.of_steps(&steps, exact.values(&steps)?)
            }
            result => result,
        }
    }

    /// The bytes that an evaluation is going to claim, as far as a short one shows.
    pub(crate) fn estimate(self, formula: &Formula) -> Result<u64, Error> {
        let steps: Vec<Step<'_>> = steps::of(formula)?;
        let mut exact = Exact::new(self.engine, self.budget, Allowance::ESTIMATE);
        let mut ratios: Values<Ratio> = exact.values(&steps)?;
        match ratios.take_last() {
            Some(ratio) => self.text_bytes(ratio.top()),
            None if exact.left_out_bits() > 0 => self.text_bytes(exact.left_out_bits() as i64),
            None => {
                let mut rounds =
                    Rounds::new(self.engine, self.budget, &steps, ratios, self.wanted());
                let bytes: u64 = rounds.estimate()?;
                Ok(bytes.max(self.text_bytes(0)?))
            }
        }
    }

    /// The fraction bits of the value that count.
    fn wanted(self) -> u64 {
        self.frac_bits + radix::bits_for(self.radix, self.places)
    }

    /// The bytes for the text of a value of about 2^`top`. It fails past the limits.
    fn text_bytes(self, top: i64) -> Result<u64, Error> {
        check_text_size(top, self.radix, self.places)?;
        Ok(budget::text_bytes(self.wanted() + top.max(0) as u64, self.radix))
    }

    fn context(self) -> Context<'static> {
        Context::new(self.frac_bits).rounding(self.rounding)
    }

    fn of_steps(self, steps: &[Step<'_>], mut ratios: Values<Ratio>) -> Result<BigFixed, Error> {
        match ratios.take_last() {
            Some(ratio) => self.of_ratio(ratio),
            None => {
                self.of_rounds(Rounds::new(self.engine, self.budget, steps, ratios, self.wanted()))
            }
        }
    }

    fn of_ratio(self, ratio: Ratio) -> Result<BigFixed, Error> {
        self.budget.claim(self.text_bytes(ratio.top())?)?;
        let Ratio { negative, above, below, twos } = ratio;
        let (odd, more_twos) = radix::power(self.engine, self.radix, self.places)?;
        let numerator = BigFixed::raw(negative, self.engine.mul(&above, &odd)?, 0);
        let numerator: BigFixed = numerator.scaled(twos + more_twos as i64)?;
        self.context().div_on(self.engine, &numerator, &BigFixed::raw(false, below, 0))
    }

    fn of_rounds(self, mut rounds: Rounds<'_>) -> Result<BigFixed, Error> {
        let Self { engine, radix, places, .. } = self;
        let cx: Context<'_> = self.context();
        let wanted: u64 = self.wanted();
        let scale_bits: u64 = wanted - self.frac_bits;
        let mut value: Float = rounds.first_value()?;
        let top: i64 = if value.is_clear() { value.exponent - 3 } else { 0 };
        self.budget.claim(self.text_bytes(top)?.max(rounds.bytes_for(&value)?))?;
        let rounded: Option<BigFixed> = cx.try_settle(EXTRA_BITS, |Work { bits, .. }| {
            let work = Work { engine, bits };
            rounds.refine(&mut value, work.bits + scale_bits)?;
            if let Some(small) = value.stand_in(-3 - wanted as i64)? {
                return small.scaled(scale_bits as i64);
            }
            // The power is made after the value, whose work sets the peak of memory.
            let (odd, twos): (Nat, u64) = radix::power(engine, radix, places)?;
            let odd: Ball = BigFixed::raw(false, odd, 0).into();
            let fine = Floats(Work { bits: work.bits + odd.mid.top() as u64, ..work });
            work.mul(&fine.shifted(&value.ball, value.exponent + twos as i64)?, &odd)
        })?;
        rounded.map_or_else(|| Err(on_a_boundary(engine, &value, cx.rounding)?), Ok)
    }
}

fn on_a_boundary(engine: &Engine<'_>, value: &Float, rounding: Rounding) -> Result<Error, Error> {
    let head: Ball = Work { engine, bits: FIRST_BITS }.take(&value.ball.mid)?;
    let nearby: BigFixed =
        if value.is_clear() { head.mid.scaled(value.exponent)? } else { BigFixed::ZERO };
    let nearby: String = if (-16..64).contains(&nearby.top()) {
        format!("{nearby:.15}").trim_end_matches('0').trim_end_matches('.').into()
    } else {
        format!("{nearby:.15e}")
    };
    let remedy: &str = match rounding {
        Rounding::NearestEven | Rounding::NearestAway => {
            "it may be a tie, which cutting off would settle"
        }
        _ => "rounding to nearest would settle it",
    };
    let reason = format!(
        "the value, about {nearby}, from a boundary between two roundings with {EXTRA_BITS} extra bits: {remedy}"
    );
    Ok(Error::Undecided { reason: reason.into() })
}
