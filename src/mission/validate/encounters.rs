//! The checks of what a mission asks of its encounters: resonances, altitudes, speeds and the final orbit.

use super::{ALTITUDE_KM, Check, DAYS, MAX_LEGS, MAX_REVS, SPEED_KM_S};
use crate::astro::Direction;
use crate::mission::{Leg, OrbitRanges};

impl Check<'_> {
    pub(super) fn encounters(&mut self) {
        let mission = self.mission;
        for (index, leg) in mission.legs.iter().enumerate().take(MAX_LEGS) {
            let field = |name: &str| format!("legs[{index}].{name}");
            self.bounds(field("vinf_km_s"), leg.vinf_km_s, SPEED_KM_S);
            let altitudes = leg.lowest_altitude_km()..=*ALTITUDE_KM.end();
            self.within(field("max_altitude_km"), leg.max_altitude_km, altitudes);
            let is_passed = match index + 1 == mission.legs.len() {
                true => mission.arrival.orbit().is_some(),
                false => mission.stay_at(index + 1).is_none(),
            };
            let is_flyby = is_passed && leg.to.can_assist();
            self.require(
                field("max_altitude_km"),
                is_flyby || leg.max_altitude_km.is_none(),
                || {
                    format!(
                        "is given, but this leg ends in no flyby of a planet or a moon; it ends at {}",
                        leg.to
                    )
                },
            );
            self.require(
                field("vinf_km_s"),
                leg.stay.is_none() || leg.vinf_km_s.is_none(),
                || "is given for a stay; give it to the leg that arrives".into(),
            );
            if let Some(ratio) = leg.resonance {
                self.resonance(index, leg, ratio);
            }
            for (name, is_given) in [
                ("max_altitude_km", leg.max_altitude_km.is_some()),
                ("resonance", leg.resonance.is_some()),
            ] {
                self.require(field(name), !(is_given && mission.has_low_thrust()), || {
                    "is given, but only a mission with no low-thrust leg can keep it".into()
                });
            }
        }
    }

    fn resonance(&mut self, index: usize, leg: &Leg, (years, revolutions): (u32, u32)) {
        /// A small moon turns the path so little that its resonances lie close together.
        const MAX_REVS_AMONG_MOONS: u32 = 60;
        let centre = self.mission.centre();
        let most = if centre.is_sun() {
            MAX_REVS
        } else {
            MAX_REVS_AMONG_MOONS
        };
        let (field, counts) = (format!("legs[{index}].resonance"), 1..=most);
        let is = format!("is ({years}, {revolutions})");
        let complaint = if !counts.contains(&years) || !counts.contains(&revolutions) {
            format!("{is}; both must be from 1 to {most}")
        } else if !leg.to.can_assist() || *self.mission.body(index) != leg.to || leg.stay.is_some()
        {
            format!(
                "{is}, but the leg flies from {} to {}; a resonance leaves a planet or a moon and comes back to it",
                self.mission.body(index),
                leg.to
            )
        } else if leg.direction == Direction::Retrograde {
            format!("{is}, but the leg is retrograde; a resonance is prograde")
        } else if 8 * years.pow(2) <= revolutions.pow(2) {
            // Kepler's third law: the orbit would be less than half the size of the planet's.
            format!(
                "{is}; no orbit of so short a period reaches {}. The planet's revolutions come first, and the spacecraft can make fewer than 2.83 times as many",
                leg.to
            )
        } else if let Some((stated, needed)) = leg.days.zip(leg.resonant_days(centre))
            && (stated.1 < needed.0 || stated.0 > needed.1)
        {
            format!(
                "{is}, which takes {} to {} days, but days is ({}, {}); leave days out, or widen it",
                needed.0, needed.1, stated.0, stated.1
            )
        } else {
            return;
        };
        self.refuse(field, complaint);
    }

    pub(super) fn final_orbit(&mut self, ranges: OrbitRanges) {
        let (mission, distances_au) = (self.mission, 0.0..=10_000.0);
        self.bounds(
            "arrival.perihelion_au",
            ranges.perihelion_au,
            distances_au.clone(),
        );
        self.bounds("arrival.aphelion_au", ranges.aphelion_au, distances_au);
        self.bounds("arrival.period_days", ranges.period_days, 0.0..=*DAYS.end());
        self.bounds(
            "arrival.inclination_deg",
            ranges.inclination_deg,
            0.0..=180.0,
        );
        let complaint = if ranges == OrbitRanges::default() {
            "is an Orbit with no range; give perihelion_au, aphelion_au, period_days or inclination_deg".into()
        } else if mission.target().planet().is_none() {
            format!(
                "is an Orbit, which needs a flyby of a planet to reach it, but the last body is {}",
                mission.target()
            )
        } else if mission.has_low_thrust() {
            "is an Orbit, which only a mission with no low-thrust leg can aim for".into()
        } else {
            return;
        };
        self.refuse("arrival", complaint);
    }
}
