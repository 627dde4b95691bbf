//! Landmarks: places that many paths pass through. One scan each way tells every node how it
//! reaches them and how it is reached from them, and a pair is then settled by two look-ups.
//!
//! * [`hub`]: one busy node, at every value. It settles most of a graph with hubs.
//! * [`chain`]: one long path, in place of a hub under a gap or a zigzag.
//! * [`middle`]: nodes at the middle value, 512 to a round. They settle most of a dense graph.
//! * [`two_hop`]: *all* nodes at the middle value, which also proves no. It suits sparse graphs.
//! * [`marks`], [`relay`]: the scans of the first two, and how many threads share them.

mod chain;
mod hub;
mod marks;
mod middle;
mod relay;
mod two_hop;

pub(crate) use chain::Chain;
pub(crate) use hub::Hub;
pub(crate) use middle::Middle;
pub(crate) use two_hop::TwoHop;
