//! A mission as the search for a front sees it: the same variables and limits, and several objectives.

use super::ledger::{Ledger, Record};
use super::problem::Problem;
use super::tariff::Tariff;
use super::{Itinerary, Limit};
use crate::mission::{Criterion, Fidelity, Goal, Mission, Term};
use crate::search::Objective;
use crate::search::pareto::{MAX_OBJECTIVES, Objectives, Rating};

impl Itinerary {
    pub(crate) fn measure(&self, criterion: Criterion) -> f64 {
        match criterion {
            Criterion::Dv => self.total_dv_km_s(),
            Criterion::DeliveredMass => self.final_mass_kg.unwrap_or(0.0),
            Criterion::FlightTime => self.flight_days(),
            Criterion::C3 => self.launch_c3(),
        }
    }
}

pub(crate) struct Criteria<'a> {
    problem: &'a Problem,
    tariff: Tariff,
}

impl<'a> Criteria<'a> {
    pub(crate) fn of(problem: &'a Problem) -> Self {
        // Under this goal the ledger reports the mass besides the burns.
        let mission = Mission {
            goal: Goal::DeliveredMass,
            ..problem.mission().clone()
        };
        let tariff = Tariff::new(&mission, Fidelity::Conic).cautious();
        Self { problem, tariff }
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
        let mut ledger = Ledger::new(&self.tariff, Sums::default(), 0.0);
        if !self.problem.fly_on_tables(point, &mut ledger) {
            return Rating::FAILED;
        }
        let mut values = [0.0; MAX_OBJECTIVES];
        for (value, criterion) in values
            .iter_mut()
            .zip(&self.tariff.mission.pareto.objectives)
        {
            *value = match criterion {
                Criterion::Dv => ledger.record.dv_km_s,
                Criterion::DeliveredMass => -ledger.record.mass_kg,
                Criterion::FlightTime => ledger.record.days,
                Criterion::C3 => ledger.launch_vinf_km_s.powi(2),
            };
        }
        Rating::new(values, ledger.record.violation_km_s)
    }
}
