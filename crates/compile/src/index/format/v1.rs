//! The reader of format version 1.

use std::cmp::Ordering;
use std::ops::Range;

use uptrail_io::edges::{MAX_EDGES, MAX_NODES};
use uptrail_io::value::Big;

use super::columns::{ColumnEntry, PART};
use super::header::{CHECKSUM, Entry, Header, REQUIRED, decode_type, hash};
use super::layout::{ALIGNMENT, Layout, Places, sums_len};
use super::refusal::Refusal;
use super::sections::{Contents, LabelSizes, NameSizes, SECTIONS, Section, Sizes};

/// Checks the header and table, and that every section has its size and is in the file.
pub(super) fn read(header: Header, file: &[u8]) -> Result<Layout, Refusal> {
    let table = checked_table(&header, file)?;
    check_counts(&header, file)?;
    refuse_unknown_meanings(&header)?;
    let layout = Layout { header, places: place_sections(&header, table)?, is_split: false };
    check_lengths(&layout, checked_columns(&layout, file)?)?;
    layout.split().map_or(Ok(()), |split| check_counts(&split.header, file))?;
    Ok(layout)
}

/// The section table, if it and the header pass their checksum and the file has its length.
fn checked_table<'a>(header: &Header, file: &'a [u8]) -> Result<&'a [u8], Refusal> {
    let cut_off = |expected| Refusal::CutOff { found: file.len(), expected };
    let start = file.get(..header.table_end()).ok_or(cut_off(header.table_end()))?;
    if hash(&start[CHECKSUM.end..]) != header.checksum {
        return Err(Refusal::Damaged("its header fails its checksum"));
    }
    match (file.len() as u64).cmp(&header.file_len) {
        Ordering::Less => Err(cut_off(header.file_len as usize)),
        Ordering::Greater => Err(Refusal::Damaged("bytes follow its end")),
        Ordering::Equal => Ok(&start[size_of::<Header>()..]),
    }
}

fn check_counts(header: &Header, file: &[u8]) -> Result<(), Refusal> {
    let body = header.table_end()..header.sums_offset as usize;
    let plausible = header.nodes <= MAX_NODES as u64
        && header.edges <= MAX_EDGES
        && (header.nodes == 0) == (header.edges == 0)
        && header.value_width <= 16
        && (body.start..=file.len()).contains(&body.end)
        && file.len() - body.end == sums_len(body.len());
    if plausible { Ok(()) } else { Err(Refusal::Damaged("its header is inconsistent")) }
}

/// A later uptrail may give a meaning to what is zero or out of range today.
fn refuse_unknown_meanings(header: &Header) -> Result<(), Refusal> {
    let is_known = decode_type(header.value_type).is_some()
        && header.undirected <= 1
        && header.reserved.iter().all(|&byte| byte == 0);
    if is_known { Ok(()) } else { Err(Refusal::NewerFeature) }
}

fn place_sections(header: &Header, table: &[u8]) -> Result<Places, Refusal> {
    let body = header.table_end()..header.sums_offset as usize;
    let mut places = [const { None }; SECTIONS.len()];
    for entry in table.chunks_exact(size_of::<Entry>()).map(bytemuck::pod_read_unaligned::<Entry>) {
        let place = entry.offset as usize..entry.offset.saturating_add(entry.len) as usize;
        if place.start < body.start || place.end > body.end || place.start % ALIGNMENT != 0 {
            return Err(Refusal::Damaged("a section is out of place"));
        }
        match places.get_mut(entry.id as usize) {
            Some(Some(_)) => return Err(Refusal::Damaged("a section is listed twice")),
            Some(_) if entry.flags & !REQUIRED != 0 => return Err(Refusal::NewerFeature),
            Some(known) => *known = Some(place),
            None if entry.flags & REQUIRED != 0 => return Err(Refusal::NewerFeature),
            None => {}
        }
    }
    Ok(places)
}

/// The entries of the further columns, if each could be one.
fn checked_columns<'a>(layout: &Layout, file: &'a [u8]) -> Result<&'a [ColumnEntry], Refusal> {
    let damaged = Refusal::Damaged("its columns are inconsistent");
    let columns: &[ColumnEntry] =
        bytemuck::try_cast_slice(&file[layout.range(Section::Columns)]).map_err(|_| damaged)?;
    if !columns.iter().all(ColumnEntry::is_known) {
        // The entries are not under the header's checksum, so this may be damage.
        layout.check_sums(file)?;
        return Err(Refusal::NewerFeature);
    }
    let plausible = columns.iter().all(|it| it.width <= 16 && it.big_values <= file.len() as u64)
        && columns.is_sorted_by(|a, b| a.role == PART || a.role < b.role)
        && layout.cell_counts().values as u64 <= MAX_EDGES;
    if plausible { Ok(columns) } else { Err(damaged) }
}

fn check_lengths(layout: &Layout, columns: &[ColumnEntry]) -> Result<(), Refusal> {
    let len = |section| layout.range(section).len();
    let names = NameSizes {
        folded: layout.has(Section::FoldedNames),
        numeric: len(Section::NameOffsets) == 0,
        table_len: len(Section::NumberNodes) / 4 + len(Section::NameTable) / 8,
        text_len: len(Section::NameBytes),
    };
    let big_values = len(Section::BigValues) / size_of::<Big>();
    let contents = Contents {
        names,
        big_values,
        columns,
        has_ends: layout.has(Section::Spans),
        reading: len(Section::Reading),
        labels: LabelSizes {
            distinct: (len(Section::LabelOffsets) / 8).saturating_sub(1),
            text_len: len(Section::LabelBytes),
            replicas: len(Section::ReplicaLabels) / 4,
        },
    };
    let sizes = Sizes::new(&layout.header, &contents);
    for description in &SECTIONS {
        let found = layout.places[description.section as usize].as_ref().map(Range::len);
        if found != (description.len)(&sizes) {
            return Err(Refusal::Damaged("a section is missing or has the wrong size"));
        }
    }
    Ok(())
}
