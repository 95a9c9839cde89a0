//! `run` and `next`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::failure::Failure;
use super::input::Source;
use super::options::{FidelityFlag, ResultFlags, SearchFlags, count, positive};
use super::progress::Bar;
use crate::bodies::Ephemeris;
use crate::cost::bounded_days;
use crate::formats::{self, checkpoint};
use crate::mission::Mission;
use crate::report;
use crate::study::{self, Optimisation, Outcome, RunOptions};

#[derive(Args)]
pub(super) struct Run {
    /// A mission file, a built-in example's name, or a saved result to run again with its seed
    mission: PathBuf,
    #[command(flatten)]
    fidelity: FidelityFlag,
    /// Begin from this saved result, which must visit the same bodies
    #[arg(long, value_name = "RESULT")]
    start: Option<PathBuf>,
    /// Also report this many runners-up
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = count(0..=100))]
    alternatives: usize,
    /// The least time between the launches of any two results
    #[arg(long, value_name = "DAYS", default_value_t = RunOptions::default().alternatives_apart_days, value_parser = positive)]
    apart: f64,
    /// Also save the mission's Pareto front, as CSV or, if the name ends in .json, as JSON
    #[arg(long, value_name = "FILE")]
    front: Option<PathBuf>,
    /// Keep the search's state in this file, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Seconds between checkpoints
    #[arg(long, value_name = "S", default_value_t = 5.0, requires = "checkpoint", value_parser = positive)]
    checkpoint_every: f64,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    result: ResultFlags,
}

impl Run {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let source = Source::open_valid(&self.mission, &ephemeris)?;
        source.check_output(self.result.output.as_deref())?;
        self.check_front(&source)?;
        let mut options = RunOptions {
            fidelity: self.fidelity.fidelity,
            alternatives: self.alternatives,
            alternatives_apart_days: self.apart,
            ..self.search.options(ephemeris)
        };
        if let (None, Some(saved)) = (self.search.seed, &source.saved) {
            options.seed = saved.seed;
        }
        if source.mission.tour.is_some() {
            super::tour::refuse_flags([
                ("--start", self.start.is_some()),
                ("--checkpoint", self.checkpoint.is_some()),
                ("--alternatives", self.alternatives > 0),
            ])?;
            return super::tour::run(&source.mission, &options, &self.result);
        }
        let bar = Bar::start();
        let outcome = match &self.checkpoint {
            Some(path) => self.run_with_checkpoints(path, &source.mission, &options, &bar)?,
            None => self
                .begin(&source.mission, &options, &bar)?
                .run(&mut |progress| bar.show_search(progress))?,
        };
        drop(bar);
        let saved = self.save_front(&outcome);
        self.result.deliver(&outcome).and(saved)
    }

    fn begin(
        &self,
        mission: &Mission,
        options: &RunOptions,
        bar: &Bar,
    ) -> Result<Optimisation, Failure> {
        let mut optimisation = Optimisation::new(mission, options)?;
        let Some(path) = &self.start else {
            return Ok(optimisation);
        };
        let refuse = |cause: String| Failure::input(format!("--start {}: {cause}", path.display()));
        let known = Source::open(path)?.saved;
        let known = known.ok_or_else(|| {
            refuse("this is a mission, not a result; save one with `run -o`".into())
        })?;
        if !known.mission.bodies().eq(mission.bodies()) {
            let [theirs, ours] = [&known.mission, mission].map(report::text::route);
            return Err(refuse(format!(
                "it flies {theirs}, but the mission flies {ours}; they must visit the same bodies"
            )));
        }
        /// Refining a result can move a date a little past a bound.
        const GRACE_DAYS: f64 = 0.5;
        let mut dates = bounded_days(mission, &known.itinerary);
        if dates
            .any(|(days, (least, most))| !(least - GRACE_DAYS..=most + GRACE_DAYS).contains(&days))
        {
            bar.note("warning: the result of --start lies outside the mission's bounds; the search begins at the nearest dates inside them");
        }
        optimisation.start_from(&known.itinerary)?;
        Ok(optimisation)
    }

    fn check_front(&self, source: &Source) -> Result<(), Failure> {
        let Some(path) = &self.front else {
            return Ok(());
        };
        super::tour::refuse_flags([("--front", source.mission.tour.is_some())])?;
        if !source.mission.pareto.is_wanted() {
            return Err(Failure::input(
                "--front needs a mission with objectives, such as pareto: (objectives: [Dv, FlightTime])",
            ));
        }
        source.check_output(Some(path))
    }

    fn save_front(&self, outcome: &Outcome) -> Result<(), Failure> {
        let Some(path) = &self.front else {
            return Ok(());
        };
        let text = if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("json"))
        {
            report::front_json(&outcome.front)?
        } else {
            report::front_table(&outcome.front).csv()
        };
        Ok(formats::save(path, text.as_bytes())?)
    }

    fn run_with_checkpoints(
        &self,
        path: &Path,
        mission: &Mission,
        options: &RunOptions,
        bar: &Bar,
    ) -> Result<Outcome, Failure> {
        formats::check_writable(path)?;
        let mut optimisation = if path.exists() {
            let saved: study::Checkpoint = checkpoint::load(path)?;
            if !saved.belongs_to(mission, options) {
                return Err(Failure::input(format!(
                    "{}: the checkpoint belongs to a run with another mission, seed or settings; name another file, or delete this one to start afresh",
                    path.display()
                )));
            }
            let resumed = Optimisation::resume(saved, options)?;
            bar.note(format_args!("resuming from {}", path.display()));
            resumed
        } else {
            self.begin(mission, options, bar)?
        };
        // A full disk is no reason to lose the run as well.
        let mut save = |state: &study::Checkpoint| {
            if let Err(error) = checkpoint::save(path, state) {
                bar.note(format_args!("warning: {error}"));
            }
        };
        let every = Duration::from_secs_f64(self.checkpoint_every);
        let outcome = optimisation.run_with_checkpoints(
            &mut |progress| bar.show_search(progress),
            every,
            &mut save,
        )?;
        save(&optimisation.checkpoint());
        Ok(outcome)
    }
}

#[derive(Args)]
pub(super) struct Next {
    /// A saved result; a mission or an example is run first
    #[arg(value_name = "RESULT")]
    source: PathBuf,
    #[command(flatten)]
    fidelity: FidelityFlag,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    result: ResultFlags,
}

impl Next {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let source = Source::open(&self.source)?;
        source.check_output(self.result.output.as_deref())?;
        let like = source.outcome(&ephemeris)?;
        let options = RunOptions {
            fidelity: self.fidelity.fidelity,
            ..self.search.options(ephemeris)
        };
        let bar = Bar::start();
        let outcome =
            study::next_opportunity(&like.mission, &like.itinerary, &options, &mut |progress| {
                bar.show_search(progress)
            })?;
        drop(bar);
        self.result.deliver(&outcome)
    }
}
