//! Writes the files of an export.

use std::io::Write;
use std::path::Path;

use uptrail_io::machine::atomic::AtomicFolder;
use uptrail_io::write::{Field, FieldType, Format, TableSink, TableWriter};
use uptrail_io::{Error, IoContext, Progress, Result};

use super::neo4j::JavaFloats;
use super::options::{ExportFormat, ExportOptions, Form};
use super::tables::Tables;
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
    options.order.check(graph)?;
    let folder = AtomicFolder::create(dir)?;
    progress.phase("measure", None);
    let tables = Tables::new(graph, options.form, options.order);
    let (nodes, edges) = (tables.node_count(), tables.edge_count());
    refuse_too_many(edges, options)?;

    progress.phase("export", Some(nodes + edges));
    let name = dir.display().to_string();
    let mut files =
        Files { folder, name: &name, options, value_type: graph.values().field_type(), progress };
    match options.format {
        ExportFormat::Dot => files.write_drawing(&tables)?,
        _ => files.write_tables(&tables)?,
    }
    files.folder.commit()?;
    progress.note(&format!("{name}: {nodes} nodes, {edges} edges"));
    Ok(())
}

fn refuse_too_many(edges: u64, options: &ExportOptions) -> Result<()> {
    let (usual_limit, cure) = match (options.format, options.form) {
        (ExportFormat::Dot, _) => (10_000, "dot is for small graphs: use --format csv"),
        (_, Form::Full) => (100_000_000, "use --form compact, which has the same reachability"),
        _ => (u64::MAX, "export a smaller graph"),
    };
    let limit = options.max_edges.unwrap_or(usual_limit);
    if edges <= limit {
        return Ok(());
    }
    Err(Error::data(format!(
        "the export would have {edges} edges, more than --max-edges {limit}; {cure}, or raise the limit"
    )))
}

/// The folder while it is written.
struct Files<'a> {
    folder: AtomicFolder,
    name: &'a str,
    options: &'a ExportOptions,
    value_type: FieldType,
    progress: &'a dyn Progress,
}

impl Files<'_> {
    fn write_drawing(&mut self, tables: &Tables<'_>) -> Result<()> {
        let (_, edge_fields) = fields(self.options.format, self.value_type);
        let mut drawing = dot::Drawing::default();
        tables.write_nodes(&mut drawing)?;
        drawing.begin(edge_fields)?;
        tables.write_edges(&mut drawing)?;
        self.write_text("graph.dot", &drawing.finish())
    }

    fn write_tables(&mut self, tables: &Tables<'_>) -> Result<()> {
        let (node_fields, edge_fields) = fields(self.options.format, self.value_type);
        self.write_table("nodes", node_fields, |sink| tables.write_nodes(sink))?;
        self.write_table("edges", edge_fields, |sink| tables.write_edges(sink))?;
        for (file, text) in scripts::all(self.options, self.value_type) {
            self.write_text(file, &text)?;
        }
        Ok(())
    }

    fn write_table(
        &mut self,
        stem: &str,
        fields: Vec<Field>,
        fill: impl FnOnce(&mut dyn TableSink) -> Result<()>,
    ) -> Result<()> {
        let (format, extension) = match self.options.format {
            ExportFormat::Parquet => (Format::Parquet, "parquet"),
            _ => (Format::Csv, "csv"),
        };
        let file = self.folder.file(&format!("{stem}.{extension}"))?;
        let mut writer = TableWriter::new(file, self.name, format, self.progress);
        writer.begin(fields)?;
        match self.options.format {
            ExportFormat::Neo4j => fill(&mut JavaFloats(&mut writer))?,
            _ => fill(&mut writer)?,
        }
        writer.finish()
    }

    fn write_text(&mut self, file: &str, text: &str) -> Result<()> {
        self.folder.file(file)?.write_all(text.as_bytes()).about(self.name)
    }
}

fn fields(format: ExportFormat, value_type: FieldType) -> (Vec<Field>, Vec<Field>) {
    let is_neo4j = format == ExportFormat::Neo4j;
    let integer = |plain, neo4j| Field::integer(if is_neo4j { neo4j } else { plain });
    let value = |name: &str| {
        let suffix = if is_neo4j { scripts::type_names(value_type).0 } else { "" };
        Field::new(&format!("{name}{suffix}"), value_type)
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
