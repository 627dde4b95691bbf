//! An edge of an export.

use crate::index::Edge;

/// From one leveled node to another, by their ids.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: u64,
    pub to: u64,
    /// The base edge that it stands for, if any.
    pub base: Option<Edge>,
}
