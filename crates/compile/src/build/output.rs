//! The index file while it is written: sections in any order, from any thread.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use bytemuck::Pod;
use uptrail_io::machine::atomic;
use uptrail_io::machine::sys::{self, Mmap};
use uptrail_io::{IoContext, Result, Side};

use crate::index::format::{Layout, Section};
use crate::index::{Csr, Edge, Labels, Replicas, Values};

/// The leveled nodes other than (v, ⊥), and the edges out of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub arrivals: u64,
    pub successors: u64,
}

pub(super) struct Output<'a> {
    file: &'a File,
    name: &'a str,
    pub layout: Layout,
    /// For reading back finished sections, which then take no heap.
    map: Mmap,
}

impl<'a> Output<'a> {
    /// Claims the disk space at once, so that too little is noticed before any sorting.
    pub fn create(file: &'a File, name: &'a str, layout: Layout) -> Result<Self> {
        atomic::allocate(file, name, layout.header.file_len)?;
        Self::sparse(file, name, layout)
    }

    /// Takes disk space only for what is written.
    pub fn sparse(file: &'a File, name: &'a str, layout: Layout) -> Result<Self> {
        file.set_len(layout.header.file_len).about(format_args!("cannot write {name}"))?;
        let map = sys::map(file).about(format_args!("cannot map {name}"))?;
        Ok(Self { file, name, layout, map })
    }

    /// The same file under a `layout` that has all that is written where it is.
    pub fn laid_out_as(&self, layout: Layout) -> Result<Self> {
        Self::create(self.file, self.name, layout)
    }

    fn about<T>(&self, result: io::Result<T>) -> Result<T> {
        result.about(format_args!("cannot write {}", self.name))
    }

    /// Writes `items` into a section of such items, from `index` on.
    pub fn write<T: Pod>(&self, section: Section, index: usize, items: &[T]) -> Result<()> {
        let offset = self.layout.range(section).start + index * size_of::<T>();
        self.about(self.file.write_all_at(bytemuck::cast_slice(items), offset as u64))
    }

    /// A section that has been written in full.
    pub fn read<T: Pod>(&self, section: Section) -> &[T] {
        self.layout.view(&self.map, section)
    }

    pub fn values(&self) -> Values<'_> {
        Values::new(&self.layout, &self.map)
    }

    /// The edges at these positions in value order, once all are sorted.
    pub fn edges_at(&self, positions: Range<usize>) -> impl Iterator<Item = Edge> {
        Edge::all_at(&self.layout, &self.map, positions)
    }

    pub fn csr(&self, side: Side) -> Csr<'_> {
        Csr::new(&self.layout, &self.map, side)
    }

    pub fn labels(&self) -> Option<Labels<'_>> {
        Labels::new(&self.layout, &self.map)
    }

    pub fn replicas(&self) -> Replicas<'_> {
        Replicas::new(&self.layout, &self.map)
    }

    /// Runs `work`, meanwhile sending what it writes to the disk so that the last sync is short.
    pub fn flushing_if(&self, durable: bool, work: impl FnOnce() -> Result<()>) -> Result<()> {
        if !durable {
            return work();
        }
        let (working, done) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            let flusher = scope.spawn(move || {
                while done.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout)
                {
                    self.file.sync_data()?;
                }
                Ok(())
            });
            let result = work();
            drop(working);
            // A failed sync is reported once only, so this one must not be lost.
            let flushed = flusher.join().unwrap_or_else(|_| Err(io::Error::other("sync failed")));
            result.and(self.about(flushed))
        })
    }

    /// Writes the checksums, and the header last.
    pub fn seal(&self, counts: Counts) -> Result<()> {
        let mut layout = self.layout.clone();
        layout.header.leveled_nodes = layout.header.nodes + counts.arrivals;
        layout.header.leveled_edges = layout.header.edges + counts.successors;
        let sums = layout.block_sums(&self.map);
        self.about(self.file.write_all_at(bytemuck::cast_slice(&sums), layout.header.sums_offset))?;
        self.about(self.file.write_all_at(&layout.seal(&sums), 0))
    }
}
