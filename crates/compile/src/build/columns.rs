//! Where the index keeps each part of the values, the amounts and the labels.

use bytemuck::Zeroable;
use uptrail_io::Result;
use uptrail_io::edges::Payload;
use uptrail_io::value::Scale;

use super::census::Extent;
use super::output::Output;
use super::record::Field;
use crate::index::format::{AMOUNTS, ColumnEntry, LABELS, PART, Section, encode_type};

/// The columns of the payload that are stored as keys, with their entries in the index. The
/// value's first part has none.
fn further(payload: &Payload) -> impl Iterator<Item = (usize, &Scale, u8)> {
    let role = |column: usize| match Some(column) {
        _ if payload.value_columns().contains(&column) => Some(PART),
        own if own == payload.amount_column() => Some(AMOUNTS),
        own if own == payload.label_column() => Some(LABELS),
        _ => None,
    };
    let columns = payload.scales().enumerate().skip(1);
    columns.filter_map(move |(column, scale)| Some((column, scale, role(column)?)))
}

pub(super) fn entries(payload: &Payload, extents: &[Extent]) -> Vec<ColumnEntry> {
    let entry = |(column, scale, role): (usize, &Scale, u8)| ColumnEntry {
        lowest_key: extents[column].lowest.to_le_bytes(),
        big_values: scale.big_values.len() as u64,
        value_type: encode_type(scale.value_type),
        width: extents[column].width() as u8,
        role,
        ..ColumnEntry::zeroed()
    };
    further(payload).map(entry).collect()
}

/// Writes the cells of those columns, a stretch at a time.
pub(super) struct ColumnWriter<'a> {
    output: &'a Output<'a>,
    /// The section of each column of the payload that has one, and where in it the cells start.
    places: Vec<Option<(Section, usize)>>,
}

impl<'a> ColumnWriter<'a> {
    /// Writes all but the cells.
    pub fn begin(
        output: &'a Output<'a>,
        payload: &Payload,
        entries: &[ColumnEntry],
    ) -> Result<Self> {
        output.write(Section::BigValues, 0, &payload.parts[0].big_values)?;
        output.write(Section::Columns, 0, entries)?;
        let mut places = vec![None; payload.scales().count()];
        places[0] = Some((Section::Values, 0));
        let (counts, mut start) = (output.layout.cell_counts(), 0);
        for ((column, scale, _), entry) in further(payload).zip(entries) {
            places[column] = Some((Section::Cells, start));
            let big_values: &[u8] = bytemuck::cast_slice(&scale.big_values);
            output.write(Section::Cells, start + entry.cell_bytes(counts), big_values)?;
            start += entry.bytes(counts);
        }
        Ok(Self { output, places })
    }

    /// Writes the `field` of `records` to the cells of `column` from `start` on.
    pub fn write<const W: usize>(
        &self,
        column: usize,
        start: usize,
        field: &Field,
        records: &[[u32; W]],
    ) -> Result<()> {
        let Some((section, offset)) = self.places[column] else { return Ok(()) };
        self.output.write(section, offset + start * field.extent.width(), &field.cells(records))
    }
}
