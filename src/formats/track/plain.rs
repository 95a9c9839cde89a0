//! Tracks that are only rows of numbers: CSV, and Celestia's `.xyzv` and `.xyz`.
//! All are taken to be heliocentric and ecliptic.

use std::path::Path;

use super::named::Track;
use super::records::{Axes, Record, finite_number};
use crate::astro::time::{Epoch, TimeScale};
use crate::astro::{AU_KM, DAY_S, Vec3};
use crate::formats::error::FileError;
use crate::formats::table::{Row, Table, number};
use crate::formats::text::numbered_lines;

/// Columns that can hold the time, best first, each with the word that makes its numbers a date.
const TIME_COLUMNS: [(&str, &str, TimeScale); 18] = [
    ("tdb_s", "ET", TimeScale::Tdb),
    ("et", "ET", TimeScale::Tdb),
    ("jd_tdb", "JD", TimeScale::Tdb),
    ("jd_tt", "JD", TimeScale::Tt),
    ("jd_ut", "JD", TimeScale::Utc),
    ("jd_utc", "JD", TimeScale::Utc),
    ("jd_ct", "JD", TimeScale::Tdb),
    ("jd", "JD", TimeScale::Tdb),
    ("mjd", "MJD", TimeScale::Tdb),
    ("date_tdb", "", TimeScale::Tdb),
    ("calendar_date_tdb", "", TimeScale::Tdb),
    ("tdb", "", TimeScale::Tdb),
    ("date_utc", "", TimeScale::Utc),
    ("time_utc", "", TimeScale::Utc),
    ("utc", "", TimeScale::Utc),
    ("epoch", "", TimeScale::Utc),
    ("date", "", TimeScale::Utc),
    ("time", "", TimeScale::Utc),
];
const LENGTH_UNITS_KM: [(&str, f64); 3] = [("km", 1.0), ("au", AU_KM), ("m", 1e-3)];
const SPEED_UNITS_KM_S: [(&str, f64); 4] = [
    ("km/s", 1.0),
    ("au/d", AU_KM / DAY_S),
    ("au/day", AU_KM / DAY_S),
    ("m/s", 1e-3),
];
/// Any Julian date of the space age, and no count of seconds or days that is likely.
const JULIAN_DATES: std::ops::Range<f64> = 1e6..4e6;

/// The units of columns whose names state none.
#[derive(Clone, Copy)]
pub(crate) struct Units {
    pub(crate) length_km: f64,
    pub(super) speed_km_s: f64,
}

fn find_table(text: &str) -> Option<Table<'_>> {
    Table::find(text, |table| {
        VectorColumns::find(table, "", &LENGTH_UNITS_KM, 1.0).is_some()
    })
}

/// Whether some line near the top names columns of positions.
pub(crate) fn has_header(text: &str) -> bool {
    find_table(text).is_some()
}

pub(super) fn read(text: &str, path: &Path) -> Result<Track, FileError> {
    let is_xyzv = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("xyzv"));
    // A comment in such a file may name the columns although records span several lines.
    let records = match find_table(text).filter(|_| !is_xyzv) {
        Some(table) => table_records(
            &table,
            Units {
                length_km: 1.0,
                speed_km_s: 1.0,
            },
        )?,
        None => stream_records(text)?,
    };
    if !records.is_empty() && records.iter().all(|record| record.r_km.norm() < 1e5) {
        return Err(FileError::at_line(
            records[0].line,
            "as km from the Sun, every position is deep inside it; for au, name the columns x_au, y_au and z_au",
        ));
    }
    Ok(Track::new(String::new(), Axes::OURS.segments(records)?))
}

struct VectorColumns {
    columns: [usize; 3],
    unit: f64,
}

impl VectorColumns {
    fn find(
        table: &Table<'_>,
        prefix: &str,
        units: &[(&str, f64)],
        unstated_unit: f64,
    ) -> Option<Self> {
        units
            .iter()
            .chain(&[("", unstated_unit)])
            .find_map(|&(suffix, unit)| {
                let column = |axis| table.column(&format!("{prefix}{axis}{suffix}"));
                Some(Self {
                    columns: [column("x")?, column("y")?, column("z")?],
                    unit,
                })
            })
    }

    fn read(&self, row: &Row<'_>) -> Result<Vec3, FileError> {
        let [x, y, z] = self.columns.map(|column| row.number(column));
        Ok(Vec3::new(x?, y?, z?) * self.unit)
    }
}

