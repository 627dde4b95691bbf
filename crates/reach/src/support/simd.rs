//! Vector instructions, picked at run time: AVX-512 or AVX2 on x86-64, and NEON on ARM.
//!
//! A kernel is compiled once for each instruction set, by being inlined into a function that has it
//! enabled. So all that it calls must be `#[inline(always)]`.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use pulp::{Arch, Simd, WithSimd};

/// An instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Isa(Arch);

impl Isa {
    /// Those that the processor has, from the best to the baseline.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let second_best = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(target_arch = "x86_64"))]
        let second_best = None;
        [Some(Arch::new()), second_best, Some(Arch::Scalar)].into_iter().flatten().map(Self)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::available().find(|isa| isa.name() == name)
    }

    /// The one that `UPTRAIL_SIMD` names, if the processor has it, and else the best.
    pub fn detect() -> Self {
        let named = std::env::var("UPTRAIL_SIMD").ok().and_then(|name| Self::named(&name));
        named.unwrap_or_else(|| Self(Arch::new()))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Arch::V3(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(_) => "neon",
            _ => "portable",
        }
    }

    /// Runs a `kernel` that is written with explicit vectors.
    #[inline(always)]
    pub fn dispatch<K: WithSimd>(self, kernel: K) -> K::Output {
        self.0.dispatch(kernel)
    }

    /// Runs a `kernel` of plain loops, which are left to the compiler.
    #[inline(always)]
    pub fn vectorize(self, kernel: impl FnMut()) {
        self.dispatch(Plain(kernel));
    }
}

/// pulp takes closures itself, but through a `FnOnce` shim that is not inlined, which silently
/// leaves the kernel on the baseline instructions.
struct Plain<F>(F);

impl<F: FnMut()> WithSimd for Plain<F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<V: Simd>(mut self, _: V) {
        (self.0)();
    }
}

/// Combines two arrays by `operation`, a register at a time.
#[inline(always)]
pub(crate) fn zip<A: Pod, R: Pod>(mut left: A, right: A, operation: impl Fn(R, R) -> R) -> A {
    let rights = cast_slice(std::slice::from_ref(&right));
    for (left, &right) in cast_slice_mut(std::slice::from_mut(&mut left)).iter_mut().zip(rights) {
        *left = operation(*left, right);
    }
    left
}
