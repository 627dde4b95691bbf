//! The bytes of one file or pipe, decompressed.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::archive;
use super::compression::{Packing, Unpacking};
use crate::listing::{Input, Kind, Stream};
use crate::machine::atomic::scratch_file;
use crate::machine::memory::Resources;
use crate::machine::sys::{self, Mmap};
use crate::report::{Error, IoContext, Result};

const PACKED_ENDINGS: [&str; 6] = [".gz", ".zst", ".zstd", ".bz2", ".xz", ".zip"];

/// An open input, decompressed, whose first bytes are known.
pub(super) struct Source {
    pub name: String,
    pub head: Vec<u8>,
    rest: Stream,
    /// The file itself, if it is regular and not compressed.
    file: Option<File>,
    pub consumed: Meter,
    pub is_workbook: bool,
}

/// Counts the bytes taken from the input, before any decompression.
#[derive(Clone, Default)]
pub(super) struct Meter(Arc<AtomicU64>);

impl Meter {
    /// The bytes since the last call.
    pub fn take(&self) -> u64 {
        self.0.swap(0, Relaxed)
    }
}

struct Metered(Stream, Meter);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        self.1.0.fetch_add(len as u64, Relaxed);
        Ok(len)
    }
}

/// The whole of an input, in memory.
pub(super) struct Mapped {
    pub name: String,
    pub bytes: Mmap,
}

impl Source {
    /// Packed `records` can start with any bytes, so only their name can say "compressed".
    pub fn open(input: Input, records: bool, resources: &Resources) -> Result<Self> {
        let name = input.name;
        let (stream, file): (Stream, _) = match input.kind {
            Kind::Path(path) => {
                let file = File::open(path).about(format_args!("cannot read {name}"))?;
                let regular = file.metadata().is_ok_and(|meta| meta.is_file());
                let handle = file.try_clone().about(&name)?;
                (Box::new(file), regular.then_some(handle))
            }
            Kind::Stream(stream) => (stream, None),
            Kind::Arrow(_) | Kind::Columns(_) => {
                return Err(Error::usage(format!("{name} is a table, not a file")));
            }
        };
        let consumed = Meter::default();
        let mut source = Self::peek(name, Box::new(Metered(stream, consumed.clone())), consumed)?;
        source.file = file;
        if records && !PACKED_ENDINGS.iter().any(|end| source.name.ends_with(end)) {
            return Ok(source);
        }
        // An archive may hold a compressed file. Records are unpacked once, as their name says.
        for _ in 0..if records { 1 } else { 2 } {
            let Some(packing) = Packing::of(&source.head) else { break };
            source = source.unpack(packing, resources)?;
        }
        Ok(source)
    }

    fn unpack(self, packing: Packing, resources: &Resources) -> Result<Self> {
        let (name, consumed) = (self.name.clone(), self.consumed.clone());
        let unpacked = match packing {
            Packing::Compressed(codec) => codec.decode(self.into_stream()).about(&name)?,
            Packing::Zip => {
                let file = self.into_file(resources)?;
                if archive::is_workbook(&file) {
                    let empty = Self::peek(name, Box::new(io::empty()), consumed)?;
                    return Ok(Self { file: Some(file), is_workbook: true, ..empty });
                }
                let metered = |entry| Box::new(Metered(entry, consumed.clone())) as Stream;
                archive::only_table(&name, file, metered)?
            }
        };
        Self::peek(name, Box::new(Unpacking(unpacked)), consumed)
    }

    fn peek(name: String, mut rest: Stream, consumed: Meter) -> Result<Self> {
        let mut head = Vec::new();
        rest.by_ref().take(512).read_to_end(&mut head).about(&name)?;
        Ok(Self { name, head, rest, file: None, consumed, is_workbook: false })
    }

    pub fn starts_with(&self, magic: &[u8]) -> bool {
        self.head.starts_with(magic)
    }

    /// Text can start with `PAR1` too, but has no control character next.
    pub fn is_parquet(&self) -> bool {
        matches!(self.head[..], [b'P', b'A', b'R', b'1', next, ..] if next > 13 && next < 32)
            || self.starts_with(b"PAR1") && self.head.contains(&0)
    }

    pub fn into_stream(self) -> Stream {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }

    /// The input as a file that can be read anywhere; a stream is first copied to a scratch file.
    pub fn into_file(mut self, resources: &Resources) -> Result<File> {
        if let Some(file) = self.file.take() {
            return Ok(file);
        }
        let about = format!("cannot copy {} to {}", self.name, resources.temp_dir.display());
        let mut file = scratch_file(&resources.temp_dir)?;
        let mut stream = BufReader::with_capacity(1 << 20, self.into_stream());
        io::copy(&mut stream, &mut file).and_then(|_| file.rewind()).about(&about)?;
        Ok(file)
    }

    pub fn into_mapped(self, resources: &Resources) -> Result<Mapped> {
        let name = self.name.clone();
        Ok(Mapped { bytes: sys::map(&self.into_file(resources)?).about(&name)?, name })
    }
}
