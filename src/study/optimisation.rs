//! The optimisation of one mission: search, polish, and go on to its fidelity.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::alternatives::alternatives;
use super::campaign::{Campaign, budget};
use super::fidelity::{self, PerturbedProblem};
use super::threads::on_threads;
use super::{Ending, Outcome, Progress, RunOptions, Stage, StudyError, Watcher};
use super::{pareto, thrust};
use crate::mission::{Fidelity, Mission, PerturbedSearch};
use crate::search::{Member, Objective};
use crate::trajectory::{Itinerary, Problem};

/// A perturbed evaluation takes as long as thousands of conic ones, so a whole search gets fewer.
const PERTURBED_BUDGET_DIVISOR: u64 = 60;

/// An estimate of low thrust takes as long as a hundred conic ones, and need only find the basins.
const ESTIMATE_BUDGET_DIVISOR: u64 = 120;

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
    Optimisation::new(mission, options)?.run(&mut |_| ControlFlow::Continue(()))
}

/// All that a run needs in order to go on to the result that it would have reached.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    mission: Mission,
    seed: u64,
    alternatives: (usize, f64),
    uses_kernel: bool,
    campaign: Campaign,
}

impl Checkpoint {
    /// Whether it was made by a run of this mission with these options, apart from threads and time limit.
    pub(crate) fn belongs_to(&self, mission: &Mission, options: &RunOptions) -> bool {
        let caps = self.campaign.caps;
        self.mission == options.applied_to(mission)
            && (self.seed, self.uses_kernel) == (options.seed, options.ephemeris.uses_kernel())
            && self.alternatives == (options.alternatives, options.alternatives_apart_days)
            && (caps.max_evaluations, caps.target_cost)
                == (options.max_evaluations, options.target_cost)
    }
}

/// A run that can be watched, stopped and continued.
pub(crate) struct Optimisation {
    problem: Problem,
    options: RunOptions,
    campaign: Campaign,
    /// The polished best of a run that came to its end; the next run gets a fresh budget.
    delivered: Option<Member>,
    /// Those spent outside the search by earlier runs.
    earlier_evaluations: u64,
}

impl Optimisation {
    pub(crate) fn new(mission: &Mission, options: &RunOptions) -> Result<Self, StudyError> {
        let mission = options.applied_to(mission);
        mission.validate(&options.ephemeris)?;
        options.validate()?;
        let problem = Problem::new(&mission, &options.ephemeris)?;
        let options = &if mission.pareto.is_wanted() {
            pareto::halved(options)
        } else {
            options.clone()
        };
        let divisor = if mission.has_low_thrust() {
            ESTIMATE_BUDGET_DIVISOR
        } else if is_wholly_perturbed(&mission) {
            PERTURBED_BUDGET_DIVISOR
        } else {
            1
        };
        let budget = budget(mission.search.effort, problem.dimension()) / divisor;
        let campaign = Campaign::new(&mission.search, problem.dimension(), budget, options);
        Ok(Self {
            problem,
            options: options.clone(),
            campaign,
            delivered: None,
            earlier_evaluations: 0,
        })
    }

    /// Of the options, only the threads, the time limit and the ephemeris are not the checkpoint's own.
    pub(crate) fn resume(checkpoint: Checkpoint, options: &RunOptions) -> Result<Self, StudyError> {
        let Checkpoint {
            mission,
            seed,
            alternatives: (alternatives, alternatives_apart_days),
            campaign,
            ..
        } = checkpoint;
        let options = RunOptions {
            seed,
            fidelity: None,
            effort: None,
            alternatives,
            alternatives_apart_days,
            ..options.clone()
        };
        let fresh = Self::new(&mission, &options)?;
        if campaign.search.best().point.len() != fresh.problem.dimension() {
            return Err(crate::mission::InvalidMission::because(
                "checkpoint",
                "holds a search that does not fit its mission",
            )
            .into());
        }
        Ok(Self { campaign, ..fresh })
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        checkpoint_of(&self.problem, &self.options, &self.campaign)
    }

    /// Has half of the islands begin around an itinerary of the same bodies.
    pub(crate) fn start_from(&mut self, itinerary: &Itinerary) {
        if let Some(point) = self
            .problem
            .imitate(itinerary)
            .filter(|point| !point.is_empty())
        {
            with_objective(&self.problem, |objective| {
                self.campaign.search.hint(point, objective)
            });
        }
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
        if let Some(best) = self.delivered.take() {
            self.campaign.search.offer(&best);
            self.campaign.extend();
        }
        on_threads(&self.options.clone(), || {
            let ending = self.search(watcher, every, save);
            self.finish(ending, watcher)
        })
    }

