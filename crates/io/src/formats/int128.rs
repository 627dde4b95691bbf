//! Polars' integers of 128 bits, which Arrow's format does not have.
//!
//! The Arrow crate refuses a schema with one. They are stored as 16 little-endian bytes would be,
//! so a copy of the schema is made to say that, and the arrays are converted when they are read.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{ArrayRef, Decimal256Array, RecordBatch};
use arrow_buffer::i256;
use arrow_ipc::{Field, Int, Type};
use arrow_schema::{ArrowError, DataType, Schema};

use super::leaves::{map_arrays, map_types};

const BYTES: i32 = 16;
const WIDE: DataType = DataType::Decimal256(39, 0);

#[derive(Clone, Copy, PartialEq)]
enum Leaf {
    Signed,
    Unsigned,
    Other,
}

/// Where a schema has such integers: the leaves of each column.
#[derive(Clone, Default)]
pub(super) struct WideIntegers(Vec<Vec<Leaf>>);

impl WideIntegers {
    /// Finds them in `schema`, and gives a copy of its whole buffer in which they are bytes.
    pub fn disguise(schema: arrow_ipc::Schema<'_>) -> (Self, Vec<u8>) {
        let mut buffer = schema._tab.buf().to_vec();
        let fields = schema.fields().into_iter().flatten();
        (Self(fields.map(|field| disguise_field(field, &mut buffer)).collect()), buffer)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().flatten().all(|&leaf| leaf == Leaf::Other)
    }

    /// The schema of the batches that [`Self::restore`] gives, from the `disguised` one.
    pub fn restored_schema(&self, disguised: &Schema) -> Schema {
        let field = |(column, field): (usize, &Arc<arrow_schema::Field>)| {
            let mut leaves = self.0.get(column).into_iter().flatten();
            let data_type = map_types(field.data_type(), &mut |leaf| match leaves.next() {
                Some(Leaf::Signed | Leaf::Unsigned) => WIDE,
                _ => leaf.clone(),
            });
            (**field).clone().with_data_type(data_type)
        };
        Schema::new(disguised.fields().iter().enumerate().map(field).collect::<Vec<_>>())
    }

    /// Makes numbers of them in a `batch` of the columns `projection`.
    pub fn restore(
        &self,
        batch: RecordBatch,
        projection: &[usize],
    ) -> Result<RecordBatch, ArrowError> {
        if self.is_empty() || projection.is_empty() {
            return Ok(batch);
        }
        let mut columns = Vec::new();
        for (array, &column) in batch.columns().iter().zip(projection) {
            let mut leaves = self.0.get(column).into_iter().flatten();
            let mut convert = |leaf: &ArrayRef| {
                leaves.next().and_then(|&kind| numbers(leaf, kind)).unwrap_or_else(|| leaf.clone())
            };
            columns.push(("", map_arrays(array, &mut convert)?));
        }
        RecordBatch::try_from_iter(columns)
    }
}

/// The tables of both types have their width first, so only it and the type's tag are changed.
fn disguise_field(field: Field<'_>, buffer: &mut [u8]) -> Vec<Leaf> {
    let children = field.children().into_iter().flatten();
    let leaves = children.flat_map(|child| disguise_field(child, buffer)).collect();
    let parents = [Type::List, Type::LargeList, Type::FixedSizeList, Type::Map, Type::Struct_];
    if parents.contains(&field.type_type()) && field.dictionary().is_none() {
        return leaves;
    }
    let Some(int) = field.type_as_int().filter(|int| int.bitWidth() == 8 * BYTES) else {
        return vec![Leaf::Other];
    };
    let tag = field._tab.loc() + usize::from(field._tab.vtable().get(Field::VT_TYPE_TYPE));
    let width = int._tab.loc() + usize::from(int._tab.vtable().get(Int::VT_BITWIDTH));
    buffer[tag] = Type::FixedSizeBinary.0;
    buffer[width..width + 4].copy_from_slice(&BYTES.to_le_bytes());
    vec![if int.is_signed() { Leaf::Signed } else { Leaf::Unsigned }]
}

fn numbers(bytes: &ArrayRef, kind: Leaf) -> Option<ArrayRef> {
    let number = |cell: Option<&[u8]>| {
        let bits = u128::from_le_bytes(cell?.try_into().ok()?);
        Some(match kind {
            Leaf::Signed => i256::from_i128(bits.cast_signed()),
            _ => i256::from_parts(bits, 0),
        })
    };
    let cells = bytes.as_fixed_size_binary_opt().filter(|_| kind != Leaf::Other)?;
    Some(Arc::new(cells.iter().map(number).collect::<Decimal256Array>().with_data_type(WIDE)))
}
