//! A graph in slices that Spark's executors compile and ask.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use uptrail_api::{Checks, Error, Slicing, apart};

use crate::arrow;
use crate::call::{Load, call};
use crate::error::exception;
use crate::flags::Flags;
use crate::graph::{EDGES, Graph};

/// The driver's hold on a folder, until it commits or closes.
#[pyclass(frozen)]
pub struct Assembly {
    held: Mutex<Option<apart::Assembly>>,
    #[pyo3(get)]
    folder: PathBuf,
    #[pyo3(get)]
    generation: u64,
    #[pyo3(get)]
    slice_edges: u64,
}

impl Assembly {
    fn take(&self) -> Option<apart::Assembly> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

#[pymethods]
impl Assembly {
    #[new]
    fn new(path: PathBuf, flags: Flags) -> PyResult<Self> {
        let slice_edges = flags.group::<Slicing>()?.slice_edges.unwrap_or(0);
        let assembly = apart::Assembly::begin(&path, slice_edges).map_err(exception)?;
        let (folder, generation) = assembly.place();
        Ok(Self { folder: folder.to_owned(), generation, slice_edges, held: Some(assembly).into() })
    }

    fn commit(&self, py: Python<'_>, receipts: Vec<String>, flags: Flags) -> PyResult<Graph> {
        call(py, &flags, Load::Any, |resources, progress| {
            let assembly = self.take().ok_or_else(|| Error::usage("the assembly is closed"))?;
            assembly.commit(&receipts, &resources, progress).map(Graph::new)
        })
    }

    fn close(&self) {
        self.take();
    }
}

/// Compiles `table` as one slice. `numbers` has four bytes for the number of each row.
#[pyfunction]
pub fn compile_slice(
    table: &Bound<'_, PyAny>,
    numbers: &[u8],
    place: (PathBuf, u64, usize),
    flags: Flags,
) -> PyResult<String> {
    let (input, read) = (arrow::input(EDGES, table)?, flags.group()?);
    let numbers: Vec<_> = numbers.as_chunks().0.iter().copied().map(u32::from_ne_bytes).collect();
    call(table.py(), &flags, Load::Any, |resources, progress| {
        apart::compile_slice(
            input,
            &numbers,
            (&place.0, place.1, place.2),
            &read,
            (&resources, progress),
        )
    })
}

#[pyfunction]
pub fn outline(py: Python<'_>, graph: &Graph) -> PyResult<Graph> {
    call(py, &Flags::default(), Load::Any, |resources, _| {
        apart::outline(&graph.graph, &resources).map(Graph::new)
    })
}

#[pyfunction]
pub fn generation(graph: &Graph) -> Option<(u64, u64)> {
    apart::generation(&graph.graph)
}

#[pyfunction]
pub fn open_generation(folder: PathBuf, generation: u64) -> PyResult<Graph> {
    apart::open_generation(&folder, generation, Checks::Checksums)
        .map(Graph::new)
        .map_err(exception)
}
