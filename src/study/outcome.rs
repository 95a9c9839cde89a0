//! What a study is given besides its mission, and what it gives back.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::bodies::{Ephemeris, EphemerisError};
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Fidelity, InvalidMission, Mission};
use crate::search::{Effort, History};

/// How to run a study. Start from [`RunOptions::default`] and set what differs.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Fixes the result, whatever the number of threads. The default is 1.
    pub seed: u64,
    /// By default, one for each core.
    pub threads: Option<usize>,
    /// Replaces the mission's own.
    pub fidelity: Option<Fidelity>,
    /// Replaces the mission's own.
    pub effort: Option<Effort>,
    /// End after this long. The search shares it with the stages that follow, such as a refinement.
    pub time_limit: Option<Duration>,
    /// End before this many evaluations are exceeded, by all the stages together.
    pub max_evaluations: Option<u64>,
    /// Stop at a feasible result that costs no more than this. Together with a limit on time or
    /// evaluations, the search goes on until one of them is reached.
    pub target_cost: Option<f64>,
    /// How many runners-up to report besides the best.
    pub alternatives: usize,
    /// The least time between the launches of any two results.
    pub alternatives_apart_days: f64,
    /// Where the bodies' states come from.
    pub ephemeris: Ephemeris,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            seed: 1,
            threads: None,
            fidelity: None,
            effort: None,
            time_limit: None,
            max_evaluations: None,
            target_cost: None,
            alternatives: 0,
            alternatives_apart_days: 60.0,
            ephemeris: Ephemeris::default(),
        }
    }
}

impl RunOptions {
    pub(crate) fn validate(&self) -> Result<(), InvalidMission> {
        const MAX_THREADS: usize = 1024;
        const MAX_ALTERNATIVES: usize = 100;
        let refuse = |field, complaint| Err(InvalidMission::because(field, complaint));
        let apart_days = self.alternatives_apart_days;
        match (self.threads, self.max_evaluations, self.target_cost) {
            (Some(threads), ..) if !(1..=MAX_THREADS).contains(&threads) => refuse(
                "threads",
                format!("is {threads}; it must be from 1 to {MAX_THREADS}"),
            ),
            (_, Some(0), _) => refuse("max_evaluations", "is 0; it must be 1 or more".into()),
            (.., Some(target)) if !target.is_finite() => {
                refuse("target_cost", format!("is {target}; it must be finite"))
            }
            _ if self.alternatives > MAX_ALTERNATIVES => refuse(
                "alternatives",
                format!(
                    "is {}; it must be from 0 to {MAX_ALTERNATIVES}",
                    self.alternatives
                ),
            ),
            _ if !(apart_days > 0.0 && apart_days.is_finite()) => refuse(
                "alternatives_apart_days",
                format!("is {apart_days}; it must be a number above 0"),
            ),
            _ => Ok(()),
        }
    }

    /// The mission with the fidelity and effort that these options put in place of its own.
    pub(crate) fn applied_to(&self, mission: &Mission) -> Mission {
        let mut mission = mission.clone();
        mission.fidelity = self.fidelity.unwrap_or(mission.fidelity);
        mission.search.effort = self.effort.unwrap_or(mission.search.effort);
        mission
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Ending {
    /// Enough independent runs ended at the best cost, and none has beaten it for a long time.
    Confirmed,
    /// The effort's budget, or the stated number of migrations, ran out.
    BudgetSpent,
    TargetReached,
    TimeLimit,
    EvaluationLimit,
    Stopped,
    /// The dates were given.
    Evaluated,
}

impl Ending {
    /// Whether the user, or one of the user's limits, ended work that would have gone on.
    pub(crate) fn is_early(self) -> bool {
        matches!(
            self,
            Self::TimeLimit | Self::EvaluationLimit | Self::Stopped
        )
    }

    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Confirmed => "the search stopped improving",
            Self::BudgetSpent => "the budget was spent",
            Self::TargetReached => "the target was reached",
            Self::TimeLimit => "the time limit was reached",
            Self::EvaluationLimit => "the evaluation limit was reached",
            Self::Stopped => "stopped by the user",
            Self::Evaluated => "evaluated on the given dates",
        }
    }
}

/// What the count of independent finds says for the best result.
pub(crate) fn evidence_text(times_found: u32) -> Option<String> {
    match times_found {
        0 => None,
        1 => Some("no independent start confirmed the best, so a better one may exist".into()),
        times => Some(format!("the best was found {times} times independently")),
    }
}

/// The result of a study, with all that is needed to run it again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The mission as it was run.
    pub mission: Mission,
    /// The seed of the search.
    pub seed: u64,
    /// How many trajectories were evaluated.
    pub evaluations: u64,
    /// The best trajectory, or the nearest miss if none is feasible.
    pub itinerary: Itinerary,
    /// The runners-up, best first.
    pub alternatives: Vec<Itinerary>,
    /// The Pareto front, by its first objective, if the mission asks for one.
    pub front: Vec<Itinerary>,
    /// What the user should know, such as a refinement that failed.
    pub warnings: Vec<String>,
    pub(crate) ending: Ending,
    /// How often the best cost was found independently. A file without bounds counted every run.
    pub(crate) times_found: u32,
    /// The box that was searched, if that is known.
    pub(crate) bounds: Option<Bounds>,
    pub(crate) history: History,
}

impl Outcome {
    /// How well the search supports its result, where that is known.
    pub(crate) fn evidence(&self) -> Option<String> {
        self.bounds.as_ref().and(evidence_text(self.times_found))
    }

    /// An outcome that came from no search.
    pub(crate) fn of(mission: Mission, itinerary: Itinerary) -> Self {
        Self {
            warnings: super::warnings::of_itinerary(&mission, &itinerary),
            mission,
            seed: RunOptions::default().seed,
            evaluations: 1,
            itinerary,
            alternatives: Vec::new(),
            front: Vec::new(),
            bounds: None,
            ending: Ending::Evaluated,
            times_found: 0,
            history: History::default(),
        }
    }
}

/// Why a study has no outcome.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The mission or an option has a wrong value.
    #[error(transparent)]
    Invalid(#[from] InvalidMission),
    /// A body's state is not known at a date that is needed.
    #[error(transparent)]
    Ephemeris(#[from] EphemerisError),
    /// Not one candidate could be evaluated.
    #[error("no trajectory was found: no candidate's legs could be solved; widen the leg times")]
    NoTrajectory,
    /// The system refused the worker threads.
    #[error("the worker threads could not be started: {0}")]
    Threads(String),
}
