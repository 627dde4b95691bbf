//! The figures of a whole graph that no slice knows alone, counted a slice at a time.

use uptrail_io::machine::spill::Spill;
use uptrail_io::value::{Big, Key};
use uptrail_io::{Name, Result, Side};

use super::graph::SlicedGraph;
use super::register::{Id, Register};
use super::writer::Means;
use crate::gallop::gallop;
use crate::index::{LabelId, LeveledGraph, NodeId, Rank, Values};

/// What one index of all the edges would have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Distinct nodes.
    pub nodes: u64,
    /// Distinct labels.
    pub labels: u64,
    /// By the paper's Definition 1.
    pub leveled_nodes: u64,
    /// Likewise.
    pub leveled_edges: u64,
}

/// A part of a value, in a form that compares among slices.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Key(Key),
    Big(Big),
}

fn parts(values: Values<'_>, rank: Rank) -> impl Iterator<Item = Part> {
    values.parts().map(move |part| {
        let key = part.key(rank);
        part.domain.big_values.get(key as usize).map_or(Part::Key(key), |&big| Part::Big(big))
    })
}

/// The levels that the slices so far have given the nodes.
struct Levels<'a> {
    /// For each id, how many lie below all later slices.
    passed: Spill<'a, u32>,
    /// The others, which are ends that reach past their slice.
    ahead: Vec<(Id, Vec<Part>)>,
}

impl SlicedGraph {
    /// Reads every slice.
    pub fn counts(&self, Means { resources, progress }: Means<'_>) -> Result<Counts> {
        progress.phase("count nodes", Some(self.all().len() as u64));
        let (share, dir) = (resources.memory / 4, &resources.temp_dir);
        let (mut nodes, mut labels) = (Register::new(2 * share, dir), Register::new(share, dir));
        let mut levels = Levels { passed: Spill::new(share, dir), ahead: Vec::new() };
        let mut counts = Counts::default();
        for nth in self.all() {
            let slice = &self.slice(nth)?;
            let ids = nodes.enter_nodes(slice)?;
            (levels.passed.len()..nodes.len()).try_for_each(|_| levels.passed.push(0))?;
            counts.leveled_edges += slice.leveled_edges() + levels.cross(slice, &ids, &nodes);
            if let Some(own) = slice.labels() {
                labels.enter_all(own.count(), |label| Name::Text(own.text(label as LabelId)))?;
            }
            progress.step(1)?;
        }
        (counts.nodes, counts.labels) = (nodes.len() as u64, labels.len() as u64);
        let passed: u64 = levels.passed.iter().copied().map(u64::from).sum();
        counts.leveled_nodes = counts.nodes + passed + levels.ahead.len() as u64;
        Ok(counts)
    }
}

impl Levels<'_> {
    /// Takes in the levels of `slice`, whose nodes have these `ids`. It gives the number of leveled
    /// edges that lead from the earlier levels into it.
    fn cross(&mut self, slice: &LeveledGraph, ids: &[Id], register: &Register<'_>) -> u64 {
        let (values, out, incoming) = (slice.values(), slice.outgoing(), slice.incoming());
        let last = slice.edge_at(slice.edges().len() as u32 - 1).ranks[Side::Source];
        let nodes = || (0..).zip(ids).map(|(node, &id)| (node as NodeId, id as usize));
        let mut edges: u64 = nodes()
            .map(|(node, id)| u64::from(self.passed[id]) * out.range(node).len() as u64)
            .sum();

        let ahead = std::mem::take(&mut self.ahead);
        let owners = register.nodes_in(slice, &ahead.iter().map(|it| it.0).collect::<Vec<_>>());
        for ((id, level), node) in ahead.into_iter().zip(owners) {
            let order = |rank: usize| parts(values, rank as Rank).collect::<Vec<_>>().cmp(&level);
            let below = gallop(values.count() as usize, |rank| order(rank).is_lt()) as Rank;
            let up_to = gallop(values.count() as usize, |rank| order(rank).is_le()) as Rank;
            // If the slice has the same level, it counts that itself.
            if incoming.between(node, below..up_to).is_empty() {
                edges += out.between(node, up_to..Rank::MAX).len() as u64;
                match below <= last {
                    true => self.passed[id as usize] += 1,
                    false => self.ahead.push((id, level)),
                }
            }
        }

        for (node, id) in nodes() {
            for level in incoming.run(node).chunk_by(|a, b| a.rank == b.rank) {
                match level[0].rank <= last {
                    true => self.passed[id] += 1,
                    false => self.ahead.push((id as Id, parts(values, level[0].rank).collect())),
                }
            }
        }
        edges
    }
}
