//! Runs the engine without the GIL: on threads of its own, or a light call on the caller's.

use std::cell::{Cell, OnceCell};
use std::sync::mpsc::{self, RecvTimeoutError};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use uptrail_api::{Limits, Progress, Resources, Result};

use crate::error::exception;
use crate::flags::Flags;
use crate::listener::{INTERVAL, Listener};

/// Rayon never frees the few KiB of a thread that it takes over, so a thread must be in a loop
/// first. A server may start one for each request.
const CALLS_THAT_MAKE_A_LOOP: u32 = 32;

/// What is known of a call's work beforehand.
#[derive(Clone, Copy, PartialEq)]
pub enum Load {
    /// Starting threads would most likely take longer.
    Light,
    Any,
}

pub fn call<T: Send>(
    py: Python<'_>,
    flags: &Flags,
    load: Load,
    work: impl FnOnce(Resources, &dyn Progress) -> Result<T> + Send,
) -> PyResult<T> {
    let limits: Limits = flags.group()?;
    let listener = Listener::new(flags.progress()?);
    let work = || work(limits.resources(), &listener);
    let is_light = load == Load::Light && limits.threads.is_none_or(|threads| threads == 1);
    let result = if is_light && may_work_here() {
        py.detach(work)
    } else {
        on_threads(py, &limits, &listener, work)?
    };
    listener.finish(py)?;
    result.map_err(exception)
}

/// The threads last for one call only, so a forked process inherits no pool without workers.
fn on_threads<T: Send>(
    py: Python<'_>,
    limits: &Limits,
    listener: &Listener,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    let pool = limits.thread_pool().map_err(exception)?;
    let mut result = None;
    py.detach(|| {
        let (working, done) = mpsc::channel::<()>();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _working = working;
                result = Some(work());
            });
            while done.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                listener.look_in();
            }
        });
    });
    result.ok_or_else(|| PyRuntimeError::new_err("the work did not run"))
}

/// Counts a light call, and says whether this thread is a pool of one, in which parallel work runs
/// where it is called. Such a pool has no other thread, so it survives a fork.
fn may_work_here() -> bool {
    thread_local! {
        static CALLS: Cell<u32> = const { Cell::new(0) };
        static POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    CALLS.set(CALLS.get().saturating_add(1));
    let take_over = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    CALLS.get() > CALLS_THAT_MAKE_A_LOOP && POOL.with(|pool| pool.get_or_init(take_over).is_some())
}
