//! The long jobs that a front end can start, what they report and how they end.

use std::sync::Arc;

use super::pace::Advance;
use super::task::{Coalesce, Link};
use crate::itinerary::Itinerary;
use crate::mission::Mission;
use crate::study::launch_period::{LaunchPeriod, Request};
use crate::study::refine::RefineProgress;
use crate::study::sequences::{self, SequenceProgress};
use crate::study::threads::on_threads;
use crate::study::{
    Optimisation, Outcome, Progress, RunOptions, Stage, StudyError, next_opportunity,
};
use crate::trajectory::continuous::Times;

/// A long study.
pub(crate) enum Job {
    /// Search, from a guess if there is one.
    Optimise(Option<Arc<Itinerary>>),
    Continue(Box<Optimisation>),
    /// Make a result continuous.
    Refine(Box<Outcome>),
    NextOpportunity(Arc<Itinerary>),
    LaunchPeriod(Box<Outcome>, Request),
    Sequences,
}

/// How a job is getting on.
pub(crate) enum JobReport {
    Search(Progress),
    /// Every step since the last report that was read.
    Refinement(Vec<RefineProgress>),
    /// From 0 to 1.
    LaunchPeriod(f64),
    Sequences(SequenceProgress),
}

impl Coalesce for JobReport {
    fn absorb(&mut self, unread: Self) {
        match (self, unread) {
            (Self::Search(newer), Self::Search(older)) => {
                newer.migrations.extend(older.migrations);
                newer.migrations.sort_unstable();
                newer.migrations.dedup();
            }
            (Self::Refinement(newer), Self::Refinement(older)) => drop(newer.splice(..0, older)),
            _ => {}
        }
    }
}

/// What a job leaves.
pub(crate) enum Finished {
    /// A result, with the search itself if that can be continued.
    Outcome(Box<Outcome>, Option<Box<Optimisation>>),
    LaunchPeriod(Box<LaunchPeriod>),
    /// With the best as a result, if they are dated tours.
    Sequences(SequenceProgress, Option<Box<Outcome>>),
}

impl Job {
    pub(crate) fn run(
        self,
        mission: &Mission,
        options: &RunOptions,
        link: &mut Link<JobReport>,
    ) -> Result<Finished, StudyError> {
        // One pool for the whole job, so that none of its limits counts the time for which it is held.
        match self {
            Self::Continue(_) => self.carry_out(mission, options, link),
            _ => on_threads(options, || self.carry_out(mission, options, link)),
        }
    }

    fn carry_out(
        self,
        mission: &Mission,
        options: &RunOptions,
        link: &mut Link<JobReport>,
    ) -> Result<Finished, StudyError> {
        let mut watch_search =
            |progress: &Progress| link.report(JobReport::Search(progress.clone()));
        Ok(match self {
            Self::Optimise(guess) => {
                let mut search = Box::new(Optimisation::new(mission, options)?);
                if let Some(guess) = guess {
                    search.start_from(&guess)?;
                }
                return Self::Continue(search).run(mission, options, link);
            }
            Self::Continue(mut search) => {
                Finished::Outcome(Box::new(run_paced(&mut search, link)?), Some(search))
            }
            Self::Refine(mut outcome) => {
                let mut watch =
                    |step: &RefineProgress| link.report(JobReport::Refinement(vec![step.clone()]));
                // A failure is among the outcome's warnings.
                let _ = outcome.refine(Times::Free, options, &mut watch);
                Finished::Outcome(outcome, None)
            }
            Self::NextOpportunity(like) => {
                let outcome = next_opportunity(mission, &like, options, &mut watch_search)?;
                Finished::Outcome(Box::new(outcome), None)
            }
            Self::LaunchPeriod(outcome, request) => {
                let mut watch = |fraction| link.report(JobReport::LaunchPeriod(fraction));
                Finished::LaunchPeriod(
                    LaunchPeriod::find(&outcome, request, options, &mut watch)?.into(),
                )
            }
            Self::Sequences => {
                let mut watch = |progress: &SequenceProgress| {
                    link.report(JobReport::Sequences(progress.clone()))
                };
                let found = sequences::search(mission, options, &mut watch)?;
                let best = match found.rows.first() {
                    None if mission.tour.is_some() && !found.stopped => {
                        return Err(StudyError::NoTour);
                    }
                    best => best.filter(|_| found.is_of_tours() && !mission.is_phase_free()),
                };
                let outcome = best.map(|row| Box::new(found.outcome(row, options)));
                Finished::Sequences(found, outcome)
            }
        })
    }
}

/// Runs a search at the pace, or by the steps, that the front end asks for.
fn run_paced(search: &mut Optimisation, link: &mut Link<JobReport>) -> Result<Outcome, StudyError> {
    let stride = search.follow_members();
    let mut last = search.census().map(|census| census.moment());
    search.run(&mut |progress| {
        let now = progress.census.as_ref().map(|census| census.moment());
        let advance = match (std::mem::replace(&mut last, now).zip(now), progress.stage) {
            (Some(((_, before), (quest, generation))), Stage::Searching | Stage::Tracing)
                if Some((quest, before)) != now =>
            {
                // A front counts its generations afresh.
                Advance::Generations(generation.checked_sub(before).unwrap_or(generation))
            }
            (_, Stage::Searching) => Advance::Unseen,
            _ => Advance::Step,
        };
        let answer = link.report_after(advance, JobReport::Search(progress.clone()));
        stride.set(link.stride());
        answer
    })
}
