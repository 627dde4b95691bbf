//! JSON Lines: an object on each line. Numbers are taken as written, never through a float.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::array::Scanner;
use super::cutter::Cutter;
use super::expectation::Expectation;
use super::fields::{count_lines, line_end, next_line};
use crate::formats::rows::Rows;
use crate::formats::selection::Use;
use crate::formats::table::{Outline, Table};
use crate::options::ReadOptions;
use crate::report::{Error, Result};
use crate::value::{Column, trim, without_point};

/// The most cells in a sample, and in a chunk. Where lines have few keys in common, nearly all
/// cells are empty, and a small file can stand for billions.
const SAMPLE_CELLS: usize = 1 << 20;
const MOST_CELLS: usize = 1 << 24;
/// How deep lists of ids may be nested.
const MOST_DEPTH: u32 = 4;

/// Whether the text opens as JSON does, and not as an id such as `{6F9619FF-…}`.
pub(super) fn is_json(head: &[u8]) -> bool {
    // JSON has no comments, but a file that starts with one is better told so than taken for CSV.
    let is_remark = matches!(head, [b'#' | b'/' | b'`', ..]);
    let head = if is_remark { &head[line_end(head, 0)..] } else { head };
    let mut visible = head.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!((visible.next(), visible.next()), (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{')))
}

/// Whether the text is one document with an array of objects in it, and not an object on each line.
pub(super) fn is_array(head: &[u8], purpose: &dyn Expectation, options: &ReadOptions) -> bool {
    if !is_json(head) {
        return head.iter().filter(|byte| !byte.is_ascii_whitespace()).eq(b"[]");
    }
    let mut documents = serde_json::Deserializer::from_slice(head).into_iter::<Object<'_>>();
    let is_one_document = match documents.next() {
        _ if head.trim_ascii_start().starts_with(b"[") => true,
        // A lone row may have an array among its cells.
        Some(Ok(Object(members))) => {
            let keys: Vec<String> = members.iter().map(|it| it.0.to_string()).collect();
            documents.next().is_none() && !purpose.is_named_header(&keys, options)
        }
        Some(Err(error)) => error.is_eof(),
        None => false,
    };
    is_one_document && Scanner::finds_table(head)
}

pub(super) fn open(cutter: Cutter) -> Result<Table> {
    let head = String::from_utf8_lossy(cutter.head());
    let objects: Vec<Object<'_>> =
        head.split(['\n', '\r']).filter_map(|line| serde_json::from_str(line).ok()).collect();
    if objects.is_empty() && !(cutter.is_array && head.trim().is_empty()) {
        return Err(Error::data(format!(
            "{} is JSON, but neither an array of objects nor an object on each line; convert it, as with jq -c",
            cutter.name
        )));
    }
    // The columns are the keys of the first chunk, in order of appearance.
    let mut seen = foldhash::HashSet::default();
    let keys = objects.iter().flat_map(|object| &object.0).map(|member| &*member.0);
    let columns: Vec<String> = keys.filter(|key| seen.insert(*key)).map(str::to_owned).collect();
    let all = Keys::new(columns.iter());
    let row = |object: &Object<'_>| {
        Some(object.cells(&all)?.into_iter().map(|it| it.text.into_owned()).collect())
    };
    let sample = objects
        .iter()
        .take((SAMPLE_CELLS / columns.len().max(1)).clamp(1, 100))
        .filter_map(row)
        .collect();

    let mut outline = Outline::new(&cutter.name, cutter.unit(), columns);
    // JSON has no decimal comma, any more than comma-separated text has.
    (outline.sample, outline.delimiter) = (sample, Some(b','));
    let outline = Arc::new(outline);
    Ok(Table {
        outline: outline.clone(),
        start: Box::new(move |selection| {
            let wanted = selection.columns();
            let mut keys = Keys::new(wanted.iter().map(|&it| &outline.columns[it]));
            keys.uses = selection.picks.iter().map(|pick| pick.1).collect();
            Ok(cutter
                .chunks(outline, None, wanted.len(), move |bytes, rows| parse(bytes, &keys, rows)))
        }),
    })
}

fn parse(bytes: &[u8], keys: &Keys, rows: &mut Rows) -> Result<()> {
    if keys.uses.len() * count_lines(bytes) as usize > MOST_CELLS {
        return Err(Error::data(format!(
            "{}: its objects have {} different keys, too many to pass on; keep those that you need, as with jq",
            rows.start,
            keys.uses.len()
        )));
    }
    let (mut at, mut line) = (0, 0);
    while at < bytes.len() {
        let end = line_end(bytes, at);
        let text = trim(&bytes[at..end]);
        let cells =
            serde_json::from_slice::<Object<'_>>(text).ok().and_then(|object| object.cells(keys));
        match cells {
            Some(cells) => {
                for (column, cell) in rows.columns.iter_mut().zip(cells) {
                    cell.push_to(column);
                }
                rows.end_row(line);
            }
            None if text.is_empty() => {}
            None => rows.bad_row(line, text, "is not a JSON object with each key once"),
        }
        (at, line) = (next_line(bytes, end), line + 1);
    }
    Ok(())
}

/// An object's members, in order and unparsed.
struct Object<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

/// Where the cell under each key goes. A key may be wanted more than once.
struct Keys {
    places: foldhash::HashMap<String, Vec<usize>>,
    /// What each place is for.
    uses: Vec<Use>,
}

impl Keys {
    fn new<'a>(keys: impl Iterator<Item = &'a String>) -> Self {
        let mut all = Self { places: Default::default(), uses: Vec::new() };
        for key in keys {
            all.places.entry(key.clone()).or_default().push(all.uses.len());
            all.uses.push(Use::Text);
        }
        all
    }
}

impl<'a> Object<'a> {
    /// The cell under each key, empty if null or absent. `None` if one is malformed or there twice.
    fn cells(&self, keys: &Keys) -> Option<Vec<Cell<'a>>> {
        let mut cells = vec![None; keys.uses.len()];
        for (key, raw) in &self.0 {
            for &place in keys.places.get(&**key).into_iter().flatten() {
                if cells[place].replace(Cell::new(raw, keys.uses[place])?).is_some() {
                    return None;
                }
            }
        }
        Some(cells.into_iter().map(Option::unwrap_or_default).collect())
    }
}

