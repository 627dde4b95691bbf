//! A question as a user puts it.
//!
//! Each option is defined here once. Its field is the Rust option, its attribute makes it a flag of
//! the command and a keyword in Python, and its comment is the flag's help.

use std::path::PathBuf;

use clap::Args;
use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, Order};
use uptrail_io::value::{Gap, Key};
use uptrail_io::{Error, Input, Progress, ReadOptions, Reading, Resources, Result, parse_count};
use uptrail_reach::Question;

use crate::catalog::Catalog;
use crate::labels::require_labels;
use crate::listed::Avoided;
use crate::resolve::{Spelled, crossed, warn_of_signs};
use crate::words::{Best, Method, Unknown};

/// Which paths count, and how to answer. The fields are named as the command's flags are.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None, next_help_heading = "Question options")]
#[non_exhaustive]
pub struct Options {
    /// How each value compares with the one before.
    #[arg(long, value_enum, default_value_t)]
    pub order: Order,
    /// Use only edges with this value or more, written as the values are: 500, 2024-03-01.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub min_value: Option<String>,
    /// Use only edges with this value or less. A bare date takes in that whole day.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub max_value: Option<String>,
    /// At most this many edges.
    #[arg(long, value_name = "K")]
    pub max_hops: Option<u32>,
    /// Neighbouring values differ by at least this: a layover, a latent period.
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub min_gap: Option<String>,
    /// Neighbouring values differ by at most this: 500, or 36h between times.
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub max_gap: Option<String>,
    /// The last value of a path is at most this far from its first: 500, or 48h between times.
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub max_span: Option<String>,
    /// Use only edges with this amount or more.
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    pub min_amount: Option<String>,
    /// Use only edges with this amount or less.
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    pub max_amount: Option<String>,
    /// Each amount is at least this many times the one before: 0.8, or 80%.
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub min_ratio: Option<String>,
    /// Each amount is at most this many times the one before.
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub max_ratio: Option<String>,
    /// Use only edges with this label; repeat for more.
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    pub only_label: Vec<String>,
    /// All edges of a path have one label.
    #[arg(long)]
    pub same_label: bool,
    /// Nodes at which a path may start or end, but through which it may not pass.
    #[arg(skip)]
    pub avoid: Vec<String>,
    /// Files of more such nodes, as [`Seeds`](crate::Seeds) has them. Each session reads them anew,
    /// within its memory budget.
    #[arg(skip)]
    pub avoid_files: Vec<PathBuf>,
    /// Which path is best. The default is the fewest hops.
    #[arg(skip)]
    pub path: Option<Best>,
    /// What a pair with an unknown node gives.
    #[arg(skip)]
    pub unknown: Unknown,
    /// For benchmarks. It never changes an answer.
    #[arg(skip)]
    pub method: Method,
}

/// The flags for those [`Options`] that only pairs have.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct PairFlags {
    /// Add one best path.
    #[arg(long, value_name = "BEST", num_args = 0..=1, require_equals = true, default_missing_value = "fewest-hops")]
    path: Option<Best>,
    /// What a pair with a node not in the graph gives.
    #[arg(long, value_name = "WHAT", value_enum, default_value_t)]
    unknown: Unknown,
    /// For benchmarks: it never changes an answer.
    #[arg(long, value_enum, default_value_t)]
    method: Method,
}

impl PairFlags {
    /// `options` with these added.
    pub fn added_to(self, options: Options) -> Options {
        Options { path: self.path, unknown: self.unknown, method: self.method, ..options }
    }
}

/// Which of the allowed paths are listed.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct ListOptions {
    /// Only paths that end where they began.
    #[arg(long)]
    pub rings: bool,
    /// Only paths of at least this many edges.
    #[arg(long, value_name = "J")]
    pub min_hops: Option<u32>,
    /// Stop, with a warning, after this many paths. The default is a million.
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub limit: Option<u64>,
}

impl ListOptions {
    /// Refuses to ask for more hops than `options` allow.
    pub fn check(&self, options: &Options) -> Result<()> {
        match self.min_hops.zip(options.max_hops) {
            Some((min, max)) if min > max => {
                Err(crossed("hops", [min, max].map(|it| Some(it.to_string())).each_ref()))
            }
            _ => Ok(()),
        }
    }
}

