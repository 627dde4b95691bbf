//! What edges can be read from.

use std::sync::Arc;

use super::compiled::Compiled;
use crate::listing::{Input, list_parts};
use crate::report::Result;

/// One of the inputs of a graph.
pub enum Source {
    /// Rows to be read.
    File(Input),
    /// Edges that have been read before.
    Index(Arc<dyn Compiled>),
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Self::File(input)
    }
}

impl Source {
    /// The `sources` with each folder replaced by its files.
    pub(super) fn list(sources: impl Iterator<Item = Self>) -> Result<Vec<Self>> {
        let (mut listed, bytes_are_text) = (Vec::new(), Arc::default());
        for source in sources {
            match source {
                Self::File(input) => {
                    listed.extend(list_parts(vec![input])?.into_iter().map(|part| {
                        Self::File(Input { bytes_are_text: Arc::clone(&bytes_are_text), ..part })
                    }))
                }
                index => listed.push(index),
            }
        }
        Ok(listed)
    }

    pub(super) fn index(&self) -> Option<&dyn Compiled> {
        match self {
            Self::File(_) => None,
            Self::Index(index) => Some(&**index),
        }
    }

    /// The size on disk, if it is known.
    pub(super) fn size(&self) -> Option<u64> {
        match self {
            Self::File(input) => input.size(),
            Self::Index(index) => Some(index.bytes()),
        }
    }
}
