//! Finds everything that is wrong with a mission before any of it is computed.

mod frontier;
mod lunar;
mod search;
#[cfg(test)]
mod tests;
mod visits;

use std::fmt;
use std::ops::RangeInclusive;

use super::cost::{Goal, Term};
use super::route::Arrival;
use super::{FORMAT, Mission};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::bodies::{Body, Ephemeris};

pub(crate) const MAX_LEGS: usize = 24;
pub(crate) const MAX_REVS: u32 = 20;
const MAX_LAUNCHER_POINTS: usize = 100;
const DAYS: RangeInclusive<f64> = 0.01..=110_000.0;
const ALTITUDE_KM: RangeInclusive<f64> = 0.0..=1e8;
const SPEED_KM_S: RangeInclusive<f64> = 0.0..=1000.0;
const C3: RangeInclusive<f64> = 0.0..=10_000.0;
const MASS_KG: RangeInclusive<f64> = 0.001..=1e9;
const WEIGHT: RangeInclusive<f64> = 0.0..=1e9;

/// One wrong value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// The field's path as in a mission file, with lists counted from 0: `legs[1].days`.
    pub(crate) field: String,
    /// The value and what is allowed, worded to follow the field's name.
    pub(crate) complaint: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.field, self.complaint)
    }
}

/// A mission that cannot be run. Its message has a line for each wrong value.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", .faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct InvalidMission {
    pub(crate) faults: Vec<Fault>,
}

impl InvalidMission {
    pub(crate) fn because(field: impl Into<String>, complaint: impl Into<String>) -> Self {
        Self {
            faults: vec![Fault {
                field: field.into(),
                complaint: complaint.into(),
            }],
        }
    }
}

impl Mission {
    /// Every wrong value, in the order of the file. Cheap enough to call on each frame.
    pub(crate) fn faults(&self, ephemeris: &Ephemeris) -> Vec<Fault> {
        let mut check = Check {
            mission: self,
            faults: Vec::new(),
        };
        check.require("format", self.format == FORMAT, || {
            format!("is {}; this version reads format {FORMAT}", self.format)
        });
        check.launch();
        check.legs();
        check.stays();
        check.places();
        check.lunar_legs();
        check.arrival();
        check.limits();
        check.arrival_limits();
        // The span of dates means nothing while a leg's time is wrong.
        if check.faults.is_empty() {
            check.ephemeris_span(ephemeris);
        }
        check.companion(ephemeris);
        check.cost();
        check.spacecraft();
        check.low_thrust();
        check.pareto();
        check.search();
        check.sequences();
        check.faults
    }

    pub(crate) fn validate(&self, ephemeris: &Ephemeris) -> Result<(), InvalidMission> {
        let faults = self.faults(ephemeris);
        if faults.is_empty() {
            Ok(())
        } else {
            Err(InvalidMission { faults })
        }
    }
}

struct Check<'a> {
    mission: &'a Mission,
    faults: Vec<Fault>,
}

