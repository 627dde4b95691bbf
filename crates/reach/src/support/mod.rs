//! Tools for the methods, which know nothing of questions.

mod bits;
mod dispenser;
mod simd;

pub(crate) use bits::{BitSlice, Bits, slot};
pub(crate) use dispenser::Tasks;
pub(crate) use simd::Isa;
