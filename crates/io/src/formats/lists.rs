//! Arrow's lists, as lists of ids.

use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, GenericListViewArray, OffsetSizeTrait};
use arrow_schema::DataType;

use crate::value::{Column, Lists};

/// An array of lists, taken apart.
pub(super) struct Members {
    pub items: ArrayRef,
    /// Where each list is among them. A null has no place.
    ranges: Vec<Option<Range<usize>>>,
}

impl Members {
    /// `None` unless `array` is one of lists.
    pub fn of(array: &dyn Array) -> Option<Self> {
        let (items, ranges) = match array.data_type() {
            DataType::List(_) => of_offsets::<i32>(array),
            DataType::LargeList(_) => of_offsets::<i64>(array),
            DataType::ListView(_) => of_views::<i32>(array.as_list_view()),
            DataType::LargeListView(_) => of_views::<i64>(array.as_list_view()),
            &DataType::FixedSizeList(_, len) => {
                let range = |row: usize| row * len as usize..(row + 1) * len as usize;
                (array.as_fixed_size_list().values(), (0..array.len()).map(range).collect())
            }
            _ => return None,
        };
        // A slice of an array has the items of the whole.
        let first = ranges.iter().map(|range| range.start).min().unwrap_or(0);
        let end = ranges.iter().map(|range| range.end).max().unwrap_or(0);
        let shifted = |(row, range): (usize, Range<usize>)| {
            array.is_valid(row).then(|| range.start - first..range.end - first)
        };
        let ranges = ranges.into_iter().enumerate().map(shifted).collect();
        Some(Self { items: items.slice(first, end - first), ranges })
    }

    /// The lists, given their items as `ids`. A null is a list of one missing id.
    pub fn into_column(self, mut ids: Column) -> Column {
        let missing = ids.len()..ids.len() + 1;
        if self.ranges.contains(&None) {
            ids.push_missing();
        }
        let ranges = self.ranges.iter().map(|range| range.clone().unwrap_or(missing.clone()));
        Column::Lists(Box::new(Lists::of(&ids, ranges)))
    }
}

fn of_offsets<O: OffsetSizeTrait>(array: &dyn Array) -> (&ArrayRef, Vec<Range<usize>>) {
    let lists = array.as_list::<O>();
    let ranges = lists.offsets().windows(2).map(|ends| ends[0].as_usize()..ends[1].as_usize());
    (lists.values(), ranges.collect())
}

fn of_views<O: OffsetSizeTrait>(lists: &GenericListViewArray<O>) -> (&ArrayRef, Vec<Range<usize>>) {
    let range = |(start, len): (&O, &O)| start.as_usize()..start.as_usize() + len.as_usize();
    (lists.values(), lists.offsets().iter().zip(lists.sizes()).map(range).collect())
}
