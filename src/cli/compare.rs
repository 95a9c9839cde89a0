//! `compare`.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::input::Source;
use super::progress::Bar;
use super::track::{Choice, warn};
use super::{refine, terminal};
use crate::bodies::Ephemeris;
use crate::formats::track::{Track, sparse_rows_warning};
use crate::report::{self, sheet::Sheet};
use crate::study::fidelity_table::fidelity_table;
use crate::study::{Outcome, flown};

#[derive(Args)]
pub(super) struct Compare {
    /// A saved result; a mission or an example is run first
    #[arg(value_name = "RESULT")]
    source: PathBuf,
    /// A flown mission, such as voyager2, or any file that `track` reads. Without one, the result is shown at each fidelity
    #[arg(value_name = "FLOWN")]
    track: Option<PathBuf>,
    /// Which object of a file that holds several, by name or NAIF number [default: the first]
    #[arg(long, allow_negative_numbers = true, requires = "track")]
    object: Option<String>,
    /// Print CSV instead of text
    #[arg(long)]
    csv: bool,
}

impl Compare {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let choice = self.track.as_deref().map(|source| Choice {
            source,
            object: self.object.as_deref(),
            ephemeris,
        });
        // After the other side has been read: the result may need a search.
        let outcome = || Source::open_valid(&self.source, ephemeris)?.outcome(ephemeris);
        let sheet = match choice {
            Some(choice) if choice.is_name() => {
                let (flown, outcome) = (choice.flown()?, outcome()?);
                report::comparison::against_flown(&flown::compare(
                    &outcome.mission,
                    &outcome.itinerary,
                    flown,
                ))
            }
            Some(choice) => against_track(&choice.track()?, &outcome()?, ephemeris)?,
            None => at_each_fidelity(&outcome()?, ephemeris),
        };
        terminal::print(if self.csv { sheet.csv() } else { sheet.text() })
    }
}

fn against_track(
    track: &Track,
    outcome: &Outcome,
    ephemeris: &Ephemeris,
) -> Result<Sheet, Failure> {
    let design = report::heliocentric(report::track(outcome, ephemeris)?, ephemeris)?;
    let comparison = flown::compare_track(&outcome.itinerary, &design.path, &track.path, ephemeris);
    warn(
        sparse_rows_warning(&track.path, comparison.periapses_tdb_s.clone(), ephemeris).as_slice(),
    );
    Ok(report::comparison::against_track(&comparison))
}

fn at_each_fidelity(outcome: &Outcome, ephemeris: &Ephemeris) -> Sheet {
    let bar = Bar::start();
    let rows = fidelity_table(
        &outcome.mission,
        ephemeris,
        &outcome.itinerary,
        &mut |progress| refine::show(&bar, progress),
    );
    report::comparison::fidelities(&rows)
}
