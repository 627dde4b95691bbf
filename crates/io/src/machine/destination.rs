//! What a path that is to be written stands for.

use std::fs;
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};

/// As many links as the system itself follows.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    /// Something that the process has open, such as `/dev/stderr`. Opening the path again would
    /// lose its position, and replacing what it leads to would cut the process off from it.
    Descriptor(RawFd),
    /// The end of any symbolic links, which need not exist.
    Path(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> Self {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = descriptor_named(&path) {
                return Self::Descriptor(descriptor);
            }
            let Ok(target) = fs::read_link(&path) else { break };
            path = parent(&path).join(target);
        }
        Self::Path(path)
    }
}

fn descriptor_named(path: &Path) -> Option<RawFd> {
    let folder = fs::canonicalize(parent(path)).ok()?;
    let name = path.file_name()?.to_str()?;
    if folder == Path::new("/dev") {
        return (0..).zip(["stdin", "stdout", "stderr"]).find(|it| it.1 == name).map(|it| it.0);
    }
    let is_own = folder == Path::new("/dev/fd")
        || fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own))
            && folder.ends_with("fd");
    name.parse().ok().filter(|_| is_own)
}

/// The folder that holds `path`.
pub(super) fn parent(path: &Path) -> &Path {
    path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` names something that the process has open, which is written to and not replaced.
pub fn is_descriptor(path: &Path) -> bool {
    matches!(Destination::of(path), Destination::Descriptor(_))
}
