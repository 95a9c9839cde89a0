//! Compares archipelagos on one mission: each searches from many seeds, with the same number of evaluations.
//!
//! A trial is the islands' own work on the conic cost. It has no starting points, no widening of the
//! bounds and no polish, which would mend what a poor algorithm leaves.

mod contenders;
mod standing;
#[cfg(test)]
mod tests;
mod trial;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use rayon::prelude::*;

use super::ending::Ending;
use super::error::StudyError;
use super::options::RunOptions;
use super::pacer::{Deadline, Pacer, REPORT_INTERVAL, go_on_if};
use super::threads::on_threads;
use crate::mission::{Fidelity, InvalidMission, Mission};
use crate::search::Objective;
use crate::trajectory::problem::Problem;
pub(crate) use contenders::Comparison;
use contenders::Contender;
pub(crate) use standing::Standing;
use trial::Trial;

pub(crate) const MAX_SEEDS: usize = 1000;
pub(crate) const EVALUATIONS: std::ops::RangeInclusive<u64> = 1000..=1_000_000_000;
pub(crate) const MAX_TOLERANCE_PERCENT: f64 = 100.0;
/// The usual budget of a trial is so many evaluations for each variable, up to the most.
const USUAL_EVALUATIONS: (u64, u64) = (40_000, 300_000);
/// The best cost is noted this many times, at equal ratios from the first mark to the budget.
const MARKS: u32 = 48;
/// About one generation of the default islands.
const FIRST_MARK: f64 = 256.0;
/// A tolerance is a share of a cost of at least this size.
const LEAST_COST: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub(crate) comparison: Comparison,
    /// They count up from that of the run's options.
    pub(crate) seeds: usize,
    /// Of each trial. By default the number of variables decides.
    pub(crate) evaluations: Option<u64>,
    /// The cost that success is measured against. By default, the best that any trial finds.
    pub(crate) target: Option<f64>,
    pub(crate) tolerance_percent: f64,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            comparison: Comparison::default(),
            seeds: 25,
            evaluations: None,
            target: None,
            tolerance_percent: 0.1,
        }
    }
}

/// The trials of those seeds that every contender has finished.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trials {
    pub(crate) request: Request,
    pub(crate) first_seed: u64,
    /// The counts of evaluations at which costs were noted. The last is the budget.
    pub(crate) marks: Vec<u64>,
    /// The target, or else the best cost found; infinite if there is neither.
    pub(crate) reference: f64,
    /// Empty until the first seed is finished.
    pub(crate) standings: Vec<Standing>,
    /// The share of all trials that are finished.
    pub(crate) fraction: f64,
    /// What ended them before the last seed.
    pub(crate) cut_short: Option<Ending>,
}

impl Trials {
    pub(crate) fn seeds(&self) -> usize {
        self.standings.first().map_or(0, |first| first.costs.len())
    }

    pub(crate) fn budget(&self) -> u64 {
        self.marks.last().copied().unwrap_or(0)
    }

    /// How far above the reference a success may be.
    pub(crate) fn tolerance(&self) -> f64 {
        self.request.tolerance_percent / 100.0 * self.reference.abs().max(LEAST_COST)
    }

    pub(crate) fn is_any_feasible(&self) -> bool {
        (self.standings.iter()).any(|standing| standing.best().is_finite())
    }
}

/// Why a mission cannot have trials, if its fields alone show that.
pub(crate) fn check_mission(mission: &Mission) -> Result<(), InvalidMission> {
    if mission.tour.is_some() {
        let complaint =
            "is given, and a tour of moons is found on a graph; it has no islands to compare";
        return Err(InvalidMission::because("tour", complaint));
    }
    match mission.legs.iter().position(|leg| leg.low_thrust) {
        Some(leg) => Err(InvalidMission::because(
            format!("legs[{leg}].low_thrust"),
            "is true, and for low thrust the islands only offer starts to another method; trials need impulsive legs",
        )),
        None => Ok(()),
    }
}

/// Of the options it heeds the seed, the threads, the time limit and the ephemeris.
pub(crate) fn compare(
    mission: &Mission,
    request: Request,
    options: &RunOptions,
    watcher: &mut (dyn FnMut(&Trials) -> ControlFlow<()> + Send),
) -> Result<Trials, StudyError> {
    mission.validate(&options.ephemeris)?;
    check_mission(mission)?;
    on_threads(options, || {
        let deadline = Deadline::after(options.time_limit);
        let mut contest = Contest::new(mission, request, options)?;
        let step = |contest: &mut Contest, _| go_on_if(contest.work());
        let ended = Pacer::until(deadline).run(&mut contest, step, |now| watcher(&now.trials()));
        Ok(Trials {
            cut_short: ended.err(),
            ..contest.trials()
        })
    })
}

