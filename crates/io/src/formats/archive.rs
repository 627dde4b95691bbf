//! A ZIP archive of one table.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use crate::listing::Stream;
use crate::report::{Error, IoContext, Result, counted, quoted};

/// How many entries a message names.
const SHOWN: usize = 5;

/// Whether the archive is an Excel workbook.
pub(super) fn is_workbook(file: &File) -> bool {
    ZipArchive::new(file).is_ok_and(|archive| archive.index_for_name("xl/workbook.xml").is_some())
}

/// The contents of the archive's one table. Its packed bytes pass through `metered`.
pub(super) fn only_table(
    name: &str,
    file: File,
    metered: impl FnOnce(Stream) -> Stream,
) -> Result<Stream> {
    let damaged = |error: ZipError| {
        Error::data(format!(
            "{name}: the ZIP archive is damaged or cut off ({error}); copy it again"
        ))
    };
    let mut archive = ZipArchive::new(file).map_err(damaged)?;
    let names = archive.file_names().map(|entry| entry.map(String::from));
    let index = choose(name, &names.collect::<Result<Vec<_>, _>>().map_err(damaged)?)?;

    // The crate's own reader borrows the archive, so only the entry's place is taken from it.
    let entry = archive.by_index_raw(index).map_err(damaged)?;
    let (method, len, crc) = (entry.compression(), entry.compressed_size(), entry.crc32());
    let is_readable = !entry.encrypted()
        && [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method);
    let Some(start) = entry.data_start().filter(|_| is_readable) else {
        return Err(Error::data(format!(
            "{name} is a ZIP archive that is encrypted, or packed in a rare way; unpack it"
        )));
    };
    drop(entry);
    let mut file = archive.into_inner();
    file.seek(SeekFrom::Start(start)).about(name)?;
    let packed = metered(Box::new(file.take(len)));
    let data = if method == CompressionMethod::STORE {
        packed
    } else {
        Box::new(DeflateDecoder::new(packed))
    };
    Ok(Box::new(Checked { data: CrcReader::new(data), crc }))
}

/// Which of the `entries` is the table.
fn choose(name: &str, entries: &[String]) -> Result<usize> {
    if entries.iter().any(|entry| entry == "[Content_Types].xml" || entry == "content.xml") {
        return Err(Error::data(format!(
            "{name} is an office file, but no workbook of the kind .xlsx; save the sheet as that, or as CSV"
        )));
    }
    let tables: Vec<usize> =
        (0..entries.len()).filter(|&index| may_be_data(&entries[index])).collect();
    if let [only] = tables[..] {
        return Ok(only);
    }
    let shown: Vec<_> = tables.iter().take(SHOWN).map(|&index| quoted(&entries[index])).collect();
    Err(Error::data(format!(
        "{name} is a ZIP archive of {} ({}); unpack it, or pipe one in through unzip -p",
        counted(tables.len() as u64, "file"),
        shown.join(", ")
    )))
}

/// Folders, the Finder's notes, and a read-me or licence are not.
fn may_be_data(entry: &str) -> bool {
    let file = entry.rsplit('/').next().unwrap_or(entry).to_lowercase();
    let is_aside =
        [".", "readme", "license", "licence"].iter().any(|start| file.starts_with(start));
    !file.is_empty() && !is_aside && !entry.starts_with("__MACOSX/")
}

/// Fails at the end of `data` unless it had this checksum.
struct Checked {
    data: CrcReader<Stream>,
    crc: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.data.read(buffer)? {
            0 if !buffer.is_empty() && self.data.crc().sum() != self.crc => {
                Err(io::Error::other("its checksum is wrong"))
            }
            len => Ok(len),
        }
    }
}
