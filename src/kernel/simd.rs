//! The vector traits: 64-bit integer lanes, and bit fields packed in limbs.

/// A 64-bit integer that a lane can hold.
pub(crate) trait Word: bytemuck::Pod + Send + Sync {}
impl Word for u64 {}
impl Word for i64 {}

/// The most lanes that any vector has.
pub(crate) const MAX_LANES: usize = 8;

/// Vectors of 64-bit lanes. Bit i of a mask stands for lane i. Arithmetic wraps.
///
/// The methods compile to single instructions only inside [`Simd::enter`]. So every function and
/// closure between the two must be `#[inline(always)]`.
pub(crate) trait Simd: Copy + Send + Sync {
    const LANES: usize;
    type Vector: Copy;

    /// Runs `task` in a function that is compiled for this instruction set.
    fn enter<R>(self, task: impl FnOnce() -> R) -> R;

    fn splat(self, value: u64) -> Self::Vector;
    /// Reads the first `LANES` words. Panics if there are fewer.
    fn load<T: Word>(self, words: &[T]) -> Self::Vector;
    /// Writes the first `LANES` words. Panics if there are fewer.
    fn store<T: Word>(self, words: &mut [T], vector: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each lane right by `bits` < 64, filling with zeros.
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// Moves each lane of `current` up by one, and puts the top lane of `previous` in lane 0.
    fn shift_in(self, previous: Self::Vector, current: Self::Vector) -> Self::Vector;
    /// The mask of lanes where a < b as unsigned numbers.
    fn below(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// The mask of lanes where a = b.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u32;
    /// The mask of lanes whose top bit is set.
    fn negative(self, a: Self::Vector) -> u32;
    /// a + b in the lanes of `mask`, and a in the others. Mask bits past the lanes are ignored.
    fn add_where(self, mask: u32, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Hints that the word `offset` past the start of `words`, wherever that is, is needed soon.
    #[inline(always)]
    fn prefetch(self, _words: &[u64], _offset: usize) {}

    /// Reads up to `LANES` words; missing ones are zero.
    #[inline(always)]
    fn load_partial<T: Word>(self, words: &[T]) -> Self::Vector {
        if words.len() >= Self::LANES {
            return self.load(words);
        }
        let lanes: [T; MAX_LANES] =
            core::array::from_fn(|i| words.get(i).copied().unwrap_or(T::zeroed()));
        self.load(&lanes)
    }

    /// Writes as many lanes as `words` has room for.
    #[inline(always)]
    fn store_partial<T: Word>(self, words: &mut [T], vector: Self::Vector) {
        if words.len() >= Self::LANES {
            return self.store(words, vector);
        }
        let mut lanes = [T::zeroed(); MAX_LANES];
        self.store(&mut lanes, vector);
        words.copy_from_slice(&lanes[..words.len()]);
    }

    /// Reads the `LANES` pieces of `bits` ≤ 52 bits each from piece `first`, a multiple of
    /// `LANES`. Bits past the end of `limbs` are zero.
    #[inline(always)]
    fn get_pieces(self, limbs: &[u64], bits: u32, first: usize) -> Self::Vector {
        let mut lanes = [0_u64; MAX_LANES];
        for (i, lane) in lanes[..Self::LANES].iter_mut().enumerate() {
            *lane = bits_at(limbs, (first + i) as u64 * u64::from(bits));
        }
        self.and(self.load(&lanes), self.splat((1 << bits) - 1))
    }

    /// Writes `LANES` pieces, each below 2^`bits`, from piece `first`, and drops what lies past
    /// the end of `limbs`. Calls must go up from piece 0 until the pieces cover all of `limbs`,
    /// and share `pending`, the unfinished limb, which starts as zero.
    #[inline(always)]
    fn put_pieces(
        self,
        limbs: &mut [u64],
        bits: u32,
        first: usize,
        pieces: Self::Vector,
        pending: &mut u64,
    ) {
        let mut lanes = [0_u64; MAX_LANES];
        self.store(&mut lanes, pieces);
        for (i, &piece) in lanes[..Self::LANES].iter().enumerate() {
            let position = (first + i) as u64 * u64::from(bits);
            let shift = (position % 64) as u32;
            *pending |= piece << shift;
            if let Some(limb) = limbs.get_mut((position / 64) as usize) {
                *limb = *pending;
            }
            *pending = if shift + bits >= 64 { piece >> 1 >> (63 - shift) } else { *pending };
        }
    }
}

/// Returns the 64 bits of `limbs` from bit `position`. Bits past the end are zero.
#[inline(always)]
pub(crate) fn bits_at(limbs: &[u64], position: u64) -> u64 {
    let index = usize::try_from(position / 64).unwrap_or(usize::MAX);
    let pair = match limbs.get(index..) {
        Some([low, high, ..]) => u128::from(*high) << 64 | u128::from(*low),
        Some([low]) => u128::from(*low),
        _ => 0,
    };
    (pair >> (position % 64)) as u64
}

/// Resolves the carries of `lanes` lanes at once, and returns the mask of lanes that receive one.
///
/// A lane in `generate` sends a carry up; a lane in `propagate` passes on one that it receives.
/// No lane is in both. Adding the masks as integers ripples each carry through the run of
/// `propagate` above it. `carry` (0 or 1) enters lane 0 and is replaced by what leaves the top.
#[inline(always)]
pub(crate) fn ripple(generate: u32, propagate: u32, carry: &mut u32, lanes: usize) -> u32 {
    let sum = 2 * generate + propagate + *carry;
    *carry = sum >> lanes & 1;
    sum ^ propagate
}

/// Vector multiplication of pieces, for the schoolbook method.
pub(crate) trait PieceProducts: Simd {
    /// The width of a piece.
    const PIECE_BITS: u32;
    /// The most limbs an operand may have, so that no column sum overflows 64 bits.
    const MAX_LIMBS: usize;
    /// Whether a product comes in two halves. If not, [`Self::add_high`] adds nothing.
    const HALVES: bool;

    /// [`Simd::shift_in`] by `count` lanes, from 1 to `LANES`. The default serves two lanes.
    #[inline(always)]
    fn shift_in_by(
        self,
        previous: Self::Vector,
        current: Self::Vector,
        count: usize,
    ) -> Self::Vector {
        if count == 1 { self.shift_in(previous, current) } else { previous }
    }
    /// Copies one lane to all lanes.
    fn broadcast(self, vector: &Self::Vector, lane: usize) -> Self::Vector;
    /// Adds to `sum` the part of a·b that belongs to the column of the product.
    fn add_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Adds to `sum` the part of a·b that belongs to the next column.
    #[inline(always)]
    fn add_high(self, sum: Self::Vector, _a: Self::Vector, _b: Self::Vector) -> Self::Vector {
        sum
    }
}
