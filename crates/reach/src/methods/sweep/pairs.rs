//! Answers pairs by sweeps. A pair with a window of its own has its lane seeded where the scan
//! enters that window, and read where it leaves it.

use std::ops::Range;

use uptrail_compile::Rank;
use uptrail_io::{Result, Side};

use super::convoys::Convoys;
use super::foremost::{self, Foremost};
use super::lineup::{boundaries, lanes_for};
use super::sizing::{Kind, Sweep, with_label};
use super::spans::{self, Spans};
use super::sweeper::Sweeper;
use crate::methods::costs;
use crate::methods::method::{Cost, Method, Task};
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Extent, Lanes, Track, Wiring};
use crate::view::Open;

impl Sweep {
    /// The cheapest sweep for these pairs, if there can be one.
    pub fn for_pairs(task: &OpenPairs<'_>) -> Option<Result<Self>> {
        let (view, needs) = (task.view, task.needs());
        let of_kind = |kind| Self::new(view, needs, kind, lanes_for(task, kind));
        let sweep = of_kind(Kind::serving(view, needs)?);
        if !task.windows.is_empty()
            && Kind::Starts.honours().cover(needs)
            && let Some(Ok(by_entry)) = &sweep
            && let Some(Ok(by_origin)) = of_kind(Kind::Starts)
            && by_origin.estimate(task) < by_entry.estimate(task)
        {
            return Some(Ok(by_origin));
        }
        sweep
    }
}

impl Method<OpenPairs<'_>> for Sweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
        no: FewestHops;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let view = task.view;
        let (extent, preparing) = match task.wired_extent() {
            _ if !self.is_wired => (Extent::of_edges(view), costs::closures(task)),
            Some(extent) => (extent, 0.0),
            None => (Wiring(view).extent(), costs::wiring(view)),
        };
        let pairs = task.pairs.len();
        preparing + self.scans_cost(view, extent, pairs) + pairs as f64 * costs::SWEEP_PAIR
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let (view, side) = (task.view, self.side);
        let track = match self.is_wired {
            true => Track::of_circuit(view, task.circuit()?),
            false => Track::of_edges(view).exact(),
        };
        let (size, mut open) = (self.size(view, track.extent()), std::mem::take(&mut task.pairs));
        let pairs = self.line_up(task, size, &mut open);
        let origins = pairs.iter().map(|pairs| pairs[0].ends[side]).collect();
        let convoys = &Convoys { track, side, size, origins, pairs };
        match self.kind {
            Kind::Foremost => {
                for (index, path) in serve(task, convoys, Foremost, foremost::path)? {
                    task.answers.set(index, true);
                    task.paths.push((index, path));
                }
            }
            Kind::Spans => {
                task.tightest = vec![0..0; task.answers.len()];
                for (index, window) in serve(task, convoys, Spans::new(view, side), spans::window)?
                {
                    task.tightest[index as usize] = window;
                }
                open.retain(|pair| !task.tightest[pair.index as usize].is_empty());
                task.pairs = open;
            }
            _ => with_label!(convoys, label => answer(task, convoys, label))?,
        }
        Ok(())
    }
}

fn answer<L: Lanes>(task: &OpenPairs<'_>, convoys: &Convoys<'_>, label: L) -> Result<()> {
    let Convoys { ref track, side, .. } = *convoys;
    let read = |sweeper: &Sweeper<'_, L>, lane, pair: &Open| {
        let number = sweeper.lane_at(pair.ends[side.opposite()], lane);
        let entry = track.step_at(boundaries(task, pair, side)[0]);
        task.answers.set(pair.index, label.has_come_since(number, entry));
        None::<()>
    };
    serve(task, convoys, label.clone(), read).map(drop)
}

/// Something to do in a lane when the scan stands at a boundary.
struct Event<'a> {
    boundary: Rank,
    lane: u32,
    /// The pairs to read. Without any, the lane is seeded.
    pairs: &'a [Open],
}

/// The events of `lanes`, in the order in which a scan from `side` comes to them.
fn events<'a>(task: &OpenPairs<'_>, lanes: &[&'a [Open]], side: Side) -> Vec<Event<'a>> {
    let order = |rank: Rank| if side == Side::Source { rank } else { !rank };
    let mut events = Vec::new();
    for (lane, &pairs) in (0..).zip(lanes) {
        let mut first_entry = Rank::MAX;
        for pairs in pairs.chunks(if task.windows.is_empty() { pairs.len() } else { 1 }) {
            let [entry, exit] = boundaries(task, &pairs[0], side);
            first_entry = first_entry.min(order(entry));
            events.push(Event { boundary: exit, lane, pairs });
        }
        events.push(Event { boundary: order(first_entry), lane, pairs: &[] });
    }
    events.sort_unstable_by_key(|event| (order(event.boundary), !event.pairs.is_empty()));
    events
}

/// Makes all scans, and gives what `read` finds for each pair, with the pair's place in the batch.
fn serve<L: Lanes, T: Send>(
    task: &OpenPairs<'_>,
    convoys: &Convoys<'_>,
    label: L,
    read: impl Fn(&Sweeper<'_, L>, usize, &Open) -> Option<T> + Sync,
) -> Result<Vec<(u32, T)>> {
    let scan = |sweeper: &mut Sweeper<'_, L>, lanes: Range<usize>, found: &mut Vec<_>| {
        let (origins, lanes) = (&convoys.origins[lanes.clone()], &convoys.pairs[lanes]);
        let events = events(task, lanes, convoys.side);
        let [first, last] = [events[0].boundary, events[events.len() - 1].boundary];
        let far_ends = lanes.iter().enumerate().flat_map(|(lane, pairs)| {
            pairs.iter().map(move |pair| (pair.ends[convoys.side.opposite()], lane))
        });
        sweeper.scan.label.label.expect(far_ends);
        sweeper.begin(first.min(last)..first.max(last), origins.iter().copied());
        for events in events.chunk_by(|a, b| a.boundary == b.boundary) {
            sweeper.advance(events[0].boundary)?;
            for &Event { lane, pairs, .. } in events {
                let lane = lane as usize;
                if pairs.is_empty() {
                    sweeper.seed(origins[lane], lane, lanes[lane].iter().any(Open::is_a_ring));
                }
                found.extend(
                    pairs.iter().filter_map(|it| Some((it.index, read(sweeper, lane, it)?))),
                );
            }
        }
        Ok(())
    };
    Ok(convoys.run(label, Vec::new, scan)?.into_iter().flatten().collect())
}
