//! The indexes of a window, as the engine visits them.

use uptrail_compile::LeveledGraph;
use uptrail_io::Result;
use uptrail_io::value::Gap;
use uptrail_reach::slices::Slices;
use uptrail_reach::{Context, Question, Strategy};

use crate::session::indexed::Nodes;
use crate::session::state::{Session, Window};

/// How a window is laid out in indexes.
#[derive(Clone, Copy)]
pub(super) enum Cover {
    /// Paths go on from each into the next.
    Slices,
    /// The slices, and between each two a bridge that holds the paths of this span over their border.
    Bridged(Gap),
    Merged,
}

pub(super) struct Parts<'a> {
    pub session: &'a Session<'a>,
    pub window: &'a Window<'a>,
    pub cover: Cover,
}

type Work<'a> = &'a mut dyn FnMut(&Context<'_>) -> Result<()>;

impl Parts<'_> {
    fn work_on(&self, graph: &LeveledGraph, question: &Question, work: Work<'_>) -> Result<()> {
        let mut context = self.session.context(graph, question, self.session.setup.progress);
        // The rest is for what passes from part to part.
        context.memory /= 4;
        // A forced method is one of those for slices, and not for what they ask of each.
        context.strategy = Strategy::Auto;
        work(&context)?;
        if !matches!(self.cover, Cover::Slices) {
            self.session.record(&context);
        }
        Ok(())
    }
}

impl Slices for Parts<'_> {
    fn count(&self) -> usize {
        match self.cover {
            Cover::Slices => self.window.slices.len(),
            Cover::Bridged(_) => (2 * self.window.slices.len()).saturating_sub(1),
            Cover::Merged => 1,
        }
    }

    fn visit(&self, nth: usize, work: Work<'_>) -> Result<()> {
        let Window { graph, slices, .. } = self.window;
        let part = match self.cover {
            Cover::Merged => return self.session.indexed(Nodes::OfWindow)?.with_context(work),
            Cover::Slices => graph.slice(slices.start + nth)?,
            Cover::Bridged(_) if nth.is_multiple_of(2) => graph.slice(slices.start + nth / 2)?,
            Cover::Bridged(span) => {
                graph.bridge(slices.start + nth / 2..slices.end, span, self.session.means())?
            }
        };
        self.work_on(&part, &self.session.question_on(&part)?, work)
    }
}
