//! Which landmarks at a busy node there are for some pairs.

use uptrail_io::Result;

use super::thresholds;
use crate::methods::{Chain, Cost, Hub, Method, OpenPairs};

/// One round of landmarks, of the kind that suits the rule.
pub(super) enum Round {
    Hub(Hub),
    Chain(Chain),
}

impl Round {
    /// Those that support the task and fit in memory, best first. Unless they are `forced`, only
    /// those at nodes that are busy enough.
    pub fn all_for(task: &OpenPairs<'_>, forced: bool) -> Vec<Self> {
        let view = task.view;
        let least_degree = if forced {
            0
        } else {
            thresholds::HUB_DEGREES * (view.edges.len() / view.nodes.max(1) + 1) + 1
        };
        let fits = |node_bytes: usize| view.nodes * node_bytes <= view.context.memory / 2;
        let hubs = |least_degree: usize| {
            let busy = Hub::candidates(view)
                .into_iter()
                .filter(move |&(_, degree)| degree >= least_degree);
            busy.map(|(hub, _)| hub)
        };
        if Hub::supports(task) {
            let has_room = Hub::fits(task);
            hubs(least_degree).filter(|_| has_room).map(|node| Self::Hub(Hub { node })).collect()
        } else if Chain::supports(task) && fits(Chain::NODE_BYTES) {
            // A second chain would soon run into the first. But a zigzag needs no hub, and may have
            // parts that never meet: where each edge joins two classes of nodes, there are two.
            let (least_degree, further) = if view.rule.is_zigzag() {
                (0, thresholds::FURTHER_CHAINS)
            } else {
                (least_degree, 0)
            };
            let first = hubs(least_degree).take(1).map(Chain::From);
            first.chain(vec![Chain::FromOpenPair; further]).map(Self::Chain).collect()
        } else {
            Vec::new()
        }
    }

    /// What it must be able to save if it is to be tried.
    pub fn least_gain(&self, task: &OpenPairs<'_>) -> Cost {
        thresholds::LEAST_RETURN
            * match self {
                Self::Hub(hub) => hub.estimate(task),
                Self::Chain(chain) => chain.estimate(task),
            }
    }

    pub fn apply(self, task: &mut OpenPairs<'_>) -> Result<()> {
        match self {
            Self::Hub(mut hub) => hub.apply(task),
            Self::Chain(mut chain) => chain.apply(task),
        }
    }
}
