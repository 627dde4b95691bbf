//! Questions about pairs.

use std::collections::HashSet;
use std::sync::Arc;

use uptrail_compile::LeveledGraph;
use uptrail_io::write::{Field, FieldType, Stretch, TableSink};
use uptrail_io::{Column, Result};

use super::batches::{Answered, Answerer, Pairs};
use super::indexed::{Indexed, Nodes};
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
        self.for_each_batch(pairs.into(), self.yes_or_no()?, |_, batch| {
            batch.into_iter().for_each(|chunk| answers.extend(chunk.answers));
            Ok(())
        })?;
        Ok(answers)
    }

    /// For each pair, a best path if there is one.
    pub fn paths(&self, pairs: impl Into<Pairs>) -> Result<Vec<Option<Path<Value>>>> {
        let best = self.options.path.unwrap_or(Best::FewestHops);
        let (this, mut paths) = (self.indexed(Nodes::OfWindow)?, Vec::new());
        self.for_each_batch(pairs.into(), best_paths(this, best), |_, batch| {
            let found = batch.iter().flat_map(|chunk| &chunk.answers);
            paths.extend(found.map(|path| Some(Path::new(this.graph, path.as_ref()?))));
            Ok(())
        })?;
        Ok(paths)
    }

    /// [`Self::paths`] as a picture.
    pub fn paths_picture(&self, pairs: impl Into<Pairs>) -> Result<Picture<'_>> {
        let best = self.options.path.unwrap_or(Best::FewestHops);
        let this = self.indexed(Nodes::OfWindow)?;
        let mut picture = Picture::new(this.graph);
        self.for_each_batch(pairs.into(), best_paths(this, best), |_, batch| {
            let found = batch.iter().flat_map(|chunk| &chunk.answers).flatten();
            found.for_each(|path| picture.add_path(path, [true; 2]));
            Ok(())
        })?;
        Ok(picture)
    }

    /// `source,target,reachable`; then `hops,nodes,values,rows` if the options ask for a path,
    /// with `ends`, `amounts` and `labels` if the graph has them; then any further columns of the
    /// pairs, as text.
    pub fn pairs_table(&self, pairs: impl Into<Pairs>) -> Table<'_> {
        let pairs = pairs.into();
        let mut own = vec![Field::new("reachable", FieldType::Flag)];
        own.extend(self.options.path.iter().flat_map(|_| path_fields(self.outline)));
        let fields = move |carried: &[String]| {
            let carried = carried_fields(carried, &own);
            end_fields().into_iter().chain(own).chain(carried).collect()
        };
        Table::new(move |sink| match self.options.path {
            Some(best) => {
                let this = self.indexed(Nodes::OfWindow)?;
                let graph = this.graph;
                self.write_batches(
                    pairs,
                    best_paths(this, best),
                    fields,
                    |it| path_stretches(graph, it),
                    sink,
                )
            }
            None => self.write_batches(
                pairs,
                self.yes_or_no()?,
                fields,
                |it| [answer_stretch(it)],
                sink,
            ),
        })
    }

    fn yes_or_no(&self) -> Result<Answerer<'_, bool>> {
        match self.sliced() {
            Some(sliced) => Ok(sliced.answerer()),
            None => Ok(self.indexed(Nodes::OfWindow)?.answerer(uptrail_reach::reachable)),
        }
    }

    /// Writes the `stretches` of each chunk of `pairs`, under `fields` that know which further columns
    /// those have.
    pub(super) fn write_batches<'a, T: Default + Send, S>(
        &self,
        pairs: Pairs,
        answerer: Answerer<'_, T>,
        fields: impl FnOnce(&[String]) -> Vec<Field>,
        stretches: impl Fn(Answered<T>) -> S + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()>
    where
        S: IntoIterator<Item = Stretch<'a>, IntoIter: Send>,
    {
        let mut fields = Some(fields);
        self.for_each_batch(pairs, answerer, |carried, batch| {
            if let Some(fields) = fields.take() {
                sink.begin(fields(carried))?;
            }
            sink.append(&mut batch.into_iter().flat_map(&stretches))
        })
    }
}

fn best_paths(indexed: Indexed<'_>, best: Best) -> Answerer<'_, Option<uptrail_reach::Path>> {
    indexed.answerer(move |context, batch| uptrail_reach::paths(context, batch, best.for_engine()))
}

pub(super) fn end_fields() -> [Field; 2] {
    [Field::text("source"), Field::text("target")]
}

/// The further columns of the pairs, beside an answer's `own`. A name that is taken gets `_input`;
/// after several, a number instead.
pub(super) fn carried_fields(carried: &[String], own: &[Field]) -> Vec<Field> {
    let mut taken: HashSet<_> =
        end_fields().iter().chain(own).map(|field| field.0.clone()).collect();
    let free_field = |(place, name): (usize, &String)| {
        let suffixed = (0..=MOST_SUFFIXES).map(|count| format!("{name}{}", "_input".repeat(count)));
        let numbered = (place..).map(|number| format!("{name}_input_{number}"));
        Some(Field::text(&suffixed.chain(numbered).find(|name| taken.insert(name.clone()))?))
    };
    carried.iter().enumerate().filter_map(free_field).collect()
}

fn answer_stretch<'a>(chunk: Answered<bool>) -> Stretch<'a> {
    let answers = [Column::Flags(chunk.answers)];
    Box::new(|| chunk.pairs.ends.into_iter().chain(answers).chain(chunk.pairs.carried).collect())
}

fn path_stretches(
    graph: &LeveledGraph,
    chunk: Answered<Option<uptrail_reach::Path>>,
) -> impl Iterator<Item = Stretch<'_>> {
    let (len, pairs, mut paths) =
        (chunk.pairs.len(), Arc::new(chunk.pairs), chunk.answers.into_iter());
    (0..len).step_by(PATH_ROWS).map(move |first| -> Stretch<'_> {
        let (pairs, paths) = (pairs.clone(), Vec::from_iter(paths.by_ref().take(PATH_ROWS)));
        Box::new(move || {
            let own_rows = |column: &Column| column.gather(first..first + paths.len());
            let mut columns: Vec<_> = pairs.ends.iter().map(own_rows).collect();
            columns.push(Column::Flags(paths.iter().map(Option::is_some).collect()));
            columns.extend(path_columns(graph, paths.iter().map(Option::as_ref)));
            columns.extend(pairs.carried.iter().map(own_rows));
            columns
        })
    })
}
