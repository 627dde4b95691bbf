//! The way back from ranks to values.

use std::cmp::Ordering;
use std::ops::Range;

use uptrail_io::Column;
use uptrail_io::value::{Domain, Gap, Key, MISSING, ValueType};
use uptrail_io::write::FieldType;

use super::format::{Layout, PART};
use super::ids::Rank;
use super::keys::{FurtherColumns, KeyColumn, NarrowKeys};
use crate::gallop::gallop;

const WINDOWS_AT_ONCE: usize = 16;

/// The edges' values in rising order, and among them their ends, if they have any.
///
/// A value may have several parts. Keys, windows and distances are those of the first.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    /// The type of the first part.
    pub value_type: ValueType,
    first: KeyColumn<'a>,
    further: FurtherColumns<'a>,
    len: Rank,
}

impl<'a> Values<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8]) -> Self {
        let first = KeyColumn::first_part(layout, file);
        Self {
            value_type: first.domain.value_type,
            first,
            further: FurtherColumns::new(layout, file),
            len: layout.cell_counts().values as Rank,
        }
    }

    /// What every rank is below.
    pub fn count(&self) -> Rank {
        self.len
    }

    /// What the keys stand for, with all that it takes to read and write them.
    #[inline]
    pub fn domain(&self) -> Domain<'a> {
        self.first.domain
    }

    /// The key of a rank, or of any place among the values.
    #[inline]
    pub fn key(&self, rank: Rank) -> Key {
        self.first.key(rank)
    }

    /// Starts loading that key.
    #[inline(always)]
    pub fn prefetch(&self, rank: Rank) {
        self.first.prefetch(rank);
    }

    /// The parts, the most significant first.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = KeyColumn<'a>> + use<'a> {
        std::iter::once(self.first).chain(self.further.with_role(PART))
    }

    /// Whether values have more than one part.
    pub fn have_parts(&self) -> bool {
        self.parts().nth(1).is_some()
    }

    /// How the whole values at two places compare.
    #[inline]
    pub fn compare(&self, a: Rank, b: Rank) -> Ordering {
        let of_part = |part: KeyColumn<'_>| part.key(a).cmp(&part.key(b));
        let further = || self.further.with_role(PART).map(of_part).find(|it| it.is_ne());
        of_part(self.first).then_with(|| further().unwrap_or(Ordering::Equal))
    }

    /// The value of a rank, with its parts joined by colons.
    pub fn show(&self, rank: Rank) -> String {
        self.parts().map(|part| part.domain.show(part.key(rank))).collect::<Vec<_>>().join(":")
    }

    /// The type of a [column](Self::column) of values.
    pub fn field_type(&self) -> FieldType {
        if self.have_parts() { FieldType::Text } else { FieldType::Value(self.value_type) }
    }

    /// The values of `ranks`, as a column of a table.
    pub fn column(&self, ranks: impl Iterator<Item = Option<Rank>>) -> Column {
        if self.have_parts() {
            let show = |rank: Option<Rank>| rank.map(|rank| self.show(rank)).unwrap_or_default();
            return Column::Texts(ranks.map(show).collect());
        }
        self.domain().column(ranks.map(|rank| rank.map_or(MISSING, |rank| self.key(rank))))
    }

    /// The lowest and highest key, if there are edges.
    pub fn extremes(&self) -> Option<[Key; 2]> {
        Some([self.key(0), self.key(self.len.checked_sub(1)?)])
    }

    /// The first of `positions` that fails `is_before`.
    fn partition(&self, positions: Range<Rank>, is_before: impl Fn(Rank) -> bool) -> Rank {
        let Range { mut start, mut end } = positions;
        while start < end {
            let middle = start + (end - start) / 2;
            if is_before(middle) { start = middle + 1 } else { end = middle }
        }
        start
    }

    /// How many values are below `key`.
    pub fn count_below(&self, key: Key) -> Rank {
        self.partition(0..self.len, |place| self.key(place) < key)
    }

    /// How many values are `key` or below.
    pub fn count_up_to(&self, key: Key) -> Rank {
        self.partition(0..self.len, |place| self.key(place) <= key)
    }

    /// The rank of the value at a place: the first place that has it.
    pub fn rank_at(&self, place: u32) -> Rank {
        let is_same = |nth: usize| self.compare(place - 1 - nth as Rank, place).is_eq();
        place - gallop(place as usize, is_same) as Rank
    }

    /// The ranks of the values from `min` to `max`, both included.
    pub fn window(&self, [min, max]: [Key; 2]) -> Range<Rank> {
        let start = self.count_below(min);
        start..self.count_up_to(max).max(start)
    }

    /// The [window](Self::window) of each of `bounds`. Faster than one at a time.
    pub fn windows(&self, bounds: &[[Key; 2]]) -> Vec<Range<Rank>> {
        let Some(keys) = self.first.narrow().filter(|_| self.len > 0) else {
            return bounds.iter().map(|&bounds| self.window(bounds)).collect();
        };
        let mut windows = Vec::with_capacity(bounds.len());
        for group in bounds.chunks(WINDOWS_AT_ONCE) {
            let mut limits = [0; 2 * WINDOWS_AT_ONCE];
            for (limits, &[min, max]) in limits.chunks_exact_mut(2).zip(group) {
                limits.copy_from_slice(
                    &[min, max.saturating_add(1)].map(|key| key.saturating_sub(keys.lowest)),
                );
            }
            let counts = self.counts_below(keys, limits);
            windows
                .extend(counts.chunks_exact(2).take(group.len()).map(|it| it[0]..it[1].max(it[0])));
        }
        windows
    }

    /// How many offsets are below each of `limits`. The bisections go in step and without a branch,
    /// so that their cache misses overlap.
    fn counts_below<const N: usize>(&self, keys: NarrowKeys<'_>, limits: [Key; N]) -> [Rank; N] {
        let (mut starts, mut len) = ([0; N], self.len);
        let is_below = |place: Rank, limit: Key| Key::from(keys.offset(place)) < limit;
        while len > 1 {
            let half = len / 2;
            for (start, &limit) in starts.iter_mut().zip(&limits) {
                *start = std::hint::select_unpredictable(
                    is_below(*start + half - 1, limit),
                    *start + half,
                    *start,
                );
            }
            len -= half;
        }
        std::array::from_fn(|nth| starts[nth] + Rank::from(is_below(starts[nth], limits[nth])))
    }

    /// The keys for an inner loop, if the distance between two values is that of their offsets.
    pub fn evenly_spaced(&self) -> Option<NarrowKeys<'a>> {
        self.first.narrow().filter(|_| self.value_type.is_evenly_spaced())
    }

    /// How far apart the values of two ranks are.
    #[inline]
    pub fn distance(&self, a: Rank, b: Rank) -> Gap {
        self.domain().distance(self.key(a), self.key(b))
    }
}
