//! Lambert problems and their solutions, as CSV.

use super::error::FileError;
use super::table::{Row, Table, csv_line, exact};
use crate::astro::{Direction, LambertError, Revolutions, Transfer};

const NUMBERS: [&str; 8] = ["r1x", "r1y", "r1z", "r2x", "r2y", "r2z", "tof", "mu"];

/// In any consistent units.
pub(crate) struct Problem {
    pub(crate) r1: [f64; 3],
    pub(crate) r2: [f64; 3],
    pub(crate) time: f64,
    pub(crate) mu: f64,
    pub(crate) direction: Direction,
    pub(crate) revolutions: Revolutions,
}

/// Numbers that make no sense, NaN among them, are left for the solver to refuse row by row.
pub(crate) fn read(text: &str) -> Result<Vec<Problem>, FileError> {
    let (table, columns) = Table::with_columns(text, &NUMBERS)?;
    let [direction, revs, branch] = ["direction", "revs", "branch"].map(|name| table.column(name));
    let problem = |row: Row<'_>| {
        let values = columns
            .iter()
            .map(|column| row.any_number(*column))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(Problem {
            r1: [values[0], values[1], values[2]],
            r2: [values[3], values[4], values[5]],
            time: values[6],
            mu: values[7],
            direction: direction
                .map_or(Ok(Direction::Prograde), |column| direction_in(&row, column))?,
            revolutions: revs.map_or(Ok(Revolutions::Zero), |column| {
                revolutions_in(&row, column, branch)
            })?,
        })
    };
    table.rows().map(|row| problem(row?)).collect()
}

fn direction_in(row: &Row<'_>, column: usize) -> Result<Direction, FileError> {
    match row.text(column).to_lowercase().as_str() {
        "prograde" => Ok(Direction::Prograde),
        "retrograde" => Ok(Direction::Retrograde),
        _ => Err(row.refuse_cell(column, "allowed: prograde, retrograde")),
    }
}

fn revolutions_in(
    row: &Row<'_>,
    revs: usize,
    branch: Option<usize>,
) -> Result<Revolutions, FileError> {
    let count = row.number(revs)?;
    if count.fract() != 0.0 || !(0.0..=1e6).contains(&count) {
        return Err(row.refuse_cell(revs, "a whole number from 0 to 1000000 is needed"));
    }
    match (count as u32, branch.map(|column| row.text(column).to_lowercase()).as_deref()) {
        (0, _) => Ok(Revolutions::Zero),
        (count, Some("smaller_a")) => Ok(Revolutions::SmallerOrbit(count)),
        (count, Some("larger_a")) => Ok(Revolutions::LargerOrbit(count)),
        _ => Err(row.refuse("with whole revolutions there are two solutions, so `branch` must be smaller_a or larger_a")),
    }
}

/// A row for each problem. One with no solution has empty velocities and the reason as its status.
pub(crate) fn write(solutions: impl Iterator<Item = Result<Transfer, LambertError>>) -> String {
    let row = |solution: Result<Transfer, LambertError>| match solution {
        Ok(transfer) => csv_line(
            transfer
                .v1_km_s
                .into_iter()
                .chain(transfer.v2_km_s)
                .map(exact)
                .chain(["ok".to_owned()]),
        ),
        Err(error) => csv_line(["", "", "", "", "", "", error.status()]),
    };
    solutions.map(row).fold(
        "v1x,v1y,v1z,v2x,v2y,v2z,status\n".to_owned(),
        |text, row| text + &row,
    )
}
