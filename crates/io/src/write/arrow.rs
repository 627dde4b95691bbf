//! Rows as Arrow record batches.

use std::sync::Arc;

use arrow_array::builder::LargeStringBuilder;
use arrow_array::types::*;
use arrow_array::{
    ArrayRef, ArrowPrimitiveType, BooleanArray, LargeListArray, PrimitiveArray, RecordBatch,
};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{Schema, SchemaRef};

use super::sink::{Field, FieldType, Stretches, TableSink};
use crate::machine::in_order;
use crate::report::{Error, Result};
use crate::value::{Column, DAY, Key, Lists, MISSING, ValueType, key_float};

/// Collects a table in memory.
#[derive(Debug, Default)]
pub struct ArrowTable {
    fields: Vec<Field>,
    batches: Vec<RecordBatch>,
}

impl ArrowTable {
    /// The table's schema and rows.
    pub fn into_parts(self) -> (SchemaRef, Vec<RecordBatch>) {
        (schema(&self.fields), self.batches)
    }
}

impl TableSink for ArrowTable {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        self.fields = fields;
        Ok(())
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        in_order(
            stretches.map(Ok),
            |stretch| batch(&self.fields, &stretch()),
            |batch| {
                self.batches.push(batch);
                Ok(())
            },
        )
    }
}

pub(super) fn schema(fields: &[Field]) -> SchemaRef {
    let field = |Field(name, field_type): &Field| {
        let empty = array(*field_type, &Column::default())?;
        Some(arrow_schema::Field::new(name, empty.data_type().clone(), true))
    };
    Arc::new(Schema::new(fields.iter().filter_map(field).collect::<Vec<_>>()))
}

pub(super) fn batch(fields: &[Field], columns: &[Column]) -> Result<RecordBatch> {
    let convert = |(Field(name, field_type), column): (&Field, &Column)| {
        array(*field_type, column).ok_or_else(|| {
            Error::data(format!("a value in column {name} is out of Arrow's range; write CSV"))
        })
    };
    let arrays = fields.iter().zip(columns).map(convert).collect::<Result<_>>()?;
    RecordBatch::try_new(schema(fields), arrays).map_err(|error| Error::data(error.to_string()))
}

/// `None` if a cell does not fit the Arrow type.
fn array(field_type: FieldType, column: &Column) -> Option<ArrayRef> {
    let value_type = match (field_type, column) {
        (FieldType::Value(value_type), _) if value_type != ValueType::BigInteger => value_type,
        (FieldType::TextList, _) => return lists(FieldType::Label, column),
        (FieldType::ValueList(value_type), _) => {
            return lists(FieldType::Value(value_type), column);
        }
        (FieldType::Flag, Column::Flags(flags)) => {
            return Some(Arc::new(BooleanArray::from(flags.clone())));
        }
        (FieldType::Flag, _) => return Some(Arc::new(BooleanArray::new_null(column.len()))),
        _ => {
            let (mut texts, mut scratch) = (LargeStringBuilder::new(), Vec::new());
            for row in 0..column.len() {
                let text = column.text(row, &mut scratch);
                let is_present = !text.is_empty() || field_type == FieldType::Label;
                texts.append_option(is_present.then(|| String::from_utf8_lossy(text)));
            }
            return Some(Arc::new(texts.finish()));
        }
    };
    let zone = matches!(value_type, ValueType::Time { zoned: true, .. }).then_some("UTC");
    let narrow = |key: Key| i64::try_from(key).ok();
    Some(match value_type {
        // Arrow's own times of day end at midnight.
        ValueType::TimeOfDay | ValueType::Duration => {
            Arc::new(cells::<DurationNanosecondType>(column, narrow)?)
        }
        ValueType::Integer | ValueType::BigInteger => Arc::new(cells::<Int64Type>(column, narrow)?),
        ValueType::Decimal { scale } => Arc::new(
            cells::<Decimal128Type>(column, Some)?
                .with_precision_and_scale(38, scale as i8)
                .ok()?,
        ),
        ValueType::Float32 => {
            Arc::new(cells::<Float32Type>(column, |it| Some(key_float(it) as f32))?)
        }
        ValueType::Float64 => Arc::new(cells::<Float64Type>(column, |it| Some(key_float(it)))?),
        ValueType::Date => {
            Arc::new(cells::<Date32Type>(column, |it| it.div_euclid(DAY).try_into().ok())?)
        }
        ValueType::Time { fine: true, .. } => {
            Arc::new(cells::<TimestampNanosecondType>(column, narrow)?.with_timezone_opt(zone))
        }
        ValueType::Time { .. } => Arc::new(
            cells::<TimestampMicrosecondType>(column, |it| narrow(it / 1000))?
                .with_timezone_opt(zone),
        ),
    })
}

fn lists(item_type: FieldType, column: &Column) -> Option<ArrayRef> {
    let none =
        Lists { items: Column::default(), quoted: false, offsets: vec![0; column.len() + 1] };
    let Lists { items, offsets, .. } =
        if let Column::Lists(lists) = column { lists } else { &none };
    let items = array(item_type, items)?;
    let field = arrow_schema::Field::new_list_field(items.data_type().clone(), true);
    let lens = offsets.windows(2).map(|ends| ends[1] - ends[0]);
    let present = lens.clone().map(|len| len > 0).collect();
    let lists = LargeListArray::try_new(
        field.into(),
        OffsetBuffer::from_lengths(lens),
        items,
        Some(present),
    );
    Some(Arc::new(lists.ok()?))
}

fn cells<T: ArrowPrimitiveType>(
    column: &Column,
    convert: impl Fn(Key) -> Option<T::Native>,
) -> Option<PrimitiveArray<T>> {
    let cell = |row: usize| match column {
        Column::Integers(cells) => convert(cells[row].into()).map(Some),
        Column::Values(_, keys) if keys[row] != MISSING => convert(keys[row]).map(Some),
        _ => Some(None),
    };
    (0..column.len()).map(cell).collect()
}
