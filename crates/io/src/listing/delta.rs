//! The files of a Delta table's latest version: its last checkpoint, and the commits since.
//!
//! See the protocol at <https://github.com/delta-io/delta/blob/master/PROTOCOL.md>.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use arrow_schema::{DataType, TimeUnit};
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;
use serde_json::Value;

use super::part::{Context, Part, Partition, entries, unescape};
use crate::machine::guarded;
use crate::report::{Error, Result, quoted};
use crate::value::arrow_as_json;

/// The reader features that do not change how files are read, or are checked where they are used.
const KNOWN_FEATURES: [&str; 8] = [
    "columnMapping",
    "deletionVectors",
    "timestampNtz",
    "typeWidening",
    "typeWidening-preview",
    "vacuumProtocolCheck",
    "variantType",
    "variantType-preview",
];

/// What is read of a checkpoint. It holds no removal that matters to a reader.
const CHECKPOINT_COLUMNS: [&str; 7] = [
    "add.path",
    "add.partitionValues",
    "add.deletionVector",
    "metaData.configuration",
    "metaData.partitionColumns",
    "metaData.schemaString",
    "protocol",
];

type Parsed<T> = Result<T, String>;

pub(super) fn files(table: &Path) -> Result<Vec<Part>> {
    let fail = |why: String| Error::data(format!("{}: this Delta table {why}", table.display()));
    let mut snapshot = Snapshot::default();
    for path in log_files(entries(&table.join("_delta_log"))?).map_err(fail)? {
        let unreadable =
            |why| fail(format!("has a log that cannot be read ({}: {why})", path.display()));
        snapshot.apply(read_actions(&path).map_err(unreadable)?).map_err(unreadable)?;
    }
    snapshot.into_parts(table).map_err(fail)
}

/// The files to replay, in order.
fn log_files(entries: Vec<(String, PathBuf)>) -> Parsed<Vec<PathBuf>> {
    let mut commits = BTreeMap::new();
    // The parts that are there, by version and by how many there should be.
    let mut checkpoints = BTreeMap::<(u64, usize), Vec<PathBuf>>::new();
    for (name, path) in entries {
        let words: Vec<&str> = name.split('.').collect();
        let Some(version) = words[0].parse::<u64>().ok().filter(|_| words[0].len() == 20) else {
            continue;
        };
        let parts = match words[1..] {
            ["json"] => {
                commits.insert(version, path);
                continue;
            }
            ["checkpoint", "parquet"] | ["checkpoint", _, "parquet" | "json"] => 1,
            ["checkpoint", _, parts, "parquet"] => parts.parse().unwrap_or(0),
            _ => continue,
        };
        checkpoints.entry((version, parts)).or_default().push(path);
    }
    let whole =
        checkpoints.into_iter().rfind(|((_, parts), found)| found.len() >= *parts && *parts > 0);
    let (first, mut files) =
        whole.map_or((0, Vec::new()), |((version, _), parts)| (version.saturating_add(1), parts));
    for (expected, (version, path)) in (first..=u64::MAX).zip(commits.split_off(&first)) {
        if version != expected {
            return Err(format!("lacks version {expected} of its log; copy it again"));
        }
        files.push(path);
    }
    Ok(files)
}

fn read_actions(path: &Path) -> Parsed<Vec<Value>> {
    let parse = |json: &[u8]| {
        serde_json::Deserializer::from_slice(json).into_iter().collect::<Result<Vec<Value>, _>>()
    };
    if path.extension().is_some_and(|it| it == "json") {
        return parse(&fs::read(path).map_err(|it| it.to_string())?).map_err(|it| it.to_string());
    }
    guarded("Parquet", || -> Result<_, Box<dyn std::error::Error>> {
        let builder = ParquetRecordBatchReaderBuilder::try_new(File::open(path)?)?;
        let mask = ProjectionMask::columns(builder.parquet_schema(), CHECKPOINT_COLUMNS);
        let mut actions = Vec::new();
        for batch in builder.with_projection(mask).build()? {
            for row in arrow_as_json(&arrow_array::StructArray::from(batch?)).iter() {
                actions.extend(parse(row)?);
            }
        }
        Ok(actions)
    })
}

/// The table after some of its log.
#[derive(Default)]
struct Snapshot {
    /// The `add` action of each file that counts, by its path.
    files: BTreeMap<String, Value>,
    protocol: Value,
    metadata: Value,
}

/// The text under `key` in a map, which JSON has as an object and a checkpoint as a list.
fn look_up<'a>(map: &'a Value, key: &str) -> Option<&'a str> {
    match map.as_array() {
        Some(pairs) => pairs.iter().find(|pair| pair["key"] == key)?["value"].as_str(),
        None => map[key].as_str(),
    }
}

