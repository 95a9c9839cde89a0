//! The best trajectory of one launch day, found from those of its neighbours.

use std::ops::ControlFlow;
use std::time::Instant;

use rayon::prelude::*;

use super::{ArrivalDate, Request};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::cost::price;
use crate::itinerary::{Itinerary, Limit, Violation};
use crate::mission::{Bounds, Fidelity, Mission, PerturbedSearch, ThrustModel};
use crate::search::{Descent, Member, Objective, Score};
use crate::study::fidelity::perturbed_near;
use crate::study::finalists::best_on_ephemeris;
use crate::study::options::RunOptions;
use crate::study::outcome::Outcome;
use crate::study::pacer::REPORT_INTERVAL;
use crate::study::refine::{Times, refine};
use crate::study::thrust::reoptimise;
use crate::trajectory::problem::Problem;

/// Descents start from clouds of these shares of each range, since the width of the valley is not known.
const NEAR_SPREADS: [f64; 2] = [2e-3, 1e-4];
/// A day that those leave infeasible, and the first, get these too.
const FAR_SPREADS: [f64; 4] = [0.2, 0.05, 0.01, 1e-5];
const MEMBERS: usize = 32;
/// A descent ends when the costs of its cloud agree to this share.
const TOLERANCE: f64 = 1e-8;
/// Or when it has made this many evaluations for each variable.
const EVALUATIONS_A_VARIABLE: u64 = 3000;
/// A descent stalls on the corners of the cost, so it begins again while it gains this share.
const RESTART_GAIN: f64 = 1e-5;
const MOST_RESTARTS: u64 = 5;
/// A held arrival is met within this, which is a little more than a fixed flight time is.
const HELD_WITHIN_DAYS: f64 = 0.02;

/// Asked often whether to go on.
type GoOn<'a> = &'a mut (dyn FnMut() -> ControlFlow<()> + Send);

pub(super) struct Solved {
    pub(super) launch_tdb_s: f64,
    /// In the box that all days share. Empty for optimised thrust, which starts from the itinerary.
    point: Vec<f64>,
    pub(super) itinerary: Option<Itinerary>,
}

impl Solved {
    pub(super) fn score(&self) -> Score {
        self.itinerary.as_ref().map_or(Score::FAILED, score)
    }
}

/// Neighbouring days break the same limits, so their misses can be compared in the limits' own units.
pub(super) fn score(itinerary: &Itinerary) -> Score {
    let flights = std::iter::once(itinerary).chain(itinerary.companion.as_deref());
    let misses = flights
        .flat_map(|flight| &flight.violations)
        .map(|broken| (broken.value - broken.allowed).abs());
    Score::new(itinerary.cost, misses.fold(0.0, |sum, miss| sum + miss))
}

pub(super) struct DaySolver<'a> {
    origin: &'a Outcome,
    options: &'a RunOptions,
    held_tdb_s: Option<f64>,
    fidelity: Fidelity,
    /// The box of every day, but for its launch.
    bounds: Bounds,
}

impl<'a> DaySolver<'a> {
    pub(super) fn new(origin: &'a Outcome, request: Request, options: &'a RunOptions) -> Self {
        let (mission, itinerary) = (&origin.mission, &origin.itinerary);
        let is_held = request.arrival == ArrivalDate::Held;
        let mut bounds = Bounds::of(mission);
        let searched = origin
            .bounds
            .as_ref()
            .filter(|searched| !searched.is_a_point());
        bounds.companion = searched.map_or(bounds.companion, |searched| searched.companion.clone());
        for (leg, days) in itinerary.leg_days().enumerate() {
            let (mut least, mut most) = mission.leg_days(leg);
            if let Some(searched) = searched.map(|searched| searched.leg_days[leg]) {
                (least, most) = (least.min(searched.0), most.max(searched.1));
            }
            // A time that was given by hand may lie outside the bounds, and a held arrival overrules the last leg's.
            let is_outside = !(least - HELD_WITHIN_DAYS..=most + HELD_WITHIN_DAYS).contains(&days);
            if is_outside || (is_held && leg + 1 == mission.legs.len()) {
                let room = request.days as f64;
                (least, most) = (
                    least.min((days - room).max(days / 2.0)),
                    most.max(days + room),
                );
            }
            bounds.leg_days[leg] = (least, most);
        }
        Self {
            origin,
            options,
            held_tdb_s: is_held.then(|| itinerary.arrival_tdb_s()),
            fidelity: request.fidelity.unwrap_or(itinerary.fidelity),
            bounds,
        }
    }

