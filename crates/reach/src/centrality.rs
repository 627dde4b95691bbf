//! Which nodes the paths of fewest hops pass: exactly, or by a sample of the sources.

use fastrand::Rng;
use uptrail_compile::NodeId;
use uptrail_io::{Error, Result, Side};

use crate::ask::view_of;
use crate::context::Context;
use crate::methods::{Accumulation, Between, Method, Passages, Sums};
use crate::support::Bits;

/// Sources that are drawn evenly, each at most once.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// How many. There must be one.
    pub sources: usize,
    /// The same seed draws the same ones of the same sources.
    pub seed: u64,
}

/// A number that may come from a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// Its mean over all samples is the true number.
    pub value: f64,
    /// Zero if the value is exact, and no number if the sample is one source of several.
    pub standard_error: f64,
}

/// For each node, over the pairs of two other nodes `between` two sets, the sum of the shares of
/// their paths of fewest hops that pass it. The order must be monotone, and have no greatest span.
pub fn betweenness(
    context: &Context<'_>,
    between: Between<'_>,
    sample: Option<Sample>,
) -> Result<Vec<Estimate>> {
    if sample.is_some_and(|sample| sample.sources == 0) {
        return Err(Error::usage("a sample needs a source"));
    }
    let view = &view_of(context)?;
    let owners = view.replicas.owners();
    let [sources, targets] = between.map(|nodes| Some(Bits::of(owners, nodes?.iter().copied())));
    let is_source = |&node: &NodeId| sources.as_ref().is_none_or(|set| set.contains(node));
    let mut sources: Vec<_> =
        view.owners_with_edges(view.orient_side(Side::Source)).filter(is_source).collect();
    let all = sources.len();
    if let Some(sample) = sample {
        // The numbers of nodes depend on edges outside the window, and their names do not.
        sources.sort_by_key(|&node| context.whole.names().get(node));
        draw(&mut sources, sample);
    }
    let drawn = sources.len();
    let mut task = Passages { view, sources, targets, by_node: Vec::new() };
    Accumulation.apply(&mut task)?;
    Ok(task.by_node.into_iter().map(|sums| estimate(sums, drawn, all)).collect())
}

/// Keeps a `sample` of the `sources`.
fn draw(sources: &mut Vec<NodeId>, sample: Sample) {
    let (mut random, len) = (Rng::with_seed(sample.seed), sources.len());
    if sample.sources < len {
        (0..sample.sources)
            .for_each(|nth| sources.swap(nth, random.u64(nth as u64..len as u64) as usize));
        sources.truncate(sample.sources);
    }
}

/// The total over `all` sources, from the `sums` over those that were `drawn`.
fn estimate(Sums { shares, squares }: Sums, drawn: usize, all: usize) -> Estimate {
    if drawn == all {
        return Estimate { value: shares, standard_error: 0.0 };
    }
    let (drawn, all) = (drawn as f64, all as f64);
    let variance = (squares - shares * shares / drawn).max(0.0) / (drawn - 1.0);
    // The variance of the mean, of a sample without replacement.
    let of_the_mean = variance / drawn * (1.0 - drawn / all);
    Estimate { value: shares * (all / drawn), standard_error: all * of_the_mean.sqrt() }
}
