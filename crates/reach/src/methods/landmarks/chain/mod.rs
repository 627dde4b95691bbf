//! Proves yes under a greatest gap or a zigzag, where a path cannot wait at a hub. The landmark is
//! one long path among the busiest nodes: a chain of a chain cover (Jagadish, 1990). Each source is
//! marked with the first edge of it that it can join, and each target with the last from which it
//! is reached. Joining no later than leaving proves yes. It costs a scan or a walk from each side.
//!
//! Under a zigzag most edges reach each other, so a short chain finds them all.
//!
//! * [`choice`] finds the path.
//! * [`fading`] marks the nodes by one scan, under a greatest gap alone.
//! * [`swinging`] marks them by a few scans, under a zigzag alone.
//! * [`walked`] marks them by walks that never revisit, under any other rule.

mod choice;
mod fading;
mod landmark;
mod swinging;
mod walked;

pub(crate) use landmark::Chain;
