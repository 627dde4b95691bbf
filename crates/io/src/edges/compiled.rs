//! Edges that have been compiled before, as one of the inputs.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::block::Block;
use super::column::BlockColumn;
use super::dictionary::Dictionary;
use super::held::Held;
use super::payload::Payload;
use crate::options::ReadOptions;
use crate::reading::Reading;
use crate::report::{Error, Origin, Place, Result};
use crate::value::{Column, Key};

/// The edges of a block, and the names that are looked up together.
const CHUNK: usize = 1 << 15;

/// How the rows of an index became its edges. Whatever is added to it must keep to the same.
pub struct Conventions {
    /// Whether each row gave an edge both ways.
    pub undirected: bool,
    /// Whether names were folded to lower case.
    pub ignore_case: bool,
    /// Which columns were read, and how their cells were spelled.
    pub reading: Reading,
}

/// An index, as far as it takes to compile its edges again. It need not be sound.
pub trait Compiled: Send + Sync {
    /// What messages call it.
    fn name(&self) -> &str;

    /// Its size.
    fn bytes(&self) -> u64;

    /// How its rows became edges.
    fn conventions(&self) -> Conventions;

    /// The number of nodes.
    fn nodes(&self) -> usize;

    /// The names of some nodes.
    fn names(&self, nodes: Range<usize>) -> Column;

    /// The number of distinct labels.
    fn labels(&self) -> usize;

    /// Some of them. The keys of the label's column are their places.
    fn label_texts(&self, places: Range<usize>) -> Column;

    /// The number of edges.
    fn edges(&self) -> usize;

    /// The source and target of some edges.
    fn ends(&self, edges: Range<usize>) -> Vec<[u32; 2]>;

    /// The rows of some edges, from 1.
    fn rows(&self, edges: Range<usize>) -> Vec<u32>;

    /// What the edges carry.
    fn payload(&self) -> Payload;

    /// The keys of some edges in one of the payload's columns.
    fn keys(&self, column: usize, edges: Range<usize>) -> Vec<Key>;
}

/// `options`, with what the `indexes` remember of how their own rows were read.
pub(super) fn inherit(options: &ReadOptions, indexes: &[&dyn Compiled]) -> Result<ReadOptions> {
    let agree = |flag: &str,
                 is_given: bool,
                 indexes: &[&dyn Compiled],
                 flag_in: fn(Conventions) -> bool| {
        let has = |index: &dyn Compiled| flag_in(index.conventions());
        let is_set = is_given || indexes.iter().any(|&index| has(index));
        match indexes.iter().find(|&&index| has(index) != is_set) {
            None => Ok(is_set),
            Some(index) => Err(Error::usage(format!(
                "{} was compiled without {flag}, so it cannot be joined with edges that are read \
                 with it; {}compile all the edge files anew",
                index.name(),
                if is_given { "leave the flag out, or " } else { "" }
            ))),
        }
    };
    // Symmetric files give edges both ways with the flag or without it.
    let by_flag: Vec<_> =
        indexes.iter().copied().filter(|it| !it.conventions().reading.symmetric).collect();
    Ok(ReadOptions {
        undirected: agree("--undirected", options.undirected, &by_flag, |it| it.undirected)?,
        ignore_case: agree("--ignore-case", options.ignore_case, indexes, |it| it.ignore_case)?,
        ..options.clone()
    })
}

fn chunks(len: usize) -> impl IndexedParallelIterator<Item = Range<usize>> {
    (0..len).into_par_iter().step_by(CHUNK).map(move |start| start..len.min(start + CHUNK))
}

/// The numbers in `dictionary` of so many names, which `names` gives a piece at a time.
fn intern_all(
    len: usize,
    names: impl Fn(Range<usize>) -> Column + Sync,
    dictionary: &Dictionary,
) -> Result<Vec<u32>> {
    let numbers = chunks(len).map(|piece| dictionary.intern(&names(piece)));
    Ok(numbers.collect::<Result<Vec<_>>>()?.concat())
}

/// The edges of `index` as blocks that read them in place. The names of its nodes go into
/// `dictionary`, and those of its `labels` into theirs.
pub(super) fn lend_blocks(
    index: &Arc<dyn Compiled>,
    payload: &Payload,
    dictionary: &mut Dictionary,
    labels: &Dictionary,
) -> Result<Vec<Block>> {
    let numbers = intern_all(index.nodes(), |nodes| index.names(nodes), dictionary)?;
    let labels = Arc::new(intern_all(index.labels(), |places| index.label_texts(places), labels)?);
    let first_alias = dictionary.add_aliases(&numbers)?;
    let origin = Arc::new(Origin { name: index.name().to_owned(), unit: "edge" });
    let block = |edges: Range<usize>| {
        let column = |(column, value_type)| {
            let (index, edges) = (index.clone(), edges.clone());
            let keys = match payload.label_column() == Some(column) {
                true => lend_labels(index, column, edges, labels.clone()),
                false => Held::lent(move || Ok(index.keys(column, edges.clone()))),
            };
            Arc::new(BlockColumn::Wide(value_type, keys))
        };
        Block::lent(
            Place { origin: origin.clone(), line: edges.start as u64 + 1 },
            edges.len(),
            first_alias,
            lend_ends(index.clone(), edges.clone()),
            lend_rows(index.clone(), edges.clone()),
            payload.scales().map(|scale| scale.value_type).enumerate().map(column).collect(),
        )
    };
    Ok(chunks(index.edges()).map(block).collect())
}

fn lend_ends(index: Arc<dyn Compiled>, edges: Range<usize>) -> Held<[u32; 2]> {
    Held::lent(move || {
        let ends = index.ends(edges.clone());
        if ends.as_flattened().iter().max().is_some_and(|&node| node as usize >= index.nodes()) {
            return Err(out_of_range(&*index, "node"));
        }
        Ok(ends)
    })
}

/// `numbers` has the provisional number of each of the index's labels.
fn lend_labels(
    index: Arc<dyn Compiled>,
    column: usize,
    edges: Range<usize>,
    numbers: Arc<Vec<u32>>,
) -> Held<Key> {
    Held::lent(move || {
        let number = |place: Key| Some(Key::from(*numbers.get(usize::try_from(place).ok()?)?));
        let numbers: Option<_> =
            index.keys(column, edges.clone()).into_iter().map(number).collect();
        numbers.ok_or_else(|| out_of_range(&*index, "label"))
    })
}

fn out_of_range(index: &dyn Compiled, noun: &str) -> Error {
    Error::data(format!("{} is damaged (a {noun} is out of range); compile it again", index.name()))
}

fn lend_rows(index: Arc<dyn Compiled>, edges: Range<usize>) -> Held<u32> {
    Held::lent(move || {
        Ok(index.rows(edges.clone()).iter().map(|row| row.saturating_sub(1)).collect())
    })
}

/// The number after which the rows of a later input start.
pub fn highest_row(index: &dyn Compiled) -> u32 {
    let highest = |edges| index.rows(edges).into_iter().fold(1, u32::max);
    chunks(index.edges()).map(highest).max().unwrap_or(0)
}
