//! What reading a file has shown that the user may want to check.

use std::sync::Mutex;

use crate::machine::lock;

/// Remarks from any thread, each kept once.
#[derive(Debug, Default)]
pub(crate) struct Remarks(Mutex<Vec<String>>);

impl Remarks {
    pub fn add(&self, remark: &str) {
        let mut remarks = lock(&self.0);
        if !remarks.iter().any(|known| known == remark) {
            remarks.push(remark.to_owned());
        }
    }

    pub fn list(&self) -> Vec<String> {
        lock(&self.0).clone()
    }
}
