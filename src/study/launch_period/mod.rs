//! The launch period of a result: the running days whose worst is best.
//!
//! 1. Optimise the result again for a launch at the start of its own day (`day`).
//! 2. Go on a day at a time, each from its neighbour, on the side whose last day is better. A side is
//!    closed once its last day is no better than the worst of the best period so far, since every
//!    period that reached further would hold that day.
//! 3. Go back over the days from the outside in, since a day may gain from its other neighbour.
//! 4. Take the period's days on to the result's own fidelity.

mod calendar;
mod day;
mod survey;
#[cfg(feature = "bench")]
pub mod workloads;

use std::ops::{ControlFlow, Range};

use super::error::StudyError;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::threads::on_threads;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, InvalidMission, Mission};
use crate::search::Score;
use survey::Survey;

pub(crate) const MAX_DAYS: usize = 365;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ArrivalDate {
    /// Each day has its own best.
    #[default]
    Free,
    /// Every day arrives when the result does.
    Held,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Request {
    pub(crate) days: usize,
    pub(crate) arrival: ArrivalDate,
    /// By default, the result's own.
    pub(crate) fidelity: Option<Fidelity>,
}

impl Default for Request {
    /// Three weeks, as most missions ask for.
    fn default() -> Self {
        Self {
            days: 21,
            arrival: ArrivalDate::Free,
            fidelity: None,
        }
    }
}

/// A launch at 0h UTC.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LaunchDay {
    pub(crate) launch_tdb_s: f64,
    /// Its best trajectory or nearest miss; none if no leg could be solved.
    pub(crate) itinerary: Option<Itinerary>,
}

impl LaunchDay {
    pub(crate) fn is_feasible(&self) -> bool {
        self.itinerary.as_ref().is_some_and(Itinerary::is_feasible)
    }

    fn score(&self) -> Score {
        self.itinerary.as_ref().map_or(Score::FAILED, day::score)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LaunchPeriod {
    pub(crate) mission: Mission,
    /// The result that it is the period of.
    pub(crate) origin: Itinerary,
    pub(crate) request: Request,
    /// Every day that was optimised, in order.
    pub(crate) surveyed: Vec<LaunchDay>,
    /// Those of them that make the period.
    pub(crate) chosen: Range<usize>,
    pub(crate) warnings: Vec<String>,
}

/// Hears how far the work is, from 0 to 1. It stops the work by breaking, and the days so far are kept.
pub(crate) type PeriodWatcher<'a> = &'a mut (dyn FnMut(f64) -> ControlFlow<()> + Send);

impl LaunchPeriod {
    pub(crate) fn find(
        outcome: &Outcome,
        request: Request,
        options: &RunOptions,
        watcher: PeriodWatcher<'_>,
    ) -> Result<Self, StudyError> {
        outcome.mission.validate(&options.ephemeris)?;
        outcome.mission.require_sun("a launch period follows one trajectory from day to day, and a moon moves too far in a day; ask for alternatives instead")?;
        if !(1..=MAX_DAYS).contains(&request.days) {
            let complaint = format!("is {}; it must be from 1 to {MAX_DAYS}", request.days);
            return Err(InvalidMission::because("days", complaint).into());
        }
        options.ephemeris.covers(
            &outcome.mission.launch.body,
            outcome.itinerary.encounters[0].epoch(),
        )?;
        on_threads(options, || {
            let mut survey = Survey::new(outcome, request, options, watcher);
            let is_whole = survey.run().is_continue();
            Ok(survey.into_period(outcome, is_whole))
        })
    }

    pub(crate) fn days(&self) -> &[LaunchDay] {
        &self.surveyed[self.chosen.clone()]
    }

    pub(crate) fn worst(&self) -> Option<&LaunchDay> {
        self.days().iter().max_by(|a, b| a.score().rank(b.score()))
    }

    pub(crate) fn has_day(&self, itinerary: &Itinerary) -> bool {
        self.surveyed
            .iter()
            .any(|day| day.itinerary.as_ref() == Some(itinerary))
    }

    /// Whether it is the period of this itinerary, or has it for a day.
    pub(crate) fn is_about(&self, itinerary: &Itinerary) -> bool {
        self.origin == *itinerary || self.has_day(itinerary)
    }

    /// One of its days as a result, whose mission launches on that day alone.
    pub(crate) fn outcome_of(&self, itinerary: &Itinerary, ephemeris: &Ephemeris) -> Outcome {
        let (mut mission, launch) = (self.mission.clone(), itinerary.encounters[0].epoch());
        (mission.launch.earliest, mission.launch.latest) = (launch, launch);
        mission.fidelity = itinerary.fidelity;
        Outcome::of(mission, itinerary.clone()).reviewed(ephemeris)
    }
}
