//! Keeps a deep-space burn from creeping down to a planet whose v∞ is charged bare.
//!
//! Deep in a planet's well, a burn buys more v∞ than its size. A launch with no parking orbit, or a
//! rendezvous, could so be had for half its price by a "deep-space" burn a day away. The optimiser
//! is therefore charged that saving, for a burn of size Δv at a distance r, along the velocity:
//!
//! ```text
//! v = √(v∞² + 2μ/r),    saving = √((v + Δv)² − 2μ/r) − v∞ − Δv.
//! ```

use super::corrections::cost_per_km_s;
use crate::astro::Vec3;
use crate::bodies::Ephemeris;
use crate::itinerary::{Burn, Itinerary};
use crate::mission::{Arrival, Mission};

/// Above 1, so that the burn is driven out of the well and not merely left there.
const WEIGHT: f64 = 1.5;

/// What the optimiser adds to the cost. It is no part of the result's.
pub(super) fn premium(mission: &Mission, ephemeris: &Ephemeris, itinerary: &Itinerary) -> f64 {
    let saving_km_s = |burn: &Burn, end: usize| {
        let encounter = &itinerary.encounters[end];
        let planet = encounter.body.planet().filter(|_| is_bare(mission, end))?;
        let vinf_km_s = Vec3::from(encounter.vinf_in_km_s.xor(encounter.vinf_out_km_s)?).norm();
        let planet_km = ephemeris.planet_position(planet, burn.tdb_s).ok()?;
        let well_km2_s2 = 2.0 * planet.mu_km3_s2() / (Vec3::from(burn.r_km) - planet_km).norm();
        let faster_km_s = (vinf_km_s.powi(2) + well_km2_s2).sqrt() + burn.dv_km_s;
        Some((faster_km_s.powi(2) - well_km2_s2).sqrt() - vinf_km_s - burn.dv_km_s)
    };
    let burns = itinerary
        .burns
        .iter()
        .filter(|burn| burn.kind.is_in_deep_space());
    let savings = burns.flat_map(|burn| [0, 1].map(|end| saving_km_s(burn, burn.leg + end)));
    let total_km_s = savings.flatten().reduce(|a, b| a + b);
    total_km_s.map_or(0.0, |km_s| WEIGHT * km_s * cost_per_km_s(mission))
}

fn is_bare(mission: &Mission, encounter: usize) -> bool {
    match mission.stay_at(encounter) {
        Some(stay) => stay.altitude_km.is_none(),
        None if encounter == 0 => mission.launch.parking_altitude_km.is_none(),
        None => encounter == mission.legs.len() && mission.arrival == Arrival::Rendezvous,
    }
}
