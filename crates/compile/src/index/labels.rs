//! The label of each edge, and the text of each label.

use uptrail_io::Column;

use super::format::{LABELS, Layout, Section};
use super::ids::LabelId;
use super::keys::{FurtherColumns, NarrowKeys};
use crate::gallop::gallop;

/// What kind each edge is: a token, a currency, a line.
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    of_edges: NarrowKeys<'a>,
    offsets: &'a [u64],
    text: &'a [u8],
}

impl<'a> Labels<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8]) -> Option<Self> {
        Some(Self {
            of_edges: FurtherColumns::new(layout, file).with_role(LABELS).next()?.narrow()?,
            offsets: layout.view(file, Section::LabelOffsets),
            text: layout.view(file, Section::LabelBytes),
        })
    }

    /// How many distinct ones there are.
    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// That of the edge at `position` in value order.
    #[inline(always)]
    pub fn of_edge(&self, position: u32) -> LabelId {
        self.of_edges.offset(position) as LabelId
    }

    /// The text of `label`, which may be empty.
    pub fn text(&self, label: LabelId) -> &'a [u8] {
        match self.offsets.get(label as usize..label as usize + 2) {
            Some(&[start, end]) => self.text.get(start as usize..end as usize).unwrap_or_default(),
            _ => &[],
        }
    }

    /// That of the edge at `position`, as a string.
    pub fn show(&self, position: u32) -> String {
        String::from_utf8_lossy(self.text(self.of_edge(position))).into_owned()
    }

    /// How many come before `text`, by their bytes.
    pub fn count_before(&self, text: &[u8]) -> usize {
        gallop(self.count(), |label| self.text(label as LabelId) < text)
    }

    /// The label that has this `text`.
    pub fn find(&self, text: &[u8]) -> Option<LabelId> {
        let place = self.count_before(text);
        Some(place as LabelId).filter(|&label| place < self.count() && self.text(label) == text)
    }

    /// The texts of `labels`, as a column of a table.
    pub fn column(&self, labels: impl Iterator<Item = LabelId>) -> Column {
        Column::Texts(labels.map(|label| self.text(label)).collect())
    }
}
