//! Compressed streams, told by their first bytes.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use crate::listing::Stream;

/// `zstd --long=31` writes the widest window that there is: 2 GiB, used only as far as the data
/// goes.
const ZSTD_WINDOW_BITS: u32 = 31;
/// Four times the dictionary of `xz -9`, which the decoder takes at once.
const XZ_MEMORY_KIB: u32 = 257 << 10;

/// What a file is wrapped in.
pub(super) enum Packing {
    Compressed(Codec),
    Zip,
}

pub(super) enum Codec {
    Gzip,
    Zstd,
    Bzip2,
    Xz,
}

impl Packing {
    pub fn of(head: &[u8]) -> Option<Self> {
        Some(Self::Compressed(match head {
            [0x1f, 0x8b, ..] => Codec::Gzip,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Codec::Zstd,
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Codec::Bzip2,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Codec::Xz,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => return Some(Self::Zip),
            _ => return None,
        }))
    }
}

impl Codec {
    /// The data of all members of `stream`, one after another.
    pub fn decode(self, stream: Stream) -> io::Result<Stream> {
        let stream = BufReader::with_capacity(1 << 16, stream);
        Ok(match self {
            Self::Gzip => Box::new(GzipMembers(Some(GzDecoder::new(stream)))),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stream)?;
                decoder.window_log_max(ZSTD_WINDOW_BITS)?;
                Box::new(decoder)
            }
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(stream)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new_mem_limit(stream, true, XZ_MEMORY_KIB)),
        })
    }
}

/// As `MultiGzDecoder`, but passes over the zeros with which tapes and some servers pad a member.
struct GzipMembers(Option<GzDecoder<BufReader<Stream>>>);

impl Read for GzipMembers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let len = member.read(buffer)?;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 =
                self.0.take().filter(|_| has_more).map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Says whether anything follows the zeros.
fn skip_zeros(stream: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = stream.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => stream.consume(zeros),
        }
    }
}

/// Words a decompressor's errors for people.
pub(super) struct Unpacking(pub Stream);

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
