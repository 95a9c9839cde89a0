//! `sequences`.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::failure::Failure;
use super::input::Source;
use super::options::{SearchFlags, count, require_feasible};
use super::progress::Bar;
use super::stderr::note;
use super::terminal;
use crate::bodies::{Body, Ephemeris};
use crate::formats::journal::{Heading, Journal};
use crate::formats::result::ItineraryRecord;
use crate::formats::{self, FileError, json};
use crate::mission::{Mission, TourModel};
use crate::report::{self, routes::RoutePlot, routes::front};
use crate::study::scan::Shard;
use crate::study::sequences::{self, SequenceProgress, SequenceRow};
use crate::study::{RunOptions, StudyError, warnings};

/// By default: the cheapest routes, and the faster ones after them, since the cheapest are often very slow.
const LISTED: (usize, usize) = (20, 5);

#[derive(Args)]
pub(super) struct Sequences {
    /// A mission file or an example. Its origin, window, last body, cost and limits hold for every sequence
    mission: PathBuf,
    /// The planets, or a tour's moons, that may be flown by [default: the mission's `sequences.via`, or else those that could help]
    #[arg(long, value_name = "BODY,…", value_delimiter = ',')]
    via: Option<Vec<Body>>,
    /// Up to 12 [default: the mission's `sequences.max_flybys`]
    #[arg(long, value_name = "N")]
    max_flybys: Option<usize>,
    /// Only say how many sequences there are
    #[arg(long)]
    count: bool,
    /// How many of the best to list [default: 20, and then five that are faster than every cheaper one; of a tour, its whole front]
    #[arg(long, value_name = "N", value_parser = count(1..=100_000))]
    top: Option<usize>,
    /// Print JSON, with each row's mission and itinerary
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Save each listed row in this folder, as a mission file
    #[arg(long, value_name = "FOLDER")]
    missions: Option<PathBuf>,
    /// Save each listed row in this folder, as a result
    #[arg(long, value_name = "FOLDER")]
    results: Option<PathBuf>,
    /// Search a moon tour on the real moons, whatever its mission says
    #[arg(long)]
    dated: bool,
    /// Search a moon tour on circles, with no dates
    #[arg(long, conflicts_with = "dated")]
    phase_free: bool,
    #[command(flatten)]
    plots: PlotFlags,
    /// Search only the Ith of N equal parts, counted from 1. `merge` joins their journals
    #[arg(long, value_name = "I/N", requires = "journal", value_parser = crate::cli::options::shard)]
    shard: Option<Shard>,
    /// Save what was found in this file, for `merge`. A finished one is listed again
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Args)]
pub(super) struct PlotFlags {
    /// Draw every route found, by launch date and flight time, in this .svg or .png file
    #[arg(long, value_name = "FILE", value_parser = picture)]
    map: Option<PathBuf>,
    /// Draw every route's cost against its flight time, with the front, in this .svg or .png file
    #[arg(long, value_name = "FILE", value_parser = picture)]
    front: Option<PathBuf>,
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case(extension))
}

fn picture(name: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(name);
    let is_picture = has_extension(&path, "svg") || has_extension(&path, "png");
    is_picture
        .then_some(path)
        .ok_or_else(|| "the name must end in .svg or .png".into())
}

impl PlotFlags {
    pub(super) fn wanted(&self) -> impl Iterator<Item = (RoutePlot, &PathBuf)> {
        let plots = [(RoutePlot::Map, &self.map), (RoutePlot::Front, &self.front)];
        plots
            .into_iter()
            .filter_map(|(plot, path)| Some((plot, path.as_ref()?)))
    }

    fn save(&self, found: &SequenceProgress) -> Result<(), FileError> {
        self.wanted().try_for_each(|(plot, path)| {
            let figure = match found.is_of_tours() {
                true => report::tours::front(&found.rows),
                false => plot.figure(&Vec::from_iter(&found.rows)),
            };
            let bytes = match has_extension(path, "png") {
                true => figure.png()?,
                false => figure.svg().into_bytes(),
            };
            formats::save(path, &bytes)
        })
    }
}

/// How to present what a search found.
pub(super) struct Listing {
    pub(super) top: usize,
    /// How many more of the front of cost against time follow those.
    pub(super) faster: usize,
    pub(super) json: bool,
    pub(super) csv: bool,
    pub(super) missions: Option<PathBuf>,
    pub(super) results: Option<PathBuf>,
    /// What the rows were found with.
    pub(super) options: RunOptions,
    pub(super) plots: PlotFlags,
}

