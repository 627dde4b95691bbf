//! Files and folders that appear whole or not at all.
//!
//! On Linux a file is written with no name, so that nothing is left if the process is killed.
//! Once whole it gets a temporary name beside its destination, and is renamed over it.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use bytesize::ByteSize;
use tempfile::{Builder, TempPath};

use super::destination::{Destination, parent};
use super::sys;
use crate::report::{Error, ErrorKind, IoContext, Result};

/// A file that replaces its destination when committed, and vanishes otherwise.
pub struct AtomicFile {
    file: File,
    destination: PathBuf,
    state: State,
}

enum State {
    #[cfg(target_os = "linux")]
    Nameless,
    Named(TempPath),
    /// A device or a pipe, which must not be replaced.
    Direct,
}

impl AtomicFile {
    /// Starts a file that will become `path`.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).about(format_args!("cannot write {}", path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let direct = |file| Self { file, destination: path.to_owned(), state: State::Direct };
        let destination = match Destination::of(path) {
            Destination::Descriptor(descriptor) => return sys::duplicate(descriptor).map(direct),
            Destination::Path(destination) => destination,
        };
        let old = match fs::metadata(path) {
            Ok(old) if !old.is_file() => {
                return File::options().append(true).open(path).map(direct);
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            old => old.ok(),
        };
        let (file, state) = scratch_in(parent(&destination))?;
        if let Some(old) = old {
            // Only root may give a file away, and some file systems have no owners or modes.
            let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())));
            let _ = file.set_permissions(old.permissions());
        }
        Ok(Self { file, destination, state })
    }

    /// Whether writes go straight to a descriptor, a device or a pipe.
    pub fn is_direct(&self) -> bool {
        matches!(self.state, State::Direct)
    }

    /// The file being written.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Puts the file in place.
    pub fn commit(self) -> Result<()> {
        let destination = self.destination.clone();
        self.move_to(&destination).about(format_args!("cannot write {}", destination.display()))
    }

    /// Puts the file in place such that it also survives a power cut.
    pub fn commit_durably(self) -> Result<()> {
        if self.is_direct() {
            return Ok(());
        }
        let dir = parent(&self.destination).to_owned();
        self.file.sync_all().about(format_args!("cannot write {}", self.destination.display()))?;
        self.commit()?;
        // Some file systems cannot sync a folder; the file is in place all the same.
        let _ = File::open(dir).and_then(|dir| dir.sync_all());
        Ok(())
    }

    fn move_to(self, destination: &Path) -> io::Result<()> {
        let named = match self.state {
            State::Direct => return Ok(()),
            State::Named(path) => path,
            #[cfg(target_os = "linux")]
            State::Nameless => {
                use rustix::fs::{AtFlags, CWD, linkat};
                use std::os::fd::AsRawFd;
                let source = format!("/proc/self/fd/{}", self.file.as_raw_fd());
                let link = |to: &Path| Ok(linkat(CWD, &source, CWD, to, AtFlags::SYMLINK_FOLLOW)?);
                match temporary(0o666).make_in(parent(destination), link) {
                    Ok(linked) => linked.into_temp_path(),
                    Err(_) => named_copy(&self.file, parent(destination))?,
                }
            }
        };
        Ok(named.persist(destination)?)
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A folder of files that appears when committed.
pub struct AtomicFolder {
    destination: PathBuf,
    /// An empty folder that is there already is kept: it may be a mount point, or have a mode of
    /// its own.
    exists: bool,
    files: Vec<(String, AtomicFile)>,
}

impl AtomicFolder {
    /// Starts a folder that will become `path`, which must be absent or empty.
    pub fn create(path: &Path) -> Result<Self> {
        if path.exists() && !fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none()) {
            return Err(Error::new(
                ErrorKind::Io(io::ErrorKind::AlreadyExists),
                format!("{} exists already; remove it, or name a new folder", path.display()),
            ));
        }
        let Destination::Path(destination) = Destination::of(path) else {
            return Err(Error::usage(format!("{} is not a folder", path.display())));
        };
        Ok(Self { exists: path.exists(), destination, files: Vec::new() })
    }

    /// Starts a file in the folder.
    pub fn file(&mut self, name: &str) -> Result<File> {
        let beside = if self.exists { &self.destination } else { parent(&self.destination) };
        let (file, state) = self.about(scratch_in(beside))?;
        let handle = self.about(file.try_clone())?;
        let destination = self.destination.join(name);
        self.files.push((name.to_owned(), AtomicFile { file, destination, state }));
        Ok(handle)
    }

    /// Puts the folder in place.
    pub fn commit(mut self) -> Result<()> {
        let files = std::mem::take(&mut self.files);
        self.about(files.iter().try_for_each(|(_, file)| file.file.sync_all()))?;
        if self.exists {
            return files.into_iter().try_for_each(|(_, file)| file.commit());
        }
        let mut staging = self.about(temporary(0o777).tempdir_in(parent(&self.destination)))?;
        for (name, file) in files {
            self.about(file.move_to(&staging.path().join(name)))?;
        }
        self.about(fs::rename(staging.path(), &self.destination))?;
        staging.disable_cleanup(true);
        Ok(())
    }

    fn about<T>(&self, result: io::Result<T>) -> Result<T> {
        result.about(format_args!("cannot write {}", self.destination.display()))
    }
}

