//! Evaluation at a rising precision, until the value rounds to one number.
//!
//! The first round is short. It finds errors at once, and the radius of its result shows how many bits
//! the formula loses, so that the second round is mostly the last.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::float::{Failure, Float, Floats, Sign};
use super::operation::Operation;
use super::ratio::Ratio;
use super::steps::{self, Step, Values};
use super::{Formula, exact};
use crate::fixed::check_text_size;
use crate::functions::{Ball, Work};
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::{BigFixed, Context, Error, Rounding, limits, radix};

/// How far past the wanted precision a value is followed before it counts as undecided.
const EXTRA_BITS: u64 = 1 << 16;
const FIRST_BITS: u64 = 128;

impl Formula {
    /// Returns self·`radix`^`places`, rounded once to `frac_bits`.
    pub(crate) fn scaled(
        &self,
        engine: &Engine<'_>,
        frac_bits: u64,
        rounding: Rounding,
        radix: u32,
        places: u64,
    ) -> Result<BigFixed, Error> {
        check_text_size(0, radix, places)?;
        let cx: Context<'_> = Context::new(frac_bits).rounding(rounding);
        let steps: Vec<Step<'_>> = steps::of(self)?;
        let mut ratios: Values<Ratio> = exact::values(engine, &steps)?;
        if let Some(Ratio { negative, above, below, twos }) = ratios.take_last() {
            check_text_size(twos + above.bit_len() as i64 - below.bit_len() as i64, radix, places)?;
            let (odd, more_twos) = radix::power(engine, radix, places)?;
            let numerator: BigFixed = BigFixed::raw(negative, engine.mul(&above, &odd)?, 0);
            let numerator: BigFixed = numerator.scaled(twos + more_twos as i64)?;
            return cx.div_on(engine, &numerator, &BigFixed::raw(false, below, 0));
        }

        let scale_bits: u64 = radix::bits_for(radix, places);
        let wanted: u64 = cx.frac_bits + scale_bits;
        let mut rounds: Rounds<'_> =
            Rounds { engine, steps: &steps, ratios, wanted, bits: FIRST_BITS };
        let mut value: Float = rounds.first_value()?;
        if value.is_clear() {
            check_text_size(value.exponent - 3, radix, places)?;
        }
        let (odd, twos): (Nat, u64) = radix::power(engine, radix, places)?;
        let odd: Ball = BigFixed::raw(false, odd, 0).into();
        let rounded: Option<BigFixed> = cx.try_settle(EXTRA_BITS, |Work { bits, .. }| {
            let work: Work<'_> = Work { engine, bits };
            rounds.refine(&mut value, work.bits + scale_bits)?;
            if value.exponent < -2 - wanted as i64 && value.sign != Sign::Unknown {
                // Any number with its sign and below a quarter of a unit rounds the same way.
                let sign: i8 =
                    i8::from(value.sign == Sign::Positive) - i8::from(value.sign == Sign::Negative);
                return Ball::from(sign).scaled(-3 - cx.frac_bits as i64);
            }
            let fine: Floats<'_> = Floats(Work { bits: work.bits + odd.mid.top() as u64, ..work });
            work.mul(&fine.shifted(&value.ball, value.exponent + twos as i64)?, &odd)
        })?;
        rounded.map_or_else(|| Err(on_a_boundary(engine, &value, cx.rounding)?), Ok)
    }
}

fn undecided(reason: String) -> Error {
    Error::Undecided { reason: reason.into() }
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
    Ok(undecided(format!(
        "the value, about {nearby}, from a boundary between two roundings with {EXTRA_BITS} extra bits: {remedy}"
    )))
}

/// The rounds of one evaluation.
struct Rounds<'a> {
    engine: &'a Engine<'a>,
    steps: &'a [Step<'a>],
    ratios: Values<Ratio>,
    /// The fraction bits that the caller asks for.
    wanted: u64,
    /// The significant bits of the latest round.
    bits: u64,
}

impl Rounds<'_> {
    /// The value at the first precision from this one on that gives any.
    fn first_value(&mut self) -> Result<Float, Error> {
        let enough: u64 = self.wanted + EXTRA_BITS;
        loop {
            limits::check("the working precision", self.bits, 2 * limits::MAX_BITS)?;
            match self.round() {
                Ok(value) => return Ok(value),
                Err(Failure::Error(error)) => return Err(error),
                Err(Failure::Unclear { what, reach })
                    if self.bits >= enough && reach <= -(enough as i64) =>
                {
                    return Err(undecided(format!("{what} with {EXTRA_BITS} extra bits")));
                }
                Err(_) => self.bits *= 2,
            }
        }
    }

    /// Makes `value` right to 2^−`frac_bits`.
    fn refine(&mut self, value: &mut Float, frac_bits: u64) -> Result<(), Error> {
        let mut spare: u64 = 16;
        while let missing @ 1.. = value.reach() + frac_bits as i64 {
            // Once a ball has lost all its bits, its radius may have grown out of all proportion.
            let more: u64 =
                if value.is_clear() { missing as u64 } else { self.bits.min(missing as u64) };
            self.bits = (self.bits + more + spare).next_multiple_of(64);
            *value = self.first_value()?;
            spare *= 2;
        }
        Ok(())
    }

    /// Runs every step that is not exact.
    fn round(&self) -> Result<Float, Failure> {
        let floats: Floats<'_> = Floats(Work { engine: self.engine, bits: self.bits });
        let mut values: Values<Float> = Values::new(self.steps)?;
        for (index, step) in
            self.steps.iter().enumerate().filter(|(index, _)| !self.ratios.was_set(*index))
        {
            let ratios: [Option<&Ratio>; 2] =
                step.operands.map(|operand| self.ratios.get(operand?));
            let converted = |side: usize| ratios[side].map(|ratio| floats.ratio(ratio)).transpose();
            let converted: [Option<Float>; 2] = [converted(0)?, converted(1)?];
            let operand = |side: usize| {
                let value: Option<&Float> =
                    converted[side].as_ref().or_else(|| values.get(step.operands[side]?));
                value.expect("an operand comes before its step, and is kept until its last use")
            };
            let value: Float = match *step.operation {
                Operation::Constant(constant) => floats.constant(constant)?,
                Operation::Unary(function) => floats.unary(function, operand(0))?,
                Operation::Binary(function) => {
                    floats.binary(function, operand(0), operand(1), ratios[1])?
                }
                Operation::Whole(_) | Operation::Decimal(_) => unreachable!("a number is exact"),
            };
            values.set(index, step, value);
        }
        Ok(values.take_last().expect("the last step is not exact"))
    }
}
