//! Numbers that are one `f64` or a whole SIMD register of them, so that kernels are written once.
//!
//! Two rules hold for code that is generic over [`Real`]. It is `#[inline(always)]`, because only
//! code inlined into the dispatch is compiled for the instruction set chosen at run time. And a
//! lane's result never depends on its neighbours: a loop freezes each lane when that lane is done.

mod dispatch;
mod math;
mod scalar;
mod vector;
mod wide;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

pub(crate) use dispatch::{InstructionSet, SimdKernel};
pub(crate) use math::{polynomial, reciprocal_factorials, rough_power};
pub(crate) use vector::{LaneState, Vector};

/// The most lanes that any [`Real`] has.
pub(crate) const MAX_LANES: usize = 16;

/// One truth value for each lane.
pub(crate) trait Mask:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self>
{
    fn any(self) -> bool;

    #[inline(always)]
    fn all(self) -> bool {
        !(!self).any()
    }
}

/// One number for each lane. A value also vouches for its instruction set, so new ones are made from it.
pub(crate) trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    type Mask: Mask;
    const LANES: usize;

    fn splat(self, value: f64) -> Self;
    /// The first `LANES` of `values`.
    fn load(self, values: &[f64]) -> Self;
    fn store(self, values: &mut [f64]);
    /// Runs `body` as a function of its own, still compiled for this instruction set.
    /// Large kernels use it so that each is compiled once.
    fn outlined<T>(self, body: impl FnOnce() -> T) -> T;

    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn lt(self, other: Self) -> Self::Mask;
    fn le(self, other: Self) -> Self::Mask;
    /// Unspecified if either is NaN.
    fn min(self, other: Self) -> Self;
    /// Unspecified if either is NaN.
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn floor(self) -> Self;
    fn copysign(self, sign: Self) -> Self;
    /// `self * factor + term`, fused where the processor can.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The sum of the lanes.
    fn sum(self) -> f64;
    /// The significand, from 1 to 2, and the binary exponent of a positive number.
    fn split_exponent(self) -> (Self, Self);
    /// Two to the power of a whole number from -1022 to 1023.
    fn power_of_two(self) -> Self;

    #[inline(always)]
    fn lanes(self) -> [f64; MAX_LANES] {
        let mut values = [0.0; MAX_LANES];
        self.store(&mut values);
        values
    }

    #[inline(always)]
    fn below(self, limit: f64) -> Self::Mask {
        self.lt(self.splat(limit))
    }

    #[inline(always)]
    fn above(self, limit: f64) -> Self::Mask {
        self.splat(limit).lt(self)
    }

    #[inline(always)]
    fn at_least(self, limit: f64) -> Self {
        self.max(self.splat(limit))
    }

    #[inline(always)]
    fn at_most(self, limit: f64) -> Self {
        self.min(self.splat(limit))
    }

    /// `self` where the mask is set and zero elsewhere.
    #[inline(always)]
    fn only(self, mask: Self::Mask) -> Self {
        Self::select(mask, self, self.splat(0.0))
    }

    #[inline(always)]
    fn negated_if(self, mask: Self::Mask) -> Self {
        Self::select(mask, -self, self)
    }

    #[inline(always)]
    fn squared(self) -> Self {
        self * self
    }

    #[inline(always)]
    fn recip(self) -> Self {
        self.splat(1.0) / self
    }

    #[inline(always)]
    fn nearest_whole(self) -> Self {
        (self + 0.5).floor()
    }

    #[inline(always)]
    fn ln(self) -> Self {
        math::ln(self)
    }

    #[inline(always)]
    fn exp(self) -> Self {
        math::exp(self)
    }

    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        math::sin_cos(self)
    }

    #[inline(always)]
    fn atan2(self, x: Self) -> Self {
        math::atan2(self, x)
    }
}
