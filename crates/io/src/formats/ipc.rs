//! Arrow's own files (Feather, version 2) and streams, used in place.
//!
//! The messages are found here and not by the crate's readers, which would allocate whatever sizes
//! a damaged file claims.

use std::sync::{Arc, OnceLock};

use arrow_array::RecordBatch;
use arrow_buffer::Buffer;
use arrow_ipc::convert::try_fb_to_schema;
use arrow_ipc::reader::FileDecoder;
use arrow_ipc::{Block, Message, MetadataVersion};
use arrow_schema::Schema;

use super::arrow::Batches;
use super::int128::WideIntegers;
use super::source::Mapped;
use super::table::{CHUNK_ROWS, Table};
use crate::machine::guarded;
use crate::report::{Error, Result};

const FORMAT: &str = "Arrow";
const FILE_MAGIC: &[u8] = b"ARROW1";
const CONTINUATION: &[u8] = &[0xff; 4];
/// Neither codec packs tighter than this.
const MOST_PACKING: usize = 1 << 16;

type Parsed<T> = Result<T, String>;

pub(super) fn is_ipc(head: &[u8]) -> bool {
    head.starts_with(b"ARROW1\0") || head.starts_with(CONTINUATION)
}

pub(super) fn open(
    file: Mapped,
    bytes_are_text: Arc<OnceLock<bool>>,
    memory: usize,
) -> Result<Table> {
    let name = file.name;
    let bytes = Buffer::from(bytes::Bytes::from_owner(file.bytes));
    let contents = guarded(FORMAT, || {
        if bytes.starts_with(FILE_MAGIC) { read_footer(&bytes) } else { read_stream(&bytes) }
    });
    let Contents { schema, wide, version, blocks } =
        contents.map_err(|why| Error::data(format!("{name}: {why}")))?;
    let batches = Batches::new(&name, &wide.restored_schema(&schema), bytes_are_text);
    Ok(batches.into_table(move |projection| {
        let mut decoder =
            FileDecoder::new(Arc::new(schema), version).with_projection(projection.clone());
        Ok(Box::new(blocks.into_iter().filter_map(move |block| {
            let batch = guarded(FORMAT, || decode(&mut decoder, &block, &bytes, memory));
            Some(batch.transpose()?.and_then(|it| wide.restore(it, &projection).map_err(text)))
        })))
    }))
}

struct Contents {
    schema: Schema,
    wide: WideIntegers,
    version: MetadataVersion,
    /// The dictionaries and batches, in the order in which they are to be read.
    blocks: Vec<Block>,
}

fn text(error: impl ToString) -> String {
    error.to_string()
}

fn cut_off() -> String {
    "it is cut off".into()
}

fn read_footer(bytes: &[u8]) -> Parsed<Contents> {
    let (body, len) =
        bytes.strip_suffix(FILE_MAGIC).and_then(|it| it.split_last_chunk()).ok_or_else(cut_off)?;
    let start = body.len().checked_sub(u32::from_le_bytes(*len) as usize).ok_or_else(cut_off)?;
    let footer = arrow_ipc::root_as_footer(&body[start..]).map_err(text)?;
    let blocks = footer
        .dictionaries()
        .into_iter()
        .chain(footer.recordBatches())
        .flatten()
        .copied()
        .collect();
    let (schema, wide) = schema_in(&body[start..], footer_schema)?;
    Ok(Contents { schema, wide, version: footer.version(), blocks })
}

/// The schema that `find` finds in a message or a footer.
fn schema_in(
    buffer: &[u8],
    find: fn(&[u8]) -> Option<arrow_ipc::Schema<'_>>,
) -> Parsed<(Schema, WideIntegers)> {
    let missing = || "it has no little-endian schema".to_owned();
    let schema = find(buffer).filter(|it| it.endianness().equals_to_target_endianness());
    let (wide, disguised) = WideIntegers::disguise(schema.ok_or_else(missing)?);
    Ok((try_fb_to_schema(find(&disguised).ok_or_else(missing)?).map_err(text)?, wide))
}

fn footer_schema(footer: &[u8]) -> Option<arrow_ipc::Schema<'_>> {
    arrow_ipc::root_as_footer(footer).ok()?.schema()
}

