//! How much memory there is to use, and large zeroed arrays on huge pages.

use std::fs;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use bytemuck::Pod;
use bytesize::ByteSize;
use memmap2::MmapMut;
use rayon::prelude::*;
use rustix::process::{Resource, getrlimit};

use super::atomic::{allocate, scratch_file};
use super::sys::{installed_memory, map_scratch};
use crate::report::{Error, ErrorKind, IoContext, Result};

/// The memory and scratch space that one call may use.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resources {
    /// Bytes of heap. Mapped files do not count: the system can always page them out.
    pub memory: usize,
    /// Where data goes that does not fit.
    pub temp_dir: PathBuf,
}

impl Default for Resources {
    /// 60% of what the machine, its cgroup and `ulimit` allow, and the system's temporary folder.
    fn default() -> Self {
        let limits = [Resource::Data, Resource::As].map(|resource| getrlimit(resource).current);
        let allowed = limits.into_iter().chain(*MACHINE_LIMITS).flatten().min();
        let memory = allowed.unwrap_or(8 << 30) / 5 * 3;
        Self { memory: memory as usize, temp_dir: std::env::temp_dir() }
    }
}

/// The error for a budget below the `needed` bytes of `what`.
pub fn too_little(what: &str, needed: usize, budget: usize) -> Error {
    Error::new(
        ErrorKind::Memory,
        format!(
            "{what} cannot fit in a memory budget of {}; give --memory {}MiB or more",
            ByteSize(budget as u64),
            needed.max(budget.saturating_add(1)).div_ceil(1 << 20)
        ),
    )
}

/// Read once, since that takes longer than answering a pair.
static MACHINE_LIMITS: LazyLock<[Option<u64>; 2]> =
    LazyLock::new(|| [installed_memory(), cgroup_limit()]);

/// The tightest limit on this process's cgroup or one above it, version 1 or 2.
fn cgroup_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| fs::read_to_string(Path::new(root).join(group).join(file)).ok();
        Path::new(group).ancestors().filter_map(|group| read(group)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

const HUGE_PAGE: usize = 2 << 20;
/// Up to this many bytes are never worth a file.
const SMALL_ARRAY: usize = 1 << 12;

/// A zeroed array for random access. A large one is on huge pages, and costs only what is touched.
pub struct Pages<T>(Backing<T>);

enum Backing<T> {
    Heap(Vec<T>),
    Mapped(MmapMut, usize),
}

impl<T: Pod> Pages<T> {
    /// `len` zeros.
    pub fn zeroed(len: usize) -> Self {
        let bytes = len * size_of::<T>();
        if bytes >= HUGE_PAGE / 2
            && let Ok(map) = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE))
        {
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            return Self(Backing::Mapped(map, bytes));
        }
        Self(Backing::Heap(bytemuck::zeroed_vec(len)))
    }

    /// `len` zeros, in memory if they fit `allowance`, and else in a mapped scratch file in `dir`.
    pub fn within(len: usize, allowance: usize, dir: &Path) -> Result<Self> {
        let bytes = len * size_of::<T>();
        if bytes <= allowance.max(SMALL_ARRAY) {
            return Ok(Self::zeroed(len));
        }
        let name = format!("a scratch file in {} (see --temp-dir)", dir.display());
        let file = scratch_file(dir)?;
        allocate(&file, &name, bytes as u64)?;
        Ok(Self(Backing::Mapped(map_scratch(file).about(&name)?, bytes)))
    }
}

impl<T: Pod + Send> Pages<T> {
    /// As [`Self::zeroed`], for an array that one thread is going to fill. The system clears its pages
    /// now, on all threads, and not as that one comes to them.
    pub fn cleared(len: usize) -> Self {
        let mut pages = Self::zeroed(len);
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut pages);
        bytes.par_chunks_mut(HUGE_PAGE).for_each(|page| page[0] = std::hint::black_box(0));
        pages
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Backing::Heap(items) => items,
            Backing::Mapped(map, bytes) => bytemuck::cast_slice(&map[..*bytes]),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Backing::Heap(items) => items,
            Backing::Mapped(map, bytes) => bytemuck::cast_slice_mut(&mut map[..*bytes]),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_machines_memory_is_what_the_system_reports() {
        let line = if cfg!(target_os = "linux") {
            "echo $((1024 * $(awk '/MemTotal/ {print $2}' /proc/meminfo)))"
        } else {
            "sysctl -n hw.memsize"
        };
        let printed = std::process::Command::new("sh").args(["-c", line]).output().unwrap().stdout;
        let reported: u64 = String::from_utf8(printed).unwrap().trim().parse().unwrap();
        // A container may be shown its own share.
        assert!((reported..1 << 50).contains(&super::installed_memory().unwrap()));
    }

    #[test]
    fn an_array_past_its_allowance_needs_the_folder_and_leaves_nothing_there() {
        let dir = tempfile::tempdir().unwrap();
        let mut pages = super::Pages::<u64>::within(5000, 100, dir.path()).unwrap();
        pages[4999] = 7;
        assert_eq!((pages.len(), pages.iter().sum::<u64>()), (5000, 7));
        assert_eq!(dir.path().read_dir().unwrap().count(), 0);
        let missing = dir.path().join("missing");
        assert!(super::Pages::<u64>::within(5000, 40_000, &missing).is_ok());
        assert!(super::Pages::<u64>::within(5000, 39_999, &missing).is_err());
    }

    #[test]
    fn the_advice_is_always_more_than_the_budget() {
        assert!(super::too_little("x", 0, 0).to_string().contains("--memory 1MiB"));
        assert!(super::too_little("x", 5, 1 << 20).to_string().contains("--memory 2MiB"));
    }
}
