//! One run of a calculator: its route, its memory, and the order of its stages.

use alloc::string::String;

use super::binary::{self, Route};
use super::digits::{Digits, Direct, text_len, usual_guard};
use super::progress::{Reporter, Stage};
use super::{Calculator, Division, Method, verify};
use crate::Error;
use crate::kernel::memory;
use crate::limbs::Nat;
use crate::mul::Engine;
use crate::radix::{self, text};
use crate::threads::Threads;
use crate::tuning::WRITE_DIGITS;

pub(super) struct Job<'a> {
    engine: Engine<'a>,
    reporter: &'a Reporter<'a>,
    method: Method,
    division: Division,
    verify: bool,
    places: usize,
    radix: u32,
    /// The way to work in the output's own radix, if the settings allow it.
    direct: Option<Direct>,
}

impl<'a> Job<'a> {
    #[inline]
    pub(super) fn new(
        settings: &Calculator<'a>,
        reporter: &'a Reporter<'a>,
        places: usize,
        radix: u32,
    ) -> Self {
        let Calculator { multiplier, kernel, verify, .. } = *settings;
        let method = settings
            .method
            .or(settings.division.map(|_| Method::CompactMatrix))
            .unwrap_or_default();
        let free = method == Method::Newton && multiplier.is_none();
        Self {
            engine: Engine { kernel, multiplier, watch: reporter.watch(), checked: false },
            reporter,
            method,
            division: settings.division.unwrap_or_default(),
            verify,
            places,
            radix,
            direct: if free {
                Direct::new(kernel, 2, radix, places, usual_guard(radix))
            } else {
                None
            },
        }
    }

    fn bits(&self) -> u64 {
        radix::bits_for(self.radix, self.places as u64)
    }

    /// The most bytes that are in use at once. The direct route's are known exactly. The others are
    /// multiples of the size of the result, which a test holds against the allocator's count.
    pub(super) fn memory(&self) -> u64 {
        let result = self.bits() / 8;
        let root = match self.direct {
            Some(Direct::Longhand(_)) => 0,
            Some(Direct::Newton(layout)) => layout.bytes(self.engine.kernel),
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

    fn scaled_root(&self) -> Result<Nat, Error> {
        let route = Route {
            engine: &self.engine,
            reporter: self.reporter,
            method: self.method,
            division: self.division,
        };
        route.floor(self.radix, self.places as u64, binary::USUAL_GUARD)
    }

    #[inline]
    fn digits(&self) -> Result<Digits, Error> {
        if let Some(way) = self.direct {
            self.reporter.begin(
                Stage::Root,
                if let Direct::Newton(layout) = way { layout.work() } else { 0 },
            )?;
            if let Some(digits) =
                Digits::direct(&self.engine, 2, self.radix, self.places, usual_guard(self.radix))?
            {
                self.reporter.begin(Stage::Text, self.places / 16)?;
                return Ok(digits);
            }
        }
        Digits::converted(&self.engine, self.scaled_root()?, self.radix, self.places)
    }

    fn begin_proof(&self) -> Result<(), Error> {
        self.reporter.begin(Stage::Verify, binary::text_work(self.radix, self.bits()) / 2)
    }

    /// Returns ⌊√2·radix^places⌋.
    pub(super) fn number(mut self) -> Result<Nat, Error> {
        self.direct = None;
        self.reserving(0, || {
            let scaled = self.scaled_root()?;
            if self.verify {
                self.begin_proof()?;
                verify::number(&self.engine, &scaled, self.radix, self.places as u64)?;
            }
            Ok(scaled)
        })
    }

    #[inline]
    pub(super) fn string(&self) -> Result<String, Error> {
        let len = text_len(2, self.radix, self.places);
        self.reserving(len, || {
            let mut bytes = memory::zeroed(len)?;
            self.digits()?.write(0, &mut bytes);
            if self.verify {
                self.begin_proof()?;
                let mut proof = verify::Text::new(self.radix, self.places)?;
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
        let len = text_len(2, self.radix, self.places);
        self.reserving(0, || {
            let mut words: Vec<u64> = memory::zeroed(len.min(WRITE_DIGITS).div_ceil(8))?;
            let digits = self.digits()?;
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
            if !self.verify {
                return for_parts(&mut |part, _| sink(part));
            }
            self.begin_proof()?;
            let mut proof: verify::Text = verify::Text::new(self.radix, self.places)?;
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
