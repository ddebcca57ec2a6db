//! Exact products of long numbers by a number-theoretic transform over two primes.
//!
//! A number is a polynomial in its base B with [balanced](crate::limbs::balanced) coefficients:
//! decimal limbs as they are, or binary limbs cut into pieces. The coefficients lie in a matrix,
//! row after row. [`column`] does the top levels across the rows, [`row`] the rest inside each row,
//! and [`recombine`] turns the two residues of each coefficient into limbs again. All steps are
//! exact, so the product is right whenever its coefficients fit the primes: see [`max_terms`].

mod butterfly;
mod column;
mod prime;
mod recombine;
mod row;

use crate::kernel::{Kernel, memory, with_field};
use crate::threads::Threads;
use crate::tuning::{MORE_ROWS_POINTS, TASK_POINTS, TILE_POINTS};
use prime::MODULI;
pub(crate) use recombine::Base;
use row::Job;

/// The most limbs that the shorter factor may have in base `base`.
///
/// A coefficient sums that many products of at most (B/2)²·(1 + 2⁻¹⁰)² each, which is less than
/// (B²/4)·256/255. So it is below p₀·(p₁ − 8)/2 in size, and the t of [`recombine`] is below
/// p₁/2 − 3: the only signed residue that small.
pub(crate) const fn max_terms(base: u64) -> u64 {
    let room = 2 * MODULI[0] as u128 * (MODULI[1] - 8) as u128 / 256 * 255;
    (room / (base as u128 * base as u128)) as u64
}

/// A factor, as the transform reads it.
#[derive(Clone, Copy)]
pub(crate) enum Operand<'a> {
    Balanced(&'a [i64]),
    /// Limbs, and the width of the pieces to cut them into: 32 to 47 bits.
    Binary(&'a [u64], u32),
}

/// The balanced pieces of a number of `limbs` limbs. The last one takes the carry of the signs.
pub(crate) fn piece_count(limbs: usize, bits: u32) -> usize {
    (64 * limbs as u64 / u64::from(bits)) as usize + 1
}

impl Operand<'_> {
    fn len(self) -> usize {
        match self {
            Self::Balanced(limbs) => limbs.len(),
            Self::Binary(limbs, bits) => piece_count(limbs.len(), bits),
        }
    }
}

/// The matrix of a transform.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The rows that are stored: more than half of `tree`.
    rows: usize,
    /// The rows of the whole transform, and the points of each. Both are powers of two.
    tree: usize,
    row_len: usize,
    /// Whether products wrap around, modulo xˡᵉⁿ − 1.
    cyclic: bool,
}

impl Shape {
    /// For products of up to `len` coefficients.
    pub(crate) fn linear(len: usize) -> Self {
        let whole = len.next_power_of_two();
        assert!(whole.ilog2() <= prime::MAX_LOG_LEN);
        let most_rows =
            column::MAX_ROWS >> MORE_ROWS_POINTS.iter().filter(|&&from| whole <= from).count();
        let row_len = (whole / most_rows).max(row::MIN_ROW_LEN);
        let rows = len.div_ceil(row_len).max(1);
        Self { rows, tree: rows.next_power_of_two(), row_len, cyclic: false }
    }

    /// For cyclic products of a length of at least `len`.
    pub(crate) fn cyclic(len: usize) -> Self {
        Self { cyclic: true, ..Self::linear(len.next_power_of_two()) }
    }

    /// The cyclic shape of a length of at least `len` whose spectrum is the start of this one's.
    pub(crate) fn head(self, len: usize) -> Self {
        let rows = len.div_ceil(self.row_len).next_power_of_two();
        assert!(rows <= self.rows);
        Self { rows, tree: rows, cyclic: true, ..self }
    }

    /// The number of coefficients.
    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.rows * self.row_len
    }

    /// The gap after each row, which keeps the rows of a tile in different cache sets.
    #[inline(always)]
    fn padding(self) -> usize {
        if self.row_len >= 16 * TILE_POINTS { TILE_POINTS } else { 0 }
    }

    fn stride(self) -> usize {
        self.row_len + self.padding()
    }

    /// The words of one plane.
    pub(crate) fn plane_len(self) -> usize {
        self.rows * self.stride()
    }

    /// The words that hold `count` planes on a cache line boundary.
    pub(crate) fn words(self, count: usize) -> usize {
        count * self.plane_len() + 7
    }
}

/// The residues of a polynomial: one plane for each prime.
pub(crate) struct Planes<'a>(pub(crate) [&'a mut [u64]; 2]);

