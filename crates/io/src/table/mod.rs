//! Any supported file as named columns, decoded a chunk at a time.
//!
//! Opening a [`Table`] finds its format and its [`Shape`]. Asking for some of its columns gives a
//! stream of [`Job`]s: cutting them off the input is serial and cheap, and running them is not.

mod arrow;
mod batch;
mod binary;
mod chunks;
mod delimited;
mod encoding;
mod fields;
mod jsonl;
mod parquet;
mod sniff;
mod source;

use std::io::Read;
use std::sync::Arc;

pub(crate) use batch::{Batch, nth};
pub use parquet::quiet_caught_panics;
pub use source::Input;
pub(crate) use source::expand;

use crate::column::trim;
use crate::faults::{Origin, Place};
use crate::roles::Purpose;
use crate::{Error, IoContext, ReadOptions, Resources, Result};
use source::Source;

/// Rows in a chunk of a format that has no lines.
const CHUNK_ROWS: usize = 1 << 16;

/// The columns of a table, and enough of its rows to tell what they hold.
#[derive(Debug)]
pub(crate) struct Shape {
    pub origin: Arc<Origin>,
    /// Empty names where there is no header. No columns at all in an empty file.
    pub columns: Vec<String>,
    pub has_header: bool,
    pub sample: Vec<Vec<String>>,
    pub delimiter: Option<u8>,
    /// What was detected that the user may want to check. Decoding may add to it.
    pub remarks: Arc<encoding::Remarks>,
}

impl Shape {
    fn new(name: &str, unit: &'static str, columns: Vec<String>) -> Self {
        Self {
            origin: Arc::new(Origin { name: name.to_owned(), unit }),
            has_header: columns.iter().any(|name| !name.is_empty()),
            columns,
            sample: Vec::new(),
            delimiter: None,
            remarks: Arc::default(),
        }
    }

    fn place(&self, line: u64) -> Place {
        Place { origin: self.origin.clone(), line }
    }

    /// How a message names a column.
    pub fn label(&self, column: usize) -> String {
        match self.columns.get(column).filter(|name| !name.is_empty()) {
            Some(name) => crate::quoted(name),
            None => (column + 1).to_string(),
        }
    }
}

/// Decodes one chunk.
pub(crate) type Job = Box<dyn FnOnce() -> Result<Batch> + Send>;
pub(crate) type Jobs = Box<dyn Iterator<Item = Result<Job>> + Send>;

/// An open file.
pub(crate) struct Table {
    pub shape: Arc<Shape>,
    start: Box<dyn FnOnce(Arc<[usize]>) -> Result<Jobs>>,
}

impl Table {
    pub fn open(
        input: Input,
        purpose: &Purpose<'_>,
        options: &ReadOptions,
        resources: &Resources,
    ) -> Result<Self> {
        if let source::Kind::Arrow(reader) = input.kind {
            return Ok(arrow::open(&input.name, reader));
        }
        let source = Source::open(input, options.binary.is_some())?;
        if let Some(layout) = options.binary {
            binary::open_records(source.into_mapped(resources)?, layout)
        } else if source.starts_with(binary::NPY_MAGIC) {
            binary::open_npy(source.into_mapped(resources)?)
        } else if source.is_parquet() {
            parquet::open(&source.name.clone(), source.into_file(resources)?)
        } else {
            let chunks = chunks::Chunks::open(source, options)?;
            if jsonl::is_json(chunks.head()) {
                jsonl::open(chunks)
            } else {
                delimited::open(chunks, purpose, options)
            }
        }
    }

    /// The chunks, each to be decoded into the `wanted` columns, in that order.
    pub fn jobs(self, wanted: &[usize]) -> Result<Jobs> {
        (self.start)(wanted.into())
    }
}

/// The trimmed, non-empty lines of a text file, in any encoding or compression that tables take.
pub fn read_lines(input: Input) -> Result<Vec<String>> {
    let source = Source::open(input, false)?;
    let name = source.name.clone();
    let mut bytes = Vec::new();
    encoding::decode(source, None)?.0.read_to_end(&mut bytes).about(&name)?;
    let bytes = encoding::Remarks::default()
        .to_utf8(bytes, false)
        .map_err(|(_, why)| Error::data(format!("{name}: {why}; save the file as UTF-8")))?;
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).map(trim);
    Ok(lines.filter(|line| !line.is_empty()).map(text).collect())
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
