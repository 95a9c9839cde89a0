//! `tour`, and what `run` does with a mission that is one.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::input::Source;
use super::options::{ResultFlags, require_feasible};
use super::progress::Bar;
use super::stderr::note;
use super::terminal;
use crate::bodies::{Body, Ephemeris, Satellite};
use crate::formats::json;
use crate::mission::Mission;
use crate::report;
use crate::study::tours::{self, planet_reached, tour_after, usual_goal};
use crate::study::{RunOptions, StudyError, warnings};

#[derive(Args)]
pub(super) struct Tour {
    /// A saved result that arrives at Jupiter or Saturn; a mission or an example is run first
    #[arg(value_name = "RESULT")]
    source: PathBuf,
    /// The moon to orbit [default: Europa, or Enceladus]
    #[arg(long, value_name = "MOON")]
    to: Option<Body>,
    /// Save the tour's mission in this file instead of printing it
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Tour {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let source = Source::open(&self.source)?;
        source.check_output(self.output.as_deref())?;
        let cruise = source.outcome(&ephemeris)?;
        let planet = planet_reached(&cruise.itinerary).ok_or_else(|| {
            Failure::input(format!(
                "{} ends at {}; a tour follows a flight about the Sun that ends at Jupiter or Saturn",
                self.source.display(),
                cruise.mission.target()
            ))
        })?;
        let asked = self.to.unwrap_or_else(|| usual_goal(planet).into());
        let after = |goal| tour_after(&cruise.mission, &cruise.itinerary, goal);
        let mission = asked.satellite().and_then(after).ok_or_else(|| {
            let moons = Vec::from_iter(Satellite::of(planet).iter().map(|moon| moon.name()));
            Failure::input(format!(
                "--to is {asked}, but the flight ends at {planet}; it must be one of {}",
                moons.join(", ")
            ))
        })?;
        match self.output {
            Some(path) => Ok(mission.save(path)?),
            None => terminal::print(mission.to_ron()),
        }
    }
}

/// Fails at the first that is given.
pub(super) fn refuse_flags<const N: usize>(flags: [(&str, bool); N]) -> Result<(), Failure> {
    flags.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(flag, _)| {
        Err(Failure::input(format!(
            "{flag} does not apply to a moon tour; `sequences` lists its front, draws that with --front, and saves each tour with --results"
        )))
    })
}

pub(super) fn run(
    mission: &Mission,
    options: &RunOptions,
    flags: &ResultFlags,
) -> Result<(), Failure> {
    let bar = Bar::start();
    // Asked to save a phase-free tour, the search for a dated one refuses with the cause.
    if !mission.is_phase_free() || flags.output.is_some() {
        let outcome = tours::best(mission, options, &mut |progress| bar.show_tours(progress))?;
        drop(bar);
        return flags.deliver(&outcome);
    }
    let found = tours::search(mission, options, &mut |progress| bar.show_tours(progress))?;
    drop(bar);
    let best = found.tours.first().ok_or(StudyError::NoTour)?;
    if found.ending.is_early() {
        note(format_args!("ended early: {}", found.ending.text()));
    }
    if flags.json {
        let mut record = report::tours::phase_free_record(&best.itinerary);
        record["warnings"] = warnings::of_itinerary(&best.mission, &best.itinerary).into();
        terminal::print(json::write(&record)?)?;
    } else {
        terminal::print(report::tours::phase_free_text(
            &best.mission,
            &best.itinerary,
        ))?;
    }
    require_feasible(&best.itinerary)
}
