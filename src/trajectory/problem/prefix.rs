//! The first legs of a mission as a stage of a beam search.

use super::Problem;
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::mission::{Arrival, Limits, Mission, Term};
use crate::search::{Niche, Objective, Score, Stage};
use crate::trajectory::conic::flight::{LaneEncounter, Observer};
use crate::trajectory::conic::legs::FlownLeg;

/// The dates on which a stage may end are divided into this many niches.
const DATE_NICHES: f64 = 256.0;
/// A flyby cannot change the size of v∞, so that is kept apart finely.
const SPEED_NICHE_KM_S: f64 = 0.4;
/// It can turn v∞, so its part along the planet's velocity is kept apart coarsely.
const ALONG_NICHE_KM_S: f64 = 3.0;
/// With a fixed date, only v∞ tells arrivals apart, and its niches are this much finer.
const FIXED_DATE_FINENESS: f64 = 10.0;

/// What the flight costs up to an encounter, and the state in which it gets there.
pub(crate) struct Prefix {
    problem: Problem,
    /// Of a niche, along each number of an [`EndState`].
    sizes: [f64; 4],
}

impl Prefix {
    /// One for each leg that adds a variable; the last is the whole problem.
    pub(crate) fn all_of(whole: &Problem) -> Vec<Self> {
        let (mission, bounds) = (whole.mission(), whole.bounds());
        let mut prefixes: Vec<Self> = Vec::new();
        let mut span_s = bounds.launch_tdb_s.1 - bounds.launch_tdb_s.0;
        let most_days = mission.limits.most_days_from(mission.launch.earliest);
        let window_s = span_s;
        for (legs, (least, most)) in (1..).zip(&bounds.leg_days) {
            span_s += (most - least) * DAY_S;
            let rest_days = bounds.leg_days[legs..].iter().map(|days| days.0).sum();
            let problem = if legs == mission.legs.len() {
                whole.clone()
            } else {
                whole.for_first_legs(cut_short(mission, legs, rest_days))
            };
            prefixes.pop_if(|last| last.dimension() == problem.dimension());
            let reachable_s = most_days.map_or(span_s, |days| span_s.min(days * DAY_S + window_s));
            let fineness = if span_s > 0.0 {
                1.0
            } else {
                FIXED_DATE_FINENESS
            };
            let niche_s = (reachable_s / DATE_NICHES).max(DAY_S);
            let sizes = [
                niche_s,
                SPEED_NICHE_KM_S / fineness,
                ALONG_NICHE_KM_S / fineness,
                f64::MAX,
            ];
            if problem.dimension() > 0 {
                prefixes.push(Self { problem, sizes });
            }
        }
        prefixes
    }
}

/// The first legs, ending in a free flyby, with time left for the rest and nothing asked of the arrival.
pub(super) fn cut_short(whole: &Mission, legs: usize, rest_days: f64) -> Mission {
    let (mut mission, limits) = (whole.clone(), &whole.limits);
    mission.centre = Some(whole.centre());
    mission.legs.truncate(legs);
    mission.arrival = Arrival::Flyby;
    mission.cost.off.extend([Term::Synodicity, Term::Energy]);
    mission.limits = Limits {
        max_days: limits.max_days.map(|days| days - rest_days),
        latest_arrival: (limits.latest_arrival)
            .map(|latest| Epoch::from_tdb_s(latest.tdb_s() - rest_days * DAY_S)),
        max_burn_km_s: limits.max_burn_km_s,
        max_total_dv_km_s: limits.max_total_dv_km_s,
        min_sun_distance_au: whole.least_sun_distance_au(),
        min_periapsis_km: limits.min_periapsis_km,
        min_sun_earth_probe_deg: limits.min_sun_earth_probe_deg,
        min_days_from_encounter: limits.min_days_from_encounter,
        ..Limits::default()
    };
    mission
}

impl Objective for Prefix {
    fn dimension(&self) -> usize {
        self.problem.dimension()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        self.problem.evaluate(points, scores);
    }
}

impl Stage for Prefix {
    fn niche(&self, point: &[f64]) -> Niche {
        let mut end = EndState::default();
        self.problem.fly_on_tables(point, &mut end);
        std::array::from_fn(|axis| (end.0[axis] / self.sizes[axis]).floor() as i32)
    }
}

/// The time, the size of v∞, its part along the body's velocity, and whether it points from the centre.
#[derive(Default)]
struct EndState([f64; 4]);

impl Observer<f64> for EndState {
    fn launched(&mut self, _: &LaneEncounter<f64>) {}

    fn flew(&mut self, _: usize, _: &FlownLeg<f64>) {}

    fn passed(&mut self, _: usize, _: &LaneEncounter<f64>) {}

    fn arrived(&mut self, encounter: &LaneEncounter<f64>) {
        let (vinf, body) = (encounter.vinf_in, encounter.body);
        self.0 = [
            encounter.tdb_s,
            vinf.norm(),
            vinf.dot(body.v.unit()),
            vinf.dot(body.r),
        ];
    }
}
