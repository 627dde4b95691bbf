//! Keys spelled out again.

use super::span;
use std::io::Write;

use super::key::{Key, ValueType, key_float};
use super::{date, number};

impl ValueType {
    /// Appends the value of `key`: a plain number, or ISO 8601.
    pub fn write(self, key: Key, out: &mut Vec<u8>) {
        match self {
            // 64 bits are spelled much faster than 128.
            Self::Integer | Self::BigInteger => match i64::try_from(key) {
                Ok(short) => push_integer(short, out),
                Err(_) => push_integer(key, out),
            },
            Self::TimeOfDay | Self::Duration => span::write(key, out),
            Self::Decimal { scale } => number::write_decimal(key, scale.into(), out),
            Self::Float32 => drop(write!(out, "{:?}", key_float(key) as f32)),
            Self::Float64 => drop(write!(out, "{:?}", key_float(key))),
            Self::Date => date::write(key, false, out),
            Self::Time { zoned, .. } => {
                date::write(key, true, out);
                out.extend(zoned.then_some(b'Z'));
            }
        }
    }

    /// Appends the value of `key` as JSON: a number where it can be one, else a string.
    pub fn write_json(self, key: Key, out: &mut Vec<u8>) {
        let is_string =
            self.is_time() || self.is_span() || self.is_float() && !key_float(key).is_finite();
        out.extend(is_string.then_some(b'"'));
        self.write(key, out);
        out.extend(is_string.then_some(b'"'));
    }

    /// The value of `key`, spelled out.
    pub fn show(self, key: Key) -> String {
        let mut text = Vec::new();
        self.write(key, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }
}

#[inline]
pub(crate) fn push_integer(number: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Appends `text` as a JSON string.
pub(crate) fn json_string(text: &[u8], out: &mut Vec<u8>) {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\');
    if text.iter().all(|&byte| is_plain(byte)) {
        out.push(b'"');
        out.extend_from_slice(text);
        return out.push(b'"');
    }
    // Writing to a vector cannot fail.
    let _ = serde_json::to_writer(out, &String::from_utf8_lossy(text));
}
