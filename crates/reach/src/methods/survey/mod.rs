//! How far each node is from each of many origins: in hops, by its best value, or by the span.
//!
//! A *survey* is a sweep whose lanes hold such a number, or where no label will do, a walk from
//! each origin. These are the distances of Wu and others (VLDB 2014), and their sum is the harmonic
//! temporal closeness of Oettershagen and Mutzel (ICDM 2020).
//!
//! * [`distance`]: what is measured.
//! * [`gauge`], [`hops`], [`stamps`], [`spans`]: the labels that measure it.
//! * [`surveyor`], [`walked`]: one thread's sweeps, or its walks.
//! * [`setup`]: which of them a survey uses.
//! * [`arrivals`]: a quicker label for one kind of closeness.
//! * [`closeness`], [`each`], [`pairs`]: what is read from it.

mod arrivals;
mod closeness;
mod distance;
mod each;
mod gauge;
mod hops;
mod pairs;
mod setup;
mod spans;
mod stamps;
mod surveyor;
mod walked;

pub use distance::{Closeness, Distance, Measure};
pub use each::EachDistance;
pub(crate) use setup::{Demand, Survey};