pub(super) fn table_records(table: &Table<'_>, units: Units) -> Result<Vec<Record>, FileError> {
    let (time_column, prefix, scale) = TIME_COLUMNS
        .iter()
        .find_map(|&(name, prefix, scale)| Some((table.column(name)?, prefix, scale)))
        .ok_or_else(|| {
            table.refuse("no column holds the time; name one jd_tdb, tdb_s, mjd or date")
        })?;
    let position = VectorColumns::find(table, "", &LENGTH_UNITS_KM, units.length_km)
        .ok_or_else(|| table.refuse("the table has no positions: columns X, Y and Z are needed"))?;
    // Beside positions in a stated unit other than km, a bare `vx` could be in anything.
    let velocity = VectorColumns::find(table, "v", &SPEED_UNITS_KM_S, units.speed_km_s)
        .filter(|_| position.unit == units.length_km || table.column("vx").is_none());
    let time_of_day = table
        .column("time")
        .filter(|column| *column != time_column && prefix.is_empty());
    let record = |row: Row<'_>| {
        let cell = row.text(time_column);
        let date = match (number(cell), prefix) {
            (Some(jd), "") if JULIAN_DATES.contains(&jd) => format!("JD {jd}"),
            (Some(count), prefix) if !prefix.is_empty() => format!("{prefix} {count}"),
            _ => format!(
                "{cell} {}",
                time_of_day.map_or("", |column| row.text(column))
            ),
        };
        Ok(Record {
            line: row.line,
            tdb_s: Epoch::parse_in(&date, scale)
                .map_err(|error| row.refuse(error))?
                .tdb_s(),
            r_km: position.read(&row)?,
            v_km_s: velocity
                .as_ref()
                .map(|velocity| velocity.read(&row))
                .transpose()?,
        })
    };
    table.rows().map(|row| record(row?)).collect()
}

fn words(line: &str) -> Vec<&str> {
    let content = line.split('#').next().unwrap_or("").trim();
    let is_one_number = |word: &str| word.matches([',', '.']).count() <= 1 && !word.ends_with(',');
    let has_decimal_commas = content.contains(';') || content.split_whitespace().all(is_one_number);
    let is_separator =
        |c: char| c.is_whitespace() || c == ';' || c == '"' || c == ',' && !has_decimal_commas;
    content
        .split(is_separator)
        .filter(|word| !word.is_empty())
        .collect()
}

/// `jd x y z vx vy vz` again and again, however it is broken into lines; or lines of `jd x y z`.
fn stream_records(text: &str) -> Result<Vec<Record>, FileError> {
    let starts_record = |words: &[&str]| {
        words
            .first()
            .and_then(|word| number(word))
            .is_some_and(|jd| JULIAN_DATES.contains(&jd))
    };
    let lines = numbered_lines(text)
        .map(|(line, text)| (line, words(text)))
        .filter(|(_, words)| !words.is_empty());
    let lines = lines.skip_while(|(_, words)| {
        words.iter().any(|word| number(word).is_none()) && !starts_record(words)
    });
    if !lines
        .clone()
        .next()
        .is_some_and(|(_, words)| starts_record(&words))
    {
        return Err(FileError::because(
            "this is no mission, result or track that can be read; a track is a Horizons vector table, an OEM, an SPK kernel, an .xyzv file, or CSV with the columns jd_tdb,x_km,y_km,z_km",
        ));
    }
    let width = if lines.clone().take(2).all(|(_, words)| words.len() == 4) {
        4
    } else {
        7
    };
    let (mut records, mut values, mut first_line) = (Vec::new(), Vec::new(), 0);
    for (line, words) in lines {
        if values.is_empty() {
            first_line = line;
        }
        for word in words {
            values.push(finite_number(line, word)?);
            if values.len() == width {
                records.push(stream_record(first_line, &std::mem::take(&mut values))?);
            }
        }
    }
    if !values.is_empty() {
        return Err(FileError::at_line(
            first_line,
            format!(
                "the last record has {} of its {width} numbers; the file may be truncated",
                values.len()
            ),
        ));
    }
    Ok(records)
}

fn stream_record(line: usize, values: &[f64]) -> Result<Record, FileError> {
    if !JULIAN_DATES.contains(&values[0]) {
        return Err(FileError::at_line(
            line,
            format!(
                "a record begins with {}, which is not a Julian date; a number may be missing before it",
                values[0]
            ),
        ));
    }
    Ok(Record {
        line,
        tdb_s: Epoch::from_jd_tdb(values[0]).tdb_s(),
        r_km: Vec3::from_column_slice(&values[1..4]),
        v_km_s: values.get(4..7).map(Vec3::from_column_slice),
    })
}
