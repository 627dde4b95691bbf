//! Questions about pairs.

use std::collections::HashSet;
use uptrail_compile::LeveledGraph;
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Field, FieldType, Stretch};
use uptrail_io::{Column, Lists, Result, Texts};

use super::batches::{Answered, Pairs};
use super::state::Session;
use crate::path::Path;
use crate::table::Table;
use crate::value::Value;
use crate::words::Best;

/// More would make the header grow with the square of the columns of one name.
const MOST_SUFFIXES: usize = 8;

impl Session<'_> {
    /// For each pair, whether there is a path. One large batch is far faster than many small ones.
    pub fn reachable(&self, pairs: impl Into<Pairs>) -> Result<Vec<bool>> {
        let mut answers = Vec::new();
        self.for_each_batch(pairs.into(), None, |_, batch| {
            batch.into_iter().for_each(|chunk| answers.extend(chunk.reachable));
            Ok(())
        })?;
        Ok(answers)
    }

    /// For each pair, a best path if there is one.
    pub fn paths(&self, pairs: impl Into<Pairs>) -> Result<Vec<Option<Path<Value>>>> {
        let best = self.options.path.unwrap_or(Best::FewestHops);
        let mut paths = Vec::new();
        self.for_each_batch(pairs.into(), Some(best), |_, batch| {
            let found = batch.iter().flat_map(|chunk| &chunk.paths);
            paths.extend(found.map(|path| Some(Path::new(self.graph, path.as_ref()?))));
            Ok(())
        })?;
        Ok(paths)
    }

    /// `source,target,reachable`; then `hops,nodes,values,rows` if the options ask for a path;
    /// then any further columns of the pairs, as text.
    pub fn pairs_table(&self, pairs: impl Into<Pairs>) -> Table<'_> {
        let (pairs, best, graph) = (pairs.into(), self.options.path, self.graph);
        Table::new(move |sink| {
            let mut begun = false;
            self.for_each_batch(pairs, best, |carried, batch| {
                if !std::mem::replace(&mut begun, true) {
                    sink.begin(self.answer_fields(carried))?;
                }
                sink.append(&mut batch.into_iter().map(|chunk| -> Stretch<'_> {
                    Box::new(move || answer_columns(graph, chunk, best.is_some()))
                }))
            })
        })
    }

    fn answer_fields(&self, carried: &[String]) -> Vec<Field> {
        let mut fields = vec![
            Field::text("source"),
            Field::text("target"),
            Field::new("reachable", FieldType::Flag),
        ];
        if self.options.path.is_some() {
            fields.extend([
                Field::integer("hops"),
                Field::new("nodes", FieldType::TextList),
                Field::new("values", FieldType::ValueList(self.graph.values().value_type)),
                Field::new("rows", FieldType::ValueList(ValueType::Integer)),
            ]);
        }
        // A name that is taken gets `_input`; after several, a number instead.
        let mut taken: HashSet<String> = fields.iter().map(|field| field.0.clone()).collect();
        for (place, name) in carried.iter().enumerate() {
            let suffixed =
                (0..=MOST_SUFFIXES).map(|count| format!("{name}{}", "_input".repeat(count)));
            let numbered = (place..).map(|number| format!("{name}_input_{number}"));
            let free = suffixed.chain(numbered).find(|name| taken.insert(name.clone()));
            fields.extend(free.as_deref().map(Field::text));
        }
        fields
    }
}

fn answer_columns(graph: &LeveledGraph, chunk: Answered, with_paths: bool) -> Vec<Column> {
    let mut columns = Vec::from(chunk.pairs.ends);
    columns.push(Column::Flags(chunk.reachable));
    if with_paths {
        columns.extend(path_columns(graph, &chunk.paths));
    }
    columns.extend(chunk.pairs.carried);
    columns
}

/// The columns `hops`, `nodes`, `values` and `rows`.
fn path_columns(graph: &LeveledGraph, paths: &[Option<uptrail_reach::Path>]) -> [Column; 4] {
    let (names, values) = (graph.names(), graph.values());
    let found = || paths.iter().flatten();
    let lists = |items: Column, quoted: bool, len_of: fn(&uptrail_reach::Path) -> usize| {
        let lens = paths.iter().map(|path| path.as_ref().map_or(0, len_of));
        let mut offsets = vec![0];
        lens.for_each(|len| offsets.push(offsets[offsets.len() - 1] + len));
        Column::Lists(Box::new(Lists { items, quoted, offsets }))
    };
    let hops = paths.iter().map(|path| path.as_ref().map_or(MISSING, |it| it.edges.len() as Key));
    let mut nodes = Texts::default();
    for node in found().flat_map(|path| path.nodes()) {
        nodes.push_with(|out| names.get(node).write(out));
    }
    let keys = found().flat_map(|path| &path.edges).map(|edge| values.key(edge.ranks[0]));
    let rows = found().flat_map(|path| path.rows(graph)).map(i64::from);
    [
        Column::Values(ValueType::Integer, hops.collect()),
        lists(Column::Texts(nodes), true, |path| path.edges.len() + 1),
        lists(values.domain().column(keys), false, |path| path.edges.len()),
        lists(Column::Integers(rows.collect()), false, |path| path.edges.len()),
    ]
}
