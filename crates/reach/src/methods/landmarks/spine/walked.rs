//! Marks the nodes by a walk from each edge of the spine, the best first. What a better edge has
//! reached needs no second visit, so all of them together cost one walk.

use std::ops::Range;

use uptrail_compile::NodeId;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::trail::{Mark, Vertebra};
use crate::methods::landmarks::marks::Marker;
use crate::methods::walk::{Then, Walk, Walker};
use crate::support::clamped;
use crate::view::View;

/// The marks of all nodes as one side of paths. They hold for the view's whole window alone.
pub(super) struct Walked(Pages<Mark>);

impl Walked {
    /// `side` is as the view sees it.
    pub fn new(view: &View<'_>, spine: &[Vertebra], side: Side) -> Result<Self> {
        let from = view.orient_side(side).opposite();
        let walk = Walk::new(from);
        let mut walker = Walker::new(view, &walk)?;
        let mut pages = Pages::<Mark>::zeroed(view.nodes);
        let marks = &mut *pages;
        for nth in 0..spine.len() {
            let Vertebra { edge, turn } = spine[[spine.len() - 1 - nth, nth][from]];
            // Both neighbours of a peak lie below it.
            let is_turned = from == Side::Target && !view.rule.is_zigzag();
            let turn = if is_turned { turn.opposite() } else { turn };
            let Some(place) = view.context.graph.place_of(from, &edge) else { continue };
            let mark = (spine.len() - nth) as Mark;
            walker.go_on(place, turn, |state| {
                let own = &mut marks[clamped(marks, state.edge.node)];
                *own = mark.max(*own);
                Then::Continue
            })?;
        }
        Ok(Self(pages))
    }
}

impl Marker for Walked {
    type Mark = Mark;

    fn steps(&self) -> Range<u32> {
        0..0
    }

    fn cross(&mut self, _: Range<u32>) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn mark(&self, node: NodeId) -> Mark {
        self.0[node as usize]
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(&self.0, node as usize);
    }
}