fn message_schema(message: &[u8]) -> Option<arrow_ipc::Schema<'_>> {
    arrow_ipc::root_as_message(message).ok()?.header_as_schema()
}

/// The schema that a stream starts with.
pub(super) fn stream_schema(bytes: &[u8]) -> Parsed<(Schema, WideIntegers)> {
    let (first, _) = message_at(bytes)?.ok_or_else(cut_off)?;
    schema_in(first._tab.buf(), message_schema)
}

fn read_stream(bytes: &[u8]) -> Parsed<Contents> {
    let (first, mut at) = message_at(bytes)?.ok_or_else(cut_off)?;
    let (schema, wide) = stream_schema(bytes)?;
    let mut contents = Contents { schema, wide, version: first.version(), blocks: Vec::new() };
    while at < bytes.len() {
        let Some((message, head_len)) = message_at(&bytes[at..])? else {
            return if bytes.len() - at <= 8 {
                Ok(contents)
            } else {
                Err("more follows its end".into())
            };
        };
        contents.blocks.push(Block::new(at as i64, head_len as i32, message.bodyLength()));
        let body_len = usize::try_from(message.bodyLength()).map_err(text)?;
        at =
            Some(at + head_len + body_len).filter(|&end| end <= bytes.len()).ok_or_else(cut_off)?;
    }
    Ok(contents)
}

/// The message that `bytes` start with and where its body starts, or `None` at the end of a stream.
fn message_at(bytes: &[u8]) -> Parsed<Option<(Message<'_>, usize)>> {
    let (len, rest) = bytes
        .strip_prefix(CONTINUATION)
        .unwrap_or(bytes)
        .split_first_chunk()
        .ok_or_else(cut_off)?;
    let head = rest.get(..u32::from_le_bytes(*len) as usize).ok_or_else(cut_off)?;
    if head.is_empty() {
        return Ok(None);
    }
    Ok(Some((
        arrow_ipc::root_as_message(head).map_err(text)?,
        bytes.len() - rest.len() + head.len(),
    )))
}

/// The batch in `block`; nothing if it holds a dictionary.
fn decode(
    decoder: &mut FileDecoder,
    block: &Block,
    bytes: &Buffer,
    memory: usize,
) -> Parsed<Option<RecordBatch>> {
    let [offset, head_len, body_len] =
        [block.offset(), block.metaDataLength().into(), block.bodyLength()].map(|it| it as usize);
    let len = head_len.saturating_add(body_len);
    let whole = bytes.get(offset..).and_then(|rest| rest.get(..len)).ok_or_else(cut_off)?;
    let (message, _) = message_at(whole)?.ok_or_else(cut_off)?;
    let dictionary = message.header_as_dictionary_batch();
    let batch = dictionary
        .map_or(message.header_as_record_batch(), |it| it.data())
        .ok_or("it holds no table")?;
    check_sizes(batch, &whole[head_len..], memory)?;

    let buffer = bytes.slice_with_length(offset, len);
    match dictionary {
        Some(_) => decoder.read_dictionary(block, &buffer).map(|()| None).map_err(text),
        None => decoder.read_record_batch(block, &buffer).map_err(text),
    }
}

fn check_sizes(batch: arrow_ipc::RecordBatch<'_>, body: &[u8], memory: usize) -> Parsed<()> {
    // A packed buffer starts with its unpacked length, or with -1 if it is stored as it is.
    let unpacked_len = |buffer: &arrow_ipc::Buffer| {
        let len =
            body.get(buffer.offset() as usize..)?.first_chunk().filter(|_| buffer.length() >= 8)?;
        usize::try_from(i64::from_le_bytes(*len)).ok()
    };
    let buffers = batch.buffers().filter(|_| batch.compression().is_some()).into_iter().flatten();
    let unpacked = buffers.filter_map(unpacked_len).fold(0, usize::saturating_add);
    let most_rows = CHUNK_ROWS + 8 * body.len().saturating_add(unpacked).min(usize::MAX / 16);
    if unpacked > body.len() * MOST_PACKING || batch.length() as usize > most_rows {
        return Err("a batch claims more than it can hold".into());
    }
    if unpacked > memory {
        return Err(format!("a batch unpacks to {unpacked} bytes, which is more than --memory"));
    }
    Ok(())
}
