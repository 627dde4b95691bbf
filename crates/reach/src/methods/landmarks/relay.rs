//! A landmark's scan, on many threads. The values are cut into *legs*, which are scanned at once.
//!
//! Each *runner* starts from nothing at a leg of its own. It is then handed all that those before it
//! have found, and goes on to the next leg, for three *laps*. This misses only paths that need more
//! legs than that, which a landmark may do, since it only proves yes. It is nearly three times the
//! work, so it needs some threads to pay.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_io::{Result, Side};

use crate::methods::costs;
use crate::methods::tasks::OpenPairs;
use crate::scan::{Label, Scan, Track, Wiring};
use crate::support::{LEAST_SHARE, Pages};

/// With two, a tenth of the proofs are lost, and searching for them costs more than a lap.
const LAPS: usize = 3;
/// With fewer threads for a side, one scan is as quick.
const FEWEST_RUNNERS: usize = 5;
/// More would mostly hand over, and miss more paths.
const MOST_RUNNERS: usize = 16;

/// A label whose values can be handed from one leg to the next.
pub(super) trait Relayed: Label + Clone + Send + Sync {
    /// What a node holds after two legs in a row, each of which has found one of these.
    fn handed_on(earlier: Self::Value, later: Self::Value) -> Self::Value;
}

/// How many threads scan from each side, with values of so many `bytes`.
pub(super) fn runners(task: &OpenPairs<'_>, bytes: usize) -> usize {
    let (view, edges) = (task.view, task.view.positions().len());
    // Each has values of its own, and as many again for a long tie.
    let with_room = view.context.memory / 2 / (4 * bytes * view.nodes).max(1);
    // Handing over must not cost more than a leg.
    let with_work = edges / view.nodes.max(1);
    let runners =
        (rayon::current_num_threads() / 2).min(with_room).min(with_work).min(MOST_RUNNERS);
    if runners >= FEWEST_RUNNERS && task.windows.is_empty() { runners } else { 1 }
}

/// The same for the track of the task's rule. A circuit has one, since its cells change their use.
pub(super) fn runners_on_track(task: &OpenPairs<'_>, bytes: usize) -> usize {
    if Wiring(task.view).is_needed() { 1 } else { runners(task, bytes) }
}

/// The time of a relay of so many `runners`, as a share of that of one scan.
pub(super) fn share_of_a_scan(runners: usize) -> f64 {
    if runners == 1 { 1.0 } else { costs::RELAY_LAP * LAPS as f64 / (runners + LAPS - 1) as f64 }
}

/// The scans of the runners from one side, on the edges.
pub(super) struct Relay<'a, L: Label> {
    pub scans: Vec<Scan<'a, L>>,
}

impl<'a, L: Relayed> Relay<'a, L> {
    pub fn new(track: &Track<'a>, from: Side, label: &L, runners: usize) -> Self {
        Self { scans: (0..runners).map(|_| Scan::new(track, from, label.clone())).collect() }
    }

    /// What the nodes hold in the end. One runner makes an ordinary scan, on any track.
    pub fn run(mut self) -> Result<Pages<L::Value>> {
        let runners = self.scans.len();
        let laps = if runners > 1 { LAPS } else { 1 };
        let legs = self.legs(runners + laps - 1);
        for lap in 0..laps {
            self.cross(&legs[lap..])?;
            self.hand_on();
        }
        Ok(self.scans.swap_remove(runners - 1).values)
    }

    /// The steps, cut between ties into so many `legs`, in the order of the scan.
    pub fn legs(&self, legs: usize) -> Vec<Range<usize>> {
        let (Scan { track, from, .. }, steps) = (&self.scans[0], self.scans[0].track.steps());
        let cut = |nth: usize| match steps.start + steps.len() * nth / legs {
            step if nth == 0 || nth == legs => step,
            step => track.view.ties.next(step..steps.end, false),
        };
        let mut all: Vec<_> = (0..legs).map(|nth| cut(nth)..cut(nth + 1)).collect();
        if *from == Side::Target {
            all.reverse();
        }
        all
    }

    /// Has each runner cross one of the first `legs`.
    pub fn cross(&mut self, legs: &[Range<usize>]) -> Result<()> {
        self.scans
            .par_iter_mut()
            .zip(legs)
            .with_max_len(1)
            .try_for_each(|(scan, leg)| scan.cross(leg.clone()))
    }

    /// Gives each runner what those before it hold.
    pub fn hand_on(&mut self) {
        self.for_some_nodes(|runners| {
            for later in 1..runners.len() {
                let [.., earlier, later] = &mut runners[..=later] else { continue };
                later
                    .iter_mut()
                    .zip(&**earlier)
                    .for_each(|(own, &it)| *own = L::handed_on(it, *own));
            }
        });
    }

    /// Shows `work` the values of all runners, if there are several, for one range of nodes after
    /// another on all threads.
    pub fn for_some_nodes(&mut self, work: impl Fn(&mut [&mut [L::Value]]) + Sync) {
        if self.scans.len() == 1 {
            return;
        }
        let mut chunks: Vec<_> =
            self.scans.iter_mut().map(|it| it.values.chunks_mut(LEAST_SHARE)).collect();
        let next_range = || chunks.iter_mut().map(Iterator::next).collect::<Option<Vec<_>>>();
        let ranges: Vec<_> = std::iter::from_fn(next_range).collect();
        ranges.into_par_iter().for_each(|mut runners| work(&mut runners));
    }
}