/// Trials are numbered seed by seed, and within a seed by contender.
struct Contest {
    problem: Problem,
    request: Request,
    first_seed: u64,
    contenders: Vec<Contender>,
    marks: Vec<u64>,
    next: AtomicUsize,
    /// What each thread is working on.
    under_way: Vec<Option<(usize, Trial)>>,
    finished: Vec<Option<Vec<f64>>>,
}

impl Contest {
    fn new(mission: &Mission, request: Request, options: &RunOptions) -> Result<Self, StudyError> {
        let conic = Mission {
            fidelity: Fidelity::Conic,
            ..mission.clone()
        };
        let problem = Problem::new(&conic, &options.ephemeris)?;
        if problem.dimension() == 0 {
            let complaint = "is on one date and every leg's time is fixed, so there is nothing to search; widen one of them";
            return Err(InvalidMission::because("launch", complaint).into());
        }
        let usual = (USUAL_EVALUATIONS.0 * problem.dimension() as u64).min(USUAL_EVALUATIONS.1);
        let budget = request.evaluations.unwrap_or(usual) as f64;
        let mark = |index| {
            let share = f64::from(index) / f64::from(MARKS - 1);
            (budget * (FIRST_MARK / budget).powf(1.0 - share)).round() as u64
        };
        let contenders = request.comparison.contenders(&mission.search);
        Ok(Self {
            problem,
            request,
            first_seed: options.seed,
            marks: (0..MARKS).map(mark).collect(),
            next: AtomicUsize::new(0),
            under_way: (0..rayon::current_num_threads()).map(|_| None).collect(),
            finished: vec![None; request.seeds * contenders.len()],
            contenders,
        })
    }

    fn begin_next(&self) -> Option<(usize, Trial)> {
        let number = self.next.fetch_add(1, Ordering::Relaxed);
        let (seed, contender) = (
            number / self.contenders.len(),
            number % self.contenders.len(),
        );
        (number < self.finished.len()).then(|| {
            let seed = self.first_seed.wrapping_add(seed as u64);
            let archipelago = &self.contenders[contender].archipelago;
            (
                number,
                Trial::new(archipelago, self.problem.dimension(), seed),
            )
        })
    }

    /// Has each thread work until a report is due. Returns whether work is left.
    fn work(&mut self) -> bool {
        let (started, mut under_way) = (Instant::now(), std::mem::take(&mut self.under_way));
        let work = |place: &mut Option<(usize, Trial)>| {
            let mut finished = Vec::new();
            while let Some((number, mut trial)) = place.take().or_else(|| self.begin_next()) {
                match trial.advance(&self.problem, &self.marks) {
                    true => finished.push((number, trial.costs)),
                    false => *place = Some((number, trial)),
                }
                if started.elapsed() >= REPORT_INTERVAL {
                    break;
                }
            }
            finished
        };
        let finished: Vec<_> = under_way.par_iter_mut().flat_map_iter(work).collect();
        self.under_way = under_way;
        for (number, costs) in finished {
            self.finished[number] = Some(costs);
        }
        self.finished.iter().any(Option::is_none)
    }

    fn trials(&self) -> Trials {
        let count = self.contenders.len();
        let mut done = Vec::from_iter(self.finished.iter().map_while(Option::as_deref));
        done.truncate(done.len() / count * count);
        let found = done.iter().filter_map(|costs| costs.last().copied());
        let mut trials = Trials {
            request: self.request,
            first_seed: self.first_seed,
            marks: self.marks.clone(),
            reference: (self.request.target).unwrap_or(found.fold(f64::INFINITY, f64::min)),
            standings: Vec::new(),
            fraction: self.finished.iter().flatten().count() as f64 / self.finished.len() as f64,
            cut_short: None,
        };
        let success_cost = trials.reference + trials.tolerance();
        let standing = |(index, contender): (usize, &Contender)| {
            let own = Vec::from_iter(done.iter().copied().skip(index).step_by(count));
            (!own.is_empty()).then(|| Standing::of(contender.name, &own, success_cost))
        };
        trials.standings = self
            .contenders
            .iter()
            .enumerate()
            .filter_map(standing)
            .collect();
        trials
    }
}
