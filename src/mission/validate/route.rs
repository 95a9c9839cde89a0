//! The checks of the launch, the legs and the arrival.

use super::{ALTITUDE_KM, Check, DAYS, MAX_LEGS, REVS, SPEED_KM_S, WEIGHT};
use crate::bodies::place::Place;
use crate::mission::cost::Term;
use crate::mission::route::{Arrival, Leg};

impl Check<'_> {
    pub(super) fn launch(&mut self) {
        let launch = &self.mission.launch;
        self.require("launch.latest", launch.earliest <= launch.latest, || {
            format!(
                "is {}, before launch.earliest; it must be {} or later",
                launch.latest, launch.earliest
            )
        });
        self.within(
            "launch.parking_altitude_km",
            launch.parking_altitude_km,
            ALTITUDE_KM,
        );
        self.within("launch.free_c3", launch.free_c3, self.c3_range());
        self.within("launch.max_c3", launch.max_c3, self.c3_range());
        self.bounds(
            "launch.declination_deg",
            launch.declination_deg,
            -90.0..=90.0,
        );
        self.within(
            "launch.site_latitude_deg",
            launch.site_latitude_deg,
            -90.0..=90.0,
        );
    }

    pub(super) fn legs(&mut self) {
        self.count("legs", self.mission.legs.len(), 1..=MAX_LEGS);
        for (index, leg) in self.mission.legs.iter().enumerate().take(MAX_LEGS) {
            let field = |name: &str| format!("legs[{index}].{name}");
            self.bounds(field("days"), leg.days, DAYS);
            self.within(field("min_altitude_km"), leg.min_altitude_km, ALTITUDE_KM);
            self.within(field("max_revs"), f64::from(leg.max_revs), REVS);
            let mut weights = leg.cost.clone();
            for term in Term::WEIGHTED {
                let weight = weights.stated_mut(term).and_then(|weight| *weight);
                self.within(
                    format_args!("legs[{index}].cost.{}", term.field()),
                    weight,
                    WEIGHT,
                );
            }
        }
    }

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

    pub(super) fn places(&mut self) {
        let mission = self.mission;
        let origin = &mission.launch.body;
        self.require("launch.body", origin.place().is_none(), || {
            format!("is {origin}; it must be a planet, a moon, an asteroid or a comet")
        });
        let is_sun = |leg: &Leg| leg.to.place() == Some(Place::Sun);
        for (index, leg) in mission.legs.iter().enumerate() {
            let field = |name: &str| format!("legs[{index}].{name}");
            let is_last = index + 1 == mission.legs.len();
            let follows_sun = index > 0 && is_sun(&mission.legs[index - 1]);
            match leg.to.place() {
                Some(Place::Sun) if is_last => self.require(field("to"), false, || {
                    "is Sun, which is only flown by; to end near it, give a distance such as \"0.1 AU\"".into()
                }),
                Some(Place::Sun) => self.require(field("to"), !follows_sun, || {
                    "is Sun twice running; a body must come between two passes".into()
                }),
                Some(_) => self.require(field("to"), is_last, || {
                    format!("is {}; a point or a distance can only be the last target", leg.to)
                }),
                None => {}
            }
            self.require(
                field("dsm"),
                !leg.dsm || !(is_sun(leg) || follows_sun),
                || {
                    "is true; a leg to or from the Sun has its burn at perihelion, and no other"
                        .into()
                },
            );
        }
    }

    pub(super) fn arrival(&mut self) {
        match self.mission.arrival {
            Arrival::Rendezvous | Arrival::Flyby => {}
            Arrival::Orbit(ranges) => self.final_orbit(ranges),
            Arrival::Capture {
                periapsis_km,
                eccentricity,
            } => {
                let target = self.mission.target();
                let radii = target.radius_km()..=*ALTITUDE_KM.end();
                self.require(
                    "arrival.periapsis_km",
                    radii.contains(&periapsis_km),
                    || {
                        format!(
                            "is {periapsis_km}; it is a radius, from {} (the surface of {}) to {}",
                            radii.start(),
                            target.name(),
                            radii.end()
                        )
                    },
                );
                self.within("arrival.eccentricity", eccentricity, 0.0..=1.0);
            }
            Arrival::Entry {
                max_speed_km_s,
                altitude_km,
                flight_path_deg,
            } => {
                self.within("arrival.flight_path_deg", flight_path_deg, -90.0..=0.0);
                self.within("arrival.max_speed_km_s", max_speed_km_s, SPEED_KM_S);
                self.within("arrival.altitude_km", altitude_km, ALTITUDE_KM);
            }
        }
    }
}
