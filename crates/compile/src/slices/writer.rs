//! Writes a generation of a graph: its new slices, and then its manifest.

use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use uptrail_io::edges::{EdgeList, MAX_EDGES};
use uptrail_io::machine::atomic::AtomicFile;
use uptrail_io::{Error, IoContext, Progress, Resources, Result, Side};

use super::excerpt::{Excerpt, Positions, unite};
use super::folder::{Tenure, latest_generation, manifest_name, slice_name};
use super::manifest::{Kind, Manifest, Summary};
use super::outline::Outline;
use crate::build::{Target, build, draft};
use crate::index::{Checks, LeveledGraph};

/// What a piece of work may use, and what hears of it.
#[derive(Clone, Copy)]
pub struct Means<'a> {
    /// The memory budget, and where to put what does not fit.
    pub resources: &'a Resources,
    /// It can also cancel.
    pub progress: &'a dyn Progress,
}

/// The one writer of a folder. If it is dropped before it commits, the folder stays as it was.
pub struct SliceWriter {
    tenure: Tenure,
    generation: u64,
    pub(super) slice_edges: u64,
    /// Those of the new generation so far, in order.
    pub(super) slices: Vec<Summary>,
    /// What the number of the next file is.
    next_file: usize,
}

impl SliceWriter {
    /// For slices of about so many edges. `path` must be absent, an empty folder, or a graph in slices.
    pub fn begin(path: &Path, slice_edges: u64) -> Result<Self> {
        if slice_edges == 0 {
            return Err(Error::usage("--slice-edges must be at least 1"));
        }
        let tenure = Tenure::take(path)?;
        let generation = latest_generation(&tenure.folder)?.unwrap_or(0) + 1;
        Ok(Self { tenure, generation, slice_edges, slices: Vec::new(), next_file: 0 })
    }

    /// Where the slices are written.
    pub fn folder(&self) -> &Path {
        &self.tenure.folder
    }

    /// The one that is written.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Makes `edges` the whole graph.
    pub fn replace(&mut self, edges: EdgeList, means: Means<'_>) -> Result<()> {
        let kind = Kind::of(&edges);
        self.append(edges, means)?;
        self.commit(kind)
    }

    /// Writes `edges`, which lie above all so far, as one slice or several.
    pub(super) fn append(&mut self, edges: EdgeList, means: Means<'_>) -> Result<()> {
        let slices = (edges.len() as u64 + self.slice_edges / 2) / self.slice_edges;
        if slices <= 1 {
            return self.append_one(edges, means);
        }
        let kind = Kind::of(&edges);
        let sorted = Arc::new(draft(edges, means.resources, means.progress)?);
        for positions in cuts(&sorted, slices as usize) {
            let piece = Excerpt::of(sorted.clone(), Positions::Range(positions), &kind);
            self.append_one(unite(vec![piece], &kind, means.resources)?, means)?;
        }
        Ok(())
    }

    fn append_one(&mut self, edges: EdgeList, means: Means<'_>) -> Result<()> {
        let file = slice_name(self.generation, self.next_file);
        self.next_file += 1;
        self.slices.extend(write_slice(edges, &self.tenure.folder, file, means)?);
        Ok(())
    }

    /// Makes a graph of the slices that were [written apart](write_apart), by their `receipts`, in
    /// the order of their values.
    pub fn adopt(&mut self, receipts: &[String], means: Means<'_>) -> Result<()> {
        let unreadable =
            || Error::data("the slices were compiled differently; give each column one type");
        let parse = |text: &String| serde_json::from_str(text).map_err(|_| unreadable());
        let mut receipts: Vec<Receipt> = receipts.iter().map(parse).collect::<Result<_>>()?;
        self.next_file = receipts.iter().map(|it| it.nth + 1).max().unwrap_or(0);
        if receipts.iter().any(|it| it.slice.is_some()) {
            receipts.retain(|it| it.slice.is_some());
        }
        let first = receipts.first().map(|it| it.kind.clone());
        let kind = receipts.iter().fold(first, |kind, it| kind?.widened(&it.kind));
        let kind = kind.ok_or_else(unreadable)?;
        for Receipt { kind: own, slice, .. } in receipts {
            let Some(summary) = slice else { continue };
            let slice = LeveledGraph::open(&self.folder().join(&summary.file), Checks::Header)?;
            if own.types() == kind.types() {
                self.slices.push(summary);
                continue;
            }
            slice.check_sums()?;
            let piece = Excerpt::whole(slice.into(), &kind);
            self.append_one(unite(vec![piece], &kind, means.resources)?, means)?;
        }
        self.commit(kind)
    }

    /// Writes the manifest. From then on the new generation is the graph.
    pub(super) fn commit(&mut self, kind: Kind) -> Result<()> {
        let slices = std::mem::take(&mut self.slices);
        if slices.iter().map(|slice| slice.edges).sum::<u64>() > MAX_EDGES {
            return Err(Error::data(format!(
                "the graph is past the limit of {MAX_EDGES} edges; split it"
            )));
        }
        let manifest = Manifest { slice_edges: self.slice_edges, kind, slices };
        if Outline::new(&manifest, String::new()).is_none() {
            return Err(Error::data(
                "the values of the slices overlap; give the value as one column",
            ));
        }
        let path = self.folder().join(manifest_name(self.generation));
        let mut file = AtomicFile::create(&path)?;
        let text = manifest.to_text()?;
        file.write_all(text.as_bytes()).about(format_args!("cannot write {}", path.display()))?;
        file.commit_durably()?;
        self.tenure.publish().map(drop)
    }
}

/// What a process that has written a slice tells the writer.
#[derive(serde::Serialize, serde::Deserialize)]
struct Receipt {
    nth: usize,
    kind: Kind,
    slice: Option<Summary>,
}

/// Writes the `nth` slice for a [`SliceWriter`] in another process, which has this `folder` and
/// `generation`. It gives a receipt for that writer, and may be done again.
pub fn write_apart(
    edges: EdgeList,
    (folder, generation, nth): (&Path, u64, usize),
    means: Means<'_>,
) -> Result<String> {
    let kind = Kind::of(&edges);
    let slice = write_slice(edges, folder, slice_name(generation, nth), means)?;
    serde_json::to_string(&Receipt { nth, kind, slice }).map_err(|it| Error::data(it.to_string()))
}

/// Nothing is written if there are no `edges`.
fn write_slice(
    edges: EdgeList,
    folder: &Path,
    file: String,
    means: Means<'_>,
) -> Result<Option<Summary>> {
    if edges.is_empty() {
        return Ok(None);
    }
    let target = Target::new(Some(&folder.join(&file)), means.resources)?;
    Ok(Summary::of(&build(edges, target, means.resources, means.progress)?, file))
}

/// The positions of at most so many `slices`, as even as the ties in the values' first part allow.
fn cuts(sorted: &LeveledGraph, slices: usize) -> Vec<Range<usize>> {
    let (values, edges) = (sorted.values(), sorted.edges().len());
    let nearest_border = |position: usize| {
        let key = values.key(sorted.edge_at(position as u32).ranks[Side::Source]);
        let tie = sorted.positions_of(values.window([key, key]));
        if position - tie.start <= tie.end - position { tie.start } else { tie.end }
    };
    let even = (0..slices).map(|nth| (nth as u128 * edges as u128 / slices as u128) as usize);
    let mut borders: Vec<_> = even.map(nearest_border).chain([edges]).collect();
    borders.dedup();
    borders.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
