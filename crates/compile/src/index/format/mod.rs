//! The bytes of an index: header, section table and checksums. See `docs/index-format.md`.
//!
//! Each released version has a reader that gives a [`Layout`]. Only the newest is written.

mod columns;
mod header;
mod layout;
mod refusal;
mod sections;
mod v1;

pub(crate) use columns::{AMOUNTS, CellCounts, ColumnEntry, LABELS, PART};
pub(crate) use header::{Header, MAGIC, decode_type, encode_type, hash};
pub(crate) use layout::Layout;
pub(crate) use refusal::Refusal;
pub(crate) use sections::{Contents, LabelSizes, NameSizes, Section};

/// Finds the sections of an index of any released version.
pub(crate) fn read(file: &[u8]) -> Result<Layout, Refusal> {
    let header = Header::read(file)?;
    match header.version {
        0 => Err(Refusal::Damaged("it has no format version")),
        1 => v1::read(header, file),
        version => Err(Refusal::NewerVersion { found: version, known: header::VERSION }),
    }
}
