//! The unit in which lengths about a centre are plotted.

use super::text;
use crate::astro::AU_KM;
use crate::mission::Centre;

/// AU about the Sun, thousands of km about Earth, and a giant planet's own radius.
pub(crate) fn unit_km(centre: Centre) -> f64 {
    match centre {
        Centre::Sun => AU_KM,
        Centre::EARTH => 1000.0,
        Centre::Planet(_) => centre.radius_km(),
    }
}

/// The label of an axis of some `quantity` in that unit.
pub(super) fn label(quantity: &str, centre: Centre) -> String {
    match centre {
        Centre::Sun => format!("{quantity}, AU"),
        Centre::EARTH => format!("{quantity}, 1000 km"),
        Centre::Planet(planet) => format!(
            "{quantity}, {planet} radii of {} km",
            text::grouped(planet.radius_km())
        ),
    }
}
