//! Picks vector instructions at run time: AVX-512 or AVX2 on x86-64, NEON on ARM.
//!
//! The kernels are plain loops over arrays of words. They are compiled once for each instruction
//! set, by being inlined into a function that has it enabled.

use pulp::{Arch, Simd, WithSimd};

/// An instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Isa(Arch);

impl Isa {
    /// Nothing beyond what the program was compiled for.
    pub const PORTABLE: Self = Self(Arch::Scalar);

    /// The best that the processor has, unless the environment has `UPTRAIL_SIMD=portable`.
    pub fn detect() -> Self {
        let portable = std::env::var_os("UPTRAIL_SIMD").is_some_and(|it| it == "portable");
        if portable { Self::PORTABLE } else { Self(Arch::new()) }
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

    /// Runs `kernel`, which must be `#[inline(always)]` down to its inner loop.
    #[inline(always)]
    pub fn dispatch(self, kernel: impl FnMut()) {
        self.0.dispatch(Kernel(kernel));
    }
}

/// pulp takes closures itself, but through a `FnOnce` shim that is not inlined, which silently
/// leaves the kernel on the baseline instructions.
struct Kernel<F>(F);

impl<F: FnMut()> WithSimd for Kernel<F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        (self.0)();
    }
}
