//! Distances between values, as numbers to reckon with and as the cells of a table.

use num_bigint::BigInt;

use super::bound::Bound;
use super::column::Column;
use super::domain::Domain;
use super::hints::Hints;
use super::key::{Gap, Key, MISSING, SECOND, ValueType, key_float};
use super::number::MAX_DIGITS;

impl Domain<'_> {
    /// A distance as the nearest double: its *length*. That counts keys, or for floats and big
    /// integers, ones.
    #[inline]
    pub fn length(self, Gap { high: (top, high), low }: Gap) -> f64 {
        const WORD: f64 = u128::MAX as f64;
        match self.value_type.is_float() {
            true => f64::from_bits(low as u64),
            false => (f64::from(top) * WORD + high as f64) * WORD + low as f64,
        }
    }

    /// The length of a second between times, and else of 1.
    pub fn unit_length(self) -> f64 {
        match self.value_type {
            ValueType::Decimal { scale } => 10_u128.pow(scale.into()) as f64,
            other if other.is_number() => 1.0,
            _ => SECOND as f64,
        }
    }

    /// The length that `text` names, typed as a gap is but not rounded, or why it names none.
    pub fn read_length(self, text: &str, hints: &Hints) -> Result<f64, &'static str> {
        if !self.value_type.is_number() {
            return Ok(self.length(self.gap(text, Bound::Max, hints)?));
        }
        let ones = ValueType::Float64.gap(text, Bound::Max, hints)?;
        Ok(f64::from_bits(ones.low as u64) * self.unit_length())
    }

    /// The length from the bound `text` at this `end` of a window to `key`, which is within it.
    pub fn length_from(
        self,
        text: &str,
        end: Bound,
        key: Key,
        hints: &Hints,
    ) -> Result<f64, &'static str> {
        let rounded = self.bound(text.as_bytes(), end, hints)?;
        if rounded.unsigned_abs() >= Key::MAX as u128 {
            return Ok(f64::INFINITY);
        }
        let between_keys = self.length(self.distance(rounded, key));
        if !self.value_type.is_number() || self.value_type.is_float() {
            return Ok(between_keys);
        }
        // A bound that lies between two keys has been rounded toward the window.
        let typed = key_float(ValueType::Float64.bound(text.as_bytes(), end, hints)?);
        let lost = typed - self.show(rounded).parse().unwrap_or(typed);
        Ok(between_keys + lost.abs() * self.unit_length())
    }

    /// The type that holds all distances up to the `widest`, if one does.
    pub fn distance_type(self, widest: Gap) -> Option<ValueType> {
        let is_below = |limit: u128| widest < Gap::of(limit);
        let (is_narrow, has_few_digits) =
            (is_below(1 << 63), is_below(10_u128.pow(MAX_DIGITS as u32)));
        match self.value_type {
            ValueType::Float32 | ValueType::Float64 => Some(ValueType::Float64),
            ValueType::Integer if is_narrow => Some(ValueType::Integer),
            ValueType::Integer | ValueType::BigInteger => {
                has_few_digits.then_some(ValueType::Decimal { scale: 0 })
            }
            decimal @ ValueType::Decimal { .. } => has_few_digits.then_some(decimal),
            _ => is_narrow.then_some(ValueType::Duration),
        }
    }

    /// A column of `distances` in that type, or else as text.
    pub fn distance_column(
        self,
        of_type: Option<ValueType>,
        distances: impl Iterator<Item = Option<Gap>>,
    ) -> Column {
        let spell = |gap: Option<Gap>| gap.map(|gap| self.show_distance(gap)).unwrap_or_default();
        match of_type {
            Some(of_type) => Column::Values(
                of_type,
                distances.map(|gap| gap.map_or(MISSING, Gap::key)).collect(),
            ),
            None => Column::Texts(distances.map(spell).collect()),
        }
    }

    /// A distance that no type holds, spelled out.
    pub fn show_distance(self, gap @ Gap { high: (top, high), low }: Gap) -> String {
        let digits = ((((BigInt::from(top) << 128_u32) + high) << 128_u32) + low).to_string();
        match self.value_type {
            ValueType::Decimal { scale: scale @ 1.. } => {
                let digits = format!("{digits:0>0$}", usize::from(scale) + 1);
                let (whole, fraction) = digits.split_at(digits.len() - usize::from(scale));
                format!("{whole}.{fraction}")
            }
            other if other.is_number() => digits,
            _ => ValueType::Duration.show(gap.key()),
        }
    }
}

impl Gap {
    /// Its key in its [type](Domain::distance_type).
    pub fn key(self) -> Key {
        self.low as Key
    }
}
