//! The columns beyond the value's first part: its further parts, the amounts and the labels.

use bytemuck::{Pod, Zeroable};
use uptrail_io::value::Big;

use super::header::decode_type;

/// The column is a further part of the values, with a cell for each of them.
pub(crate) const PART: u8 = 0;
/// It is the amounts, with a cell for each edge.
pub(crate) const AMOUNTS: u8 = 1;
/// It is the number of each edge's label. Columns come in the order of these roles.
pub(crate) const LABELS: u8 = 2;

/// Describes one column. Its cells and then its big integers follow those of the one before.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct ColumnEntry {
    pub lowest_key: [u8; 16],
    pub big_values: u64,
    pub value_type: [u8; 2],
    pub width: u8,
    pub role: u8,
    pub reserved: [u8; 4],
}

/// How many cells a column can have.
#[derive(Clone, Copy)]
pub(crate) struct CellCounts {
    pub values: usize,
    pub edges: usize,
}

impl CellCounts {
    /// Ends are listed among the values.
    pub fn new(edges: usize, has_ends: bool) -> Self {
        Self { values: if has_ends { 2 * edges } else { edges }, edges }
    }
}

impl ColumnEntry {
    pub fn cell_bytes(&self, counts: CellCounts) -> usize {
        usize::from(self.width) * if self.role == PART { counts.values } else { counts.edges }
    }

    /// The bytes of its cells and its big integers.
    pub fn bytes(&self, counts: CellCounts) -> usize {
        self.cell_bytes(counts) + size_of::<Big>() * self.big_values as usize
    }

    pub(super) fn is_known(&self) -> bool {
        decode_type(self.value_type).is_some() && self.role <= LABELS && self.reserved == [0; 4]
    }
}
