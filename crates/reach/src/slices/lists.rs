//! Settles plain pairs by what passes the borders: each source lists the nodes that it has reached by a
//! border, each target those that reach it from there on, and the two lists are joined.
//!
//! Where there is a hub the lists stay short, because one halts at the slice in which it would come to
//! the hub. If the source does so in an earlier slice than the target, they are joined through it. If
//! in a later one, both are complete at some border. If in the same one, that slice is asked about
//! their frontiers. Without a hub, all lists go to the middle border, as 2-hop labels (Cohen and
//! others, 2003). A pair whose list grows too long is left open.

use rayon::prelude::*;
use uptrail_compile::slices::{Id, Register};
use uptrail_io::{Result, Side};

use super::course::{Course, Rounds};
use super::growth::{Entry, Halt, Limits, List, grow};
use super::tasks::SlicedPairs;
use crate::ask::{reachable, view_of};
use crate::context::{Batch, Context, Strategy};
use crate::methods::Hub;
use crate::need::{Needs, needs};

const HONOURS: Needs = needs! {
    yes: Filter;
    no: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
};

/// A hub is on one edge in so many, and so a list is seldom longer before it comes there.
const HUB_RARITY: usize = 1 << 11;
/// An entry of a list costs as much as the sweep takes for one lane and so many edges.
const EDGES_PER_ENTRY: u64 = 1 << 12;
/// What an entry takes at most while its list grows.
const ENTRY_BYTES: usize = 2 * size_of::<Entry>();
/// The first round without a hub has at most so many pairs, to see what one costs.
const PILOT: usize = 1 << 10;
/// A slice is asked about the frontiers of a pair only if they make no more pairs than this.
const MOST_PRODUCT: usize = 1 << 10;
/// To a hub, few pairs have long lists, and each that is left open would cost a sweep.
const MOST_PRODUCT_AT_HUB: usize = 1 << 17;

/// Settles the pairs that it can. Without a hub, it gives up if the lists of all would have more than
/// so many `affordable` entries.
pub fn settle(
    task: &mut SlicedPairs,
    affordable: u64,
    course: Course<'_>,
    register: &mut Register<'_>,
) -> Result<()> {
    let Course { outline, .. } = course;
    let applies = HONOURS.cover(outline.rule.needs())
        && !outline.rule.question().same_label
        && task.windows.is_empty()
        && outline.strategy != Strategy::Sweep;
    if !applies || task.open.is_empty() || course.len() == 0 {
        return Ok(());
    }
    if let Some(hub) = course.with(course.len() / 2, |context| choose_hub(context, register))? {
        let attempt = Attempt::new(course, Some(hub), HUB_RARITY, [course.len(); 2]);
        let (verdicts, _) = attempt.judge(&open_pairs(task), register)?;
        outline.credit("lists to a hub", task.settle(verdicts));
    }
    let verdicts = meet_in_the_middle(&open_pairs(task), affordable, course, register)?;
    outline.credit("lists to the middle", task.settle(verdicts));
    Ok(())
}

fn open_pairs(task: &SlicedPairs) -> Vec<[Id; 2]> {
    task.open.iter().map(|&index| task.pairs[index as usize]).collect()
}

fn choose_hub(context: &Context<'_>, register: &mut Register<'_>) -> Result<Option<Id>> {
    let view = view_of(context)?;
    let is_hub = |&(_, degree): &(_, usize)| degree * HUB_RARITY >= view.edges.len();
    let hub = Hub::candidates(&view).into_iter().next().filter(is_hub);
    hub.map(|(node, _)| register.enter(context.whole.names().get(node))).transpose()
}

/// The verdicts of the first `pairs`, for as long as that pays.
fn meet_in_the_middle(
    pairs: &[[Id; 2]],
    affordable: u64,
    course: Course<'_>,
    register: &mut Register<'_>,
) -> Result<Vec<Option<bool>>> {
    let longest = ((course.edges / EDGES_PER_ENTRY) as usize).max(HUB_RARITY / 8);
    let pair_bytes = (2 * longest * ENTRY_BYTES).max(course.memory() / PILOT);
    // The lists of a round may be twice as long as those before.
    let mut rounds = Rounds::new(pairs.len(), pair_bytes / 2, course.memory() / 2);
    let (mut verdicts, half) = (Vec::new(), course.len() / 2);
    while let Some(round) = rounds.next() {
        let attempt = Attempt::new(course, None, longest, [half, course.len() - half]);
        let (own, entries) = attempt.judge(&pairs[round.clone()], register)?;
        let still_to_list = (entries / round.len()) as u64 * (pairs.len() - round.end) as u64;
        let pays = 2 * own.iter().flatten().count() >= round.len() && still_to_list <= affordable;
        verdicts.extend(own);
        if !pays {
            break;
        }
        rounds.took(entries * ENTRY_BYTES + 2 * round.len() * size_of::<List>());
    }
    Ok(verdicts)
}

/// The lists of both sides, grown once.
struct Attempt<'a> {
    course: Course<'a>,
    limits: Limits,
    /// How many slices each side crosses at most.
    reach: [usize; 2],
}

/// What two lists say of their pair.
enum Verdict {
    Settled(bool),
    /// It depends on the one slice that neither has crossed.
    UpTo(usize),
    Open,
}

impl<'a> Attempt<'a> {
    fn new(course: Course<'a>, hub: Option<Id>, longest: usize, reach: [usize; 2]) -> Self {
        let room = (course.memory() / ENTRY_BYTES).max(HUB_RARITY).into();
        Self { course, limits: Limits { hub, longest, room }, reach }
    }