    /// Whether a day takes milliseconds, as it does without an engine to steer.
    pub(super) fn is_quick(&self) -> bool {
        !self.origin.mission.has_low_thrust()
    }

    /// The mission with its launch, and any held arrival, closed on their dates.
    fn problem(&self, launch_tdb_s: f64, fidelity: Fidelity) -> Option<Problem> {
        let (mut mission, mut bounds) = (self.origin.mission.clone(), self.bounds.clone());
        let launch = Epoch::from_tdb_s(launch_tdb_s);
        (mission.launch.earliest, mission.launch.latest) = (launch, launch);
        bounds.launch_tdb_s = (launch_tdb_s, launch_tdb_s);
        (mission.fidelity, mission.perturbed_search) = (fidelity, PerturbedSearch::BestBasins);
        if let Some(held_s) = self.held_tdb_s {
            let (days, limits) = (
                Some((held_s - launch_tdb_s) / DAY_S).filter(|days| *days > 0.0)?,
                &mut mission.limits,
            );
            (limits.min_days, limits.max_days) = (Some(days), Some(days));
            // A search stays a little inside each limit, which a date held on that limit cannot.
            limits.latest_arrival.take_if(|_| self.is_quick());
            if let [only] = &mut bounds.leg_days[..] {
                (*only, limits.min_days, limits.max_days) = ((days, days), None, None);
            }
        }
        for (leg, days) in mission.legs.iter_mut().zip(&bounds.leg_days) {
            leg.days = Some(*days);
        }
        Problem::within(&mission, bounds, &self.options.ephemeris, None).ok()
    }

    /// From the nearest of `neighbours` and the trend of the first two or, with none, from the result itself.
    pub(super) fn solve(
        &self,
        launch_tdb_s: f64,
        neighbours: &[&Solved],
        go_on: GoOn<'_>,
    ) -> ControlFlow<(), Solved> {
        go_on()?;
        let mut solved = Solved {
            launch_tdb_s,
            point: Vec::new(),
            itinerary: None,
        };
        let Some(problem) = self.problem(launch_tdb_s, Fidelity::Conic) else {
            return ControlFlow::Continue(solved);
        };
        let nearest = neighbours.iter().find_map(|day| day.itinerary.as_ref());
        let model = nearest.unwrap_or(&self.origin.itinerary);
        let steers = problem.mission().low_thrust.model != ThrustModel::Estimate;
        let found = if steers && problem.mission().has_low_thrust() {
            let dates_s = self.dates_tdb_s(problem.mission(), launch_tdb_s, model);
            reoptimise(&problem, model, dates_s, go_on)?
        } else {
            let starts = starts(&problem, launch_tdb_s, model, neighbours);
            solved.point = self.descend(&problem, starts, nearest.is_none(), go_on)?;
            (solved.point.len() == problem.dimension())
                .then(|| problem.itinerary(&solved.point))
                .flatten()
        };
        solved.itinerary = found.map(|itinerary| self.judged(itinerary));
        ControlFlow::Continue(solved)
    }

    /// A model's later encounters after another launch, as nearly as the legs' bounds allow.
    fn dates_tdb_s(&self, mission: &Mission, launch_tdb_s: f64, model: &Itinerary) -> Vec<f64> {
        let mut dates_s = vec![launch_tdb_s];
        for (leg, met) in model.encounters.iter().skip(1).enumerate() {
            let (least, most) = mission.leg_days(leg);
            let wanted_s = self
                .held_tdb_s
                .filter(|_| leg + 1 == mission.legs.len())
                .unwrap_or(met.tdb_s);
            dates_s.push(wanted_s.clamp(dates_s[leg] + least * DAY_S, dates_s[leg] + most * DAY_S));
        }
        dates_s
    }