impl<'a> Planes<'a> {
    /// Takes two planes from the start of `words`, and returns what is left.
    pub(crate) fn carve(shape: Shape, words: &'a mut [u64]) -> (Self, &'a mut [u64]) {
        let (first, rest) = memory::aligned(words).split_at_mut(shape.plane_len());
        let (second, rest) = rest.split_at_mut(shape.plane_len());
        (Self([first, second]), rest)
    }

    /// The planes that [`Planes::carve`] took from `words`.
    pub(crate) fn stored(shape: Shape, words: &'a [u64]) -> Spectrum<'a> {
        let (first, rest) = words[memory::misalignment(words)..].split_at(shape.plane_len());
        [first, rest]
    }

    pub(crate) fn view(&self) -> Spectrum<'_> {
        [self.0[0], self.0[1]]
    }
}

/// Planes that hold a transformed factor.
pub(crate) type Spectrum<'a> = [&'a [u64]; 2];

/// The first factor of a product.
#[derive(Clone, Copy)]
pub(crate) enum First<'a> {
    Operand(Operand<'a>),
    /// The spectrum that is in the output planes.
    InPlace,
    Spectrum(Spectrum<'a>),
}

/// The second factor of a product.
pub(crate) enum Second<'a> {
    /// The first one again.
    Same,
    /// An operand, and one plane to transform it in.
    Operand(Operand<'a>, &'a mut [u64]),
    Spectrum(Spectrum<'a>),
}

type RowTask<'a> = dyn Fn(usize, &mut [u64], &mut [u64]) + Sync + 'a;

#[derive(Clone, Copy)]
pub(crate) struct Transform {
    pub(crate) kernel: Kernel,
    pub(crate) threads: Threads,
    pub(crate) shape: Shape,
}

impl Transform {
    /// Sets `out` to the spectrum of `operand`.
    pub(crate) fn forward(self, out: &mut Planes<'_>, operand: Operand<'_>) {
        for (prime, plane) in out.0.iter_mut().enumerate() {
            self.columns(prime, plane, Some(operand));
            self.for_rows(0, self.shape.rows, plane, &mut [], &|node, row, _| {
                self.row(prime, node, row, Job::FORWARD)
            });
        }
    }

    /// Sets `out` to the residues of a product, for the `read_` methods.
    pub(crate) fn product(self, out: &mut Planes<'_>, first: First<'_>, mut second: Second<'_>) {
        let (len, stride) = (self.shape.row_len, self.shape.stride());
        for (prime, plane) in out.0.iter_mut().enumerate() {
            let (spare, spectrum): (&mut [u64], &[u64]) = match &mut second {
                Second::Same => (&mut [], &[]),
                Second::Spectrum(spectrum) => (&mut [], spectrum[prime]),
                Second::Operand(operand, spare) => {
                    self.columns(prime, spare, Some(*operand));
                    (spare, &[])
                }
            };
            if let First::Operand(operand) = first {
                self.columns(prime, plane, Some(operand));
            }
            self.for_rows(0, self.shape.rows, plane, spare, &|node, row, spare| {
                if let First::Spectrum(source) = first {
                    row.copy_from_slice(&source[prime][node * stride..][..len]);
                }
                let other = if spare.is_empty() {
                    spectrum.get(node * stride..node * stride + len).unwrap_or_default()
                } else {
                    self.row(prime, node, spare, Job::FORWARD);
                    spare
                };
                self.row(
                    prime,
                    node,
                    row,
                    Job { forward: matches!(first, First::Operand(_)), multiply: true, other },
                );
            });
            self.columns(prime, plane, None);
        }
    }

    fn columns(self, prime: usize, plane: &mut [u64], operand: Option<Operand<'_>>) {
        with_field!(self.kernel, |simd| column::run(
            simd,
            prime,
            self.threads,
            self.shape,
            plane,
            operand
        ));
    }

    fn row(self, prime: usize, node: usize, points: &mut [u64], job: Job<'_>) {
        with_field!(self.kernel, |simd| row::run(simd, prime, self.threads, node, points, job));
    }

    /// Calls `task(node, row, spare row)` on `count` rows of a plane and of a spare one, which may
    /// be empty.
    fn for_rows(
        self,
        node: usize,
        count: usize,
        plane: &mut [u64],
        spare: &mut [u64],
        task: &RowTask<'_>,
    ) {
        let len = self.shape.row_len;
        if count == 1 {
            return task(node, &mut plane[..len], spare.get_mut(..len).unwrap_or_default());
        }
        let middle = count / 2 * self.shape.stride();
        let (low, high) = plane.split_at_mut(middle);
        let (spare_low, spare_high) = spare.split_at_mut(middle.min(spare.len()));
        self.threads.and(count * len > TASK_POINTS / 2).join(
            || self.for_rows(node, count / 2, low, spare_low, task),
            || self.for_rows(node + count / 2, count - count / 2, high, spare_high, task),
        );
    }
}
