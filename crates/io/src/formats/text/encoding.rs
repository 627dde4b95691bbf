//! Text in any encoding, as UTF-8.
//!
//! A marked or named encoding is decoded as a stream. Otherwise each chunk is checked, on the
//! thread that parses it, and one that is not UTF-8 is taken for Windows-1252.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fields::count_lines;
use super::foreign::identify;
use crate::formats::source::Source;
use crate::listing::Stream;
use crate::report::{Error, IoContext, Result, quoted};

/// The source's text without its byte-order mark, and whether its encoding is certain.
pub(super) fn decode(source: Source, label: Option<&str>) -> Result<(Stream, bool)> {
    let name = source.name.clone();
    if let Some(what) = identify(&source.head) {
        return Err(Error::data(format!("{name} {what}")));
    }
    let named = label.map(|label| {
        let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        known(label).or_else(|| known(&label.replace(['-', '_'], ""))).ok_or_else(|| {
            let label = quoted(label);
            Error::usage(format!("--encoding {label} is unknown; try utf-8 or windows-1252"))
        })
    });
    let marked = Encoding::for_bom(&source.head);
    let encoding = marked.map(|it| it.0).or(named.transpose()?).or(unmarked_utf16(&source.head));
    let mut stream = source.into_stream();
    let mark = &mut [0; 3][..marked.map_or(0, |it| it.1)];
    stream.read_exact(mark).about(&name)?;
    if let Some(encoding) = encoding.filter(|&encoding| encoding != UTF_8) {
        stream = Box::new(Transcoder {
            input: BufReader::with_capacity(1 << 16, stream),
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            ready: io::Cursor::default(),
        });
    }
    Ok((stream, encoding.is_some()))
}

/// In UTF-16, text that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let units = head.len() / 2;
    let mostly =
        |is: fn(&[u8]) -> bool| head.chunks_exact(2).filter(|it| is(it)).count() * 2 > units;
    if mostly(|unit| matches!(unit, [9..=126, 0])) {
        Some(UTF_16LE)
    } else {
        mostly(|unit| matches!(unit, [0, 9..=126])).then_some(UTF_16BE)
    }
}

/// Decodes strictly: replacing bad bytes could make two ids one.
struct Transcoder {
    input: BufReader<Stream>,
    decoder: Option<Decoder>,
    ready: io::Cursor<Vec<u8>>,
}

impl Read for Transcoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let input = self.input.fill_buf()?;
            let last = input.is_empty();
            let mut output = vec![0; 3 * input.len() + 16];
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, &mut output, last);
            if let DecoderResult::Malformed(..) = result {
                let name = decoder.encoding().name();
                let message = format!("the text is not valid {name}; check --encoding");
                return Err(io::Error::new(io::ErrorKind::InvalidData, message));
            }
            self.input.consume(read);
            output.truncate(written);
            self.ready = io::Cursor::new(output);
            if last {
                self.decoder = None;
            }
        }
        self.ready.read(buffer)
    }
}

const SAW_UTF8: u8 = 1;
const SAW_LEGACY: u8 = 2;

/// Makes the chunks of one file UTF-8, and sees to it that all have the same encoding.
#[derive(Debug)]
pub(super) struct Recoder {
    /// Whether the text is known to be UTF-8 already.
    certain: bool,
    seen: AtomicU8,
}

impl Recoder {
    pub fn new(certain: bool) -> Self {
        Self { certain, seen: 0.into() }
    }

    /// Whether a chunk has been taken for Windows-1252.
    pub fn saw_legacy(&self) -> bool {
        self.seen.load(Relaxed) & SAW_LEGACY != 0
    }

    /// A chunk as UTF-8, or how many lines down the trouble is and what it is.
    pub fn to_utf8(&self, bytes: Vec<u8>) -> Result<Vec<u8>, (u32, &'static str)> {
        if bytes.is_ascii() {
            return Ok(bytes);
        }
        let lines = |at: usize| count_lines(&bytes[..at]) as u32;
        let valid = Encoding::utf8_valid_up_to(&bytes);
        let seen = match valid == bytes.len() {
            true => SAW_UTF8,
            false if self.certain => return Err((lines(valid), "the text is not valid UTF-8")),
            // Legacy text makes up a UTF-8 sequence by chance now and then, but not often.
            false if is_often_utf8(&bytes) => SAW_UTF8 | SAW_LEGACY,
            false => SAW_LEGACY,
        };
        if self.seen.fetch_or(seen, Relaxed) | seen == SAW_UTF8 | SAW_LEGACY {
            let at = if seen == SAW_UTF8 { Encoding::ascii_valid_up_to(&bytes) } else { valid };
            return Err((lines(at), "the file mixes UTF-8 with another encoding"));
        }
        if seen == SAW_UTF8 {
            return Ok(bytes);
        }

        Ok(WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned().into_bytes())
    }
}

fn is_often_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for part in bytes.utf8_chunks() {
        good += part.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        bad += part.invalid().len();
    }
    good * 1000 > bad
}
