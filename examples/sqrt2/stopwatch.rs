//! The time that a job spends in each stage.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use big_fixed::sqrt2::Stage;

#[derive(Default)]
pub struct Stopwatch(Mutex<Laps>);

#[derive(Default)]
struct Laps {
    running: Option<(Stage, Instant)>,
    totals: Vec<(Stage, Duration)>,
}

impl Stopwatch {
    /// Counts from now for `stage`, or for none. Returns the stage that was running.
    pub fn enter(&self, stage: Option<Stage>) -> Option<Stage> {
        let (mut laps, now) = (self.0.lock().expect("no holder panics"), Instant::now());
        let (before, since) =
            std::mem::replace(&mut laps.running, stage.map(|stage| (stage, now)))?;
        match laps.totals.iter_mut().find(|total| total.0 == before) {
            Some(total) => total.1 += now - since,
            None => laps.totals.push((before, now - since)),
        }
        Some(before)
    }

    /// Stops, and returns the totals in the order in which the stages came.
    pub fn take(&self) -> Vec<(Stage, Duration)> {
        self.enter(None);
        std::mem::take(&mut self.0.lock().expect("no holder panics").totals)
    }
}
