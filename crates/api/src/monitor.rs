//! A ready-made listener.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use uptrail_io::Progress;

/// Something that the engine has to say besides its answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message {
    /// Something was detected or chosen that the user should be able to check.
    Note(String),
    /// Something is probably not what the user meant.
    Warning(String),
}

/// A [`Progress`] that keeps messages, and lets any thread cancel the work.
#[derive(Debug, Default)]
pub struct Monitor {
    cancelled: AtomicBool,
    messages: Mutex<Vec<Message>>,
}

impl Monitor {
    /// Ends the work with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted), at the latest
    /// after its current pass over the edges. Later work with this monitor ends so too.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The messages since the last call.
    pub fn take_messages(&self) -> Vec<Message> {
        std::mem::take(&mut self.messages.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn keep(&self, message: Message) {
        self.messages.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }
}

impl Progress for Monitor {
    fn note(&self, message: &str) {
        self.keep(Message::Note(message.to_owned()));
    }

    fn warn(&self, message: &str) {
        self.keep(Message::Warning(message.to_owned()));
    }

    fn interrupted(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
