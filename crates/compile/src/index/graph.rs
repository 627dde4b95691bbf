//! An open index, and its sections as slices.

use std::fs::File;
use std::io::{Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use uptrail_io::machine::atomic::{AtomicFile, require_space};
use uptrail_io::machine::sys::{self, Mmap};
use uptrail_io::{Error, IoContext, Reading, Result, Side};

use super::csr::{Csr, HalfEdge};
use super::format::{self, AMOUNTS, Layout, MAGIC, Section};
use super::ids::{NodeId, Rank};
use super::keys::{FurtherColumns, KeyColumn};
use super::labels::Labels;
use super::names::NodeNames;
use super::replicas::Replicas;
use super::ties::Ties;
use super::values::Values;

/// How much of an index is checked when it is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checks {
    /// Only the header. This takes no time, but damage can give wrong answers.
    Header,
    /// Every byte, against its checksum.
    Checksums,
}

/// The leveled graph of Rotschield and Peterfreund, in linear space.
pub struct LeveledGraph {
    pub(super) file: Arc<Mmap>,
    pub(super) layout: Layout,
    pub(super) name: String,
    split: Option<Box<Self>>,
}

impl LeveledGraph {
    /// Whether `bytes` start as an index does.
    pub fn starts_an_index(bytes: &[u8]) -> bool {
        bytes.starts_with(&MAGIC[..4])
    }

    /// Whether `path` is a regular file that is an index, or is named like one.
    pub fn is_index(path: &Path) -> bool {
        let mut start = [0; 4];
        let mut read = || File::open(path)?.read_exact(&mut start);
        path.is_file()
            && (path.extension().is_some_and(|it| it == "upt")
                || read().is_ok() && Self::starts_an_index(&start))
    }

