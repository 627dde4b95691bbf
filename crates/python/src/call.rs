//! Runs the engine without the GIL, while the calling thread listens for Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use uptrail_api::{Limits, Message, Monitor, Progress, Result};

use crate::error::exception;

/// The threads last for one call only, so a forked process inherits no pool without workers.
pub fn call<T: Send>(
    py: Python<'_>,
    limits: &Limits,
    work: impl FnOnce(&dyn Progress) -> Result<T> + Send,
) -> PyResult<T> {
    let pool = limits.thread_pool().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    let monitor = Monitor::default();
    let mut result = None;
    let mut signal = Ok(());
    py.detach(|| {
        let (working, done) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _working = working;
                result = Some(work(&monitor));
            });
            while signal.is_ok()
                && done.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout)
            {
                signal = Python::attach(|py| py.check_signals());
            }
            if signal.is_err() {
                monitor.cancel();
            }
        });
    });
    signal?;
    for message in monitor.take_messages() {
        let message = match message {
            Message::Warning(text) => (true, text),
            Message::Note(text) => (false, text),
            _ => continue,
        };
        py.import("uptrail._convert")?.call_method1("report", message)?;
    }
    result.ok_or_else(|| PyRuntimeError::new_err("the work did not run"))?.map_err(exception)
}
