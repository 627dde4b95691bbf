//! The files of a graph in slices, and the locks on them.
//!
//! No file is ever changed. Each write is a *generation*, with a manifest of its own that appears
//! last, and the highest is the graph. A reader holds a shared lock on its manifest. The writer holds
//! an exclusive one on the folder, and removes only what no locked manifest lists.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use uptrail_io::{Error, IoContext, Result};

use super::manifest::Manifest;

pub(super) fn manifest_name(generation: u64) -> String {
    format!("manifest-{generation:06}.json")
}

pub(super) fn slice_name(generation: u64, nth: usize) -> String {
    format!("slice-{generation:06}-{nth:05}.upt")
}

fn number(digits: &str) -> Option<u64> {
    let is_plain = (5..19).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit());
    digits.parse().ok().filter(|_| is_plain)
}

fn generation_of(name: &str) -> Option<u64> {
    number(name.strip_prefix("manifest-")?.strip_suffix(".json")?)
}

pub(super) fn is_slice_name(name: &str) -> bool {
    let numbers = name.strip_prefix("slice-").and_then(|rest| rest.strip_suffix(".upt"));
    numbers.and_then(|it| it.split_once('-')).and_then(|(a, b)| number(a).and(number(b))).is_some()
}

fn names_in(folder: &Path) -> Result<Vec<String>> {
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
    let names = fs::read_dir(folder).and_then(|all| all.map(|entry| entry.map(name)).collect());
    names.about(format_args!("cannot read {}", folder.display()))
}

/// Whether `path` is a folder that holds a graph in slices, or what is left of one.
pub fn is_sliced(path: &Path) -> bool {
    let is_own = |name: &String| is_slice_name(name) || generation_of(name).is_some();
    // Edge files may have a manifest of another kind beside them.
    let is_foreign = |name: &String| !is_own(name) && !name.starts_with('.');
    names_in(path).is_ok_and(|names| {
        names.iter().any(|name| is_slice_name(name))
            || names.iter().any(is_own) && !names.iter().any(is_foreign)
    })
}

pub(super) fn latest_generation(folder: &Path) -> Result<Option<u64>> {
    Ok(names_in(folder)?.iter().filter_map(|name| generation_of(name)).max())
}

/// A manifest whose slices stay for as long as this does.
pub(super) struct Lease {
    pub generation: u64,
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    _lock: File,
}

impl Lease {
    pub fn of_latest(folder: &Path) -> Result<Self> {
        let mut gone = None;
        loop {
            let generation = latest_generation(folder)?.filter(|&it| Some(it) != gone);
            let generation = generation.ok_or_else(|| {
                Error::data(format!(
                    "{} has no manifest, so it is no whole graph; copy the folder or compile it again",
                    folder.display()
                ))
            })?;
            match Self::of(folder, generation)? {
                Some(lease) => return Ok(lease),
                None => gone = Some(generation),
            }
        }
    }

    /// Unless a writer has removed that `generation`.
    pub fn of(folder: &Path, generation: u64) -> Result<Option<Self>> {
        let path = folder.join(manifest_name(generation));
        let about = format!("cannot read {}", path.display());
        let mut file = match File::open(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            file => file.about(&about)?,
        };
        // Where there are no locks, a writer removes nothing that a manifest lists.
        let _ = file.lock_shared();
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).about(&about)?;
        Ok(path.exists().then_some(Self { generation, path, bytes, _lock: file }))
    }
}

/// The right to write a graph. When it is given up, all files that nobody needs are removed.
pub(super) struct Tenure {
    /// Where the files are written.
    pub folder: PathBuf,
    /// What that is to be renamed to, if the graph is new.
    destination: Option<PathBuf>,
    lock: File,
}

impl Tenure {
    /// `path` must be absent, an empty folder, or a graph in slices.
    pub fn take(path: &Path) -> Result<Self> {
        let about = format!("cannot write {}", path.display());
        let (folder, destination) = if path.exists() {
            refuse_other_use(path)?;
            (path.to_owned(), None)
        } else {
            // The name is fixed, so that the next attempt clears what a killed one has left.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let staging = path.with_file_name(format!(".{name}.partial"));
            match fs::create_dir(&staging) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => made.about(&about)?,
            }
            (staging, Some(path.to_owned()))
        };
        let lock = File::open(&folder).about(&about)?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => return Err(busy(path)),
            locked => locked.map_err(std::io::Error::from).about(&about)?,
        }
        let tenure = Self { folder, destination, lock };
        if tenure.destination.as_deref().is_some_and(Path::exists) {
            return Err(busy(path));
        }
        tenure.sweep()?;
        Ok(tenure)
    }

    /// Gives a new graph its name, once its manifest is written. It returns where the graph is.
    pub fn publish(&mut self) -> Result<&Path> {
        if let Some(destination) = &self.destination {
            let about = format!("cannot write {}", destination.display());
            fs::rename(&self.folder, destination).about(about)?;
            // Some file systems cannot sync a folder; it is in place all the same.
            let _ = File::open(destination.join("..")).and_then(|parent| parent.sync_all());
            self.folder = self.destination.take().unwrap_or_default();
        }
        Ok(&self.folder)
    }

    /// Removes the older generations that nobody reads, and the slices that no other one lists.
    fn sweep(&self) -> Result<()> {
        let latest = latest_generation(&self.folder)?.filter(|_| self.destination.is_none());
        let (names, mut listed) = (names_in(&self.folder)?, HashSet::new());
        for (name, generation) in names.iter().filter_map(|it| Some((it, generation_of(it)?))) {
            let path = self.folder.join(name);
            if Some(generation) != latest && remove_if_unread(&path) {
                continue;
            }
            let manifest = fs::read(&path).ok().and_then(|bytes| Manifest::parse(&bytes).ok());
            // It may list any of them.
            let Some(manifest) = manifest else { return Ok(()) };
            listed.extend(manifest.slices.into_iter().map(|slice| slice.file));
        }
        let is_left_over = |name: &&String| {
            is_slice_name(name) && !listed.contains(*name) || name.starts_with(".uptrail-")
        };
        for name in names.iter().filter(is_left_over) {
            let _ = fs::remove_file(self.folder.join(name));
        }
        Ok(())
    }
}

impl Drop for Tenure {
    fn drop(&mut self) {
        // What stays does no harm, and the next writer tries again.
        let _ = self.sweep();
        if self.destination.is_some() {
            let _ = fs::remove_dir(&self.folder);
        }
        // A child process may have inherited the descriptor.
        let _ = self.lock.unlock();
    }
}

fn remove_if_unread(manifest: &Path) -> bool {
    // Over NFS, an exclusive lock needs the right to write.
    let file = File::options().write(true).open(manifest).or_else(|_| File::open(manifest));
    file.is_ok_and(|file| file.try_lock().is_ok() && fs::remove_file(manifest).is_ok())
}

fn refuse_other_use(path: &Path) -> Result<()> {
    let is_empty = || Ok(names_in(path)?.iter().all(|name| name.starts_with(".uptrail-")));
    let what = match path.is_dir() {
        true if is_sliced(path) || is_empty()? => return Ok(()),
        true => "holds other files",
        false => "is a file",
    };
    Err(Error::usage(format!(
        "{} {what}, and slices need a folder of their own; name a new one with -o",
        path.display()
    )))
}

fn busy(path: &Path) -> Error {
    Error::new(
        uptrail_io::ErrorKind::Io(ErrorKind::ResourceBusy),
        format!(
            "{} is being written by another process; try again when that is done",
            path.display()
        ),
    )
}
