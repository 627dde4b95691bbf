//! Pairs in, answers out, a batch at a time.

use std::fmt::Display;

use rayon::prelude::*;
use uptrail_compile::{LeveledGraph, NO_NODE, NodeId};
use uptrail_io::pairs::{PairReader, PairRows};
use uptrail_io::{Cells, Error, Input, Progress, Result, Side, counted, quoted};
use uptrail_reach::{Batch, Context};

use super::state::{Session, Setup};
use crate::suggest::did_you_mean;
use crate::words::Unknown;

/// How many unknown nodes a warning names.
const STRANGERS_SHOWN: usize = 5;

/// Pairs to ask about. Any [`Input`] converts to this: a file, an Arrow table or columns.
pub struct Pairs(Asked);

enum Asked {
    Table(Input),
    One([String; 2]),
}

impl Pairs {
    /// One pair. A node that is not in the graph is then always an error.
    pub fn one(source: impl Display, target: impl Display) -> Self {
        Self(Asked::One([source.to_string(), target.to_string()]))
    }

    /// Pairs whose ids are what the items print.
    pub fn printed<S: Display, T: Display>(pairs: impl IntoIterator<Item = (S, T)>) -> Self {
        let (sources, targets): (Cells, Cells) = pairs.into_iter().unzip();
        Input::columns("pairs", [("source", sources), ("target", targets)]).into()
    }
}

impl From<Input> for Pairs {
    fn from(input: Input) -> Self {
        Self(Asked::Table(input))
    }
}

/// Some pairs, and the answer to each.
pub(super) struct Answered<T> {
    pub pairs: PairRows,
    pub answers: Vec<T>,
}

/// The pairs that name a node not in the graph.
#[derive(Default)]
struct Strangers {
    pairs: u64,
    first: Vec<String>,
}

impl Session<'_> {
    /// Has `answer` answer `pairs`. `consume` gets each batch, with the names of the columns that it
    /// carries. There is always one.
    pub(super) fn for_each_batch<T: Default + Send>(
        &self,
        pairs: Pairs,
        answer: impl Fn(&Context<'_>, Batch<'_>) -> Result<Vec<T>>,
        mut consume: impl FnMut(&[String], Vec<Answered<T>>) -> Result<()>,
    ) -> Result<()> {
        let mut strangers = Strangers::default();
        let input = match pairs.0 {
            Asked::Table(input) => input,
            Asked::One(ends) => {
                return consume(
                    &[],
                    self.answer(vec![self.one_pair(&ends)?], &answer, &mut strangers)?,
                );
            }
        };
        let Setup { read, resources, progress } = self.setup;
        progress.phase("read pairs", None);
        self.as_subject(|subject| {
            let mut reader = PairReader::open(input, read, resources, subject)?;
            loop {
                let batch = reader.next_batch(*progress)?;
                let is_last = batch.is_empty();
                consume(reader.carried(), self.answer(batch, &answer, &mut strangers)?)?;
                if is_last {
                    strangers.report(*progress);
                    return Ok(());
                }
            }
        })
    }

    fn one_pair(&self, ends: &[String; 2]) -> Result<PairRows> {
        let [source, target] = Side::BOTH.map(|side| self.node(side, &ends[side]));
        let column = |node| self.graph.names().column(std::iter::once(node));
        Ok(PairRows::new([source?, target?].map(column)))
    }

    fn answer<T: Default + Send>(
        &self,
        chunks: Vec<PairRows>,
        answer: impl Fn(&Context<'_>, Batch<'_>) -> Result<Vec<T>>,
        strangers: &mut Strangers,
    ) -> Result<Vec<Answered<T>>> {
        if chunks.is_empty() {
            return Ok(Vec::new());
        }
        let pairs = self.find_nodes(&chunks, strangers)?;
        let values = self.graph.values();
        let windows = chunks.par_iter().map(|chunk| values.windows(&chunk.windows));
        let windows = windows.collect::<Vec<_>>().concat();

        let batch = Batch { pairs: &pairs, windows: &windows };
        let mut answers = self.with_context(|context| answer(context, batch))?;
        self.setup.progress.phase("write", None);
        let parts = parts_for(&chunks, &mut answers);
        let answered = |(pairs, part): (_, &mut [T])| Answered {
            pairs,
            answers: part.iter_mut().map(std::mem::take).collect(),
        };
        Ok(chunks.into_par_iter().zip(parts).map(answered).collect())
    }

    /// The nodes of all pairs, with [`NO_NODE`] for those that are not in the graph.
    fn find_nodes(
        &self,
        chunks: &[PairRows],
        strangers: &mut Strangers,
    ) -> Result<Vec<[NodeId; 2]>> {
        self.setup.progress.phase("find nodes", None);
        let names = self.graph.names();
        let mut pairs = vec![[0; 2]; chunks.iter().map(PairRows::len).sum()];
        let parts = parts_for(chunks, &mut pairs);
        let fill = |(chunk, part): (&PairRows, &mut [[NodeId; 2]])| {
            let [sources, targets] = chunk.ends.each_ref().map(|column| names.find_all(column));
            for (pair, ends) in part.iter_mut().zip(sources.into_iter().zip(targets)) {
                *pair = ends.into();
            }
            let unknown_side =
                |row: usize| Side::BOTH.into_iter().find(|&side| part[row][side] == NO_NODE);
            (0..part.len()).filter_map(|row| Some((row, unknown_side(row)?))).collect()
        };
        let unknown: Vec<Vec<_>> = chunks.par_iter().zip(parts).map(fill).collect();
        for (chunk, unknown) in chunks.iter().zip(unknown) {
            strangers.add(self.graph, chunk, &unknown, self.options.unknown)?;
        }
        Ok(pairs)
    }
}

/// Cuts what `all` rows have into a part for each of their `chunks`.
fn parts_for<'a, T>(chunks: &[PairRows], mut all: &'a mut [T]) -> Vec<&'a mut [T]> {
    chunks.iter().filter_map(|chunk| all.split_off_mut(..chunk.len())).collect()
}

impl Strangers {
    /// Takes the rows of `chunk` that have an unknown node, with the side that it is at.
    fn add(
        &mut self,
        graph: &LeveledGraph,
        chunk: &PairRows,
        rows: &[(usize, Side)],
        unknown: Unknown,
    ) -> Result<()> {
        self.pairs += rows.len() as u64;
        for &(row, side) in rows {
            if self.first.len() == STRANGERS_SHOWN {
                break;
            }
            let id =
                String::from_utf8_lossy(chunk.ends[side].text(row, &mut Vec::new())).into_owned();
            let name = quoted(&id);

            if unknown == Unknown::Error {
                return Err(Error::data(format!(
                    "{}: {name} is not a node of the graph; correct it, or pass --unknown false{}",
                    chunk.place(row),
                    did_you_mean(graph, &id)
                )));
            }
            if !self.first.contains(&name) {
                self.first.push(name);
            }
        }
        Ok(())
    }

    fn report(&self, progress: &dyn Progress) {
        if self.pairs > 0 {
            progress.warn(&format!(
                "{} with a node not in the graph, answered false; the first are {} (see --unknown)",
                counted(self.pairs, "pair"),
                self.first.join(", ")
            ));
        }
    }
}
