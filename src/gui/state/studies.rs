//! The job that is running, and what the last ones found.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::document::{dressed_as, same_mission};
use super::replay::Replay;
use crate::analysis::Design;
use crate::bodies::Ephemeris;
use crate::gui::worker::{Finished, Gait, Job, JobReport, Pace, Task, Worker};
use crate::itinerary::{Gap, Itinerary};
use crate::mission::Mission;
use crate::search::History;
use crate::study::launch_period::LaunchPeriod;
use crate::study::sequences::{SequenceProgress, SequenceRow};
use crate::study::{Optimisation, Outcome, Progress, RunOptions, Stage, StudyError};

/// A result that took this long is work that the user would not want to lose unasked.
const PRECIOUS: Duration = Duration::from_secs(30);
/// Bounds the memory and the plot of a refinement that goes on and on.
const MAX_GAP_STEPS: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Activity {
    Searching,
    Refining,
    FindingLaunchPeriod,
    SearchingSequences,
}

struct Running {
    task: Task<JobReport, Result<Finished, StudyError>>,
    activity: Activity,
    mission: Arc<Mission>,
    /// For how long it has run unhindered, until it was last looked at.
    worked: (Duration, Instant),
    paused: bool,
}

/// Evaluations a second, over about the last half second.
#[derive(Default)]
struct Rate {
    since: Option<(Instant, u64)>,
    per_s: Option<f64>,
}

impl Rate {
    fn note(&mut self, evaluations: u64) {
        let (then, before) = *self.since.get_or_insert((Instant::now(), evaluations));
        let elapsed_s = then.elapsed().as_secs_f64();
        if elapsed_s > if self.per_s.is_some() { 0.5 } else { 0.05 } {
            self.per_s = Some(evaluations.saturating_sub(before) as f64 / elapsed_s);
            self.since = Some((Instant::now(), evaluations));
        }
    }
}

#[derive(Default)]
pub(crate) struct Studies {
    /// What the views show: the best so far, a result, or one of its alternatives.
    pub(crate) design: Option<Design>,
    pub(crate) outcome: Option<Arc<Outcome>>,
    /// The last snapshot of the search.
    pub(crate) progress: Option<Progress>,
    /// When a migrant last went along each link.
    pub(crate) migrations: BTreeMap<(usize, usize), Instant>,
    /// The largest gap at each step of the refinement.
    pub(crate) gaps: Vec<Gap>,
    pub(crate) sequences: Option<Arc<SequenceProgress>>,
    /// The row of those that is on show, if they are phase-free tours.
    pub(crate) chosen_tour: usize,
    /// The last that was found, which may be of another design than the one on show.
    launch_period: Option<Arc<LaunchPeriod>>,
    /// How far the search for one has got, from 0 to 1.
    pub(crate) launch_period_fraction: f64,
    /// What the search was started from, if it was given a guess.
    pub(crate) guess: Option<Arc<Itinerary>>,
    pub(crate) replay: Replay,
    /// The pace of all searches, and whether the next job begins held.
    gait: Gait,
    running: Option<Running>,
    /// The last search, with the mission as it was asked.
    resumable: Option<(Box<Optimisation>, Arc<Mission>)>,
    rate: Rate,
    unsaved_time: Duration,
}

impl Studies {
    pub(crate) fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub(crate) fn activity(&self) -> Option<Activity> {
        self.running.as_ref().map(|running| running.activity)
    }

