//! Moon tours: the list and the plot of their front, and the events of one that is phase-free.

use serde::Serialize;

use super::columns::{
    ALTITUDE, ARRIVAL, COST, Column, DAY, EVENT, FLIGHT_DAYS, Notation, RANK, ROUTE, TOTAL_DV, TURN,
};
use super::itinerary::Event;
use super::prose::title;
use super::sheet::{Cell, Sheet};
use crate::analysis::OrbitShape;
use crate::astro::{DAY_S, Vec3};
use crate::itinerary::{Encounter, Itinerary};
use crate::mission::Mission;
use crate::plot::{Axis, Figure, Style, ink};
use crate::study::sequences::SequenceRow;
use crate::study::warnings;

/// Of the cheapest tour's Δv, plus 100 m/s. The fastest tours cost many times more, and would flatten the rest.
const SHOWN_FACTOR: f64 = 2.5;

fn flybys(itinerary: &Itinerary) -> usize {
    let is_flyby = |met: &&Encounter| met.body.satellite().is_some() && met.vinf_out_km_s.is_some();
    itinerary.encounters.iter().filter(is_flyby).count()
}

fn model(mission: &Mission) -> &'static str {
    if mission.is_phase_free() {
        "phase-free"
    } else {
        "dated"
    }
}

/// The rows are in the order of their rank, which each keeps.
pub(crate) fn list(rows: &[(usize, &SequenceRow)]) -> Sheet {
    fn date(row: &SequenceRow, tdb_s: f64) -> Cell {
        if row.mission.is_phase_free() {
            Cell::Empty
        } else {
            Cell::Date(tdb_s)
        }
    }
    let count = Column::printed("flybys", "Flybys", "").shown_as("Flybys", Notation::Fixed(0));
    let start = Column::printed("launch_utc", "Start", "UTC");
    let kind = Column::printed("model", "Model", "").shown_as("Model", Notation::Words);
    Sheet::of(
        rows,
        [
            (RANK, |(rank, _)| Cell::Number(*rank as f64, 0)),
            (kind, |(_, row)| Cell::text(model(&row.mission))),
            (COST, |(_, row)| {
                Cell::cost(row.itinerary.cost, row.itinerary.is_feasible())
            }),
            (TOTAL_DV, |(_, row)| {
                Cell::Number(row.itinerary.total_dv_km_s(), 4)
            }),
            (FLIGHT_DAYS, |(_, row)| {
                Cell::Number(row.itinerary.flight_days(), 1)
            }),
            (count, |(_, row)| {
                Cell::Number(flybys(&row.itinerary) as f64, 0)
            }),
            (start, |(_, row)| date(row, row.itinerary.launch_tdb_s())),
            (ARRIVAL.shown_as("", Notation::Hidden), |(_, row)| {
                date(row, row.itinerary.arrival_tdb_s())
            }),
            (Column::printed("feasible", "Feasible", ""), |(_, row)| {
                Cell::yes_or_no(row.itinerary.is_feasible())
            }),
            (ROUTE, |(_, row)| Cell::text(&row.route)),
        ],
    )
}

/// Each with its rank, the fastest first.
pub(crate) fn by_time(rows: &[SequenceRow]) -> Vec<(usize, &SequenceRow)> {
    let mut ranked: Vec<_> = (1..).zip(rows).collect();
    ranked.sort_by_key(|(_, row)| row.itinerary.flight_days().to_bits());
    ranked
}

pub(crate) fn place(row: &SequenceRow) -> [f64; 2] {
    [
        row.itinerary.flight_days(),
        1e3 * row.itinerary.total_dv_km_s(),
    ]
}

pub(crate) fn front(rows: &[SequenceRow]) -> Figure {
    let kind = rows.first().map_or("dated", |row| model(&row.mission));
    let title = format!("Δv against time, of {kind} tours");
    let mut figure = Figure::new(&title, Axis::linear("Time, days"), Axis::linear("Δv, m/s"));
    let points: Vec<_> = by_time(rows).iter().map(|(_, row)| place(row)).collect();
    figure.add("", ink::GREY, Style::Thin, points.iter().copied());
    figure.add(
        &super::text::sentence(format!("{kind} tours")),
        ink::BLUE,
        Style::Points,
        points.iter().copied(),
    );
    let most_m_s = points
        .last()
        .map_or(0.0, |cheapest| SHOWN_FACTOR * cheapest[1] + 100.0);
    let most_m_s = rows
        .first()
        .map_or(most_m_s, |best| most_m_s.max(place(best)[1]));
    if points.len() > 1 {
        figure.frame(points.into_iter().filter(|point| point[1] <= most_m_s));
    }
    figure
}

/// From the moon's velocity, and positive outbound.
fn pump_deg(met: &Encounter, vinf: Option<[f64; 3]>) -> Option<f64> {
    let vinf = Vec3::from(vinf.filter(|_| met.body.satellite().is_some())?);
    let angle_deg = vinf.angle(&met.body_state.v()).to_degrees();
    Some(angle_deg.copysign(vinf.dot(&met.body_state.r())))
}

/// An event of a phase-free tour, which has no date and no place.
#[derive(Serialize)]
struct Undated<'a> {
    #[serde(skip)]
    event: &'a Event<'a>,
    kind: &'static str,
    body: Option<&'a str>,
    elapsed_days: f64,
    vinf_km_s: Option<f64>,
    pump_in_deg: Option<f64>,
    pump_out_deg: Option<f64>,
    altitude_km: Option<f64>,
    dv_km_s: f64,
    /// Of the orbit about the planet that follows.
    periapsis_km: Option<f64>,
    period_days: Option<f64>,
}

