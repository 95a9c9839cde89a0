//! A mission as the search for a front sees it: the same variables and limits, and several objectives.

use super::Problem;
use crate::cost::accumulator::{Accumulator, Record};
use crate::cost::model::CostModel;
use crate::itinerary::Limit;
use crate::mission::{Criterion, Fidelity, Goal, Mission, Term};
use crate::search::Objective;
use crate::search::pareto::Objectives;
use crate::search::pareto::{MAX_OBJECTIVES, Rating};

pub(crate) struct Criteria<'a> {
    problem: &'a Problem,
    cost_model: CostModel,
}

impl<'a> Criteria<'a> {
    pub(crate) fn of(problem: &'a Problem) -> Self {
        // Under this goal the accumulator reports the mass besides the burns.
        let mission = Mission {
            goal: Goal::DeliveredMass,
            ..problem.mission().clone()
        };
        let cost_model = CostModel::new(&mission, Fidelity::Conic).cautious();
        Self {
            problem,
            cost_model,
        }
    }
}

#[derive(Default)]
struct Sums {
    dv_km_s: f64,
    days: f64,
    mass_kg: f64,
    violation_km_s: f64,
}

impl Record<f64> for Sums {
    fn term(&mut self, term: Term, value: f64, _: f64) {
        match term {
            Term::Launch | Term::Flyby | Term::Dsm | Term::Stay | Term::Arrival => {
                self.dv_km_s += value;
            }
            Term::Time => self.days += value,
            Term::Mass => self.mass_kg = value,
            Term::Periapsis | Term::Synodicity | Term::Energy => {}
        }
    }

    fn limit(&mut self, _: Limit, _: Option<usize>, _: f64, _: f64, excess_km_s: f64) {
        self.violation_km_s += excess_km_s.max(0.0);
    }
}

impl Objectives for Criteria<'_> {
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    fn rate(&self, point: &[f64]) -> Rating {
        let mut accumulator = Accumulator::new(&self.cost_model, Sums::default(), 0.0);
        if !self.problem.fly_on_tables(point, &mut accumulator) {
            return Rating::FAILED;
        }
        let mut values = [0.0; MAX_OBJECTIVES];
        for (value, criterion) in values
            .iter_mut()
            .zip(&self.cost_model.mission.pareto.objectives)
        {
            *value = match criterion {
                Criterion::Dv => accumulator.record.dv_km_s,
                Criterion::DeliveredMass => -accumulator.record.mass_kg,
                Criterion::FlightTime => accumulator.record.days,
                Criterion::C3 => accumulator.launch_c3,
            };
        }
        Rating::new(values, accumulator.record.violation_km_s)
    }
}
