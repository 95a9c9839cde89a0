//! The optimisation of one mission: search, polish, and go on to its fidelity.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::alternatives::alternatives;
use super::altitudes::prefer_safer;
use super::census::Census;
use super::error::StudyError;
use super::mission_search::{Found, MissionSearch};
use super::options::RunOptions;
use super::outcome::Outcome;
use super::pacer::{Deadline, Stride};
use super::perturbed_problem::is_wholly_perturbed;
use super::progress::{Progress, Watcher};
use super::search_run::{SearchRun, budget};
use super::supervisor::{Claimant, Share, Supervisor};
use super::threads::on_threads;
use super::widening::holding;
use super::{fidelity, pareto, thrust, tours};
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Edition, FIRST_EDITION_SEGMENTS, Fidelity, InvalidMission, Mission};
use crate::search::{Member, Objective};
use crate::trajectory::problem::Problem;

/// A perturbed evaluation takes as long as thousands of conic ones, so a whole search gets fewer.
const PERTURBED_BUDGET_DIVISOR: u64 = 60;

/// An estimate of low thrust takes as long as a hundred conic ones, and need only offer the survey some starts.
const ESTIMATE_BUDGET_DIVISOR: u64 = 600;

/// Between Earth and the Moon the conics have few basins, and only give the integration its start.
const CISLUNAR_BUDGET_DIVISOR: u64 = 8;

/// On fixed dates the legs hardly depend on one another, so each variable adds only this many evaluations.
const FIXED_DATES_BUDGET: f64 = 2e5;

/// Finds the best trajectory of a mission.
///
/// ```
/// use grandtour::{Mission, Planet, RunOptions, optimise};
///
/// let mission = Mission::new(Planet::Earth.into(), "2020-01-01".parse()?, "2021-01-01".parse()?)
///     .then(Planet::Mars.into(), 100.0, 400.0);
/// let best = optimise(&mission, &RunOptions::default())?.itinerary;
/// assert!(best.encounters[0].epoch().date_text().starts_with("2020-07"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn optimise(mission: &Mission, options: &RunOptions) -> Result<Outcome, StudyError> {
    if mission.tour.is_some() {
        return tours::best(mission, options, &mut |_| ControlFlow::Continue(()));
    }
    on_threads(options, || {
        Optimisation::new(mission, options)?.run(&mut |_| ControlFlow::Continue(()))
    })
}

/// All that a run needs in order to go on to the result that it would have reached.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    mission: Mission,
    seed: u64,
    alternatives: (usize, f64),
    uses_kernel: bool,
    #[serde(rename = "campaign")]
    run: SearchRun,
    /// What the search run's points are shares of. The first release stored none.
    #[serde(default)]
    bounds: Option<Bounds>,
    /// The cap on the whole run, of which the search run has a share.
    #[serde(default)]
    max_evaluations: Option<u64>,
}

impl Checkpoint {
    /// Whether it was made by a run of this mission with these options, apart from threads and time limit.
    pub(crate) fn belongs_to(&self, mission: &Mission, options: &RunOptions) -> bool {
        let caps = self.run.caps;
        // The first release kept only the search run's cap, which a front halved.
        let has_same_cap = match (&self.bounds, self.mission.pareto.is_wanted()) {
            (Some(_), _) => self.max_evaluations == options.max_evaluations,
            (None, false) => caps.max_evaluations == options.max_evaluations,
            (None, true) => {
                caps.max_evaluations == options.max_evaluations.map(|most| most.div_ceil(2))
            }
        };
        // A run does not read these, and their defaults have changed.
        let mut ours = Mission {
            sequences: mission.sequences.clone(),
            ..self.mission.clone()
        };
        if mission.low_thrust.segments.is_none() {
            (ours.low_thrust.segments).take_if(|count| *count == FIRST_EDITION_SEGMENTS);
        }
        ours.without_body_numbers() == options.applied_to(mission).without_body_numbers()
            && (self.seed, self.uses_kernel) == (options.seed, options.ephemeris.uses_kernel())
            && self.alternatives == (options.alternatives, options.alternatives_apart_days)
            && caps.target_cost == options.target_cost
            && has_same_cap
    }
}

/// A run that can be watched, stopped and continued.
pub(crate) struct Optimisation {
    search: MissionSearch,
    options: RunOptions,
    /// The polished best of a run that came to its end; the next run gets a fresh budget.
    delivered: Option<Member>,
    /// Those spent outside the search by earlier runs.
    earlier_evaluations: u64,
    /// What the user gave to start from.
    start: Option<Itinerary>,
}

