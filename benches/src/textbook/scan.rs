//! One scan of the edges in value order (Wu and others, VLDB 2014). A node keeps its best arrival;
//! under a greatest gap, a queue of them (Bentert and others, 2020); and under ratios, a search tree.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use super::question::{Best, Edge, Found, Question};

/// A path that may go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    /// The first time at which it may, and the last.
    ready: u64,
    expiry: u64,
    /// Of two that may both go on, the one with more of this leads to the better paths.
    merit: u32,
    slot: usize,
    amount: u32,
    number: usize,
}

/// The arrivals at one node.
trait Waiting: Clone + Default {
    fn add(&mut self, arrival: Arrival);

    /// The best that `edge` may follow, which leaves at `time`.
    fn best_for(&mut self, edge: &Edge, time: u64, question: &Question) -> Option<Arrival>;

    /// Whether an arrival of this `merit` would be of no use.
    fn has_as_good(&self, _merit: u32) -> bool {
        false
    }
}

impl Waiting for Option<Arrival> {
    fn add(&mut self, arrival: Arrival) {
        if !self.has_as_good(arrival.merit) {
            *self = Some(arrival);
        }
    }

    fn best_for(&mut self, _: &Edge, _: u64, _: &Question) -> Option<Arrival> {
        *self
    }

    fn has_as_good(&self, merit: u32) -> bool {
        self.is_some_and(|known| known.merit >= merit)
    }
}

impl Waiting for VecDeque<Arrival> {
    fn add(&mut self, arrival: Arrival) {
        while self.pop_back_if(|older| older.merit <= arrival.merit).is_some() {}
        self.push_back(arrival);
    }

    fn best_for(&mut self, _: &Edge, time: u64, _: &Question) -> Option<Arrival> {
        while self.pop_front_if(|oldest| oldest.expiry < time).is_some() {}
        self.front().copied()
    }
}

/// By amount, and for each amount by time.
impl Waiting for BTreeMap<u64, VecDeque<Arrival>> {
    fn add(&mut self, arrival: Arrival) {
        self.entry(arrival.amount.into()).or_default().add(arrival);
    }

    fn best_for(&mut self, edge: &Edge, time: u64, question: &Question) -> Option<Arrival> {
        let [low, high] = question.amounts_before(edge.amount);
        let (mut best, mut expired) = (None::<Arrival>, Vec::new());
        for (&amount, queue) in self.range_mut(low..low.max(high + 1)) {
            match queue.best_for(edge, time, question) {
                Some(arrival) if best.is_none_or(|it| arrival.merit > it.merit) => {
                    best = Some(arrival)
                }
                Some(_) => {}
                None => expired.push(amount),
            }
            if best.is_some_and(|best| best.merit == ALL_ALIKE) {
                break;
            }
        }
        expired.iter().for_each(|amount| _ = self.remove(amount));
        best
    }
}

/// The merit of every path, where it does not matter how a path has come.
const ALL_ALIKE: u32 = u32::MAX;

pub(super) fn run(
    edges: &[Edge],
    question: &Question,
    source: u32,
    window: [u32; 2],
    found: &mut Found,
) {
    let scan = match question.max_gap {
        _ if question.has_ratios() => scan::<BTreeMap<u64, VecDeque<Arrival>>>,
        Some(_) => scan::<VecDeque<Arrival>>,
        None => scan::<Option<Arrival>>,
    };
    let [a, b] = window.map(|value| question.time(value));
    let first = edges.partition_point(|edge| question.time(edge.value) < a.min(b));
    let end = edges.partition_point(|edge| question.time(edge.value) <= a.max(b));
    scan(&edges[first..end], question, source, window, found);
}

fn scan<W: Waiting>(
    edges: &[Edge],
    question: &Question,
    source: u32,
    window: [u32; 2],
    found: &mut Found,
) {
    let (best, falls, least_gap) = (question.best, question.falls(), question.least_gap());
    let time_of = |value: u32| if falls { !value } else { value };
    let wants_span = best == Some(Best::ShortestSpan);
    let counts_hops = best == Some(Best::FewestHops) || question.max_hops.is_some();
    // Neither a later start nor fewer hops beats the other, so each number of hops has a slot.
    let layers = question.max_hops.filter(|_| wants_span).unwrap_or(1) as usize;
    let mut waiting = vec![W::default(); found.nodes() * layers];
    let (mut under_way, mut merits) = (BinaryHeap::<Reverse<Arrival>>::new(), Vec::new());
    for tie in edges.chunk_by(|a, b| a.value == b.value) {
        let time = u64::from(time_of(tie[0].value));
        merits.clear();
        merits.resize(tie.len() * layers, None);
        // Where edges of one value follow each other, the tie is scanned until nothing arrives.
        loop {
            while let Some(&Reverse(arrival)) = under_way.peek().filter(|it| it.0.ready <= time) {
                waiting[arrival.slot].add(arrival);
                under_way.pop();
            }
            for (edge, merits) in tie.iter().zip(merits.chunks_exact_mut(layers)) {
                for (layer, known) in merits.iter_mut().enumerate() {
                    let before = match waiting[edge.from as usize * layers + layer]
                        .best_for(edge, time, question)
                    {
                        _ if edge.from == source && layer == 0 => None,
                        Some(arrival) => Some(arrival.number),
                        None => continue,
                    };
                    let tail = before.map(|number| &found.tails[number]);
                    let hops = tail.map_or(1, |tail| tail.hops + 1);
                    let merit = if wants_span {
                        time_of(tail.map_or(edge.value, |tail| tail.first_value))
                    } else if counts_hops {
                        !hops
                    } else {
                        ALL_ALIKE
                    };
                    let slot = edge.to as usize * layers + hops as usize % layers;
                    let is_dominated = !wants_span && waiting[slot].has_as_good(merit);
                    if is_dominated || *known >= Some(merit) || !edge.is_within(window) {
                        continue;
                    }
                    *known = Some(merit);
                    let number = found.extend(before, edge, best, falls);
                    if question.may_pass(edge.to)
                        && question.max_hops.is_none_or(|most| hops < most)
                    {
                        let end = u64::from(time_of(edge.end));
                        let ready = end + u64::from(least_gap);
                        let expiry = end + u64::from(question.max_gap.unwrap_or(u32::MAX));
                        under_way.push(Reverse(Arrival {
                            ready,
                            expiry,
                            merit,
                            slot,
                            amount: edge.amount,
                            number,
                        }));
                    }
                }
            }
            if under_way.peek().is_none_or(|next| next.0.ready > time) {
                break;
            }
        }
    }
}
