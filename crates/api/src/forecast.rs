//! Tells the user, soon after a long phase has begun, how long it is going to take.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use uptrail_io::Progress;

/// A phase that will take longer gets a warning.
const PATIENCE: Duration = Duration::from_secs(600);
/// Its first steps are timed for so long at least.
const TRIAL: Duration = Duration::from_secs(2);

/// Passes all on to a listener, and watches the phases whose steps are counted. Their first steps
/// must be like the others.
pub(crate) struct Forecast<'a> {
    listener: &'a dyn Progress,
    /// What would make it quicker.
    cure: &'a str,
    /// Absent if there is nothing to watch, or no more.
    phase: Mutex<Option<Phase>>,
}

struct Phase {
    name: &'static str,
    began: Instant,
    steps: u64,
    done: u64,
}

impl Phase {
    /// The time that all of it takes at this pace, if that is known and too long.
    fn too_long(&self, elapsed: Duration) -> Option<Duration> {
        let is_known = elapsed >= TRIAL && self.done > 0;
        let seconds = elapsed.as_secs_f64() * self.steps as f64 / self.done as f64;
        is_known.then(|| Duration::from_secs(seconds as u64)).filter(|&total| total > PATIENCE)
    }
}

impl<'a> Forecast<'a> {
    pub fn new(listener: &'a dyn Progress, cure: &'a str) -> Self {
        Self { listener, cure, phase: Mutex::default() }
    }

    fn watched(&self) -> MutexGuard<'_, Option<Phase>> {
        self.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn roughly(time: Duration) -> String {
    match time.as_secs() {
        seconds @ ..7_200 => format!("{} minutes", (seconds + 30) / 60),
        seconds @ ..172_800 => format!("{} hours", (seconds + 1_800) / 3_600),
        seconds => format!("{} days", seconds / 86_400),
    }
}

impl Progress for Forecast<'_> {
    fn phase(&self, name: &'static str, total: Option<u64>) {
        *self.watched() = total.map(|steps| Phase { name, began: Instant::now(), steps, done: 0 });
        self.listener.phase(name, total);
    }

    fn advance(&self, steps: u64) {
        let mut watched = self.watched();
        if let Some(phase) = watched.as_mut().filter(|_| steps > 0) {
            phase.done += steps;
            if let Some(total) = phase.too_long(phase.began.elapsed()) {
                self.warn(&format!(
                    "{} will take about {}; {}",
                    phase.name,
                    roughly(total),
                    self.cure
                ));
                *watched = None;
            }
        }
        self.listener.advance(steps);
    }

    fn note(&self, message: &str) {
        self.listener.note(message);
    }

    fn warn(&self, message: &str) {
        self.listener.warn(message);
    }

    fn interrupted(&self) -> bool {
        self.listener.interrupted()
    }
}

#[test]
fn only_a_long_phase_is_announced_and_only_once() {
    use crate::monitor::{Message, Monitor};

    let three_hours = Message::Warning("work will take about 3 hours; be patient".into());
    for (steps, messages) in [(10, vec![]), (1000, vec![three_hours])] {
        let monitor = Monitor::default();
        let forecast = Forecast::new(&monitor, "be patient");
        forecast.phase("work", Some(steps));
        forecast.watched().as_mut().unwrap().began -= Duration::from_secs(10);
        (0..5).for_each(|_| forecast.advance(1));
        assert_eq!(monitor.take_messages(), messages);
    }
}
