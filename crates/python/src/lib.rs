//! `uptrail._native`: the engine as the Python package calls it. Users see `python/uptrail`.

mod arrow;
mod call;
mod error;
mod flags;
mod seeds;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use uptrail_api::{
    Checks, Direction, GraphFile, Input, Limits, ReadOptions, Resources, Result, Session, Setup,
};

use arrow::Table;
use call::call;
use error::exception;
use flags::Flags;
use seeds::Ends;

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
        let (options, read, limits) = (flags.options()?, flags.group()?, flags.group::<Limits>()?);
        call(py, &limits, |progress| {
            let setup = Setup::new(read, limits.resources(), progress);
            ask(&Session::new(&self.0, &options, &setup)?)
        })
    }
}

fn guard(index: &std::path::Path, force: bool) -> Result<()> {
    if force { Ok(()) } else { uptrail_api::guard_data(index) }
}

#[pymethods]
impl Graph {
    #[staticmethod]
    fn compile(
        py: Python<'_>,
        edges: Vec<Bound<'_, PyAny>>,
        index: Option<PathBuf>,
        force: bool,
        flags: Flags,
    ) -> PyResult<Self> {
        let (mut parts, mut paths) = (Vec::new(), Vec::new());
        for item in &edges {
            if let Ok(graph) = item.cast::<Self>() {
                parts.push(GraphFile::Index(graph.get().0.clone()));
            } else if let Ok(path) = item.extract::<PathBuf>() {
                parts.push(GraphFile::Edges(Input::path(&path)));
                paths.push(path);
            } else {
                parts.push(GraphFile::Edges(arrow::input("the edge table", item)?));
            }
        }
        let (read, retention, limits) = (flags.group()?, flags.group()?, flags.group::<Limits>()?);
        call(py, &limits, |progress| {
            let index = index.as_deref();
            if let Some(index) = index {
                uptrail_api::guard_inputs(index, paths.iter().map(PathBuf::as_path))?;
                guard(index, force)?;
            }
            uptrail_api::Graph::combine(
                parts,
                &read,
                &retention,
                index,
                &limits.resources(),
                progress,
            )
            .map(Self)
        })
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, verify: bool, flags: Flags) -> PyResult<Self> {
        let checks = if verify { Checks::Checksums } else { Checks::Header };
        call(py, &flags.group()?, |_| uptrail_api::Graph::open(path, checks).map(Self))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, force: bool) -> PyResult<()> {
        call(py, &Limits::default(), |_| guard(&path, force).and_then(|()| self.0.save(&path)))
    }

    fn info(&self, py: Python<'_>) -> PyResult<Table> {
        call(py, &Limits::default(), |_| Table::collect(self.0.info_table()))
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
        let input = arrow::input("the pairs", pairs)?;
        self.ask(pairs.py(), &flags, |session| Table::collect(session.pairs_table(input)))
    }

    fn reach(
        &self,
        seeds: &Bound<'_, PyAny>,
        forward: bool,
        each: bool,
        flags: Flags,
    ) -> PyResult<Table> {
        let direction = if forward { Direction::Forward } else { Direction::Backward };
        let (py, seeds) = (seeds.py(), seeds::seeds(seeds)?);
        self.ask(py, &flags, |session| match each {
            true => Table::collect(session.reach_each_table(seeds, direction)),
            false => Table::collect(session.reach_table(seeds, direction)),
        })
    }

    fn rings(&self, py: Python<'_>, flags: Flags) -> PyResult<Table> {
        self.ask(py, &flags, |session| Table::collect(session.rings_table()))
    }

    fn trace(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<Table> {
        let between = seeds::between(ends)?;
        self.ask(py, &flags, |session| Table::collect(session.trace_table(between)))
    }

    fn list_paths(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<Table> {
        let (between, list) = (seeds::between(ends)?, flags.group()?);
        self.ask(py, &flags, |session| Table::collect(session.list_table(between, list)))
    }

    fn draw_trace(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<String> {
        let between = seeds::between(ends)?;
        self.ask(py, &flags, |session| Ok(session.trace_picture(between)?.to_svg()))
    }

    fn draw_list(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<String> {
        let (between, list) = (seeds::between(ends)?, flags.group()?);
        self.ask(py, &flags, |session| Ok(session.list_picture(between, list)?.to_svg()))
    }

    fn draw_paths(&self, pairs: &Bound<'_, PyAny>, flags: Flags) -> PyResult<String> {
        let input = arrow::input("the pairs", pairs)?;
        self.ask(pairs.py(), &flags, |session| Ok(session.paths_picture(input)?.to_svg()))
    }

    fn count_pairs(&self, py: Python<'_>, by: Option<&str>, flags: Flags) -> PyResult<Table> {
        let by = by.map(str::parse).transpose().map_err(exception)?;
        self.ask(py, &flags, |session| Table::collect(session.count_pairs_table(by)))
    }

    fn count_paths(&self, py: Python<'_>, flags: Flags) -> PyResult<Table> {
        self.ask(py, &flags, |session| Table::collect(session.count_paths_table()))
    }

    fn export(&self, py: Python<'_>, dir: PathBuf, flags: Flags) -> PyResult<()> {
        let options = flags.group()?;
        call(py, &flags.group()?, |progress| self.0.export(dir, &options, progress))
    }
}

/// Reads a list of nodes as `--avoid` does.
#[pyfunction]
fn read_nodes(path: PathBuf) -> PyResult<Vec<String>> {
    uptrail_api::read_nodes(Input::path(path), &ReadOptions::default(), &Resources::default())
        .map_err(exception)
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
    module.add_class::<Graph>()?;
    module.add_function(wrap_pyfunction!(read_nodes, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)
}