/// The type of a partition. Those whose text is their only spelling count as text.
fn data_type(name: &str) -> DataType {
    let decimal = || {
        let (digits, scale) = name.strip_prefix("decimal(")?.strip_suffix(')')?.split_once(',')?;
        Some(DataType::Decimal128(digits.trim().parse().ok()?, scale.trim().parse().ok()?))
    };
    match name {
        "float" => DataType::Float32,
        "double" => DataType::Float64,
        "binary" => DataType::Binary,
        "date" => DataType::Date32,
        "timestamp" => DataType::Timestamp(TimeUnit::Microsecond, Some("UTC".into())),
        "timestamp_ntz" => DataType::Timestamp(TimeUnit::Microsecond, None),
        _ => decimal().unwrap_or(DataType::Utf8),
    }
}

impl Snapshot {
    fn apply(&mut self, actions: Vec<Value>) -> Parsed<()> {
        let path_of =
            |action: &Value| action["path"].as_str().map(unescape).ok_or("a file has no path");
        // A commit that changes a file removes and adds the same path, in any order.
        for removal in actions.iter().map(|action| &action["remove"]).filter(|it| !it.is_null()) {
            self.files.remove(&path_of(removal)?);
        }
        for action in actions {
            let Value::Object(members) = action else {
                return Err("an action is no object".into());
            };
            for (kind, body) in members.into_iter().filter(|(_, body)| !body.is_null()) {
                match kind.as_str() {
                    "add" => drop(self.files.insert(path_of(&body)?, body)),
                    "protocol" => self.protocol = body,
                    "metaData" => self.metadata = body,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// The first thing about the table that would make reading its files wrong.
    fn unsupported(&self) -> Option<String> {
        let features = self.protocol["readerFeatures"].as_array().into_iter().flatten();
        let mapping = look_up(&self.metadata["configuration"], "delta.columnMapping.mode");
        if self.files.values().any(|add| !add["deletionVector"].is_null()) {
            Some("deletion vectors".into())
        } else if mapping.is_some_and(|mode| !mode.eq_ignore_ascii_case("none")) {
            Some("column mapping".into())
        } else if self.protocol["minReaderVersion"].as_u64() > Some(3) {
            Some("a newer protocol".into())
        } else {
            let unknown =
                features.filter_map(Value::as_str).find(|it| !KNOWN_FEATURES.contains(it));
            unknown.map(|feature| format!("the feature {}", quoted(feature)))
        }
    }

    /// The name and the type of each column.
    fn fields(&self) -> Vec<(String, DataType)> {
        let schema = self.metadata["schemaString"].as_str().unwrap_or_default();
        let schema: Value = serde_json::from_str(schema).unwrap_or_default();
        let field = |field: &Value| {
            let data_type = data_type(field["type"].as_str().unwrap_or_default());
            Some((field["name"].as_str()?.to_owned(), data_type))
        };
        schema["fields"].as_array().into_iter().flatten().filter_map(field).collect()
    }

    fn into_parts(self, table: &Path) -> Parsed<Vec<Part>> {
        if self.protocol.is_null() || self.metadata.is_null() {
            return Err("has a log without its first version; copy it again".into());
        }
        if let Some(what) = self.unsupported() {
            return Err(format!("uses {what}, which uptrail does not read; export it to Parquet"));
        }
        let columns = self.metadata["partitionColumns"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(Value::as_str);
        let fields = self.fields();
        let declared: Arc<[String]> = fields.iter().map(|(name, _)| name.clone()).collect();
        let part = |(path, add): (&String, &Value)| {
            let local = path.strip_prefix("file://").or(path.strip_prefix("file:")).unwrap_or(path);
            if local.contains("://") {
                return Err(format!(
                    "has files elsewhere, such as {}; export it to Parquet",
                    quoted(path)
                ));
            }
            let partition = |column: &str| {
                let field = fields.iter().find(|(name, _)| name.eq_ignore_ascii_case(column));
                Partition {
                    name: column.to_owned(),
                    text: look_up(&add["partitionValues"], column).unwrap_or("").to_owned(),
                    data_type: Some(field.map_or(DataType::Utf8, |field| field.1.clone())),
                }
            };
            let partitions = columns.clone().map(partition).collect();
            let context = Context { declared: declared.clone(), partitions, outer: Vec::new() };
            Ok(Part { path: table.join(local), context })
        };
        self.files.iter().map(part).collect()
    }
}
