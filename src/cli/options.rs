//! Flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, value_parser};

use super::failure::Failure;
use super::stderr::note;
use super::terminal;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::Fidelity;
use crate::report;
use crate::search::Effort;
use crate::study::scan::Shard;
use crate::study::{Ending, Outcome, RunOptions};

pub(super) const MAX_THREADS: u64 = 1024;

/// Reads one of `all` by its name, so that the layers below need know nothing of clap.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(move |text| {
        all.iter()
            .copied()
            .find(|value| name(*value).eq_ignore_ascii_case(&text))
            .ok_or("no such value")
    })
}

pub(super) fn count(range: std::ops::RangeInclusive<u64>) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(range)
}

pub(super) fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or("a finite number is needed")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    finite(text)
        .ok()
        .filter(|value| *value > 0.0 && *value <= 1e9)
        .ok_or("a number above 0, and at most 1e9, is needed")
}

#[derive(Args)]
pub(super) struct FidelityFlag {
    /// Replaces the mission's own fidelity
    #[arg(long, ignore_case = true, value_parser = one_of(&Fidelity::ALL, Fidelity::name))]
    pub(super) fidelity: Option<Fidelity>,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchFlags {
    /// Fixes the result, whatever the number of threads [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub(super) seed: Option<u64>,
    /// [default: one for each core]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = count(1..=MAX_THREADS))]
    threads: Option<usize>,
    /// How hard to try before stopping by itself
    #[arg(long, ignore_case = true, value_parser = one_of(&Effort::ALL, Effort::name))]
    effort: Option<Effort>,
    /// End after this many seconds in all, keeping the best
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = positive)]
    time_limit: Option<f64>,
    /// Stop before this many evaluations are exceeded
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = value_parser!(u64).range(1..))]
    max_evaluations: Option<u64>,
    /// Search until a feasible result costs no more than this
    #[arg(long, value_name = "COST", allow_negative_numbers = true, value_parser = finite)]
    target: Option<f64>,
}

impl SearchFlags {
    pub(super) fn options(&self, ephemeris: Ephemeris) -> RunOptions {
        let defaults = RunOptions::default();
        RunOptions {
            seed: self.seed.unwrap_or(defaults.seed),
            threads: self.threads,
            effort: self.effort,
            time_limit: self.time_limit.map(Duration::from_secs_f64),
            max_evaluations: self.max_evaluations,
            target_cost: self.target,
            ephemeris,
            ..defaults
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct ResultFlags {
    /// Print the result as JSON instead of text
    #[arg(long)]
    pub(super) json: bool,
    /// Also save the result as JSON, which the window and the other commands open
    #[arg(long, short, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

impl ResultFlags {
    /// Saves and prints a result, trying both even if one fails. An infeasible result then fails too,
    /// as does one that did not reach the fidelity that was asked for.
    pub(super) fn deliver(&self, outcome: &Outcome) -> Result<(), Failure> {
        self.save_and_print(outcome, outcome)?;
        require_feasible(&outcome.itinerary)?;
        let (asked, reached) = (outcome.mission.fidelity, outcome.itinerary.fidelity);
        if reached == Fidelity::Conic && asked != reached && outcome.ending != Ending::Stopped {
            return Err(Failure::Infeasible(format!(
                "no {} trajectory was found; the result is the conic one",
                asked.name()
            )));
        }
        Ok(())
    }

    /// The same after a refinement that failed. Its cause is told once, as the error.
    pub(super) fn deliver_unrefined(&self, outcome: &Outcome, cause: &str) -> Result<(), Failure> {
        let mut told = outcome.clone();
        told.warnings.retain(|warning| !warning.ends_with(cause));
        self.save_and_print(outcome, &told)?;
        let broken = outcome
            .itinerary
            .violations
            .iter()
            .map(|violation| format!("{violation}\n"));
        Err(Failure::Infeasible(format!(
            "{}the refinement failed, so this is the result as it was: {cause}",
            broken.collect::<String>()
        )))
    }

    /// `told` is the outcome as it is put into words.
    fn save_and_print(&self, outcome: &Outcome, told: &Outcome) -> Result<(), Failure> {
        let saved = self
            .output
            .as_ref()
            .map_or(Ok(()), |path| outcome.save(path));
        terminal::print(if self.json {
            outcome.to_json()?
        } else {
            report::text_before_errors(told)
        })?;
        for warning in told.warnings.iter().filter(|_| self.json) {
            note(format_args!("warning: {warning}"));
        }
        Ok(saved?)
    }
}

pub(super) fn require_feasible(itinerary: &Itinerary) -> Result<(), Failure> {
    if itinerary.is_feasible() {
        return Ok(());
    }
    Err(Failure::Infeasible(
        itinerary
            .violations
            .iter()
            .map(|violation| format!("{violation}\n"))
            .collect(),
    ))
}

const MAX_SHARDS: usize = 100_000;

pub(super) fn shard(text: &str) -> Result<Shard, String> {
    let parts = text
        .split_once('/')
        .and_then(|(number, of)| number.trim().parse().ok().zip(of.trim().parse().ok()));
    parts
        .map(|(number, of)| Shard { number, of })
        .filter(|shard| (1..=shard.of).contains(&shard.number) && shard.of <= MAX_SHARDS)
        .ok_or_else(|| {
            format!("I/N is needed, with I from 1 to N and N at most {MAX_SHARDS}, as in 3/8")
        })
}
