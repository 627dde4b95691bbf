//! A graph, and the calls that it takes.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyList};
use uptrail_api::{Checks, Direction, GraphFile, Input, Result, Session, Setup};

use crate::arrow::{self, Table};
use crate::call::{Load, call};
use crate::error::exception;
use crate::flags::Flags;
use crate::pairs::{self, Pairs};
use crate::seeds::{self, Ends};

/// What messages call a table of edges.
pub const EDGES: &str = "the edge table";

/// A pass over so many edges, from so many nodes, takes less time than starting a thread.
const FEW_EDGES: u64 = 1 << 12;
const FEW_NODES: usize = 64;

#[pyclass(frozen)]
pub struct Graph {
    pub graph: uptrail_api::Graph,
    is_small: bool,
}

impl Graph {
    pub fn new(graph: uptrail_api::Graph) -> Self {
        Self { is_small: graph.edges() <= FEW_EDGES && graph.slices().is_none(), graph }
    }

    /// That of a question about so many pairs or seeds, if they have been counted.
    fn load_of(&self, count: Option<usize>) -> Load {
        let is_light = self.is_small && count.is_some_and(|count| count <= FEW_NODES);
        if is_light { Load::Light } else { Load::Any }
    }

    fn ask_under<T: Send>(
        &self,
        py: Python<'_>,
        flags: &Flags,
        load: Load,
        ask: impl FnOnce(&Session<'_>) -> Result<T> + Send,
    ) -> PyResult<T> {
        let (options, read) = (flags.options()?, flags.group()?);
        call(py, flags, load, |resources, progress| {
            ask(&Session::new(&self.graph, &options, &Setup::new(read, resources, progress))?)
        })
    }

    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        flags: &Flags,
        ask: impl FnOnce(&Session<'_>) -> Result<T> + Send,
    ) -> PyResult<T> {
        self.ask_under(py, flags, Load::Any, ask)
    }

    fn ask_about<T: Send>(
        &self,
        pairs: &Bound<'_, PyAny>,
        flags: &Flags,
        ask: impl FnOnce(&Session<'_>, Input) -> Result<T> + Send,
    ) -> PyResult<T> {
        let Pairs { input, count } = pairs::pairs(pairs)?;
        // One pair is searched by one thread, on a graph of any size.
        let load = if count == Some(1) { Load::Light } else { self.load_of(count) };
        self.ask_under(pairs.py(), flags, load, |session| ask(session, input))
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
                parts.push(GraphFile::Index(graph.get().graph.clone()));
            } else if let Ok(path) = item.extract::<PathBuf>() {
                parts.push(GraphFile::Edges(Input::path(&path)));
                paths.push(path);
            } else {
                parts.push(GraphFile::Edges(arrow::input(EDGES, item)?));
            }
        }
        let (read, retention, slicing) = (flags.group()?, flags.group()?, flags.group()?);
        call(py, &flags, Load::Any, |resources, progress| {
            let index = index.as_deref();
            if let Some(index) = index {
                uptrail_api::guard_inputs(index, paths.iter().map(PathBuf::as_path))?;
                guard(index, force)?;
            }
            uptrail_api::Graph::combine_as(
                parts, &read, &retention, slicing, index, &resources, progress,
            )
            .map(Self::new)
        })
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, verify: bool, flags: Flags) -> PyResult<Self> {
        let checks = if verify { Checks::Checksums } else { Checks::Header };
        call(py, &flags, Load::Any, |_, _| uptrail_api::Graph::open(path, checks).map(Self::new))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, force: bool) -> PyResult<()> {
        call(py, &Flags::default(), Load::Any, |_, _| {
            guard(&path, force)?;
            self.graph.save(&path)
        })
    }

    fn info(&self, py: Python<'_>) -> PyResult<Table> {
        let load = if self.graph.slices().is_some() { Load::Any } else { Load::Light };
        call(py, &Flags::default(), load, |_, _| Table::collect(self.graph.info_table()))
    }

    /// The edges, and the slices if it is a folder of them.
    fn size(&self) -> (u64, Option<u64>) {
        (self.graph.edges(), self.graph.slices())
    }

    fn nodes(&self, py: Python<'_>) -> PyResult<Table> {
        self.ask(py, &Flags::default(), |session| Table::collect(session.nodes_table()))
    }

    fn contains(&self, id: &str) -> bool {
        self.graph.contains(id)
    }

    fn reachable<'py>(
        &self,
        pairs: &Bound<'py, PyAny>,
        flags: Flags,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let answers = self.ask_about(pairs, &flags, |session, pairs| session.reachable(pairs))?;
        Ok(PyByteArray::new(pairs.py(), &answers.into_iter().map(u8::from).collect::<Vec<_>>()))
    }

    fn paths(&self, pairs: &Bound<'_, PyAny>, flags: Flags) -> PyResult<Table> {
        self.ask_about(pairs, &flags, |session, pairs| Table::collect(session.pairs_table(pairs)))
    }

    fn reach(
        &self,
        seeds: &Bound<'_, PyAny>,
        forward: bool,
        each: bool,
        flags: Flags,
    ) -> PyResult<Table> {
        let direction = if forward { Direction::Forward } else { Direction::Backward };
        let load = self.load_of(seeds.cast::<PyList>().ok().map(|named| named.len()));
        let (py, seeds) = (seeds.py(), seeds::seeds(seeds)?);
        self.ask_under(py, &flags, load, |session| match each {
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
        self.ask_about(pairs, &flags, |session, pairs| Ok(session.paths_picture(pairs)?.to_svg()))
    }

    fn count_pairs(&self, py: Python<'_>, by: Option<&str>, flags: Flags) -> PyResult<Table> {
        let by = by.map(str::parse).transpose().map_err(exception)?;
        self.ask(py, &flags, |session| Table::collect(session.count_pairs_table(by)))
    }

    fn count_paths(&self, py: Python<'_>, flags: Flags) -> PyResult<Table> {
        self.ask(py, &flags, |session| Table::collect(session.count_paths_table()))
    }

    fn distances(&self, pairs: &Bound<'_, PyAny>, flags: Flags) -> PyResult<Table> {
        let which = flags.group()?;
        self.ask_about(pairs, &flags, |session, pairs| {
            Table::collect(session.distances_table(pairs, &which))
        })
    }

    fn distances_between(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<Table> {
        let (between, which) = (seeds::between(ends)?, flags.group()?);
        self.ask(py, &flags, |session| {
            Table::collect(session.distances_between_table(between, &which))
        })
    }

    fn closeness(&self, py: Python<'_>, flags: Flags) -> PyResult<Table> {
        let closeness = flags.group()?;
        self.ask(py, &flags, |session| Table::collect(session.closeness_table(&closeness)))
    }

    fn betweenness(&self, py: Python<'_>, ends: Ends<'_>, flags: Flags) -> PyResult<Table> {
        let (between, how) = (seeds::between(ends)?, flags.group()?);
        self.ask(py, &flags, |session| Table::collect(session.betweenness_table(between, how)))
    }

    fn export(&self, py: Python<'_>, dir: PathBuf, flags: Flags) -> PyResult<()> {
        let options = flags.group()?;
        call(py, &flags, Load::Any, |resources, progress| {
            self.graph.export_within(dir, &options, &resources, progress)
        })
    }
}