    pub(crate) fn is_paused(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.paused)
    }

    pub(crate) fn evaluations_per_s(&self) -> Option<f64> {
        self.rate.per_s
    }

    pub(crate) fn can_continue(&self, mission: &Mission) -> bool {
        self.resumable
            .as_ref()
            .is_some_and(|(_, searched)| same_mission(&dressed_as(searched, mission), mission))
    }

    /// Whether a long search would be lost with this state.
    pub(crate) fn is_precious(&self) -> bool {
        let running = self.running.as_ref().map(|running| running.worked.0);
        self.design.is_some() && self.unsaved_time + running.unwrap_or_default() > PRECIOUS
    }

    pub(crate) fn mark_saved(&mut self) {
        self.unsaved_time = Duration::ZERO;
    }

    pub(crate) fn itinerary(&self) -> Option<Arc<Itinerary>> {
        self.design.as_ref().map(|design| design.itinerary.clone())
    }

    /// The phase-free tour that is on show in place of a design.
    pub(crate) fn phase_free_tour(&self) -> Option<&SequenceRow> {
        let rows = &self
            .sequences
            .as_ref()
            .filter(|_| self.design.is_none())?
            .rows;
        (rows.get(self.chosen_tour).or(rows.last())).filter(|row| row.mission.is_phase_free())
    }

    /// That of the design on show, or the one that it is a day of.
    pub(crate) fn launch_period(&self) -> Option<Arc<LaunchPeriod>> {
        let shown = &self.design.as_ref()?.itinerary;
        (self.launch_period.clone()).filter(|period| period.is_about(shown))
    }

    pub(crate) fn history(&self) -> Option<&History> {
        match (&self.outcome, &self.progress) {
            (Some(outcome), _) => Some(&outcome.history),
            (None, progress) => progress.as_ref().map(|progress| &*progress.history),
        }
    }

    /// The design on show as a result that can be saved.
    pub(crate) fn shown_outcome(&self, ephemeris: &Ephemeris) -> Option<Outcome> {
        let design = self.design.as_ref()?;
        let itinerary = Itinerary::clone(&design.itinerary);
        let Some(outcome) = &self.outcome else {
            return Some(Outcome::of(Mission::clone(&design.mission), itinerary));
        };
        let mut outcome = Outcome::clone(outcome);
        outcome.warnings = outcome.warnings_with(&itinerary, ephemeris);
        let is_a_launch_day =
            (self.launch_period.as_ref()).is_some_and(|period| period.has_day(&itinerary));
        if let Some(place) = outcome
            .alternatives
            .iter()
            .position(|other| *other == itinerary)
        {
            std::mem::swap(&mut outcome.itinerary, &mut outcome.alternatives[place]);
            outcome.alternatives[..=place].rotate_right(1);
            outcome.times_found = 0;
        } else if outcome.front.contains(&itinerary) || is_a_launch_day {
            (outcome.itinerary, outcome.times_found) = (itinerary, 0);
        }
        Some(outcome)
    }

    /// Shows a result that came from elsewhere. Any job but a sequence search is stopped.
    pub(crate) fn show(&mut self, outcome: Outcome) {
        let running = self
            .running
            .take()
            .filter(|running| running.activity == Activity::SearchingSequences);
        *self = Self {
            sequences: self.sequences.take(),
            running,
            ..self.emptied()
        };
        self.keep(outcome);
    }

    fn keep(&mut self, outcome: Outcome) {
        self.design = Some(Design::new(&outcome.mission, &outcome.itinerary));
        self.outcome = Some(Arc::new(outcome));
    }

    pub(crate) fn start(
        &mut self,
        worker: &Worker,
        job: Job,
        mission: &Mission,
        options: &RunOptions,
    ) {
        let activity = match job {
            Job::Refine(_) => Activity::Refining,
            Job::LaunchPeriod(..) => Activity::FindingLaunchPeriod,
            Job::Sequences => Activity::SearchingSequences,
            _ => Activity::Searching,
        };
        if mission.tour.is_some() && activity == Activity::SearchingSequences {
            self.clear();
        }
        self.forget_before(&job);
        let mission = Arc::new(mission.clone());
        let (asked, options) = (mission.clone(), options.clone());
        let task = Task::spawn_at(worker, self.gait, move |link| {
            job.run(&asked, &options, link)
        });
        self.running = Some(Running {
            task,
            activity,
            mission,
            worked: (Duration::ZERO, Instant::now()),
            paused: std::mem::take(&mut self.gait.is_held),
        });
    }

    /// Drops what the job will replace. The design stays on show until there is a new one.
    fn forget_before(&mut self, job: &Job) {
        self.rate = Rate::default();
        match job {
            Job::Sequences => self.sequences = None,
            Job::LaunchPeriod(..) => self.launch_period_fraction = 0.0,
            Job::Refine(_) | Job::Continue(_) => self.gaps.clear(),
            Job::Optimise(_) | Job::NextOpportunity(_) => {
                let guess = if let Job::Optimise(guess) = job {
                    guess.clone()
                } else {
                    None
                };
                let (design, sequences) = (self.design.take(), self.sequences.take());
                *self = Self {
                    design,
                    sequences,
                    guess,
                    ..self.emptied()
                };
            }
        }
    }

    pub(crate) fn continue_search(&mut self, worker: &Worker, options: &RunOptions) {
        if let Some((search, mission)) = self.resumable.take() {
            self.outcome = None;
            self.start(worker, Job::Continue(search), &mission, options);
        }
    }

    pub(crate) fn pause_or_resume(&mut self) {
        if let Some(running) = &mut self.running {
            running.paused = !running.paused;
            running.task.set_paused(running.paused);
            self.rate.since = None;
        }
    }

    /// Holds the search, or lets a held one take a step. If none is running, the next one starts held.
    pub(crate) fn step(&mut self) {
        match &self.running {
            None => self.gait.is_held = true,
            Some(running) if running.paused => running.task.step(),
            Some(_) => self.pause_or_resume(),
        }
    }

    pub(crate) fn pace(&self) -> Pace {
        self.gait.pace
    }

    pub(crate) fn set_pace(&mut self, pace: Pace) {
        self.gait.pace = pace;
        if let Some(running) = &self.running {
            running.task.set_pace(pace);
        }
    }

    /// With nothing but the pace.
    fn emptied(&self) -> Self {
        Self {
            gait: self.gait,
            ..Self::default()
        }
    }

    /// Drops all that came of a mission.
    pub(crate) fn clear(&mut self) {
        *self = self.emptied();
    }

    pub(crate) fn stop(&mut self) {
        if let Some(running) = &mut self.running {
            running.paused = false;
            running.task.stop();
        }
    }

    /// Takes in the running job's news. A job that moves the launch window changes `edited` to
    /// match, unless the user has changed it meanwhile. The error says why a job left nothing.
    pub(crate) fn update(&mut self, edited: &mut Mission) -> Result<(), String> {
        // A step that started nothing must not hold some later job.
        self.gait.is_held = false;
        let Some(running) = &mut self.running else {
            return Ok(());
        };
        let is_paced = running.activity == Activity::Searching && self.gait.pace != Pace::Full;
        let since = std::mem::replace(&mut running.worked.1, Instant::now());
        if !(running.paused || is_paced) {
            running.worked.0 += since.elapsed();
        }
        // In this order, so that the last report is not missed.
        let (finished, report) = (running.task.finished(), running.task.progress());
        let (mission, elapsed) = (running.mission.clone(), running.worked.0);
        if let Some(report) = report {
            self.hear(report, &mission);
        }
        let Some(finished) = finished else {
            return Ok(());
        };
        self.running = None;
        match finished
            .map_err(|crash| crash.to_string())?
            .map_err(|error| error.to_string())?
        {
            Finished::Outcome(outcome, search) => {
                if outcome.mission.launch != mission.launch && same_mission(edited, &mission) {
                    *edited = outcome.mission.clone();
                }
                // The last generations may have gone unreported. A front's islands came after them.
                let last = search.as_ref().and_then(|search| search.census());
                if let Some(last) = last.filter(|_| outcome.front.is_empty()) {
                    self.replay.add(last);
                }
                self.keep(*outcome);
                self.resumable = search.map(|search| (search, mission));
                self.unsaved_time += elapsed;
            }
            Finished::LaunchPeriod(period) => self.launch_period = Some(period.into()),
            Finished::Sequences(sequences, best) => {
                self.sequences = Some(Arc::new(sequences));
                if let Some(best) = best.filter(|_| self.design.is_none()) {
                    self.keep(*best);
                }
            }
        }
        Ok(())
    }

    fn hear(&mut self, report: JobReport, mission: &Arc<Mission>) {
        let mut best = None;
        match report {
            JobReport::Search(progress) => {
                self.rate.note(progress.evaluations);
                self.migrations.extend(
                    progress
                        .migrations
                        .iter()
                        .map(|&link| (link, Instant::now())),
                );
                if let Stage::Refining {
                    position_gap_km,
                    velocity_gap_km_s,
                } = progress.stage
                {
                    self.note_gap(Gap {
                        position_km: position_gap_km,
                        velocity_km_s: velocity_gap_km_s,
                    });
                }
                if let Some(census) = &progress.census {
                    self.replay.add(census.clone());
                }
                best = progress.best.clone();
                self.progress = Some(progress);
            }
            JobReport::Refinement(steps) => {
                for step in steps {
                    self.note_gap(step.gap);
                    best = step.best.or(best);
                }
            }
            JobReport::LaunchPeriod(fraction) => self.launch_period_fraction = fraction,
            JobReport::Sequences(sequences) => {
                self.rate.note(sequences.evaluations);
                self.sequences = Some(Arc::new(sequences));
            }
        }
        if let Some(itinerary) = best {
            self.design = Some(Design {
                mission: mission.clone(),
                itinerary,
            });
        }
    }

    fn note_gap(&mut self, gap: Gap) {
        // Until its first flight ends, a refinement reports no gap at all.
        let is_known = !self.gaps.is_empty() || gap.position_km > 0.0;
        if is_known && self.gaps.last() != Some(&gap) && self.gaps.len() < MAX_GAP_STEPS {
            self.gaps.push(gap);
        }
    }
}