    fn search(
        &mut self,
        watcher: Watcher<'_>,
        every: Duration,
        save: &mut dyn FnMut(&Checkpoint),
    ) -> Ending {
        let Self {
            problem,
            options,
            campaign,
            earlier_evaluations,
            ..
        } = self;
        if problem.dimension() == 0 {
            return Ending::Evaluated;
        }
        let mut saved = Instant::now();
        let mut report = |campaign: &mut Campaign| {
            if saved.elapsed() >= every {
                save(&checkpoint_of(problem, options, campaign));
                saved = Instant::now();
            }
            let (best, progress) = (
                problem
                    .itinerary(&campaign.search.best().point)
                    .map(Arc::new),
                campaign.progress(),
            );
            watcher(&Progress {
                best,
                evaluations: progress.evaluations + *earlier_evaluations,
                ..progress
            })
        };
        with_objective(problem, |objective| {
            campaign.run(objective, options.time_limit, &mut report)
        })
    }

    fn finish(&mut self, ending: Ending, watcher: Watcher<'_>) -> Result<Outcome, StudyError> {
        let (problem, mission) = (&self.problem, self.problem.mission());
        let (best, polishing) = with_objective(problem, |objective| {
            self.campaign.polished(objective, ending)
        });
        let conic = problem
            .itinerary(&best.point)
            .ok_or(StudyError::NoTrajectory)?;
        let progress = self.campaign.progress();
        let mut outcome = Outcome {
            seed: self.options.seed,
            evaluations: (progress.evaluations + polishing + self.earlier_evaluations).max(1),
            ending,
            times_found: progress.times_found,
            history: (*progress.history).clone(),
            ..Outcome::of(mission.clone(), conic)
        };
        let mut later = LaterStages {
            progress,
            watcher,
            stopped: ending == Ending::Stopped,
        };
        let (campaign, options) = (&self.campaign, &self.options);
        if let Some(estimate) = &problem.estimate {
            thrust::raise(estimate, campaign, options, &mut outcome, &mut later);
        } else {
            if problem.dimension() > 0 && options.alternatives > 0 {
                alternatives(problem, campaign, options, &mut outcome, &mut later);
            }
            if mission.pareto.is_wanted() {
                pareto::trace(problem, campaign, options, &mut outcome, &mut later);
            }
            fidelity::raise(problem, campaign, &mut outcome, &mut later);
        }
        outcome.warnings.extend(super::stale::warnings(
            &outcome.itinerary,
            problem.ephemeris(),
        ));
        if later.stopped {
            outcome.ending = Ending::Stopped;
        } else {
            self.earlier_evaluations = outcome.evaluations - self.campaign.search.evaluations();
            self.delivered = Some(best);
        }
        Ok(outcome)
    }
}

/// Keeps the watcher informed after the search, and remembers whether it asked to stop.
pub(super) struct LaterStages<'a> {
    pub(super) progress: Progress,
    watcher: Watcher<'a>,
    pub(super) stopped: bool,
}

impl LaterStages<'_> {
    pub(super) fn report(
        &mut self,
        stage: Stage,
        fraction: f64,
        evaluations: u64,
        best: &Itinerary,
    ) -> ControlFlow<()> {
        let best = Some(Arc::new(best.clone()));
        let progress = Progress {
            stage,
            fraction,
            evaluations,
            best,
            migrations: Vec::new(),
            ..self.progress.clone()
        };
        self.stopped = self.stopped || (self.watcher)(&progress).is_break();
        if self.stopped {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

pub(super) fn is_wholly_perturbed(mission: &Mission) -> bool {
    mission.fidelity == Fidelity::Perturbed
        && mission.perturbed_search == PerturbedSearch::Whole
        && !mission.has_low_thrust()
}

fn with_objective<T>(problem: &Problem, work: impl FnOnce(&dyn Objective) -> T) -> T {
    if is_wholly_perturbed(problem.mission()) {
        work(&PerturbedProblem(problem))
    } else {
        work(problem)
    }
}

fn checkpoint_of(problem: &Problem, options: &RunOptions, campaign: &Campaign) -> Checkpoint {
    Checkpoint {
        mission: problem.mission().clone(),
        seed: options.seed,
        alternatives: (options.alternatives, options.alternatives_apart_days),
        uses_kernel: options.ephemeris.uses_kernel(),
        campaign: campaign.clone(),
    }
}