impl Options {
    /// The options in the engine's terms, checked against `graph`, and the keys of their window. The
    /// nodes to avoid and the labels to use are left to whoever knows their names.
    pub(crate) fn question(
        &self,
        graph: &LeveledGraph,
        (reading, read): (&Reading, &ReadOptions),
        progress: &dyn Progress,
    ) -> Result<(Question, [Key; 2])> {
        self.check()?;
        self.order.check(graph)?;
        let spelled = Spelled { graph, reading, hints: reading.hints(read)?, progress };
        // No `..` here, so that a new option has to be given its place.
        let Self {
            order,
            min_value,
            max_value,
            max_hops,
            min_gap,
            max_gap,
            max_span,
            min_amount,
            max_amount,
            min_ratio,
            max_ratio,
            only_label,
            same_label,
            avoid: _,
            avoid_files: _,
            path: _,
            unknown: _,
            method: _,
        } = self;
        let bounds = spelled.values([min_value, max_value])?;
        let [min_gap, max_gap] = spelled.distances("gap", [min_gap, max_gap])?;
        let [_, max_span] = spelled.distances("span", [&None, max_span])?;
        let [min_ratio, max_ratio] = spelled.ratios([min_ratio, max_ratio])?;
        if min_ratio.or(max_ratio).is_some() {
            warn_of_signs(graph, progress);
            let keeps_to_one_label = *same_label || only_label.len() == 1;
            reading.doubt_about_ratios(keeps_to_one_label).inspect(|doubt| progress.warn(doubt));
        }
        if *same_label {
            require_labels(graph, "--same-label")?;
        }
        if !only_label.is_empty() {
            require_labels(graph, "--only-label")?;
        }
        let question = Question {
            order: *order,
            window: graph.values().window(bounds),
            max_hops: *max_hops,
            min_gap,
            max_gap,
            max_span,
            amounts: spelled.amounts([min_amount, max_amount])?,
            min_ratio,
            max_ratio,
            avoid: RoaringBitmap::new(),
            labels: (!only_label.is_empty()).then(RoaringBitmap::new),
            same_label: *same_label,
        };
        Ok((question, bounds))
    }

    /// Shows `take` the name of each node to avoid.
    pub(crate) fn for_each_avoided(
        &self,
        catalog: &Catalog<'_>,
        spelling: (&Reading, &ReadOptions),
        (resources, progress): (&Resources, &dyn Progress),
        take: &mut dyn FnMut(&str),
    ) -> Result<()> {
        let mut avoided = Avoided::new(catalog, take);
        for name in &self.avoid {
            avoided.add(name);
        }
        for path in &self.avoid_files {
            avoided.add_file(Input::path(path), spelling, resources, progress)?;
        }
        avoided.finish(progress);
        Ok(())
    }

    /// Refuses what has no meaning on any graph, so that none has to be read first.
    pub fn check(&self) -> Result<()> {
        if self.max_span.is_some() && !self.order.is_monotone() {
            return Err(Error::usage(format!(
                "--max-span has no meaning under --order {}, whose values go both ways; use \
                 --max-gap, or --min-value and --max-value",
                self.order
            )));
        }
        self.path.map_or(Ok(()), |best| best.check(self.order))
    }

    /// Refuses options under which paths cannot be counted, or there may be no end of them.
    pub fn check_countable(&self) -> Result<()> {
        if self.max_span.is_some() {
            return Err(Error::usage(
                "count paths does not take --max-span; count the rows of list, or use --min-value \
                 and --max-value",
            ));
        }
        // Only a graph can tell whether a least gap is zero, and the engine then refuses it.
        let min_gap = self.min_gap.as_ref().map(|_| Gap::of(1));
        let question =
            Question { order: self.order, max_hops: self.max_hops, min_gap, ..Question::default() };
        if question.is_countable() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "count paths has no meaning under --order {}, which lets a path go round a cycle for \
             ever; add --max-hops",
            self.order
        )))
    }
}
