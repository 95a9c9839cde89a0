//! How tightly a state is bound to its centre.

use crate::astro::State;

/// The specific orbital energy, v²/2 − μ/r.
pub(crate) fn energy_about_km2_s2(state: &State, mu_km3_s2: f64) -> f64 {
    state.v().norm_squared() / 2.0 - mu_km3_s2 / state.r().norm()
}

/// The speed at which the energy would be zero.
pub(crate) fn escape_speed_km_s(state: &State, mu_km3_s2: f64) -> f64 {
    (2.0 * mu_km3_s2 / state.r().norm()).sqrt()
}
