//! The nodes that lists and files name.

use std::borrow::Cow;

use uptrail_io::pairs::{NodeReader, Subject};
use uptrail_io::{
    Error, Input, Progress, ReadOptions, Reading, Resources, Result, counted, quoted,
};

use crate::catalog::Catalog;

/// How many unknown nodes a warning names.
const SHOWN: usize = 5;

/// The name of the node that a line stands for. A list cut from a CSV file may have kept its quotes,
/// and the delimiters of empty columns.
pub(crate) fn find_listed<'a>(catalog: &Catalog<'_>, line: &'a str) -> Option<Cow<'a, str>> {
    let find = |name: &'a str| catalog.has(name.trim()).then(|| name.trim().into());
    find(line).or_else(|| {
        let cell = line.trim_end_matches([',', ';', ' ']);
        let unquoted = || {
            let name = cell.strip_prefix('"')?.strip_suffix('"')?.trim().replace("\"\"", "\"");
            catalog.has(&name).then_some(name.into())
        };
        Some(cell).filter(|&cell| cell != line).and_then(find).or_else(unquoted)
    })
}

/// Reads the nodes to avoid, and notes the names that are none.
pub(crate) struct Avoided<'a> {
    catalog: &'a Catalog<'a>,
    /// It gets the name of each node.
    take: &'a mut dyn FnMut(&str),
    unknown: u64,
    first_unknown: Vec<String>,
}

impl<'a> Avoided<'a> {
    pub fn new(catalog: &'a Catalog<'a>, take: &'a mut dyn FnMut(&str)) -> Self {
        Self { catalog, take, unknown: 0, first_unknown: Vec::new() }
    }

    /// Says whether `name` is a node.
    pub fn add(&mut self, name: &str) -> bool {
        let Some(name) = find_listed(self.catalog, name) else {
            self.unknown += 1;
            self.first_unknown.extend((self.first_unknown.len() < SHOWN).then(|| name.to_owned()));
            return false;
        };
        (self.take)(&name);
        true
    }

    /// Of `read`, only the marks for a missing id count: a row that was skipped would let paths
    /// through.
    pub fn add_file(
        &mut self,
        input: Input,
        (reading, read): (&Reading, &ReadOptions),
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<()> {
        const TELLING_ROWS: usize = 10_000;
        let catalog = self.catalog;
        let mut options = ReadOptions::default();
        options.missing.clone_from(&read.missing);
        let is_node = &|name: &str| catalog.has(name);
        let subject = Subject { domain: None, reading, is_node };
        let (mut rows, mut names_any, mut table_row) = (0, false, None);
        NodeReader { options: &options, resources, progress, subject }.read(input, |row| {
            rows += 1;
            names_any |= self.add(row.name);
            let mut cells = row.name.split([',', ';', '\t', '|']);
            if !names_any
                && table_row.is_none()
                && rows < TELLING_ROWS
                && cells.any(|it| find_listed(catalog, it).is_some())
            {
                table_row = Some(format!("{}: {}", (row.place)(), quoted(row.name)));
            }
            Ok(())
        })?;
        match table_row.filter(|_| !names_any) {
            Some(row) => Err(Error::data(format!(
                "{row} is no node, but looks like a row of a table that has one; give the table a \
                 header in which the column to avoid is called node"
            ))),
            None => Ok(()),
        }
    }

    pub fn finish(self, progress: &dyn Progress) {
        if let Some(first) = self.first_unknown.first() {
            progress.warn(&format!(
                "--avoid names {} not in the graph, starting with {}{}",
                counted(self.unknown, "node"),
                self.first_unknown.iter().map(quoted).collect::<Vec<_>>().join(", "),
                self.catalog.did_you_mean(first)
            ));
        }
    }
}
