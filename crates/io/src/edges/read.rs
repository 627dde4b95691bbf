//! Reads the files in turn, and the chunks of each on all threads.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::assemble::{Assembled, assemble};
use super::audit::suspect_names;
use super::compiled::{Compiled, highest_row, inherit, lend_blocks};
use super::decode::Decoder;
use super::dictionary::{Allotment, Dictionary};
use super::gathered::Gathered;
use super::join::{Share, join};
use super::list::EdgeList;
use super::payload::Payload;
use super::schema::EdgeSchema;
use super::settling::Settling;
use super::sheet::Sheet;
use super::source::Source;
use crate::formats::{Outline, Table};
use crate::listing::Input;
use crate::machine::in_order;
use crate::machine::memory::Resources;
use crate::machine::spool::Spool;
use crate::options::ReadOptions;
use crate::report::{Error, Progress, Result, counted};
use crate::roles::Purpose;

/// Reads `sources` as one list of edges, and tells `progress` what was chosen.
pub fn read(
    sources: Vec<impl Into<Source>>,
    options: &ReadOptions,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<EdgeList> {
    options.check()?;
    let sources: Vec<Source> = sources.into_iter().map(Into::into).collect();
    let indexes: Vec<_> = sources.iter().flat_map(Source::indexes).map(|it| &**it).collect();
    let options = &inherit(options, &indexes)?;
    let has_labels = !options.label.is_empty() || indexes.iter().any(|it| it.payload().has_labels);
    let settling = Settling::new(&indexes, progress)?;
    let sources = Source::list(sources, &settling.bytes_are_text)?;
    let input_bytes: Option<u64> = sources.iter().map(Source::size).sum();
    progress.phase("read", input_bytes);
    // Names get half of the memory.
    let dictionary = |noun, eighths| {
        Dictionary::new(Allotment { noun, memory: resources.memory, eighths }, input_bytes)
    };
    let mut reader = EdgeReader {
        options,
        resources,
        progress,
        spool: Spool::new(resources.memory / 3, &resources.temp_dir),
        dictionary: dictionary("node", if has_labels { 3 } else { 4 }),
        labels: dictionary("label", 1),
        gathered: Gathered::default(),
        first: None,
        files: sources.iter().filter(|it| matches!(it, Source::File(_))).count(),
        settling,
        file_rows: 0,
        indexes: Vec::new(),
        remarks: BTreeSet::new(),
        warned: BTreeSet::new(),
        undirected: true,
    };
    for source in sources {
        match source {
            Source::File(file) => reader.read_file(file)?,
            Source::Index(pieces) => reader.read_index(&pieces)?,
        }
    }
    reader.finish()
}

struct EdgeReader<'a> {
    options: &'a ReadOptions,
    resources: &'a Resources,
    progress: &'a dyn Progress,
    spool: Spool,
    dictionary: Dictionary,
    labels: Dictionary,
    gathered: Gathered,
    /// That of the first file with any rows, which speaks for all in messages.
    first: Option<EdgeSchema>,
    settling: Settling,
    files: usize,
    file_rows: u64,
    indexes: Vec<Share>,
    remarks: BTreeSet<String>,
    /// A warning is given for the first file that earns it.
    warned: BTreeSet<String>,
    /// Whether every file so far is.
    undirected: bool,
}