    /// The best point near the starts; empty if there is none.
    fn descend(
        &self,
        problem: &Problem,
        starts: Vec<Vec<f64>>,
        is_first: bool,
        go_on: GoOn<'_>,
    ) -> ControlFlow<(), Vec<f64>> {
        if problem.dimension() == 0 || starts.is_empty() {
            return ControlFlow::Continue(Vec::new());
        }
        let member = |point: Vec<f64>| Member {
            score: problem.score(&point),
            point,
        };
        let mut members: Vec<_> = starts.into_iter().map(member).collect();
        members.sort_by(|a, b| a.score.rank(b.score));
        let allowance = EVALUATIONS_A_VARIABLE * problem.dimension() as u64;
        let mut may_go_far = true;
        for round in 0..MOST_RESTARTS {
            let before = members[0].clone();
            // An estimate of low thrust has variables that no itinerary tells.
            let is_lost = (round > 0 && !before.score.is_feasible())
                || (is_first && problem.estimate.is_some());
            let goes_far = is_lost && std::mem::take(&mut may_go_far);
            let spreads = if goes_far {
                &FAR_SPREADS[..]
            } else {
                &NEAR_SPREADS
            };
            let seed = self.options.seed.wrapping_add(round);
            let descent =
                |spread: &f64| Descent::new(before.clone(), *spread, MEMBERS, seed, allowance);
            let mut descents: Vec<_> = spreads.iter().map(descent).collect();
            let slice = |descent: &mut Descent| {
                let started = Instant::now();
                std::iter::from_fn(|| descent.step(problem, TOLERANCE).then_some(()))
                    .any(|()| started.elapsed() >= REPORT_INTERVAL)
            };
            while descents
                .par_iter_mut()
                .map(slice)
                .reduce(|| false, |a, b| a | b)
            {
                go_on()?;
            }
            members.extend(descents.iter().map(Descent::best).cloned());
            members.sort_by(|a, b| a.score.rank(b.score));
            let best = members[0].score;
            if best.is_near(before.score, RESTART_GAIN) && (best.is_feasible() || !may_go_far) {
                break;
            }
        }
        members.truncate(FAR_SPREADS.len());
        ControlFlow::Continue(
            best_on_ephemeris(problem, members, self.options.seed, allowance)
                .0
                .point,
        )
    }

    /// Takes a conic day to the fidelity that is asked for, or says why it stays as it is.
    pub(super) fn promote(
        &self,
        day: &mut Solved,
        go_on: GoOn<'_>,
    ) -> ControlFlow<(), Result<(), String>> {
        let is_wanted = self.fidelity != Fidelity::Conic && self.is_quick();
        let conic = (day.itinerary.as_ref()).filter(|conic| is_wanted && conic.is_feasible());
        let Some((conic, problem)) =
            conic.and_then(|conic| Some((conic, self.problem(day.launch_tdb_s, self.fidelity)?)))
        else {
            return ControlFlow::Continue(Ok(()));
        };
        let raised = if self.fidelity == Fidelity::Perturbed {
            perturbed_near(&problem, &day.point, self.options.seed, go_on)?
        } else {
            let (mission, ephemeris) = (problem.mission(), &self.options.ephemeris);
            let times = self.held_tdb_s.map_or(Times::Free, |_| Times::ArrivalHeld);
            let refined = refine(mission, ephemeris, conic, times, &mut |_| go_on());
            go_on()?;
            refined.map_err(|failure| failure.to_string())
        };
        ControlFlow::Continue(raised.map(|raised| day.itinerary = Some(self.judged(raised))))
    }

    /// Priced by the user's own limits, and not by those that pinned its dates.
    fn judged(&self, mut itinerary: Itinerary) -> Itinerary {
        price(&self.origin.mission, &mut itinerary);
        let missed_days = (self.held_tdb_s).map_or(0.0, |held_s| {
            (itinerary.arrival_tdb_s() - held_s).abs() / DAY_S
        });
        if missed_days > HELD_WITHIN_DAYS {
            itinerary.violations.push(Violation {
                limit: Limit::HeldArrival,
                leg: None,
                value: missed_days,
                allowed: HELD_WITHIN_DAYS,
            });
        }
        itinerary
    }
}

/// The model with its next encounter held, the model moved as a whole, and the neighbours' trend.
fn starts(
    problem: &Problem,
    launch_tdb_s: f64,
    model: &Itinerary,
    neighbours: &[&Solved],
) -> Vec<Vec<f64>> {
    let mut anchored = model.clone();
    anchored.encounters[0].tdb_s = launch_tdb_s;
    let points = neighbours
        .iter()
        .map(|day| &day.point)
        .filter(|point| point.len() == problem.dimension());
    let mut starts: Vec<_> = problem.encode(&anchored).into_iter().collect();
    match points.collect::<Vec<_>>()[..] {
        [] => starts.extend(problem.encode(model)),
        [near] => starts.push(near.clone()),
        [near, far, ..] => {
            let onwards = |(near, far): (&f64, &f64)| (2.0 * near - far).clamp(0.0, 1.0);
            starts.extend([near.clone(), near.iter().zip(far).map(onwards).collect()]);
        }
    }
    starts
}