impl Optimisation {
    pub(crate) fn new(mission: &Mission, options: &RunOptions) -> Result<Self, StudyError> {
        let mission = options.applied_to(mission);
        mission.validate(&options.ephemeris)?;
        options.validate()?;
        mission.require_own_legs()?;
        let problem = Problem::new(&mission, &options.ephemeris)?;
        let divisor = if mission.has_low_thrust() {
            ESTIMATE_BUDGET_DIVISOR
        } else if is_wholly_perturbed(&mission) {
            PERTURBED_BUDGET_DIVISOR
        } else if mission.is_cislunar() {
            CISLUNAR_BUDGET_DIVISOR
        } else {
            1
        };
        let (effort, dimension) = (mission.search.effort, problem.dimension());
        let mut budget = budget(effort, dimension);
        if problem.bounds().is_a_point() {
            budget = budget.min((effort.factor() * FIXED_DATES_BUDGET * dimension as f64) as u64);
        }
        budget /= divisor;
        let mut run = SearchRun::new(&mission.search, problem.dimension(), budget, options);
        run.caps.max_evaluations =
            Share::of(Claimant::Search, &mission, options).of_evaluations(options.max_evaluations);
        Ok(Self {
            search: MissionSearch { problem, run },
            options: options.clone(),
            delivered: None,
            earlier_evaluations: 0,
            start: None,
        })
    }

    /// Of the options, only the threads, the time limit and the ephemeris are not the checkpoint's own.
    pub(crate) fn resume(checkpoint: Checkpoint, options: &RunOptions) -> Result<Self, StudyError> {
        let Checkpoint {
            mission,
            seed,
            alternatives: (alternatives, alternatives_apart_days),
            run,
            bounds,
            max_evaluations,
            ..
        } = checkpoint;
        let options = RunOptions {
            seed,
            fidelity: Some(mission.fidelity),
            effort: None,
            alternatives,
            alternatives_apart_days,
            max_evaluations: max_evaluations.or(options.max_evaluations),
            ..options.clone()
        };
        let fresh = Self::new(&mission, &options)?;
        let bounds = bounds.unwrap_or_else(|| Bounds::by(Edition::First, &mission));
        if mission.injection().or(mission.homecoming()).is_some()
            && fresh.search.problem.dimension() != run.search.best().point.len()
        {
            // The first release flew to the Moon about the Sun, and nothing of that search holds.
            return Self::new(
                &mission,
                &RunOptions {
                    fidelity: None,
                    ..options
                },
            );
        }
        let within = |bounds| Problem::within(&mission, bounds, &options.ephemeris, None);
        let problem = (bounds
            .fits(&mission)
            .then(|| within(bounds.clone()))
            .transpose()?)
        .filter(|problem| problem.dimension() == run.search.best().point.len())
        .ok_or_else(|| {
            InvalidMission::because("checkpoint", "holds a search that does not fit its mission")
        })?;
        let mut search = MissionSearch { problem, run };
        if bounds.edition == Edition::First {
            // Its points are shares of other ranges, and its scores those of a model with loopholes.
            let present = within(bounds.joined_with_present(&mission))?;
            on_threads(&options, || {
                search.move_to(present, 0);
                Ok(())
            })?;
            search.run.caps = fresh.search.run.caps;
        }
        Ok(Self { search, ..fresh })
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        checkpoint_of(&self.search.problem, &self.options, &self.search.run)
    }

    /// Has half of the islands begin around an itinerary of the same bodies.
    pub(crate) fn start_from(&mut self, itinerary: &Itinerary) -> Result<(), StudyError> {
        self.start = Some(itinerary.clone());
        on_threads(&self.options, || {
            self.search.start_from(itinerary);
            Ok(())
        })
    }

    /// Has each report carry a census. The watcher sets the stride to slow the islands down.
    pub(crate) fn follow_members(&mut self) -> Stride {
        self.search.run.stride.insert(Stride::default()).clone()
    }

    /// Of the islands as they stand, if they are followed.
    pub(crate) fn census(&self) -> Option<Arc<Census>> {
        census_of(&self.search.problem, &self.search.run, &mut None)
    }

    /// Blocks until the end. Called again, it goes on from a stop, or with a fresh budget from an end.
    pub(crate) fn run(&mut self, watcher: Watcher<'_>) -> Result<Outcome, StudyError> {
        self.run_with_checkpoints(watcher, Duration::MAX, &mut |_| {})
    }

    pub(crate) fn run_with_checkpoints(
        &mut self,
        watcher: Watcher<'_>,
        every: Duration,
        save: &mut (dyn FnMut(&Checkpoint) + Send),
    ) -> Result<Outcome, StudyError> {
        on_threads(&self.options.clone(), || {
            let deadline = Deadline::after(self.options.time_limit);
            if let Some(best) = self.delivered.take() {
                self.search.run.search.offer(&best);
                self.search.run.extend();
            }
            let spent_before = self.search.run.spent_before_cap() + self.earlier_evaluations;
            let found = self.search(deadline, watcher, every, save);
            let cap = (self.options.max_evaluations).map(|most| most.saturating_add(spent_before));
            let MissionSearch { problem, run } = &mut self.search;
            let progress = Progress {
                census: census_of(problem, run, &mut None),
                ..run.progress()
            };
            self.finish(found, Supervisor::new(progress, watcher, deadline, cap))
        })
    }

