//! The mission that a designer would state in order to find a flown one.

use super::{FlownBurn, FlownMission};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::mission::Mission;

/// The launch may be this much earlier or later than it was.
const WINDOW_DAYS: f64 = 45.0;
const LUNAR_WINDOW_DAYS: f64 = 3.0;
/// Each leg may be this share shorter or longer than it was.
const LEG_FREEDOM: f64 = 0.15;
/// A smaller burn was a course correction, not part of the design.
const DESIGNED_BURN_KM_S: f64 = 0.1;

impl FlownMission {
    /// The same route, with room around the flown dates.
    pub(crate) fn mission(&self) -> Mission {
        let launch = &self.encounters[0];
        let day = |days: f64| {
            let epoch = Epoch::from_tdb_s(launch.at.tdb_s() + days * DAY_S);
            epoch.date_text().parse().unwrap_or(epoch)
        };
        let window_days = self.parking.map_or(WINDOW_DAYS, |_| LUNAR_WINDOW_DAYS);
        let mut mission = Mission::new(launch.body.clone(), day(-window_days), day(window_days));
        if let Some(orbit) = self.parking {
            mission.launch.parking_altitude_km = Some(orbit.altitude_km);
            mission.launch.parking_eccentricity = orbit.eccentricity;
            mission.launch.parking_inclination_deg = Some(
                [-1.0, 1.0]
                    .map(|side| orbit.inclination_deg.round() + side)
                    .into(),
            );
        }
        // A flight to the Moon is measured in tenths of a day.
        let parts = self.parking.map_or(1.0, |_| 10.0);
        for (index, ends) in self.encounters.windows(2).enumerate() {
            let days = (ends[1].at.tdb_s() - ends[0].at.tdb_s()) / DAY_S;
            mission = mission.then(
                ends[1].body.clone(),
                (parts * days * (1.0 - LEG_FREEDOM)).floor() / parts,
                (parts * days * (1.0 + LEG_FREEDOM)).ceil() / parts,
            );
            let leg = &mut mission.legs[index];
            leg.dsm = self
                .burns_on(index)
                .any(|burn| burn.dv_km_s > Some(DESIGNED_BURN_KM_S));
            leg.stay = ends[1].stay;
            let is_return = ends[0].body == ends[1].body && leg.stay.is_none();
            leg.max_revs = (ends[1].revolutions).unwrap_or(u32::from(is_return && !leg.dsm));
        }
        mission.name.clone_from(&self.name);
        mission.description.clone_from(&self.summary);
        mission.arrival = self.arrival;
        mission.launch.free_c3 = self.launch_c3;
        mission
    }

    pub(super) fn burns_on(&self, leg: usize) -> impl Iterator<Item = &FlownBurn> {
        let (from, to) = (self.encounters[leg].at, self.encounters[leg + 1].at);
        self.burns
            .iter()
            .filter(move |burn| from < burn.at && burn.at < to)
    }
}
