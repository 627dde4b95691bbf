//! The start of an index: its header, and the entries of its section table.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use twox_hash::XxHash3_64;
use uptrail_io::value::ValueType;

use super::refusal::Refusal;

pub(crate) const MAGIC: [u8; 8] = *b"\x89UPT\r\n\x1a\n";
/// The version that is written.
pub(super) const VERSION: u32 = 1;
/// Where the header's own checksum is. It covers what follows, to the end of the table.
pub(super) const CHECKSUM: Range<usize> = 16..24;
/// The flag of a section that a reader must understand to answer correctly.
pub(super) const REQUIRED: u32 = 1;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Header {
    pub magic: [u8; 8],
    pub version: u32,
    pub sections: u32,
    pub checksum: u64,
    pub file_len: u64,
    /// The block checksums run from here to the end of the file.
    pub sums_offset: u64,
    pub sums_checksum: u64,
    pub nodes: u64,
    pub edges: u64,
    pub leveled_nodes: u64,
    pub leveled_edges: u64,
    pub lowest_key: [u8; 16],
    pub value_type: [u8; 2],
    pub value_width: u8,
    pub undirected: u8,
    pub reserved: [u8; 28],
}

impl Header {
    /// The header at the start of `file`, of which only the magic bytes are checked.
    pub(super) fn read(file: &[u8]) -> Result<Self, Refusal> {
        if !file.starts_with(&MAGIC) {
            return Err(Refusal::NotAnIndex);
        }
        let cut_off = Refusal::CutOff { found: file.len(), expected: size_of::<Self>() };
        file.get(..size_of::<Self>()).map(bytemuck::pod_read_unaligned).ok_or(cut_off)
    }

    /// Where the section table ends.
    pub(super) fn table_end(&self) -> usize {
        size_of::<Self>() + self.sections as usize * size_of::<Entry>()
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Entry {
    pub id: u32,
    pub flags: u32,
    pub offset: u64,
    pub len: u64,
}

pub(crate) fn hash(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

pub(crate) fn encode_type(value_type: ValueType) -> [u8; 2] {
    match value_type {
        ValueType::Integer => [0, 0],
        ValueType::Decimal { scale } => [1, scale],
        ValueType::Float32 => [2, 0],
        ValueType::Float64 => [3, 0],
        ValueType::Date => [4, 0],
        ValueType::Time { zoned, fine, implied_utc } => {
            [5, u8::from(zoned) | u8::from(fine) << 1 | u8::from(implied_utc) << 2]
        }
        ValueType::TimeOfDay => [6, 0],
        ValueType::Duration => [7, 0],
        ValueType::BigInteger => [8, 0],
    }
}

pub(crate) fn decode_type(code: [u8; 2]) -> Option<ValueType> {
    Some(match code {
        [0, 0] => ValueType::Integer,
        [1, scale @ 0..=38] => ValueType::Decimal { scale },
        [2, 0] => ValueType::Float32,
        [3, 0] => ValueType::Float64,
        [4, 0] => ValueType::Date,
        [5, flags @ 0..=7] => ValueType::Time {
            zoned: flags & 1 != 0,
            fine: flags & 2 != 0,
            implied_utc: flags & 4 != 0,
        },
        [6, 0] => ValueType::TimeOfDay,
        [7, 0] => ValueType::Duration,
        [8, 0] => ValueType::BigInteger,
        _ => return None,
    })
}
