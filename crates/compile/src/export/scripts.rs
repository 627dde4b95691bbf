//! The commands that load an export, and the queries that ask it.

use uptrail_io::value::ValueType;
use uptrail_io::write::FieldType::{self, Value};

use super::options::{ExportFormat, ExportOptions};

/// How a value column is typed in a Neo4j header and in a Ladybug table. Where an engine has no
/// type that is exact, it is text.
pub(super) fn type_names(field_type: FieldType) -> (&'static str, String) {
    let Value(value_type) = field_type else { return (":string", "STRING".to_owned()) };
    let (neo4j, ladybug) = match value_type {
        ValueType::Integer => (":long", "INT64"),
        ValueType::Decimal { scale } => return (":string", format!("DECIMAL(38, {scale})")),
        ValueType::BigInteger | ValueType::TimeOfDay | ValueType::Duration => (":string", "STRING"),
        ValueType::Float32 => (":float", "FLOAT"),
        ValueType::Float64 => (":double", "DOUBLE"),
        ValueType::Date => (":date", "DATE"),
        ValueType::Time { zoned: true, .. } => (":datetime", "TIMESTAMP"),
        ValueType::Time { zoned: false, .. } => (":localdatetime", "TIMESTAMP"),
    };
    (neo4j, ladybug.to_owned())
}

/// The files that stand beside the data, by name.
pub(super) fn all(options: &ExportOptions, value_type: FieldType) -> Vec<(&'static str, String)> {
    let load = match options.format {
        ExportFormat::Neo4j => ("load.neo4j.sh", include_str!("scripts/load.neo4j.sh").to_owned()),
        format => ("load.ladybug.cypher", ladybug_load(format, value_type)),
    };
    vec![
        load,
        ("query.cypher", include_str!("scripts/query.cypher").to_owned()),
        ("query.gql", include_str!("scripts/query.gql").to_owned()),
        ("query.ladybug.cypher", include_str!("scripts/query.ladybug.cypher").to_owned()),
    ]
}

fn ladybug_load(format: ExportFormat, value_type: FieldType) -> String {
    let value = match (format, value_type) {
        (ExportFormat::Parquet, Value(ValueType::Decimal { .. })) => {
            return "// Ladybug cannot read decimals from Parquet. Export with --format csv for it.\n".to_owned();
        }
        // Its timestamps stop at microseconds, and it reads Parquet's nanoseconds as integers.
        (
            ExportFormat::Parquet,
            Value(ValueType::Time { fine: true, .. } | ValueType::TimeOfDay | ValueType::Duration),
        ) => "INT64".to_owned(),
        (_, Value(ValueType::Time { fine: true, .. })) => "STRING".to_owned(),
        _ => type_names(value_type).1,
    };
    let source = match format {
        ExportFormat::Parquet => "parquet'",
        // The parallel reader cannot take a line end inside quotes.
        _ => "csv' (HEADER = true, AUTO_DETECT = false, ESCAPE = '\"', PARALLEL = false)",
    };
    format!(
        "// Ladybug. Run these from this folder.\n\
         CREATE NODE TABLE Leveled(id INT64 PRIMARY KEY, node STRING, level {value}, kind STRING);\n\
         CREATE REL TABLE STEP(FROM Leveled TO Leveled, value {value}, row INT64);\n\
         COPY Leveled FROM 'nodes.{source};\n\
         COPY STEP FROM 'edges.{source};\n"
    )
}
