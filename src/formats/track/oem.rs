//! CCSDS Orbit Ephemeris Messages (CCSDS 502.0-B), in the key-value layout.

use std::collections::BTreeMap;

use super::named::Track;
use super::records::{Axes, Record, finite_number, unknown_centre};
use crate::astro::Vec3;
use crate::astro::frames::Frame;
use crate::astro::time::{Epoch, TimeScale};
use crate::bodies::centres;
use crate::formats::error::FileError;
use crate::formats::text::{numbered_lines, quoted};

const MAX_OBJECTS: usize = 100;

type Line<'a> = (usize, &'a str);

pub(super) fn has_signature(text: &str) -> bool {
    text.lines().map(str::trim_start).any(|line| {
        line.starts_with("CCSDS_OEM_VERS")
            || line.starts_with('<') && line.contains("CCSDS_OEM_VERS")
    })
}

pub(super) fn read(text: &str) -> Result<Vec<Track>, FileError> {
    let lines: Vec<Line<'_>> = numbered_lines(text)
        .map(|(line, text)| (line, text.trim()))
        .filter(|(_, text)| !text.is_empty() && !text.starts_with("COMMENT"))
        .collect();
    let mut tracks: Vec<Track> = Vec::new();
    for block in lines.chunk_by(|_, (_, next)| *next != "META_START") {
        if block[0].1 != "META_START" {
            check_header(block)?;
            continue;
        }
        let track = read_segment(block)?;
        match tracks.iter_mut().find(|known| known.name == track.name) {
            Some(known) => known.path.segments.extend(track.path.segments),
            None => tracks.push(track),
        }
        if tracks.len() > MAX_OBJECTS {
            return Err(FileError::at_line(
                block[0].0,
                format!("the file has too many objects; the limit is {MAX_OBJECTS}"),
            ));
        }
    }
    if tracks.is_empty() {
        return Err(FileError::at_line(
            text.lines().count(),
            "the OEM has no META_START, and so no states; it may be truncated",
        ));
    }
    Ok(tracks)
}

fn check_header(lines: &[Line<'_>]) -> Result<(), FileError> {
    let Some(&(line, text)) = lines
        .iter()
        .find(|(_, text)| text.contains("CCSDS_OEM_VERS"))
    else {
        return Ok(());
    };
    match text.split_once('=').map(|(_, version)| version.trim()) {
        _ if text.starts_with('<') => Err(FileError::at_line(
            line,
            "this OEM is in XML; save it in the key-value layout (KVN)",
        )),
        Some(version) if version.parse().is_ok_and(|version: f64| version >= 4.0) => {
            Err(FileError::at_line(
                line,
                format!(
                    "OEM version {} is newer than this program, which reads 1.0 to 3.0",
                    quoted(version)
                ),
            ))
        }
        _ => Ok(()),
    }
}

struct Metadata<'a> {
    start_line: usize,
    values: BTreeMap<&'a str, Line<'a>>,
}

