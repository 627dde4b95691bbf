//! Pairs, reach, rings and counts of pairs, a slice at a time.

use uptrail_compile::slices::{Id, Register};
use uptrail_io::pairs::PairRows;
use uptrail_io::value::ValueType;
use uptrail_io::{Column, Result, Side};
use uptrail_reach::slices::{Course, Found, Seed, SlicedPairs, lists, parts, sweep};

use super::parts::{Cover, Parts};
use super::rows::SeedRows;
use crate::seeds::Seeds;
use crate::session::batches::Answerer;
use crate::session::rows::NodeRows;
use crate::session::state::{Session, Window};
use crate::session::strangers::Strangers;
use crate::words::Method;

/// Merging costs about as much for each edge as so many passes of the sweep, or so many entries of lists.
const PASSES_PER_MERGE: usize = 4;
const ENTRIES_PER_MERGED_EDGE: u64 = 2;
/// Slices are merged by choice only in a budget of so many times their size. Where nodes have few edges,
/// their names can take that much while they are compiled.
const ROOM_TO_MERGE: u64 = 3;
/// What a node takes while it is asked about as a pair, and the fewest that are asked about together.
const RING_BYTES: usize = 1 << 10;
const FEWEST_RINGS: usize = 1 << 12;

/// A session whose question can be answered slice by slice.
#[derive(Clone, Copy)]
pub(in crate::session) struct Sliced<'a> {
    session: &'a Session<'a>,
    window: &'a Window<'a>,
}

impl Session<'_> {
    /// Unless the window has one index, or the question needs it to.
    pub(in crate::session) fn sliced(&self) -> Option<Sliced<'_>> {
        let window = self.window.as_ref().filter(|window| window.slices.len() > 1)?;
        let (values, context) = (
            self.outline.values(),
            self.context(self.outline, &self.question, self.setup.progress),
        );
        // The keys of big integers, and the ranks of ends with several parts, compare within a slice only.
        let has_common_keys =
            values.parts().all(|part| part.domain.value_type != ValueType::BigInteger)
                && !(values.have_parts() && self.outline.has_ends());
        let has_method = sweep::supports(&context) || self.question.max_span.is_some();
        (has_common_keys && has_method).then_some(Sliced { session: self, window })
    }

    /// The same for counts, unless merging is quicker. The window has at least the nodes of its first slice.
    pub(in crate::session) fn sliced_for_counts(&self) -> Option<Sliced<'_>> {
        let sliced = self.sliced()?;
        let nodes =
            sliced.window.graph.slice(sliced.window.slices.start).map_or(0, |it| it.nodes());
        let has_span = self.question.max_span.is_some();
        let merges =
            has_span && sliced.may_merge() || matches!(sliced.cover_for(nodes), Cover::Merged);
        (!merges).then_some(sliced)
    }
}

impl<'a> Sliced<'a> {
    fn edges(self) -> u64 {
        self.window.graph.edges(self.window.slices.clone())
    }

    fn may_merge(self) -> bool {
        let Session { options, setup, .. } = self.session;
        let bytes = self.window.graph.bytes(self.window.slices.clone());
        options.method == Method::Auto && ROOM_TO_MERGE * bytes <= setup.resources.memory as u64
    }

    /// How to lay the window out for paths from so many `origins`.
    fn cover_for(self, origins: usize) -> Cover {
        let Session { outline, question, setup, .. } = self.session;
        let is_dear = match question.max_span {
            Some(span) => {
                let ranges = &self.window.graph.ranges()[self.window.slices.clone()];
                let is_within_span = |two: &&[[_; 2]]| {
                    outline.values().domain().distance(two[0][0], two[1][0]) <= span
                };
                2 * ranges.windows(2).filter(is_within_span).count() >= ranges.len()
            }
            None => {
                sweep::passes(&self.session.context(outline, question, setup.progress), origins)
                    > PASSES_PER_MERGE
            }
        };
        match self.may_merge() && (is_dear || self.is_merged()) {
            true => Cover::Merged,
            false => question.max_span.map_or(Cover::Slices, Cover::Bridged),
        }
    }

    fn is_merged(self) -> bool {
        self.window.merged[0].get().is_some()
    }

    fn on<T>(self, cover: Cover, ask: impl FnOnce(Course<'_>) -> Result<T>) -> Result<T> {
        let Self { session, window } = self;
        let outline = &session.context(session.outline, &session.question, session.setup.progress);
        let result =
            ask(Course { outline, slices: &Parts { session, window, cover }, edges: self.edges() });
        session.record(outline);
        result
    }

    fn register(self) -> Register<'a> {
        let resources = &self.session.setup.resources;
        Register::new(resources.memory / 4, &resources.temp_dir)
    }

    /// Enters all nodes of the window.
    fn enter_nodes(self, register: &mut Register<'_>) -> Result<()> {
        let Window { graph, slices, .. } = self.window;
        graph.enter_nodes(slices.clone(), register, self.session.setup.progress)
    }

    /// The id of each of `names`.
    fn enter(self, names: &Column, register: &mut Register<'_>) -> Result<Vec<Id>> {
        let (names, mut scratch) = (self.session.as_spelled(names), Vec::new());
        (0..names.len()).map(|row| register.enter(names.name(row, &mut scratch))).collect()
    }

