//! What watches a job: the progress bar, and the timing of -B.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use big_fixed::sqrt2::{Progress, Stage};
use indicatif::{ProgressBar, ProgressStyle};

use crate::stopwatch::Stopwatch;

/// Shorter jobs get no bar.
const PATIENCE: Duration = Duration::from_millis(200);

pub struct Monitor {
    /// When the job began, if a bar can be shown.
    start: Option<Instant>,
    bar: OnceLock<ProgressBar>,
    pub stopwatch: Stopwatch,
}

impl Monitor {
    pub fn new() -> Self {
        Self {
            start: io::stderr().is_terminal().then(Instant::now),
            bar: OnceLock::new(),
            stopwatch: Stopwatch::default(),
        }
    }

    pub fn report(&self, progress: Progress) -> ControlFlow<()> {
        self.stopwatch.enter(Some(progress.stage));
        if self.start.is_some_and(|start| start.elapsed() > PATIENCE) {
            let bar = self.bar.get_or_init(|| {
                let style =
                    ProgressStyle::with_template("{msg:>8} {wide_bar} {percent:>3}% {elapsed}");
                ProgressBar::new(1000).with_style(style.expect("the template is valid"))
            });
            if !bar.is_finished() {
                bar.set_position((1000.0 * progress.fraction) as u64);
                bar.set_message(progress.stage.name());
            }
        }
        ControlFlow::Continue(())
    }

    /// Takes the bar away for good.
    pub fn clear(&self) {
        self.bar.get_or_init(ProgressBar::hidden).finish_and_clear();
    }
}

/// Passes digits on. The time of that does not count, and digits on a terminal end
/// the bar.
pub struct Watched<'a> {
    pub out: &'a mut dyn Write,
    pub on_terminal: bool,
    pub monitor: &'a Monitor,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.on_terminal {
            self.monitor.clear();
        }
        let stage = self.monitor.stopwatch.enter(None);
        self.out.write_all(bytes)?;
        self.monitor.stopwatch.enter(stage);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.monitor.stopwatch.enter(None);
        self.out.flush()
    }
}

/// The best and the summed time of each stage over the repetitions, with the whole job last.
#[derive(Default)]
pub struct Timings {
    rows: Vec<(&'static str, Duration, Duration)>,
    runs: u32,
}

impl Timings {
    pub fn add(&mut self, stages: &[(Stage, Duration)]) {
        let total = ("total", stages.iter().map(|stage| stage.1).sum());
        for (name, time) in stages.iter().map(|(stage, time)| (stage.name(), *time)).chain([total])
        {
            match self.rows.iter_mut().find(|row| row.0 == name) {
                Some(row) => *row = (name, row.1.min(time), row.2 + time),
                None => self.rows.push((name, time, time)),
            }
        }
        self.runs += 1;
    }

    pub fn print(&self) {
        crate::tell(format_args!(
            "{:<9}{:>12}{:>12}   over {} run(s), without writing",
            "stage", "best", "mean", self.runs
        ));
        for (name, best, sum) in &self.rows {
            crate::tell(format_args!("{name:<9}{best:>12.3?}{:>12.3?}", *sum / self.runs));
        }
    }
}
