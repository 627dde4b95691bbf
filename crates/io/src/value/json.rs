//! Arrow cells of any type as JSON, for columns that are only passed on.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;

use super::arrow::from_arrow;
use super::column::Column;
use super::dictionary::expanded;
use super::interval;
use super::key::MISSING;
use super::show::json_string;
use super::texts::Texts;

/// Each cell as JSON, whatever its type. A null is empty.
pub(crate) fn arrow_as_json(array: &dyn Array) -> Texts {
    let nested = match array.data_type() {
        DataType::List(_) => Some(lists(array.as_list::<i32>().iter())),
        DataType::LargeList(_) => Some(lists(array.as_list::<i64>().iter())),
        DataType::FixedSizeList(..) => Some(lists(array.as_fixed_size_list().iter())),
        DataType::Map(..) => Some(lists(array.as_map().iter().map(|it| keys_and_values(it?)))),
        DataType::ListView(_) => Some(lists(array.as_list_view::<i32>().iter())),
        DataType::LargeListView(_) => Some(lists(array.as_list_view::<i64>().iter())),
        DataType::Struct(_) => Some(objects(array.as_struct())),
        DataType::Union(..) => Some(alternatives(array.as_union())),
        DataType::Dictionary(..) | DataType::RunEndEncoded(..) => {
            expanded(array).map(|cells| arrow_as_json(&cells))
        }
        _ => None,
    };
    nested.unwrap_or_else(|| scalars(array))
}

/// The entries of a map under the same two names, whatever its writer called them.
fn keys_and_values(entries: arrow_array::StructArray) -> Option<ArrayRef> {
    let named: Vec<_> =
        ["key", "value"].into_iter().zip(entries.columns().iter().cloned()).collect();
    Some(Arc::new(arrow_array::StructArray::try_from(named).ok()?))
}

fn push_or_null(json: &[u8], out: &mut Vec<u8>) {
    out.extend(if json.is_empty() { b"null" } else { json });
}

fn lists(cells: impl Iterator<Item = Option<ArrayRef>>) -> Texts {
    let mut texts = Texts::default();
    for cell in cells {
        texts.push_with(|out| {
            let Some(items) = cell else { return };
            out.push(b'[');
            for (index, item) in arrow_as_json(&items).iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                push_or_null(item, out);
            }
            out.push(b']');
        });
    }
    texts
}

fn alternatives(array: &arrow_array::UnionArray) -> Texts {
    let mut texts = Texts::default();
    (0..array.len()).for_each(|row| texts.push(arrow_as_json(&array.value(row)).get(0)));
    texts
}

fn objects(array: &arrow_array::StructArray) -> Texts {
    let members: Vec<_> = array
        .column_names()
        .into_iter()
        .zip(array.columns().iter().map(|it| arrow_as_json(it)))
        .collect();
    let mut texts = Texts::default();
    for row in 0..array.len() {
        texts.push_with(|out| {
            if array.is_null(row) {
                return;
            }
            out.push(b'{');
            for (index, (name, cells)) in members.iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                json_string(name.as_bytes(), out);
                out.push(b':');
                push_or_null(cells.get(row), out);
            }
            out.push(b'}');
        });
    }
    texts
}

/// Only a damaged array has no spelling, and shows its type.
fn scalars(array: &dyn Array) -> Texts {
    let column = from_arrow(array).or_else(|| interval::spelled(array));
    let is_bare = array.data_type().is_integer() || *array.data_type() == DataType::Boolean;
    let (mut texts, mut scratch) = (Texts::default(), Vec::new());
    for row in 0..array.len() {
        texts.push_with(|out| match &column {
            _ if array.is_null(row) => {}
            Some(Column::Values(value_type, keys)) if keys[row] != MISSING => {
                value_type.write_json(keys[row], out)
            }
            Some(column) if is_bare => column.write(row, out),
            Some(column) => json_string(column.text(row, &mut scratch), out),
            None => json_string(array.data_type().to_string().as_bytes(), out),
        });
    }
    texts
}

#[cfg(test)]
mod tests {
    use arrow_array::IntervalMonthDayNanoArray;
    use arrow_buffer::IntervalMonthDayNano;

    #[test]
    fn an_interval_keeps_all_its_parts() {
        let cells = [Some(IntervalMonthDayNano::new(1, 2, 1_500_000_000)), None];
        let json = super::arrow_as_json(&IntervalMonthDayNanoArray::from_iter(cells));
        assert_eq!(json.iter().collect::<Vec<_>>(), [&b"\"P1M2DT1.5S\""[..], b""]);
    }
}
