//! The checks of a mission's limits, and of its dates against the ephemeris.

use std::fmt;

use super::{Check, DAYS, SPEED_KM_S};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::bodies::{Body, Ephemeris};

impl Check<'_> {
    pub(super) fn limits(&mut self) {
        let limits = &self.mission.limits;
        self.within("limits.max_days", limits.max_days, DAYS);
        self.within("limits.max_burn_km_s", limits.max_burn_km_s, SPEED_KM_S);
        self.within(
            "limits.max_total_dv_km_s",
            limits.max_total_dv_km_s,
            SPEED_KM_S,
        );
        self.within(
            "limits.min_sun_distance_au",
            limits.min_sun_distance_au,
            0.0..=100.0,
        );
        self.within(
            "limits.min_sun_earth_probe_deg",
            limits.min_sun_earth_probe_deg,
            0.0..=180.0,
        );
        self.within(
            "limits.min_days_from_encounter",
            limits.min_days_from_encounter,
            0.0..=*DAYS.end(),
        );
    }

    pub(super) fn arrival_limits(&mut self) {
        let limits = &self.mission.limits;
        let longest_days = limits
            .max_days
            .filter(|days| DAYS.contains(days))
            .unwrap_or(*DAYS.end());
        self.within(
            "limits.min_days",
            limits.min_days,
            *DAYS.start()..=longest_days,
        );
        self.bounds(
            "limits.arrival_speed_km_s",
            limits.arrival_speed_km_s,
            SPEED_KM_S,
        );
        self.within(
            "limits.max_phase_angle_deg",
            limits.max_phase_angle_deg,
            0.0..=180.0,
        );
        self.within(
            "limits.min_elongation_deg",
            limits.min_elongation_deg,
            0.0..=180.0,
        );
    }

    /// Every date that the mission itself asks for must be inside the ephemeris. A default leg time
    /// asks for nothing: the search stops where the ephemeris does.
    pub(super) fn ephemeris_span(&mut self, ephemeris: &Ephemeris) {
        let mission = self.mission;
        let (mut first_s, mut last_s) = mission.launch.window_tdb_s();
        let ends_s = [
            (mission.limits.max_days).map(|days| last_s + days * DAY_S),
            mission.limits.latest_arrival.map(Epoch::tdb_s),
        ];
        let allowed_s = ends_s.into_iter().flatten().fold(f64::MAX, f64::min);
        for (field, tdb_s) in [("launch.earliest", first_s), ("launch.latest", last_s)] {
            self.covered(field, "is", &mission.launch.body, tdb_s, ephemeris);
        }
        for (index, leg) in mission.legs.iter().enumerate() {
            let (shortest, longest) = mission.leg_days(index);
            first_s += shortest * DAY_S;
            last_s += leg.days.map_or(shortest, |_| longest) * DAY_S;
            for end_s in [first_s, last_s.min(allowed_s).max(first_s)] {
                if self.faults.is_empty() {
                    self.covered(
                        format_args!("legs[{index}].days"),
                        "lets the leg end on",
                        &leg.to,
                        end_s,
                        ephemeris,
                    );
                }
            }
        }
    }

    pub(super) fn covered(
        &mut self,
        field: impl fmt::Display,
        verb: &str,
        body: &Body,
        tdb_s: f64,
        ephemeris: &Ephemeris,
    ) {
        let date = Epoch::from_tdb_s(tdb_s);
        self.require(field, ephemeris.covers(body, date).is_ok(), || {
            format!(
                "{verb} {}; the ephemeris has {} from {}",
                date.date_text(),
                body.name(),
                ephemeris.span_text(body)
            )
        });
    }
}
