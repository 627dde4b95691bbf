//! What the keys of one graph stand for.

use super::big::{Big, MAX_BIG_DIGITS};
use super::bound::{Bound, number};
use super::column::Column;
use super::hints::Hints;
use super::key::{Gap, Key, MISSING, ValueType};
use super::number::infinity;

/// A value type, with the list that the keys of [`ValueType::BigInteger`] are places in.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    /// The type.
    pub value_type: ValueType,
    /// The distinct values in rising order, if they are big integers.
    pub big_values: &'a [Big],
}

/// A [`Domain`] that owns its list.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scale {
    /// The type.
    pub value_type: ValueType,
    /// The distinct values in rising order, if they are big integers.
    pub big_values: Vec<Big>,
}

impl Scale {
    /// What its keys stand for.
    pub fn domain(&self) -> Domain<'_> {
        Domain { value_type: self.value_type, big_values: &self.big_values }
    }
}

impl From<ValueType> for Domain<'_> {
    fn from(value_type: ValueType) -> Self {
        Self { value_type, big_values: &[] }
    }
}

impl From<ValueType> for Scale {
    fn from(value_type: ValueType) -> Self {
        Self { value_type, big_values: Vec::new() }
    }
}

impl Domain<'_> {
    #[inline]
    pub(crate) fn is_big(self) -> bool {
        self.value_type == ValueType::BigInteger
    }

    /// The value of `key`, which is a whole number. Only a damaged index has a place that is not
    /// in the list.
    pub(crate) fn big(self, key: Key) -> Big {
        if !self.is_big() {
            return Big::new(key.into());
        }
        self.big_values.get(key as usize).copied().unwrap_or_else(Big::zero)
    }

    /// The sum of two whole numbers, spelled out, unless it has too many digits for a value.
    pub(crate) fn show_sum(self, a: Key, b: Key) -> Option<String> {
        let sum = (self.big(a).number() + self.big(b).number()).to_string();
        (sum.trim_start_matches('-').len() <= MAX_BIG_DIGITS).then_some(sum)
    }

    /// The lowest key whose value is not negative.
    pub fn first_not_negative(self) -> Key {
        self.big_values.partition_point(|&value| value < Big::zero()) as Key
    }

    /// The outermost key that the bound `text` allows, or why `text` is no bound on these values.
    pub fn bound(self, text: &[u8], end: Bound, hints: &Hints) -> Result<Key, &'static str> {
        if !self.is_big() || infinity(text).is_some() {
            return self.value_type.bound(text, end, hints);
        }
        let (floor, exact) = big_floor(text, hints)?;
        Ok(match end {
            Bound::Min if exact => self.big_values.partition_point(|&value| value < floor) as Key,
            Bound::Min => self.big_values.partition_point(|&value| value <= floor) as Key,
            Bound::Max => self.big_values.partition_point(|&value| value <= floor) as Key - 1,
        })
    }

    /// The gap that `text` names, or why it names none.
    pub fn gap(self, text: &str, end: Bound, hints: &Hints) -> Result<Gap, &'static str> {
        if !self.is_big() {
            return self.value_type.gap(text, end, hints);
        }
        let (floor, exact) = big_floor(text.trim().as_bytes(), hints)?;
        if floor < Big::zero() {
            return Err("is negative");
        }
        let rounds_up = end == Bound::Min && !exact;
        Ok(floor.distance(Big::new((-i8::from(rounds_up)).into())))
    }

    /// How far apart two values are.
    #[inline]
    pub fn distance(self, a: Key, b: Key) -> Gap {
        if self.is_big() {
            self.big(a).distance(self.big(b))
        } else {
            self.value_type.distance(a, b)
        }
    }

    /// The value of `key`, spelled out.
    pub fn show(self, key: Key) -> String {
        if self.is_big() { self.big(key).to_string() } else { self.value_type.show(key) }
    }

    /// A column of the values of `keys`, of which some may be [`MISSING`].
    pub fn column(self, keys: impl IntoIterator<Item = Key>) -> Column {
        if !self.is_big() {
            return Column::Values(self.value_type, keys.into_iter().collect());
        }
        let spell = |key| if key == MISSING { String::new() } else { self.show(key) };
        Column::Texts(keys.into_iter().map(spell).collect())
    }
}

fn big_floor(text: &[u8], hints: &Hints) -> Result<(Big, bool), &'static str> {
    match Big::parse_long(text) {
        Some(long) => Ok((long, true)),
        None => number(text, hints).map(Big::floor),
    }
}
