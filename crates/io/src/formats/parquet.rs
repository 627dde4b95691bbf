//! Parquet. Only the columns asked for are read.

use std::collections::VecDeque;
use std::fs::File;
use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{
    IntervalDayTime, IntervalDayTimeType, IntervalMonthDayNano, IntervalYearMonthType,
    TimestampMicrosecondType, TimestampNanosecondType,
};
use arrow_array::{ArrayRef, Decimal128Array, IntervalMonthDayNanoArray, RecordBatch};
use arrow_schema::{ArrowError, DataType, FieldRef, IntervalUnit, Schema, TimeUnit};
use base64::prelude::{BASE64_STANDARD, Engine};
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader,
    ParquetRecordBatchReaderBuilder,
};
use parquet::arrow::{
    ARROW_SCHEMA_META_KEY, ProjectionMask, encode_arrow_schema, parquet_to_arrow_schema,
};
use parquet::basic::{LogicalType, Type};
use parquet::errors::ParquetError;
use parquet::file::metadata::{KeyValue, ParquetMetaDataReader};

use super::arrow::{Batches, Meaning};
use super::int128::WideIntegers;
use super::ipc::stream_schema;
use super::leaves::{map_arrays, map_types};
use super::table::{CHUNK_ROWS, Table};
use crate::machine::guarded;
use crate::report::{Error, Result};

const FORMAT: &str = "Parquet";

struct ParquetFile {
    file: File,
    metadata: ArrowReaderMetadata,
}

pub(super) fn open(name: &str, file: File, bytes_are_text: Arc<OnceLock<bool>>) -> Result<Table> {
    let about = format!("{name}: ");
    let fail = move |why: String| Error::data(format!("{about}{why}"));
    let size = file.metadata().map_or(0, |meta| meta.len());
    let (metadata, wide) = guarded(FORMAT, || read_metadata(&file)).map_err(&fail)?;
    let mut batches = Batches::new(name, &wide.restored_schema(metadata.schema()), bytes_are_text);
    batches.row_bytes = size as f64 / metadata.metadata().file_metadata().num_rows().max(1) as f64;
    let parquet = ParquetFile { file, metadata };
    for (column, meaning) in batches.meanings.iter_mut().enumerate() {
        *meaning = parquet.meaning(column).unwrap_or(*meaning);
    }
    Ok(batches.into_table(move |roots| {
        let mut reader = Some(guarded(FORMAT, || parquet.reader(&roots)).map_err(fail)?);
        Ok(Box::new(std::iter::from_fn(move || {
            let mut active = reader.take()?;
            let batch = guarded(FORMAT, || active.next_batch()).transpose()?;
            reader = batch.is_ok().then_some(active);
            Some(batch.and_then(|it| wide.restore(it, &roots).map_err(|why| why.to_string())))
        })))
    }))
}

/// The file's metadata, in which integers of 128 bits are bytes.
fn read_metadata(file: &File) -> Result<(ArrowReaderMetadata, WideIntegers), ParquetError> {
    let stored = Arc::new(ParquetMetaDataReader::new().parse_and_finish(file)?);
    let mut notes = stored.file_metadata().key_value_metadata().into_iter().flatten();
    let encoded = notes.find(|it| it.key == ARROW_SCHEMA_META_KEY).and_then(|it| it.value.as_ref());
    let message = encoded.and_then(|it| BASE64_STANDARD.decode(it).ok());
    let (mut options, mut wide) = (ArrowReaderOptions::new(), WideIntegers::default());
    if let Some(Ok((schema, found))) = message.map(|it| stream_schema(&it))
        && !found.is_empty()
    {
        let note = KeyValue::new(ARROW_SCHEMA_META_KEY.into(), encode_arrow_schema(&schema));
        let columns = stored.file_metadata().schema_descr();
        options = options.with_schema(parquet_to_arrow_schema(columns, Some(&vec![note]))?.into());
        wide = found;
    }
    Ok((ArrowReaderMetadata::try_new(stored, options)?, wide))
}

impl ParquetFile {
    /// What Parquet's own type of a column says, and Arrow's does not.
    fn meaning(&self, column: usize) -> Option<Meaning> {
        let stored = self.metadata.parquet_schema().root_schema().get_fields().get(column)?;
        // The items of a list lie in groups of one field.
        let mut leaf = stored;
        while leaf.is_group()
            && let [only] = leaf.get_fields()
        {
            leaf = only;
        }
        match (
            leaf.get_basic_info().logical_type_ref(),
            self.metadata.schema().field(column).data_type(),
        ) {
            (Some(LogicalType::Uuid), _) => Some(Meaning::Uuid),
            (_, DataType::Timestamp(_, zone))
                if stored.is_primitive() && stored.get_physical_type() == Type::INT96 =>
            {
                Some(Meaning::Int96 { zoned: zone.is_some() })
            }
            _ => None,
        }
    }

    fn is_int96(&self, column: usize) -> bool {
        matches!(self.meaning(column), Some(Meaning::Int96 { .. }))
    }

