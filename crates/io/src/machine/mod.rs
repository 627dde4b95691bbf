//! The machine: mappings, memory, threads, atomic files and spools. It knows nothing of tables.

pub mod atomic;
pub mod memory;
mod pipeline;
pub mod spool;
pub mod sys;

pub use pipeline::in_order;
pub(crate) use pipeline::lock;
