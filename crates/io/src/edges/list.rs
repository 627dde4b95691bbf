//! The edges that have been read.

use super::block::Block;
use super::dictionary::Names;
use super::payload::Payload;
use crate::machine::spool::Spool;
use crate::reading::Reading;
use crate::report::{Error, Result};

/// The most edges that a graph may have, and the most data rows that its input may.
pub const MAX_EDGES: u64 = 4_000_000_000;

/// All edges of the input, unsorted.
pub struct EdgeList {
    /// The edges, in input order.
    pub blocks: Vec<Block>,
    /// The names of their ends.
    pub names: Names,
    /// The names of their labels, until those are [numbered](Self::number_labels).
    pub(super) labels: Option<Names>,
    /// What they carry.
    pub payload: Payload,
    /// Whether each row gave an edge both ways.
    pub undirected: bool,
    /// Whether the names have been folded to lower case.
    pub folded: bool,
    /// How the rows were read.
    pub reading: Reading,
    /// Where the blocks are kept. It has a third of the memory budget.
    pub spool: Spool,
}

impl EdgeList {
    /// The number of edges.
    pub fn len(&self) -> usize {
        self.blocks.iter().map(Block::len).sum()
    }

    /// Whether there are no edges.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Fails if a graph cannot have so many `edges`.
pub(super) fn require_room(edges: u64) -> Result<()> {
    match edges {
        ..=MAX_EDGES => Ok(()),
        _ => {
            Err(Error::data(format!("the input is past the limit of {MAX_EDGES} edges; split it")))
        }
    }
}
