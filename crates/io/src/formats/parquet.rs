//! Parquet. Only the columns asked for are read.

use std::fs::File;
use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::types::{TimestampMicrosecondType, TimestampNanosecondType};
use arrow_array::{ArrayRef, Decimal128Array, RecordBatch};
use arrow_schema::{ArrowError, DataType, FieldRef, Schema, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader,
    ParquetRecordBatchReaderBuilder,
};
use parquet::basic::{LogicalType, Type};
use parquet::errors::ParquetError;

use super::arrow::{Batches, Meaning};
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
    let metadata = guarded(FORMAT, || ArrowReaderMetadata::load(&file, ArrowReaderOptions::new()))
        .map_err(&fail)?;
    let mut batches = Batches::new(name, metadata.schema(), bytes_are_text);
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
            Some(batch)
        })))
    }))
}

impl ParquetFile {
    /// What Parquet's own type of a column says, and Arrow's does not.
    fn meaning(&self, column: usize) -> Option<Meaning> {
        let stored = self.metadata.parquet_schema().root_schema().get_fields().get(column)?;
        match (
            stored.get_basic_info().logical_type_ref(),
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

    fn reader(&self, roots: &[usize]) -> Result<Reader, ParquetError> {
        let (positions, int96): (Vec<_>, Vec<_>) =
            roots.iter().enumerate().filter(|it| self.is_int96(*it.1)).unzip();
        let nanos = (!int96.is_empty()).then(|| self.read(&int96, TimeUnit::Nanosecond));
        Ok(Reader {
            all: self.read(roots, TimeUnit::Microsecond)?,
            nanos: nanos.transpose()?,
            positions,
        })
    }

    /// A reader of these columns, that gives INT96 times in `unit`.
    fn read(
        &self,
        roots: &[usize],
        unit: TimeUnit,
    ) -> Result<ParquetRecordBatchReader, ParquetError> {
        let mut metadata = self.metadata.clone();
        if roots.iter().any(|&root| self.is_int96(root)) {
            let retyped = |(column, field): (usize, &FieldRef)| match field.data_type() {
                DataType::Timestamp(_, zone) if self.is_int96(column) => {
                    (**field).clone().with_data_type(DataType::Timestamp(unit, zone.clone()))
                }
                _ => (**field).clone(),
            };
            let fields: Vec<_> =
                metadata.schema().fields().iter().enumerate().map(retyped).collect();
            let options = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
            metadata = ArrowReaderMetadata::try_new(metadata.metadata().clone(), options)?;
        }
        let mask = ProjectionMask::roots(metadata.parquet_schema(), roots.iter().copied());
        let builder =
            ParquetRecordBatchReaderBuilder::new_with_metadata(self.file.try_clone()?, metadata);
        builder.with_projection(mask).with_batch_size(CHUNK_ROWS).build()
    }
}

/// No unit of 64 bits holds an INT96 time: microseconds cut it, and nanoseconds wrap round at a
/// date such as 9999-12-31. So it is read in both, and put together.
struct Reader {
    all: ParquetRecordBatchReader,
    /// The INT96 columns again, and their positions among all.
    nanos: Option<ParquetRecordBatchReader>,
    positions: Vec<usize>,
}

impl Reader {
    fn next_batch(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        let Some(batch) = self.all.next().transpose()? else { return Ok(None) };
        let Some(nanos) = self.nanos.as_mut().and_then(Iterator::next).transpose()? else {
            return Ok(Some(batch));
        };
        let mut columns = batch.columns().to_vec();
        for (&position, nanos) in self.positions.iter().zip(nanos.columns()) {
            columns[position] = whole_times(&columns[position], nanos);
        }
        RecordBatch::try_from_iter(columns.into_iter().map(|column| ("", column))).map(Some)
    }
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
