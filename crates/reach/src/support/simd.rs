//! Vector instructions, picked at run time: AVX-512 or AVX2 on x86-64, and NEON on ARM.
//!
//! A kernel is compiled once for each instruction set, by being inlined into a function that has it
//! enabled. So all that it calls must be `#[inline(always)]`.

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

/// Works on the lanes of arrays a register at a time, and gives an array like the first, as in
/// `lanewise!(|held, arriving| simd.or_u64s(held, arriving))`. The names are those of the arrays.
macro_rules! lanewise {
    (|$first:ident $(, $other:ident)*| $operation:expr) => {{
        let mut result = [$first];
        for (_nth, register) in bytemuck::cast_slice_mut(&mut result).iter_mut().enumerate() {
            let $first = *register;
            $(let $other = bytemuck::cast_slice(std::slice::from_ref(&$other))[_nth];)*
            *register = $operation;
        }
        result[0]
    }};
}
pub(crate) use lanewise;