    fn search(
        &mut self,
        deadline: Deadline,
        watcher: Watcher<'_>,
        every: Duration,
        save: &mut dyn FnMut(&Checkpoint),
    ) -> Found {
        let (options, mut saved) = (&self.options, Instant::now());
        let mut shared = None;
        let mut report = |problem: &Problem, run: &mut SearchRun| {
            if saved.elapsed() >= every {
                save(&checkpoint_of(problem, options, run));
                saved = Instant::now();
            }
            let progress = run.progress();
            watcher(&Progress {
                best: problem.itinerary(&run.search.best().point).map(Arc::new),
                evaluations: progress.evaluations + self.earlier_evaluations,
                census: census_of(problem, run, &mut shared),
                ..progress
            })
        };
        let share = Share::of(Claimant::Search, self.search.problem.mission(), options);
        (self.search).run(deadline.share(share.time), &mut report)
    }

    fn finish(
        &mut self,
        mut found: Found,
        mut supervisor: Supervisor<'_>,
    ) -> Result<Outcome, StudyError> {
        let (MissionSearch { problem, run }, options) = (&self.search, &self.options);
        let mission = problem.mission();
        let spent = run.evaluations() + found.polishing + self.earlier_evaluations;
        let may_go_on =
            !found.ending.is_early() && mission.search.polish && !is_wholly_perturbed(mission);
        let allowance = supervisor.evaluations_left(spent).unwrap_or(u64::MAX);
        let altitudes = prefer_safer(
            problem,
            &mut found.best,
            options.seed,
            if may_go_on { allowance } else { 0 },
        );
        let conic = problem
            .itinerary(&found.best.point)
            .ok_or(StudyError::NoTrajectory)?;
        let mut outcome = Outcome {
            seed: options.seed,
            evaluations: (spent + altitudes.evaluations).max(1),
            ending: found.ending,
            times_found: supervisor.progress.times_found,
            history: (*supervisor.progress.history).clone(),
            warnings: Vec::new(),
            ..Outcome::of(mission.clone(), conic)
        };
        supervisor.note(found.ending);
        if mission.has_low_thrust() {
            thrust::promote(
                problem,
                (run, self.start.as_ref()),
                options,
                &mut outcome,
                &mut supervisor,
            );
        } else {
            if problem.dimension() > 0 && options.alternatives > 0 {
                alternatives(problem, run, options, &mut outcome, &mut supervisor);
            }
            if mission.pareto.is_wanted() {
                pareto::trace(problem, run, options, &mut outcome, &mut supervisor);
            }
            fidelity::promote(problem, run, &mut outcome, &mut supervisor);
        }
        if outcome.itinerary.fidelity == Fidelity::Conic {
            outcome.warnings.extend(altitudes.notes);
        }
        outcome.ending = supervisor.cut_short.unwrap_or(outcome.ending);
        outcome.bounds = Some(problem.bounds().clone());
        if outcome.itinerary.thrust.is_some() || outcome.itinerary.fidelity == Fidelity::Continuous
        {
            outcome.bounds = Some(holding(problem.bounds(), mission, &outcome.itinerary));
        }
        if !supervisor.is_stopped() {
            self.earlier_evaluations = outcome.evaluations - run.evaluations();
            self.delivered = Some(found.best);
        }
        Ok(outcome.reviewed(problem.ephemeris()))
    }
}

/// If the members are followed. Censuses share one copy of the problem for as long as its bounds hold.
fn census_of(
    problem: &Problem,
    run: &SearchRun,
    shared: &mut Option<Arc<Problem>>,
) -> Option<Arc<Census>> {
    run.stride.as_ref().filter(|_| problem.dimension() > 0)?;
    shared.take_if(|copy| copy.bounds() != problem.bounds());
    let problem = shared.get_or_insert_with(|| Arc::new(problem.clone()));
    Some(Arc::new(Census::of(&run.search, problem.clone())))
}

fn checkpoint_of(problem: &Problem, options: &RunOptions, run: &SearchRun) -> Checkpoint {
    Checkpoint {
        mission: problem.mission().clone(),
        seed: options.seed,
        alternatives: (options.alternatives, options.alternatives_apart_days),
        uses_kernel: options.ephemeris.uses_kernel(),
        run: run.clone(),
        bounds: Some(problem.bounds().clone()),
        max_evaluations: options.max_evaluations,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_checkpoint_of_a_flight_to_the_moon_about_the_sun_begins_again() {
        let (options, to_moon) = (
            RunOptions::default(),
            Mission::example("moon-orbit").unwrap(),
        );
        let about_the_sun = Optimisation::new(&Mission::example("earth-mars").unwrap(), &options);
        let old = Checkpoint {
            mission: to_moon,
            bounds: None,
            ..about_the_sun.unwrap().checkpoint()
        };
        let outcome = Optimisation::resume(old, &options)
            .unwrap()
            .run(&mut |_| ControlFlow::Continue(()))
            .unwrap();
        assert_eq!(outcome.itinerary.fidelity, Fidelity::Continuous);
        assert!((outcome.itinerary.launch_c3() + 2.0).abs() < 0.3);
    }
}
