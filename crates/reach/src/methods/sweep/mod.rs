//! The sweep: all that up to 512 origins reach, by one scan.
//!
//! Each cell holds a lane for each origin, a cache line in all, and an edge merges one line into
//! another. So a sweep costs a scan for each line of origins. This is the multi-source search of
//! Then and others ("The More the Merrier", VLDB 2014), here in value order and with any label.
//! Origins are the sources, or the targets if they are fewer.
//!
//! * [`sizing`]: the label, the track and the number of scans.
//! * [`lineup`], [`nearby`]: which origins share a scan.
//! * [`timely`]: the label for a greatest span, and the stretches in which it has work.
//! * [`sweeper`], [`agenda`]: one scan, which skips edges while few nodes are reached.
//! * [`convoys`]: all scans, shared among the threads.
//! * [`foremost`], [`spans`]: the labels that give paths.
//! * [`pairs`], [`counts`]: what is read from the lanes.

mod agenda;
mod convoys;
mod counts;
mod foremost;
mod lineup;
mod nearby;
mod pairs;
mod sizing;
mod spans;
mod sweeper;
mod timely;

pub(super) use nearby::is_local;
pub(crate) use sizing::Sweep;
pub(super) use sweeper::Sweeper;
