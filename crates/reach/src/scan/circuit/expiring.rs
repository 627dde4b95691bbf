//! The wires for rules under which an arrival can be followed only for so long.
//!
//! An edge that may be followed gets a cell. An edge that leaves a node takes from all arrivals
//! there that have not expired. They form a queue, and a value cannot be taken out of a sum again,
//! so the queue is kept as two stacks: each cell of its *front* also holds the later ones of the
//! front, and its *back* is summed in one cell more. When the front has expired, the back becomes
//! the front. So an edge has a few wires, however many may follow it. This is the two-stacks
//! sliding aggregate.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::Result;

use super::draft::Draft;
use super::timetable::{AHEAD, Leg, Parcel, Timetable, UnderWay};
use super::wires::Via;
use crate::scan::label::Cell;
use crate::support::{BitSlice, prefetch};

/// Arrivals are numbered from 1 in the order in which they become ready, and so expire.
type Ticket = u32;
const NONE: Ticket = 0;

/// An arrival that can be followed now.
#[derive(Clone, Copy)]
struct Arrival {
    cell: Cell,
    node: NodeId,
    expiry: Rank,
    /// The next at the same node.
    next: Ticket,
}

/// The arrivals at one node.
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
struct Queue {
    oldest: Ticket,
    newest: Ticket,
    /// The last of the front, which may have expired.
    front_end: Ticket,
    /// The last that is in the front or in `sum`.
    summed: Ticket,
    /// The sum of the back, if `summed` is past `front_end`.
    sum: Cell,
}

/// The cells whose values leave a node.
type Inputs = (Cell, [Option<Cell>; 2]);

struct Queues<'a> {
    draft: &'a mut Draft,
    by_node: &'a mut [Queue],
    live: VecDeque<Arrival>,
    /// The number of the first of `live`.
    first: Ticket,
    /// The cells of one queue, while it is turned over.
    turning: Vec<Cell>,
}

pub(super) fn wire(timetable: Timetable<'_>, draft: &mut Draft) -> Result<()> {
    let view = timetable.0;
    let may_be_followed = BitSlice(&timetable.left_before(|leg| leg.next.end)?);
    let by_node = &mut *view.context.array(view.nodes, 4)?;
    let mut queues =
        Queues { draft, by_node, live: VecDeque::new(), first: 1, turning: Vec::new() };
    let (mut legs, mut under_way, mut tie) = (Vec::new(), UnderWay::default(), None);
    let mut closed = HashMap::default();
    for chunk in timetable.chunks() {
        timetable.read(chunk, &mut legs);
        for (index, leg) in legs.iter().enumerate() {
            queues.look_ahead(&legs[index..]);
            queues.draft.begin(leg.position as usize);
            while let Some(parcel) = under_way.take(leg.departs) {
                queues.push(parcel);
            }
            queues.expire(leg.departs);
            if view.rule.allows_ties() && tie.replace(leg.departs) != Some(leg.departs) {
                queues.close(timetable.closure(leg), &mut closed);
            }
            let inputs = match closed.get(&leg.from) {
                Some(&cell) => (cell, [None; 2]),
                None => queues.inputs(leg.from),
            };
            let goes_on = may_be_followed.contains(leg.position) && view.rule.may_pass(leg.to);
            let (first, others) = inputs;
            if let Some(cell) =
                queues.draft.depart(first, others.into_iter().flatten(), leg.to, goes_on)
            {
                under_way.send(leg, cell);
            }
        }
        queues.draft.wires.store()?;
        view.context.progress.step(0)?;
    }
    Ok(())
}

