//! The rule, compiled away: a list of wires between cells, along which any label can be carried.
//! It is close to the event graph of Kivelä and others (2018), with far fewer links.
//!
//! On the plain question each edge is such a wire, and each node a cell. Under other rules a value
//! must wait on the way, or expire. Working that out costs more than moving the value does, so it
//! is done once, and further cells hold what is waiting. Every scan after that is one plain loop,
//! and read backward the same wires serve a scan from the targets.
//!
//! * [`wires`]: a circuit.
//! * [`selection`]: the part of one that some origins use.
//! * [`draft`], [`timetable`]: a circuit that is being made, and the edges that it is made of.
//! * [`waiting`]: the wires for rules under which a path may wait at a node.
//! * [`expiring`]: those for rules with a greatest gap.
//! * [`proportional`]: those for ratios, by the trees of [`forest`].
//! * [`condensed`]: those for zigzags.
//! * [`wiring`]: which of them a rule gets.

mod condensed;
mod draft;
mod expiring;
mod forest;
mod proportional;
mod selection;
mod timetable;
mod waiting;
mod wires;
mod wiring;

pub(crate) use wires::{Circuit, Wire};
pub(crate) use wiring::{Extent, Wiring};