/// A file in `dir` that has no name, and is gone when closed.
pub fn scratch_file(dir: &Path) -> Result<File> {
    tempfile::tempfile_in(dir)
        .about(format_args!("cannot write in {} (see --temp-dir)", dir.display()))
}

/// Makes `file`, called `name`, `bytes` long, and reserves the space where the system can.
pub fn allocate(file: &File, name: &str, bytes: u64) -> Result<()> {
    let claimed = file.metadata().about(name)?.len();
    require_space(file, name, bytes.saturating_sub(claimed))?;
    #[cfg(target_os = "linux")]
    match rustix::fs::fallocate(file, rustix::fs::FallocateFlags::empty(), 0, bytes) {
        Err(rustix::io::Errno::OPNOTSUPP | rustix::io::Errno::NOSYS | rustix::io::Errno::INVAL) => {
        }
        result => result.map_err(io::Error::from).about(format_args!("cannot write {name}"))?,
    }
    file.set_len(bytes).about(format_args!("cannot write {name}"))
}

/// Fails if the file system of `file`, called `name`, is known to have less than `bytes` free.
pub fn require_space(file: &File, name: &str, bytes: u64) -> Result<()> {
    let Ok(stats) = rustix::fs::fstatvfs(file) else { return Ok(()) };
    let free = stats.f_bavail.saturating_mul(stats.f_frsize);
    if stats.f_blocks == 0 || free >= bytes {
        return Ok(());
    }
    let (needed, free) = (ByteSize(bytes), ByteSize(free));
    Err(Error::new(
        ErrorKind::Io(io::ErrorKind::StorageFull),
        format!("{name} needs {needed} of disk and {free} is free; make room or use another disk"),
    ))
}

/// For a file system that cannot give a nameless file a name.
#[cfg(target_os = "linux")]
fn named_copy(mut file: &File, dir: &Path) -> io::Result<TempPath> {
    let (mut copy, path) = temporary(0o666).tempfile_in(dir)?.into_parts();
    io::Seek::rewind(&mut file)?;
    io::copy(&mut file, &mut copy)?;
    let original = file.metadata()?;
    let _ = fchown(&copy, Some(original.uid()), Some(original.gid()));
    let _ = copy.set_permissions(original.permissions());
    copy.sync_all()?;
    Ok(path)
}

fn temporary(mode: u32) -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(".uptrail-").permissions(Permissions::from_mode(mode));
    builder
}

fn scratch_in(dir: &Path) -> io::Result<(File, State)> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags, open};
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if Path::new("/proc/self/fd").exists()
            && let Ok(descriptor) = open(dir, flags, Mode::from_raw_mode(0o666))
        {
            return Ok((descriptor.into(), State::Nameless));
        }
    }
    fs::metadata(dir)?;
    let (file, path) = temporary(0o666).tempfile_in(dir)?.into_parts();
    Ok((file, State::Named(path)))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_linked_is_copied_into_place() {
        let dir = tempfile::tempdir().unwrap();
        let destination = dir.path().join("out");
        // The system refuses to link a file that has lost its name.
        let mut file = tempfile::NamedTempFile::new_in(&dir).unwrap().into_file();
        file.write_all(b"whole").unwrap();
        AtomicFile { file, destination: destination.clone(), state: State::Nameless }
            .commit()
            .unwrap();
        assert_eq!(fs::read(destination).unwrap(), b"whole");
        assert_eq!(fs::read_dir(&dir).unwrap().count(), 1);
    }
}
