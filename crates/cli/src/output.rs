//! Where a command's data goes: standard output, or a file that appears only on success.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use uptrail_api::{
    Error, ErrorKind, Format, OutputFile, Picture, Result, Table, escape_for_terminal, guard_index,
};

use crate::args::{Common, Drawing, FormatOr};
use crate::console::Console;
use crate::extensions::{CSV, DOT, JSON_LINES, Kind, PARQUET, SVG, TSV, warn_of_extension};

pub struct Output<'a> {
    pub name: String,
    path: Option<&'a Path>,
    file: Option<OutputFile>,
    console: &'a Console,
}

impl<'a> Output<'a> {
    /// Called before the work, so that a place that cannot be written is noticed at once.
    pub fn create(path: Option<&'a Path>, common: &Common, console: &'a Console) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        if path
            .and_then(Path::extension)
            .is_some_and(|it| ["gz", "zst", "xlsx"].iter().any(|end| it == *end))
        {
            return Err(Error::usage(format!(
                "{name}: that format is not written; use .csv, .tsv, .jsonl or .parquet, or a pipe to compress"
            )));
        }
        path.filter(|_| !common.force).map(guard_index).transpose()?;
        Ok(Self { name, path, file: path.map(OutputFile::create).transpose()?, console })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.as_ref().map_or_else(|| io::stdout().is_terminal(), OutputFile::is_terminal)
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.path.and_then(Path::extension).is_some_and(|it| it.eq_ignore_ascii_case(extension))
    }

    /// Writes `table`, in `format` or else by the file's extension.
    pub fn table(mut self, format: Option<Format>, table: Table<'_>) -> Result<()> {
        let format = format.or(self.path.map(Format::of_path)).unwrap_or(Format::Csv);
        if format == Format::Parquet && self.is_terminal() {
            return Err(Error::usage("Parquet is not for a terminal; name a file with -o"));
        }
        warn_of_extension(
            self.path,
            match format {
                Format::Tsv => TSV,
                Format::Jsonl => JSON_LINES,
                Format::Parquet => PARQUET,
                _ => CSV,
            },
            self.console,
        );
        let table = if self.is_terminal() { table.for_terminal() } else { table };
        let (name, console) = (self.name.clone(), self.console);
        table.write(&mut self, &name, format, console)?;
        self.commit()
    }

    /// The kind of picture that `format` asks for, or without one, the file's extension.
    pub fn drawing(&self, format: Option<FormatOr<Drawing>>) -> Option<Drawing> {
        match format {
            Some(FormatOr::Own(drawing)) => Some(drawing),
            None if self.has_extension("svg") => Some(Drawing::Svg),
            None if self.has_extension("dot") => Some(Drawing::Dot),
            Some(FormatOr::Table(_)) | None => None,
        }
    }

    pub fn picture(self, drawing: Drawing, picture: &Picture<'_>) -> Result<()> {
        match drawing {
            Drawing::Svg => self.text(SVG, &picture.to_svg()),
            Drawing::Dot => self.text(DOT, &picture.to_dot()),
        }
    }

    /// Writes `text`, which is of this `kind`, and no more.
    pub fn text(mut self, kind: Kind, text: &str) -> Result<()> {
        warn_of_extension(self.path, kind, self.console);
        let escaped = self
            .is_terminal()
            .then(|| text.split('\n').map(escape_for_terminal).collect::<Vec<_>>().join("\n"));
        let bytes = escaped.as_deref().unwrap_or(text).as_bytes();
        self.write_all(bytes).map_err(|error| self.failure(error))?;
        self.commit()
    }

    pub fn commit(mut self) -> Result<()> {
        self.flush().map_err(|error| self.failure(error))?;
        self.file.map_or(Ok(()), OutputFile::commit)
    }

    fn failure(&self, error: io::Error) -> Error {
        Error::new(ErrorKind::Io(error.kind()), format!("cannot write {}: {error}", self.name))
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
