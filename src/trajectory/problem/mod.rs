//! A mission as a search sees it: a unit cube and a batch objective, of conics or of a low-thrust estimate.

mod fit;
mod front;
mod prefix;
mod variables;

use std::sync::Arc;

use super::conic::batch::{self, DecisionVector, LaneModel, SearchSpace};
use super::conic::builder::ItineraryBuilder;
use super::conic::flight::{FlightPlan, Observer};
use super::conic::legs::Locate;
pub(crate) use super::conic::tables::Tables;
use super::low_thrust::Estimate;
use crate::astro::lanes::{InstructionSet, LaneState, Real};
use crate::astro::{StateTable, Vec3};
use crate::bodies::{Ephemeris, EphemerisError};
use crate::cost::accumulator::{Accumulator, Totals};
use crate::cost::model::CostModel;
use crate::cost::{price, search_score};
use crate::dynamics::small_body;
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Fidelity, Mission};
use crate::search::{Objective, Score};
pub(crate) use front::Criteria;
pub(crate) use prefix::Prefix;
pub(crate) use variables::NamedVariable;

/// Where the bodies are at a fidelity: above the conic one, small bodies are integrated.
pub(crate) fn ephemeris_at(fidelity: Fidelity, ephemeris: &Ephemeris) -> Ephemeris {
    match fidelity {
        Fidelity::Conic => ephemeris.clone(),
        _ => small_body::integrating(ephemeris),
    }
}

/// The conic model of one valid mission.
#[derive(Clone)]
pub(crate) struct Problem {
    mission: Mission,
    bounds: Bounds,
    plan: FlightPlan,
    /// For itineraries.
    exact: CostModel,
    /// For the search.
    cautious: CostModel,
    cost_per_km_s: f64,
    ephemeris: Ephemeris,
    /// By encounter.
    tables: Vec<Arc<StateTable>>,
    /// It reads the same decision vector, which holds its variables after this problem's own.
    companion: Option<Box<Self>>,
    /// What is searched instead of conics, if there are low-thrust legs.
    pub(crate) estimate: Option<Estimate>,
    pub(crate) instruction_set: InstructionSet,
}

impl Problem {
    pub(crate) fn new(mission: &Mission, ephemeris: &Ephemeris) -> Result<Self, EphemerisError> {
        Self::within(mission, Bounds::of(mission), ephemeris, None)
    }

    /// Uses `shared` tables, which must cover the mission's dates, where there are any.
    pub(crate) fn within(
        mission: &Mission,
        bounds: Bounds,
        ephemeris: &Ephemeris,
        shared: Option<&Tables>,
    ) -> Result<Self, EphemerisError> {
        let fidelity = if mission.has_low_thrust() {
            Fidelity::Conic
        } else {
            mission.fidelity
        };
        let ephemeris = &ephemeris_at(fidelity, ephemeris);
        let mut problem = Self::planned(mission, bounds, None, ephemeris, shared)?;
        if let (Some(companion), Some(bounds)) =
            (mission.companion_mission(), &problem.bounds.companion)
        {
            let (bounds, main) = (Bounds::clone(bounds), Some(&problem.plan));
            problem.companion =
                Some(Self::planned(&companion, bounds, main, ephemeris, None)?.into());
        }
        Ok(problem)
    }

