//! The tables of one itinerary, and rankings of several.

use super::columns::{
    ALTITUDE, ARRIVAL, COST, Column, DATE, DAY, DV, EVENT, FLIGHT, LAUNCH, LAUNCH_C3, MASS, MODEL,
    Notation, PERIAPSIS, PROPELLANT, RANK, ROUTE, TOTAL_DV, TURN, VINF_IN, VINF_OUT,
};
use super::sheet::{Cell, Reader, Sheet};
use crate::astro::{DAY_S, Vec3};
use crate::itinerary::{Burn, BurnKind, Encounter, Itinerary};
use crate::plot::ink;
use crate::study::Outcome;
use crate::study::flown::FlownMission;
use crate::study::sequences::SequenceRow;

/// An encounter, or a burn in deep space.
pub(crate) struct Event<'a> {
    /// The words that name the spacecraft, if it is not the main one.
    craft: &'static str,
    pub(crate) burn: Burn,
    met: Option<&'a Encounter>,
    /// The flight that it is part of, and the number there of its encounter.
    pub(super) place: (&'a Itinerary, Option<usize>),
    /// Of the leg that it ends.
    pub(super) resonance: Option<String>,
    /// Since the launch.
    days: f64,
}

impl<'a> Event<'a> {
    /// Those of the main spacecraft, and then of any companion.
    pub(crate) fn all(itinerary: &'a Itinerary) -> Vec<Self> {
        let own = itinerary.listed_burns().into_iter();
        let mut events: Vec<_> = own.map(|burn| Self::new("", itinerary, burn)).collect();
        if let Some(flight) = &itinerary.companion {
            let burns = flight.burns.iter().skip(1).cloned();
            events.extend(burns.map(|burn| Self::new("Companion: ", flight, burn)));
        }
        events
    }

    fn new(craft: &'static str, flight: &'a Itinerary, burn: Burn) -> Self {
        let encounter = match burn.kind {
            BurnKind::Launch => Some(0),
            kind if kind.is_in_deep_space() => None,
            _ => Some(burn.leg + 1),
        };
        let met = encounter.and_then(|index| flight.encounters.get(index));
        let days = (burn.tdb_s - flight.launch_tdb_s()) / DAY_S;
        let ends_a_leg = met.is_some() && burn.kind != BurnKind::Launch;
        let resonance = flight.resonance_on(burn.leg).filter(|_| ends_a_leg);
        Self {
            resonance: resonance.map(|resonance| resonance.to_string()),
            craft,
            burn,
            met,
            place: (flight, encounter),
            days,
        }
    }

    pub(super) fn label(&self) -> &'static str {
        let flight = self.place.0;
        match self.burn.kind {
            BurnKind::Launch if flight.starts_in_flight() => {
                match flight.centre.is(&flight.encounters[0].body) {
                    true => "Approach",
                    false => "Flyby",
                }
            }
            BurnKind::Flyby => "Flyby",
            // The target is the orbit that follows.
            BurnKind::Arrival if self.met.is_some_and(|met| met.turn_rad().is_some()) => "Flyby",
            kind => kind.label(),
        }
    }

    fn kind(&self) -> Cell {
        Cell::Text(self.craft.to_owned() + self.label())
    }

    /// Its body or else its kind, in one word.
    pub(super) fn in_brief(&self) -> Cell {
        let (word, ink) = match (self.met, self.burn.kind) {
            (Some(met), _) => (met.body.name(), ink::of_body(&met.body)),
            (None, BurnKind::Trim) => ("Trim", ink::VERMILION),
            (None, BurnKind::Capture) => ("Capture", ink::VERMILION),
            (None, BurnKind::Thrust) => ("Thrust", ink::VERMILION),
            (None, _) => ("DSM", ink::VERMILION),
        };
        let ratio = self
            .resonance
            .as_ref()
            .map_or(String::new(), |ratio| format!(" {ratio}"));
        Cell::Keyed(format!("{}{word}{ratio}", self.craft), ink)
    }

    pub(super) fn figure(&self, figure: fn(&Encounter) -> Option<f64>, decimals: usize) -> Cell {
        Cell::number(self.met.and_then(figure), decimals)
    }
}