impl Check<'_> {
    fn require(
        &mut self,
        field: impl fmt::Display,
        holds: bool,
        complaint: impl FnOnce() -> String,
    ) {
        if !holds {
            self.faults.push(Fault {
                field: field.to_string(),
                complaint: complaint(),
            });
        }
    }

    fn within(
        &mut self,
        field: impl fmt::Display,
        value: impl Into<Option<f64>>,
        range: RangeInclusive<f64>,
    ) {
        let Some(value) = value.into() else { return };
        self.require(field, range.contains(&value), || {
            format!(
                "is {value}; it must be from {} to {}",
                range.start(),
                range.end()
            )
        });
    }

    fn count(&mut self, field: impl fmt::Display, count: usize, range: RangeInclusive<usize>) {
        self.require(field, range.contains(&count), || {
            format!(
                "has {count} entries; it must have from {} to {}",
                range.start(),
                range.end()
            )
        });
    }

    fn bounds(
        &mut self,
        field: impl fmt::Display,
        bounds: Option<(f64, f64)>,
        range: RangeInclusive<f64>,
    ) {
        let Some((low, high)) = bounds else { return };
        let inside = range.contains(&low) && range.contains(&high);
        self.require(&field, inside, || {
            format!(
                "is ({low}, {high}); both must be from {} to {}",
                range.start(),
                range.end()
            )
        });
        self.require(&field, !inside || low <= high, || {
            format!("is ({low}, {high}), which is reversed; the least comes first")
        });
    }

    fn launch(&mut self) {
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
        self.within("launch.free_c3", launch.free_c3, C3);
        self.within("launch.max_c3", launch.max_c3, C3);
        self.bounds(
            "launch.declination_deg",
            launch.declination_deg,
            -90.0..=90.0,
        );
    }

    fn legs(&mut self) {
        self.count("legs", self.mission.legs.len(), 1..=MAX_LEGS);
        for (index, leg) in self.mission.legs.iter().enumerate().take(MAX_LEGS) {
            self.bounds(format_args!("legs[{index}].days"), leg.days, DAYS);
            self.within(
                format_args!("legs[{index}].min_altitude_km"),
                leg.min_altitude_km,
                ALTITUDE_KM,
            );
            self.within(
                format_args!("legs[{index}].max_revs"),
                f64::from(leg.max_revs),
                0.0..=f64::from(MAX_REVS),
            );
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

    fn arrival(&mut self) {
        match self.mission.arrival {
            Arrival::Rendezvous | Arrival::Flyby => {}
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
            } => {
                self.within("arrival.max_speed_km_s", max_speed_km_s, SPEED_KM_S);
                self.within("arrival.altitude_km", altitude_km, ALTITUDE_KM);
            }
        }
    }

    fn limits(&mut self) {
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
    }

    /// Every date that the mission itself asks for must be inside the ephemeris. A default leg time
    /// asks for nothing: the search stops where the ephemeris does.
    fn ephemeris_span(&mut self, ephemeris: &Ephemeris) {
        let mission = self.mission;
        let (mut first_s, mut last_s) = (
            mission.launch.earliest.tdb_s(),
            mission.launch.latest.tdb_s(),
        );
        let ends_s = [
            (mission.limits.max_days).map(|days| last_s + days * DAY_S),
            mission.limits.latest_arrival.map(Epoch::tdb_s),
        ];
        let allowed_s = ends_s.into_iter().flatten().fold(f64::MAX, f64::min);
        self.covered(
            "launch.earliest",
            "is",
            &mission.launch.body,
            first_s,
            ephemeris,
        );
        self.covered(
            "launch.latest",
            "is",
            &mission.launch.body,
            last_s,
            ephemeris,
        );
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

    fn covered(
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

    fn cost(&mut self) {
        let mut weights = self.mission.cost.clone();
        for term in Term::WEIGHTED {
            self.within(
                format_args!("cost.{}", term.field()),
                weights.stated_mut(term).copied(),
                WEIGHT,
            );
        }
        self.within(
            "cost.synodic_period_days",
            weights.synodic_period_days,
            1.0..=*DAYS.end(),
        );
    }

    fn spacecraft(&mut self) {
        let craft = &self.mission.spacecraft;
        self.within("spacecraft.mass_kg", craft.mass_kg, MASS_KG);
        self.within(
            "spacecraft.dry_mass_kg",
            craft.dry_mass_kg,
            *MASS_KG.start()..=craft.mass_kg.max(*MASS_KG.start()),
        );
        self.within("spacecraft.isp_s", craft.isp_s, 10.0..=1e6);
        let counts_mass = self.mission.goal == Goal::DeliveredMass || craft.dry_mass_kg.is_some();
        self.require(
            "spacecraft.isp_s",
            craft.isp_s.is_some() || !counts_mass || self.mission.has_low_thrust(),
            || "is missing; a dry mass and the goal of delivered mass need it, in seconds".into(),
        );
        self.within("spacecraft.area_m2", craft.area_m2, 0.0..=1e6);
        self.within("spacecraft.reflectivity", craft.reflectivity, 0.0..=1.0);
        self.within(
            "spacecraft.drag_coefficient",
            craft.drag_coefficient,
            0.0..=10.0,
        );
        if !craft.launcher.is_empty() {
            self.count(
                "spacecraft.launcher",
                craft.launcher.len(),
                2..=MAX_LAUNCHER_POINTS,
            );
        }
        let mut previous_c3 = f64::NEG_INFINITY;
        for (index, &(c3, mass_kg)) in craft.launcher.iter().enumerate().take(MAX_LAUNCHER_POINTS) {
            let field = format!("spacecraft.launcher[{index}]");
            self.require(&field, C3.contains(&c3) && MASS_KG.contains(&mass_kg), || {
                format!("is ({c3}, {mass_kg}); it must be a C3 from 0 to {} and a mass from {} to {} kg", C3.end(), MASS_KG.start(), MASS_KG.end())
            });
            self.require(&field, c3.is_nan() || c3 > previous_c3, || {
                format!("has C3 {c3}; it must be above the previous point's {previous_c3}")
            });
            previous_c3 = previous_c3.max(c3);
        }
    }
}
