//! How low a flyby can pass before the air, and not gravity, decides where it goes.

use crate::bodies::{Planet, atmosphere};
use crate::mission::Mission;
use crate::trajectory::perturbed::perturbations_of;

/// A pass may lose this much. Any more is aerobraking, which mean densities cannot predict.
const MOST_DRAG_LOSS_KM_S: f64 = 1e-3;
/// The length L of a grazing path through the air, √(2π R H), is about this share of the radius.
const PATH_IN_RADII: f64 = 0.2;
/// Leaves the solver room to step about a pass that skims an airless body.
const SURFACE_CLEARANCE_KM: f64 = 1.0;

/// The radius at which a pass at the speed of escape v loses ½ ρ (C_D A / m) v L, found by
/// bisection. It lies far below every planet's default altitude.
pub(super) fn lowest_clear_radius_km(mission: &Mission, planet: Planet) -> f64 {
    let radius_km = planet.radius_km();
    let speed_km_s = (2.0 * planet.mu_km3_s2() / radius_km).sqrt();
    let path_m = 1e3 * PATH_IN_RADII * radius_km;
    let loss_per_density = 0.5 * perturbations_of(mission).drag_m2_kg * speed_km_s * path_m;
    let (mut low_km, mut high_km) = (SURFACE_CLEARANCE_KM, radius_km);
    for _ in 0..20 {
        let altitude_km = low_km.midpoint(high_km);
        if atmosphere::density_kg_m3(planet, altitude_km) * loss_per_density > MOST_DRAG_LOSS_KM_S {
            low_km = altitude_km;
        } else {
            high_km = altitude_km;
        }
    }
    radius_km + high_km
}
