//! Writes the files of an export.

use std::io::Write;
use std::path::Path;

use uptrail_io::machine::atomic::AtomicFolder;
use uptrail_io::value::ValueType;
use uptrail_io::write::{self, Field, FieldType, TableSink, TableWriter};
use uptrail_io::{Error, IoContext, Progress, Result};

use super::forms::Tables;
use super::options::{ExportFormat, ExportOptions, Form};
use super::{dot, scripts};
use crate::index::LeveledGraph;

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

fn fields(format: ExportFormat, value_type: ValueType) -> (Vec<Field>, Vec<Field>) {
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
