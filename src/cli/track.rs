//! `track`.

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::options::positive;
use super::stderr::note;
use super::terminal;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::formats::track::{self, Columns, Detail, KernelBody, Motion, Sampling};
use crate::formats::{self, Document, FileError};
use crate::report;
use crate::study::flown;

#[derive(Args)]
pub(super) struct Track {
    /// A flown mission's name, a saved result, a Horizons vector table, an OEM, an SPK kernel, an .xyzv file or CSV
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
        let Some(kernel) = formats::open_if_kernel(&self.source)? else {
            let track = self.choose(self.tracks(ephemeris)?)?;
            return Ok(match sampling {
                Some(sampling) => sampling.of(&track)?,
                None => track,
            });
        };
        let in_file = |error: FileError| error.in_file(&self.source);
        let body = self.choose(KernelBody::all(&kernel).map_err(in_file)?)?;
        if let Some(sampling) = sampling {
            return Ok(sampling.of(&body).map_err(in_file)?);
        }
        let (track, detail) = body.track_among(1).map_err(in_file)?;
        if detail == Detail::Coarse {
            note(
                "note: the rows are exact, but too far apart to interpolate well; see --step and --at",
            );
        }
        Ok(track)
    }

    fn tracks(&self, ephemeris: &Ephemeris) -> Result<Vec<track::Track>, Failure> {
        let name = self.source.to_string_lossy();
        if name != "-" && (!self.source.exists() || self.source.is_dir()) {
            let flown = flown::find(&name)
                .map_err(|unknown| Failure::Input(format!("{name}: no such file; {unknown}")))?;
            note(format_args!("{}: {}", flown.name, flown::LABEL));
            return Ok(vec![track::Track::new(
                flown.name.clone(),
                flown.path().segments.clone(),
            )]);
        }
        match formats::open(&self.source)? {
            Document::Tracks(tracks) => Ok(tracks),
            Document::Outcome(outcome) => Ok(vec![report::track(&outcome, ephemeris)?]),
            Document::Mission(_) => Err(FileError::because(
                "this is a mission, which has no path yet; `grandtour run` it with --output",
            )
            .in_file(&self.source)
            .into()),
        }
    }

    fn choose<T: Motion>(&self, tracks: Vec<T>) -> Result<T, Failure> {
        let names = tracks
            .iter()
            .map(Motion::name)
            .collect::<Vec<_>>()
            .join(", ");
        if self.object.is_none() && tracks.len() > 1 {
            note(format_args!(
                "note: printing the first of {names}; choose another with --object"
            ));
        }
        let wanted = self.object.as_deref();
        let chosen = tracks
            .into_iter()
            .find(|track| wanted.is_none_or(|wanted| is_called(track.name(), wanted)));
        chosen.ok_or_else(|| {
            Failure::Input(format!(
                "--object is {:?}, but the file holds {names}",
                wanted.unwrap_or("")
            ))
        })
    }
}

/// `Mars barycentre (4)` is called that, `mars`, `mars barycentre` and `4`.
fn is_called(name: &str, wanted: &str) -> bool {
    let parts = name
        .split(['(', ')'])
        .flat_map(|part| [part.trim(), part.trim().trim_end_matches(" barycentre")]);
    parts
        .chain([name])
        .any(|part| part.eq_ignore_ascii_case(wanted.trim()))
}
