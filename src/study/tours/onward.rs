//! Carries the arrival of an interplanetary result into a tour.

use crate::astro::Vec3;
use crate::astro::frames::right_ascension_and_declination_deg;
use crate::bodies::{Planet, Satellite};
use crate::itinerary::{BurnKind, Itinerary};
use crate::mission::{Mission, Spacecraft, Tour};

/// The planet at which an itinerary arrives from the Sun's system, if it has moons to tour.
pub(crate) fn planet_reached(itinerary: &Itinerary) -> Option<Planet> {
    let last = itinerary.encounters.last()?;
    let is_from_afar = itinerary.centre.is_sun() && last.vinf_in_km_s.is_some();
    (last.body.planet()).filter(|planet| is_from_afar && !Satellite::of(*planet).is_empty())
}

/// The moon that designers most want to reach there.
pub(crate) fn usual_goal(planet: Planet) -> Satellite {
    match planet {
        Planet::Saturn => Satellite::Enceladus,
        _ => Satellite::Europa,
    }
}

/// The tour that begins with the itinerary's last v∞, date and mass. Its capture replaces the arrival there.
/// None unless the itinerary reaches the goal's planet.
pub(crate) fn tour_after(
    mission: &Mission,
    itinerary: &Itinerary,
    goal: Satellite,
) -> Option<Mission> {
    let planet = planet_reached(itinerary).filter(|planet| *planet == goal.planet())?;
    let (first, last) = itinerary
        .encounters
        .first()
        .zip(itinerary.encounters.last())?;
    let vinf = Vec3::from(last.vinf_in_km_s?);
    let cruise = || {
        itinerary
            .burns
            .iter()
            .filter(|burn| burn.kind != BurnKind::Arrival)
    };
    let after_launch = cruise().filter(|burn| burn.kind != BurnKind::Launch);
    let on_board_km_s = after_launch.fold(0.0, |sum, burn| sum + burn.dv_km_s);
    // An electric engine's Isp is not that of the tour's burns.
    let mass_kg = cruise()
        .next_back()
        .and_then(|burn| burn.mass_after_kg)
        .filter(|_| itinerary.thrust.is_none());
    Some(Mission {
        description: format!(
            "Follows the flight that leaves {} on {} with a C3 of {:.2} km²/s², burns {on_board_km_s:.3} km/s on the way, and reaches {planet} on {}.",
            first.body,
            first.epoch().date_text(),
            itinerary.launch_c3(),
            last.epoch().date_text()
        ),
        tour: Some(Tour {
            vinf_km_s: Some(vinf.norm()),
            asymptote_deg: Some(right_ascension_and_declination_deg(vinf)),
            ..Tour::default()
        }),
        spacecraft: mass_kg.map_or_else(Spacecraft::default, |mass_kg| Spacecraft {
            mass_kg,
            launcher: Default::default(),
            ..mission.spacecraft.clone()
        }),
        margins: mission.margins,
        ..Mission::tour_to(goal, last.epoch())
    })
}
