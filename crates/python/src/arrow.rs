//! Tables in and out by the Arrow C stream interface, without copying.
#![allow(unsafe_code)]

use std::ffi::CStr;

use arrow_array::ffi_stream::{FFI_ArrowArrayStream, RecordBatchStreamReader};
use arrow_array::{RecordBatch, RecordBatchIterator, RecordBatchReader};
use arrow_schema::SchemaRef;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use uptrail_api::{Input, Result};

const CAPSULE: &CStr = c"arrow_array_stream";

/// Takes the stream of any object that has `__arrow_c_stream__`.
pub fn input(name: &str, table: &Bound<'_, PyAny>) -> PyResult<Input> {
    Ok(Input::arrow(name, Box::new(reader(name, table)?)))
}

/// The schema of such an object, whose stream is used up.
pub fn schema(name: &str, table: &Bound<'_, PyAny>) -> PyResult<SchemaRef> {
    Ok(reader(name, table)?.schema())
}

fn reader(name: &str, table: &Bound<'_, PyAny>) -> PyResult<RecordBatchStreamReader> {
    if !table.hasattr("__arrow_c_stream__")? {
        let found = table.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "expected a path, or a pandas, Polars or Arrow table, not {found}"
        )));
    }
    let capsule = table.call_method0("__arrow_c_stream__")?.cast_into::<PyCapsule>()?;
    let stream = capsule.pointer_checked(Some(CAPSULE))?;
    // SAFETY: by the Arrow PyCapsule interface, a capsule of this name points to a valid
    // `ArrowArrayStream`. The capsule is alive, and `from_raw` moves the stream out and leaves a
    // released one behind, as the capsule's destructor expects.
    let reader = unsafe { RecordBatchStreamReader::from_raw(stream.as_ptr().cast()) };
    reader.map_err(|error| PyTypeError::new_err(format!("cannot read {name}: {error}")))
}

/// A result that `pyarrow.table` can take.
#[pyclass(frozen)]
pub struct Table {
    schema: SchemaRef,
    batches: Vec<RecordBatch>,
}

impl Table {
    /// Works out the whole of `table`.
    pub fn collect(table: uptrail_api::Table<'_>) -> Result<Self> {
        table.into_arrow().map(|(schema, batches)| Self { schema, batches })
    }
}

#[pymethods]
impl Table {
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        // The interface lets a producer ignore the request.
        drop(requested_schema);
        let reader =
            RecordBatchIterator::new(self.batches.clone().into_iter().map(Ok), self.schema.clone());
        PyCapsule::new_with_value(py, FFI_ArrowArrayStream::new(Box::new(reader)), CAPSULE)
    }
}
