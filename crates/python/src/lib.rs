//! `uptrail._native`: the engine as the Python package calls it. Users see `python/uptrail`.

mod arrow;
mod call;
mod flags;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use uptrail_api::frontend::{AnswerTable, Session, info_table, parse_by};
use uptrail_api::{Best, Checks, Direction, Input, Result};
use uptrail_io::write::ArrowTable;

use arrow::Table;
use call::call;
use flags::Flags;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyclass(frozen)]
struct Graph(uptrail_api::Graph);

impl Graph {
    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        flags: &Flags,
        ask: impl FnOnce(&Session<'_>) -> Result<T> + Send,
    ) -> PyResult<T> {
        call(py, flags, |progress| {
            ask(&Session::new(&self.0, &flags.options, &flags.read, &flags.resources, progress)?)
        })
    }
}

fn table(fill: impl FnOnce(&mut ArrowTable) -> Result<()>) -> Result<Table> {
    let mut table = ArrowTable::default();
    fill(&mut table).map(|()| table.into())
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn compile(
        py: Python<'_>,
        edges: Vec<Bound<'_, PyAny>>,
        index: Option<PathBuf>,
        flags: Flags,
    ) -> PyResult<Self> {
        let (mut inputs, mut paths) = (Vec::new(), Vec::new());
        for item in &edges {
            let path = item.extract::<PathBuf>().ok();
            inputs.push(
                path.as_ref().map_or_else(
                    || arrow::input("the edge table", item),
                    |it| Ok(Input::path(it)),
                )?,
            );
            paths.extend(path);
        }
        call(py, &flags, |progress| {
            if let Some(index) = &index {
                uptrail_io::refuse_overwriting(index, paths.iter().map(PathBuf::as_path))?;
            }
            uptrail_api::Graph::compile(
                inputs,
                &flags.read,
                index.as_deref(),
                &flags.resources,
                progress,
            )
            .map(Self)
        })
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, verify: bool, flags: Flags) -> PyResult<Self> {
        let checks = if verify { Checks::Checksums } else { Checks::Header };
        call(py, &flags, |_| uptrail_api::Graph::open(path, checks).map(Self))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        call(py, &Flags::default(), |_| self.0.save(path))
    }

    fn info(&self, py: Python<'_>) -> PyResult<Table> {
        call(py, &Flags::default(), |_| table(|sink| info_table(&self.0, sink)))
    }

    fn reachable<'py>(
        &self,
        pairs: &Bound<'py, PyAny>,
        flags: Flags,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (py, input) = (pairs.py(), arrow::input("the pairs", pairs)?);
        let answers = self.ask(py, &flags, |session| session.reachable(input))?;
        Ok(PyByteArray::new(py, &answers.into_iter().map(u8::from).collect::<Vec<_>>()))
    }

    fn paths(&self, pairs: &Bound<'_, PyAny>, flags: Flags) -> PyResult<Table> {
        let (input, best) =
            (arrow::input("the pairs", pairs)?, flags.options.path.unwrap_or(Best::FewestHops));
        self.ask(pairs.py(), &flags, |session| {
            table(|sink| {
                let mut table = AnswerTable::new(&self.0, true, sink);
                session.query(input, Some(best), &mut |carried, answered| {
                    table.append(carried, answered)
                })
            })
        })
    }

    fn reach(
        &self,
        py: Python<'_>,
        seeds: Vec<String>,
        forward: bool,
        flags: Flags,
    ) -> PyResult<Table> {
        let direction = if forward { Direction::Forward } else { Direction::Backward };
        self.ask(py, &flags, |session| table(|sink| session.reach_table(&seeds, direction, sink)))
    }

    fn count_pairs(&self, py: Python<'_>, by: Option<&str>, flags: Flags) -> PyResult<Table> {
        self.ask(py, &flags, |session| {
            table(|sink| session.count_pairs_table(by.map(parse_by).transpose()?, sink))
        })
    }

    fn count_paths(&self, py: Python<'_>, flags: Flags) -> PyResult<Table> {
        self.ask(py, &flags, |session| table(|sink| session.count_paths_table(sink)))
    }

    fn export(&self, py: Python<'_>, dir: PathBuf, flags: Flags) -> PyResult<()> {
        call(py, &flags, |progress| self.0.export(dir, &flags.export, progress))
    }
}

/// Reads a list of nodes as `--avoid` does.
#[pyfunction]
fn read_lines(path: PathBuf) -> PyResult<Vec<String>> {
    uptrail_io::read_lines(Input::path(path)).map_err(call::exception)
}

/// Runs the `uptrail` command.
#[pyfunction]
fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
    py.detach(|| uptrail::run(args))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    uptrail_io::quiet_caught_panics();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Graph>()?;
    module.add_function(wrap_pyfunction!(read_lines, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
