//! A Pareto front as a table, as JSON and as a plot.

use super::plots::PALETTE;
use super::sheet::{Cell, Sheet};
use crate::astro::time::Epoch;
use crate::formats::result::ItineraryRecord;
use crate::formats::{FileError, json};
use crate::itinerary::Itinerary;
use crate::mission::Criterion;
use crate::plot::{Axis, Figure, Scale, Series, Style};
use crate::search::Choice;

/// A third objective is shown in so many bands of colour.
const BANDS: usize = 4;

/// A row for each point, with all that `evaluate` needs to fly it again.
pub(crate) fn front_table(front: &[Itinerary]) -> Sheet {
    let date = |tdb_s| Cell::text(Epoch::from_tdb_s(tdb_s).date_text());
    let row = |(number, point): (u32, &Itinerary)| {
        let dates: Vec<_> = (point.encounters.iter())
            .map(|encounter| encounter.epoch().utc_text())
            .collect();
        [
            Cell::Number(number.into(), 0),
            Cell::Number(point.total_dv_km_s(), 4),
            Cell::optional(point.final_mass_kg, 1),
            Cell::Number(point.flight_days(), 1),
            Cell::Number(point.launch_c3(), 2),
            date(point.launch_tdb_s()),
            date(point.arrival_tdb_s()),
            Cell::text(dates.join(",")),
        ]
    };
    let columns = [
        ("point", "Point", ""),
        ("total_dv_km_s", "Δv", "km/s"),
        ("final_mass_kg", "Mass", "kg"),
        ("flight_days", "Flight", "days"),
        ("launch_c3_km2_s2", "C3", "km²/s²"),
        ("launch_utc", "Launch", "UTC"),
        ("arrival_utc", "Arrival", "UTC"),
        ("dates_utc", "", ""),
    ];
    Sheet::new(columns, (1..).zip(front).map(row))
}

/// A list of itineraries, each as a result file has it.
pub(crate) fn front_json(front: &[Itinerary]) -> Result<String, FileError> {
    let records: Vec<ItineraryRecord> = front.iter().cloned().map(Into::into).collect();
    json::write(&records)
}

/// Where a trajectory lies in the plot of at least two objectives.
pub(crate) fn front_place(objectives: &[Criterion], point: &Itinerary) -> [f64; 2] {
    [1, 0].map(|index| point.measure(objectives[index]))
}

/// The first objective is up, the second across, and a third in colours. None with fewer than two.
pub(crate) fn front_figure(objectives: &[Criterion], front: &[Itinerary]) -> Option<Figure> {
    let &[up, across] = objectives.first_chunk()?;
    let place = |point: &Itinerary| front_place(objectives, point);
    let series = match objectives.get(2) {
        None => vec![Series::new(
            "",
            PALETTE[0],
            Style::Points,
            front.iter().map(place),
        )],
        Some(&third) => {
            let mut sorted: Vec<&Itinerary> = front.iter().collect();
            sorted.sort_by(|a, b| a.measure(third).total_cmp(&b.measure(third)));
            let band = |(points, colour): (&[&Itinerary], [u8; 3])| {
                let [least, most] = [0, points.len() - 1].map(|index| points[index].measure(third));
                let name = format!("{} {least:.1} to {most:.1} {}", third.label(), third.unit());
                Series::new(
                    &name,
                    colour,
                    Style::Points,
                    points.iter().copied().map(place),
                )
            };
            let cool_to_warm = [0, 2, 3, 1].map(|index| PALETTE[index]);
            let bands = sorted.chunks(front.len().div_ceil(BANDS).max(1));
            bands.zip(cool_to_warm).map(band).collect()
        }
    };
    let axis = |criterion: Criterion| {
        Axis::new(
            &format!("{} ({})", criterion.label(), criterion.unit()),
            Scale::Linear,
        )
    };
    Some(Figure {
        x: axis(across),
        y: axis(up),
        series,
        ..Figure::default()
    })
}
