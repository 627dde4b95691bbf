//! An open graph in slices. A slice is mapped only while someone uses it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use uptrail_io::edges::{Compiled, Conventions, EdgeList, Source};
use uptrail_io::value::Key;
use uptrail_io::{Error, ErrorKind, Progress, Resources, Result, Silent};

use super::excerpt::{Excerpt, unite};
use super::folder::{Lease, is_slice_name};
use super::manifest::{Manifest, Summary};
use super::outline::Outline;
use super::register::Register;
use crate::build::{Target, build};
use crate::index::format::{Refusal, hash};
use crate::index::{Checks, LeveledGraph};

/// One generation of a folder. It stays whole for as long as it is open, whatever is written there.
pub struct SlicedGraph {
    pub(super) folder: PathBuf,
    name: String,
    lease: Lease,
    pub(super) manifest: Manifest,
    outline: Arc<Outline>,
    compiled_outline: OnceLock<Arc<LeveledGraph>>,
    pub(super) checks: Checks,
    /// Whether each slice has passed its checksums.
    are_sound: Vec<AtomicBool>,
}

impl SlicedGraph {
    /// Reads the manifest in `folder`. Each slice gets its `checks` when it is first used.
    pub fn open(folder: &Path, checks: Checks) -> Result<Self> {
        Self::leased(folder, Lease::of_latest(folder)?, checks)
    }

    /// The same for a [generation](Self::generation) that may no longer be the latest.
    pub fn open_generation(folder: &Path, generation: u64, checks: Checks) -> Result<Self> {
        let lease = Lease::of(folder, generation)?.ok_or_else(|| {
            Error::new(
                ErrorKind::Io(std::io::ErrorKind::NotFound),
                format!("{} has no generation {generation}", folder.display()),
            )
        })?;
        Self::leased(folder, lease, checks)
    }

