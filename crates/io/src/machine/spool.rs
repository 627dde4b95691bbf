//! Arrays kept in memory while an allowance lasts, and in a nameless scratch file after that.

use std::borrow::Cow;
use std::fs::File;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;

use super::atomic;
use crate::report::{IoContext, Result};

/// A place for arrays. The file has no name, so not even a kill can leave it behind.
#[derive(Clone)]
pub struct Spool(Arc<Shared>);

struct Shared {
    capacity: usize,
    /// What is left of the capacity.
    allowance: AtomicUsize,
    dir: PathBuf,
    file: OnceLock<Result<File>>,
    file_len: AtomicU64,
}

impl Shared {
    fn about<T>(&self, result: std::io::Result<T>) -> Result<T> {
        result.about(format_args!("cannot spill to {} (see --temp-dir)", self.dir.display()))
    }

    fn file(&self) -> Result<&File> {
        let file = self.file.get_or_init(|| atomic::scratch_file(&self.dir));
        file.as_ref().map_err(Clone::clone)
    }
}

impl Spool {
    /// Holds up to `allowance` bytes in memory at a time, and the rest in `dir`.
    pub fn new(allowance: usize, dir: &Path) -> Self {
        Self(Arc::new(Shared {
            capacity: allowance,
            allowance: allowance.into(),
            dir: dir.to_owned(),
            file: OnceLock::new(),
            file_len: 0.into(),
        }))
    }

    /// Keeps `items` until the returned handle is dropped.
    pub fn store<T: Pod>(&self, mut items: Vec<T>) -> Result<Stored<T>> {
        let (len, bytes) = (items.len(), size_of_val(&items[..]));
        let fits = self.0.allowance.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes));
        let place = if fits.is_ok() {
            if items.capacity() > len + len / 16 {
                items = items.to_vec();
            }
            Place::Memory(items)
        } else {
            let offset = self.0.file_len.fetch_add(padded(bytes), Relaxed);
            self.0.about(self.0.file()?.write_all_at(bytemuck::cast_slice(&items), offset))?;
            Place::Disk(offset)
        };
        Ok(Stored { place, len, spool: self.clone() })
    }

    /// Fails if replacing all that is stored by `bytes` would overflow the disk.
    pub fn require_space(&self, bytes: usize) -> Result<()> {
        match bytes.saturating_sub(self.0.capacity + self.spilled() as usize) {
            0 => Ok(()),
            more => {
                let name = format!("spilling to {} (see --temp-dir)", self.0.dir.display());
                atomic::require_space(self.0.file()?, &name, more as u64)
            }
        }
    }

    /// How many bytes have gone to disk.
    pub fn spilled(&self) -> u64 {
        self.0.file_len.load(Relaxed)
    }
}

/// Arrays start on file system blocks, so that each can be freed whole.
fn padded(bytes: usize) -> u64 {
    bytes.next_multiple_of(4096) as u64
}

/// An array in a [`Spool`].
pub struct Stored<T> {
    place: Place<T>,
    len: usize,
    spool: Spool,
}

enum Place<T> {
    Memory(Vec<T>),
    Disk(u64),
}

impl<T: Pod> Stored<T> {
    /// The whole array.
    pub fn load(&self) -> Result<Cow<'_, [T]>> {
        self.read(0..self.len)
    }

    /// A part of the array.
    pub fn read(&self, range: Range<usize>) -> Result<Cow<'_, [T]>> {
        match &self.place {
            Place::Memory(items) => Ok(Cow::Borrowed(&items[range])),
            Place::Disk(offset) => {
                let shared = &self.spool.0;
                let mut items = bytemuck::zeroed_vec(range.len());
                let offset = offset + (range.start * size_of::<T>()) as u64;
                let bytes = bytemuck::cast_slice_mut(&mut items);
                shared.about(shared.file()?.read_exact_at(bytes, offset))?;
                Ok(Cow::Owned(items))
            }
        }
    }
}

impl<T> Drop for Stored<T> {
    fn drop(&mut self) {
        let bytes = self.len * size_of::<T>();
        match self.place {
            Place::Memory(_) => drop(self.spool.0.allowance.fetch_add(bytes, Relaxed)),
            #[cfg(target_os = "linux")]
            Place::Disk(offset) => {
                use rustix::fs::{FallocateFlags as Flags, fallocate};
                // Best effort: otherwise the space comes back when the file is closed.
                if let Ok(file) = self.spool.0.file() {
                    let flags = Flags::PUNCH_HOLE | Flags::KEEP_SIZE;
                    let _ = fallocate(file, flags, offset, padded(bytes));
                }
            }
            #[cfg(not(target_os = "linux"))]
            Place::Disk(_) => {}
        }
    }
}
