//! A landmark that survives a gap, where one cannot wait at a hub: one long path among the busiest
//! nodes. Each source is marked with the first edge of it that it can join, and each target with the
//! last from which it is reached. Joining no later than leaving proves yes.
//!
//! Under a zigzag most edges reach each other, so a short chain finds them all.
//!
//! * [`choice`] finds the path.
//! * [`fading`] marks the nodes by one pass, under a greatest gap alone.
//! * [`swinging`] marks them by a few passes, under a zigzag alone.
//! * [`walked`] marks them by walks that never revisit, under any other rule.

mod choice;
mod fading;
mod landmark;
mod swinging;
mod walked;

pub(crate) use landmark::Chain;
