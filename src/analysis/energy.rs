//! How tightly a state is bound to the Sun.

use crate::astro::{SUN_MU_KM3_S2, State};

/// The specific orbital energy, v²/2 − μ/r.
pub(crate) fn energy_km2_s2(state: &State) -> f64 {
    state.v().norm_squared() / 2.0 - SUN_MU_KM3_S2 / state.r().norm()
}

/// The speed at which that energy would be zero.
pub(crate) fn escape_speed_km_s(state: &State) -> f64 {
    (2.0 * SUN_MU_KM3_S2 / state.r().norm()).sqrt()
}