    pub fn answerer(self) -> Answerer<'a, bool> {
        let answer = move |chunks: &[PairRows], strangers: &mut Strangers| {
            let all_rows = |chunk: &PairRows| [(); 2].map(|()| (0..chunk.len() as u32).collect());
            let suspects = chunks.iter().map(all_rows).collect();
            strangers.add(
                chunks,
                suspects,
                &self.session.catalog(),
                self.session.options.unknown,
            )?;

            let (mut register, mut pairs) = (self.register(), Vec::new());
            for chunk in chunks {
                let [sources, targets] =
                    chunk.ends.each_ref().map(|it| self.enter(it, &mut register));
                pairs.extend(sources?.into_iter().zip(targets?).map(<[Id; 2]>::from));
            }
            let windows = chunks.iter().flat_map(|chunk| &chunk.windows).copied().collect();
            self.settle(SlicedPairs::new(pairs, windows), &mut register)
        };
        Answerer { graph: self.session.outline, answer: Box::new(answer) }
    }

    fn settle(self, mut task: SlicedPairs, register: &mut Register<'_>) -> Result<Vec<bool>> {
        if !self.is_merged() {
            let affordable =
                if self.may_merge() { ENTRIES_PER_MERGED_EDGE * self.edges() } else { u64::MAX };
            self.on(Cover::Slices, |course| {
                lists::settle(&mut task, affordable, course, register)
            })?;
        }
        if task.open() > 0 {
            let cover = self.cover_for(task.open());
            self.on(cover, |course| match cover {
                Cover::Slices => sweep::reachable(&mut task, course, register),
                Cover::Bridged(_) | Cover::Merged => parts::reachable(&mut task, course, register),
            })?;
        }
        Ok(task.into_answers())
    }

    pub fn rings(self) -> Result<NodeRows<'a, ()>> {
        let mut register = self.register();
        self.enter_nodes(&mut register)?;
        let (all, mut on_rings): (Vec<_>, _) = ((0..register.len() as Id).collect(), Vec::new());
        for ids in all.chunks((self.session.setup.resources.memory / RING_BYTES).max(FEWEST_RINGS))
        {
            let task = SlicedPairs::new(ids.iter().map(|&id| [id; 2]).collect(), Vec::new());
            let answers = self.settle(task, &mut register)?;
            on_rings.extend(ids.iter().zip(answers).filter(|it| it.1).map(|(&id, _)| (id, ())));
        }
        Ok(NodeRows::of_slices(register, on_rings))
    }

    pub fn reach(self, seeds: Seeds, side: Side) -> Result<NodeRows<'a, Found>> {
        let (mut names, mut register) = (Column::default(), self.register());
        self.session.for_each_joint_seed((seeds, side), |name| {
            names.push_text(name.as_bytes());
            Ok(())
        })?;
        let (seeds, cover) = (self.enter(&names, &mut register)?, self.cover_for(1));
        let found = self.on(cover, |course| match cover {
            Cover::Slices => sweep::reach(&seeds, side, course, &mut register),
            Cover::Bridged(_) | Cover::Merged => parts::reach(&seeds, side, course, &mut register),
        })?;
        Ok(NodeRows::of_slices(register, found.into_iter().map(|it| (it.node, it)).collect()))
    }

    /// `take` gets the rows of some seeds, and then of the next.
    pub fn reach_each(
        self,
        seeds: Seeds,
        side: Side,
        take: &mut dyn FnMut(SeedRows<'_>) -> Result<()>,
    ) -> Result<()> {
        let (mut names, mut windows, mut register) =
            (Column::default(), Vec::new(), self.register());
        self.session.for_each_seed((seeds, side), self.session.outline, |name, bounds| {
            names.push_text(name.as_bytes());
            windows.push(bounds.unwrap_or(Seed::ANY_VALUE));
            Ok(())
        })?;
        let ids = self.enter(&names, &mut register)?;
        let seeds: Vec<_> =
            ids.into_iter().zip(windows).map(|(id, window)| Seed { id, window }).collect();
        let take =
            &mut |found, register: &Register<'_>| take(SeedRows::new(register, &seeds, found));
        let cover = self.cover_for(seeds.len());
        self.on(cover, |course| match cover {
            Cover::Slices => sweep::reach_each(&seeds, side, course, &mut register, take),
            Cover::Bridged(_) | Cover::Merged => {
                parts::reach_each(&seeds, side, course, &mut register, take)
            }
        })
    }

    /// For each node of the window in some order, how many others reach it.
    pub fn count_all(self) -> Result<Vec<u32>> {
        self.counts(Side::Target, &mut self.register())
    }

    /// For every node of the graph, how many others a path joins it to as this `side`.
    pub fn count_by(self, side: Side) -> Result<NodeRows<'a, u32>> {
        let mut register = self.register();
        let mut counts = self.counts(side, &mut register)?;
        let graph = self.window.graph;
        graph.enter_nodes(graph.all(), &mut register, self.session.setup.progress)?;
        counts.resize(register.len(), 0);
        Ok(NodeRows::of_slices(register, (0..).zip(counts).collect()))
    }

    fn counts(self, side: Side, register: &mut Register<'_>) -> Result<Vec<u32>> {
        let Some(span) = self.session.question.max_span else {
            return self.on(Cover::Slices, |course| sweep::count_pairs(side, course, register));
        };
        self.enter_nodes(register)?;
        self.on(Cover::Bridged(span), |course| parts::count_pairs(side, course, register))
    }
}
