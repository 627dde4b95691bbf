//! Writes the leveled graph out, for a database to answer by plain reachability.

mod dot;
mod forms;
mod scripts;

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use uptrail_io::machine::atomic::AtomicFolder;
use uptrail_io::write::{self, Field, FieldType, TableSink, TableWriter};
use uptrail_io::{Error, IoContext, Progress, Result, quoted};

use crate::{LeveledGraph, Order};
use forms::Tables;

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

/// Writes the folder `dir`, which appears only once it is whole.
pub fn export(
    graph: &LeveledGraph,
    dir: &Path,
    options: &ExportOptions,
    progress: &dyn Progress,
) -> Result<()> {
    options.check()?;
    let mut folder = AtomicFolder::create(dir)?;
    progress.phase("measure", None);
    let tables = Tables::new(graph, options.form, options.order);
    let (nodes, edges) = (tables.node_count(), tables.edge_count());
    let (limit, cure) = match (options.format, options.form) {
        (ExportFormat::Dot, _) => (10_000, "dot is for small graphs: use --format csv"),
        (_, Form::Full) => (100_000_000, "use --form compact, which has the same reachability"),
        _ => (u64::MAX, "export a smaller graph"),
    };
    let limit = options.max_edges.unwrap_or(limit);
    if edges > limit {
        return Err(Error::data(format!(
            "the export would have {edges} edges, more than --max-edges {limit}; {cure}, or raise the limit"
        )));
    }

    progress.phase("export", Some(nodes + edges));
    let name = dir.display().to_string();
    let value_type = graph.values().value_type;
    let (node_fields, edge_fields) = fields(options.format, value_type);
    if options.format == ExportFormat::Dot {
        let mut drawing = dot::Drawing::default();
        tables.nodes(&mut drawing)?;
        drawing.begin(edge_fields)?;
        tables.edges(&mut drawing)?;
        folder.file("graph.dot")?.write_all(drawing.finish().as_bytes()).about(&name)?;
    } else {
        let is_parquet = options.format == ExportFormat::Parquet;
        let (format, extension) = if is_parquet {
            (write::Format::Parquet, "parquet")
        } else {
            (write::Format::Csv, "csv")
        };
        for (table, fields) in [("nodes", node_fields), ("edges", edge_fields)] {
            let file = folder.file(&format!("{table}.{extension}"))?;
            let mut writer = TableWriter::new(file, &name, format, progress);
            writer.begin(fields)?;
            if table == "nodes" {
                tables.nodes(&mut writer)?
            } else {
                tables.edges(&mut writer)?
            }
            writer.finish()?;
        }
        for (file, text) in scripts::all(options, value_type) {
            folder.file(file)?.write_all(text.as_bytes()).about(&name)?;
        }
    }
    folder.commit()?;
    progress.note(&format!("{name}: {nodes} nodes, {edges} edges"));
    Ok(())
}

fn fields(
    format: ExportFormat,
    value_type: uptrail_io::value::ValueType,
) -> (Vec<Field>, Vec<Field>) {
    let is_neo4j = format == ExportFormat::Neo4j;
    let integer = |plain, neo4j| Field::integer(if is_neo4j { neo4j } else { plain });
    let value = |name: &str| {
        let suffix = if is_neo4j { scripts::type_names(value_type).0 } else { "" };
        Field::new(&format!("{name}{suffix}"), FieldType::Value(value_type))
    };
    (
        vec![integer("id", "id:ID"), Field::text("node"), value("level"), Field::text("kind")],
        vec![
            integer("from", ":START_ID"),
            integer("to", ":END_ID"),
            value("value"),
            integer("row", "row:long"),
        ],
    )
}
