//! The wires for rules under which a path may wait at a node.
//!
//! A node's cell holds all that has arrived. Most edges can deliver there at once, since nothing
//! leaves their target before it may follow them. Only the others keep their value in a cell of
//! their own until then.

use uptrail_compile::Rank;
use uptrail_io::Result;

use super::draft::Draft;
use super::timetable::{Timetable, UnderWay};
use super::wires::Via;
use crate::support::BitSlice;

pub(super) fn wire(timetable: Timetable<'_>, draft: &mut Draft) -> Result<()> {
    let view = timetable.0;
    let must_wait = BitSlice(&timetable.left_before(|leg| leg.next.start)?);
    let (mut legs, mut under_way, mut tie) = (Vec::new(), UnderWay::default(), None);
    for chunk in timetable.chunks() {
        timetable.read(chunk, &mut legs);
        for leg in &legs {
            draft.begin(leg.position as usize);
            deliver(&mut under_way, leg.departs, draft);
            if view.rule.allows_ties() && tie.replace(leg.departs) != Some(leg.departs) {
                timetable
                    .closure(leg)
                    .into_iter()
                    .for_each(|[from, to]| draft.join(from, to, Via::Hop));
            }
            draft.record(leg.from, leg.to, Via::Hop);
            if !view.rule.may_pass(leg.to) {
                continue;
            }
            match must_wait.contains(leg.position) {
                true => under_way.send(leg, draft.copy(leg.from, Via::Hop)),
                false => draft.join(leg.from, leg.to, Via::Hop),
            }
        }
        draft.wires.store()?;
        view.context.progress.step(0)?;
    }
    deliver(&mut under_way, Rank::MAX, draft);
    Ok(())
}

/// Delivers all that is ready at `rank`.
#[inline(always)]
fn deliver(under_way: &mut UnderWay, rank: Rank, draft: &mut Draft) {
    while let Some(parcel) = under_way.take(rank) {
        draft.join(parcel.cell, parcel.to, Via::Wait);
        draft.free(parcel.cell);
    }
}
