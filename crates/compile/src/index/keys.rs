//! A column of keys, each as its distance from the lowest in as few bytes as the highest needs.

use uptrail_io::machine::sys::prefetch;
use uptrail_io::value::{Domain, Key, ValueType};

use super::format::{CellCounts, ColumnEntry, Layout, Section, decode_type};

/// One part of the values, or the amounts.
#[derive(Clone, Copy)]
pub struct KeyColumn<'a> {
    /// What the keys stand for, with all that it takes to read and write them.
    pub domain: Domain<'a>,
    bytes: &'a [u8],
    width: usize,
    lowest: Key,
}

impl<'a> KeyColumn<'a> {
    /// The first part of the values, which the header describes.
    pub(super) fn first_part(layout: &Layout, file: &'a [u8]) -> Self {
        let header = &layout.header;
        let value_type = decode_type(header.value_type).unwrap_or(ValueType::Integer);
        Self {
            domain: Domain { value_type, big_values: layout.view(file, Section::BigValues) },
            bytes: layout.view(file, Section::Values),
            width: header.value_width.into(),
            lowest: Key::from_le_bytes(header.lowest_key),
        }
    }

    /// Whether no value is below zero.
    pub fn is_never_negative(&self) -> bool {
        self.lowest >= self.domain.first_not_negative()
    }

    /// The key in a cell.
    #[inline]
    pub fn key(&self, cell: u32) -> Key {
        let rest = self.bytes.get(cell as usize * self.width..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut word = [0; 16];
            word[..rest.len()].copy_from_slice(rest);
            word
        });
        let mask = u128::MAX.unbounded_shr(128 - 8 * self.width as u32);
        self.lowest.wrapping_add_unsigned(u128::from_le_bytes(word) & mask)
    }

    /// Starts loading a cell.
    #[inline(always)]
    pub fn prefetch(&self, cell: u32) {
        prefetch(self.bytes, cell as usize * self.width);
    }

    /// The same column for an inner loop, if its keys span no more than 64 bits.
    pub fn narrow(&self) -> Option<NarrowKeys<'a>> {
        let mask = u64::MAX.unbounded_shr(64_u32.checked_sub(8 * self.width as u32)?);
        Some(NarrowKeys { bytes: self.bytes, width: self.width, mask, lowest: self.lowest })
    }
}

/// Keys as their *offsets* from the lowest.
#[derive(Clone, Copy)]
pub struct NarrowKeys<'a> {
    bytes: &'a [u8],
    width: usize,
    mask: u64,
    pub(super) lowest: Key,
}

impl NarrowKeys<'_> {
    /// The offset in a cell.
    #[inline(always)]
    pub fn offset(self, cell: u32) -> u64 {
        let start = cell as usize * self.width;
        match self.bytes.get(start..start + 8).and_then(<[u8]>::first_chunk) {
            Some(&word) => u64::from_le_bytes(word) & self.mask,
            None => self.offset_near_the_end(start),
        }
    }

    #[cold]
    fn offset_near_the_end(self, start: usize) -> u64 {
        let bytes = self.bytes.iter().skip(start).take(self.width);
        bytes.rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
}

/// The columns that follow the first part of the values.
#[derive(Clone, Copy)]
pub(super) struct FurtherColumns<'a> {
    entries: &'a [ColumnEntry],
    bytes: &'a [u8],
    counts: CellCounts,
}

impl<'a> FurtherColumns<'a> {
    pub fn new(layout: &Layout, file: &'a [u8]) -> Self {
        Self {
            entries: layout.view(file, Section::Columns),
            bytes: layout.view(file, Section::Cells),
            counts: layout.cell_counts(),
        }
    }

    /// Those that have this role.
    #[inline]
    pub fn with_role(self, role: u8) -> impl Iterator<Item = KeyColumn<'a>> {
        let mut rest = self.bytes;
        self.entries.iter().filter_map(move |entry| {
            let own = rest.split_off(..entry.bytes(self.counts))?;
            let (bytes, big_values) = own.split_at(entry.cell_bytes(self.counts));
            let value_type = decode_type(entry.value_type)?;
            (entry.role == role).then(|| KeyColumn {
                domain: Domain { value_type, big_values: bytemuck::cast_slice(big_values) },
                bytes,
                width: entry.width.into(),
                lowest: Key::from_le_bytes(entry.lowest_key),
            })
        })
    }
}
