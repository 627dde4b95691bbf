//! Where a command's data goes: standard output, or a file that appears only on success.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use uptrail_api::{Error, Result};
use uptrail_io::IoContext;
use uptrail_io::machine::atomic::AtomicFile;
use uptrail_io::write::{Format, TableSink, TableWriter};

use crate::console::Console;

pub struct Output<'a> {
    pub name: String,
    path: Option<&'a Path>,
    file: Option<AtomicFile>,
    console: &'a Console,
}

impl<'a> Output<'a> {
    /// Called before the work, so that a place that cannot be written is noticed at once.
    pub fn create(path: Option<&'a Path>, console: &'a Console) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        if path
            .and_then(Path::extension)
            .is_some_and(|it| ["gz", "zst", "xlsx"].iter().any(|end| it == *end))
        {
            return Err(Error::usage(format!(
                "{name}: that format is not written; use .csv, .tsv, .jsonl or .parquet, or a pipe to compress"
            )));
        }
        Ok(Self { name, path, file: path.map(AtomicFile::create).transpose()?, console })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_none() && io::stdout().is_terminal()
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.path.and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case(extension))
    }

    /// Writes the table that `fill` makes, in `format` or else by the file's extension.
    pub fn table(
        self,
        format: Option<Format>,
        fill: impl FnOnce(&mut dyn TableSink) -> Result<()>,
    ) -> Result<()> {
        let format = format.or(self.path.map(Format::of_path)).unwrap_or(Format::Csv);
        if format == Format::Parquet && self.is_terminal() {
            return Err(Error::usage("Parquet is not for a terminal; name a file with -o"));
        }
        let (name, console) = (self.name.clone(), self.console);
        let mut writer = TableWriter::new(self, &name, format, console);
        fill(&mut writer)?;
        writer.finish()?.commit()
    }

    /// Writes `bytes` and no more.
    pub fn text(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes).about(format!("cannot write {}", self.name))?;
        self.commit()
    }

    pub fn commit(mut self) -> Result<()> {
        self.flush().about(format!("cannot write {}", self.name))?;
        self.file.map_or(Ok(()), AtomicFile::commit)
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.file {
            Some(file) => file.write(bytes),
            None => self.console.suspend(|| io::stdout().write(bytes)),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
