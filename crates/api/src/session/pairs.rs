//! Questions about pairs.

use std::collections::HashSet;
use std::sync::Arc;

use uptrail_compile::LeveledGraph;
use uptrail_io::write::{Field, FieldType, Stretch};
use uptrail_io::{Column, Result};

use super::batches::{Answered, Pairs};
use super::path_columns::{path_columns, path_fields};
use super::state::Session;
use crate::path::Path;
use crate::picture::Picture;
use crate::table::Table;
use crate::value::Value;
use crate::words::Best;

/// More would make the header grow with the square of the columns of one name.
const MOST_SUFFIXES: usize = 8;

/// So many rows with paths are written together, so that their columns stay in the cache.
const PATH_ROWS: usize = 2048;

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

    /// [`Self::paths`] as a picture.
    pub fn paths_picture(&self, pairs: impl Into<Pairs>) -> Result<Picture<'_>> {
        let best = self.options.path.unwrap_or(Best::FewestHops);
        let mut picture = Picture::new(self.graph);
        self.for_each_batch(pairs.into(), Some(best), |_, batch| {
            let found = batch.iter().flat_map(|chunk| &chunk.paths).flatten();
            found.for_each(|path| picture.add_path(path, [true; 2]));
            Ok(())
        })?;
        Ok(picture)
    }

    /// `source,target,reachable`; then `hops,nodes,values,rows` if the options ask for a path,
    /// with `ends`, `amounts` and `labels` if the graph has them; then any further columns of the
    /// pairs, as text.
    pub fn pairs_table(&self, pairs: impl Into<Pairs>) -> Table<'_> {
        let (pairs, best, graph) = (pairs.into(), self.options.path, self.graph);
        Table::new(move |sink| {
            let mut begun = false;
            self.for_each_batch(pairs, best, |carried, batch| {
                if !std::mem::replace(&mut begun, true) {
                    sink.begin(self.answer_fields(carried))?;
                }
                let chunks = batch.into_iter();
                match best {
                    Some(_) => sink.append(&mut chunks.flat_map(|it| path_stretches(graph, it))),
                    None => sink.append(&mut chunks.map(answer_stretch)),
                }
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
            fields.extend(path_fields(self.graph));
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

fn answer_stretch<'a>(chunk: Answered) -> Stretch<'a> {
    let answers = [Column::Flags(chunk.reachable)];
    Box::new(|| chunk.pairs.ends.into_iter().chain(answers).chain(chunk.pairs.carried).collect())
}

fn path_stretches(graph: &LeveledGraph, chunk: Answered) -> impl Iterator<Item = Stretch<'_>> {
    let (len, pairs, mut paths) =
        (chunk.pairs.len(), Arc::new(chunk.pairs), chunk.paths.into_iter());
    (0..len).step_by(PATH_ROWS).map(move |first| -> Stretch<'_> {
        let (pairs, paths) = (pairs.clone(), Vec::from_iter(paths.by_ref().take(PATH_ROWS)));
        Box::new(move || {
            let own_rows = |column: &Column| column.gather(first..first + paths.len());
            let mut columns: Vec<_> = pairs.ends.iter().map(own_rows).collect();
            columns.push(Column::Flags(paths.iter().map(Option::is_some).collect()));
            columns.extend(path_columns(graph, &paths));
            columns.extend(pairs.carried.iter().map(own_rows));
            columns
        })
    })
}
