//! Chooses the instruction set at run time, so that a plain build gets the fast path.

use std::sync::OnceLock;

use fearless_simd::{Level, Simd};

use super::Real;
use super::wide::Wide;

/// Names an instruction set to use instead of the best: `avx512`, `avx2`, `neon` or `scalar`.
const OVERRIDE_VARIABLE: &str = "GRANDTOUR_SIMD";

/// Work that can be done at any lane width.
pub(crate) trait SimdKernel {
    type Output;

    /// Implementations are `#[inline(always)]`.
    fn run<R: Real>(self, zero: R) -> Self::Output;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
    Scalar,
}

impl InstructionSet {
    /// Fastest first.
    pub(crate) fn available() -> Vec<Self> {
        let level = Level::new();
        let mut sets = Vec::new();
        #[cfg(target_arch = "x86_64")]
        sets.extend(
            level
                .as_avx512()
                .map(Self::Avx512)
                .into_iter()
                .chain(level.as_avx2().map(Self::Avx2)),
        );
        #[cfg(target_arch = "aarch64")]
        sets.extend(level.as_neon().map(Self::Neon));
        sets.push(Self::Scalar);
        sets
    }

    /// The fastest, unless the environment names another that is available.
    pub(crate) fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let (sets, wanted) = (
                Self::available(),
                std::env::var(OVERRIDE_VARIABLE).unwrap_or_default(),
            );
            *sets
                .iter()
                .find(|set| set.name().eq_ignore_ascii_case(&wanted))
                .unwrap_or(&sets[0])
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => "neon",
            Self::Scalar => "scalar",
        }
    }

    pub(crate) fn run<K: SimdKernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => run_wide(simd, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => run_wide(simd, kernel),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => run_wide(simd, kernel),
            Self::Scalar => kernel.run(0.0),
        }
    }
}

fn run_wide<S: Simd, K: SimdKernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(Wide::zero(simd)),
    )
}
