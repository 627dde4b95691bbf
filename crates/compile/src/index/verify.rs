//! Checks that the sections of an index agree with each other, by deriving each from the edges
//! again in the plainest way.

use std::cmp::Ordering;

use rayon::prelude::*;
use uptrail_io::value::{Domain, Key, ValueType};
use uptrail_io::{Progress, Result, Side};

use super::csr::HalfEdge;
use super::format::{Refusal, Section};
use super::graph::LeveledGraph;
use super::ids::{LabelId, NO_NODE, NodeId, Rank};
use super::keys::KeyColumn;
use super::placed::{Edge, PlacedEdge};

type Verdict = std::result::Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// A column of big integers has a list of them, in which each of its `cells` is a place.
fn check_big_values(column: KeyColumn<'_>, cells: u32) -> Verdict {
    let Domain { value_type, big_values } = column.domain;
    require(big_values.is_sorted_by(|a, b| a < b), "the big integers are out of order")?;
    let is_listed = |cell| (0..big_values.len() as Key).contains(&column.key(cell));
    let are_listed = value_type != ValueType::BigInteger || (0..cells).all(is_listed);
    require(are_listed, "a big integer is missing")
}

impl LeveledGraph {
    /// Checks every byte against its checksum, and every invariant of the format.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        progress.phase("verify", Some(11));
        self.check_sums()?;
        progress.step(1)?;
        let split = self.split_by_label();
        let checks: [&(dyn Fn() -> Verdict + Sync); 10] = [
            &|| self.check_order(),
            &|| self.check_values(),
            &|| self.check_csr(Side::Source),
            &|| self.check_csr(Side::Target),
            &|| self.check_levels(),
            &|| self.check_names(),
            &|| self.check_labels(),
            &|| split.map_or(Ok(()), |split| self.check_replicas(split)),
            &|| split.map_or(Ok(()), |split| split.check_csr(Side::Source)),
            &|| split.map_or(Ok(()), |split| split.check_csr(Side::Target)),
        ];
        let perform = |check: &&(dyn Fn() -> Verdict + Sync)| {
            let damaged = |why| Refusal::Damaged(why).of_file(&self.name);
            check().map_err(damaged).and_then(|()| progress.step(1))
        };
        checks.par_iter().map(perform).collect::<Vec<_>>().into_iter().collect()
    }

    /// The values rise, and with ends they are just those of the edges and their ends.
    fn check_values(&self) -> Verdict {
        let values = self.values();
        let rises = |place: Rank| values.compare(place - 1, place).is_le();
        require((1..values.count()).all(rises), "the values are out of order")?;
        values.parts().try_for_each(|part| check_big_values(part, values.count()))?;
        let edges = self.edges().len() as u32;
        self.amounts().map_or(Ok(()), |amounts| check_big_values(amounts, edges))?;
        if !self.has_ends() {
            return Ok(());
        }
        let mut uses = vec![0_u32; values.count() as usize];
        for &[value, end] in self.spans() {
            require(value <= end && end < values.count(), "an end is out of range")?;
            uses[value as usize] += 1;
            uses[end as usize] += 1;
        }
        let mut rank = 0;
        while rank < values.count() {
            let ties = (rank..values.count()).take_while(|&it| values.compare(rank, it).is_eq());
            let copies = ties.count() as u32;
            require(uses[rank as usize] == copies, "the ranks disagree with the values")?;
            rank += copies;
        }
        Ok(())
    }

    fn check_order(&self) -> Verdict {
        let (edges, rows, values, ties) = (self.edges(), self.rows(), self.values(), self.ties());
        let (spans, amounts, labels) = (self.spans(), self.amounts(), self.labels());
        let after_value = |position: usize| {
            let amount = amounts.map(|amounts| amounts.key(position as u32));
            let label = labels.map(|labels| labels.of_edge(position as u32));
            let [source, target] = edges[position];
            (source, label, target, spans.get(position), amount, rows[position])
        };
        for position in 0..edges.len() {
            let names_nodes = edges[position].iter().all(|&end| (end as usize) < self.nodes());
            require(names_nodes, "an edge names no node")?;
            require(rows[position] > 0, "an edge has no row")?;
            let by_value = match position.checked_sub(1) {
                None => Ordering::Less,
                Some(before) if self.has_ends() => spans[before][0].cmp(&spans[position][0]),
                Some(before) => values.compare(before as Rank, position as Rank),
            };
            let order =
                by_value.then_with(|| after_value(position - 1).cmp(&after_value(position)));
            require(order.is_le(), "the edges are out of order")?;
            require(ties.get(position) == by_value.is_eq(), "the ties disagree with the values")?;
        }
        let padding = edges.len()..edges.len().next_multiple_of(64);
        require(!padding.into_iter().any(|it| ties.get(it)), "a tie follows the last edge")
    }

    fn check_csr(&self, side: Side) -> Verdict {
        let csr = self.csr(side);
        let whole = csr.offsets[0] == 0 && csr.offsets[self.nodes()] as usize == csr.edges.len();
        require(whole && csr.offsets.is_sorted(), "the offsets are out of order")?;
        let mut placed = 0;
        for PlacedEdge { edge, places } in self.placed_edges() {
            let (Edge { ends, ranks, position }, place) = (edge, places[side]);
            let agrees = csr.range(ends[side]).contains(&place)
                && csr.edges[place] == HalfEdge { rank: ranks[side], node: ends[side.opposite()] }
                && csr.arrival(place).rank == ranks[side.opposite()]
                && csr.positions.get(place).is_none_or(|&stored| stored == position);
            require(agrees, "a run disagrees with the edges")?;
            placed += 1;
        }
        require(placed == csr.edges.len(), "an edge is in no run")?;
        let rises = |node| csr.run(node).is_sorted_by_key(|edge| edge.rank);
        require((0..self.nodes() as NodeId).all(rises), "a run is out of order")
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

    /// The labels are distinct texts in order, and just those that edges have.
    fn check_labels(&self) -> Verdict {
        let Some(labels) = self.labels() else { return Ok(()) };
        let offsets = self.section::<u64>(Section::LabelOffsets);
        let text_len = self.section::<u8>(Section::LabelBytes).len() as u64;
        let is_whole = offsets[0] == 0 && offsets[labels.count()] == text_len;
        require(is_whole && offsets.is_sorted(), "the labels' offsets are out of order")?;
        let mut texts = (0..labels.count() as LabelId).map(|label| labels.text(label));
        require(texts.clone().is_sorted_by(|a, b| a < b), "the labels are out of order")?;
        require(texts.all(|text| str::from_utf8(text).is_ok()), "a label is not text")?;
        let mut is_used = vec![false; labels.count()];
        for position in 0..self.edges().len() as u32 {
            *is_used.get_mut(labels.of_edge(position) as usize).ok_or("an edge has no label")? =
                true;
        }
        require(!is_used.contains(&false), "a label has no edge")
    }

    /// A node has just a replica for each label of its edges, and those edges are at that replica.
    fn check_replicas(&self, split: &Self) -> Verdict {
        let (replicas, firsts) = (split.replicas(), self.section::<NodeId>(Section::FirstReplicas));
        let is_whole = firsts[0] == 0 && firsts[self.nodes()] as usize == split.nodes();
        let rises = |node| replicas.labels(replicas.of(node)).is_sorted_by(|a, b| a < b);
        let all_rise = firsts.is_sorted() && (0..self.nodes() as NodeId).all(rises);
        require(is_whole && all_rise, "the replicas are out of order")?;
        let has_edges = |it| Side::BOTH.iter().any(|&side| !split.csr(side).run(it).is_empty());
        require((0..split.nodes() as NodeId).all(has_edges), "a replica has no edge")?;
        let labels = self.labels().ok_or("the labels are missing")?;
        for (position, (ends, own)) in (0..).zip(self.edges().iter().zip(split.edges())) {
            let expected = ends.map(|node| replicas.find(node, labels.of_edge(position)));
            require(expected == own.map(Some), "an edge is at the wrong replica")?;
        }
        Ok(())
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
