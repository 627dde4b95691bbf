//! Parallel work on a stream whose order matters.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::report::{Error, Result};

/// Runs `work` on each item of `source` on all threads, and feeds `sink` the results in order.
///
/// Only a few items per thread are in flight. The error returned is the first in stream order,
/// so it does not depend on the number of threads. `work` must not itself wait on rayon.
pub fn in_order<A: Send, B: Send>(
    source: impl Iterator<Item = Result<A>> + Send,
    work: impl Fn(A) -> Result<B> + Sync,
    sink: impl FnMut(B) -> Result<()> + Send,
) -> Result<()> {
    let threads = rayon::current_num_threads();
    let source = Mutex::new(source.fuse().enumerate());
    let queue = Mutex::new(Queue { waiting: BTreeMap::new(), next: 0, sink, error: None });
    let drained = Condvar::new();
    let serve = || {
        let _wake = WakeOnPanic(&queue, &drained);
        loop {
            let Some((index, item)) = lock(&source).next() else { return };
            let result = item.and_then(&work);
            let mut queue = lock(&queue);
            queue.waiting.insert(index, result);
            queue.drain();
            drained.notify_all();
            while queue.error.is_none() && queue.waiting.len() >= 2 * threads {
                queue = drained.wait(queue).unwrap_or_else(PoisonError::into_inner);
            }
            if queue.error.is_some() {
                return;
            }
        }
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..threads {
            scope.spawn(|_| serve());
        }
        serve();
    });
    lock(&queue).error.take().map_or(Ok(()), Err)
}

/// Locks a mutex. Poison is ignored: rayon is already carrying the panic to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Queue<B, S> {
    waiting: BTreeMap<usize, Result<B>>,
    next: usize,
    sink: S,
    error: Option<Error>,
}

impl<B, S: FnMut(B) -> Result<()>> Queue<B, S> {
    fn drain(&mut self) {
        while self.error.is_none()
            && let Some(result) = self.waiting.remove(&self.next)
        {
            self.next += 1;
            self.error = result.and_then(&mut self.sink).err();
        }
    }
}

/// Keeps the other threads from waiting for ever on a result that will not come.
struct WakeOnPanic<'a, B, S>(&'a Mutex<Queue<B, S>>, &'a Condvar);

impl<B, S> Drop for WakeOnPanic<'_, B, S> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(self.0).error = Some(Error::data("a worker thread failed"));
            self.1.notify_all();
        }
    }
}
