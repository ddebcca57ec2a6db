//! The proved digits of a root, held as groups and spelled on demand.

use alloc::vec::Vec;

use super::longhand::Head;
use super::newton::{self, Layout};
use crate::Error;
use crate::kernel::Kernel;
use crate::limbs::Nat;
use crate::limbs::balanced::ShortFactor;
use crate::mul::Engine;
use crate::radix::{Grouping, Groups, text};
use crate::tuning::LONGHAND;

enum Source {
    Groups(Groups),
    /// The balanced limbs of 1/√a from an index on, and a. Their product is never stored.
    Inverse(Vec<i64>, usize, ShortFactor),
}

pub(super) struct Digits {
    kernel: Kernel,
    grouping: Grouping,
    source: Source,
    /// The digits of the source below the last place.
    low: usize,
    whole: usize,
    places: usize,
}

/// How a root is taken in its own radix.
#[derive(Clone, Copy)]
pub(super) enum Direct {
    Longhand(Grouping),
    Newton(Layout),
}

/// The number of digits of `value`.
#[inline]
fn digit_count(value: u64, radix: u32) -> usize {
    if value < u64::from(radix) { 1 } else { value.ilog(radix.into()) as usize + 1 }
}

impl Direct {
    /// The way to `places` places and `guard` more that can be trusted, if the radix has one.
    #[inline]
    pub(super) fn new(
        kernel: Kernel,
        radicand: u64,
        radix: u32,
        places: usize,
        guard: usize,
    ) -> Option<Self> {
        let widest = if radix == 10 {
            const { Grouping::up_to(10, 1 << 47) }
        } else {
            Grouping::up_to(radix, 1 << 47)
        };
        let digits = places + guard + digit_count(radicand, radix);
        if digits <= LONGHAND * widest.width {
            Some(Self::Longhand(widest))
        } else {
            Layout::new(kernel, radicand, widest, digits).map(Self::Newton)
        }
    }
}

/// Guard digits for which a second round is needed about once in 2³⁰ jobs.
#[inline]
pub(super) fn usual_guard(radix: u32) -> usize {
    30_u32.div_ceil(radix.ilog2()) as usize
}

/// The length of the text of a root.
#[inline]
pub(super) fn text_len(radicand: u64, radix: u32, places: usize) -> usize {
    digit_count(radicand.isqrt(), radix) + usize::from(places > 0) + places
}

impl Digits {
    /// The digits of ⌊√2·radix^`places`⌋, given as a number.
    pub(super) fn converted(
        engine: &Engine<'_>,
        scaled: Nat,
        radix: u32,
        places: usize,
    ) -> Result<Self, Error> {
        let grouping = Grouping::new(radix);
        let source = Source::Groups(Groups::new(engine, scaled, grouping, places + 1)?);
        Ok(Self { kernel: engine.kernel, grouping, source, low: 0, whole: 1, places })
    }

    /// Takes the root of a `radicand` that is not a square, or returns `None` if it has no
    /// [`Direct`] way.
    ///
    /// Both ways are off by at most a units of their last digit, which is less than one unit of the
    /// first guard digit above those that a has. Unless the guard digits are all lowest or all
    /// highest, no such change can reach the last place. If they are, the guard is doubled. That
    /// ends, because the root is irrational.
    pub(super) fn direct(
        engine: &Engine<'_>,
        radicand: u64,
        radix: u32,
        places: usize,
        mut guard: usize,
    ) -> Result<Option<Self>, Error> {
        let (noise, whole) = (digit_count(radicand, radix), digit_count(radicand.isqrt(), radix));
        while let Some(way) = Direct::new(engine.kernel, radicand, radix, places, guard) {
            let (grouping, fraction, source) = match way {
                Direct::Longhand(grouping) => {
                    let head = Head::new(radicand, radix);
                    let len = (places + guard + noise)
                        .saturating_sub(head.digits)
                        .div_ceil(grouping.width);
                    let groups = Groups::Listed(head.groups(grouping, len)?);
                    (grouping, head.digits + len * grouping.width, Source::Groups(groups))
                }
                Direct::Newton(layout @ Layout { grouping, len }) => {
                    let limbs = newton::inverse_root(engine, radicand, layout)?;
                    let (start, factor) = (
                        limbs.len() - len - 1,
                        ShortFactor::new(radicand.into(), grouping.base as i64),
                    );
                    (grouping, len * grouping.width, Source::Inverse(limbs, start, factor))
                }
            };
            let digits = Self {
                kernel: engine.kernel,
                grouping,
                source,
                low: fraction - places,
                whole,
                places,
            };
            if digits.is_settled(guard) {
                return Ok(Some(digits));
            }
            guard *= 2;
        }
        Ok(None)
    }

    /// Whether the `guard` digits after the last place are neither all lowest nor all highest.
    fn is_settled(&self, guard: usize) -> bool {
        let (mut lowest, mut highest) = (true, true);
        let (mut end, mut buffer) = (self.low, [0; 32]);
        while (lowest || highest) && end > self.low - guard {
            let part = &mut buffer[..(end - (self.low - guard)).min(32)];
            end -= part.len();
            self.spell(end, part);
            lowest &= part.iter().all(|&digit| digit == b'0');
            highest &= part
                .iter()
                .all(|&digit| u32::from(text::digit_value(digit)) == self.grouping.radix - 1);
        }
        !(lowest || highest)
    }

    fn spell(&self, low: usize, out: &mut [u8]) {
        let fetch = |start: usize, out: &mut [u64]| match &self.source {
            Source::Groups(groups) => groups.fetch(start, out),
            Source::Inverse(limbs, first, radicand) => {
                radicand.times_settled(self.kernel, out, &limbs[*first..], start)
            }
        };
        text::write(self.kernel, self.grouping, &fetch, low, out);
    }

    /// Sets `out` to the text from byte `start`, which is 0 or lies past the point.
    pub(super) fn write(&self, start: usize, out: &mut [u8]) {
        let (point, len) = (self.whole, out.len());
        if self.places == 0 {
            return self.spell(self.low, out);
        }
        let low = self.low + (point + 1 + self.places - start - len);
        if start > 0 {
            return self.spell(low, out);
        }
        self.spell(low, &mut out[1..]);
        out.copy_within(1..=point, 0);
        out[point] = b'.';
    }
}