#[derive(Serialize)]
struct ListRecord<'a> {
    format: u32,
    seed: u64,
    sequences: u64,
    pruned: u64,
    evaluations: u64,
    stopped: bool,
    rows: Vec<RowRecord<'a>>,
}

#[derive(Serialize)]
struct RowRecord<'a> {
    route: &'a str,
    refined: bool,
    warnings: Vec<String>,
    #[serde(flatten)]
    flight: Flight,
    mission: &'a Mission,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Flight {
    Dated(Box<ItineraryRecord>),
    PhaseFree(serde_json::Value),
}

impl Sequences {
    pub(super) fn execute(self, ephemeris: Ephemeris) -> Result<(), Failure> {
        let mission = self.mission(&ephemeris)?;
        let (total, is_tour) = (sequences::count(&mission), mission.tour.is_some());
        if self.count {
            return terminal::print(format!("{total}\n"));
        }
        let (options, shard) = (
            self.search.options(ephemeris),
            self.shard.unwrap_or(Shard::WHOLE),
        );
        let listing = Listing {
            top: (self.top).unwrap_or(if is_tour { usize::MAX } else { LISTED.0 }),
            results: self.results,
            options: options.clone(),
            faster: self.top.map_or(LISTED.1, |_| 0),
            json: self.json,
            csv: self.csv,
            missions: self.missions,
            plots: self.plots,
        };
        (listing.plots.wanted()).try_for_each(|(_, path)| formats::check_writable(path))?;
        listing.make_folder()?;
        let heading = Heading::of_sequences(&mission, &options, shard);
        let opened = (self.journal.as_deref()).map(|path| Journal::open_sequences(path, &heading));
        let (journal, finished) = opened.transpose()?.unzip();
        if let Some(found) = finished.flatten() {
            note("the journal is finished; listing what it holds");
            let verdict = listing.deliver(found, options.seed);
            return verdict.or_else(|failure| failure.unless_of_a_shard(self.shard));
        }
        let bar = Bar::start();
        let work = match is_tour {
            true => "searching for tours".to_owned(),
            false => format!("{total} sequences to consider"),
        };
        bar.note(format_args!(
            "{work}; Ctrl-C stops and keeps what was found"
        ));
        let found = sequences::search_shard(
            &mission,
            &options,
            (shard.number - 1, shard.of),
            &mut |progress| bar.show(progress.fraction, status(progress)),
        )?;
        drop(bar);
        if is_tour && found.rows.is_empty() {
            return Err(StudyError::NoTour.into());
        }
        let saved = journal.map_or(Ok(()), |journal| {
            journal.close_sequences(options.seed, &found)
        });
        let verdict = listing.deliver(found, options.seed);
        saved?;
        verdict.or_else(|failure| failure.unless_of_a_shard(self.shard))
    }

    fn mission(&self, ephemeris: &Ephemeris) -> Result<Mission, Failure> {
        let source = Source::open_valid(&self.mission, ephemeris)?;
        (source.mission.validate_for_sequences()).map_err(|invalid| source.refuse(&invalid))?;
        let mut mission = source.mission;
        let model = (self.dated.then_some(TourModel::Dated))
            .or(self.phase_free.then_some(TourModel::PhaseFree));
        if let Some(tour) = &mut mission.tour {
            super::tour::refuse_flags([
                ("--max-flybys", self.max_flybys.is_some()),
                ("--count", self.count),
                ("--missions", self.missions.is_some()),
                ("--map", self.plots.map.is_some()),
                ("--journal", self.journal.is_some()),
            ])?;
            tour.via = self.via.clone().or(tour.via.take());
            tour.model = model.unwrap_or(tour.model);
        } else if model.is_some() {
            return Err(Failure::input(
                "--dated and --phase-free are for a mission with a `tour`",
            ));
        } else {
            let freedom = &mut mission.sequences;
            freedom.via = self.via.clone().or(freedom.via.take());
            freedom.max_flybys = self.max_flybys.unwrap_or(freedom.max_flybys);
        }
        if mission.is_phase_free() && self.results.is_some() {
            return Err(Failure::input(
                "--results saves trajectories, and a phase-free tour has no dates; add --dated",
            ));
        }
        mission.validate(ephemeris).map_err(Failure::input)?;
        Ok(mission)
    }
}

impl Listing {
    fn make_folder(&self) -> Result<(), FileError> {
        self.missions
            .iter()
            .chain(&self.results)
            .try_for_each(|folder| {
                std::fs::create_dir_all(folder)
                    .map_err(|error| FileError::writing(error).in_file(folder))
            })
    }