fn undated<'a>(itinerary: &'a Itinerary, events: &'a [Event<'a>]) -> Vec<Undated<'a>> {
    let describe = |event: &'a Event<'a>| {
        let (met, tdb_s) = (
            event.place.1.map(|index| &itinerary.encounters[index]),
            event.burn.tdb_s,
        );
        let onward = itinerary.arcs.iter().find(|arc| arc.start_tdb_s == tdb_s);
        let orbit = onward.map(|arc| OrbitShape::of(arc.start, itinerary.centre));
        Undated {
            event,
            kind: event.label(),
            body: met.map(|met| met.body.name()),
            elapsed_days: (tdb_s - itinerary.launch_tdb_s()) / DAY_S,
            vinf_km_s: met.and_then(|met| Some(Vec3::from(met.vinf_in_km_s?).norm())),
            pump_in_deg: met.and_then(|met| pump_deg(met, met.vinf_in_km_s)),
            pump_out_deg: met.and_then(|met| pump_deg(met, met.vinf_out_km_s)),
            altitude_km: met.and_then(Encounter::altitude_km),
            dv_km_s: event.burn.dv_km_s,
            periapsis_km: orbit.map(|orbit| orbit.periapsis_km),
            period_days: orbit
                .and_then(|orbit| orbit.period_s(itinerary.centre))
                .map(|period_s| period_s / DAY_S),
        }
    };
    events.iter().map(describe).collect()
}

/// Without dates, for a phase-free tour.
pub(crate) fn events(itinerary: &Itinerary) -> Sheet {
    let events = Event::all(itinerary);
    let column = |name, heading, unit, title, notation| {
        Column::printed(name, heading, unit).shown_as(title, notation)
    };
    Sheet::of(
        &undated(itinerary, &events),
        [
            (Column::printed("event", "Event", ""), |one| {
                Cell::text(one.kind)
            }),
            (Column::printed("body", "Body", ""), |one| {
                one.body.map_or(Cell::Empty, Cell::text)
            }),
            (EVENT, |one| one.event.in_brief()),
            (DAY, |one| Cell::Number(one.elapsed_days, 1)),
            (
                column("vinf_km_s", "v∞", "km/s", "v∞, km/s", Notation::Fixed(3)),
                |one| Cell::number(one.vinf_km_s, 4),
            ),
            (
                column(
                    "pump_in_deg",
                    "Pump in",
                    "deg",
                    "Pump in",
                    Notation::Degrees(1),
                ),
                |one| Cell::number(one.pump_in_deg, 1),
            ),
            (
                column(
                    "pump_out_deg",
                    "Pump out",
                    "deg",
                    "Pump out",
                    Notation::Degrees(1),
                ),
                |one| Cell::number(one.pump_out_deg, 1),
            ),
            (TURN.shown_as("", Notation::Hidden), |one| {
                one.event.figure(
                    |met| {
                        met.body
                            .satellite()
                            .and(met.turn_rad())
                            .map(f64::to_degrees)
                    },
                    1,
                )
            }),
            (ALTITUDE, |one| Cell::number(one.altitude_km, 0)),
            (
                column("dv_m_s", "Δv", "m/s", "Δv, m/s", Notation::Fixed(1)),
                |one| Cell::number(Some(1e3 * one.dv_km_s).filter(|dv| *dv > 0.0), 1),
            ),
            (
                column(
                    "period_days",
                    "Period",
                    "days",
                    "Period, days",
                    Notation::Fixed(2),
                ),
                |one| Cell::number(one.period_days, 2),
            ),
            (Column::printed("periapsis_km", "Periapsis", "km"), |one| {
                Cell::number(one.periapsis_km, 0)
            }),
            (Column::printed("resonance", "Resonance", ""), |one| {
                one.event.resonance.as_ref().map_or(Cell::Empty, Cell::text)
            }),
        ],
    )
}

pub(crate) fn summary(mission: &Mission, itinerary: &Itinerary) -> String {
    format!(
        "{}: {:.1} m/s in {:.1} days, with {} flybys",
        super::text::sentence(format!("{} tour", model(mission))),
        1e3 * itinerary.total_dv_km_s(),
        itinerary.flight_days(),
        flybys(itinerary)
    )
}

pub(crate) fn phase_free_text(mission: &Mission, itinerary: &Itinerary) -> String {
    let warnings = warnings::of_itinerary(mission, itinerary).into_iter();
    format!(
        "{}\n{}; cost {:.4}.\n\n{}\n{}",
        title(mission),
        summary(mission, itinerary),
        itinerary.cost,
        events(itinerary).text(),
        String::from_iter(warnings.map(|warning| format!("Warning: {warning}\n")))
    )
}

/// A phase-free tour as JSON. It shares the names of a result's figures, and has none of its dates or states.
pub(crate) fn phase_free_record(itinerary: &Itinerary) -> serde_json::Value {
    serde_json::json!({
        "phase_free": true,
        "centre": itinerary.centre,
        "feasible": itinerary.is_feasible(),
        "cost": itinerary.cost,
        "total_dv_km_s": itinerary.total_dv_km_s(),
        "flight_days": itinerary.flight_days(),
        "final_mass_kg": itinerary.final_mass_kg,
        "events": undated(itinerary, &Event::all(itinerary)),
    })
}
