//! Parquet. Only the columns asked for are read.

use std::cell::Cell;
use std::fmt::Display;
use std::fs::File;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use arrow_schema::{DataType, Schema, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder,
};

use super::arrow;
use super::table::{CHUNK_ROWS, Table};
use crate::report::{Error, Result};

pub(super) fn open(name: &str, file: File) -> Result<Table> {
    let about = format!("{name}: ");
    let fail = move |why: String| Error::data(format!("{about}{why}"));
    let size = file.metadata().map_or(0, |meta| meta.len());
    let metadata = guarded(|| load(&file)).map_err(&fail)?;
    let builder = ParquetRecordBatchReaderBuilder::new_with_metadata(file, metadata);
    let row_bytes = size as f64 / builder.metadata().file_metadata().num_rows().max(1) as f64;
    let outline = Arc::new(arrow::outline(name, builder.schema()));
    Ok(Table {
        outline: outline.clone(),
        start: Box::new(move |wanted| {
            let mut roots = wanted.to_vec();
            roots.sort_unstable();
            roots.dedup();
            let position = |&index: &usize| (index, roots.partition_point(|&root| root < index));
            let positions = wanted.iter().map(position).collect();
            let build = || {
                let mask = ProjectionMask::roots(builder.parquet_schema(), roots);
                builder.with_projection(mask).with_batch_size(CHUNK_ROWS).build()
            };
            let mut reader = Some(guarded(build).map_err(fail)?);
            let batches = std::iter::from_fn(move || {
                let mut active = reader.take()?;
                let batch = guarded(|| active.next().transpose()).transpose()?;
                reader = batch.is_ok().then_some(active);
                Some(batch)
            });
            Ok(arrow::chunks(outline, batches, positions, row_bytes))
        }),
    })
}

/// Spark's INT96 timestamps are read as microseconds. As nanoseconds, the default, a date such
/// as 9999-12-31 would silently wrap round.
fn load(file: &File) -> parquet::errors::Result<ArrowReaderMetadata> {
    let metadata = ArrowReaderMetadata::load(file, ArrowReaderOptions::new())?;
    let is_int96 = |name: &str| {
        let mut columns = metadata.parquet_schema().columns().iter();
        columns.any(|it| {
            it.path().parts() == [name] && it.physical_type() == parquet::basic::Type::INT96
        })
    };
    let fields = metadata.schema().fields().iter();
    if !fields.clone().any(|field| is_int96(field.name())) {
        return Ok(metadata);
    }
    let fields = fields.map(|field| match field.data_type() {
        DataType::Timestamp(_, zone) if is_int96(field.name()) => (**field)
            .clone()
            .with_data_type(DataType::Timestamp(TimeUnit::Microsecond, zone.clone())),
        _ => (**field).clone(),
    });
    let options =
        ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields.collect::<Vec<_>>())));
    ArrowReaderMetadata::try_new(metadata.metadata().clone(), options)
}

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Keeps the panic hook from hearing of panics that are turned into errors.
pub fn quiet_caught_panics() {
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        if !GUARDED.get() {
            hook(info);
        }
    }));
}

/// The Parquet crate reports most damage as an error, but panics on some.
fn guarded<T, E: Display>(read: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    GUARDED.set(true);
    let outcome = catch_unwind(AssertUnwindSafe(read));
    GUARDED.set(false);
    let why = match outcome {
        Ok(Ok(result)) => return Ok(result),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "its structure is inconsistent".to_owned(),
    };
    Err(format!("cannot read this Parquet file ({}); copy or write it again", why.escape_debug()))
}
