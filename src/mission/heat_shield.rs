//! The heat shield of a mission that flies by the Sun.

use super::Mission;
use crate::astro::AU_KM;
use crate::bodies::place::{HEAT_SHIELD_AU, Place};

impl Mission {
    /// The nearest that a leg which ends at the Sun may take the spacecraft to its centre. The default
    /// holds only if neither the leg nor the mission's limits say.
    pub(crate) fn lowest_perihelion_au(&self, leg: usize) -> f64 {
        let leg = &self.legs[leg];
        let own_au = leg.min_altitude_km.map(|_| leg.min_periapsis_km() / AU_KM);
        let stated = [own_au, self.limits.min_sun_distance_au]
            .into_iter()
            .flatten();
        let lowest_au = stated.reduce(f64::max).unwrap_or(HEAT_SHIELD_AU);
        lowest_au.max(leg.to.radius_km() / AU_KM)
    }

    /// The limit on the distance from the Sun that holds on every leg.
    pub(crate) fn least_sun_distance_au(&self) -> Option<f64> {
        let dives =
            (0..self.legs.len()).filter(|leg| self.legs[*leg].to.place() == Some(Place::Sun));
        let shield_au = dives
            .map(|leg| self.lowest_perihelion_au(leg))
            .reduce(f64::min);
        shield_au.or(self.limits.min_sun_distance_au)
    }
}
