//! Draws a mission's bounds in around a result, to round numbers that a person can edit.

use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::itinerary::Itinerary;
use crate::mission::Mission;

/// Even the shortest leg keeps this much room each way.
const LEAST_FREEDOM_DAYS: f64 = 20.0;

/// The start of the UTC day.
pub(super) fn midnight_before(tdb_s: f64) -> Epoch {
    let epoch = Epoch::from_tdb_s(tdb_s);
    epoch.date_text().parse().unwrap_or(epoch)
}

/// Keeps each leg within a share of its time in the itinerary, and within its own bounds.
pub(super) fn narrow_legs(mission: &mut Mission, itinerary: &Itinerary, share: f64) {
    for (leg, ends) in itinerary.encounters.windows(2).enumerate() {
        let ((least, most), days) = (
            mission.widest_leg_days(leg),
            (ends[1].tdb_s - ends[0].tdb_s) / DAY_S,
        );
        let freedom = (share * days).max(LEAST_FREEDOM_DAYS);
        let [shortest, longest] =
            [days - freedom, days + freedom].map(|days| days.round().clamp(least, most));
        mission.legs[leg].days = Some((shortest, longest));
    }
}