/// A row for each [`Event`]. CSV names the `mission` in each.
pub(crate) fn events(itinerary: &Itinerary, mission: &str) -> Sheet {
    fn speed(velocity: Option<[f64; 3]>) -> Option<f64> {
        velocity.map(|velocity| Vec3::from(velocity).norm())
    }
    let events = Event::all(itinerary);
    // About a planet, the window needs the time of day too.
    let (date, day) = match itinerary.centre.is_sun() {
        true => (DATE, DAY),
        false => (
            DATE.shown_as("Date", Notation::Minutes),
            DAY.shown_as("Day", Notation::Fixed(1)),
        ),
    };
    let readers: [Reader<Event>; _] = [
        (Column::printed("event", "Event", ""), Event::kind),
        (Column::printed("body", "Body", ""), |event| {
            (event.met).map_or(Cell::Empty, |met| Cell::text(&met.body))
        }),
        (EVENT, Event::in_brief),
        (date, |event| Cell::Moment(event.burn.tdb_s)),
        (Column::csv("jd_tdb"), |event| {
            Cell::julian(event.burn.tdb_s)
        }),
        (day, |event| Cell::Number(event.days, 1)),
        (VINF_IN, |event| {
            event.figure(|met| speed(met.vinf_in_km_s), 4)
        }),
        (VINF_OUT, |event| {
            event.figure(|met| speed(met.vinf_out_km_s), 4)
        }),
        (ALTITUDE, |event| event.figure(Encounter::altitude_km, 0)),
        (TURN, |event| {
            let met = event.met.filter(|met| !event.place.0.centre.is(&met.body));
            Cell::number(met.and_then(Encounter::turn_rad).map(f64::to_degrees), 1)
        }),
        (DV, |event| Cell::Number(event.burn.dv_km_s, 4)),
        (PROPELLANT, |event| {
            Cell::number(event.burn.propellant_kg, 1)
        }),
        (MASS, |event| Cell::number(event.burn.mass_after_kg, 1)),
    ];
    let names = events.iter().map(|_| Cell::text(mission));
    let sheet = Sheet::of(&events, readers).with(Column::csv("mission"), names);
    let ratios =
        (events.iter()).map(|event| event.resonance.as_ref().map_or(Cell::Empty, Cell::text));
    match events.iter().any(|event| event.resonance.is_some()) {
        true => sheet.with(Column::printed("resonance", "Resonance", ""), ratios),
        false => sheet.with(Column::csv("resonance"), ratios),
    }
}

/// The published encounters of a mission that flew.
pub(crate) fn published(flown: &FlownMission) -> Sheet {
    Sheet::of(
        &flown.encounters,
        [
            (EVENT, |met| Cell::text(&met.body)),
            (DATE, |met| Cell::Date(met.at.tdb_s())),
            (PERIAPSIS, |met| Cell::number(met.periapsis_km, 0)),
        ],
    )
}

/// The cost by term, and its total.
pub(super) fn terms(itinerary: &Itinerary) -> Sheet {
    let terms = itinerary.terms.iter();
    let mut rows: Vec<_> = terms.map(|term| (Some(term), term.cost)).collect();
    rows.push((None, itinerary.cost));
    Sheet::of(
        &rows,
        [
            (Column::printed("term", "Term", ""), |(term, _)| {
                Cell::text(term.map_or("Total", |term| term.term.label()))
            }),
            (Column::printed("value", "Value", ""), |(term, _)| {
                Cell::number(term.map(|term| term.value), 4)
            }),
            (Column::printed("unit", "Unit", ""), |(term, _)| {
                term.map_or(Cell::Empty, |term| Cell::text(term.term.unit()))
            }),
            (COST, |(_, cost)| Cell::Number(*cost, 4)),
        ],
    )
}

/// The best itinerary, and then its runners-up.
pub(crate) fn ranked(outcome: &Outcome) -> Vec<&Itinerary> {
    Vec::from_iter(std::iter::once(&outcome.itinerary).chain(&outcome.alternatives))
}

pub(crate) fn alternatives(outcome: &Outcome) -> Sheet {
    figures(&ranked(outcome)).numbered(RANK)
}

/// The rows must be in the order of their rank.
pub(crate) fn sequences(rows: &[&SequenceRow]) -> Sheet {
    fn model(row: &&SequenceRow) -> Cell {
        let has_dsm = row.mission.legs.iter().any(|leg| leg.dsm);
        Cell::text(if has_dsm { "MGA-DSM" } else { "MGA" })
    }
    let itineraries: Vec<_> = rows.iter().map(|row| &row.itinerary).collect();
    let routes = Sheet::of(
        rows,
        [(ROUTE, |row| Cell::text(&row.route)), (MODEL, model)],
    );
    routes.beside(figures(&itineraries)).numbered(RANK)
}

/// What itineraries are ranked by.
fn figures(itineraries: &[&Itinerary]) -> Sheet {
    Sheet::of(
        itineraries,
        [
            (COST, |one| Cell::cost(one.cost, one.is_feasible())),
            (TOTAL_DV, |one| Cell::Number(one.total_dv_km_s(), 4)),
            (LAUNCH_C3, |one| Cell::Number(one.launch_c3(), 2)),
            (FLIGHT, |one| Cell::Number(one.flight_days(), 1)),
            (LAUNCH, |one| Cell::Date(one.launch_tdb_s())),
            (ARRIVAL, |one| Cell::Date(one.arrival_tdb_s())),
            (Column::printed("feasible", "Feasible", ""), |one| {
                Cell::yes_or_no(one.is_feasible())
            }),
        ],
    )
}
