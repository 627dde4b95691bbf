//! The options of the questions whose answers are numbers, and those answers.
//!
//! As with [`Options`], each field is also a flag of the command and a keyword in Python.

use clap::{Args, ValueEnum};
use uptrail_io::{Error, Result, parse_count, word_of};

use crate::direction::Direction;
use crate::options::Options;
use crate::value::Value;
use crate::words::{ClosenessMeasure, Measure};

/// Which distances are given.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct DistanceOptions {
    /// Give just this measure; repeat for more. The default is all that the order has.
    #[arg(long, value_enum)]
    pub measure: Vec<Measure>,
}

impl DistanceOptions {
    /// Refuses a measure that has no meaning under `options`.
    pub fn check(&self, options: &Options) -> Result<()> {
        let mut of_values = self.measure.iter().filter(|&&measure| measure != Measure::Hops);
        of_values.try_for_each(|measure| require_monotone(options, measure))
    }

    /// Each once, in the order of their columns.
    pub(crate) fn measures(&self, options: &Options) -> Result<Vec<Measure>> {
        self.check(options)?;
        let is_wanted = |measure: &Measure| match self.measure[..] {
            [] => *measure == Measure::Hops || options.order.is_monotone(),
            _ => self.measure.contains(measure),
        };
        Ok(Measure::value_variants().iter().copied().filter(is_wanted).collect())
    }
}

/// Which closeness is given.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct ClosenessOptions {
    /// What d is, in the sum of 1/d.
    #[arg(long, value_enum, default_value_t)]
    pub measure: ClosenessMeasure,
    /// What counts as 1 in a span or an arrival: 500, or 1h between times. The default is 1, or a
    /// second.
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub unit: Option<String>,
    /// Sum over the nodes that each reaches as the source, which is the default, or over those that
    /// reach it as the target.
    #[arg(long, value_name = "END")]
    pub by: Option<Direction>,
    /// Give just the K highest, highest first.
    #[arg(long, value_name = "K", value_parser = parse_count)]
    pub top: Option<u64>,
}

impl ClosenessOptions {
    /// Refuses what has no meaning under `options`.
    pub fn check(&self, options: &Options) -> Result<()> {
        match self.measure {
            ClosenessMeasure::Hops if self.unit.is_some() => Err(Error::usage(
                "--unit has no meaning for hops; add --measure span or --measure arrival",
            )),
            ClosenessMeasure::Hops => Ok(()),
            of_values => require_monotone(options, &of_values),
        }
    }
}

/// How betweenness is found and given.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct BetweennessOptions {
    /// Estimate it from this many sources, drawn at random.
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub sample: Option<u64>,
    /// The same seed draws the same sources. The default is 0.
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// Add the column standard_error.
    #[arg(long)]
    pub standard_errors: bool,
    /// Give just the K highest, highest first.
    #[arg(long, value_name = "K", value_parser = parse_count)]
    pub top: Option<u64>,
}

impl BetweennessOptions {
    /// Refuses what betweenness does not take.
    pub fn check(&self, options: &Options) -> Result<()> {
        let refusal = if !options.order.is_monotone() {
            format!(
                "betweenness does not take --order {}, whose values go both ways",
                options.order
            )
        } else if options.max_span.is_some() {
            "betweenness does not take --max-span; use --max-gap, or --min-value and --max-value"
                .into()
        } else if self.sample == Some(0) {
            "--sample 0 draws no source; give some hundreds".into()
        } else if self.sample.is_none() && self.seed.is_some() {
            "--seed has no meaning without --sample".into()
        } else {
            return Ok(());
        };
        Err(Error::usage(refusal))
    }
}

fn require_monotone(options: &Options, measure: &impl ValueEnum) -> Result<()> {
    if options.order.is_monotone() {
        return Ok(());
    }
    Err(Error::usage(format!(
        "--measure {} has no meaning under --order {}, whose values go both ways; use --measure hops",
        word_of(measure),
        options.order
    )))
}

/// The measures of a pair that has a path, each over all of its paths. Those that were not asked for
/// are `None`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Distance {
    /// The fewest edges.
    pub hops: Option<u32>,
    /// The earliest last value.
    pub earliest: Option<Value>,
    /// The latest first value.
    pub latest_start: Option<Value>,
    /// The least distance from the first value to the last. Between times it is a duration.
    pub span: Option<Value>,
}

/// How central a node is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centrality {
    /// Its id.
    pub node: String,
    /// Its closeness or betweenness.
    pub value: f64,
    /// Zero unless that is estimated from a sample. A sample of one source gives no number.
    pub standard_error: f64,
}
