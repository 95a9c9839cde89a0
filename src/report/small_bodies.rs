//! Tables of small bodies: their elements, a scan's ranking, and chance encounters.

use super::sheet::{Cell, Sheet};
use crate::astro::elements::epoch_text;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, YEAR_S};
use crate::bodies::small::Entry;
use crate::itinerary::{Burn, Itinerary};
use crate::study::encounters::CloseApproach;
use crate::study::scan::{Best, Measure, Row};

fn date(tdb_s: f64) -> Cell {
    Cell::text(Epoch::from_tdb_s(tdb_s).date_text())
}

pub(crate) fn elements<'a>(entries: impl Iterator<Item = &'a Entry>) -> Sheet {
    let row = |entry: &Entry| {
        let measure = |measure: Measure, decimals| Cell::optional(measure.of(entry), decimals);
        [
            Cell::Text(entry.label()),
            Cell::text(entry.class().name()),
            measure(Measure::SemiMajorAxis, 3),
            measure(Measure::Perihelion, 3),
            measure(Measure::Eccentricity, 4),
            measure(Measure::Inclination, 2),
            measure(Measure::Magnitude, 1),
            measure(Measure::Diameter, 2),
            Cell::Text(epoch_text(entry.elements.epoch_tdb_s)),
        ]
    };
    let columns = [
        ("body", "Body", ""),
        ("class", "Class", ""),
        ("a_au", "a", "AU"),
        ("q_au", "q", "AU"),
        ("e", "e", ""),
        ("i_deg", "i", "deg"),
        ("h_mag", "H", "mag"),
        ("diameter_km", "Diameter", "km"),
        ("epoch_tdb", "Epoch", "TDB"),
    ];
    Sheet::new(columns, entries.map(row))
}

/// The rows must be in the order of their rank.
pub(crate) fn ranking(rows: &[Row]) -> Sheet {
    let row = |(rank, row): (u32, &Row)| {
        let best = row.best.as_ref().ok();
        let number = |value: fn(&Best) -> f64, decimals| Cell::optional(best.map(value), decimals);
        let remark = row
            .best
            .as_ref()
            .map_or_else(Some, |best| best.violation.as_ref());
        [
            Cell::Number(rank.into(), 0),
            Cell::text(&row.body),
            Cell::text(&row.class),
            Cell::optional(row.diameter_km, 2),
            number(|best| best.cost, 4),
            number(|best| best.total_dv_km_s, 4),
            number(|best| best.c3_km2_s2, 2),
            best.map_or(Cell::Empty, |best| date(best.launch_tdb_s)),
            number(|best| best.flight_days, 1),
            Cell::optional(best.and_then(|best| best.approach_km_s), 3),
            Cell::optional(best.and_then(|best| best.phase_angle_deg), 1),
            Cell::text(if row.is_feasible() { "yes" } else { "no" }),
            remark.map_or(Cell::Empty, Cell::text),
        ]
    };
    let columns = [
        ("rank", "Rank", ""),
        ("body", "Body", ""),
        ("class", "Class", ""),
        ("diameter_km", "Diameter", "km"),
        ("cost", "Cost", ""),
        ("total_dv_km_s", "Δv", "km/s"),
        ("launch_c3_km2_s2", "C3", "km²/s²"),
        ("launch_utc", "Launch", "UTC"),
        ("flight_days", "Flight", "days"),
        ("approach_km_s", "v∞ in", "km/s"),
        ("phase_angle_deg", "Phase", "deg"),
        ("feasible", "", ""),
        ("remark", "Infeasible because", ""),
    ];
    Sheet::new(columns, (1..).zip(rows).map(row))
}

pub(crate) fn passes(passes: &[CloseApproach]) -> Sheet {
    let row = |pass: &CloseApproach| {
        [
            Cell::Text(pass.entry.label()),
            Cell::text(pass.entry.class().name()),
            Cell::optional(pass.entry.diameter_km(), 2),
            date(pass.tdb_s),
            Cell::Number(Epoch::from_tdb_s(pass.tdb_s).jd_tdb(), 5),
            Cell::Number(pass.distance_km, 0),
            Cell::Number(pass.distance_km / AU_KM, 4),
            Cell::Number(pass.speed_km_s, 2),
            Cell::Number(
                (pass.tdb_s - pass.entry.elements.epoch_tdb_s).abs() / YEAR_S,
                1,
            ),
        ]
    };
    let columns = [
        ("body", "Body", ""),
        ("class", "Class", ""),
        ("diameter_km", "Diameter", "km"),
        ("date_utc", "Date", "UTC"),
        ("jd_tdb", "", ""),
        ("distance_km", "Distance", "km"),
        ("distance_au", "Distance", "AU"),
        ("speed_km_s", "Speed", "km/s"),
        ("years_from_epoch", "From epoch", "years"),
    ];
    Sheet::new(columns, passes.iter().map(row))
}

/// The burns of the main spacecraft and then of any companion, each with its flight and the words that name its owner.
pub(crate) fn burns_of_both(
    itinerary: &Itinerary,
) -> impl Iterator<Item = (&'static str, &Itinerary, Burn)> {
    let own = itinerary
        .listed_burns()
        .into_iter()
        .map(move |burn| ("", itinerary, burn));
    let companion = itinerary.companion.as_deref().into_iter();
    own.chain(companion.flat_map(|flight| {
        flight
            .burns
            .iter()
            .skip(1)
            .map(move |burn| ("Companion: ", flight, burn.clone()))
    }))
}
