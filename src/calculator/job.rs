//! One run of a calculator: its route, its memory, and the order of its stages.

use alloc::string::String;
use alloc::vec::Vec;

use super::Calculator;
use crate::digits::progress::{Reporter, Stage, text_work};
use crate::digits::{Digits, Direct, text_len, usual_guard, verify};
use crate::formula::Kind;
use crate::kernel::memory;
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::radix::{self, text};
use crate::sqrt2::binary::{self, Route};
use crate::sqrt2::{Division, Method};
use crate::threads::Threads;
use crate::tuning::WRITE_DIGITS;
use crate::{BigFixed, Error, Formula, Rounding};

pub(super) struct Job<'a> {
    engine: Engine<'a>,
    reporter: &'a Reporter<'a>,
    /// The number, unless it is √2.
    formula: Option<&'a Formula>,
    kind: Kind,
    method: Method,
    division: Division,
    verify: bool,
    places: usize,
    radix: u32,
    /// The root that gives the digits in the output's own radix, if the settings allow one.
    direct: Option<DirectRoot>,
}

#[derive(Clone, Copy)]
struct DirectRoot {
    radicand: u64,
    places: usize,
    way: Direct,
}

impl<'a> Job<'a> {
    #[inline]
    pub(super) fn new(
        settings: &Calculator<'a>,
        reporter: &'a Reporter<'a>,
        places: usize,
        radix: u32,
    ) -> Result<Self, Error> {
        let Calculator { multiplier, kernel, verify, .. } = *settings;
        let kind: Kind = settings.formula.map_or(Kind::Root(2), Formula::kind);
        let formula: Option<&Formula> = settings.formula.filter(|_| kind != Kind::Root(2));
        let method: Method = settings
            .method
            .or(settings.division.map(|_| Method::CompactMatrix))
            .unwrap_or_default();
        if method != Method::Newton && formula.is_some() {
            return Err(Error::Domain {
                function: "a matrix method",
                needs: "the formula sqrt(2)",
            });
        }
        let root: Option<(u64, usize)> = match kind {
            _ if method != Method::Newton || multiplier.is_some() => None,
            Kind::Root(radicand) => Some((radicand, places)),
            Kind::Golden if radix.is_multiple_of(2) && places > 0 && !verify => {
                Some((Digits::golden_radicand(radix), places - 1))
            }
            _ => None,
        };
        let direct: Option<DirectRoot> = root.and_then(|(radicand, places)| {
            let way: Direct = Direct::new(kernel, radicand, radix, places, usual_guard(radix))?;
            Some(DirectRoot { radicand, places, way })
        });
        // What has no proof of its own is verified product by product. So is a user's multiplier in a
        // formula, where wrong products could raise the precision without end.
        let checked: bool = (verify && !matches!(kind, Kind::Root(_)))
            || (formula.is_some() && multiplier.is_some());
        Ok(Self {
            engine: Engine { kernel, multiplier, watch: reporter.watch(), checked },
            reporter,
            formula,
            kind,
            method,
            division: settings.division.unwrap_or_default(),
            verify,
            places,
            radix,
            direct,
        })
    }

    /// The radicand, if the result is to be proved.
    fn proved_root(&self) -> Option<u64> {
        if let (Kind::Root(radicand), true) = (self.kind, self.verify) {
            Some(radicand)
        } else {
            None
        }
    }

    /// The length of the text, or for most formulas the least that it can be.
    fn least_len(&self) -> usize {
        let radicand: u64 = if let Kind::Root(radicand) = self.kind { radicand } else { 1 };
        text_len(radicand, self.radix, self.places)
    }

    fn bits(&self) -> u64 {
        radix::bits_for(self.radix, self.places as u64)
    }

    /// The most bytes that are in use at once. The direct route's are known exactly. The others are
    /// multiples of the size of the result, which a test holds against the allocator's count. That of
    /// a formula is an estimate.
    pub(super) fn memory(&self) -> u64 {
        let result = self.bits() / 8;
        let root = match self.direct.map(|root| root.way) {
            Some(Direct::Longhand(_)) => 0,
            Some(Direct::Newton(layout)) => layout.bytes(self.engine.kernel),
            None if self.formula.is_some() => 64 * result,
            // These divisions multiply at the full length of the result.
            None if matches!(self.division, Division::Newton | Division::Goldschmidt) => {
                48 * result
            }
            None => 32 * result,
        };
        let proof = if self.verify { 32 * result } else { 0 };
        root.max(proof) + self.places.min(WRITE_DIGITS) as u64 + (1 << 20)
    }

    /// Makes sure of the job's memory and `extra` bytes more, and runs `work`. If either is short
    /// of memory, the error tells what the whole job needs.
    #[inline]
    fn reserving<R>(
        &self,
        extra: usize,
        work: impl FnOnce() -> Result<R, Error>,
    ) -> Result<R, Error> {
        let needed = || self.memory() + extra as u64;
        let attempt = || {
            // The direct route takes its own memory first. The others take theirs as they go.
            if self.places > 1 << 20 && (self.direct.is_none() || self.verify) {
                let _stacks_come_first = Threads::when(true);
                core::hint::black_box(memory::with_capacity::<u8>(
                    usize::try_from(needed()).unwrap_or(usize::MAX),
                )?);
            }
            work()
        };
        attempt().map_err(|error| match error {
            Error::OutOfMemory { .. } => Error::OutOfMemory { bytes: needed() },
            other => other,
        })
    }

