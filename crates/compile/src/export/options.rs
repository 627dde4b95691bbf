//! What can be exported.

use std::str::FromStr;

use uptrail_io::{Error, Result, quoted};

use crate::order::Order;

/// Which graph is written. In both, s reaches t exactly when the `start` of s reaches an
/// `arrival` of t.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The paper's Definition 1, with up to |E|² edges.
    Full,
    /// At most N + 2E nodes and 3E edges.
    #[default]
    Compact,
}

/// How it is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

impl FromStr for Form {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "full" => Ok(Self::Full),
            "compact" => Ok(Self::Compact),
            _ => Err(Error::usage(format!("--form {} is not full or compact", quoted(name)))),
        }
    }
}

impl FromStr for ExportFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "csv" => Ok(Self::Csv),
            "neo4j" => Ok(Self::Neo4j),
            "parquet" => Ok(Self::Parquet),
            "dot" => Ok(Self::Dot),
            _ => Err(Error::usage(format!(
                "--format {} is not one of csv, neo4j, parquet, dot",
                quoted(name)
            ))),
        }
    }
}

/// What to export.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Full or compact.
    pub form: Form,
    /// The files' format.
    pub format: ExportFormat,
    /// One of the four monotone orders.
    pub order: Order,
    /// The most edges to write. By default 100 million for the full form, and 10,000 for `dot`.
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
