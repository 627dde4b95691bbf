//! How much memory there is to use, and large zeroed arrays on huge pages.

use std::fs;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};

use bytemuck::Pod;
use bytesize::ByteSize;
use memmap2::MmapMut;
use rustix::process::{Resource, getrlimit};

use crate::report::{Error, ErrorKind};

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
        let allowed = limits.into_iter().chain([installed(), cgroup_limit()]).flatten().min();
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
            needed.div_ceil(1 << 20)
        ),
    )
}

fn installed() -> Option<u64> {
    let info = fs::read_to_string("/proc/meminfo").ok()?;
    let line = info.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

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
