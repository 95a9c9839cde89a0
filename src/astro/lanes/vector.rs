//! Three-vectors and states with one value for each lane.

use std::ops::{Add, Mul, Sub};

use super::Real;
use crate::astro::state::State;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector<R> {
    pub(crate) x: R,
    pub(crate) y: R,
    pub(crate) z: R,
}

impl<R: Real> Vector<R> {
    #[inline(always)]
    pub(crate) fn new(x: R, y: R, z: R) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> R {
        self.x
            .mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    #[inline(always)]
    pub(crate) fn norm_squared(self) -> R {
        self.dot(self)
    }

    #[inline(always)]
    pub(crate) fn norm(self) -> R {
        self.norm_squared().sqrt()
    }

    #[inline(always)]
    pub(crate) fn unit(self) -> Self {
        self * self.norm().recip()
    }

    /// `self * factor + term`.
    #[inline(always)]
    pub(crate) fn mul_add(self, factor: R, term: Self) -> Self {
        Self::new(
            self.x.mul_add(factor, term.x),
            self.y.mul_add(factor, term.y),
            self.z.mul_add(factor, term.z),
        )
    }

    #[inline(always)]
    pub(crate) fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self::new(
            R::select(mask, yes.x, no.x),
            R::select(mask, yes.y, no.y),
            R::select(mask, yes.z, no.z),
        )
    }
}

impl<R: Real> Add for Vector<R> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<R: Real> Sub for Vector<R> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<R: Real> Mul<R> for Vector<R> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: R) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

impl From<[f64; 3]> for Vector<f64> {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<Vector<f64>> for [f64; 3] {
    fn from(Vector { x, y, z }: Vector<f64>) -> Self {
        [x, y, z]
    }
}

/// A position in km and a velocity in km/s for each lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LaneState<R> {
    pub(crate) r: Vector<R>,
    pub(crate) v: Vector<R>,
}

impl<R: Real> LaneState<R> {
    /// The same position with another velocity.
    #[inline(always)]
    pub(crate) fn with_velocity(self, v: Vector<R>) -> Self {
        Self { v, ..self }
    }

    /// The same position, with a change of velocity.
    #[inline(always)]
    pub(crate) fn boosted(self, dv: Vector<R>) -> Self {
        self.with_velocity(self.v + dv)
    }

    #[inline(always)]
    pub(crate) fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self {
            r: Vector::select(mask, yes.r, no.r),
            v: Vector::select(mask, yes.v, no.v),
        }
    }
}

impl From<State> for LaneState<f64> {
    fn from(state: State) -> Self {
        Self {
            r: state.r_km.into(),
            v: state.v_km_s.into(),
        }
    }
}

impl From<LaneState<f64>> for State {
    fn from(state: LaneState<f64>) -> Self {
        Self {
            r_km: state.r.into(),
            v_km_s: state.v.into(),
        }
    }
}
