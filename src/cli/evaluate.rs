//! `evaluate`.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::input::Source;
use super::options::{FidelityFlag, ResultFlags, SearchFlags};
use super::progress::Bar;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::study::{self, RunOptions, StudyError};

#[derive(Args)]
pub(super) struct Evaluate {
    /// A mission file, a built-in example's name or a saved result
    mission: PathBuf,
    /// The launch, each flyby and the arrival, between commas or semicolons. UTC, unless a date ends in TDB
    #[arg(long, value_name = "D,D,…")]
    dates: String,
    #[command(flatten)]
    fidelity: FidelityFlag,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    result: ResultFlags,
}

impl Evaluate {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let source = Source::open(&self.mission)?;
        source.check_output(self.result.output.as_deref())?;
        let separator = if self.dates.contains(';') { ';' } else { ',' };
        let dates = self
            .dates
            .split(separator)
            .filter(|date| !date.trim().is_empty())
            .map(str::parse::<Epoch>);
        let dates = dates
            .collect::<Result<Vec<_>, _>>()
            .map_err(|error| Failure::Input(format!("--dates: {error}")))?;
        let options = RunOptions {
            fidelity: self.fidelity.fidelity,
            ..self.search.options(ephemeris)
        };
        let bar = Bar::start();
        let outcome = study::evaluate_watched(&source.mission, &dates, &options, &mut |progress| {
            bar.show_search(progress)
        });
        drop(bar);
        match outcome {
            Err(StudyError::Invalid(invalid)) => Err(source.refuse(&invalid)),
            outcome => self.result.deliver(&outcome?),
        }
    }
}