    fn planned(
        mission: &Mission,
        bounds: Bounds,
        main: Option<&FlightPlan>,
        ephemeris: &Ephemeris,
        shared: Option<&Tables>,
    ) -> Result<Self, EphemerisError> {
        let plan = FlightPlan::new(mission, &bounds, ephemeris, main);
        let exact = CostModel::new(mission, Fidelity::Conic);
        let table = |(body, span_s)| {
            shared
                .cloned()
                .unwrap_or_default()
                .cover_about(exact.centre, body, span_s, ephemeris)
        };
        let tables = mission.bodies().zip(plan.spans_s()).map(table);
        let tables = tables.collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            estimate: mission
                .has_low_thrust()
                .then(|| Estimate::new(mission, ephemeris, &plan, &tables)),
            tables,
            mission: mission.clone(),
            bounds,
            plan,
            cautious: CostModel::new(&mission.as_searched(), Fidelity::Conic).cautious(),
            cost_per_km_s: exact.cost_per_km_s(),
            exact,
            ephemeris: ephemeris.clone(),
            companion: None,
            instruction_set: InstructionSet::chosen(),
        })
    }

    pub(crate) fn mission(&self) -> &Mission {
        &self.mission
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    fn space(&self) -> &SearchSpace {
        match (&self.estimate, &self.companion) {
            (Some(estimate), _) => &estimate.space,
            (None, companion) => &companion.as_deref().unwrap_or(self).plan.space,
        }
    }

    /// The point that flies what `point` flies in the same mission within other bounds.
    pub(crate) fn taking_over(&self, other: &Self, point: &[f64]) -> Option<Vec<f64>> {
        if self.dimension() == other.dimension() {
            Some(self.space().taking_over(other.space(), point))
        } else {
            self.encode(&other.itinerary(point)?)
        }
    }

    pub(crate) fn ephemeris(&self) -> &Ephemeris {
        &self.ephemeris
    }

    /// About what one km/s is worth in this mission's cost.
    pub(crate) fn cost_per_km_s(&self) -> f64 {
        self.cost_per_km_s
    }

    pub(crate) fn launch_tdb_s(&self, point: &[f64]) -> f64 {
        DecisionVector::single(point).read(self.plan.launch_tdb_s)
    }

    /// The same, with a flyby at its lowest altitude costing so many km/s more than a far one.
    pub(crate) fn with_low_pass_cost(&self, cost_km_s: f64) -> Self {
        let mut problem = self.clone();
        problem.cautious.low_pass_cost = cost_km_s * self.cost_per_km_s;
        problem
    }

    /// Flies one point as the search sees it; false if a leg cannot be solved.
    fn fly_on_tables(&self, point: &[f64], observer: &mut impl Observer<f64>) -> bool {
        let x = DecisionVector::single(point);
        (self.plan).fly(&self.cautious, x, None, &self.tables, observer)
    }

    /// The problem of a mission that has only the first of this one's legs, and so its first variables.
    fn for_first_legs(&self, mission: Mission) -> Self {
        let exact = CostModel::new(&mission, Fidelity::Conic);
        Self {
            plan: FlightPlan::new(&mission, &self.bounds, &self.ephemeris, None),
            cautious: exact.clone().cautious(),
            exact,
            mission,
            ..self.clone()
        }
    }

    /// The priced itinerary of a point, on the exact ephemeris; none if a leg cannot be solved.
    pub(crate) fn itinerary(&self, point: &[f64]) -> Option<Itinerary> {
        if let Some(estimate) = &self.estimate {
            return estimate.itinerary(point);
        }
        let mut itinerary = self.flown(point, None)?;
        if let Some(companion) = &self.companion {
            itinerary.companion = Some(Box::new(
                companion.flown(point, itinerary.encounters[0].vinf_out_km_s)?,
            ));
        }
        price(self.mission(), &mut itinerary);
        (itinerary.cost + itinerary.total_dv_km_s())
            .is_finite()
            .then_some(itinerary)
    }

    fn flown(&self, point: &[f64], shared_vinf_km_s: Option<[f64; 3]>) -> Option<Itinerary> {
        let mut builder = ItineraryBuilder::new(self.mission());
        let solved = self.plan.fly(
            &self.exact,
            DecisionVector::single(point),
            shared_vinf_km_s.map(Into::into),
            &ExactBodies(self),
            &mut builder,
        );
        solved.then_some(builder.itinerary)
    }

    /// A warm start: the point that flies most like an itinerary; none if that visits other bodies.
    pub(crate) fn encode(&self, original: &Itinerary) -> Option<Vec<f64>> {
        if !self
            .mission()
            .bodies()
            .eq(original.encounters.iter().map(|encounter| &encounter.body))
        {
            return None;
        }
        let mut point = vec![0.0; self.plan.space.dimension()];
        point.resize(self.dimension(), 0.5);
        if let (Some(companion), Some(flight)) = (&self.companion, &original.companion)
            && companion.mission().legs.len() + 1 == flight.encounters.len()
        {
            companion
                .plan
                .legs
                .iter()
                .for_each(|plan| plan.encode(flight, &mut point));
        }
        self.plan
            .launch_tdb_s
            .write(&mut point, original.launch_tdb_s());
        for plan in &self.plan.legs {
            plan.encode(original, &mut point);
        }
        if let (Some(turn), Some(last)) = (&self.plan.last_flyby, original.encounters.last())
            && let Some(vinfs) = last.vinf_in_km_s.zip(last.vinf_out_km_s)
        {
            let velocity = last.body_state.v_km_s.into();
            turn.encode([vinfs.0.into(), vinfs.1.into()], velocity, &mut point);
        }
        for (leg, plan) in self.plan.legs.iter().enumerate() {
            let ends = |itinerary: &Itinerary| {
                let (start, end) = (&itinerary.encounters[leg], &itinerary.encounters[leg + 1]);
                [start.vinf_out_km_s, end.vinf_in_km_s]
                    .map(|vinf| Vec3::from(vinf.unwrap_or_default()))
            };
            let mismatch = |flown: Itinerary| {
                ends(&flown)
                    .iter()
                    .zip(ends(original))
                    .map(|(ours, theirs)| (ours - theirs).norm())
                    .sum()
            };
            let ranked = plan
                .with_each_branch(&point)
                .map(|point| (self.itinerary(&point).map_or(f64::MAX, mismatch), point));
            point = ranked.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
        }
        Some(point)
    }
}

