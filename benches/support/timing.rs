//! Timing on a noisy machine: contenders take turns, and each one's best turn counts.

use std::time::Instant;

/// Runs a contender a given number of times.
pub type Contender<'a> = Box<dyn FnMut(u64) + 'a>;

pub fn contender<'a, R>(mut task: impl FnMut() -> R + 'a) -> Contender<'a> {
    Box::new(move |count| {
        for _ in 0..count {
            std::hint::black_box(&task());
        }
    })
}

fn seconds(contender: &mut Contender<'_>, count: u64) -> f64 {
    let start = Instant::now();
    contender(count);
    start.elapsed().as_secs_f64() / count as f64
}

/// Returns the best seconds for one run of each contender. Each has turns of at least a
/// millisecond for `budget` seconds, and at least three unless a run takes ten seconds.
pub fn race(budget: f64, contenders: &mut [Contender<'_>]) -> Vec<f64> {
    let mut best: Vec<f64> = contenders.iter_mut().map(|contender| seconds(contender, 1)).collect();
    let mut spent = best.clone();
    for round in 1.. {
        let mut ran = false;
        for ((contender, best), spent) in contenders.iter_mut().zip(&mut best).zip(&mut spent) {
            if *spent < budget || (round < 3 && *best < 10.0) {
                let count = (1e-3 / best.max(1e-9)).ceil() as u64;
                let time = seconds(contender, count);
                (*best, *spent, ran) = (best.min(time), *spent + time * count as f64, true);
            }
        }
        if !ran {
            break;
        }
    }
    best
}

/// Sizes from `first` to `last` in steps of a factor.
pub fn steps(first: usize, last: usize, factor: f64) -> Vec<usize> {
    let next =
        |&size: &usize| (size < last).then(|| ((size as f64 * factor).ceil() as usize).min(last));
    std::iter::successors(Some(first), next).collect()
}
