//! Arrow dictionaries, such as a data frame's categories, cell by cell.
//!
//! Text, bytes and numbers are gathered here, so that `arrow-select` need not be optimised: that
//! would take a tenth of the build.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{Int16Type, Int32Type, Int64Type, RunEndIndexType};
use arrow_array::{
    AnyDictionaryArray, Array, ArrayAccessor, ArrayRef, ArrowPrimitiveType, LargeBinaryArray,
    PrimitiveArray, UInt64Array, downcast_primitive_array, new_null_array,
};
use arrow_schema::DataType;
use arrow_select::take::take;

/// The cells of a dictionary of text, where they lie. `None` for any other array.
pub(super) fn texts_of(array: &dyn Array) -> Option<Vec<Option<&str>>> {
    let dictionary = array.as_any_dictionary_opt().filter(|it| !it.values().is_empty())?;
    let (keys, entries) = (|| Keys::of(dictionary), dictionary.values());
    match entries.data_type() {
        DataType::Utf8 => Some(keys()?.cells(entries.as_string::<i32>())),
        DataType::LargeUtf8 => Some(keys()?.cells(entries.as_string::<i64>())),
        DataType::Utf8View => Some(keys()?.cells(entries.as_string_view())),
        _ => None,
    }
}

/// The cells of a dictionary or of runs one by one; any other array as it is.
pub(super) fn expanded(array: &dyn Array) -> Option<ArrayRef> {
    if let DataType::RunEndEncoded(run_ends, _) = array.data_type() {
        return match run_ends.data_type() {
            DataType::Int16 => unrolled::<Int16Type>(array),
            DataType::Int32 => unrolled::<Int32Type>(array),
            _ => unrolled::<Int64Type>(array),
        };
    }
    let Some(dictionary) = array.as_any_dictionary_opt() else {
        return Some(array.slice(0, array.len()));
    };
    let entries = dictionary.values();
    if entries.is_empty() {
        return Some(new_null_array(entries.data_type(), array.len()));
    }
    let keys = Keys::of(dictionary)?;
    Some(downcast_primitive_array!(
        entries => keys.numbers(entries),
        DataType::Binary => keys.bytes(entries.as_binary::<i32>()),
        DataType::LargeBinary => keys.bytes(entries.as_binary::<i64>()),
        DataType::BinaryView => keys.bytes(entries.as_binary_view()),
        DataType::FixedSizeBinary(_) => keys.bytes(entries.as_fixed_size_binary()),
        _ => take(entries, dictionary.keys(), None).ok()?,
    ))
}

fn unrolled<Ends: RunEndIndexType>(array: &dyn Array) -> Option<ArrayRef> {
    let runs = array.as_run_opt::<Ends>()?;
    let places = (0..runs.len()).map(|row| runs.get_physical_index(row) as u64);
    take(runs.values(), &UInt64Array::from_iter_values(places), None).ok()
}

/// For each row, its entry and whether either is null.
struct Keys {
    places: Vec<usize>,
    nulls: Option<arrow_buffer::NullBuffer>,
}

impl Keys {
    /// `None` if a key is past the entries, which Arrow would take for the last.
    fn of(dictionary: &dyn AnyDictionaryArray) -> Option<Self> {
        dictionary.to_data().validate_values().ok()?;
        Some(Self { places: dictionary.normalized_keys(), nulls: dictionary.logical_nulls() })
    }

    /// All are found before any is copied, so that their cache misses overlap.
    fn cells<A: ArrayAccessor>(&self, entries: A) -> Vec<Option<A::Item>> {
        let is_valid = |row| self.nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row));
        let cell = |(row, &place)| is_valid(row).then(|| entries.value(place));
        self.places.iter().enumerate().map(cell).collect()
    }

    fn bytes<'a>(&self, entries: impl ArrayAccessor<Item = &'a [u8]>) -> ArrayRef {
        Arc::new(LargeBinaryArray::from(self.cells(entries)))
    }

    fn numbers<T: ArrowPrimitiveType>(&self, entries: &PrimitiveArray<T>) -> ArrayRef {
        let cells =
            PrimitiveArray::<T>::new(self.gather(entries.values()).into(), self.nulls.clone());
        Arc::new(cells.with_data_type(entries.data_type().clone()))
    }

    fn gather<T: Copy>(&self, entries: &[T]) -> Vec<T> {
        self.places.iter().map(|&place| entries[place]).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use arrow_array::*;

    use crate::value::from_arrow;

    fn spelled(keys: Vec<Option<i8>>, entries: ArrayRef) -> Vec<String> {
        let column = from_arrow(&DictionaryArray::new(keys.into(), entries)).unwrap();
        column.to_texts().iter().map(|it| String::from_utf8(it.to_vec()).unwrap()).collect()
    }

    #[test]
    fn every_kind_of_entry_keeps_its_cells_and_its_nulls() {
        let texts = vec![Some("a"), None, Some("b")];
        let bytes: Vec<_> = texts.iter().map(|it| it.map(str::as_bytes)).collect();
        let times = TimestampSecondArray::from(vec![Some(0), None, Some(1)]).with_timezone("UTC");
        let kinds: [(ArrayRef, _); 8] = [
            (Arc::new(StringArray::from(texts.clone())), ["a", "b"]),
            (Arc::new(LargeStringArray::from(texts.clone())), ["a", "b"]),
            (Arc::new(StringViewArray::from(texts)), ["a", "b"]),
            (Arc::new(BinaryArray::from(bytes.clone())), ["a", "b"]),
            (Arc::new(BinaryViewArray::from(bytes)), ["a", "b"]),
            (Arc::new(Int32Array::from(vec![Some(7), None, Some(9)])), ["7", "9"]),
            (Arc::new(BooleanArray::from(vec![Some(true), None, Some(false)])), ["true", "false"]),
            (Arc::new(times), ["1970-01-01T00:00:00Z", "1970-01-01T00:00:01Z"]),
        ];
        for (entries, [first, last]) in kinds {
            assert_eq!(spelled(vec![None], entries.slice(0, 0)), [""]);
            let keys = vec![Some(2), None, Some(1), Some(0), Some(2)];
            assert_eq!(spelled(keys, entries), [last, "", "", first, last]);
        }
    }
}
