//! The groups of flags that commands share, and their validated forms.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use uptrail_api::frontend::{parse_filter, parse_size};
use uptrail_api::{
    Checks, Delimiter, Error, Graph, Input, Options, Order, Progress, ReadOptions, RecordLayout,
    Resources, Result,
};
use uptrail_compile::LeveledGraph;
use uptrail_io::IoContext;
use uptrail_io::machine::atomic;

#[derive(Args)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Where to write; tables go to standard output without it
    #[arg(short, long, global = true, value_name = "FILE", display_order = 100)]
    pub output: Option<PathBuf>,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), display_order = 101)]
    pub threads: Option<u16>,
    /// The memory budget, such as 4GiB [default: 60% of what is allowed]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size, display_order = 102)]
    memory: Option<usize>,
    /// Where to put what does not fit in memory [default: beside a new index, else the system's]
    #[arg(long, global = true, value_name = "DIR", display_order = 103)]
    pub temp_dir: Option<PathBuf>,
    /// Print no progress and no notes; warnings and errors remain
    #[arg(short, long, global = true, display_order = 104)]
    pub quiet: bool,
    /// Print the time of each phase, and the pairs settled by each method
    #[arg(long, global = true, display_order = 105)]
    pub stats: bool,
}

impl Common {
    pub fn resources(&self) -> Result<Resources> {
        let mut resources = Resources::default();
        resources.memory = self.memory.unwrap_or(resources.memory);
        if let Some(dir) = &self.temp_dir {
            atomic::scratch_file(dir)?;
            resources.temp_dir = dir.clone();
        }
        Ok(resources)
    }

    /// The file named by `-o`, unless that is standard output.
    pub fn output_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdio(path))
    }

    /// The path named by `-o`, for a command that needs one.
    pub fn required_output(&self, what: &str) -> Result<&Path> {
        self.output_file().ok_or_else(|| Error::usage(format!("name {what} with -o")))
    }

    /// Refuses an output that is an input, and two inputs that are both standard input.
    pub fn check_inputs<'a>(&self, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
        let inputs: Vec<&Path> = inputs.into_iter().map(PathBuf::as_path).collect();
        if inputs.iter().filter(|path| is_stdio(path)).count() > 1 {
            return Err(Error::usage("only one input can be standard input (-)"));
        }
        uptrail_io::refuse_overwriting(
            self.output_file().unwrap_or(Path::new("/dev/stdout")),
            inputs,
        )
    }
}

fn is_stdio(path: &Path) -> bool {
    path == Path::new("-")
}

#[derive(Args)]
#[command(next_help_heading = "Input options")]
pub struct InputArgs {
    /// The source's column, by name or position from 1; repeat for an id of several columns
    #[arg(long, value_name = "COL")]
    source: Vec<String>,
    /// The target's column, likewise
    #[arg(long, value_name = "COL")]
    target: Vec<String>,
    /// The value's column
    #[arg(long, value_name = "COL")]
    value: Option<String>,
    /// The file is packed little-endian records of source, target and value, as in u32,u32,i64
    #[arg(long, value_name = "TYPES")]
    binary: Option<RecordLayout>,
    /// What stands between fields: a character, tab or space
    #[arg(long, value_name = "CHAR")]
    delimiter: Option<Delimiter>,
    /// The file has a header
    #[arg(long, overrides_with = "no_header")]
    header: bool,
    /// The file has no header
    #[arg(long)]
    no_header: bool,
    /// The text encoding, such as utf-8 or windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Lines that start with one of these characters are comments; '' for none
    #[arg(long, value_name = "CHARS")]
    comment: Option<String>,
    /// day-first, month-first, or a pattern such as '%d/%m/%Y %H:%M'
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// Numbers are written as 1.234,5
    #[arg(long, overrides_with = "decimal_point")]
    decimal_comma: bool,
    /// Numbers are written as 1,234.5
    #[arg(long)]
    decimal_point: bool,
    /// Keep only such rows; repeats on one column mean any of them
    #[arg(long = "where", value_name = "COL=TEXT", value_parser = parse_filter)]
    filters: Vec<(String, String)>,
    /// Each edge works both ways
    #[arg(long)]
    undirected: bool,
    /// Count and report bad rows instead of stopping at the first
    #[arg(long)]
    skip_bad_rows: bool,
}

/// The choice made by a pair of opposite flags, if any.
pub fn either(yes: bool, no: bool) -> Option<bool> {
    (yes || no).then_some(yes)
}

impl InputArgs {
    /// How to read an edge file.
    pub fn for_edges(&self) -> ReadOptions {
        let mut options = self.for_pairs(true);
        options.value = self.value.clone();
        options.binary = self.binary;
        options.filters = self.filters.clone();
        options.undirected = self.undirected;
        options
    }

