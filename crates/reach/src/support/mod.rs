//! Tools for the methods, which know nothing of questions.

mod bits;
mod dispenser;
mod simd;

pub(crate) use bits::{BitSlice, Bits, clamped};
pub(crate) use dispenser::Dispenser;
pub(crate) use simd::Isa;
