//! What edges can be read from.

use std::sync::{Arc, OnceLock};

use super::compiled::Compiled;
use crate::listing::{Input, list_edge_parts};
use crate::report::Result;

/// One of the inputs of a graph.
pub enum Source {
    /// Rows to be read.
    File(Input),
    /// Edges that have been read before, in pieces whose rows were numbered together.
    Index(Vec<Arc<dyn Compiled>>),
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Self::File(input)
    }
}

impl Source {
    /// The `sources` with each folder replaced by its files, which share `bytes_are_text`.
    pub(super) fn list(
        sources: Vec<Self>,
        bytes_are_text: &Arc<OnceLock<bool>>,
    ) -> Result<Vec<Self>> {
        let mut listed = Vec::new();
        for source in sources {
            match source {
                Self::File(input) => {
                    let input = Input { bytes_are_text: bytes_are_text.clone(), ..input };
                    listed.extend(list_edge_parts(input)?.into_iter().map(Self::File))
                }
                index => listed.push(index),
            }
        }
        Ok(listed)
    }

    pub(super) fn indexes(&self) -> &[Arc<dyn Compiled>] {
        match self {
            Self::File(_) => &[],
            Self::Index(pieces) => pieces,
        }
    }

    /// The size on disk, if it is known.
    pub(super) fn size(&self) -> Option<u64> {
        match self {
            Self::File(input) => input.size(),
            Self::Index(pieces) => Some(pieces.iter().map(|piece| piece.bytes()).sum()),
        }
    }
}
