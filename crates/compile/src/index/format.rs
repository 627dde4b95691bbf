//! The bytes of an index: header, section table and checksums. See `docs/index-format.md`.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use twox_hash::XxHash3_64;
use uptrail_io::Side;
use uptrail_io::edges::{MAX_EDGES, MAX_NODES};
use uptrail_io::value::ValueType;

pub(crate) const MAGIC: [u8; 8] = *b"\x89UPT\r\n\x1a\n";
pub(crate) const VERSION: u32 = 1;
/// Each checksum covers this many bytes, so that all threads can check at once.
const BLOCK: usize = 1 << 20;
const ALIGNMENT: usize = 64;
/// Marks a section that a reader must understand to answer correctly.
const REQUIRED: u32 = 1;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Header {
    pub magic: [u8; 8],
    pub version: u32,
    pub sections: u32,
    /// Of everything after this field, to the end of the section table.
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

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Entry {
    id: u32,
    flags: u32,
    offset: u64,
    len: u64,
}

/// The sections of version 1. The discriminants are their ids in the file.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Section {
    Edges,
    Rows,
    Values,
    Ties,
    OutOffsets,
    OutEdges,
    InOffsets,
    InEdges,
    Successors,
    NodeNumbers,
    NumberNodes,
    NameOffsets,
    NameBytes,
    NameTable,
}

impl Section {
    /// Where the run of each node starts, for the edges that have it at this side.
    pub fn offsets(side: Side) -> Self {
        [Self::OutOffsets, Self::InOffsets][side]
    }

    /// Those runs.
    pub fn runs(side: Side) -> Self {
        [Self::OutEdges, Self::InEdges][side]
    }
}

pub(crate) const SECTIONS: usize = Section::NameTable as usize + 1;

/// The sizes that depend on the names: whether they are numbers, the length of the look-up table,
/// and the bytes of text.
#[derive(Clone, Copy)]
pub(crate) struct NameSizes {
    pub numeric: bool,
    pub table_len: usize,
    pub text_len: usize,
}

/// Where everything is in an index.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub header: Header,
    sections: [Range<usize>; SECTIONS],
}

fn section_lens(header: &Header, names: NameSizes) -> [usize; SECTIONS] {
    let (n, m) = (header.nodes as usize, header.edges as usize);
    let (numeric, text) = (usize::from(names.numeric), usize::from(!names.numeric));
    [
        8 * m,
        4 * m,
        usize::from(header.value_width) * m,
        8 * m.div_ceil(64),
        4 * (n + 1),
        8 * m,
        4 * (n + 1),
        8 * m,
        4 * m,
        numeric * 4 * n,
        numeric * 4 * names.table_len,
        text * 8 * (n + 1),
        text * names.text_len,
        text * 8 * names.table_len,
    ]
}

