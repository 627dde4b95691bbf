//! Which landmarks at a busy node there are for some pairs.

use uptrail_io::{Result, Side};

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
        let usual_degree = view.edges.len() / view.replicas.owners().max(1) + 1;
        // A zigzag needs no hub.
        let is_hub = |degree| {
            forced || view.rule.is_zigzag() || degree > thresholds::HUB_DEGREES * usual_degree
        };
        let hubs = Hub::candidates(view).into_iter().filter(|hub| is_hub(hub.1)).map(|hub| hub.0);
        if Hub::supports(task) {
            hubs.filter(|_| Hub::fits(task)).map(|owner| Self::Hub(Hub { owner })).collect()
        } else if Chain::supports(task) && view.nodes * Chain::NODE_BYTES <= view.context.memory / 2
        {
            // A second chain would soon run into the first. But a zigzag may have parts that never
            // meet: where each edge joins two classes of nodes, there are two. So do labels.
            let has_parts = view.rule.is_zigzag() || view.replicas.are_split();
            let further = if has_parts { thresholds::FURTHER_CHAINS } else { 0 };
            let degree = |&replica: &_| view.csr[Side::Source].run(replica).len();
            let busiest = |owner| view.replicas.of(owner).max_by_key(degree);
            let first = hubs.take(1).filter_map(busiest).map(Chain::From);
            first.chain(vec![Chain::FromOpenPair; further]).map(Self::Chain).collect()
        } else {
            Vec::new()
        }
    }

    pub fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        match self {
            Self::Hub(hub) => hub.estimate(task),
            Self::Chain(chain) => chain.estimate(task),
        }
    }

    /// What it must be able to save if it is to be tried.
    pub fn least_gain(&self, task: &OpenPairs<'_>) -> Cost {
        thresholds::LEAST_RETURN * self.estimate(task)
    }

    pub fn apply(self, task: &mut OpenPairs<'_>) -> Result<()> {
        match self {
            Self::Hub(mut hub) => hub.apply(task),
            Self::Chain(mut chain) => chain.apply(task),
        }
    }
}
