//! Proves yes at a cut in the middle of the values. Every path is at some node when it crosses the
//! cut, so s reaches t if some node is reached from s below the cut and reaches t above it. In a
//! circuit, any cell serves as such a node.
//!
//! A round gives 512 of them a lane each, and costs half a scan each way. Counting the paths on
//! both sides of every node lets the rounds take the most promising nodes first. The lanes are a
//! partial 2-hop cover in bits, as in Akiba, Iwata and Yoshida (SIGMOD 2013).

use std::cmp::Reverse;

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Cell, Count, Lanes, Reach, Scan, Track};
use crate::support::{Pages, both, prefetch};
use crate::view::Open;

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;
const MOST_ROUNDS: usize = 128;

/// Rounds of landmarks at the cut. Nothing is prepared before the first.
#[derive(Default)]
pub(crate) struct Middle<'a>(Option<Rounds<'a>>);

struct Rounds<'a> {
    /// The cells not used yet, best last.
    landmarks: Vec<Cell>,
    /// Those that give the sources their lanes, and the targets theirs.
    scans: [Scan<'a, Reach<WORDS>>; 2],
}

impl Middle<'_> {
    /// Bytes for each cell in a round, a long tie included.
    pub const CELL_BYTES: usize = 4 * 8 * WORDS + 16;
}

impl<'a> Method<OpenPairs<'a>> for Middle<'a> {
    const NAME: &'static str = "middle landmarks";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter;
        no: Zigzag, MaxSpan, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::two_scans(task, 8 * WORDS) / 2.0
    }

    fn settle(&mut self, task: &mut OpenPairs<'a>) -> Result<()> {
        let track = &task.track()?;
        if !task.track_has_room(Self::CELL_BYTES) {
            return Ok(());
        }
        let rounds = match &mut self.0 {
            Some(rounds) => rounds,
            unprepared => unprepared.insert(Rounds {
                landmarks: rated_landmarks(track)?,
                scans: Side::BOTH.map(|side| Scan::new(track, side.opposite(), Reach)),
            }),
        };
        let landmarks = rounds.landmarks.split_off(rounds.landmarks.len().saturating_sub(LANES));
        let [ahead, behind] = &mut rounds.scans;
        let filled = rayon::join(|| fill(ahead, &landmarks), || fill(behind, &landmarks));
        filled.0.and(filled.1)?;
        let (ahead, behind) = (&*ahead.values, &*behind.values);
        sift(task, || {
            |pairs: &[Open], at: usize| {
                if let Some([source, target]) = pairs.get(at + 16).map(|it| track.cells_of(it.ends))
                {
                    prefetch(ahead, source);
                    prefetch(behind, target);
                }
                let [source, target] = track.cells_of(pairs[at].ends);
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
    let mut scan = Scan::new(track, side, Count);
    let counts = &mut *scan.values;
    (0..track.view.nodes as NodeId).for_each(|node| counts[track.cell(side, node)] = 1);
    scan.cross(track.at_the_cut()[side].clone())?;
    Ok(scan.values)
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

/// Gives each node the lanes of the landmarks that `scan` leads to it from the cut.
fn fill(scan: &mut Scan<'_, Reach<WORDS>>, landmarks: &[Cell]) -> Result<()> {
    scan.values.fill([0; WORDS]);
    for (lane, &cell) in landmarks.iter().enumerate() {
        scan.label.seed(&mut scan.values[cell as usize], lane);
    }
    scan.cross(scan.track.at_the_cut()[scan.from.opposite()].clone())
}
