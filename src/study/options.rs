//! What a study is given besides its mission.

use std::time::Duration;

use crate::bodies::Ephemeris;
use crate::mission::{Fidelity, InvalidMission, Mission};
use crate::search::Effort;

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
        mission.fidelity = self.fidelity.unwrap_or(mission.usual_fidelity());
        mission.search.effort = self.effort.unwrap_or(mission.search.effort);
        mission
    }
}