    /// Maps the index at `path`.
    pub fn open(path: &Path, checks: Checks) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).about(format_args!("cannot read {name}"))?;
        Self::from_file(&file, name, checks)
    }

    /// Maps the index in `file`, which messages call `name`.
    pub fn from_file(file: &File, name: String, checks: Checks) -> Result<Self> {
        if !file.metadata().about(&name)?.is_file() {
            return Err(Error::data(format!("{name} is not a regular file, as an index must be")));
        }
        let file = Arc::new(sys::map(file).about(&name)?);
        let layout = format::read(&file).map_err(|why| why.of_file(&name))?;
        let laid_out =
            |layout| Self { file: file.clone(), layout, name: name.clone(), split: None };
        let graph = Self { split: layout.split().map(laid_out).map(Box::new), ..laid_out(layout) };
        if checks == Checks::Checksums {
            graph.check_sums()?;
        }
        Ok(graph)
    }

    /// Maps a draft, which has no header of its own.
    pub(crate) fn of_draft(file: &File, name: String, layout: Layout) -> Result<Self> {
        Ok(Self { file: sys::map(file).about(&name)?.into(), layout, name, split: None })
    }

    /// The header's checksum, which stands for all its bytes.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.layout.header.checksum
    }

    /// Checks every byte against its checksum.
    pub fn check_sums(&self) -> Result<()> {
        self.layout.check_sums(&self.file).map_err(|why| why.of_file(&self.name))
    }

    /// Writes a copy of the index to `path`, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<()> {
        let mut out = AtomicFile::create(path)?;
        require_space(out.file(), &path.display().to_string(), self.bytes())?;
        out.write_all(&self.file).about(format_args!("cannot write {}", path.display()))?;
        out.commit_durably()
    }

    pub(super) fn section<T: bytemuck::Pod>(&self, section: Section) -> &[T] {
        self.layout.view(&self.file, section)
    }

    /// The number of nodes of the base graph.
    pub fn nodes(&self) -> usize {
        self.layout.header.nodes as usize
    }

    /// The source and target of each edge, ordered by (value, source, label, target, end, amount, row).
    ///
    /// Value order is a topological order of the leveled graph.
    pub fn edges(&self) -> &[[NodeId; 2]] {
        self.section(Section::Edges)
    }

    /// The input row of each edge, from 1, in the order of [`Self::edges`].
    pub fn rows(&self) -> &[u32] {
        self.section(Section::Rows)
    }

    /// What ranks stand for.
    pub fn values(&self) -> Values<'_> {
        Values::new(&self.layout, &self.file)
    }

    /// Whether edges last from their value to an end.
    pub fn has_ends(&self) -> bool {
        self.layout.has(Section::Spans)
    }

    /// The ranks of each edge's value and end, in the order of [`Self::edges`]. Empty unless edges
    /// have ends.
    pub fn spans(&self) -> &[[Rank; 2]] {
        self.section(Section::Spans)
    }

    /// The amount of each edge, in the order of [`Self::edges`].
    pub fn amounts(&self) -> Option<KeyColumn<'_>> {
        FurtherColumns::new(&self.layout, &self.file).with_role(AMOUNTS).next()
    }

    /// The label of each edge.
    pub fn labels(&self) -> Option<Labels<'_>> {
        Labels::new(&self.layout, &self.file)
    }

    /// The graph whose paths each keep to one label, if edges have labels. Its nodes are
    /// [replicas](Replicas), and have no names or levels. Its edges have the same positions.
    pub fn split_by_label(&self) -> Option<&Self> {
        self.split.as_deref()
    }

    /// Which node of the whole graph each of its own stands for.
    pub fn replicas(&self) -> Replicas<'_> {
        Replicas::new(&self.layout, &self.file)
    }

    /// Which edges have the value of the edge before them.
    pub fn ties(&self) -> Ties<'_> {
        Ties::new(self.section(Section::Ties), self.edges().len())
    }

    /// For each node, the edges that have it at this side, by rising value.
    pub fn csr(&self, side: Side) -> Csr<'_> {
        Csr::new(&self.layout, &self.file, side)
    }

    /// The edges out of each node, by rising value.
    pub fn outgoing(&self) -> Csr<'_> {
        self.csr(Side::Source)
    }

    /// The edges into each node, by rising value. Their distinct ranks are the node's levels.
    pub fn incoming(&self) -> Csr<'_> {
        self.csr(Side::Target)
    }

    /// For each incoming edge, where the edges of higher value start among the outgoing ones of the
    /// node that it enters. From there to the end of that run are its leveled node's successors.
    pub fn successor_starts(&self) -> &[u32] {
        self.section(Section::Successors)
    }

    /// The edges out of the leveled node (`node`, `level`), where `None` is ⊥. Each leads to the
    /// leveled node (`edge.node`, `edge.rank`). Empty if `level` is not one of the node's.
    pub fn successors(&self, node: NodeId, level: Option<Rank>) -> impl Iterator<Item = HalfEdge> {
        let (out, incoming) = (self.outgoing(), self.incoming());
        let Range { start, end } = out.range(node);
        let start_at = |level| {
            let index = incoming.run(node).binary_search_by_key(&level, |edge| edge.rank).ok()?;
            Some(self.successor_starts()[incoming.range(node).start + index] as usize)
        };
        let start = level.map_or(Some(start), start_at).unwrap_or(end);
        (start..end).map(move |place| out.arrival(place))
    }

    /// The names of the nodes.
    pub fn names(&self) -> NodeNames<'_> {
        NodeNames::new(&self.layout, &self.file)
    }

    /// The number of leveled nodes, by the paper's Definition 1.
    pub fn leveled_nodes(&self) -> u64 {
        self.layout.header.leveled_nodes
    }

    /// The number of leveled edges, by the paper's Definition 1.
    pub fn leveled_edges(&self) -> u64 {
        self.layout.header.leveled_edges
    }

    /// Whether each input row gave an edge both ways.
    pub fn is_undirected(&self) -> bool {
        self.layout.header.undirected != 0
    }

    /// How its rows were read.
    pub fn reading(&self) -> Reading {
        Reading::from_bytes(self.section(Section::Reading))
    }

    /// The size of the index.
    pub fn bytes(&self) -> u64 {
        self.file.len() as u64
    }

    /// The version of the index format.
    pub fn format_version(&self) -> u32 {
        self.layout.header.version
    }
}
