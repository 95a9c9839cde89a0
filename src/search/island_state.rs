//! The state of one island: its algorithm, its random stream and its records.

use serde::{Deserialize, Serialize};

use super::algorithms::Running;
use super::archipelago::Island;
use super::archive::{Archive, Start};
use super::context::{Context, Counter};
use super::history::{Sample, Series};
use super::objective::Objective;
use super::options::Algorithm;
use super::population::{Member, Population, Region};
use super::random::Stream;
use super::score::Score;

/// A smaller share than this is no gain.
const STALL_TOLERANCE: f64 = 1e-7;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct IslandState {
    pub(super) settings: Island,
    pub(super) rng: Stream,
    #[serde(rename = "meter")]
    pub(super) counter: Counter,
    running: Option<Running>,
    /// The best of all its runs.
    pub(super) best: Member,
    pub(super) generation: u64,
    /// Generations still to do before the next migration.
    pub(super) due: usize,
    /// The score at the last real gain, and the generations since.
    stalled: (Score, usize),
    /// Of the run that is under way.
    #[serde(default)]
    start: Start,
    /// The ends of runs, waiting for the barrier at which they enter the archive.
    finished: Vec<Member>,
    /// Of each of those.
    #[serde(default)]
    finished_starts: Vec<Start>,
    /// The last migrant that an explorer received.
    #[serde(rename = "guest")]
    migrant: Option<Member>,
    /// A point that the next run begins around.
    pub(super) hint: Option<Member>,
    pub(super) series: Series,
}

impl IslandState {
    pub(super) fn new(settings: Island, dimension: usize, rng: Stream) -> Self {
        Self {
            settings,
            rng,
            counter: Counter::new(dimension),
            running: None,
            best: Member::none(dimension),
            generation: 0,
            due: 0,
            stalled: (Score::FAILED, 0),
            start: Start::Guided,
            finished: Vec::new(),
            finished_starts: Vec::new(),
            migrant: None,
            hint: None,
            series: Series::default(),
        }
    }

    pub(super) fn population(&self) -> Option<&Population> {
        self.running
            .as_ref()
            .map(|running| running.method().population())
    }

    fn restarts(&self) -> bool {
        self.settings.restart || self.settings.algorithm == Algorithm::Explorer
    }

    /// Does up to `generations` of those that are due.
    pub(super) fn evolve(
        &mut self,
        generations: usize,
        objective: &dyn Objective,
        archive: &Archive,
    ) {
        for _ in 0..generations.min(self.due) {
            if self.counter.is_spent() {
                self.due = 0;
                return;
            }
            let restarts = self.restarts();
            match &mut self.running {
                Some(running) if !(restarts && running.method().has_converged(self.stalled.1)) => {
                    running.method_mut().step(&mut Context::new(
                        objective,
                        &mut self.rng,
                        &mut self.counter,
                    ));
                }
                _ => self.begin_afresh(objective, archive),
            }
            self.keep_records();
            self.due -= 1;
        }
    }

    fn begin_afresh(&mut self, objective: &dyn Objective, archive: &Archive) {
        let (dimension, hint) = (objective.dimension(), self.hint.take());
        self.end_run(dimension);
        let region = match &hint {
            Some(hint) => Some(Region::around(&hint.point, std::iter::repeat(0.02))),
            None => archive.next_region(dimension, self.migrant.as_ref(), &mut self.rng),
        };
        let (region, start) = match region {
            Some(region) => (region, Start::Guided),
            None => (Region::whole(dimension), Start::Independent),
        };
        let mut context = Context::new(objective, &mut self.rng, &mut self.counter);
        let mut first = context.sample(&region, self.settings.members);
        if let Some(hint) = hint {
            first.replace_worst(&hint);
            context.counter.best.improve(&hint.point, hint.score);
        }
        self.begin_with(first, start, objective, archive);
    }

    fn end_run(&mut self, dimension: usize) {
        let end = std::mem::replace(&mut self.counter.best, Member::none(dimension));
        self.finished.push(end);
        self.finished_starts.push(self.start);
    }

    /// The ends of the runs since this was last asked.
    pub(super) fn take_finished(&mut self) -> impl Iterator<Item = (Member, Start)> {
        let starts = (self.finished_starts.drain(..)).chain(std::iter::repeat(Start::Guided));
        self.finished.drain(..).zip(starts)
    }

    /// Ends its run and its round, since the cube or the objective is about to change.
    pub(super) fn break_off(&mut self, dimension: usize) {
        self.end_run(dimension);
        (self.running, self.migrant, self.hint, self.due) = (None, None, None, 0);
    }

    /// Starts the algorithm on members that have been scored.
    pub(super) fn begin_with(
        &mut self,
        first: Population,
        start: Start,
        objective: &dyn Objective,
        archive: &Archive,
    ) {
        let mut context = Context::new(objective, &mut self.rng, &mut self.counter);
        self.running = Some(Running::new(
            &self.settings.algorithm,
            first,
            archive.best_merit(),
            &mut context,
        ));
        (self.start, self.stalled) = (start, (Score::FAILED, 0));
    }

    fn keep_records(&mut self) {
        let run = &self.counter.best;
        self.best.improve(&run.point, run.score);
        let (mark, generations) = self.stalled;
        let gained = run.score.beats(mark) && !run.score.is_near(mark, STALL_TOLERANCE);
        self.stalled = if gained {
            (run.score, 0)
        } else {
            (mark, generations + 1)
        };
        self.generation += 1;
        if let Some(population) = self
            .population()
            .filter(|_| self.best.score.is_feasible() && self.series.wants(self.generation - 1))
        {
            let merits = population
                .scores
                .iter()
                .filter(|score| !score.is_failure())
                .map(|score| score.merit());
            let (count, sum, worst) = merits
                .fold((0, 0.0, f64::MIN), |(count, sum, worst), merit| {
                    (count + 1, sum + merit, worst.max(merit))
                });
            if count > 0 {
                self.series.push(Sample {
                    generation: self.generation - 1,
                    best: self.best.score.cost,
                    mean: sum / f64::from(count),
                    worst,
                });
            }
        }
    }

    /// Whether the migrant was taken in.
    pub(super) fn admit(&mut self, migrant: &Member, archive: &Archive) -> bool {
        if self.settings.algorithm == Algorithm::Explorer {
            let welcome = migrant.score.beats(self.counter.best.score);
            self.migrant = welcome.then(|| migrant.clone()).or(self.migrant.take());
            return welcome;
        }
        // An island that has begun afresh would only be pulled back into a basin that is done with.
        if self.restarts() && archive.knows(migrant) {
            return false;
        }
        let admitted = self
            .running
            .as_mut()
            .is_some_and(|running| running.method_mut().admit(migrant));
        if admitted {
            self.start = Start::Guided;
            self.counter.best.improve(&migrant.point, migrant.score);
            self.best.improve(&migrant.point, migrant.score);
        }
        admitted
    }
}