    /// The slice that this `side` comes to after it has `crossed` so many.
    fn slice(&self, side: Side, crossed: usize) -> usize {
        let rises = self.course.outline.rule.question().rises_from(side);
        if rises { crossed } else { self.course.len() - 1 - crossed }
    }

    /// What is known of each pair, and how many entries that took.
    fn judge(
        &self,
        pairs: &[[Id; 2]],
        register: &mut Register<'_>,
    ) -> Result<(Vec<Option<bool>>, usize)> {
        let (sources, source_places) = self.lists(pairs, Side::Source, register)?;
        let (targets, target_places) = self.lists(pairs, Side::Target, register)?;
        let lists_of = |nth: usize| {
            [&sources[source_places[nth] as usize], &targets[target_places[nth] as usize]]
        };
        let verdicts: Vec<_> =
            (0..pairs.len()).into_par_iter().map(|nth| self.compare(lists_of(nth))).collect();

        let (mut known, mut by_slice) =
            (vec![None; pairs.len()], vec![Vec::new(); self.course.len()]);
        for (nth, verdict) in verdicts.into_iter().enumerate() {
            match verdict {
                Verdict::Settled(answer) => known[nth] = Some(answer),
                Verdict::UpTo(slice) => by_slice[slice].push(nth),
                Verdict::Open => {}
            }
        }
        for (slice, waiting) in by_slice.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let lists: Vec<_> = waiting.iter().map(|&nth| lists_of(nth)).collect();
            let answers =
                self.course.with(slice, |context| join_within(&lists, context, register))?;
            waiting.iter().zip(answers).for_each(|(&nth, answer)| known[nth] = Some(answer));
        }
        Ok((known, sources.iter().chain(&targets).map(|list| list.entries.len()).sum()))
    }

    /// A list for each distinct node at this `side` of `pairs`, and the place of each pair's.
    fn lists(
        &self,
        pairs: &[[Id; 2]],
        side: Side,
        register: &mut Register<'_>,
    ) -> Result<(Vec<List>, Vec<u32>)> {
        let (mut lists, mut places) =
            (Vec::new(), self.course.outline.array::<u32>(register.len(), 8)?);
        let place_of = |pair: &[Id; 2]| {
            let place = &mut places[pair[side] as usize];
            if *place == 0 {
                lists.push(List::new(pair[side]));
                *place = lists.len() as u32;
            }
            *place - 1
        };
        let own_places = pairs.iter().map(place_of).collect();
        for crossed in 0..self.reach[side] {
            if lists.iter().all(|list| list.halt.is_some()) {
                break;
            }
            let slice = self.slice(side, crossed);
            self.course
                .with(slice, |context| grow(&mut lists, side, &self.limits, context, register))?;
        }
        Ok((lists, own_places))
    }

    fn compare(&self, [source, target]: [&List; 2]) -> Verdict {
        let uncrossed =
            self.course.len().saturating_sub((source.crossed + target.crossed) as usize);
        let most = if self.limits.hub.is_some() { MOST_PRODUCT_AT_HUB } else { MOST_PRODUCT };
        match uncrossed {
            2.. if [source.halt, target.halt] == [Some(Halt::AtHub); 2] => Verdict::Settled(true),
            _ if meet(source, target, self.course.len()) => Verdict::Settled(true),
            0 => Verdict::Settled(false),
            1 if product([source, target]) <= most => {
                Verdict::UpTo(self.slice(Side::Source, source.crossed as usize))
            }
            _ => Verdict::Open,
        }
    }
}

/// Whether the lists have a path, among so many `slices`. It may pass a node that both come to
/// without sharing a slice.
fn meet(source: &List, target: &List, slices: usize) -> bool {
    let (mut ours, mut theirs) = (&source.entries[..], &target.entries[..]);
    while let ([own, ..], [other, ..]) = (ours, theirs) {
        if own.id == other.id && own.slices as usize + other.slices as usize <= slices {
            return true;
        }
        (ours, theirs) =
            (&ours[usize::from(own.id <= other.id)..], &theirs[usize::from(other.id <= own.id)..]);
    }
    source.has(target.origin) || target.has(source.origin)
}

fn product(lists: [&List; 2]) -> usize {
    lists.iter().map(|list| list.entries.len() + 1).product()
}

/// For each two `lists`, whether a path within the slice joins their frontiers.
fn join_within(
    lists: &[[&List; 2]],
    context: &Context<'_>,
    register: &Register<'_>,
) -> Result<Vec<bool>> {
    const PAIR_BYTES: usize = 256;
    let (mut joined, mut pairs, mut owners) = (vec![false; lists.len()], Vec::new(), Vec::new());
    for (nth, [source, target]) in lists.iter().enumerate() {
        pairs
            .extend(source.frontier().flat_map(|from| target.frontier().map(move |to| [from, to])));
        owners.resize(pairs.len(), nth);
        if nth + 1 == lists.len()
            || pairs.len() > (context.memory / PAIR_BYTES).clamp(1 << 12, 1 << 24)
        {
            let nodes = register.nodes_in(context.whole, pairs.as_flattened());
            let answers = reachable(context, Batch { pairs: nodes.as_chunks().0, windows: &[] })?;
            owners.drain(..).zip(answers).for_each(|(owner, answer)| joined[owner] |= answer);
            pairs.clear();
        }
    }
    Ok(joined)
}
