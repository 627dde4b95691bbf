//! Hears the engine, and looks in on Python during a long call: for Ctrl-C, and to draw the bar.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use uptrail_api::{Message, Monitor, Progress};

use crate::keywords::in_keywords;

/// How long Python is left alone.
pub const INTERVAL: Duration = Duration::from_millis(50);

pub struct Listener {
    monitor: Monitor,
    /// The phase's name and its steps, and how many of them are done.
    phase: Mutex<(&'static str, Option<u64>)>,
    done: AtomicU64,
    caller: ThreadId,
    visits: Mutex<Visits>,
}

/// What the calling thread keeps between its visits to Python.
struct Visits {
    last: Instant,
    /// The keyword `progress`.
    wants_bar: Option<bool>,
    bar: Option<Py<PyAny>>,
    raised: Option<PyErr>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Listener {
    pub fn new(wants_bar: Option<bool>) -> Self {
        Self {
            monitor: Monitor::default(),
            phase: Mutex::new(("start", None)),
            done: AtomicU64::new(0),
            caller: thread::current().id(),
            visits: Mutex::new(Visits { last: Instant::now(), wants_bar, bar: None, raised: None }),
        }
    }

    /// Visits Python if it is time to. Whatever is raised there cancels the work.
    pub fn look_in(&self) {
        let mut visits = lock(&self.visits);
        if visits.raised.is_some() || visits.last.elapsed() < INTERVAL {
            return;
        }
        if let Err(error) = Python::attach(|py| self.visit(py, &mut visits)) {
            visits.raised = Some(error);
            self.monitor.cancel();
        }
        visits.last = Instant::now();
    }

    fn visit(&self, py: Python<'_>, visits: &mut Visits) -> PyResult<()> {
        py.check_signals()?;
        // One may say how long the rest will take.
        pass_on(py, &self.monitor)?;
        let bar = match &visits.bar {
            Some(bar) => bar,
            None => {
                let bar =
                    py.import("uptrail._progress")?.call_method1("Bar", (visits.wants_bar,))?;
                visits.bar.insert(bar.unbind())
            }
        };
        let (name, total) = *lock(&self.phase);
        bar.call_method1(py, "show", (name, self.done.load(Relaxed), total)).map(drop)
    }

    /// Takes the bar away. Then raises what was raised meanwhile, or passes on the messages.
    pub fn finish(self, py: Python<'_>) -> PyResult<()> {
        let visits = self.visits.into_inner().unwrap_or_else(PoisonError::into_inner);
        if let Some(bar) = visits.bar {
            bar.call_method0(py, "close")?;
        }
        if let Some(error) = visits.raised {
            return Err(error);
        }
        pass_on(py, &self.monitor)
    }
}

/// Gives Python the messages so far.
fn pass_on(py: Python<'_>, monitor: &Monitor) -> PyResult<()> {
    for message in monitor.take_messages() {
        let (kind, text) = match message {
            Message::Warning(text) => ("warn", text),
            Message::Note(text) => ("note", text),
            _ => continue,
        };
        py.import("uptrail._listening")?.call_method1(kind, (in_keywords(&text),))?;
    }
    Ok(())
}

impl Progress for Listener {
    fn phase(&self, name: &'static str, total: Option<u64>) {
        *lock(&self.phase) = (name, total);
        self.done.store(0, Relaxed);
    }

    fn advance(&self, steps: u64) {
        self.done.fetch_add(steps, Relaxed);
    }

    fn note(&self, message: &str) {
        self.monitor.note(message);
    }

    fn warn(&self, message: &str) {
        self.monitor.warn(message);
    }

    fn interrupted(&self) -> bool {
        // A caller that does the work itself has no other chance to.
        if thread::current().id() == self.caller {
            self.look_in();
        }
        self.monitor.interrupted()
    }
}
