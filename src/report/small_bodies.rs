//! Tables of small bodies: their elements, a scan's ranking, and chance encounters.

use super::columns::{
    AGE, APPROACH, BODY, CLASS, COST, Column, DATE, DIAMETER, DISTANCE, FLIGHT_DAYS, LAUNCH,
    LAUNCH_C3, PHASE, RANK, SPEED,
};
use super::sheet::{Cell, Sheet};
use crate::astro::elements::epoch_text;
use crate::astro::{AU_KM, YEAR_S};
use crate::bodies::small::Entry;
use crate::study::encounters::CloseApproach;
use crate::study::scan::{Best, Measure, Row};

pub(crate) fn elements<'a>(entries: impl Iterator<Item = &'a Entry>) -> Sheet {
    let entries: Vec<_> = entries.collect();
    let mut sheet = names(&entries);
    for (name, heading, unit, measure, decimals) in [
        ("a_au", "a", "AU", Measure::SemiMajorAxis, 3),
        ("q_au", "q", "AU", Measure::Perihelion, 3),
        ("e", "e", "", Measure::Eccentricity, 4),
        ("i_deg", "i", "deg", Measure::Inclination, 2),
        ("h_mag", "H", "mag", Measure::Magnitude, 1),
        ("diameter_km", "Diameter", "km", Measure::Diameter, 2),
    ] {
        let cells = (entries.iter()).map(|entry| Cell::number(measure.of(entry), decimals));
        sheet = sheet.with(Column::printed(name, heading, unit), cells);
    }
    let epochs = (entries.iter()).map(|entry| Cell::Text(epoch_text(entry.elements.epoch_tdb_s)));
    sheet.with(Column::printed("epoch_tdb", "Epoch", "TDB"), epochs)
}

fn names(entries: &[&Entry]) -> Sheet {
    Sheet::of(
        entries,
        [
            (BODY, |entry| Cell::Text(entry.label())),
            (CLASS, |entry| Cell::text(entry.class().name())),
        ],
    )
}

/// The rows must be in the order of their rank.
pub(crate) fn ranking(rows: &[Row]) -> Sheet {
    fn of_best(row: &Row, cell: fn(&Best) -> Cell) -> Cell {
        row.best.as_ref().map_or(Cell::Empty, cell)
    }
    fn remark(row: &Row) -> Cell {
        let best = row.best.as_ref();
        (best.map_or_else(Some, |best| best.violation.as_ref())).map_or(Cell::Empty, Cell::text)
    }
    let dv = Column::printed("total_dv_km_s", "Δv", "km/s");
    Sheet::of(
        rows,
        [
            (BODY, |row| Cell::text(&row.body)),
            (CLASS, |row| Cell::text(&row.class)),
            (DIAMETER, |row| Cell::number(row.diameter_km, 2)),
            (COST, |row| {
                of_best(row, |best| Cell::cost(best.cost, best.violation.is_none()))
            }),
            (dv, |row| {
                of_best(row, |best| Cell::Number(best.total_dv_km_s, 4))
            }),
            (LAUNCH_C3, |row| {
                of_best(row, |best| Cell::Number(best.c3_km2_s2, 2))
            }),
            (LAUNCH, |row| {
                of_best(row, |best| Cell::Date(best.launch_tdb_s))
            }),
            (FLIGHT_DAYS, |row| {
                of_best(row, |best| Cell::Number(best.flight_days, 1))
            }),
            (APPROACH, |row| {
                of_best(row, |best| Cell::number(best.approach_km_s, 3))
            }),
            (PHASE, |row| {
                of_best(row, |best| Cell::number(best.phase_angle_deg, 1))
            }),
            (Column::csv("feasible"), |row| {
                Cell::yes_or_no(row.is_feasible())
            }),
            (Column::printed("remark", "Infeasible because", ""), remark),
        ],
    )
    .numbered(RANK)
}

pub(crate) fn passes<'a>(passes: impl IntoIterator<Item = &'a CloseApproach>) -> Sheet {
    let passes: Vec<&CloseApproach> = passes.into_iter().collect();
    let entries: Vec<&Entry> = passes.iter().map(|pass| &pass.entry).collect();
    let distance_au = Column::printed("distance_au", "Distance", "AU");
    names(&entries).beside(Sheet::of(
        &passes,
        [
            (DIAMETER, |pass| Cell::number(pass.entry.diameter_km(), 2)),
            (DATE, |pass| Cell::Date(pass.tdb_s)),
            (Column::csv("jd_tdb"), |pass| Cell::julian(pass.tdb_s)),
            (DISTANCE, |pass| Cell::Number(pass.distance_km, 0)),
            (distance_au, |pass| {
                Cell::Number(pass.distance_km / AU_KM, 4)
            }),
            (SPEED, |pass| Cell::Number(pass.speed_km_s, 2)),
            (AGE, |pass| {
                let age_s = pass.tdb_s - pass.entry.elements.epoch_tdb_s;
                Cell::Number(age_s.abs() / YEAR_S, 1)
            }),
        ],
    ))
}
