//! Landmarks: places that many paths pass through. One pass each way tells every node how it
//! reaches them and how it is reached from them, and a pair is then settled by two look-ups.
//!
//! * [`hub`]: one busy node, at every value. It settles most of a graph with hubs.
//! * [`hop_hub`]: the same under a hop limit.
//! * [`spine`]: one long path, in place of a hub under a gap or a zigzag.
//! * [`middle`]: nodes at the middle value, 512 to a round. They settle most of a dense graph.
//! * [`lists`]: *all* nodes at the middle value, which also proves no. It suits sparse graphs.

mod hop_hub;
mod hub;
mod lists;
mod marks;
mod middle;
mod sift;
mod spine;

pub(crate) use hop_hub::HopHub;
pub(crate) use hub::Hub;
pub(crate) use lists::Lists;
pub(crate) use middle::Middle;
pub(crate) use spine::Spine;
