//! A folder as its writer means it.

use std::collections::BTreeSet;
use std::path::Path;

use super::delta;
use super::part::{Context, Part, Partition, entries, unescape};
use crate::report::{Error, IoContext, Result};

/// How Hive names the folder of the rows whose column is null.
const NULL_PARTITION: &str = "__HIVE_DEFAULT_PARTITION__";

/// The data files under `folder`, in name order.
pub(super) fn files(folder: &Path) -> Result<Vec<Part>> {
    refuse_inside_of_table(folder)?;
    let mut parts = Vec::new();
    collect(folder, &[], &mut parts)?;
    keep_common_partitions(&mut parts);
    Ok(parts)
}

/// A folder called `x=1` among files that have no `x` is only a folder.
fn keep_common_partitions(parts: &mut [Part]) {
    let has = |part: &Part, name: &str| {
        part.context.partitions.iter().any(|it| it.name.eq_ignore_ascii_case(name))
    };
    let is_empty = |part: &Part| part.path.metadata().is_ok_and(|meta| meta.len() == 0);
    let all = parts.iter().flat_map(|part| &part.context.partitions);
    let names: BTreeSet<String> = all.map(|it| it.name.clone()).collect();
    let is_common = |name: &String| parts.iter().all(|part| has(part, name) || is_empty(part));
    let common: BTreeSet<String> = names.into_iter().filter(is_common).collect();
    for part in parts {
        part.context.partitions.retain(|it| common.contains(&it.name) || it.data_type.is_some());
    }
}

fn collect(folder: &Path, partitions: &[Partition], parts: &mut Vec<Part>) -> Result<()> {
    match table_format(folder) {
        Some(TableFormat::Delta) => {
            for mut part in delta::files(folder)? {
                part.context.partitions.extend_from_slice(partitions);
                parts.push(part);
            }
            return Ok(());
        }
        Some(TableFormat::Unread(what)) => return Err(unread(folder, what)),
        None => {}
    }
    for (name, path) in entries(folder)?.into_iter().filter(|(name, _)| !is_skipped(name)) {
        let mut partitions = partitions.to_vec();
        if path.is_dir() {
            partitions.extend(partition(&name));
            collect(&path, &partitions, parts)?;
        } else if is_icebergs(&name) {
            return Err(unread(folder, "a part of an Iceberg table"));
        } else {
            parts.push(Part { path, context: Context { partitions, ..Context::default() } });
        }
    }
    Ok(())
}

fn unread(folder: &Path, what: &str) -> Error {
    Error::data(format!(
        "{} is {what}, whose files also hold rows that do not count; export it to Parquet",
        folder.display()
    ))
}

/// An Iceberg table may keep its metadata anywhere, so its data files are known by their names too:
/// five digits, a task's number and a UUID.
fn is_icebergs(name: &str) -> bool {
    let words: Vec<&str> = name.split(['-', '.']).collect();
    let are_digits = |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_digit());
    let is_data = match words[..] {
        [partition, task, a, b, c, d, e, _, ..] => {
            [partition, a, b, c, d, e].map(str::len) == [5, 8, 4, 4, 4, 12]
                && are_digits(partition)
                && are_digits(task)
        }
        _ => false,
    };
    let is_versioned = name.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit());
    is_data || is_versioned && name.contains(".metadata.json") || name == "version-hint.text"
}

/// Spark's rule: markers, checksums, and files that are still being copied. Excel's locks too.
fn is_skipped(name: &str) -> bool {
    name.starts_with('_') && !name.contains('=')
        || name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with("._COPYING_")
}

/// The columns of the folders that `path` ends in, if it is one, or else that it lies in.
pub(super) fn outer_partitions(path: &Path) -> Vec<Partition> {
    let folders = path.ancestors().skip(usize::from(!path.is_dir()));
    let mut outer: Vec<_> = folders.map_while(|it| partition(it.file_name()?.to_str()?)).collect();
    outer.reverse();
    outer
}

/// The column that a folder called `date=2024-03-01` stands for.
fn partition(name: &str) -> Option<Partition> {
    let (column, text) = name.split_once('=').filter(|(column, _)| !column.is_empty())?;
    let text = if text == NULL_PARTITION { String::new() } else { unescape(text) };
    Some(Partition { name: unescape(column), text, data_type: None })
}

/// A folder in which a log says which files count.
enum TableFormat {
    Delta,
    Unread(&'static str),
}

fn table_format(folder: &Path) -> Option<TableFormat> {
    let has = |name: &str| folder.join(name).is_dir();
    let holds = |inner: &str, is: fn(&str) -> bool| {
        entries(&folder.join(inner)).is_ok_and(|all| all.iter().any(|(name, _)| is(name)))
    };
    if has("_delta_log") {
        return Some(TableFormat::Delta);
    }
    let what = if has(".hoodie") {
        "a Hudi table"
    } else if holds("metadata", |name| name.contains(".metadata.json")) {
        "an Iceberg table"
    } else if has("snapshot") && has("manifest") {
        "a Paimon table"
    } else if has("_spark_metadata") {
        "the output of a Spark stream"
    } else if holds(".", |name| name.starts_with("delete_delta_")) {
        "a transactional Hive table"
    } else {
        return None;
    };
    Some(TableFormat::Unread(what))
}

/// A partition of a table, or Iceberg's `data`, holds old files too.
fn refuse_inside_of_table(folder: &Path) -> Result<()> {
    let whole = folder.canonicalize().about(folder.display())?;
    let is_inner = |path: &&Path| {
        path.file_name()
            .is_some_and(|name| name == "data" || name.as_encoded_bytes().contains(&b'='))
    };
    for outer in whole.ancestors().take_while(is_inner).filter_map(Path::parent) {
        let (what, cure) = match table_format(outer) {
            Some(TableFormat::Delta) => {
                ("a Delta table", "give that folder, and choose rows with --where")
            }
            Some(TableFormat::Unread(what)) => (what, "export it to Parquet"),
            None => continue,
        };
        return Err(Error::data(format!(
            "{} is a part of {what}, {}; {cure}",
            folder.display(),
            outer.display()
        )));
    }
    Ok(())
}
