//! A position with its velocity.

use serde::{Deserialize, Serialize};

use super::Vec3;

/// A position and a velocity: heliocentric, in the ecliptic frame of J2000, unless stated.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// Position.
    pub r_km: [f64; 3],
    /// Velocity.
    pub v_km_s: [f64; 3],
}

impl State {
    pub(crate) fn from_vectors(r_km: Vec3, v_km_s: Vec3) -> Self {
        Self {
            r_km: r_km.into(),
            v_km_s: v_km_s.into(),
        }
    }

    pub(crate) fn r(&self) -> Vec3 {
        self.r_km.into()
    }

    pub(crate) fn v(&self) -> Vec3 {
        self.v_km_s.into()
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self::from_vectors(self.r() + other.r(), self.v() + other.v())
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        Self::from_vectors(self.r() - other.r(), self.v() - other.v())
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.r_km.iter().chain(&self.v_km_s).all(|x| x.is_finite())
    }
}
