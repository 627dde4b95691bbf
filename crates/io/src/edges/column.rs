//! One column of a block: keys, or cells that wait to become keys.

use std::borrow::Cow;

use super::held::Held;
use crate::machine::spool::{Spool, Stored};
use crate::report::Result;
use crate::value::{Column, Key, Texts, ValueType, retain};

pub(super) enum BlockColumn {
    Narrow(ValueType, Stored<i64>),
    Wide(ValueType, Held<Key>),
    /// Cells, each ended by a zero byte, that wait for the column's spelling to be settled.
    Written(Stored<u8>),
}

/// The keys of one column of a block, in as few bytes as they came in.
pub struct Keys<'a> {
    /// One of the two is empty.
    narrow: Cow<'a, [i64]>,
    wide: Cow<'a, [Key]>,
}

impl Keys<'_> {
    pub(super) fn len(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    /// The key in a row of the block.
    #[inline]
    pub fn get(&self, row: usize) -> Key {
        self.narrow.get(row).map_or_else(|| self.wide[row], |&key| key.into())
    }

    /// All keys, in order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Key> {
        self.narrow.iter().map(|&key| key.into()).chain(self.wide.iter().copied())
    }
}

impl BlockColumn {
    pub fn new(column: Column, spool: &Spool) -> Result<Self> {
        match column {
            Column::Integers(cells) => Ok(Self::Narrow(ValueType::Integer, spool.store(cells)?)),
            Column::Values(value_type, keys) => Self::of_keys(value_type, keys, spool),
            column => {
                let mut cells = Vec::new();
                for row in 0..column.len() {
                    column.write(row, &mut cells);
                    cells.push(0);
                }
                Ok(Self::Written(spool.store(cells)?))
            }
        }
    }

    pub fn of_keys(value_type: ValueType, keys: Vec<Key>, spool: &Spool) -> Result<Self> {
        if keys.iter().all(|&key| i64::try_from(key).is_ok()) {
            Ok(Self::Narrow(value_type, spool.store(keys.iter().map(|&key| key as i64).collect())?))
        } else {
            Ok(Self::Wide(value_type, spool.store(keys)?.into()))
        }
    }

    /// The type of the keys, unless the cells are still text.
    pub fn value_type(&self) -> Option<ValueType> {
        match *self {
            Self::Narrow(value_type, _) | Self::Wide(value_type, _) => Some(value_type),
            Self::Written(_) => None,
        }
    }

    pub fn keys(&self) -> Result<Keys<'_>> {
        let (narrow, wide) = match self {
            Self::Narrow(_, keys) => (keys.load()?, Cow::default()),
            Self::Wide(_, keys) => (Cow::default(), keys.load()?),
            Self::Written(_) => unreachable!("a column is settled before its keys are used"),
        };
        Ok(Keys { narrow, wide })
    }

    /// Every cell, spelled out. The keys must not be places among big integers.
    pub fn texts(&self) -> Result<Texts> {
        match self {
            Self::Narrow(value_type, _) | Self::Wide(value_type, _) => {
                Ok(Column::Values(*value_type, self.keys()?.iter().collect()).to_texts())
            }
            Self::Written(cells) => {
                let cells = cells.load()?;
                let ended = cells.split_inclusive(|&byte| byte == 0);
                Ok(ended.map(|cell| &cell[..cell.len() - 1]).collect())
            }
        }
    }

    /// The cells whose flag is true.
    pub fn retained(&self, keep: &[bool], spool: &Spool) -> Result<Self> {
        let Some(value_type) = self.value_type() else {
            let mut cells = Column::Texts(self.texts()?);
            cells.retain(keep);
            return Self::new(cells, spool);
        };
        let mut keys = self.keys()?.iter().collect();
        retain(&mut keys, keep);
        Self::of_keys(value_type, keys, spool)
    }
}
