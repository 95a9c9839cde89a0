//! The checks of low thrust, of targets that are places, and of fronts.

use super::{Check, MASS_KG};
use crate::bodies::place::Place;
use crate::mission::pareto::{Criterion, Pareto};
use crate::mission::route::Leg;

/// A result file holds no more than a thousand arcs.
const MAX_TOTAL_SEGMENTS: usize = 900;

impl Check<'_> {
    pub(super) fn low_thrust(&mut self) {
        let mission = self.mission;
        let mut low_thrust = mission.low_thrust.clone();
        self.settings("low_thrust.engine", &low_thrust.engine.settings());
        self.settings("low_thrust", &low_thrust.settings());
        let legs = mission.legs.iter().filter(|leg| leg.low_thrust).count();
        let most = MAX_TOTAL_SEGMENTS / legs.max(1);
        let segments = low_thrust.segments;
        self.require("low_thrust.segments", segments <= most || legs <= 4, || {
            format!("is {segments}; with {legs} low-thrust legs it must be at most {most}")
        });
        let has_companion = mission.companion.is_some();
        self.require(
            "companion",
            !has_companion || (legs == 0 && !mission.pareto.is_wanted()),
            || {
                "is given; a mission with low thrust or a Pareto front has one spacecraft only"
                    .into()
            },
        );
        for (index, leg) in mission.legs.iter().enumerate() {
            let field = |name: &str| format!("legs[{index}].{name}");
            let is_plain = !leg.dsm && leg.stay.is_none();
            self.require(field("low_thrust"), is_plain || !leg.low_thrust, || {
                "is true; such a leg is neither a stay nor has a deep-space burn (dsm)".into()
            });
            if let Some(stay) = leg.stay {
                let field = field("stay.pick_up_kg");
                self.within(&field, stay.pick_up_kg, 0.0..=*MASS_KG.end());
                self.require(&field, stay.pick_up_kg == 0.0 || legs > 0, || {
                    format!(
                        "is {}; it needs a leg with low_thrust: true",
                        stay.pick_up_kg
                    )
                });
            }
            self.require(field("to"), legs == 0 || !leg.to.is_placed_by_search(), || {
                format!("is {}; a mission with low thrust needs a body or a fixed point, such as \"200 AU at 75.4°, -7.5°\"", leg.to)
            });
        }
    }

    pub(super) fn places(&mut self) {
        let mission = self.mission;
        let origin = &mission.launch.body;
        self.require("launch.body", origin.place().is_none(), || {
            format!("is {origin}; it must be a planet, an asteroid or a comet")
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

    pub(super) fn pareto(&mut self) {
        const FIELD: &str = "pareto.objectives";
        let (mission, pareto) = (self.mission, &self.mission.pareto);
        let points = *Pareto::POINTS.start() as f64..=*Pareto::POINTS.end() as f64;
        self.within("pareto.points", pareto.points as f64, points);
        if !pareto.is_wanted() {
            return;
        }
        let objectives = &pareto.objectives;
        self.count(FIELD, objectives.len(), 2..=3);
        let named = (Criterion::ALL.iter()).filter(|criterion| objectives.contains(criterion));
        self.require(FIELD, named.count() == objectives.len(), || {
            "names an objective twice; each may appear once".into()
        });
        let needs_isp = objectives.contains(&Criterion::DeliveredMass);
        self.require(
            FIELD,
            !needs_isp || mission.spacecraft.isp_s.is_some(),
            || "has DeliveredMass, which needs spacecraft.isp_s".into(),
        );
        self.require(FIELD, !mission.has_low_thrust(), || {
            "asks for a front, which is traced only for missions without low thrust".into()
        });
    }
}
