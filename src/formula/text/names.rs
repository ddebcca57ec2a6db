//! The names that a formula's text may hold, and the nearest to one that is unknown.

use crate::formula::operation::{Binary, Constant, Unary};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    Constant(Constant),
    Unary(Unary),
    Binary(Binary),
}

/// The letters of an unknown name that are compared.
const MOST_LETTERS: usize = 16;

/// What is called so, in either case.
pub(super) fn find(text: &str) -> Option<Name> {
    let index = |names: &[&str]| names.iter().position(|name| name.eq_ignore_ascii_case(text));
    if let Some(index) = index(Constant::NAMES) {
        return Some(Name::Constant(Constant::NAMED[index]));
    }
    if let Some(index) = index(Unary::NAMES) {
        return Some(Name::Unary(Unary::NAMED[index]));
    }
    Some(Name::Binary(Binary::NAMED[index(Binary::NAMES)?]))
}

/// The name that takes the fewest edits of `text`, unless those leave nothing of it.
pub(super) fn nearest(text: &str) -> Option<&'static str> {
    let typed: &[u8] = &text.as_bytes()[..text.len().min(MOST_LETTERS)];
    let mut best: (usize, Option<&str>) = (typed.len(), None);
    for names in [Constant::NAMES, Unary::NAMES, Binary::NAMES] {
        for known in names {
            let distance: usize = edits(typed, known.as_bytes());
            if distance < best.0 {
                best = (distance, Some(known));
            }
        }
    }
    best.1
}

/// The fewest letters to add, drop or change, and pairs to swap, that turn one word into the other.
fn edits(typed: &[u8], known: &[u8]) -> usize {
    // Entry (i, j) is that count for the first i letters of one and the first j of the other.
    let mut table: [[usize; MOST_LETTERS + 1]; MOST_LETTERS + 1] = [[0; _]; _];
    let is_same = |i: usize, j: usize| typed[i - 1].eq_ignore_ascii_case(&known[j - 1]);
    for i in 0..=typed.len() {
        for j in 0..=known.len() {
            let mut least: usize = i + j;
            if i > 0 && j > 0 {
                let changed: usize = table[i - 1][j - 1] + usize::from(!is_same(i, j));
                least = changed.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
            }
            if i > 1 && j > 1 && is_same(i, j - 1) && is_same(i - 1, j) {
                least = least.min(table[i - 2][j - 2] + 1);
            }
            table[i][j] = least;
        }
    }
    table[typed.len()][known.len()]
}
