//! `uptrail._native`: the engine as the Python package calls it. Users see `python/uptrail`.

mod apart;
mod arrow;
mod call;
mod error;
mod flags;
mod graph;
mod keywords;
mod listener;
mod pairs;
mod seeds;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use uptrail_api::{Input, ReadOptions, UsedColumns};

use call::{Load, call};
use error::exception;
use flags::Flags;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The places of the source's columns, of the target's, of all that would be read of `table`, and
/// of its measures. Edges may be added to an `index`.
#[pyfunction]
fn used_columns(
    table: &Bound<'_, PyAny>,
    holds_pairs: bool,
    flags: Flags,
    index: Option<PyRef<'_, graph::Graph>>,
) -> PyResult<[Vec<usize>; 4]> {
    let name = if holds_pairs { pairs::NAME } else { graph::EDGES };
    let (schema, options) = (arrow::schema(name, table)?, flags.group()?);
    let used = match index {
        _ if holds_pairs => UsedColumns::of_pairs(name, &schema, &options),
        Some(index) => index.graph.used_columns(name, &schema, &options),
        None => UsedColumns::of_edges(name, &schema, &options),
    };
    let used = used.map_err(exception)?;
    Ok([used.source, used.target, used.all, used.measures])
}

/// Reads a list of nodes as `--avoid` does, from a path or a table.
#[pyfunction]
fn read_nodes(given: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    let (input, load) = match given.extract::<PathBuf>() {
        Ok(path) => (Input::path(path), Load::Any),
        Err(_) => (arrow::input("the ids", given)?, Load::Light),
    };
    call(given.py(), &Flags::default(), load, |resources, _| {
        uptrail_api::read_nodes(input, &ReadOptions::default(), &resources)
    })
}

/// Runs the `uptrail` command.
#[pyfunction]
fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| uptrail::run(args))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    uptrail_api::quiet_caught_panics();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<apart::Assembly>()?;
    module.add_function(wrap_pyfunction!(apart::compile_slice, module)?)?;
    module.add_function(wrap_pyfunction!(apart::outline, module)?)?;
    module.add_function(wrap_pyfunction!(apart::generation, module)?)?;
    module.add_function(wrap_pyfunction!(apart::open_generation, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::in_keywords, module)?)?;
    module.add_function(wrap_pyfunction!(used_columns, module)?)?;
    module.add_function(wrap_pyfunction!(read_nodes, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
