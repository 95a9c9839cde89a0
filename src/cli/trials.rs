//! `trials`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};

use super::failure::Failure;
use super::input::Source;
use super::options::{MAX_THREADS, count, finite, one_of, positive};
use super::progress::Bar;
use super::stderr::note;
use super::terminal;
use crate::bodies::Ephemeris;
use crate::formats;
use crate::mission::Mission;
use crate::report::text;
use crate::report::trials::{self as report, Curves};
use crate::study::trials::{
    self, Comparison, EVALUATIONS, MAX_SEEDS, MAX_TOLERANCE_PERCENT, Request,
};
use crate::study::{RunOptions, StudyError};

#[derive(Args)]
pub(super) struct Trials {
    /// A mission file, a saved result or an example's name
    mission: PathBuf,
    /// What is set against what
    #[arg(long, default_value = Comparison::default().name(), ignore_case = true, value_parser = one_of(&Comparison::ALL, Comparison::name))]
    compare: Comparison,
    /// How many seeds each contender searches from
    #[arg(long, value_name = "N", default_value_t = Request::default().seeds, allow_negative_numbers = true, value_parser = count(1..=MAX_SEEDS as u64))]
    seeds: usize,
    /// The first of them
    #[arg(long, value_name = "N", default_value_t = RunOptions::default().seed, allow_negative_numbers = true)]
    seed: u64,
    /// The budget of each trial [default: 40,000 for each variable, and at most 300,000]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = value_parser!(u64).range(EVALUATIONS))]
    evaluations: Option<u64>,
    /// The cost that success is measured against [default: the best that any trial finds]
    #[arg(long, value_name = "COST", allow_negative_numbers = true, value_parser = finite)]
    target: Option<f64>,
    /// How far above that cost a success may be
    #[arg(long, value_name = "PERCENT", default_value_t = Request::default().tolerance_percent, allow_negative_numbers = true, value_parser = percent)]
    tolerance: f64,
    /// [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = count(1..=MAX_THREADS))]
    threads: Option<usize>,
    /// End after this many seconds, keeping the seeds that all contenders have finished
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = positive)]
    time_limit: Option<f64>,
    /// Print JSON, with every trial's cost and the curves, instead of text
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print the table as CSV instead of text
    #[arg(long)]
    csv: bool,
    /// Also write the table as .csv, everything as .json, or a plot as .png or .svg. May be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// What a plot shows against the evaluations
    #[arg(long, default_value = Curves::default().name(), ignore_case = true, value_parser = one_of(&Curves::ALL, Curves::name))]
    plot: Curves,
}

fn percent(text: &str) -> Result<f64, String> {
    (finite(text)
        .ok()
        .filter(|value| (0.0..=MAX_TOLERANCE_PERCENT).contains(value)))
    .ok_or_else(|| format!("a number from 0 to {MAX_TOLERANCE_PERCENT} is needed"))
}

#[derive(Clone, Copy)]
enum Kind {
    Csv,
    Json,
    Png,
    Svg,
}

impl Kind {
    fn of(path: &Path) -> Result<Self, Failure> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("csv") => Ok(Self::Csv),
            Some("json") => Ok(Self::Json),
            Some("png") => Ok(Self::Png),
            Some("svg") => Ok(Self::Svg),
            _ => Err(Failure::Input(format!(
                "{}: the name must end in .csv, .json, .png or .svg",
                path.display()
            ))),
        }
    }
}

impl Trials {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let source = Source::open_valid(&self.mission, &ephemeris)?;
        for path in &self.output {
            Kind::of(path)?;
            formats::check_writable(path)?;
        }
        let found = self.compare(&source, ephemeris)?;
        if let Some(ending) = found.cut_short.filter(|_| found.seeds() == 0) {
            return Err(Failure::Other(format!(
                "no seed was finished by every contender: {}",
                ending.text()
            )));
        }
        // Saved first, since after a hangup nothing can be printed.
        let saved =
            (self.output.iter()).try_for_each(|path| self.save(path, &source.mission, &found));
        terminal::print(match (self.json, self.csv) {
            (true, _) => report::json(&found)?,
            (_, true) => report::table(&found).csv(),
            _ => report::text(&source.mission, &found),
        })?;
        if self.csv {
            note(report::summary(&found));
        }
        saved?;
        match found.is_any_feasible() {
            true => Ok(()),
            false => Err(Failure::Infeasible(
                "no trial kept every limit; `grandtour run` says which are broken".into(),
            )),
        }
    }

    fn compare(&self, source: &Source, ephemeris: Ephemeris) -> Result<trials::Trials, Failure> {
        let request = Request {
            comparison: self.compare,
            seeds: self.seeds,
            evaluations: self.evaluations,
            target: self.target,
            tolerance_percent: self.tolerance,
        };
        let options = RunOptions {
            seed: self.seed,
            threads: self.threads,
            time_limit: self.time_limit.map(Duration::from_secs_f64),
            ephemeris,
            ..RunOptions::default()
        };
        let bar = Bar::start();
        let found = trials::compare(&source.mission, request, &options, &mut |so_far| {
            bar.show(
                so_far.fraction,
                format!("{} of {} seeds", so_far.seeds(), self.seeds),
            )
        });
        found.map_err(|error| match error {
            StudyError::Invalid(invalid) => source.refuse(&invalid),
            error => error.into(),
        })
    }

    fn save(&self, path: &Path, mission: &Mission, found: &trials::Trials) -> Result<(), Failure> {
        let mut figure = report::figure(found, self.plot, report::leader(found), report::PAPER);
        figure.title = format!("{:.60}: {}", text::title(mission), figure.title);
        let bytes = match Kind::of(path)? {
            Kind::Csv => report::table(found).csv().into_bytes(),
            Kind::Json => report::json(found)?.into_bytes(),
            Kind::Png => figure.png()?,
            Kind::Svg => figure.svg().into_bytes(),
        };
        Ok(formats::save(path, &bytes)?)
    }
}
