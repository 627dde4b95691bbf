//! Checks that the sections of an index agree with each other, by deriving each from the edges
//! again in the plainest way.

use rayon::prelude::*;
use uptrail_io::value::{Key, ValueType};
use uptrail_io::{Progress, Result, Side};

use super::csr::HalfEdge;
use super::format::{Refusal, Section};
use super::graph::LeveledGraph;
use super::ids::{NO_NODE, NodeId, Rank};

type Verdict = std::result::Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl LeveledGraph {
    /// Checks every byte against its checksum, and every invariant of the format.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        progress.phase("verify", Some(6));
        self.layout.check_sums(&self.file).map_err(|why| why.of_file(&self.name))?;
        progress.step(1)?;
        let checks: [&(dyn Fn() -> Verdict + Sync); 5] = [
            &|| self.check_order(),
            &|| self.check_csr(Side::Source),
            &|| self.check_csr(Side::Target),
            &|| self.check_levels(),
            &|| self.check_names(),
        ];
        let perform = |check: &&(dyn Fn() -> Verdict + Sync)| {
            let damaged = |why| Refusal::Damaged(why).of_file(&self.name);
            check().map_err(damaged).and_then(|()| progress.step(1))
        };
        checks.par_iter().map(perform).collect::<Vec<_>>().into_iter().collect()
    }

    fn check_order(&self) -> Verdict {
        let (edges, rows, values, ties) = (self.edges(), self.rows(), self.values(), self.ties());
        let mut previous = None;
        for position in 0..edges.len() {
            let edge = (values.key(position as Rank), edges[position], rows[position]);
            require(
                edge.1.iter().all(|&end| (end as usize) < self.nodes()),
                "an edge names no node",
            )?;
            require(edge.2 > 0, "an edge has no row")?;
            require(previous < Some(edge), "the edges are out of order")?;
            let is_tied = previous.is_some_and(|previous| previous.0 == edge.0);
            require(ties.get(position) == is_tied, "the ties disagree with the values")?;
            previous = Some(edge);
        }
        let big_values = values.domain().big_values;
        require(big_values.is_sorted_by(|a, b| a < b), "the big integers are out of order")?;
        let is_listed = |key: Key| (0..big_values.len() as Key).contains(&key);
        let are_listed = values.extremes().is_none_or(|keys| keys.into_iter().all(is_listed));
        require(
            values.value_type != ValueType::BigInteger || are_listed,
            "a big integer is missing",
        )?;
        let padding = edges.len()..edges.len().next_multiple_of(64);
        require(!padding.into_iter().any(|it| ties.get(it)), "a tie follows the last edge")
    }

    fn check_csr(&self, side: Side) -> Verdict {
        let csr = self.csr(side);
        let whole = csr.offsets[0] == 0 && csr.offsets[self.nodes()] as usize == csr.edges.len();
        require(whole && csr.offsets.is_sorted(), "the offsets are out of order")?;
        let (mut next, mut rank, ties) = (csr.offsets.to_vec(), 0, self.ties());
        for (position, edge) in self.edges().iter().enumerate() {
            rank = if ties.get(position) { rank } else { position as Rank };
            let cursor = next.get_mut(edge[side] as usize).ok_or("an edge names no node")?;
            let expected = HalfEdge { rank, node: edge[side.opposite()] };
            require(
                csr.edges.get(*cursor as usize) == Some(&expected),
                "a run disagrees with the edges",
            )?;
            *cursor += 1;
        }
        require(next[..self.nodes()] == csr.offsets[1..], "a run has the wrong length")
    }

    fn check_levels(&self) -> Verdict {
        let (out, incoming) = (self.outgoing(), self.incoming());
        let starts = self.successor_starts();
        let (mut nodes, mut edges) = (self.nodes() as u64, self.edges().len() as u64);
        for node in 0..self.nodes() as NodeId {
            let mut level = None;
            for index in incoming.range(node) {
                let rank = incoming.edges[index].rank;
                let successors = out.between(node, rank.saturating_add(1)..Rank::MAX);
                require(
                    starts[index] as usize == successors.start,
                    "a leveled node has the wrong successors",
                )?;
                if level.replace(rank) != Some(rank) {
                    (nodes, edges) = (nodes + 1, edges.wrapping_add(successors.len() as u64));
                }
            }
        }
        require(
            (nodes, edges) == (self.leveled_nodes(), self.leveled_edges()),
            "the counts are wrong",
        )
    }

    fn check_names(&self) -> Verdict {
        let (names, mut text) = (self.names(), Vec::new());
        for node in 0..self.nodes() as NodeId {
            text.clear();
            names.get(node).write(&mut text);
            require(str::from_utf8(&text).is_ok(), "a name is not text")?;
            require(names.find(&text) == Some(node), "a name does not lead to its node")?;
        }
        let by_number = self.section::<NodeId>(Section::NumberNodes).iter();
        let hashed = self.section::<u64>(Section::NameTable).iter();
        let entries =
            by_number.filter(|&&it| it != NO_NODE).count() + hashed.filter(|&&it| it != 0).count();
        require(entries == self.nodes(), "a name leads to another's node")
    }
}
