//! The arrays at the bottom of Arrow's lists, maps and structs, and their types.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, make_array};
use arrow_schema::{ArrowError, DataType, FieldRef};

/// `data_type` with each leaf replaced by what `retype` makes of it, from first to last.
pub(super) fn map_types(
    data_type: &DataType,
    retype: &mut dyn FnMut(&DataType) -> DataType,
) -> DataType {
    with_children(data_type, &mut |child| map_types(child, retype))
        .unwrap_or_else(|| retype(data_type))
}

/// `array` with each leaf replaced by what `convert` makes of it, from first to last.
pub(super) fn map_arrays(
    array: &ArrayRef,
    convert: &mut dyn FnMut(&ArrayRef) -> ArrayRef,
) -> Result<ArrayRef, ArrowError> {
    if with_children(array.data_type(), &mut DataType::clone).is_none() {
        return Ok(convert(array));
    }
    let data = array.to_data();
    let mut children = Vec::new();
    for child in data.child_data() {
        children.push(map_arrays(&make_array(child.clone()), convert)?.to_data());
    }
    let mut types = children.iter().map(|child| child.data_type().clone());
    let mut next_type = |old: &DataType| types.next().unwrap_or_else(|| old.clone());
    let data_type = with_children(array.data_type(), &mut next_type).unwrap_or(DataType::Null);
    Ok(make_array(data.into_builder().data_type(data_type).child_data(children).build()?))
}

/// `None` if it is a leaf.
fn with_children(
    data_type: &DataType,
    retype: &mut dyn FnMut(&DataType) -> DataType,
) -> Option<DataType> {
    let mut child =
        |field: &FieldRef| Arc::new((**field).clone().with_data_type(retype(field.data_type())));
    Some(match data_type {
        DataType::List(item) => DataType::List(child(item)),
        DataType::LargeList(item) => DataType::LargeList(child(item)),
        DataType::FixedSizeList(item, len) => DataType::FixedSizeList(child(item), *len),
        DataType::Map(entries, sorted) => DataType::Map(child(entries), *sorted),
        DataType::Struct(fields) => DataType::Struct(fields.iter().map(child).collect()),
        _ => return None,
    })
}