#[derive(Clone, Default)]
struct Cell<'a> {
    text: Cow<'a, str>,
    /// Those of a list of ids.
    members: Option<Vec<Cow<'a, str>>>,
}

impl<'a> Cell<'a> {
    fn new(raw: &'a RawValue, used_as: Use) -> Option<Self> {
        if used_as == Use::Ids && raw.get().starts_with('[') {
            let mut members = Vec::new();
            push_members(raw, MOST_DEPTH, &mut members)?;
            return Some(Self { members: Some(members), ..Self::default() });
        }
        let number = (used_as == Use::Value).then(|| without_point(raw.get())).flatten();
        Some(Self { text: number.map(Cow::Owned).or_else(|| unquote(raw))?, members: None })
    }

    fn push_to(self, column: &mut Column) {
        let text = trim(self.text.as_bytes());
        match (&self.members, &*column) {
            (Some(members), _) => column.push_list(members.iter().map(|it| trim(it.as_bytes()))),
            (None, Column::Lists(_)) => column.push_list([text].into_iter()),
            (None, _) => column.push_text(text),
        }
    }
}

/// The members of a list and of the lists in it. An object is no id, and counts as a missing one.
fn push_members<'a>(raw: &'a RawValue, depth: u32, members: &mut Vec<Cow<'a, str>>) -> Option<()> {
    match raw.get().as_bytes() {
        [b'[', ..] if depth > 0 => {
            for item in serde_json::from_str::<Vec<&RawValue>>(raw.get()).ok()? {
                push_members(item, depth - 1, members)?;
            }
        }
        [b'[' | b'{', ..] => members.push("".into()),
        _ => members.push(unquote(raw)?),
    }
    Some(())
}

fn unquote(raw: &RawValue) -> Option<Cow<'_, str>> {
    match raw.get() {
        "null" => Some("".into()),
        json if !json.starts_with('"') => Some(json.into()),
        json if json.contains('\\') => serde_json::from_str::<String>(json).ok().map(Cow::Owned),
        json => Some(json[1..json.len() - 1].into()),
    }
}

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Object(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            self.0.push((unquote(key).unwrap_or_default(), value));
        }
        Ok(self)
    }
}
