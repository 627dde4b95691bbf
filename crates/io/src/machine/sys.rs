//! The engine's only `unsafe` code: mapping memory, prefetching, and two calls of the C library.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::FromRawFd;
use std::os::fd::RawFd;
use std::sync::atomic::AtomicU32;

pub use memmap2::Mmap;
use memmap2::MmapMut;

/// Maps a whole file for reading.
pub fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: a mapping is sound while nobody changes the bytes being read. uptrail replaces
    // files by renaming, and reads a file that it is writing only where it has finished.
    // That other programs leave an open file alone is a documented condition of use.
    let map = unsafe { Mmap::map(file) }?;
    // Only a hint: where the page cache has huge pages, random reads miss the TLB far less.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// Numbers that threads share. They start as zeros, and take memory only where they are written.
pub struct SharedNumbers(memmap2::MmapRaw);

impl SharedNumbers {
    /// `len` of them, on huge pages where they fill any.
    pub fn zeroed(len: usize) -> std::io::Result<Self> {
        let map = memmap2::MmapMut::map_anon(len * size_of::<AtomicU32>())?;
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self(map.into()))
    }

    /// All of them.
    #[inline(always)]
    pub fn all(&self) -> &[AtomicU32] {
        let len = self.0.len() / size_of::<AtomicU32>();
        // SAFETY: the mapping is aligned to a page, is initialised, lives as long as `self`, and is
        // reached only through these atomics.
        unsafe { std::slice::from_raw_parts(self.0.as_mut_ptr().cast(), len) }
    }
}

/// Maps a whole scratch file for writing. Taking the only handle leaves no other way to it.
pub(super) fn map_scratch(file: File) -> io::Result<MmapMut> {
    // SAFETY: the file has no name and its handle is closed here, so only the mapping can change it.
    unsafe { MmapMut::map_mut(&file) }
}

/// Starts loading `items[index]` into the cache. The index may be out of bounds.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: PRFM is a hint that never faults and changes no register or memory.
    unsafe {
        std::arch::asm!(
            "prfm pldl1keep, [{}]",
            in(reg) address,
            options(nostack, preserves_flags, readonly)
        );
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// A second handle on what this process has open as `descriptor`. The two share their position.
pub(super) fn duplicate(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: `fcntl` takes any number, and fails if that is no open descriptor.
    let copy = unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 3) };
    if copy < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor was made just now, so nothing else owns it.
    Ok(unsafe { File::from_raw_fd(copy) })
}

/// The bytes of memory that the machine has.
pub(super) fn installed_memory() -> Option<u64> {
    // SAFETY: `sysconf` only reads a setting, and gives -1 for one that it does not know.
    let [pages, page_size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|it| unsafe { libc::sysconf(it) });
    u64::try_from(pages).ok()?.checked_mul(u64::try_from(page_size).ok()?)
}
