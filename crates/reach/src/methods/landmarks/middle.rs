//! Cuts the values in the middle. Every path is at some node when it crosses the cut, so s reaches
//! t if some node is reached from s below the cut and reaches t above it. In a circuit, any cell
//! serves as such a node.
//!
//! A round gives 512 of them a lane each, and costs half a sweep each way. Counting the paths on
//! both sides of every node first lets the rounds take the most promising nodes first.

use std::cmp::Reverse;

use uptrail_compile::NodeId;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::sift;
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Count, Lanes, Spread, Track};
use crate::support::both;
use crate::view::Open;

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;
const MOST_ROUNDS: usize = 128;

/// Rounds of landmarks at the cut. Nothing is prepared before the first.
#[derive(Default)]
pub(crate) struct Middle(Option<Rounds>);

struct Rounds {
    /// The cells not used yet, best last.
    landmarks: Vec<u32>,
    lanes: [Pages<Lanes<WORDS>>; 2],
}

impl Middle {
    /// Bytes for each cell in a round, a long tie included.
    pub const CELL_BYTES: usize = 4 * 8 * WORDS + 16;
}

impl Method<OpenPairs<'_>> for Middle {
    const NAME: &'static str = "middle landmarks";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, AmountRange;
        no: Zigzag, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::two_passes(task, 8 * WORDS) / 2.0
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let track = &task.track()?;
        if !task.track_has_room(Self::CELL_BYTES) {
            return Ok(());
        }
        let rounds = match &mut self.0 {
            Some(rounds) => rounds,
            unprepared => unprepared.insert(Rounds {
                landmarks: rated_landmarks(track)?,
                lanes: Side::BOTH.map(|_| Pages::zeroed(track.cells())),
            }),
        };
        let landmarks = rounds.landmarks.split_off(rounds.landmarks.len().saturating_sub(LANES));
        let [ahead, behind] = rounds.lanes.each_mut().map(|lanes| &mut **lanes);
        let (filled_ahead, filled_behind) = rayon::join(
            || fill(track, &landmarks, Side::Source, ahead),
            || fill(track, &landmarks, Side::Target, behind),
        );
        filled_ahead.and(filled_behind)?;
        sift(task, || {
            |pairs: &[Open], at: usize| {
                if let Some([source, target]) = pairs.get(at + 16).map(|it| track.cells_of(it)) {
                    prefetch(ahead, source);
                    prefetch(behind, target);
                }
                let [source, target] = track.cells_of(&pairs[at]);
                let common =
                    ahead[source].iter().zip(behind[target]).fold(0, |any, (a, b)| any | a & b);
                // A landmark has its own lane on both sides without any path.
                let is_empty_path = || source == target && landmarks.contains(&(source as u32));
                (common != 0 && !is_empty_path()).then_some(true)
            }
        })
    }
}

/// For each cell at the cut, the paths between it and any node at this `side`, empty ones included.
fn count_paths(track: &Track<'_>, side: Side) -> Result<Pages<u32>> {
    let mut pages = Pages::zeroed(track.cells());
    let counts = &mut *pages;
    (0..track.view.nodes as NodeId).for_each(|node| counts[track.cell(side, node)] = 1);
    track.run(side, track.halves()[side].clone(), Count { avoided: track.avoided(), counts })?;
    Ok(pages)
}

/// The cells at which most paths cross the cut, best last.
fn rated_landmarks(track: &Track<'_>) -> Result<Vec<u32>> {
    let [arriving, leaving] = both(|side| count_paths(track, side));
    let (arriving, leaving) = (&*arriving?, &*leaving?);
    let rating = |&cell: &u32| {
        let crossing = u64::from(leaving[cell as usize]) * u64::from(arriving[cell as usize]);
        (Reverse(crossing), cell)
    };
    let avoided = track.avoided();
    let mut landmarks: Vec<_> =
        (0..track.cells() as u32).filter(|&cell| !avoided.contains(cell)).collect();
    if landmarks.len() > MOST_ROUNDS * LANES {
        landmarks.select_nth_unstable_by_key(MOST_ROUNDS * LANES, rating);
        landmarks.truncate(MOST_ROUNDS * LANES);
    }
    landmarks.sort_by_cached_key(|cell| Reverse(rating(cell)));
    Ok(landmarks)
}

/// Gives each node, as this `side` of a path, the lanes of the landmarks at the path's other end.
fn fill(
    track: &Track<'_>,
    landmarks: &[u32],
    side: Side,
    lanes: &mut [Lanes<WORDS>],
) -> Result<()> {
    lanes.fill([0; WORDS]);
    for (lane, &cell) in landmarks.iter().enumerate() {
        lanes[cell as usize][lane / 64] = 1 << (lane % 64);
    }
    let flow = Spread { avoided: track.avoided(), lanes };
    track.run(side.opposite(), track.halves()[side].clone(), flow)
}
