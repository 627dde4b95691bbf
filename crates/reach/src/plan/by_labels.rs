//! The alternatives of a pair whose path must keep to one label: for each label that both of its
//! nodes have, the pair of their replicas.

use uptrail_compile::{NodeId, gallop};
use uptrail_io::Side;

use super::alternatives::{Alternative, Alternatives};
use crate::view::{Open, View};

/// How many pairs ahead their labels are prefetched.
const AHEAD: usize = 8;

/// A cursor is a label.
pub(super) struct SharedLabels<'a>(pub &'a View<'a>);

impl Alternatives for SharedLabels<'_> {
    const HAVE_WINDOWS: bool = false;

    fn view(&self) -> &View<'_> {
        self.0
    }

    /// The two lists take turns in skipping to the other's next label, so a short one is quickly
    /// met with a long one.
    #[inline]
    fn of(&self, whole: Alternative) -> impl Iterator<Item = Alternative> {
        let (View { replicas, rule, .. }, mut least) = (self.0, whole.cursor);
        let mut untried = whole.ends.map(|owner| replicas.of(owner));
        std::iter::from_fn(move || {
            loop {
                let label = least;
                for side in Side::BOTH {
                    let labels = replicas.labels(untried[side].clone());
                    let skipped = gallop(labels.len(), |nth| labels[nth] < least);
                    untried[side].start += skipped as NodeId;
                    least = *labels.get(skipped)?;
                }
                if least != label {
                    continue;
                }
                least = label.checked_add(1)?;
                if rule.admits_label(label) {
                    let ends = untried.each_ref().map(|replicas| replicas.start);
                    return Some(Alternative { ends, window: whole.window.clone(), cursor: least });
                }
            }
        })
    }

    #[inline]
    fn prefetch(&self, coming: &[Open]) {
        let Some(later) = coming.get(2 * AHEAD) else { return };
        for side in Side::BOTH {
            self.0.replicas.prefetch(later.ends[side], coming[AHEAD].ends[side]);
        }
    }
}
