//! How an edge is laid out in words, so that the words sort as edges do.

use std::ops::Range;

use uptrail_io::edges::Payload;
use uptrail_io::value::Key;
use uptrail_io::{Error, Result};

use super::census::Extent;

/// The most words in a record. Each size that the sort knows is compiled apart.
const MOST_WORDS: usize = 32;

/// Calls `$function::<W>` with the least `W` that the sort knows of at least `$words`.
macro_rules! with_words {
    ($words:expr, $function:ident($($argument:expr),*)) => {
        match $words {
            ..=4 => $function::<4>($($argument),*),
            5 => $function::<5>($($argument),*),
            6..=7 => $function::<7>($($argument),*),
            8..=12 => $function::<12>($($argument),*),
            _ => $function::<32>($($argument),*),
        }
    };
}
pub(super) use with_words;

/// Where a record has the key of one column, as its distance from the lowest.
#[derive(Clone)]
pub(super) struct Field {
    words: Range<usize>,
    pub extent: Extent,
}

impl Field {
    #[inline(always)]
    pub fn put<const W: usize>(&self, key: Key, record: &mut [u32; W]) {
        let mut distance = key.wrapping_sub(self.extent.lowest) as u128;
        if self.words.len() == 1 {
            return record[self.words.start] = distance as u32;
        }
        for word in record[self.words.clone()].iter_mut().rev() {
            *word = distance as u32;
            distance >>= 32;
        }
    }

    #[inline(always)]
    fn distance<const W: usize>(&self, record: &[u32; W]) -> u128 {
        if self.words.len() == 1 {
            return record[self.words.start].into();
        }
        record[self.words.clone()].iter().fold(0, |high, &word| high << 32 | u128::from(word))
    }

    #[inline]
    pub fn key<const W: usize>(&self, record: &[u32; W]) -> Key {
        self.extent.lowest.wrapping_add_unsigned(self.distance(record))
    }

    /// Its cells in `records`, as an index holds them.
    pub fn cells<const W: usize>(&self, records: &[[u32; W]]) -> Vec<u8> {
        let width = self.extent.width();
        // Each is stored whole, and its unused high bytes are overwritten by the next.
        let mut cells = vec![0; width * records.len() + 16];
        for (index, record) in records.iter().enumerate() {
            cells[index * width..][..16].copy_from_slice(&self.distance(record).to_le_bytes());
        }
        cells.truncate(width * records.len());
        cells
    }
}

/// A record is an edge's value, source, label, target, end, amount and row, and then zeros.
pub(super) struct Packing {
    /// One for each column of the payload.
    pub fields: Vec<Field>,
    /// The words of the source and of the target.
    pub ends: [usize; 2],
    pub row: usize,
}

impl Packing {
    /// For columns with these `extents`.
    pub fn new(payload: &Payload, extents: &[Extent]) -> Result<Self> {
        let has_label = usize::from(payload.has_labels);
        let (mut fields, mut ends, mut next) = (Vec::new(), [0; 2], 0);
        for (column, &extent) in extents.iter().enumerate() {
            if Some(column) == payload.label_column() {
                fields.push(Field { words: ends[0] + 1..ends[1], extent });
                continue;
            }
            let words = next..next + extent.width().div_ceil(4).max(1);
            next = words.end;
            fields.push(Field { words, extent });
            if column + 1 == payload.value_columns().end {
                ends = [next, next + 1 + has_label];
                next = ends[1] + 1;
            }
        }
        if next >= MOST_WORDS {
            return Err(Error::data(format!(
                "an edge's columns take more than the limit of {} bytes; give --value fewer",
                4 * (MOST_WORDS - 3)
            )));
        }
        Ok(Self { fields, ends, row: next })
    }

    pub fn words(&self) -> usize {
        self.row + 1
    }
}