impl Queues<'_> {
    #[inline(always)]
    fn arrival(&mut self, number: Ticket) -> &mut Arrival {
        &mut self.live[(number - self.first) as usize]
    }

    /// Starts loading the queues of legs that come soon, and then their arrivals.
    #[inline(always)]
    fn look_ahead(&self, legs: &[Leg]) {
        if let Some(later) = legs.get(2 * AHEAD) {
            prefetch(self.by_node, later.from as usize);
            prefetch(self.by_node, later.to as usize);
        }
        let Some(soon) = legs.get(AHEAD) else { return };
        let (left, entered) = (self.by_node[soon.from as usize], self.by_node[soon.to as usize]);
        let (older, newer) = self.live.as_slices();
        for number in [left.oldest, left.summed, left.newest, entered.newest] {
            let index = (number.saturating_sub(self.first)) as usize;
            match index.checked_sub(older.len()) {
                Some(index) => prefetch(newer, index),
                None => prefetch(older, index),
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, Parcel { cell, to: node, expiry, .. }: Parcel) {
        let number = self.first + self.live.len() as Ticket;
        self.live.push_back(Arrival { cell, node, expiry, next: NONE });
        let queue = &mut self.by_node[node as usize];
        let before = std::mem::replace(&mut queue.newest, number);
        if queue.oldest == NONE {
            queue.oldest = number;
        } else {
            self.arrival(before).next = number;
        }
    }

    /// Drops the arrivals that an edge of `rank` may no longer follow.
    #[inline(always)]
    fn expire(&mut self, rank: Rank) {
        while let Some(arrival) = self.live.pop_front_if(|arrival| arrival.expiry <= rank) {
            if let Some(later) = self.live.get(AHEAD) {
                prefetch(self.by_node, later.node as usize);
            }
            let queue = &mut self.by_node[arrival.node as usize];
            if self.first == queue.front_end && queue.summed > queue.front_end {
                self.draft.free(queue.sum);
            }
            queue.oldest = arrival.next;
            self.draft.free(arrival.cell);
            self.first += 1;
        }
    }

    /// What starts at `node`, and all that has arrived there and not expired.
    #[inline(always)]
    fn inputs(&mut self, node: NodeId) -> Inputs {
        let mut queue = self.by_node[node as usize];
        if queue.oldest == NONE {
            return (node, [None; 2]);
        }
        if queue.oldest > queue.front_end {
            self.turn_over(&mut queue);
        }
        while queue.summed < queue.newest {
            let next = self.arrival(queue.summed).next;
            let cell = self.arrival(next).cell;
            match queue.summed == queue.front_end {
                true => queue.sum = self.draft.copy(cell, Via::Wait),
                false => self.draft.join(cell, queue.sum, Via::Wait),
            }
            queue.summed = next;
        }
        self.by_node[node as usize] = queue;
        let back = (queue.summed > queue.front_end).then_some(queue.sum);
        (node, [Some(self.arrival(queue.oldest).cell), back])
    }

    /// Makes all of `queue` its front.
    #[inline(always)]
    fn turn_over(&mut self, queue: &mut Queue) {
        let mut number = queue.oldest;
        self.turning.clear();
        while number != NONE {
            let Arrival { cell, next, .. } = *self.arrival(number);
            self.turning.push(cell);
            number = next;
        }
        self.turning
            .windows(2)
            .rev()
            .for_each(|cells| self.draft.join(cells[1], cells[0], Via::Wait));
        queue.front_end = queue.newest;
        queue.summed = queue.newest;
    }

    /// Makes the `moves` within a tie. `closed` then has, for each of their nodes, a cell with all
    /// that leaves it in this tie.
    fn close(&mut self, moves: Vec<[NodeId; 2]>, closed: &mut HashMap<NodeId, Cell>) {
        if !closed.is_empty() {
            // Sorted, so that the cells are numbered alike on every run.
            let mut cells: Vec<Cell> = std::mem::take(closed).into_values().collect();
            cells.sort_unstable();
            cells.into_iter().for_each(|cell| self.draft.free(cell));
        }
        for nodes in moves {
            let [from, to] = nodes.map(|node| {
                *closed.entry(node).or_insert_with(|| {
                    let (first, others) = self.inputs(node);
                    self.draft.gather(first, others.into_iter().flatten(), Via::Wait)
                })
            });
            self.draft.join(from, to, Via::Hop);
        }
    }
}
