//! The exact digits of a number, held as groups and spelled on demand.

use alloc::vec::Vec;

use super::longhand::Head;
use super::newton::{self, Layout};
use crate::kernel::Kernel;
use crate::limbs::balanced::ShortFactor;
use crate::mul::Engine;
use crate::radix::{self, Grouping, Groups, text};
use crate::tuning::LONGHAND;
use crate::{BigFixed, Error};

enum Source {
    Groups(Groups),
    /// The balanced limbs of 1/√a from an index on, and a. Their product is never stored.
    Inverse(Vec<i64>, usize, ShortFactor),
}

pub(crate) struct Digits {
    kernel: Kernel,
    grouping: Grouping,
    source: Source,
    /// The digits of the source below the last place.
    low: usize,
    negative: bool,
    /// The digits before the point, and after it.
    whole: usize,
    places: usize,
    /// Whether 1/2 is still to be added, which changes the first place alone.
    plus_half: bool,
}

/// How a root is taken in its own radix.
#[derive(Clone, Copy)]
pub(crate) enum Direct {
    Longhand(Grouping),
    Newton(Layout),
}

/// The number of digits of `value`.
#[inline]
pub(super) fn digit_count(value: u64, radix: u32) -> usize {
    if value < u64::from(radix) { 1 } else { value.ilog(radix.into()) as usize + 1 }
}

impl Direct {
    /// The way to `places` places and `guard` more that can be trusted, if the radix has one.
    #[inline]
    pub(crate) fn new(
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
pub(crate) fn usual_guard(radix: u32) -> usize {
    30_u32.div_ceil(radix.ilog2()) as usize
}

/// The length of the text of a root.
#[inline]
pub(crate) fn text_len(radicand: u64, radix: u32, places: usize) -> usize {
    digit_count(radicand.isqrt(), radix) + usize::from(places > 0) + places
}

impl Digits {
    /// The digits of `scaled`/radix^`places`, for a whole number without fraction bits.
    pub(crate) fn converted(
        engine: &Engine<'_>,
        scaled: BigFixed,
        radix: u32,
        places: usize,
    ) -> Result<Self, Error> {
        let grouping: Grouping = Grouping::new(radix);
        let count: usize =
            (radix::digits_for(radix, scaled.magnitude.bit_len()) as usize).max(places + 1);
        let mut digits: Self = Self {
            kernel: engine.kernel,
            grouping,
            source: Source::Groups(Groups::new(engine, scaled.magnitude, grouping, count)?),
            low: 0,
            negative: scaled.negative,
            whole: count - places,
            places,
            plus_half: false,
        };
        while digits.whole > 1 && digits.digit(places + digits.whole - 1) == b'0' {
            digits.whole -= 1;
        }
        Ok(digits)
    }

    /// The a whose root is R·(φ − 1/2), for an even radix R.
    pub(crate) fn golden_radicand(radix: u32) -> u64 {
        5 * u64::from(radix / 2).pow(2)
    }

    /// Turns the digits of that root into those of φ, with one place more. As φ − 1/2 is 1.118…, adding
    /// the half carries nothing.
    pub(crate) fn into_golden(self) -> Self {
        Self { whole: 1, places: self.places + 1, plus_half: true, ..self }
    }

    /// Takes the root of a `radicand` that is not a square, or returns `None` if it has no
    /// [`Direct`] way.
    ///
    /// Both ways are off by at most a units of their last digit, which is less than one unit of the
    /// first guard digit above those that a has. Unless the guard digits are all lowest or all
    /// highest, no such change can reach the last place. If they are, the guard is doubled. That
    /// ends, because the root is irrational.
    pub(crate) fn direct(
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
                negative: false,
                whole,
                places,
                plus_half: false,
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

    fn digit(&self, position: usize) -> u8 {
        let mut digit: [u8; 1] = [0];
        self.spell(position, &mut digit);
        digit[0]
    }

    /// The bytes of the text.
    pub(crate) fn len(&self) -> usize {
        usize::from(self.negative) + self.whole + usize::from(self.places > 0) + self.places
    }

    /// Sets `out`, which is not empty, to the text from byte `start`.
    pub(crate) fn write(&self, mut start: usize, mut out: &mut [u8]) {
        let point: usize = usize::from(self.negative) + self.whole;
        let end: usize = start + out.len();
        // The digits that come after `out`.
        let after: usize = point + self.places + usize::from(end > point) - end;
        if self.negative && start == 0 {
            out[0] = b'-';
            (start, out) = (1, &mut out[1..]);
        }
        if (start..end).contains(&point) {
            self.spell(self.low + after, &mut out[1..]);
            out.copy_within(1..=point - start, 0);
            out[point - start] = b'.';
        } else {
            self.spell(self.low + after, out);
        }
        if self.plus_half && (start..end).contains(&(point + 1)) {
            let first: &mut u8 = &mut out[point + 1 - start];
            let value: u32 = u32::from(text::digit_value(*first)) + self.grouping.radix / 2;
            *first = char::from_digit(value, 36).map_or(b'?', |digit| digit as u8);
        }
    }
}