impl Objective for Problem {
    fn dimension(&self) -> usize {
        self.space().dimension()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        let Some(estimate) = &self.estimate else {
            return batch::evaluate(self, self.instruction_set, points, scores);
        };
        for (point, score) in points.chunks_exact(self.dimension()).zip(scores) {
            *score = estimate.score(point);
        }
    }
}

/// A problem scored by its itineraries, on the ephemeris itself instead of the search's tables.
pub(crate) struct Exact<'a>(pub(crate) &'a Problem);

impl Objective for Exact<'_> {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        for (row, score) in scores.iter_mut().enumerate() {
            let point = &points[row * self.dimension()..][..self.dimension()];
            *score = match self.0.itinerary(point) {
                Some(flown) if flown.is_feasible() => Score::new(flown.cost, 0.0),
                Some(flown) => search_score(self.0.mission(), &flown),
                None => Score::FAILED,
            };
        }
    }
}

impl LaneModel for Problem {
    #[inline(always)]
    fn score<R: Real>(&self, x: DecisionVector<'_, R>) -> (R, R) {
        let zero = x.zero;
        let mut totals = Totals {
            cost: zero,
            violation_km_s: zero,
        };
        let (mut solved, mut shared_vinf, mut main_tdb_s) = (zero.below(1.0), None, zero);
        // A loop, so that the flight is compiled once.
        for craft in std::iter::once(self).chain(self.companion.as_deref()) {
            let mut accumulator = Accumulator::new(&craft.cautious, totals, zero);
            solved = solved
                & craft.plan.fly(
                    &craft.cautious,
                    x,
                    shared_vinf,
                    &craft.tables,
                    &mut accumulator,
                );
            if let (Some(_), Some(companion)) = (shared_vinf, &self.mission().companion) {
                accumulator.order(companion.arrives, main_tdb_s, accumulator.arrival_tdb_s);
            }
            (shared_vinf, main_tdb_s, totals) = (
                accumulator.launch_vinf,
                accumulator.arrival_tdb_s,
                accumulator.record,
            );
        }
        let cost = R::select(solved, totals.cost, zero + f64::INFINITY);
        (cost, totals.violation_km_s * self.cost_per_km_s)
    }
}

struct ExactBodies<'a>(&'a Problem);

impl Locate<f64> for ExactBodies<'_> {
    fn state(&self, encounter: usize, tdb_s: f64) -> LaneState<f64> {
        let Self(problem) = self;
        let (centre, body) = (problem.exact.centre, problem.mission().body(encounter));
        let exact = centre.state_of(body, tdb_s, &problem.ephemeris);
        // Only rounding takes a time past the very end of the ephemeris, where the table still answers.
        exact.map_or_else(|_| problem.tables.state(encounter, tdb_s), LaneState::from)
    }
}
