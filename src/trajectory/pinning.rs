//! Takes a mission through a perihelion, or to a distance, on to a higher fidelity.

use crate::bodies::place::Place;
use crate::cost::price;
use crate::itinerary::Itinerary;
use crate::mission::Mission;

/// Hands `promote` the same mission with fixed points where the search put those places.
pub(crate) fn pinned<E>(
    mission: &Mission,
    start: &Itinerary,
    promote: impl FnOnce(&Mission, &Itinerary) -> Result<Itinerary, E>,
) -> Result<Itinerary, E> {
    let (mut fixed, mut start) = (mission.clone(), start.clone());
    fixed.limits.min_sun_distance_au = mission.least_sun_distance_au();
    let ends = fixed.legs.iter_mut().zip(&mut start.encounters[1..]);
    for (index, (leg, encounter)) in ends.enumerate() {
        // The default depends on the bodies, which are about to change.
        leg.days = Some(mission.widest_leg_days(index));
        if leg.to.is_placed_by_search() {
            leg.to = Place::at(encounter.body_state.r()).into();
            encounter.body = leg.to.clone();
        }
    }
    let mut promoted = promote(&fixed, &start)?;
    for (encounter, body) in promoted.encounters.iter_mut().zip(mission.bodies()) {
        encounter.body = body.clone();
        if body.place() == Some(Place::Sun) {
            encounter.periapsis_km = Some(encounter.body_state.r().norm());
        }
    }
    price(mission, &mut promoted);
    Ok(promoted)
}
