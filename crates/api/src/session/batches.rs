//! Pairs in, answers out, a batch at a time.

use std::fmt::Display;

use rayon::prelude::*;
use uptrail_compile::{LeveledGraph, NO_NODE, NodeId};
use uptrail_io::pairs::{PairReader, PairRows};
use uptrail_io::{Cells, Column, Input, Result, Side};
use uptrail_reach::{Batch, Context};

use super::indexed::Indexed;
use super::state::{Session, Setup, require_end};
use super::strangers::{Strangers, Suspects};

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

/// Gives the answer to each pair of some chunks, and notes those that name no node.
pub(super) type Answering<'a, T> = Box<dyn Fn(&[PairRows], &mut Strangers) -> Result<Vec<T>> + 'a>;

/// A way to answer pairs.
pub(super) struct Answerer<'a, T> {
    /// The pairs' own bounds are read as keys of this.
    pub graph: &'a LeveledGraph,
    pub answer: Answering<'a, T>,
}

impl Session<'_> {
    /// Has an `answerer` answer `pairs`. `consume` gets each batch, with the names of the columns that it
    /// carries. There is always one.
    pub(super) fn for_each_batch<T: Default + Send>(
        &self,
        pairs: Pairs,
        answerer: Answerer<'_, T>,
        mut consume: impl FnMut(&[String], Vec<Answered<T>>) -> Result<()>,
    ) -> Result<()> {
        let mut strangers = Strangers::default();
        let input = match pairs.0 {
            Asked::Table(input) => input,
            Asked::One(ends) => {
                return consume(
                    &[],
                    self.answer(vec![self.one_pair(&ends)?], &answerer, &mut strangers)?,
                );
            }
        };
        let Setup { read, resources, progress } = self.setup;
        progress.phase("read pairs", None);
        self.as_subject(answerer.graph, |subject| {
            let mut reader = PairReader::open(input, read, resources, subject)?;
            loop {
                let batch = reader.next_batch(*progress)?;
                let is_last = batch.is_empty();
                consume(reader.carried(), self.answer(batch, &answerer, &mut strangers)?)?;
                if is_last {
                    strangers.report(*progress);
                    return Ok(());
                }
            }
        })
    }

    fn one_pair(&self, ends: &[String; 2]) -> Result<PairRows> {
        let catalog = self.catalog();
        let [source, target] = Side::BOTH.map(|side| require_end(&catalog, side, &ends[side]));
        let column = |name: &str| {
            let mut column = Column::default();
            column.push_text(name.as_bytes());
            self.as_spelled(&column)
        };
        Ok(PairRows::new([source?, target?].map(column)))
    }

    fn answer<T: Default + Send>(
        &self,
        chunks: Vec<PairRows>,
        answerer: &Answerer<'_, T>,
        strangers: &mut Strangers,
    ) -> Result<Vec<Answered<T>>> {
        if chunks.is_empty() {
            return Ok(Vec::new());
        }
        self.setup.progress.phase("find nodes", None);
        let mut answers = (answerer.answer)(&chunks, strangers)?;
        self.setup.progress.phase("write", None);
        let parts = parts_for(&chunks, &mut answers);
        let answered = |(pairs, part): (_, &mut [T])| Answered {
            pairs,
            answers: part.iter_mut().map(std::mem::take).collect(),
        };
        Ok(chunks.into_par_iter().zip(parts).map(answered).collect())
    }
}

impl<'a> Indexed<'a> {
    /// Answers pairs by a function of the engine.
    pub(super) fn answerer<T>(
        self,
        answer: impl Fn(&Context<'_>, Batch<'_>) -> Result<Vec<T>> + 'a,
    ) -> Answerer<'a, T> {
        let answer = move |chunks: &[PairRows], strangers: &mut Strangers| {
            let (pairs, suspects) = find_nodes(self.graph, chunks);
            strangers.add(chunks, suspects, &self.session.catalog(), self.options.unknown)?;
            let values = self.graph.values();
            let windows = chunks.par_iter().map(|chunk| values.windows(&chunk.windows));
            let windows = windows.collect::<Vec<_>>().concat();
            self.with_context(|context| answer(context, Batch { pairs: &pairs, windows: &windows }))
        };
        Answerer { graph: self.graph, answer: Box::new(answer) }
    }
}

/// The nodes of all pairs, and the rows that have [`NO_NODE`] for one that is not in `graph`.
fn find_nodes(graph: &LeveledGraph, chunks: &[PairRows]) -> (Vec<[NodeId; 2]>, Vec<Suspects>) {
    let mut pairs = vec![[0; 2]; chunks.iter().map(PairRows::len).sum()];
    let parts = parts_for(chunks, &mut pairs);
    let fill = |(chunk, part): (&PairRows, &mut [[NodeId; 2]])| {
        let nodes = chunk.ends.each_ref().map(|column| graph.names().find_all(column));
        for (pair, (&source, &target)) in part.iter_mut().zip(nodes[0].iter().zip(&nodes[1])) {
            *pair = [source, target];
        }
        nodes.map(|nodes| (0..).zip(nodes).filter(|it| it.1 == NO_NODE).map(|it| it.0).collect())
    };
    let suspects = chunks.par_iter().zip(parts).map(fill).collect();
    (pairs, suspects)
}

/// Cuts what `all` rows have into a part for each of their `chunks`.
fn parts_for<'a, T>(chunks: &[PairRows], mut all: &'a mut [T]) -> Vec<&'a mut [T]> {
    chunks.iter().filter_map(|chunk| all.split_off_mut(..chunk.len())).collect()
}
