//! A file as a part of its table: in the table's columns, of which folders give some.

use std::sync::{Arc, OnceLock};

use arrow_schema::DataType;
use percent_encoding::percent_decode_str;

use super::rows::Rows;
use super::selection::{Selection, Use};
use super::table::{Chunk, Chunks, Outline, Table};
use crate::listing::{Context, Partition};
use crate::value::{Column, is_text, push_hex, push_uuid, trim, typed_cell};

/// Where the cells of one of the table's columns come from.
#[derive(Clone)]
enum Origin {
    /// This column of the file.
    File(usize),
    /// A column that the file was written without is a partition with no text.
    Constant(Partition),
}

/// The one cell of a selected column that is not in the file.
struct Constant {
    place: usize,
    text: String,
    data_type: Option<DataType>,
    is_uuid: bool,
    used_as: Use,
}

impl Table {
    /// The file with the columns that its `context` gives it.
    pub(super) fn within(self, context: &Context, bytes_are_text: Arc<OnceLock<bool>>) -> Self {
        let own = self.outline.clone();
        let mut origins = origins(&own.columns, context);
        let is_new = |it: &&Partition| {
            let inner = context.partitions.iter().map(|inner| &inner.name);
            !own.columns.iter().chain(inner).any(|name| name.eq_ignore_ascii_case(&it.name))
        };
        let outer: Vec<_> = context.outer.iter().filter(is_new).cloned().collect();
        origins.extend(outer.iter().cloned().map(Origin::Constant));
        let is_in_place = |(column, origin): (usize, &Origin)| matches!(origin, Origin::File(it) if *it == column);
        if own.columns.is_empty() || origins.iter().enumerate().all(is_in_place) {
            return self;
        }
        let arrange = |cells: &[String], constant: fn(&Partition) -> &String| {
            let cell = |origin: &Origin| match origin {
                Origin::File(column) => cells.get(*column).cloned().unwrap_or_default(),
                Origin::Constant(partition) => constant(partition).clone(),
            };
            origins.iter().map(cell).collect()
        };
        let mut outline = (*own).clone();
        outline.outer_columns = outer.len();
        outline.columns = arrange(&own.columns, |it| &it.name);
        outline.sample = own.sample.iter().map(|row| arrange(row, |it| &it.text)).collect();
        let start = move |selection: Selection| {
            let (in_file, constants) = divide(&selection, &origins, &own);
            let chunks = (self.start)(in_file)?.map(move |chunk| {
                let chunk = chunk?;
                // Here, since chunks are cut in order but decoded in any.
                let cells: Vec<_> =
                    constants.iter().map(|it| (it.place, it.cell(&bytes_are_text))).collect();
                Ok(Box::new(move || chunk().map(|rows| with_constants(rows, &cells))) as Chunk)
            });
            Ok(Box::new(chunks) as Chunks)
        };
        Self { outline: Arc::new(outline), start: Box::new(start) }
    }
}

/// The table's columns: those that it declares, or else the file's; then the other partitions.
fn origins(own: &[String], context: &Context) -> Vec<Origin> {
    let place = |name: &str| own.iter().position(|it| it.eq_ignore_ascii_case(name));
    let declared = |name: &String| {
        let partition = context.partitions.iter().find(|it| it.name.eq_ignore_ascii_case(name));
        let absent = || Partition { name: name.clone(), text: String::new(), data_type: None };
        let constant = || Origin::Constant(partition.cloned().unwrap_or_else(absent));
        place(name).map_or_else(constant, Origin::File)
    };
    let (names, mut origins): (_, Vec<_>) = match &context.declared[..] {
        [] => (own, (0..own.len()).map(Origin::File).collect()),
        names => (names, names.iter().map(declared).collect()),
    };
    let is_new = |it: &&Partition| !names.iter().any(|name| name.eq_ignore_ascii_case(&it.name));
    origins.extend(context.partitions.iter().filter(is_new).cloned().map(Origin::Constant));
    origins
}

/// What is to be read of a `file`, and what is not in it.
fn divide(selection: &Selection, origins: &[Origin], file: &Outline) -> (Selection, Vec<Constant>) {
    // A folder's name has no type, so an id in it takes that of the ids at the other end.
    let mate = |place: usize| match origins[selection.picks[selection.mate(place)?].0] {
        Origin::File(column) => Some(column),
        Origin::Constant(_) => None,
    };
    let (mut in_file, mut constants) = (Selection::default(), Vec::new());
    for (place, &(column, used_as)) in selection.picks.iter().enumerate() {
        match &origins[column] {
            Origin::File(column) => in_file.picks.push((*column, used_as)),
            Origin::Constant(Partition { text, data_type, .. }) => {
                let data_type = data_type.clone().or_else(|| file.types.get(mate(place)?).cloned());
                let is_uuid = mate(place).is_some_and(|mate| file.uuids.contains(&mate));
                constants.push(Constant { place, text: text.clone(), data_type, is_uuid, used_as });
            }
        }
    }
    (in_file, constants)
}

impl Constant {
    /// A column of its one cell, spelled as it would be in a file.
    fn cell(&self, bytes_are_text: &OnceLock<bool>) -> Column {
        let mut text = trim(self.text.as_bytes()).to_vec();
        match &self.data_type {
            _ if self.text.is_empty() => {}
            _ if self.is_uuid => {
                if let Ok(bytes) = <[u8; 16]>::try_from(unescaped_bytes(&self.text)) {
                    text.clear();
                    push_uuid(&bytes, &mut text);
                }
            }
            Some(DataType::FixedSizeBinary(_)) => {
                text.clear();
                push_hex(&unescaped_bytes(&self.text), &mut text);
            }
            Some(DataType::Binary | DataType::LargeBinary | DataType::BinaryView) => {
                let bytes = unescaped_bytes(&self.text);
                let are_text = || *bytes_are_text.get_or_init(|| is_text(&bytes));
                text.clear();
                match (!self.used_as.names_nodes() || are_text()) && is_text(&bytes) {
                    true => text.extend(trim(&bytes)),
                    false => push_hex(&bytes, &mut text),
                }
            }
            Some(data_type) if self.used_as != Use::Text => {
                if let Some(cell) = typed_cell(&text, data_type) {
                    return cell;
                }
            }
            _ => {}
        }
        let mut cell = Column::default();
        cell.push_text(&text);
        cell
    }
}

/// Delta writes a byte as `\u00FF`, and DuckDB as `\xFF`. Arrow's `%FF` is left in a folder's
/// name where it spells no text.
fn unescaped_bytes(mut text: &str) -> Vec<u8> {
    if percent_decode_str(text).decode_utf8().is_err() {
        return percent_decode_str(text).collect();
    }
    let mut bytes = Vec::new();
    while let Some(next) = text.chars().next() {
        let escape = text.strip_prefix("\\u00").or(text.strip_prefix("\\x"));
        let escape = escape.and_then(|rest| rest.split_at_checked(2));
        match escape.and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest))) {
            Some((byte, rest)) => {
                bytes.push(byte);
                text = rest;
            }
            None => {
                bytes.extend(next.encode_utf8(&mut [0; 4]).bytes());
                text = &text[next.len_utf8()..];
            }
        }
    }
    bytes
}

/// Inserts a column of one cell at each place, which rise.
fn with_constants(mut rows: Rows, cells: &[(usize, Column)]) -> Rows {
    for (place, cell) in cells {
        let column = cell.gather(std::iter::repeat_n(0, rows.len()));
        rows.columns.insert(*place, column);
    }
    rows
}
