//! `export`.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::{Args, value_parser};

use super::failure::Failure;
use super::input::Source;
use super::options::{one_of, positive, require_feasible};
use super::terminal;
use crate::bodies::Ephemeris;
use crate::formats::track::{Columns, Sampling};
use crate::formats::{self, FileError};
use crate::report::plots::Plot;
use crate::report::{self, Export as Format};
use crate::study::Outcome;

#[derive(Args)]
pub(super) struct Export {
    /// A saved result; a mission or an example is run first
    #[arg(value_name = "RESULT")]
    source: PathBuf,
    /// [default: from the output's extension, or else text]
    #[arg(long, short, ignore_case = true, value_parser = one_of(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What an SVG or a PNG shows [default: path]
    #[arg(long, ignore_case = true, value_parser = one_of(&Plot::ALL, |plot| plot.texts().0))]
    plot: Option<Plot>,
    /// Sample states at this fixed step, instead of more closely where the path bends
    #[arg(long, value_name = "DAYS", value_parser = positive)]
    step: Option<f64>,
    /// Export this runner-up of `run --alternatives`, counted from 1, instead of the best
    #[arg(long, value_name = "N")]
    alternative: Option<usize>,
    /// Export this point of the Pareto front, counted from 1, instead of the best
    #[arg(long, value_name = "N", conflicts_with = "alternative")]
    point: Option<usize>,
    /// The spacecraft's number in an SPK kernel [default: -999]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = value_parser!(i32).range(..0))]
    naif_id: Option<i32>,
}

impl Export {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let format = self.format()?;
        self.check_flags(format)?;
        let source = Source::open(&self.source)?;
        source.check_output(self.output.as_deref())?;
        let outcome = self.chosen(source.outcome(ephemeris)?, ephemeris)?;
        let bytes = self.render(format, &outcome, ephemeris)?;
        match &self.output {
            Some(path) => formats::save(path, &bytes)?,
            None => terminal::print(bytes)?,
        }
        require_feasible(&outcome.itinerary)
    }

    fn format(&self) -> Result<Format, Failure> {
        let extension = self.output.as_ref().and_then(|path| path.extension());
        let format = match (self.format, extension) {
            (Some(format), _) => return Ok(format),
            (None, None) if self.plot.is_some() => Format::Svg,
            (None, None) => Format::Text,
            (None, Some(extension)) => Format::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension())).ok_or_else(|| {
                let allowed = Format::ALL.map(Format::name).join(", ");
                Failure::Input(format!("the extension {extension:?} names no format; give --format, one of {allowed}"))
            })?,
        };
        Ok(
            if self.step.is_some() && matches!(format, Format::Csv | Format::Text) {
                Format::States
            } else {
                format
            },
        )
    }

    fn check_flags(&self, format: Format) -> Result<(), Failure> {
        let refusals = [
            (
                self.plot.is_some() && !matches!(format, Format::Svg | Format::Png),
                "--plot needs the format svg or png",
            ),
            (
                self.step.is_some() && format != Format::States,
                "--step needs the format states",
            ),
            (
                self.naif_id.is_some() && format != Format::Spk,
                "--naif-id needs the format spk",
            ),
            (
                format == Format::Spk && self.output.is_none() && std::io::stdout().is_terminal(),
                "a kernel cannot be shown in a terminal; give --output",
            ),
            (
                matches!(format, Format::Png | Format::Gif)
                    && self.output.is_none()
                    && std::io::stdout().is_terminal(),
                "a picture cannot be shown in a terminal; give --output",
            ),
        ];
        refusals
            .into_iter()
            .find(|(applies, _)| *applies)
            .map_or(Ok(()), |(_, message)| Err(Failure::input(message)))
    }

    fn chosen(&self, mut outcome: Outcome, ephemeris: &Ephemeris) -> Result<Outcome, Failure> {
        let (flag, number, others) = match (self.alternative, self.point) {
            (Some(number), _) => (
                "alternative",
                number,
                std::mem::take(&mut outcome.alternatives),
            ),
            (_, Some(number)) => ("point", number, outcome.front.clone()),
            _ => return Ok(outcome),
        };
        let missing = Failure::Input(format!(
            "--{flag} is {number}, but the result has {} {flag}s, counted from 1",
            others.len()
        ));
        let chosen = number
            .checked_sub(1)
            .and_then(|index| others.into_iter().nth(index))
            .ok_or(missing)?;
        outcome.warnings = outcome.warnings_with(&chosen, ephemeris);
        (outcome.itinerary, outcome.times_found) = (chosen, 0);
        Ok(outcome)
    }

    fn render(
        &self,
        format: Format,
        outcome: &Outcome,
        ephemeris: &Ephemeris,
    ) -> Result<Vec<u8>, FileError> {
        match (self.plot, self.step) {
            (Some(plot), _) if format == Format::Png => plot.figure(outcome, ephemeris)?.png(),
            (Some(plot), _) => Ok(plot.figure(outcome, ephemeris)?.svg().into()),
            (None, Some(days)) => Ok(Sampling::Every { days }
                .of(&report::track(outcome, ephemeris)?)?
                .about(outcome.itinerary.centre)
                .csv(Columns::States)
                .into()),
            (None, None) => match self.naif_id {
                Some(naif_id) => report::kernel(outcome, ephemeris, naif_id),
                None => format.render(outcome, ephemeris),
            },
        }
    }
}