pub(crate) fn hash(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

impl Layout {
    /// Lays out a new index with the counts in `header`.
    pub fn plan(mut header: Header, names: NameSizes) -> Self {
        (header.magic, header.version, header.sections) = (MAGIC, VERSION, SECTIONS as u32);
        let mut end = table_end(&header);
        let sections = section_lens(&header, names).map(|len| {
            let start = end.next_multiple_of(ALIGNMENT);
            end = start + len;
            start..end
        });
        let sums_offset = end.next_multiple_of(ALIGNMENT);
        header.sums_offset = sums_offset as u64;
        header.file_len =
            (sums_offset + 8 * (sums_offset - table_end(&header)).div_ceil(BLOCK)) as u64;
        Self { header, sections }
    }

    /// Reads the header and table, and checks that every section has its size and is in the file.
    pub fn parse(file: &[u8]) -> Result<Self, String> {
        let damaged = |what: &str| format!("is damaged ({what}); compile it again");
        if !file.starts_with(&MAGIC) {
            return Err("is not an uptrail index; make one with uptrail compile".into());
        }
        let cut = |expected: usize| {
            format!("is cut off ({} of {expected} bytes); copy or compile it again", file.len())
        };
        let bytes = file.get(..size_of::<Header>()).ok_or_else(|| cut(size_of::<Header>()))?;
        let header: Header = bytemuck::pod_read_unaligned(bytes);
        if header.version > VERSION {
            return Err(format!(
                "has format version {}, newer than this uptrail's {VERSION}; upgrade uptrail",
                header.version
            ));
        }
        let table = file.get(..table_end(&header)).ok_or_else(|| cut(table_end(&header)))?;
        if header.version != VERSION || hash(&table[24..]) != header.checksum {
            return Err(damaged("its header fails its checksum"));
        }
        match (file.len() as u64).cmp(&header.file_len) {
            std::cmp::Ordering::Less => return Err(cut(header.file_len as usize)),
            std::cmp::Ordering::Greater => return Err(damaged("bytes follow its end")),
            std::cmp::Ordering::Equal => {}
        }
        let body = table.len()..header.sums_offset as usize;
        let plausible = header.nodes <= MAX_NODES as u64
            && header.edges <= MAX_EDGES
            && (header.nodes == 0) == (header.edges == 0)
            && header.value_width <= 16
            && (body.start..=file.len()).contains(&body.end)
            && file.len() - body.end == 8 * body.len().div_ceil(BLOCK);
        if !plausible {
            return Err(damaged("its header is inconsistent"));
        }
        let newer = || "needs a newer uptrail to be read; upgrade uptrail".to_owned();
        decode_type(header.value_type).ok_or_else(newer)?;

        let mut sections = [const { 0..0 }; SECTIONS];
        for entry in table[size_of::<Header>()..].chunks_exact(size_of::<Entry>()) {
            let entry: Entry = bytemuck::pod_read_unaligned(entry);
            let range = entry.offset as usize..entry.offset.saturating_add(entry.len) as usize;
            if range.start < body.start || range.end > body.end || range.start % ALIGNMENT != 0 {
                return Err(damaged("a section is out of place"));
            }
            match sections.get_mut(entry.id as usize) {
                Some(section) => *section = range,
                None if entry.flags & REQUIRED != 0 => return Err(newer()),
                None => {}
            }
        }
        let len = |section: Section| sections[section as usize].len();
        let names = NameSizes {
            numeric: len(Section::NameOffsets) == 0,
            table_len: len(Section::NumberNodes) / 4 + len(Section::NameTable) / 8,
            text_len: len(Section::NameBytes),
        };
        if sections.each_ref().map(Range::len) != section_lens(&header, names) {
            return Err(damaged("a section has the wrong size"));
        }
        Ok(Self { header, sections })
    }

    pub fn range(&self, section: Section) -> Range<usize> {
        self.sections[section as usize].clone()
    }

    /// A section of the mapped `file`.
    pub fn view<'a, T: Pod>(&self, file: &'a [u8], section: Section) -> &'a [T] {
        bytemuck::cast_slice(&file[self.range(section)])
    }

    /// The checksums of the blocks between the table and the checksums themselves.
    pub fn block_sums(&self, file: &[u8]) -> Vec<u64> {
        let body = &file[table_end(&self.header)..self.header.sums_offset as usize];
        body.par_chunks(BLOCK).map(hash).collect()
    }

    /// Checks every byte after the table.
    pub fn check_sums(&self, file: &[u8]) -> Result<(), String> {
        let stored = &file[self.header.sums_offset as usize..];
        let sums = self.block_sums(file);
        let differs = |(sum, stored): (&u64, &[u8])| sum.to_le_bytes() != stored;
        let offset = match sums.iter().zip(stored.chunks(8)).position(differs) {
            _ if hash(stored) != self.header.sums_checksum => self.header.sums_offset as usize,
            Some(block) => table_end(&self.header) + block * BLOCK,
            None => return Ok(()),
        };
        Err(format!("is damaged (the block at byte {offset} fails its checksum); compile it again"))
    }

    /// The header and table, given the block checksums.
    pub fn seal(&mut self, sums: &[u64]) -> Vec<u8> {
        self.header.sums_checksum = hash(bytemuck::cast_slice(sums));
        let mut bytes = bytemuck::bytes_of(&self.header).to_vec();
        for (id, range) in (0..).zip(&self.sections) {
            let entry =
                Entry { id, flags: REQUIRED, offset: range.start as u64, len: range.len() as u64 };
            bytes.extend_from_slice(bytemuck::bytes_of(&entry));
        }
        self.header.checksum = hash(&bytes[24..]);
        bytes[16..24].copy_from_slice(&self.header.checksum.to_le_bytes());
        bytes
    }
}

fn table_end(header: &Header) -> usize {
    size_of::<Header>() + header.sections as usize * size_of::<Entry>()
}

pub(crate) fn encode_type(value_type: ValueType) -> [u8; 2] {
    match value_type {
        ValueType::Integer => [0, 0],
        ValueType::Decimal { scale } => [1, scale],
        ValueType::Float32 => [2, 0],
        ValueType::Float64 => [3, 0],
        ValueType::Date => [4, 0],
        ValueType::Time { zoned, fine } => [5, u8::from(zoned) | u8::from(fine) << 1],
    }
}

pub(crate) fn decode_type(code: [u8; 2]) -> Option<ValueType> {
    Some(match code {
        [0, 0] => ValueType::Integer,
        [1, scale @ 0..=38] => ValueType::Decimal { scale },
        [2, 0] => ValueType::Float32,
        [3, 0] => ValueType::Float64,
        [4, 0] => ValueType::Date,
        [5, flags @ 0..=3] => ValueType::Time { zoned: flags & 1 != 0, fine: flags & 2 != 0 },
        _ => return None,
    })
}
