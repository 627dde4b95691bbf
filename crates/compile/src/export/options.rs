//! What can be exported.

use clap::{Args, ValueEnum};
use uptrail_io::{Error, Result, parse_count};

use crate::order::Order;

/// Which graph is written. In both, s reaches t exactly when the `start` of s reaches an
/// `arrival` of t.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Form {
    /// The paper's Definition 1, with up to |E|² edges.
    Full,
    /// At most N + 2E nodes and 3E edges.
    #[default]
    Compact,
}

/// How it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum ExportFormat {
    /// `nodes.csv` and `edges.csv`.
    #[default]
    Csv,
    /// The same, with the headers of `neo4j-admin database import`.
    Neo4j,
    /// `nodes.parquet` and `edges.parquet`.
    Parquet,
    /// `graph.dot`, for Graphviz.
    Dot,
}

uptrail_io::parsed_as_word!(Form, "--form");

uptrail_io::parsed_as_word!(ExportFormat, "--format");

/// What to export.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Which graph to write.
    #[arg(long, value_enum, default_value_t)]
    pub form: Form,
    /// The files' format.
    #[arg(long, value_enum, default_value_t)]
    pub format: ExportFormat,
    /// One of the four monotone orders.
    #[arg(long, value_enum, default_value_t)]
    pub order: Order,
    /// The most edges to write. By default 100 million for the full form, and 10,000 for `dot`.
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub max_edges: Option<u64>,
}

impl ExportOptions {
    /// Refuses an order to which the construction does not carry over.
    pub fn check(&self) -> Result<()> {
        if self.order.is_monotone() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "--order {} cannot be exported, since a level does not say which way the next value \
             must go; use increasing, non-decreasing, decreasing or non-increasing",
            self.order
        )))
    }
}
