//! Standard error: progress bars on a terminal, notes, warnings and `--stats`.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use uptrail_api::{Progress, Statistics};

use crate::args::Common;

/// A command that is over by then never shows a bar.
const PATIENCE: Duration = Duration::from_millis(200);

pub struct Console {
    quiet: bool,
    stats: bool,
    /// Whether each phase is named as it begins, for a benchmark that watches the threads.
    names_phases: bool,
    shows_bars: bool,
    started: Instant,
    bar: ProgressBar,
    log: Mutex<Log>,
}

#[derive(Default)]
struct Log {
    current: Option<(&'static str, Instant)>,
    phases: Vec<(&'static str, Duration)>,
    statistics: Statistics,
}

impl Log {
    fn end_phase(&mut self) {
        let Some((name, start)) = self.current.take() else { return };
        match self.phases.iter_mut().find(|phase| phase.0 == name) {
            Some(phase) => phase.1 += start.elapsed(),
            None => self.phases.push((name, start.elapsed())),
        }
    }
}

/// Prints a line. If standard error is closed there is nobody to tell.
pub fn say(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

impl Console {
    pub fn new(common: &Common) -> Self {
        Self {
            quiet: common.quiet,
            stats: common.stats,
            names_phases: std::env::var_os("UPTRAIL_NAME_PHASES").is_some(),
            shows_bars: !common.quiet && std::io::stderr().is_terminal(),
            started: Instant::now(),
            bar: ProgressBar::hidden(),
            log: Mutex::default(),
        }
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `write` with the bar out of the way.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bar.suspend(write)
    }

    /// Records for `--stats` how a session came by its answers.
    pub fn record(&self, statistics: Statistics) {
        self.log().statistics = statistics;
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
        let mut log = self.log();
        log.end_phase();
        if self.stats {
            for (name, time) in log.phases.iter().chain([&("total", self.started.elapsed())]) {
                say(&format!("time     {name:<18}{:>12.4} s", time.as_secs_f64()));
            }
            for (method, pairs) in &log.statistics.settled {
                say(&format!("settled  {method:<18}{pairs:>12} pairs"));
            }
            if let Some(name) = log.statistics.instruction_set {
                say(&format!("simd     {name}"));
            }
        }
    }
}

impl Progress for Console {
    fn phase(&self, name: &'static str, total: Option<u64>) {
        let mut log = self.log();
        log.end_phase();
        log.current = Some((name, Instant::now()));
        if self.names_phases {
            self.suspend(|| say(&format!("phase {name}")));
        }
        if !self.shows_bars {
            return;
        }
        let rate =
            if matches!(name, "read" | "read pairs") { "{bytes_per_sec}" } else { "{per_sec:0}" };
        let template = match total {
            Some(_) => format!("{{msg:18}} {{wide_bar}} {{percent:>3}}%  {rate}  {{eta}} left"),
            None => format!("{{msg:18}} {{spinner}} {{elapsed}}  {rate}"),
        };
        self.bar.reset();
        self.bar.set_length(total.unwrap_or(0));
        self.bar.set_style(
            ProgressStyle::with_template(&template)
                .unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        self.bar.set_message(name);
    }

    fn advance(&self, steps: u64) {
        if self.shows_bars {
            if self.bar.is_hidden() && self.started.elapsed() > PATIENCE {
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            self.bar.inc(steps);
        }
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            self.suspend(|| say(message));
        }
    }

    fn warn(&self, message: &str) {
        self.suspend(|| say(&format!("warning: {message}")));
    }
}
