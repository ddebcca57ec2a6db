//! The exact digits of a number, held as groups and spelled on demand.

use alloc::vec::Vec;
use core::ops::Range;

use crate::kernel::{Kernel, memory};
use crate::limbs::balanced::ShortFactor;
use crate::mul::Engine;
use crate::radix::text::{self, Fetch};
use crate::radix::{self, Grouping, Groups};
use crate::{BigFixed, Error, fault};

/// Where the bytes of a text lie among the digits of its groups.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub(crate) kernel: Kernel,
    pub(crate) grouping: Grouping,
    /// The digits below the last place.
    pub(crate) low: usize,
    pub(crate) negative: bool,
    /// The digits before the point, and after it.
    pub(crate) whole: usize,
    pub(crate) places: usize,
    /// Whether 1/2 is still to be added. As φ − 1/2 is 1.118…, that changes the first place alone.
    pub(crate) plus_half: bool,
}

impl Form {
    /// The bytes of the text.
    pub(crate) fn len(&self) -> usize {
        self.point() + usize::from(self.places > 0) + self.places
    }

    fn point(&self) -> usize {
        usize::from(self.negative) + self.whole
    }

    /// The digits of the groups that come after the first `bytes` of the text.
    pub(crate) fn digits_after(&self, bytes: usize) -> usize {
        self.low + self.point() + self.places + usize::from(bytes > self.point()) - bytes
    }

    fn spell(&self, fetch: &Fetch<'_>, low: usize, out: &mut [u8]) {
        text::write(self.kernel, self.grouping, fetch, low, out);
    }

    /// Whether the `guard` digits after the last place are neither all lowest nor all highest.
    pub(crate) fn is_settled(&self, fetch: &Fetch<'_>, guard: usize) -> bool {
        let mut all_lowest: bool = true;
        let mut all_highest: bool = true;
        let mut unread: Range<usize> = self.low - guard..self.low;
        let mut buffer: [u8; 32] = [0; _];
        while (all_lowest || all_highest) && !unread.is_empty() {
            let part: &mut [u8] = &mut buffer[..unread.len().min(32)];
            unread.end -= part.len();
            self.spell(fetch, unread.end, part);
            let is_all =
                |value: u32| part.iter().all(|&digit| u32::from(text::digit_value(digit)) == value);
            all_lowest &= is_all(0);
            all_highest &= is_all(self.grouping.radix - 1);
        }
        !(all_lowest || all_highest)
    }

    /// All the digits after the last place.
    pub(crate) fn tail(&self, fetch: &Fetch<'_>) -> Result<Vec<u8>, Error> {
        let mut tail: Vec<u8> = memory::zeroed(self.low)?;
        self.spell(fetch, 0, &mut tail);
        fault::chance(&mut tail);
        Ok(tail)
    }

    /// Sets `out`, which is not empty, to the text from byte `start`.
    pub(crate) fn write(&self, fetch: &Fetch<'_>, mut start: usize, mut out: &mut [u8]) {
        let point: usize = self.point();
        let end: usize = start + out.len();
        if self.negative && start == 0 {
            out[0] = b'-';
            (start, out) = (1, &mut out[1..]);
        }
        if (start..end).contains(&point) {
            self.spell(fetch, self.digits_after(end), &mut out[1..]);
            out.copy_within(1..=point - start, 0);
            out[point - start] = b'.';
        } else {
            self.spell(fetch, self.digits_after(end), out);
        }
        if self.plus_half && (start..end).contains(&(point + 1)) {
            let first: &mut u8 = &mut out[point + 1 - start];
            let value: u32 = u32::from(text::digit_value(*first)) + self.grouping.radix / 2;
            *first = char::from_digit(value, 36).map_or(b'?', |digit| digit as u8);
        }
        fault::chance(out);
    }
}

pub(crate) enum Source {
    Groups(Groups),
    /// The balanced limbs of 1/√a from an index on, and a. Their product is never stored.
    Inverse(Vec<i64>, usize, ShortFactor),
}

impl Source {
    #[inline]
    pub(crate) fn fetch(&self, kernel: Kernel) -> impl Fn(usize, &mut [u64]) + Sync {
        move |start, out| match self {
            Self::Groups(groups) => groups.fetch(start, out),
            Self::Inverse(limbs, first, radicand) => {
                radicand.times_settled(kernel, out, &limbs[*first..], start);
            }
        }
    }
}

pub(crate) struct Digits {
    pub(crate) form: Form,
    pub(crate) source: Source,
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
        let mut form: Form = Form {
            kernel: engine.kernel,
            grouping,
            low: 0,
            negative: scaled.negative,
            whole: count - places,
            places,
            plus_half: false,
        };
        let source: Source =
            Source::Groups(Groups::new(engine, scaled.magnitude, grouping, count)?);
        let is_led_by_zero = |form: &Form| {
            let mut first: [u8; 1] = [0];
            form.spell(&source.fetch(engine.kernel), places + form.whole - 1, &mut first);
            first == *b"0"
        };
        while form.whole > 1 && is_led_by_zero(&form) {
            form.whole -= 1;
        }
        Ok(Self { form, source })
    }

    pub(crate) fn is_settled(&self, guard: usize) -> bool {
        self.form.is_settled(&self.source.fetch(self.form.kernel), guard)
    }

    /// The bytes of the text.
    pub(crate) fn len(&self) -> usize {
        self.form.len()
    }

    /// Sets `out`, which is not empty, to the text from byte `start`.
    pub(crate) fn write(&self, start: usize, out: &mut [u8]) {
        self.form.write(&self.source.fetch(self.form.kernel), start, out);
    }
}
