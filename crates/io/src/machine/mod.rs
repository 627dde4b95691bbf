//! The machine: mappings, memory, threads, atomic files and spools. It knows nothing of tables.

pub mod atomic;
mod destination;
mod guard;
pub mod memory;
mod pipeline;
pub mod spill;
pub mod spool;
pub mod sys;

pub use destination::is_descriptor;
pub(crate) use guard::guarded;
pub use guard::quiet_caught_panics;
pub use pipeline::in_order;
pub(crate) use pipeline::lock;
