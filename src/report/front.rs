//! A Pareto front as a table, as JSON and as a plot.

use super::columns::{ARRIVAL, Column, FLIGHT, LAUNCH, LAUNCH_C3, TOTAL_DV};
use super::sheet::{Cell, Sheet};
use crate::formats::result::ItineraryRecord;
use crate::formats::{FileError, json};
use crate::itinerary::Itinerary;
use crate::mission::Criterion;
use crate::plot::{Axis, Figure, Ink, Style, ink};
use crate::search::Choice;

/// A third objective is shown in these bands of colour, from cool to warm.
const BANDS: [Ink; 4] = [ink::BLUE, ink::GREEN, ink::AMBER, ink::VERMILION];

/// A row for each point, with all that `evaluate` needs to fly it again.
pub(crate) fn front_table(front: &[Itinerary]) -> Sheet {
    fn dates(point: &Itinerary) -> Cell {
        let dates = point.encounters.iter().map(|met| met.epoch().utc_text());
        Cell::Text(dates.collect::<Vec<_>>().join(","))
    }
    let mass = Column::printed("final_mass_kg", "Mass", "kg");
    Sheet::of(
        front,
        [
            (TOTAL_DV, |one| Cell::Number(one.total_dv_km_s(), 4)),
            (mass, |one| Cell::number(one.final_mass_kg, 1)),
            (FLIGHT, |one| Cell::Number(one.flight_days(), 1)),
            (LAUNCH_C3, |one| Cell::Number(one.launch_c3(), 2)),
            (LAUNCH, |one| Cell::Date(one.launch_tdb_s())),
            (ARRIVAL, |one| Cell::Date(one.arrival_tdb_s())),
            (Column::csv("dates_utc"), dates),
        ],
    )
    .numbered(Column::printed("point", "Point", ""))
}

/// A list of itineraries, each as a result file has it.
pub(crate) fn front_json(front: &[Itinerary]) -> Result<String, FileError> {
    let records: Vec<ItineraryRecord> = front.iter().cloned().map(Into::into).collect();
    json::write(&records)
}

/// Where a trajectory lies in the plot of at least two objectives.
pub(crate) fn place(objectives: &[Criterion], point: &Itinerary) -> [f64; 2] {
    [1, 0].map(|index| point.measure(objectives[index]))
}

/// The first objective is up, the second across, and a third in colours. None with fewer than two.
pub(crate) fn figure(objectives: &[Criterion], front: &[Itinerary]) -> Option<Figure> {
    let axis = |of: Criterion| Axis::linear(&format!("{}, {}", of.label(), of.unit()));
    let [up, across] = objectives.first_chunk()?.map(axis);
    let mut figure = Figure::new("Pareto front", across, up);
    let place = |point: &Itinerary| place(objectives, point);
    let Some(&third) = objectives.get(2) else {
        figure.add("", ink::BLUE, Style::Points, front.iter().map(place));
        return Some(figure);
    };
    let mut sorted: Vec<&Itinerary> = front.iter().collect();
    sorted.sort_by(|a, b| a.measure(third).total_cmp(&b.measure(third)));
    let bands = sorted.chunks(front.len().div_ceil(BANDS.len()).max(1));
    for (band, ink) in bands.zip(BANDS) {
        let [least, most] = [0, band.len() - 1].map(|index| band[index].measure(third));
        let name = format!("{} {least:.1} to {most:.1} {}", third.label(), third.unit());
        figure.add(&name, ink, Style::Points, band.iter().copied().map(place));
    }
    Some(figure)
}