    /// How to read pairs and bounds. The flags for the layout describe the pairs file only when
    /// there is no edge file for them to describe.
    pub fn for_pairs(&self, with_layout: bool) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.date_format = self.date_format.clone();
        options.decimal_comma = either(self.decimal_comma, self.decimal_point);
        options.skip_bad_rows = self.skip_bad_rows;
        if with_layout {
            (options.source, options.target) = (self.source.clone(), self.target.clone());
            (options.delimiter, options.header) =
                (self.delimiter, either(self.header, self.no_header));
            (options.encoding, options.comment) = (self.encoding.clone(), self.comment.clone());
        }
        options
    }
}

#[derive(Args)]
pub struct GraphArgs {
    /// An index, or an edge file to compile on the spot; - is standard input
    #[arg(value_name = "GRAPH")]
    pub path: PathBuf,
    /// Skip the checksums of an index: faster to start, but damage goes unnoticed
    #[arg(long)]
    no_verify: bool,
    #[command(flatten)]
    pub input: InputArgs,
}

impl GraphArgs {
    /// The graph, and how to read what is asked of it. `has_pairs` if that includes a file.
    pub fn load(
        &self,
        has_pairs: bool,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<(Graph, ReadOptions)> {
        let checks = if self.no_verify { Checks::Header } else { Checks::Checksums };
        progress.phase("open", None);
        match locate(&self.path, checks, resources)? {
            Found::Edges(input) => {
                let graph = Graph::compile(
                    vec![input],
                    &self.input.for_edges(),
                    None,
                    resources,
                    progress,
                )?;
                Ok((graph, self.input.for_pairs(false)))
            }
            Found::Index(graph) => {
                let input = &self.input;
                let misplaced = [
                    ("--value", input.value.is_some()),
                    ("--binary", input.binary.is_some()),
                    ("--where", !input.filters.is_empty()),
                    ("--undirected", input.undirected && !graph.info().undirected),
                    ("--source", !has_pairs && !input.source.is_empty()),
                    ("--target", !has_pairs && !input.target.is_empty()),
                ];
                match misplaced.iter().find(|flag| flag.1) {
                    Some((flag, _)) => Err(Error::usage(format!(
                        "{flag} is for an edge file, and {} is an index; give it to uptrail compile",
                        self.path.display()
                    ))),
                    None => Ok((graph, input.for_pairs(true))),
                }
            }
        }
    }
}

pub enum Found {
    Index(Graph),
    Edges(Input),
}

/// Tells an index from an edge file. An index on standard input is copied to a scratch file.
pub fn locate(path: &Path, checks: Checks, resources: &Resources) -> Result<Found> {
    const NAME: &str = "standard input";
    if !is_stdio(path) {
        let is_index = LeveledGraph::is_index(path);
        return if is_index {
            Graph::open(path, checks).map(Found::Index)
        } else {
            Ok(Found::Edges(Input::path(path)))
        };
    }
    let mut start = Vec::new();
    std::io::stdin().take(4).read_to_end(&mut start).about(NAME)?;
    let is_index = LeveledGraph::starts_an_index(&start);
    let mut stream = Cursor::new(start).chain(std::io::stdin());
    if !is_index {
        return Ok(Found::Edges(Input::reader(NAME, stream)));
    }
    let mut file = atomic::scratch_file(&resources.temp_dir)?;
    std::io::copy(&mut stream, &mut file).about(NAME)?;
    Ok(Found::Index(Graph::from_leveled(LeveledGraph::from_file(&file, NAME.into(), checks)?)))
}

#[derive(Args)]
#[command(next_help_heading = "Question options")]
pub struct QuestionArgs {
    /// increasing, non-decreasing, decreasing, non-increasing, up-down, down-up or alternating
    #[arg(long, default_value_t)]
    order: Order,
    /// Use only edges with this value or more
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    min_value: Option<String>,
    /// Use only edges with this value or less; a bare date takes in that whole day
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    max_value: Option<String>,
    /// At most this many edges
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Neighbouring values differ by at most this: 500, or 36h between times
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    max_gap: Option<String>,
    /// A path may start or end at these nodes (one a line), but not pass through
    #[arg(long, value_name = "FILE")]
    pub avoid: Option<PathBuf>,
}

impl QuestionArgs {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        (options.order, options.max_hops) = (self.order, self.max_hops);
        (options.min_value, options.max_value) = (self.min_value.clone(), self.max_value.clone());
        options.max_gap = self.max_gap.clone();
        if let Some(path) = &self.avoid {
            options.avoid = uptrail_io::read_lines(Input::path(path))?;
        }
        Ok(options)
    }
}