impl<'a> Metadata<'a> {
    fn required(&self, key: &str) -> Result<Line<'a>, FileError> {
        self.values.get(key).copied().ok_or_else(|| {
            FileError::at_line(
                self.start_line,
                format!("the metadata that begin here lack {key}"),
            )
        })
    }

    fn axes(&self) -> Result<Axes, FileError> {
        let (line, centre) = self.required("CENTER_NAME")?;
        let centre = centres::id(centre).ok_or_else(|| unknown_centre(line, centre))?;
        let (line, name) = self.required("REF_FRAME")?;
        let frame = match name.to_ascii_uppercase().as_str() {
            "ICRF" | "ICRF2" | "ICRF3" | "GCRF" | "EME2000" | "J2000" => Frame::Icrf,
            "ECLIPJ2000" | "EMO2000" => Frame::Ecliptic,
            _ => {
                return Err(FileError::at_line(
                    line,
                    format!(
                        "the frame {} cannot be read; allowed: ICRF, GCRF, EME2000, J2000, ECLIPJ2000",
                        quoted(name)
                    ),
                ));
            }
        };
        Ok(Axes { centre, frame })
    }

    fn time_scale(&self) -> Result<TimeScale, FileError> {
        let (line, name) = self.required("TIME_SYSTEM")?;
        TimeScale::from_name(name).ok_or_else(|| {
            FileError::at_line(
                line,
                format!(
                    "the time system {} cannot be read; allowed: TDB, TT, TAI, GPS, UTC",
                    quoted(name)
                ),
            )
        })
    }

    /// The rows must reach STOP_TIME, to within a step: an OEM has no other mark of its end.
    fn check_complete(&self, records: &[Record], scale: TimeScale) -> Result<(), FileError> {
        let Some(last) = records.last() else {
            return Err(FileError::at_line(
                self.start_line,
                "the segment that begins here has no states; the file may be truncated",
            ));
        };
        let Some(&(line, stop)) = self
            .values
            .get("USEABLE_STOP_TIME")
            .or_else(|| self.values.get("STOP_TIME"))
        else {
            return Ok(());
        };
        let step_s = records
            .iter()
            .rev()
            .nth(1)
            .map_or(0.0, |previous| last.tdb_s - previous.tdb_s);
        if time_s((line, stop), scale)? - last.tdb_s > (0.9 * step_s).max(1.0) {
            return Err(FileError::at_line(
                last.line,
                format!(
                    "the states end before the stop time, {}; the file may be truncated",
                    quoted(stop)
                ),
            ));
        }
        Ok(())
    }
}

/// From one META_START to the next.
fn read_segment(lines: &[Line<'_>]) -> Result<Track, FileError> {
    let start_line = lines[0].0;
    let stop = lines
        .iter()
        .position(|(_, text)| *text == "META_STOP")
        .ok_or_else(|| {
            FileError::at_line(
                start_line,
                "META_START has no META_STOP; the file may be truncated",
            )
        })?;
    let pairs = lines[..stop].iter().filter_map(|(line, text)| {
        text.split_once('=')
            .map(|(key, value)| (key.trim(), (*line, value.trim())))
    });
    let metadata = Metadata {
        start_line,
        values: pairs.collect(),
    };
    let (axes, scale) = (metadata.axes()?, metadata.time_scale()?);
    let rows = lines[stop + 1..]
        .iter()
        .take_while(|(_, text)| *text != "COVARIANCE_START");
    let records = rows
        .map(|row| read_row(*row, scale))
        .collect::<Result<Vec<_>, _>>()?;
    metadata.check_complete(&records, scale)?;
    let name = metadata
        .values
        .get("OBJECT_NAME")
        .map_or("", |(_, name)| name);
    Ok(Track::new(name, axes.segments(records)?))
}

fn time_s((line, text): Line<'_>, scale: TimeScale) -> Result<f64, FileError> {
    // A closing Z only ends the time here; it does not mean UTC.
    Epoch::parse_in(text.trim_end_matches('Z'), scale)
        .map(Epoch::tdb_s)
        .map_err(|error| FileError::at_line(line, error))
}

fn read_row((line, text): Line<'_>, scale: TimeScale) -> Result<Record, FileError> {
    let words: Vec<&str> = text.split_whitespace().collect();
    if words.len() != 7 && words.len() != 10 {
        return Err(FileError::at_line(
            line,
            format!(
                "a state is a time and 6 or 9 numbers, but this line has {} words",
                words.len()
            ),
        ));
    }
    let values = words[1..7]
        .iter()
        .map(|word| finite_number(line, word))
        .collect::<Result<Vec<_>, _>>()?;
    Ok(Record {
        line,
        tdb_s: time_s((line, words[0]), scale)?,
        r_km: Vec3::from_column_slice(&values[..3]),
        v_km_s: Some(Vec3::from_column_slice(&values[3..])),
    })
}
