//! Where an index is written.

use std::fs::File;
use std::path::Path;

use uptrail_io::machine::atomic::{AtomicFile, scratch_file};
use uptrail_io::{Error, IoContext, Resources, Result};

/// Where an index is to be written.
pub struct Target {
    pub(super) name: String,
    pub(super) file: File,
    pub(super) lasting: Option<AtomicFile>,
}

impl Target {
    /// The index at `path`, to be replaced whole or not at all. Without a path, a nameless scratch
    /// file that lasts as long as the graph.
    pub fn new(path: Option<&Path>, resources: &Resources) -> Result<Self> {
        let Some(path) = path else {
            let name =
                format!("the scratch index in {} (see --temp-dir)", resources.temp_dir.display());
            return Ok(Self { name, file: scratch_file(&resources.temp_dir)?, lasting: None });
        };
        let name = path.display().to_string();
        let irregular =
            || Error::usage(format!("{name} is not a regular file, as an index must be"));
        if path.exists() && !path.is_file() {
            return Err(irregular());
        }
        let lasting =
            Some(AtomicFile::create(path)?).filter(|it| !it.is_direct()).ok_or_else(irregular)?;
        Ok(Self { file: lasting.file().try_clone().about(&name)?, name, lasting: Some(lasting) })
    }
}
