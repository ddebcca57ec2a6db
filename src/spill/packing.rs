//! A page of signed values in as few bits as they need. The disk is what a job waits for, and a
//! limb or a residue leaves a fifth to a half of its word unused.
//!
//! The values stand in [`COLUMNS`] columns. Each column is packed on its own, so all share their
//! shifts, and the loops become vector code.

use crate::transform::ntt::passes::SIGNED_BOUND;

/// The values of a page.
pub(super) const PAGE: usize = 64 * COLUMNS;

const COLUMNS: usize = 8;

type Row = [u64; COLUMNS];

/// The bits of a value, with its sign: from 1 to 63.
#[derive(Clone, Copy)]
pub(super) struct Width(pub(super) u32);

/// That of a spectrum.
pub(super) const RESIDUES: Width = Width::below(SIGNED_BOUND);

impl Width {
    /// It holds every value that is smaller in size than `bound`.
    pub(super) const fn below(bound: u64) -> Self {
        Self(bound.ilog2() + 2)
    }

    /// The words of a packed page.
    pub(super) fn words(self) -> usize {
        self.0 as usize * COLUMNS
    }

    /// With this added, a value is not negative.
    fn bias(self) -> u64 {
        1 << (self.0 - 1)
    }

    /// For each row of values: the row of words in which it starts, and the bit.
    fn places(self) -> impl Iterator<Item = (usize, u32)> {
        (0..64).map(move |row: u32| ((row * self.0 / 64) as usize, row * self.0 % 64))
    }

    /// Returns the words, with zeros after them, unless a value does not fit.
    pub(super) fn pack(self, values: &[u64; PAGE]) -> Option<[u64; PAGE]> {
        let mut words: [Row; 64] = [[0; _]; _];
        let mut all_bits: Row = [0; _];
        for (values, (index, bit)) in values.as_chunks::<COLUMNS>().0.iter().zip(self.places()) {
            let biased: Row = values.map(|value| value.wrapping_add(self.bias()));
            for column in 0..COLUMNS {
                all_bits[column] |= biased[column];
                words[index][column] |= biased[column] << bit;
                words[index + 1][column] = biased[column] >> 1 >> (63 - bit);
            }
        }
        all_bits.iter().all(|bits| bits >> self.0 == 0).then(|| bytemuck::cast(words))
    }

    /// What follows the packed page in `words` does not matter.
    pub(super) fn unpack(self, values: &mut [u64; PAGE], words: &[u64; PAGE]) {
        let words: &[Row] = words.as_chunks().0;
        let mask: u64 = (1 << self.0) - 1;
        for (values, (index, bit)) in values.chunks_exact_mut(COLUMNS).zip(self.places()) {
            for column in 0..COLUMNS {
                let low: u64 = words[index][column] >> bit;
                let high: u64 = words[index + 1][column] << 1 << (63 - bit);
                values[column] = ((low | high) & mask).wrapping_sub(self.bias());
            }
        }
    }
}
