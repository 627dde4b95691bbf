//! Node ids.

use std::cmp::Ordering;

use super::show::push_integer;

/// A node id. Ids are text; `Number` is only a faster way to hold the plain spelling of one.
///
/// Numbers sort first and by size, then other texts by their bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name<'a> {
    /// Up to 18 digits, with no sign or leading zero.
    Number(u64),
    /// Anything else.
    Text(&'a [u8]),
}

impl<'a> Name<'a> {
    /// The name spelled `text`.
    #[inline]
    pub fn new(text: &'a [u8]) -> Self {
        plain_number(text).map_or(Self::Text(text), Self::Number)
    }

    /// Appends the name's spelling.
    #[inline]
    pub fn write(self, out: &mut Vec<u8>) {
        match self {
            Self::Number(number) => push_integer(number, out),
            Self::Text(text) => out.extend_from_slice(text),
        }
    }
}

impl std::fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => String::from_utf8_lossy(text).fmt(f),
        }
    }
}

impl Ord for Name<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Number(_), Self::Text(_)) => Ordering::Less,
            (Self::Text(_), Self::Number(_)) => Ordering::Greater,
        }
    }
}

impl PartialOrd for Name<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Plain numbers are below this.
pub(super) const NUMBER_LIMIT: i64 = 10_i64.pow(18);

#[inline]
fn plain_number(text: &[u8]) -> Option<u64> {
    if matches!(text, [] | [b'0', _, ..]) || text.len() > 18 {
        return None;
    }
    text.iter().try_fold(0, |number, byte| {
        byte.is_ascii_digit().then(|| number * 10 + u64::from(byte - b'0'))
    })
}
