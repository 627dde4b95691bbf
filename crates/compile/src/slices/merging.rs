//! Slices, or parts of them, as one index in a scratch file.

use std::ops::Range;
use std::sync::Arc;

use uptrail_io::edges::Compiled;
use uptrail_io::value::{Gap, Key};
use uptrail_io::{Result, Side};

use super::excerpt::{Excerpt, Positions, unite};
use super::graph::SlicedGraph;
use super::register::Register;
use super::writer::Means;
use crate::build::{Target, build};
use crate::gallop::gallop;
use crate::index::LeveledGraph;

impl SlicedGraph {
    /// The edges of some `slices`. With `all_nodes`, one edge of each other node is among them, so
    /// that an answer under a window can list all nodes.
    pub fn merge(
        &self,
        slices: Range<usize>,
        all_nodes: bool,
        means: Means<'_>,
    ) -> Result<LeveledGraph> {
        let mut pieces = self.as_inputs(slices.clone(), self.checks)?;
        if all_nodes && slices != self.all() {
            pieces.extend(self.witnesses(slices, means)?);
        }
        self.compile(pieces, means)
    }

    /// For each node that only slices outside the `window` have, one of its edges.
    fn witnesses(&self, window: Range<usize>, means: Means<'_>) -> Result<Vec<Arc<dyn Compiled>>> {
        let mut register = Register::new(means.resources.memory / 2, &means.resources.temp_dir);
        self.enter_nodes(window.clone(), &mut register, means.progress)?;
        let mut pieces = Vec::new();
        for nth in self.all().filter(|nth| !window.contains(nth)) {
            let (slice, known) = (self.slice(nth)?, register.len() as u32);
            let ids = register.enter_nodes(&slice)?;
            let mut is_wanted: Vec<_> = ids.into_iter().map(|id| id >= known).collect();
            let mut take = |node: u32| is_wanted.get_mut(node as usize).is_some_and(std::mem::take);
            let edges = (0..).zip(slice.edges());
            let taken = edges.filter(|&(_, &[source, target])| take(source) | take(target));
            let positions: Vec<_> = taken.map(|(position, _)| position).collect();
            if !positions.is_empty() {
                pieces.push(Excerpt::of(
                    slice.into(),
                    Positions::Listed(positions),
                    &self.manifest.kind,
                ));
            }
            means.progress.step(0)?;
        }
        Ok(pieces)
    }

    /// The edges that a path of at most this `span` can use, if it starts in the first of `slices` and
    /// leaves it. There must be two, and their values no big integers.
    pub fn bridge(
        &self,
        slices: Range<usize>,
        span: Gap,
        means: Means<'_>,
    ) -> Result<LeveledGraph> {
        let ([_, last], [next, _]) = (self.ranges()[slices.start], self.ranges()[slices.start + 1]);
        let (mut pieces, mut bytes) = (Vec::new(), 0);
        for nth in slices.clone() {
            let slice = self.slice(nth)?;
            let (values, edges) = (slice.values(), slice.edges().len());
            let is_near = |position: usize, key: Key| {
                let own = values.key(slice.edge_at(position as u32).ranks[Side::Source]);
                values.domain().distance(own, key) <= span
            };
            let positions = match nth == slices.start {
                true => edges - gallop(edges, |back| is_near(edges - 1 - back, next))..edges,
                false => 0..gallop(edges, |position| is_near(position, last)),
            };
            if positions.is_empty() {
                break;
            }
            let piece = Excerpt::of(slice.into(), Positions::Range(positions), &self.manifest.kind);
            bytes += piece.bytes();
            self.require_room(bytes, "the edges within --max-span of a border", means)?;
            pieces.push(piece);
        }
        self.compile(pieces, means)
    }

    /// Refuses to work on more `bytes` of `what` at once than the budget allows. Two slices always fit.
    pub fn require_room(&self, bytes: u64, what: &str, means: Means<'_>) -> Result<()> {
        let largest = self.all().map(|nth| self.bytes(nth..nth + 1)).max().unwrap_or(0);
        let memory = means.resources.memory as u64;
        if bytes <= memory.max(2 * largest) {
            return Ok(());
        }
        Err(uptrail_io::Error::new(
            uptrail_io::ErrorKind::Memory,
            format!(
                "this question needs {what} at once, and in {} they take more than the memory budget \
                 of {}; narrow the window with --min-value and --max-value, give --memory {}MiB or \
                 more, or compile the folder into one index",
                self.name(),
                bytesize::ByteSize(memory),
                bytes.div_ceil(1 << 20)
            ),
        ))
    }

    fn compile(&self, pieces: Vec<Arc<dyn Compiled>>, means: Means<'_>) -> Result<LeveledGraph> {
        let Means { resources, progress } = means;
        let list = match pieces.is_empty() {
            true => self.no_edges(resources)?,
            false => unite(pieces, &self.manifest.kind, resources)?,
        };
        build(list, Target::new(None, resources)?, resources, progress)
    }
}
