//! What a designer should know of a result before believing it.

pub(super) mod bounds;
mod operations;
mod physics;
pub(super) mod proximity;
pub(crate) mod stale;
pub(crate) mod tours;

use crate::itinerary::Itinerary;
use crate::mission::Mission;
pub(crate) use operations::warnings as of_operations;
pub(crate) use physics::is_fatal;

/// Those that follow from an itinerary alone, the gravest first.
pub(crate) fn of_itinerary(mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
    if mission.tour.is_some() {
        return tours::warnings(mission, itinerary);
    }
    let of_flight = |mission: &Mission, flight: &Itinerary| {
        [physics::warnings, operations::warnings]
            .map(|warnings| warnings(mission, flight))
            .concat()
    };
    let mut warnings = of_flight(mission, itinerary);
    if let (Some(companion), Some(flight)) = (mission.companion_mission(), &itinerary.companion) {
        let theirs = of_flight(&companion, flight).into_iter();
        warnings.extend(theirs.map(|warning| format!("for the companion, {warning}")));
    }
    warnings
}
