//! A target that is only a distance from the Sun: the search chooses the direction.

use std::f64::consts::FRAC_PI_2;

use super::angle_variable;
use super::solar::at_rest;
use crate::astro::Vec3;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::trajectory::conic::batch::{DecisionVector, SearchSpace, Variable};
use crate::trajectory::conic::meaning::Meaning;

#[derive(Clone)]
pub(super) struct Sphere {
    radius_km: f64,
    longitude_rad: Variable,
    latitude_rad: Variable,
}

impl Sphere {
    pub(super) fn new(radius_km: f64, space: &mut SearchSpace) -> Self {
        Self {
            radius_km,
            longitude_rad: angle_variable(space, Meaning::EndLongitude, 0.0),
            latitude_rad: Variable::new(space, Meaning::EndLatitude, -FRAC_PI_2, FRAC_PI_2),
        }
    }

    #[inline(always)]
    pub(super) fn target<R: Real>(&self, x: DecisionVector<'_, R>) -> LaneState<R> {
        let (sin, cos) = x.read(self.longitude_rad).sin_cos();
        let (height, level) = x.read(self.latitude_rad).sin_cos();
        at_rest(Vector::new(cos * level, sin * level, height) * x.zero.splat(self.radius_km))
    }

    pub(super) fn encode(&self, r_km: Vec3, point: &mut [f64]) {
        self.longitude_rad.write(point, r_km.y.atan2(r_km.x));
        self.latitude_rad
            .write(point, r_km.z.atan2(r_km.xy().norm()));
    }
}
