//! Tools for the methods, which know nothing of questions.

mod bits;
mod dispenser;
mod pool;
mod segments;
mod simd;

pub(crate) use bits::{BitSlice, Bits, clamped, ones, roughly_distinct};
pub(crate) use dispenser::{Dispenser, LEAST_SHARE, both, chunks, scattered};
pub(crate) use pool::Pool;
pub(crate) use segments::{above, covering};
pub(crate) use simd::{Isa, lanewise};
pub(crate) use uptrail_io::machine::memory::Pages;
pub(crate) use uptrail_io::machine::spill::Spill;
pub(crate) use uptrail_io::machine::sys::prefetch;
