//! `track`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::Failure;
use super::options::positive;
use super::stderr::note;
use super::{input, terminal};
use crate::astro::time::Epoch;
use crate::bodies::{Ephemeris, centres};
use crate::formats::track::{self, Columns, Detail, KernelBody, Motion, Sampling};
use crate::formats::{self, Document, FileError};
use crate::report;
use crate::study::flown;

#[derive(Args)]
pub(super) struct Track {
    /// A flown mission's name, a saved result, a Horizons vector table, an OEM, an SPK kernel, an STK ephemeris, an .xyzv file or CSV
    source: PathBuf,
    /// Which object of a file that holds several, by name or NAIF number [default: the first]
    #[arg(long, allow_negative_numbers = true)]
    object: Option<String>,
    /// Add the columns vx_km_s, vy_km_s and vz_km_s
    #[arg(long)]
    velocities: bool,
    /// Print rows at this fixed step
    #[arg(long, value_name = "DAYS", value_parser = positive)]
    step: Option<f64>,
    /// Print one row, at this date
    #[arg(long, value_name = "DATE", conflicts_with = "step")]
    at: Option<Epoch>,
    /// [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Track {
    pub(super) fn execute(self, ephemeris: &Ephemeris) -> Result<(), Failure> {
        let track = self.track(ephemeris)?;
        let csv = track.csv(if self.velocities {
            Columns::States
        } else {
            Columns::Positions
        });
        match &self.output {
            Some(path) => Ok(formats::save(path, csv.as_bytes())?),
            None => terminal::print(csv),
        }
    }

    fn track(&self, ephemeris: &Ephemeris) -> Result<track::Track, Failure> {
        let sampling = self
            .step
            .map(|days| Sampling::Every { days })
            .or(self.at.map(Sampling::At));
        let choice = Choice {
            source: &self.source,
            object: self.object.as_deref(),
            ephemeris,
        };
        let Some(sampling) = sampling else {
            return choice.track();
        };
        if let Some(body) = choice.kernel_body()? {
            warn(&body.warnings());
            return Ok(sampling
                .of(&body)
                .map_err(|error| error.in_file(&self.source))?);
        }
        let (rows, kind) = choice.rows()?;
        let sampled = sampling.of(&rows)?;
        if kind == Rows::OfAFile {
            let times_s = sampled.path.samples().map(|(tdb_s, _)| *tdb_s);
            warn(track::sparse_rows_warning(&rows.path, times_s, ephemeris).as_slice());
        }
        Ok(sampled)
    }
}

pub(super) fn warn(warnings: &[String]) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
}

#[derive(PartialEq)]
enum Rows {
    OfAFile,
    /// Sampled by us, as densely as they need to be.
    Ours,
}

/// One object of a file, a result's path, or a flown mission.
pub(super) struct Choice<'a> {
    pub(super) source: &'a Path,
    pub(super) object: Option<&'a str>,
    pub(super) ephemeris: &'a Ephemeris,
}

impl Choice<'_> {
    /// Whether the source can only be a flown mission's name.
    pub(super) fn is_name(&self) -> bool {
        self.source != Path::new("-") && (!self.source.exists() || self.source.is_dir())
    }

    pub(super) fn flown(&self) -> Result<&'static flown::FlownMission, Failure> {
        let name = self.source.to_string_lossy();
        let flown = flown::find(&name)
            .map_err(|unknown| Failure::Input(format!("{name}: no such file; {unknown}")))?;
        note(format_args!("{}: {}", flown.name, flown::LABEL));
        Ok(flown)
    }

    pub(super) fn track(&self) -> Result<track::Track, Failure> {
        let Some(body) = self.kernel_body()? else {
            return Ok(self.rows()?.0);
        };
        let (track, detail) = (body.track_among(1)).map_err(|error| error.in_file(self.source))?;
        warn(&track.warnings);
        if detail == Detail::Coarse {
            note(
                "note: the rows are exact, but too far apart to interpolate well; see --step and --at",
            );
        }
        Ok(track)
    }

    /// None unless the source is a kernel.
    fn kernel_body(&self) -> Result<Option<KernelBody>, Failure> {
        let Some(kernel) = formats::open_if_kernel(self.source)? else {
            return Ok(None);
        };
        let bodies =
            KernelBody::all(&kernel, self.ephemeris).map_err(|error| error.in_file(self.source))?;
        self.choose(bodies).map(Some)
    }

    fn rows(&self) -> Result<(track::Track, Rows), Failure> {
        let (tracks, kind) = if self.is_name() {
            let flown = self.flown()?;
            let track = track::Track::new(&flown.name, flown.path().segments.clone());
            (vec![track.about(flown.itinerary().centre)], Rows::Ours)
        } else {
            match formats::open_on(self.source, self.ephemeris)? {
                Document::Tracks(tracks) => (tracks, Rows::OfAFile),
                Document::Outcome(outcome) => {
                    input::check_kernels(&outcome, self.ephemeris);
                    (vec![report::track(&outcome, self.ephemeris)?], Rows::Ours)
                }
                Document::Mission(_) => {
                    let cause = "this is a mission, which has no path yet; `grandtour run` it with --output";
                    return Err(FileError::because(cause).in_file(self.source).into());
                }
            }
        };
        let track = report::heliocentric(self.choose(tracks)?, self.ephemeris)?;
        warn(&track.warnings);
        Ok((track, kind))
    }

    fn choose<T: Motion>(&self, mut tracks: Vec<T>) -> Result<T, Failure> {
        let names = |tracks: &[T]| Vec::from_iter(tracks.iter().map(Motion::name)).join(", ");
        let Some(wanted) = self.object else {
            if tracks.len() > 1 {
                note(format_args!(
                    "note: taking the first of {}; choose another with --object",
                    names(&tracks)
                ));
            }
            return Ok(tracks.remove(0));
        };
        let Some(best) = tracks
            .iter()
            .filter_map(|track| fit(track.name(), wanted))
            .min()
        else {
            return Err(Failure::Input(format!(
                "--object is {wanted:?}, but the file holds {}",
                names(&tracks)
            )));
        };
        tracks.retain(|track| fit(track.name(), wanted) == Some(best));
        if tracks.len() > 1 {
            return Err(Failure::Input(format!(
                "--object is {wanted:?}, which fits {}; give its number",
                names(&tracks)
            )));
        }
        Ok(tracks.remove(0))
    }
}

/// How well a name answers to what was asked for, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// `Mars barycentre (4)` is called that, `mars barycentre` and `4`.
    Exact,
    /// And `mars`, unless the file has Mars itself.
    Barycentre,
    /// `67P/Churyumov-Gerasimenko (1000012)` is called `67P`.
    Part,
}

fn fit(name: &str, wanted: &str) -> Option<Fit> {
    let wanted = wanted
        .trim()
        .to_lowercase()
        .replace("center", "centre")
        .replace('_', " ");
    // `EMB` and `Earth-Moon barycenter` are body 3.
    let is_alias = centres::id(&wanted).is_some_and(|id| name.ends_with(&format!("({id})")));
    let name = name
        .to_lowercase()
        .replace("center", "centre")
        .replace('_', " ");
    let parts = || name.split(['(', ')']).map(str::trim);
    match () {
        () if is_alias || name == wanted || parts().any(|part| part == wanted) => Some(Fit::Exact),
        () if parts().any(|part| part.strip_suffix(" barycentre") == Some(&wanted)) => {
            Some(Fit::Barycentre)
        }
        () => parts()
            .flat_map(|part| part.split('/'))
            .any(|part| part == wanted)
            .then_some(Fit::Part),
    }
}
