//! The checks of parking orbits, stays, companions, and the limits on how a body is approached.

use super::{ALTITUDE_KM, Check, DAYS, MAX_LEGS, SPEED_KM_S};
use crate::bodies::Ephemeris;
use crate::mission::Fidelity;
use crate::mission::cost::Goal;

impl Check<'_> {
    pub(super) fn stays(&mut self) {
        let mission = self.mission;
        let launch = &mission.launch;
        self.parking_orbit(
            "launch.parking_",
            launch.parking_altitude_km,
            launch.parking_eccentricity,
        );
        for (index, leg) in mission.legs.iter().enumerate() {
            let Some(stay) = leg.stay else { continue };
            let field = |name: &str| format!("legs[{index}].{name}");
            let is_between_flights = index > 0
                && mission.legs[index - 1].stay.is_none()
                && index + 1 < mission.legs.len();
            self.require(field("stay"), is_between_flights, || {
                "must come between two legs that are flown: one to the body and one away from it"
                    .into()
            });
            self.require(field("to"), leg.to == *mission.body(index), || {
                format!(
                    "is {}; a stay ends where it began, at {}",
                    leg.to,
                    mission.body(index)
                )
            });
            self.require(field("dsm"), !leg.dsm, || {
                "is true; a stay has no deep-space burn".into()
            });
            self.within(field("stay.altitude_km"), stay.altitude_km, ALTITUDE_KM);
            self.parking_orbit(&field("stay."), stay.altitude_km, stay.eccentricity);
        }
    }

    fn parking_orbit(&mut self, prefix: &str, altitude_km: Option<f64>, eccentricity: f64) {
        self.within(
            format_args!("{prefix}eccentricity"),
            eccentricity,
            0.0..=1.0,
        );
        self.require(
            format_args!("{prefix}altitude_km"),
            altitude_km.is_some() || eccentricity == 0.0,
            || "is missing; an eccentricity needs the altitude of its periapsis".into(),
        );
    }

    pub(super) fn companion(&mut self, ephemeris: &Ephemeris) {
        let mission = self.mission;
        let Some(companion) = mission.companion_mission() else {
            return;
        };
        let is_launch_sound = self
            .faults
            .iter()
            .all(|fault| !fault.field.starts_with("launch"));
        let is_own = |field: &str| {
            ["legs", "arrival", "limits"]
                .iter()
                .any(|own| field.starts_with(own))
        };
        for fault in companion
            .faults(ephemeris)
            .into_iter()
            .filter(|fault| is_launch_sound && is_own(&fault.field))
        {
            self.require(format_args!("companion.{}", fault.field), false, || {
                fault.complaint
            });
        }
        let legs = mission.legs.len() + companion.legs.len();
        self.require("companion.legs", legs <= MAX_LEGS, || {
            format!("makes {legs} legs in all; the limit is {MAX_LEGS}")
        });
        self.require("fidelity", mission.fidelity == Fidelity::Conic, || {
            format!(
                "is {}; a mission with a companion must be conic",
                mission.fidelity.name()
            )
        });
        self.require("goal", mission.goal == Goal::LeastCost, || {
            "must be the least cost in a mission with a companion, whose mass is not modelled"
                .into()
        });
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
}
