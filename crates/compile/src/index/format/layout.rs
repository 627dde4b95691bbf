//! Where the sections of one index lie, and the checksums over them.

use std::ops::Range;

use bytemuck::Pod;
use rayon::prelude::*;

use super::columns::CellCounts;
use super::header::{CHECKSUM, Entry, Header, MAGIC, REQUIRED, VERSION, hash};
use super::refusal::Refusal;
use super::sections::{Contents, SECTIONS, SPLIT, Section, Sizes};

/// Each checksum covers this many bytes, so that all threads can check at once.
const BLOCK: usize = 1 << 20;
/// Every section starts at a multiple of this.
pub(super) const ALIGNMENT: usize = 64;

/// The place of each section that an index has, by id.
pub(super) type Places = [Option<Range<usize>>; SECTIONS.len()];

/// Where everything is in an index.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub header: Header,
    pub(super) places: Places,
    /// Whether it is that of the [split graph](Self::split).
    pub is_split: bool,
}

/// The bytes that the checksums of a body of `len` bytes take.
pub(super) fn sums_len(len: usize) -> usize {
    8 * len.div_ceil(BLOCK)
}

impl Layout {
    /// Lays out a new index with the counts in `header`.
    pub fn plan(mut header: Header, contents: &Contents<'_>) -> Self {
        let sizes = Sizes::new(&header, contents);
        let lens = SECTIONS.map(|description| (description.len)(&sizes));
        header.magic = MAGIC;
        header.version = VERSION;
        header.sections = lens.iter().flatten().count() as u32;

        let mut end = header.table_end();
        let places = lens.map(|len| {
            let start = end.next_multiple_of(ALIGNMENT);
            end = start + len?;
            Some(start..end)
        });
        let sums_offset = end.next_multiple_of(ALIGNMENT);
        header.sums_offset = sums_offset as u64;
        header.file_len = (sums_offset + sums_len(sums_offset - header.table_end())) as u64;
        Self { header, places, is_split: false }
    }

    /// The same file as the graph split by label, if edges have labels.
    pub fn split(&self) -> Option<Self> {
        let mut split = Self { is_split: true, ..self.clone() };
        split.header.nodes =
            self.places[Section::ReplicaLabels as usize].as_ref()?.len() as u64 / 4;
        for (section, own) in SPLIT {
            split.places[section as usize].clone_from(&self.places[own as usize]);
        }
        Some(split)
    }

    pub fn has(&self, section: Section) -> bool {
        self.places[section as usize].is_some()
    }

    pub fn cell_counts(&self) -> CellCounts {
        CellCounts::new(self.header.edges as usize, self.has(Section::Spans))
    }

    /// The bytes of a section. One that the index lacks is empty.
    pub fn range(&self, section: Section) -> Range<usize> {
        self.places[section as usize].clone().unwrap_or_default()
    }

    /// A section of the mapped `file`.
    pub fn view<'a, T: Pod>(&self, file: &'a [u8], section: Section) -> &'a [T] {
        bytemuck::cast_slice(&file[self.range(section)])
    }

    /// The checksums of the blocks between the table and the checksums themselves.
    pub fn block_sums(&self, file: &[u8]) -> Vec<u64> {
        let body = &file[self.header.table_end()..self.header.sums_offset as usize];
        body.par_chunks(BLOCK).map(hash).collect()
    }

    /// Checks every byte after the table.
    pub fn check_sums(&self, file: &[u8]) -> Result<(), Refusal> {
        let stored = &file[self.header.sums_offset as usize..];
        if hash(stored) != self.header.sums_checksum {
            return Err(Refusal::BadBlock { offset: self.header.sums_offset as usize });
        }
        let differs = |(sum, stored): (&u64, &[u8])| sum.to_le_bytes() != stored;
        match self.block_sums(file).iter().zip(stored.chunks(8)).position(differs) {
            Some(block) => {
                Err(Refusal::BadBlock { offset: self.header.table_end() + block * BLOCK })
            }
            None => Ok(()),
        }
    }

    /// The header and table, given the block checksums.
    pub fn seal(&mut self, sums: &[u64]) -> Vec<u8> {
        self.header.sums_checksum = hash(bytemuck::cast_slice(sums));
        let mut bytes = bytemuck::bytes_of(&self.header).to_vec();
        for description in &SECTIONS {
            let Some(place) = &self.places[description.section as usize] else { continue };
            bytes.extend_from_slice(bytemuck::bytes_of(&Entry {
                id: description.section as u32,
                flags: if description.required { REQUIRED } else { 0 },
                offset: place.start as u64,
                len: place.len() as u64,
            }));
        }
        self.header.checksum = hash(&bytes[CHECKSUM.end..]);
        bytes[CHECKSUM].copy_from_slice(&self.header.checksum.to_le_bytes());
        bytes
    }
}