    fn shorten(&self, rows: &mut Vec<SequenceRow>) {
        let feasible: Vec<_> = rows
            .iter()
            .filter(|row| row.itinerary.is_feasible())
            .collect();
        let best = &rows[..self.top.min(rows.len())];
        let faster = front(&feasible)
            .into_iter()
            .filter(|row| !best.contains(row));
        let faster: Vec<_> = faster.take(self.faster).cloned().collect();
        if !faster.is_empty() {
            note(format_args!(
                "after the {} cheapest routes come {} that are faster than every cheaper one",
                self.top,
                faster.len()
            ));
        }
        rows.truncate(self.top);
        rows.extend(faster);
    }

    pub(super) fn deliver(&self, mut found: SequenceProgress, seed: u64) -> Result<(), Failure> {
        note(format_args!(
            "{}{}",
            if found.stopped { "stopped early: " } else { "" },
            status(&found)
        ));
        (found.caveats().iter()).for_each(|caveat| note(format_args!("warning: {caveat}")));
        let drawn = self.plots.save(&found);
        self.shorten(&mut found.rows);
        // Saved first, since after a hangup nothing can be printed.
        let saved = self.save_rows(&found);
        terminal::print(self.render(&found, seed)?)?;
        saved.and(drawn)?;
        let best = found
            .rows
            .first()
            .ok_or_else(|| Failure::Infeasible("no sequence gave a trajectory".to_owned()))?;
        // Of the other rows, only what rules them out is told.
        for (rank, row) in (1..).zip(&found.rows) {
            let all = match rank {
                1 => self.warnings(row),
                _ => warnings::of_itinerary(&row.mission, &row.itinerary),
            };
            let is_told = |text: &&String| {
                rank == 1 || (row.itinerary.is_feasible() && warnings::is_fatal(text))
            };
            for text in all.iter().filter(is_told) {
                note(format_args!("warning: row {rank}, {}: {text}", row.route));
            }
        }
        require_feasible(&best.itinerary)
    }

    /// A route that meets a body unplanned is not listed at all, but a tour can hardly avoid every moon.
    fn warnings(&self, row: &SequenceRow) -> Vec<String> {
        let mut all = warnings::of_itinerary(&row.mission, &row.itinerary);
        if row.mission.tour.is_some() && !row.mission.is_phase_free() {
            all.extend(warnings::tours::unplanned(
                &row.itinerary,
                &self.options.ephemeris,
            ));
        }
        all
    }

    fn save_rows(&self, found: &SequenceProgress) -> Result<(), FileError> {
        /// Leaves room in a file's name, however long a tour is.
        const MOST_LETTERS: usize = 100;
        self.make_folder()?;
        for (rank, row) in (1..).zip(&found.rows) {
            let letters = row.route.chars().take(MOST_LETTERS);
            let route =
                String::from_iter(letters.map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }));
            if let Some(folder) = &self.missions {
                row.mission
                    .save(folder.join(format!("{rank:02}-{route}.ron")))?;
            }
            if let Some(folder) = &self.results {
                found
                    .outcome(row, &self.options)
                    .save(folder.join(format!("{rank:02}-{route}.json")))?;
            }
        }
        Ok(())
    }

    fn render(&self, found: &SequenceProgress, seed: u64) -> Result<String, FileError> {
        if !self.json {
            let sheet = match found.is_of_tours() {
                true => report::tours::list(&report::tours::by_time(&found.rows)),
                false => report::itinerary::sequences(&Vec::from_iter(&found.rows)),
            };
            return Ok(if self.csv { sheet.csv() } else { sheet.text() });
        }
        let rows = found.rows.iter().map(|row| RowRecord {
            route: &row.route,
            refined: row.refined,
            warnings: self.warnings(row),
            flight: match row.mission.is_phase_free() {
                true => Flight::PhaseFree(report::tours::phase_free_record(&row.itinerary)),
                false => Flight::Dated(Box::new(row.itinerary.clone().into())),
            },
            mission: &row.mission,
        });
        json::write(&ListRecord {
            format: 1,
            seed,
            sequences: found.total,
            pruned: found.pruned,
            evaluations: found.evaluations,
            stopped: found.stopped,
            rows: rows.collect(),
        })
    }
}

fn status(progress: &SequenceProgress) -> String {
    let best = progress.rows.first().map_or(String::new(), |row| {
        format!(", best {} at {:.4}", row.route, row.itinerary.cost)
    });
    format!(
        "routes found: {}, {:.1} M evaluations{best}",
        progress.rows.len(),
        progress.evaluations as f64 / 1e6
    )
}