    fn leased(folder: &Path, lease: Lease, checks: Checks) -> Result<Self> {
        let refuse = |why: Refusal| why.of_file(&lease.path.display().to_string());
        let (manifest, name) =
            (Manifest::parse(&lease.bytes).map_err(refuse)?, folder.display().to_string());
        let outline = Outline::new(&manifest, name.clone())
            .filter(|_| manifest.slices.iter().all(|slice| is_slice_name(&slice.file)))
            .ok_or_else(|| refuse(Refusal::Damaged("its slices are inconsistent")))?;
        Ok(Self {
            // Slices are opened later, perhaps from another working folder.
            folder: std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned()),
            name,
            lease,
            are_sound: manifest.slices.iter().map(|_| false.into()).collect(),
            manifest,
            outline: outline.into(),
            compiled_outline: OnceLock::new(),
            checks,
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it lies in `folder`.
    pub fn is_in(&self, folder: &Path) -> bool {
        let [own, other] = [&self.folder, folder].map(|it| it.canonicalize().ok());
        own.is_some() && own == other
    }

    /// How often its folder had been written when it was opened.
    pub fn generation(&self) -> u64 {
        self.lease.generation
    }

    /// A checksum that stands for all its bytes.
    pub fn fingerprint(&self) -> u64 {
        hash(&self.lease.bytes)
    }

    /// The numbers of all slices, which rise with their values.
    pub fn all(&self) -> Range<usize> {
        0..self.manifest.slices.len()
    }

    /// About how many edges a slice should have.
    pub fn slice_edges(&self) -> u64 {
        self.manifest.slice_edges
    }

    /// The edges of some `slices`.
    pub fn edges(&self, slices: Range<usize>) -> u64 {
        self.manifest.slices[slices].iter().map(|slice| slice.edges).sum()
    }

    /// The size of some `slices`.
    pub fn bytes(&self, slices: Range<usize>) -> u64 {
        self.manifest.slices[slices].iter().map(|slice| slice.bytes).sum()
    }

    /// How its rows became edges.
    pub fn conventions(&self) -> Conventions {
        self.manifest.kind.conventions()
    }

    /// For each slice, the keys that its first value and its last have in the outline.
    pub fn ranges(&self) -> &[[Key; 2]] {
        self.outline.ranges()
    }

    /// The slices that may have values from `min` to `max`, which are keys of the outline.
    pub fn window(&self, [min, max]: [Key; 2]) -> Range<usize> {
        let start = self.ranges().partition_point(|&[_, last]| last < min);
        start..self.ranges().partition_point(|&[first, _]| first <= max).max(start)
    }

    /// A tiny index with the graph's types, reading and extremes. Its nodes and edges mean nothing.
    pub fn outline(&self, resources: &Resources) -> Result<&Arc<LeveledGraph>> {
        if let Some(outline) = self.compiled_outline.get() {
            return Ok(outline);
        }
        let mut resources = resources.clone();
        resources.memory = resources.memory.max(1 << 20);
        let list = self.outline_edges(&resources)?;
        let outline = build(list, Target::new(None, &resources)?, &resources, &Silent)?;
        Ok(self.compiled_outline.get_or_init(|| outline.into()))
    }

    fn outline_edges(&self, resources: &Resources) -> Result<EdgeList> {
        unite(vec![self.outline.clone()], &self.manifest.kind, resources)
    }

    /// An empty list of edges of its kind.
    pub(super) fn no_edges(&self, resources: &Resources) -> Result<EdgeList> {
        let mut list = self.outline_edges(resources)?;
        list.blocks.clear();
        Ok(list)
    }

    /// The outline as an input. Files that follow it are read and numbered as if they followed the graph.
    pub fn outline_source(&self) -> Source {
        Source::Index(vec![self.outline.clone()])
    }

    /// All its edges as an input.
    pub fn source(&self) -> Result<Source> {
        if self.all().is_empty() {
            return Ok(self.outline_source());
        }
        // They are always checked, or damage would pass for sound under new checksums.
        self.as_inputs(self.all(), Checks::Checksums).map(Source::Index)
    }

    /// Some `slices`, to be compiled again.
    pub(super) fn as_inputs(
        &self,
        slices: Range<usize>,
        checks: Checks,
    ) -> Result<Vec<Arc<dyn Compiled>>> {
        let whole = |slice: LeveledGraph| Excerpt::whole(slice.into(), &self.manifest.kind);
        slices.map(|nth| self.slice_with(nth, checks).map(whole)).collect()
    }

    /// Enters the name of each node of some `slices`.
    pub fn enter_nodes(
        &self,
        slices: Range<usize>,
        register: &mut Register<'_>,
        progress: &dyn Progress,
    ) -> Result<()> {
        for nth in slices {
            register.enter_nodes(&self.slice(nth)?)?;
            progress.step(0)?;
        }
        Ok(())
    }

    /// Maps a slice.
    pub fn slice(&self, nth: usize) -> Result<LeveledGraph> {
        self.slice_with(nth, self.checks)
    }

    /// The same with these `checks`.
    pub fn slice_with(&self, nth: usize, checks: Checks) -> Result<LeveledGraph> {
        let summary @ Summary { file, .. } = &self.manifest.slices[nth];
        let name = Path::new(&self.name).join(file).display().to_string();
        let cure = "restore that file, or compile the graph again";
        let file = std::fs::File::open(self.folder.join(file)).map_err(|error| {
            Error::new(
                ErrorKind::Io(error.kind()),
                format!("cannot read the slice {name}: {error}; {cure}"),
            )
        })?;
        let slice = LeveledGraph::from_file(&file, name.clone(), Checks::Header)?;
        if !summary.fits_header_of(&slice) || !self.is_of_its_kind(&slice) {
            return Err(Error::data(format!(
                "{name} is not the slice that the manifest lists; {cure}"
            )));
        }
        if checks == Checks::Checksums && !self.are_sound[nth].load(Relaxed) {
            slice.check_sums()?;
            self.are_sound[nth].store(true, Relaxed);
        }
        Ok(slice)
    }

    fn is_of_its_kind(&self, slice: &LeveledGraph) -> bool {
        let (kind, values) = (&self.manifest.kind, slice.values());
        let types = values.parts().chain(slice.amounts()).map(|column| column.domain.value_type);
        let carried = [slice.has_ends(), slice.amounts().is_some(), slice.labels().is_some()];
        slice.nodes() > 0
            && types.eq(kind.types())
            && carried == [kind.ends, kind.amounts, kind.labels]
            && slice.names().are_folded() == kind.ignore_case
    }

    /// Checks every byte and invariant of each slice, and all that the manifest says of it.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        for (nth, listed) in self.manifest.slices.iter().enumerate() {
            let slice = self.slice_with(nth, Checks::Header)?;
            slice.verify(progress)?;
            if Summary::of(&slice, listed.file.clone()).as_ref() != Some(listed) {
                return Err(Error::data(format!(
                    "{} is wrong about {}; compile the graph again",
                    self.lease.path.display(),
                    listed.file
                )));
            }
        }
        Ok(())
    }
}