impl EdgeReader<'_> {
    fn read_file(&mut self, file: Input) -> Result<()> {
        let table = Table::open(file, &Purpose::Edges, self.options, self.resources)?;
        let outline = table.outline.clone();
        if outline.columns.is_empty() {
            return Ok(());
        }
        let mut schema = self.settling.schema(&outline, self.options)?;
        if let Some(first) = &self.first {
            first.require_same_measures(&schema)?;
        }
        let chunks = table.chunks(&schema.selection)?;
        let chunks = self.settling.date(&mut schema.measures, chunks, self.options)?;
        schema.doubts.at_first_sight().for_each(|doubt| self.warn_once(&outline, doubt));
        let Self { options, progress, spool, dictionary, labels, gathered, .. } = self;
        let decoder =
            Decoder { schema: &schema, options, dictionary, labels, spool, progress: *progress };
        let rows_before = gathered.rows;
        in_order(
            chunks,
            |chunk| decoder.decode(chunk),
            |it| gathered.add(it, options.skip_bad_rows),
        )?;
        let rows = self.gathered.rows - rows_before;
        require_promised_rows(&outline, rows)?;
        self.file_rows += rows;
        self.undirected &= schema.undirected;
        self.take_remarks(&outline);
        if self.first.is_none() || self.file_rows == rows && rows > 0 {
            self.first = Some(schema);
        }
        Ok(())
    }

    fn read_index(&mut self, pieces: &[Arc<dyn Compiled>]) -> Result<()> {
        pieces.iter().try_for_each(|piece| self.read_piece(piece))?;
        let rows = pieces.iter().map(|piece| highest_row(&**piece)).max();
        self.gathered.number(&mut [], rows.unwrap_or(0))
    }

    fn read_piece(&mut self, index: &Arc<dyn Compiled>) -> Result<()> {
        let (name, payload) = (index.name().to_owned(), index.payload());
        let mut blocks = lend_blocks(index, &payload, &mut self.dictionary, &self.labels)?;
        self.gathered.number(&mut blocks, 0)?;
        self.undirected &= index.conventions().undirected;
        self.indexes.push(Share { name, blocks, payload });
        self.progress.step(index.bytes())
    }

    fn take_remarks(&mut self, outline: &Outline) {
        self.remarks.extend(outline.remarks.list());
        if let Some(flag) = self.options.layout_flag().filter(|_| !outline.is_delimited) {
            outline.remarks.warn(&format!("it is not delimited text, so nothing came of {flag}"));
        }
        outline.remarks.warnings().iter().for_each(|warning| self.warn_once(outline, warning));
    }

    fn warn_once(&mut self, outline: &Outline, warning: &str) {
        if self.warned.insert(warning.to_owned()) {
            self.progress.warn(&format!("{}: {warning}", outline.origin.name));
        }
    }

    fn finish(self) -> Result<EdgeList> {
        let Self { options, progress, spool, mut gathered, mut settling, .. } = self;
        let (names, labels) = (self.dictionary.finish()?, self.labels.finish()?);
        let mut sheet = Sheet {
            blocks: gathered.blocks,
            faults: gathered.faults,
            skips_bad_rows: options.skip_bad_rows,
            spool: &spool,
            progress,
        };
        let mut payload = Payload::default();
        if let Some(schema) = &self.first {
            let earlier = settling.earlier(&schema.measures, &mut gathered.surveys);
            let (descriptions, reading);
            Assembled { payload, descriptions, reading } =
                assemble(&mut sheet, schema, gathered.surveys, earlier)?;
            settling.add_files((&schema.file, &payload), reading, options, progress)?;
            warn_of_idle_hints(schema, &payload, options, progress);
            if self.indexes.is_empty()
                && let Some(doubt) = schema.doubts.in_hindsight(&sheet.blocks, &names)?
            {
                progress.warn(&format!("{}: {doubt}", schema.file));
            }
            let others = match self.files - 1 {
                0 => String::new(),
                more => format!(" and {more} more"),
            };
            progress.note(&format!(
                "{}{others}: {}, {}{}",
                schema.file,
                schema.describe(&descriptions),
                counted(self.file_rows, "row"),
                self.remarks.iter().map(|remark| format!("; {remark}")).collect::<String>(),
            ));
        }
        sheet.faults.refuse_if_all(sheet.has_edges())?;
        sheet.faults.report(progress);
        suspect_names(&names).iter().for_each(|warning| progress.warn(warning));
        let has_input = self.first.is_some() || !self.indexes.is_empty();
        let symmetric = !options.undirected && self.undirected && has_input;
        let mut shares = self.indexes;
        shares.extend(self.first.map(|it| Share { name: it.file, blocks: sheet.blocks, payload }));
        let Share { blocks, payload, .. } = join(shares, &spool)?;
        let list = EdgeList {
            blocks,
            names,
            labels: Some(labels),
            payload,
            undirected: options.undirected || symmetric,
            folded: options.ignore_case,
            reading: settling.finish(symmetric),
            spool,
        };
        if list.is_empty() {
            let hint = if options.filters.is_empty() { "" } else { "; check --where" };
            progress.warn(&format!("the graph has no edges{hint}"));
        }
        Ok(list)
    }
}

fn warn_of_idle_hints(
    schema: &EdgeSchema,
    payload: &Payload,
    options: &ReadOptions,
    progress: &dyn Progress,
) {
    let all_are = |number: bool| payload.measures().all(|it| it.value_type.is_number() == number);
    let may_be_numbers = options.duration.is_some() || !all_are(false);
    let idle = match (&options.date_format, options.decimal_comma) {
        (Some(_), _) if all_are(true) => {
            "--date-format (for dates of digits alone, give a pattern such as %Y%m%d)"
        }
        (_, Some(true)) if !may_be_numbers => "--decimal-comma",
        (_, Some(false)) if !may_be_numbers => "--decimal-point",
        _ => return,
    };
    let (file, column) = (&schema.file, &schema.measures[0].column.label);
    let value_type = payload.parts[0].value_type;
    progress.warn(&format!(
        "{file}: column {column} is read as {value_type}, so nothing came of {idle}"
    ));
}

fn require_promised_rows(outline: &Outline, found: u64) -> Result<()> {
    match outline.promised_rows {
        Some(promised) if promised != found => Err(Error::data(format!(
            "{}: it promises {} and has {found}; is the file cut off?",
            outline.origin.name,
            counted(promised, "row")
        ))),
        _ => Ok(()),
    }
}
