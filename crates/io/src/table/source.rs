//! Where bytes come from: files, folders of parts, pipes, and compressed forms of them.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arrow_array::RecordBatchReader;

use crate::sys::{self, Mmap};
use crate::{Error, IoContext, Resources, Result};

/// Something to read edges or pairs from.
pub struct Input {
    pub(super) name: String,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Path(PathBuf),
    Stream(Stream),
    Arrow(Box<dyn RecordBatchReader + Send>),
}

pub(super) type Stream = Box<dyn Read + Send>;

impl Input {
    /// A file, a folder of part files, or `-` for standard input.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::reader("standard input", io::stdin());
        }
        let name = path.display().to_string().replace(char::is_control, "?");
        Self { name, kind: Kind::Path(path.to_owned()) }
    }

    /// The contents of a file; messages call it `name`.
    pub fn bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self::reader(name, Cursor::new(bytes))
    }

    /// A stream with the contents of a file; messages call it `name`.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self { name: name.to_owned(), kind: Kind::Stream(Box::new(reader)) }
    }

    /// An Arrow table; messages call it `name`.
    pub fn arrow(name: &str, batches: Box<dyn RecordBatchReader + Send>) -> Self {
        Self { name: name.to_owned(), kind: Kind::Arrow(batches) }
    }

    /// The inputs with each folder replaced by its files.
    pub(crate) fn files(inputs: Vec<Input>) -> Result<Vec<Input>> {
        let mut files = Vec::new();
        for input in inputs {
            match &input.kind {
                Kind::Path(path) => match expand(path)?.as_slice() {
                    [] => return Err(Error::data(format!("{} holds no data files", input.name))),
                    paths => files.extend(paths.iter().map(Input::path)),
                },
                _ => files.push(input),
            }
        }
        Ok(files)
    }

    /// The size on disk, if it is known.
    pub(crate) fn size(&self) -> Option<u64> {
        let Kind::Path(path) = &self.kind else { return None };
        fs::metadata(path).ok().filter(|meta| meta.is_file()).map(|meta| meta.len())
    }
}

/// The files under `path` in name order, without Spark's markers (`_SUCCESS`, `.crc`).
pub(crate) fn expand(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(|dir| dir.collect::<io::Result<Vec<_>>>());
    let mut entries = entries.about(path.display())?;
    entries.retain(|entry| !matches!(entry.file_name().as_encoded_bytes(), [b'.' | b'_', ..]));
    entries.sort_by_key(fs::DirEntry::file_name);
    let nested: Result<Vec<_>> = entries.iter().map(|entry| expand(&entry.path())).collect();
    Ok(nested?.concat())
}

/// An open input, decompressed, whose first bytes are known.
pub(super) struct Source {
    pub name: String,
    pub head: Vec<u8>,
    rest: Stream,
    /// The file itself, if it is regular and not compressed.
    file: Option<File>,
    pub consumed: Meter,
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
    pub fn open(input: Input, records: bool) -> Result<Self> {
        let name = input.name;
        let (stream, file): (Stream, _) = match input.kind {
            Kind::Path(path) => {
                let file = File::open(path).about(format_args!("cannot read {name}"))?;
                let regular = file.metadata().is_ok_and(|meta| meta.is_file());
                let handle = file.try_clone().about(&name)?;
                (Box::new(file), regular.then_some(handle))
            }
            Kind::Stream(stream) => (stream, None),
            Kind::Arrow(_) => return Err(Error::usage(format!("{name} is a table, not a file"))),
        };
        let consumed = Meter::default();
        let mut source = Self::peek(name, Box::new(Metered(stream, consumed.clone())), consumed)?;
        source.file = file;
        if records && ![".gz", ".zst", ".zstd"].iter().any(|end| source.name.ends_with(end)) {
            return Ok(source);
        }
        let (name, consumed) = (source.name.clone(), source.consumed.clone());
        let unpacked: Stream = match source.head[..] {
            [0x1f, 0x8b, ..] => Box::new(flate2::read::MultiGzDecoder::new(source.into_stream())),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                Box::new(zstd::Decoder::new(source.into_stream()).about(&name)?)
            }
            _ => return Ok(source),
        };
        Self::peek(name, Box::new(Unpacking(unpacked)), consumed)
    }

    fn peek(name: String, mut rest: Stream, consumed: Meter) -> Result<Self> {
        let mut head = Vec::new();
        rest.by_ref().take(512).read_to_end(&mut head).about(&name)?;
        Ok(Self { name, head, rest, file: None, consumed })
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
        let mut file = crate::atomic::scratch_file(&resources.temp_dir)?;
        let mut stream = BufReader::with_capacity(1 << 20, self.into_stream());
        io::copy(&mut stream, &mut file).and_then(|_| file.rewind()).about(&about)?;
        Ok(file)
    }

    pub fn into_mapped(self, resources: &Resources) -> Result<Mapped> {
        let name = self.name.clone();
        Ok(Mapped { bytes: sys::map(&self.into_file(resources)?).about(&name)?, name })
    }
}

/// Words a decompressor's errors for people.
struct Unpacking(Stream);

impl Read for Unpacking {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the compressed data is damaged or cut off ({error}); copy it again"),
            ),
        })
    }
}
