//! What reading a file has shown that the user may want to check.

use std::sync::Mutex;

use crate::machine::lock;

/// Messages from any thread, each kept once.
#[derive(Debug, Default)]
pub(crate) struct Remarks {
    notes: Mutex<Vec<String>>,
    warnings: Mutex<Vec<String>>,
}

fn keep_once(messages: &Mutex<Vec<String>>, message: &str) {
    let mut messages = lock(messages);
    if !messages.iter().any(|known| known == message) {
        messages.push(message.to_owned());
    }
}

impl Remarks {
    /// Something was detected.
    pub fn add(&self, note: &str) {
        keep_once(&self.notes, note);
    }

    /// Something may have been read otherwise than the user means it.
    pub fn warn(&self, warning: &str) {
        keep_once(&self.warnings, warning);
    }

    pub fn list(&self) -> Vec<String> {
        lock(&self.notes).clone()
    }

    pub fn warnings(&self) -> Vec<String> {
        lock(&self.warnings).clone()
    }
}
