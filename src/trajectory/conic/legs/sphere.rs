//! A target that is only a distance from the Sun: the search chooses the direction.

use std::f64::consts::FRAC_PI_2;

use super::angle_gene;
use super::solar::at_rest;
use crate::astro::Vec3;
use crate::astro::lanes::{LaneState, Real, Vector};
use crate::trajectory::conic::batch::{Gene, Genes, Genome};

#[derive(Clone)]
pub(super) struct Sphere {
    radius_km: f64,
    longitude_rad: Gene,
    latitude_rad: Gene,
}

impl Sphere {
    pub(super) fn new(radius_km: f64, genes: &mut Genes) -> Self {
        Self {
            radius_km,
            longitude_rad: angle_gene(genes, 0.0),
            latitude_rad: Gene::new(genes, -FRAC_PI_2, FRAC_PI_2),
        }
    }

    #[inline(always)]
    pub(super) fn target<R: Real>(&self, genome: Genome<'_, R>) -> LaneState<R> {
        let (sin, cos) = genome.read(self.longitude_rad).sin_cos();
        let (height, level) = genome.read(self.latitude_rad).sin_cos();
        at_rest(Vector {
            x: cos * level * self.radius_km,
            y: sin * level * self.radius_km,
            z: height * self.radius_km,
        })
    }

    pub(super) fn imitate(&self, r_km: Vec3, point: &mut [f64]) {
        self.longitude_rad.write(point, r_km.y.atan2(r_km.x));
        self.latitude_rad
            .write(point, r_km.z.atan2(r_km.xy().norm()));
    }
}
