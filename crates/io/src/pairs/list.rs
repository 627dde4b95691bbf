//! The pairs of one chunk.

use std::sync::Arc;

use crate::formats::nth;
use crate::machine::memory::Resources;
use crate::report::{Origin, Place};
use crate::value::{Column, Key};

/// Some tens of thousands of pairs.
#[derive(Debug)]
pub struct PairRows {
    /// The sources and the targets.
    pub ends: [Column; 2],
    /// Each row's lowest and highest allowed key. Empty if the file has no such columns.
    pub windows: Vec<[Key; 2]>,
    /// The file's other columns.
    pub carried: Vec<Column>,
    pub(super) start: Place,
    pub(super) lines: Vec<u32>,
}

impl PairRows {
    /// Pairs that come from no file.
    pub fn new(ends: [Column; 2]) -> Self {
        let start =
            Place { origin: Arc::new(Origin { name: "the pairs".into(), unit: "row" }), line: 1 };
        Self { ends, windows: Vec::new(), carried: Vec::new(), start, lines: Vec::new() }
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.ends[0].len()
    }

    /// Whether there are no pairs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The file and line of a row, for a message.
    pub fn place(&self, row: usize) -> String {
        self.start.below(nth(&self.lines, row)).to_string()
    }
}

/// How many chunks a share of the memory budget holds. One is about 1 MiB in the file, and up to 8
/// once answered. Fresh memory is slow to come by, so a batch grows past 64 only for many threads,
/// which would wait for what each batch does on few.
pub(super) fn batch_chunks(resources: &Resources) -> usize {
    (resources.memory >> 25).clamp(1, (16 * rayon::current_num_threads()).max(64))
}
