//! Adds edges to a graph in slices, and drops old ones, by rewriting as few slices as it can.

use std::ops::Range;
use std::sync::Arc;

use uptrail_io::Result;
use uptrail_io::edges::EdgeList;
use uptrail_io::value::Key;

use super::excerpt::{Excerpt, Positions, unite};
use super::graph::SlicedGraph;
use super::manifest::Kind;
use super::writer::{Means, SliceWriter};
use crate::build::draft;
use crate::index::{Checks, LeveledGraph};

/// Which edges a graph keeps.
pub trait Retain {
    /// The keys, in the scale of some `edges`, between which they are kept.
    fn bounds(&self, edges: &EdgeList) -> Result<[Key; 2]>;

    /// Hears how many edges are kept and dropped, and may refuse that.
    fn approve(&self, kept: u64, dropped: u64) -> Result<()>;
}

/// What becomes of one stretch of values.
enum Step {
    Keep(usize),
    /// Compile a slice, if there is one, together with some of the new edges.
    Write(Option<usize>, Range<usize>),
}

/// The keys of a slice's first value, its last value and its last end.
type Extremes = [Key; 3];

impl SliceWriter {
    /// Makes the graph `base` with the `new` edges, as far as they are to be retained. They must have
    /// been read after its [outline](SlicedGraph::outline_source).
    pub fn add(
        &mut self,
        base: &SlicedGraph,
        mut new: EdgeList,
        retain: &dyn Retain,
        means: Means<'_>,
    ) -> Result<()> {
        let (kind, window) = (Kind::of(&new), retain.bounds(&new)?);
        let loops = new.remove_first(2 * base.all().len())?;
        let extremes =
            loops.as_chunks().0.iter().map(|&[[first, _], [last, end]]| [first, last, end]);
        let before = base.edges(base.all()) + new.len() as u64;
        let new = Arc::new(draft(new, means.resources, means.progress)?);

        let widens = kind.types() != base.manifest.kind.types() && !base.all().is_empty();
        if widens {
            means.progress.note("the new edges have a wider type, so every slice is written anew");
        }
        for step in self.plan(base, extremes, &new, (window, widens)) {
            match step {
                Step::Keep(nth) => {
                    base.slice_with(nth, Checks::Header)?;
                    self.slices.push(base.manifest.slices[nth].clone());
                }
                Step::Write(old, positions) => {
                    let old = old.map(|nth| base.slice_with(nth, Checks::Checksums)).transpose()?;
                    let mut pieces = Vec::from_iter(old.map(|it| Excerpt::whole(it.into(), &kind)));
                    pieces.push(Excerpt::of(new.clone(), Positions::Range(positions), &kind));
                    let mut edges = unite(pieces, &kind, means.resources)?;
                    edges.keep_between(retain.bounds(&edges)?)?;
                    self.append(edges, means)?;
                }
            }
        }
        let kept: u64 = self.slices.iter().map(|slice| slice.edges).sum();
        retain.approve(kept, before - kept)?;
        self.commit(kind)
    }

    /// New edges between two slices join one of them only if it is small or is rewritten anyway.
    fn plan(
        &self,
        base: &SlicedGraph,
        extremes: impl Iterator<Item = Extremes>,
        new: &LeveledGraph,
        ([min, max], widens): ([Key; 2], bool),
    ) -> Vec<Step> {
        let kept = new.positions_of(new.values().window([min, max]));
        let position = |rank| new.positions_of(rank..rank).start.clamp(kept.start, kept.end);
        let below = |key| position(new.values().count_below(key));
        let is_kept = |&(_, [first, last, _]): &(usize, Extremes)| min <= last && first <= max;
        let mut slices = extremes.enumerate().filter(is_kept).peekable();

        let (mut steps, mut done) = (Vec::new(), kept.start);
        while let Some((nth, [first, last, last_end])) = slices.next() {
            let next = slices.peek().map_or(kept.end, |&(_, [next, ..])| below(next));
            let is_hit = below(first) < position(new.values().count_up_to(last));
            let is_small = base.edges(nth..nth + 1) < self.slice_edges - self.slice_edges / 4;
            if widens || is_hit || first < min || last_end > max || is_small && done < next {
                steps.push(Step::Write(Some(nth), done..next));
                done = next;
            } else {
                steps.extend((done < below(first)).then(|| Step::Write(None, done..below(first))));
                steps.push(Step::Keep(nth));
                done = below(first);
            }
        }
        steps.extend((done < kept.end).then_some(Step::Write(None, done..kept.end)));
        steps
    }
}