    /// The type in which a column is read in one pass.
    fn type_in(&self, column: usize, pass: Pass) -> DataType {
        let is_int96 = self.is_int96(column);
        map_types(
            self.metadata.schema().field(column).data_type(),
            &mut |leaf| match (leaf, pass) {
                (DataType::Timestamp(_, zone), Pass::First) if is_int96 => {
                    DataType::Timestamp(TimeUnit::Microsecond, zone.clone())
                }
                (DataType::Timestamp(_, zone), Pass::Second) if is_int96 => {
                    DataType::Timestamp(TimeUnit::Nanosecond, zone.clone())
                }
                (DataType::Interval(IntervalUnit::DayTime), Pass::Second) => {
                    DataType::Interval(IntervalUnit::YearMonth)
                }
                _ => leaf.clone(),
            },
        )
    }

    fn reader(&self, roots: &[usize]) -> Result<Reader, ParquetError> {
        let needs_both =
            |root: usize| self.type_in(root, Pass::First) != self.type_in(root, Pass::Second);
        let (positions, twice): (Vec<_>, Vec<_>) =
            roots.iter().enumerate().filter(|it| needs_both(*it.1)).unzip();
        let second = (!twice.is_empty()).then(|| self.read(&twice, Pass::Second));
        Ok(Reader { first: self.read(roots, Pass::First)?, second: second.transpose()?, positions })
    }

    fn read(&self, roots: &[usize], pass: Pass) -> Result<ParquetRecordBatchReader, ParquetError> {
        let mut metadata = self.metadata.clone();
        let schema = self.metadata.schema();
        if roots.iter().any(|&root| self.type_in(root, pass) != *schema.field(root).data_type()) {
            let retyped = |(column, field): (usize, &FieldRef)| {
                (**field).clone().with_data_type(self.type_in(column, pass))
            };
            let fields: Vec<_> = schema.fields().iter().enumerate().map(retyped).collect();
            let options = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
            metadata = ArrowReaderMetadata::try_new(metadata.metadata().clone(), options)?;
        }
        let mask = ProjectionMask::roots(metadata.parquet_schema(), roots.iter().copied());
        let builder =
            ParquetRecordBatchReaderBuilder::new_with_metadata(self.file.try_clone()?, metadata);
        builder.with_projection(mask).with_batch_size(CHUNK_ROWS).build()
    }
}

/// The Parquet crate gives two types only in halves, so they are read twice and put together.
///
/// No unit of 64 bits holds an INT96 time: microseconds cut it, and nanoseconds wrap round at a
/// date such as 9999-12-31. An interval comes either without its months, or as nothing else.
#[derive(Clone, Copy)]
enum Pass {
    First,
    Second,
}

struct Reader {
    first: ParquetRecordBatchReader,
    /// The columns that are read twice, and their positions among all.
    second: Option<ParquetRecordBatchReader>,
    positions: Vec<usize>,
}

impl Reader {
    fn next_batch(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        let Some(batch) = self.first.next().transpose()? else { return Ok(None) };
        let Some(second) = self.second.as_mut().and_then(Iterator::next).transpose()? else {
            return Ok(Some(batch));
        };
        let mut columns = batch.columns().to_vec();
        for (&position, second) in self.positions.iter().zip(second.columns()) {
            columns[position] = put_together(&columns[position], second)?;
        }
        RecordBatch::try_from_iter(columns.into_iter().map(|column| ("", column))).map(Some)
    }
}

fn put_together(first: &ArrayRef, second: &ArrayRef) -> Result<ArrayRef, ArrowError> {
    let mut halves = VecDeque::new();
    map_arrays(second, &mut |leaf| {
        halves.push_back(leaf.clone());
        leaf.clone()
    })?;
    map_arrays(first, &mut |leaf| match halves.pop_front() {
        Some(half) if half.data_type() == leaf.data_type() => half,
        Some(months) if matches!(leaf.data_type(), DataType::Interval(_)) => {
            whole_intervals(leaf, &months)
        }
        Some(wrapped) => whole_times(leaf, &wrapped),
        None => leaf.clone(),
    })
}

fn whole_times(micros: &ArrayRef, wrapped: &ArrayRef) -> ArrayRef {
    let wrapped = wrapped.as_primitive::<TimestampNanosecondType>().values();
    let whole = |(micros, wrapped): (Option<i64>, &i64)| {
        let rest = wrapped.wrapping_sub(micros?.wrapping_mul(1000));
        Some(i128::from(micros?) * 1000 + i128::from(rest))
    };
    let micros = micros.as_primitive::<TimestampMicrosecondType>();
    Arc::new(micros.iter().zip(wrapped).map(whole).collect::<Decimal128Array>())
}

fn whole_intervals(rest: &ArrayRef, months: &ArrayRef) -> ArrayRef {
    let months = months.as_primitive::<IntervalYearMonthType>().values();
    let whole = |(rest, &months): (Option<IntervalDayTime>, &i32)| {
        // Parquet's parts have no sign, so 25 days' worth of milliseconds is not negative.
        let nanos = i64::from(rest?.milliseconds.cast_unsigned()) * 1_000_000;
        Some(IntervalMonthDayNano::new(months, rest?.days, nanos))
    };
    let rest = rest.as_primitive::<IntervalDayTimeType>();
    Arc::new(rest.iter().zip(months).map(whole).collect::<IntervalMonthDayNanoArray>())
}
