//! A spacecraft's electric engine, as the integrator sees it.

use crate::astro::{AU_KM, YEAR_S};
use crate::cost::propulsion::Craft;
use crate::dynamics::thrust::{Output, Thruster};

/// An engine that ages from its launch.
pub(crate) struct Launched<'a> {
    pub(crate) craft: &'a Craft,
    pub(crate) launch_tdb_s: f64,
}

impl Thruster for Launched<'_> {
    fn output(&self, distance_km: f64, tdb_s: f64) -> Output {
        let (craft, age_s) = (self.craft, tdb_s - self.launch_tdb_s);
        let thrust_kg_km_s2 = 1e-3 * craft.thrust_n(distance_km, age_s);
        Output {
            thrust_kg_km_s2,
            flow_kg_s: thrust_kg_km_s2
                / craft.exhaust_at_km_s(craft.throttled_isp_s(distance_km, age_s)),
        }
    }

    fn corners(&self, distance_km: f64, tdb_s: f64) -> Vec<f64> {
        let engine = &self.craft.mission().low_thrust.engine;
        engine.corners(distance_km / AU_KM, (tdb_s - self.launch_tdb_s) / YEAR_S)
    }
}
