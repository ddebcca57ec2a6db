//! How much any number of cores could gain: the work of a job over its longest chain of dependent tasks.
//!
//!     RUSTFLAGS="--cfg big_fixed_chain" cargo bench --bench chain [-- PLACES]

#[cfg(big_fixed_chain)]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use std::time::{Duration, Instant};

    use big_fixed::{Calculator, Formula, work_and_chain};

    let count: Option<String> = std::env::args().skip(1).find(|argument| argument != "--bench");
    let places: usize = count.map_or(Ok(100_000_000), |count| count.parse())?;
    println!("| {places} places of | work | longest chain | ratio |\n|---|---:|---:|---:|");
    for formula in [Formula::from(2).sqrt(), Formula::pi()] {
        // Page faults can make a chain several times as long. So a short job runs again, and its best run counts.
        let start = Instant::now();
        let mut runs: Vec<(Duration, Duration)> = Vec::new();
        while start.elapsed().as_secs() < 5 {
            let mut text = Ok(String::new());
            runs.push(work_and_chain(|| text = Calculator::new().of(&formula).digits(places, 10)));
            text?;
        }
        let (work, chain) = runs.into_iter().min_by_key(|&(work, _)| work).ok_or("no run")?;
        println!("| {formula} | {work:.2?} | {chain:.2?} | {:.0} |", work.div_duration_f64(chain));
    }
    Ok(())
}

#[cfg(not(big_fixed_chain))]
fn main() -> std::process::ExitCode {
    eprintln!("this benchmark needs RUSTFLAGS=\"--cfg big_fixed_chain\"");
    std::process::ExitCode::FAILURE
}
