//! Markdown tables of times and ratios.

use crate::chart::duration;

pub fn header(title: &str, first: &str, peers: &[&str]) {
    println!("\n{title}\n\n| {first} | big-fixed | {} |", peers.join(" | "));
    println!("|---|{}", "---:|".repeat(peers.len() + 1));
}

/// Prints our time, which is the first, and the ratios of `peers` peers, as far as they ran.
pub fn row(label: &str, times: &[f64], peers: usize) {
    let ratio = |peer: usize| {
        times.get(peer).map_or(String::new(), |time| format!("{:.2}×", time / times[0]))
    };
    println!(
        "| {label} | {} | {} |",
        duration(times[0]),
        (1..=peers).map(ratio).collect::<Vec<_>>().join(" | ")
    );
}

/// Prints the lowest, median and highest of (size, ratio) pairs, and those below `target`.
pub fn summary(label: &str, target: f64, mut ratios: Vec<(usize, f64)>) {
    let misses: Vec<String> = ratios
        .iter()
        .filter(|pair| pair.1 < target)
        .map(|(size, ratio)| format!("{size}: {ratio:.2}"))
        .collect();
    ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
    if let (Some(low), Some(high)) = (ratios.first(), ratios.last()) {
        let (count, median) = (ratios.len(), ratios[ratios.len() / 2].1);
        println!(
            "\n{label}: {count} sizes, lowest {:.2}× at {}, median {median:.2}×, highest {:.2}×",
            low.1, low.0, high.1
        );
        println!(
            "  below {target}×: {}",
            if misses.is_empty() { "none".into() } else { misses.join(", ") }
        );
    }
}

/// Sizes in steps of 10%, and those just past each power of two times `unit`.
pub fn sweep_sizes(first: usize, last: usize, unit: usize) -> Vec<usize> {
    let mut sizes = crate::timing::steps(first, last, 1.1);
    sizes.extend(
        (0..32).map(|power| (unit << power) + 1).filter(|size| (first..=last).contains(size)),
    );
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}
