//! The checks of what is minimised: the weights of the cost, and the objectives of a Pareto front.

use super::{Check, DAYS, WEIGHT};
use crate::mission::cost::Term;
use crate::mission::pareto::{Criterion, Pareto};

impl Check<'_> {
    pub(super) fn cost(&mut self) {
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
            !needs_isp || mission.spacecraft.isp_s.is_some() || mission.has_low_thrust(),
            || "has DeliveredMass, which needs spacecraft.isp_s".into(),
        );
        let is_mass_against_time =
            objectives.len() == 2 && needs_isp && objectives.contains(&Criterion::FlightTime);
        self.require(
            FIELD,
            !mission.has_low_thrust() || is_mass_against_time,
            || "must be [DeliveredMass, FlightTime] in a mission with low thrust".into(),
        );
    }
}
