//! Every number by which the planner decides. What the methods cost is in `methods::costs`.

/// Up to this many pairs a sample would be the whole search, so the search's budget decides.
pub(super) const TOO_FEW_TO_SAMPLE: usize = 8;
/// The pairs in a full sample, enough to put a share of hard pairs within a few percent.
pub(super) const SAMPLE: usize = 256;
/// A sample is at most one in this many pairs, since its answers are not kept.
pub(super) const PAIRS_PER_SAMPLED: usize = 16;
/// A sample starts with this many pairs, and grows this many times over while it is in doubt.
pub(super) const SAMPLE_GROWTH: usize = 4;
/// The share of the cost of sweeping that a sample may take.
pub(super) const SAMPLE_SHARE: f64 = 0.04;
/// A sampled pair is cut short at this many times its share of the sweep: by then it is clear
/// that such pairs are better swept.
pub(super) const SAMPLED_PAIR_SHARES: f64 = 16.0;
/// And at this many visits in any case, so that a sample takes milliseconds on any graph.
pub(super) const SAMPLED_PAIR_VISITS: f64 = 1e5;
/// In a search by hops, it is cut short at its share of this many visits to every edge, which is
/// well past what landmarks cost. But it may always take the second number.
pub(super) const SAMPLED_SCANS: f64 = 64.0;
pub(super) const LEAST_SAMPLED_VISITS: f64 = 1e3;
/// A search that was cut short would have gone on for as long again, at a guess.
pub(super) const CUT_SHORT_FACTOR: f64 = 2.0;
/// Once this many pairs put the search at this many times the sweep, more would not change that.
pub(super) const CLEAR_SAMPLE: usize = 16;
pub(super) const CLEAR_LOSS: f64 = 8.0;

/// Landmarks hold for one window, so a window gets a plan of its own if it has one in this many
/// pairs, which bounds the number of plans, and enough pairs to be sampled in full.
pub(super) const MOST_SHARED_WINDOWS: usize = 32;
pub(super) const LEAST_SHARING_PAIRS: usize = PAIRS_PER_SAMPLED * SAMPLE;
/// So many pairs are looked at to find such windows.
pub(super) const WINDOW_SAMPLE: usize = 2048;

/// The first round takes so many alternatives of each pair. Few pairs need more, and each further
/// round may have to pay for landmarks again.
pub(super) const FIRST_ALTERNATIVES: usize = 4;
/// A round has no more alternatives than this, and this many bytes of the memory for each.
pub(super) const MOST_ALTERNATIVES: usize = 1 << 24;
pub(super) const ALTERNATIVE_BYTES: usize = 256;

/// A node with no more than this many times the usual degree is on too few paths to be a hub.
pub(super) const HUB_DEGREES: usize = 8;
/// Under a zigzag or in the split graph, so many chains may follow the first.
pub(super) const FURTHER_CHAINS: usize = 3;
/// Hubs and lists are tried if they could save this many times their cost, since it is not known
/// beforehand how much they will settle.
pub(super) const LEAST_RETURN: f64 = 2.0;
/// The same for middle landmarks, which first have to rate the nodes and seldom do with one round.
pub(super) const LEAST_MIDDLE_RETURN: f64 = 6.0;
/// A round of them settles a somewhat smaller share than the one before, as the best come first.
pub(super) const MIDDLE_DECAY: f64 = 0.9;
/// When landmarks are forced, lists are left out past this many rounds, so that tests end.
pub(super) const MOST_FORCED_LIST_ROUNDS: u64 = 16;

/// The search gives a pair this many times its share of the sweep, as most pairs take far less
/// than theirs, but never more than this part of the whole sweep.
pub(super) const SEARCHED_PAIR_SHARES: f64 = 4.0;
pub(super) const SEARCHED_PAIR_OF_SWEEP: f64 = 0.5;
/// If a search leaves at most one in this many pairs, the rest are searched again. Each then has
/// a larger share of the sweep.
pub(super) const SEARCH_AGAIN: usize = 8;

/// The halves are used if their lists hold all but this share of the sampled pairs.
pub(super) const MOST_UNLISTED: f64 = 0.1;
/// Up to this many hops, a search by hops proves no sooner than the plain question does.
pub(super) const FEW_HOPS: u32 = 4;
/// It is first tried from so many origins, which tells whether walks would do better.
pub(super) const TRIAL_ORIGINS: usize = 12;