    /// The number times radix^places, as a whole number. √2 is always rounded down.
    fn scaled(&self, rounding: Rounding) -> Result<BigFixed, Error> {
        let Some(formula) = self.formula else {
            let route: Route<'_> = Route {
                engine: &self.engine,
                reporter: self.reporter,
                method: self.method,
                division: self.division,
            };
            let floor: Nat = route.floor(self.radix, self.places as u64, binary::USUAL_GUARD)?;
            return Ok(BigFixed::raw(false, floor, 0));
        };
        self.reporter.begin(Stage::Formula, text_work(10, self.bits()).saturating_mul(2))?;
        let scaled: BigFixed =
            formula.scaled(&self.engine, 0, rounding, self.radix, self.places as u64)?;
        self.reporter.begin(Stage::Text, text_work(self.radix, self.bits()))?;
        Ok(scaled)
    }

    #[inline]
    fn digits(&self) -> Result<Digits, Error> {
        if let Some(DirectRoot { radicand, places, way }) = self.direct {
            self.reporter.begin(
                Stage::Root,
                if let Direct::Newton(layout) = way { layout.work() } else { 0 },
            )?;
            if let Some(root) =
                Digits::direct(&self.engine, radicand, self.radix, places, usual_guard(self.radix))?
            {
                self.reporter.begin(Stage::Text, self.places / 16)?;
                return Ok(if self.kind == Kind::Golden { root.into_golden() } else { root });
            }
        }
        Digits::converted(&self.engine, self.scaled(Rounding::TowardZero)?, self.radix, self.places)
    }

    fn begin_proof(&self) -> Result<(), Error> {
        self.reporter.begin(Stage::Verify, text_work(self.radix, self.bits()) / 2)
    }

    /// Returns the number rounded down, with the places of radix 2 as its fraction bits.
    pub(super) fn number(mut self) -> Result<BigFixed, Error> {
        self.direct = None;
        self.reserving(0, || {
            let scaled: BigFixed = self.scaled(Rounding::Floor)?;
            if let Some(radicand) = self.proved_root() {
                self.begin_proof()?;
                verify::number(
                    &self.engine,
                    &scaled.magnitude,
                    radicand,
                    self.radix,
                    self.places as u64,
                )?;
            }
            Ok(BigFixed { frac_bits: self.places as u64, ..scaled })
        })
    }

    #[inline]
    pub(super) fn string(&self) -> Result<String, Error> {
        let least_len: usize = self.least_len();
        self.reserving(least_len, || {
            let mut bytes: Vec<u8> = memory::zeroed(least_len)?;
            let digits: Digits = self.digits()?;
            if digits.len() != least_len {
                bytes = memory::zeroed(digits.len())?;
            }
            digits.write(0, &mut bytes);
            drop(digits);
            if let Some(radicand) = self.proved_root() {
                self.begin_proof()?;
                let mut proof: verify::Text = verify::Text::new(radicand, self.radix, self.places)?;
                proof.push(&bytes)?;
                proof.prove(&self.engine)?;
            }
            text::into_string(bytes)
        })
    }

    /// Hands the text to `sink` in parts.
    ///
    /// To verify it, the text is spelled twice: first for the proof, and then for `sink`. A residue
    /// of each part shows that both times gave the same.
    #[cfg(feature = "std")]
    pub(super) fn stream(
        &self,
        sink: &mut dyn FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        /// Takes a part as bytes, and as words padded with zeros.
        type Take<'a> = dyn FnMut(&[u8], &[u64]) -> Result<(), Error> + 'a;
        let room = |len: usize| memory::zeroed(len.min(WRITE_DIGITS).div_ceil(8));
        self.reserving(0, || {
            let mut words: Vec<u64> = room(self.least_len())?;
            let digits: Digits = self.digits()?;
            let len: usize = digits.len();
            if len != self.least_len() {
                words = room(len)?;
            }
            let mut for_parts = |take: &mut Take<'_>| {
                (0..len).step_by(WRITE_DIGITS).try_for_each(|start| {
                    let count = (len - start).min(WRITE_DIGITS);
                    let words = &mut words[..count.div_ceil(8)];
                    words[words.len() - 1] = 0;
                    digits.write(start, &mut bytemuck::cast_slice_mut(words)[..count]);
                    take(&bytemuck::cast_slice(words)[..count], words)?;
                    self.engine.worked(count / 16)
                })
            };
            let Some(radicand) = self.proved_root() else {
                return for_parts(&mut |part, _| sink(part));
            };
            self.begin_proof()?;
            let mut proof: verify::Text = verify::Text::new(radicand, self.radix, self.places)?;
            let mut residues: Vec<u64> = memory::with_capacity(len.div_ceil(WRITE_DIGITS))?;
            for_parts(&mut |part, words| {
                residues.push(crate::mul::residue::of(words));
                proof.push(part)
            })?;
            proof.prove(&self.engine)?;
            self.reporter.begin(Stage::Text, self.places / 16)?;
            let mut residues = residues.into_iter();
            for_parts(&mut |part, words| {
                if residues.next() == Some(crate::mul::residue::of(words)) {
                    sink(part)
                } else {
                    Err(Error::Faulty)
                }
            })
        })
    }
}
