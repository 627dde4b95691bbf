//! Marks the nodes by a walk from each edge of the chain, the best first. What a better edge has
//! reached needs no second visit, so all of them together cost one walk.

use uptrail_io::{Result, Side};

use super::choice::{Mark, Member};
use crate::methods::walk::{Then, Walker};
use crate::support::{Pages, clamped};
use crate::view::View;

/// The marks of all nodes as this `side` of paths, as the view sees it.
pub(super) fn marks(view: &View<'_>, chain: &[Member], side: Side) -> Result<Pages<Mark>> {
    let from = view.orient_side(side).opposite();
    let mut walker = Walker::new(view, from)?;
    let mut pages = Pages::<Mark>::zeroed(view.nodes);
    let marks = &mut *pages;
    for nth in 0..chain.len() {
        let Member { edge, turn } = chain[[chain.len() - 1 - nth, nth][from]];
        // Both neighbours of a peak lie below it.
        let is_turned = from == Side::Target && !view.rule.is_zigzag();
        let turn = if is_turned { turn.opposite() } else { turn };
        let Some(place) = view.context.graph.place_of(from, &edge) else { continue };
        let mark = (chain.len() - nth) as Mark;
        walker.forget_paths();
        walker.explore(&[turn], std::iter::once(place..place + 1), |state| {
            let own = &mut marks[clamped(marks, state.edge.node)];
            *own = mark.max(*own);
            Then::Continue
        })?;
    }
    Ok(pages)
}
