//! `bodies` and `encounters`, and the flags that choose among a catalogue's bodies.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::input::Source;
use super::options::{count, one_of, positive};
use super::progress::Bar;
use super::stderr::note;
use super::terminal;
use crate::analysis;
use crate::astro::AU_KM;
use crate::bodies::small::Class;
use crate::bodies::{Body, Ephemeris};
use crate::formats::catalogue;
use crate::report::sheet::Sheet;
use crate::report::small_bodies;
use crate::study::Outcome;
use crate::study::encounters::{passes, with_waypoint};
use crate::study::scan::Filter;
use crate::study::threads::on_pool;

/// The ephemeris with the bodies of the files of `--catalog`.
pub(super) fn with_catalogues(
    ephemeris: &Ephemeris,
    paths: &[PathBuf],
) -> Result<Ephemeris, Failure> {
    let (ephemeris, warnings) = catalogue::add_files(ephemeris, paths)?;
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
    Ok(ephemeris)
}

/// `MIN,MAX`, of which either may be left out.
pub(super) fn bounds(text: &str) -> Result<(f64, f64), &'static str> {
    const NEEDED: &str = "two numbers are needed, the least first, as in 1,2.5; leave one out for no bound, as in ,2.5";
    let end = |text: &str, open: f64| {
        if text.trim().is_empty() {
            Some(open)
        } else {
            text.trim().parse().ok()
        }
    };
    let (least, most) = text.split_once(',').ok_or(NEEDED)?;
    end(least, f64::MIN)
        .zip(end(most, f64::MAX))
        .filter(|(least, most)| least <= most)
        .ok_or(NEEDED)
}

#[derive(Args)]
#[command(next_help_heading = "Bodies")]
pub(super) struct FilterFlags {
    /// Only these families of orbit
    #[arg(long, value_name = "CLASS,…", value_delimiter = ',', ignore_case = true, value_parser = one_of(&Class::ALL, Class::name))]
    class: Vec<Class>,
    /// Bounds on the absolute magnitude H
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = bounds)]
    magnitude: Option<(f64, f64)>,
    /// Bounds on the diameter in km: as measured, or else from H at an albedo of 0.14
    #[arg(long, value_name = "MIN,MAX", value_parser = bounds)]
    diameter: Option<(f64, f64)>,
    /// Bounds on the semi-major axis, in AU
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true, value_parser = bounds)]
    semi_major_axis: Option<(f64, f64)>,
    /// Bounds on the eccentricity
    #[arg(long, value_name = "MIN,MAX", value_parser = bounds)]
    eccentricity: Option<(f64, f64)>,
    /// Bounds on the inclination, in degrees
    #[arg(long, value_name = "MIN,MAX", value_parser = bounds)]
    inclination: Option<(f64, f64)>,
    /// Bounds on the perihelion distance, in AU
    #[arg(long, value_name = "MIN,MAX", value_parser = bounds)]
    perihelion: Option<(f64, f64)>,
}

impl FilterFlags {
    pub(super) fn filter(&self) -> Filter {
        Filter {
            classes: self.class.clone(),
            bounds: [
                self.magnitude,
                self.diameter,
                self.semi_major_axis,
                self.eccentricity,
                self.inclination,
                self.perihelion,
            ],
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct TableFlags {
    /// How many rows to print [default: 50; all of them with --csv]
    #[arg(long, value_name = "N", value_parser = count(1..=100_000_000))]
    pub(super) top: Option<usize>,
    /// Print CSV
    #[arg(long)]
    pub(super) csv: bool,
}

impl TableFlags {
    /// The first of `rows`, with a word on standard error if there are more.
    pub(super) fn shown<'a, T>(&self, rows: &'a [T]) -> &'a [T] {
        let most = self.top.unwrap_or(if self.csv { usize::MAX } else { 50 });
        if rows.len() > most && self.top.is_none() {
            note(format_args!(
                "the first {most} of {} rows; --top or --csv gives more",
                rows.len()
            ));
        }
        &rows[..most.min(rows.len())]
    }

    pub(super) fn print(&self, sheet: &Sheet) -> Result<(), Failure> {
        terminal::print(if self.csv { sheet.csv() } else { sheet.text() })
    }
}

#[derive(Args)]
pub(super) struct Bodies {
    /// The beginning of a name, or a number or a designation
    query: Vec<String>,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    table: TableFlags,
}

impl Bodies {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let (catalogue, filter) = (ephemeris.catalogue(), self.filter.filter());
        let mut found = match self.query.as_slice() {
            [] => catalogue.or_well_known().entries.iter().collect(),
            words => catalogue.search(&words.join(" "), usize::MAX),
        };
        found.retain(|entry| filter.admits(entry));
        if found.is_empty() {
            note("no body matches; --catalog FILE adds more");
        }
        self.table.print(&small_bodies::elements(
            self.table.shown(&found).iter().copied(),
        ))
    }
}

#[derive(Args)]
pub(super) struct Encounters {
    /// A saved result; a mission or an example is run first
    #[arg(value_name = "RESULT")]
    source: PathBuf,
    /// List the passes that come this near, in AU
    #[arg(long, value_name = "AU", default_value_t = 0.05, value_parser = positive)]
    within: f64,
    /// Print the mission with this body as a waypoint, at its nearest pass, instead of the list
    #[arg(long, value_name = "BODY")]
    add: Option<String>,
    #[command(flatten)]
    filter: FilterFlags,
    #[command(flatten)]
    table: TableFlags,
}

impl Encounters {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let Outcome {
            mission, itinerary, ..
        } = Source::open(&self.source)?.outcome(ephemeris)?;
        mission
            .require_sun_as_centre("asteroids and comets are passed on the way round the Sun")
            .map_err(Failure::input)?;
        let path = analysis::path(&mission, ephemeris, &itinerary)
            .map_err(|error| Failure::Other(error.to_string()))?;
        let (catalogue, filter, bar) = (
            ephemeris.catalogue().or_well_known(),
            self.filter.filter(),
            Bar::start(),
        );
        let mut found = on_pool(None, || {
            passes(
                &mission,
                &path,
                catalogue,
                self.within * AU_KM,
                &mut |share| bar.show(share, "looking for passes".into()),
            )
        })?;
        drop(bar);
        found.retain(|pass| filter.admits(&pass.entry));
        let Some(name) = &self.add else {
            note(format_args!(
                "{} passes within {} AU, among {} bodies",
                found.len(),
                self.within,
                catalogue.entries.len()
            ));
            return self
                .table
                .print(&small_bodies::passes(self.table.shown(&found)));
        };
        let named: Body = name
            .parse()
            .map_err(|error| Failure::Input(format!("--add: {error}")))?;
        let identity = named.small().map(|small| &small.identity);
        let pass = found
            .iter()
            .find(|pass| identity == Some(&pass.entry.identity()))
            .ok_or_else(|| {
                Failure::Input(format!(
                    "--add: {name:?} is not among the bodies that pass within {} AU",
                    self.within
                ))
            })?;
        let detour = with_waypoint(&mission, &itinerary, pass.entry.body(), pass.tdb_s)
            .map_err(Failure::input)?;
        terminal::print(detour.to_ron())
    }
}
