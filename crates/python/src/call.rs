//! Runs the engine without the GIL, while the calling thread listens for Ctrl-C.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use uptrail_api::{Error, ErrorKind, Progress, Result};

use crate::flags::Flags;

/// Keeps messages until the GIL is back.
#[derive(Default)]
struct Relay {
    interrupted: AtomicBool,
    messages: Mutex<Vec<(bool, String)>>,
}

impl Relay {
    fn keep(&self, is_warning: bool, message: &str) {
        if let Ok(mut messages) = self.messages.lock() {
            messages.push((is_warning, message.to_owned()));
        }
    }
}

impl Progress for Relay {
    fn note(&self, message: &str) {
        self.keep(false, message);
    }

    fn warn(&self, message: &str) {
        self.keep(true, message);
    }

    fn interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }
}

/// The threads last for one call only, so a forked process inherits no pool without workers.
pub fn call<T: Send>(
    py: Python<'_>,
    flags: &Flags,
    work: impl FnOnce(&dyn Progress) -> Result<T> + Send,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(flags.threads).build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let (relay, mut result, mut signal) = (Relay::default(), None, Ok(()));
    py.detach(|| {
        let (working, done) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _working = working;
                result = Some(work(&relay));
            });
            while signal.is_ok()
                && done.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout)
            {
                signal = Python::attach(|py| py.check_signals());
            }
            relay.interrupted.store(signal.is_err(), Relaxed);
        });
    });
    signal?;
    for message in relay.messages.into_inner().unwrap_or_default() {
        py.import("uptrail._convert")?.call_method1("report", message)?;
    }
    result.ok_or_else(|| PyRuntimeError::new_err("the work did not run"))?.map_err(exception)
}

/// The exception that fits an error. Its text is the command's message.
pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::Io(kind) => std::io::Error::new(kind, message).into(),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        ErrorKind::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
