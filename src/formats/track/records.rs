//! The rows of any track file, on their way to the Sun and the ecliptic.

use crate::astro::frames::Frame;
use crate::astro::time::Epoch;
use crate::astro::{State, Vec3, YEAR_S};
use crate::bodies::centres;
use crate::formats::error::FileError;

/// Far beyond any probe, and small enough that arithmetic on a track stays finite.
const MAX_MAGNITUDE: f64 = 1e15;
const MAX_YEARS_FROM_J2000: f64 = 20_000.0;

/// One row of a file, in km and km/s but still in the file's frame and from its centre.
pub(crate) struct Record {
    pub(super) line: usize,
    pub(super) tdb_s: f64,
    pub(super) r_km: Vec3,
    pub(super) v_km_s: Option<Vec3>,
}

/// What a file's vectors are measured from and along.
#[derive(Clone, Copy)]
pub(crate) struct Axes {
    pub(super) centre: i32,
    pub(super) frame: Frame,
}

impl Axes {
    pub(crate) const OURS: Self = Self {
        centre: centres::SUN,
        frame: Frame::Ecliptic,
    };

    /// Puts the rows in time order and starts a new segment wherever a time is repeated.
    pub(crate) fn segments(
        self,
        mut records: Vec<Record>,
    ) -> Result<Vec<Vec<(f64, State)>>, FileError> {
        if records.is_empty() {
            return Err(FileError::because("the file holds no states"));
        }
        if records.is_sorted_by(|a, b| a.tdb_s >= b.tdb_s)
            && !records.is_sorted_by_key(|record| record.tdb_s)
        {
            records.reverse();
        }
        records.sort_by(|a, b| a.tdb_s.total_cmp(&b.tdb_s));
        records.dedup_by(|a, b| (a.tdb_s, a.r_km, a.v_km_s) == (b.tdb_s, b.r_km, b.v_km_s));
        let segment = |records: &[Record]| {
            (0..records.len())
                .map(|index| self.sample(records, index))
                .collect()
        };
        records
            .chunk_by(|a, b| a.tdb_s < b.tdb_s)
            .map(segment)
            .collect()
    }

    fn sample(self, records: &[Record], index: usize) -> Result<(f64, State), FileError> {
        let Record {
            line,
            tdb_s,
            r_km,
            v_km_s,
        } = records[index];
        let v_km_s = v_km_s.unwrap_or_else(|| estimated_velocity(records, index));
        if !(r_km.norm() < MAX_MAGNITUDE
            && v_km_s.norm() < MAX_MAGNITUDE
            && tdb_s.abs() < MAX_YEARS_FROM_J2000 * YEAR_S)
        {
            return Err(FileError::at_line(
                line,
                "the state is beyond 1e15 km or km/s, or over 20,000 years away",
            ));
        }
        let centre = centres::state(self.centre, tdb_s).ok_or_else(|| {
            let date = Epoch::from_tdb_s(tdb_s);
            FileError::at_line(line, format!("the centre's position on {date} is not known: the built-in ephemeris covers 1900 to 2200; centre the file on the Sun"))
        })?;
        let state = self.frame.to_ecliptic(State::from_vectors(r_km, v_km_s));
        Ok((
            tdb_s,
            State::from_vectors(state.r() + centre.r(), state.v() + centre.v()),
        ))
    }
}

/// The slope of the parabola through a position and its two nearest neighbours.
fn estimated_velocity(records: &[Record], index: usize) -> Vec3 {
    let slope = |a: &Record, b: &Record| (b.r_km - a.r_km) / (b.tdb_s - a.tdb_s);
    let tdb_s = records[index].tdb_s;
    match &records[index.saturating_sub(1).min(records.len().saturating_sub(3))..] {
        [a, b, c, ..] => {
            slope(a, b)
                + (slope(b, c) - slope(a, b))
                    * ((2.0 * tdb_s - a.tdb_s - b.tdb_s) / (c.tdb_s - a.tdb_s))
        }
        [a, b] => slope(a, b),
        _ => Vec3::zeros(),
    }
}

pub(crate) fn unknown_centre(line: usize, name: &str) -> FileError {
    let name = crate::formats::text::quoted(name);
    FileError::at_line(
        line,
        format!(
            "the position of the centre {name} is not known; use the Sun, a planet, the Moon or a barycentre"
        ),
    )
}

pub(crate) fn finite_number(line: usize, word: &str) -> Result<f64, FileError> {
    let number = crate::formats::table::number(word).filter(|value| value.is_finite());
    number.ok_or_else(|| {
        FileError::at_line(
            line,
            format!(
                "{} is not a finite number",
                crate::formats::text::quoted(word)
            ),
        )
    })
}
