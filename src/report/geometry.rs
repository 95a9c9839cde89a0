//! How each body is approached, and how Earth sees the flight.

use super::columns::{
    B_DOT_R, B_DOT_T, BEGINS, CONJUNCTION, Column, DATE, DECLINATION, DLA, EARTH_RANGE, ENDS,
    ENTRY_ANGLE, ENTRY_SPEED, IN_RINGS, INCLINATION, LASTS, LATITUDE, LEAST_ANGLE, LIGHT_SECONDS,
    LIGHT_TIME, PLACE, RING_PLANE, RLA, SUN_DISTANCE, SUN_EARTH_PROBE,
};
use super::itinerary::Event;
use super::profiles;
use super::sheet::{Cell, Sheet};
use super::solar_system::marked_burns;
use crate::analysis::{Aim, Approach, Conjunction, EarthView, RingCrossing, Scene, Sighting};
use crate::astro::{AU_KM, DAY_S};
use crate::itinerary::{BurnKind, Itinerary};
use crate::mission::{Centre, Mission};
use crate::plot::{Axis, Figure, Glyph, Style, ink};

fn approach_of(mission: &Mission, whole: &Itinerary, event: &Event) -> Option<Approach> {
    match event.place {
        (flight, index) if std::ptr::eq(flight, whole) => Approach::at(mission, flight, index?),
        (flight, index) => Approach::at(&mission.companion_mission()?, flight, index?),
    }
}

/// An encounter is seen where its body is, which at the continuous fidelity is not quite its burn's place.
fn sighting_of(event: &Event) -> Sighting {
    let (flight, index) = event.place;
    let met = index
        .map(|index| &flight.encounters[index])
        .filter(|met| !flight.centre.is(&met.body));
    let r_km = met.map_or(event.burn.r_km, |met| met.body_state.r_km);
    Sighting::of(flight.centre, event.burn.tdb_s, r_km)
}

fn named(events: &[Event]) -> Sheet {
    Sheet::of(
        events,
        [
            (PLACE, Event::in_brief),
            (DATE, |event| Cell::Date(event.burn.tdb_s)),
        ],
    )
}

fn approached(approaches: &[Option<Approach>]) -> Sheet {
    fn aimed(approach: &Option<Approach>, figure: fn(&Aim) -> f64, decimals: usize) -> Cell {
        Cell::number(
            approach
                .as_ref()
                .and_then(|one| one.aim.as_ref())
                .map(figure),
            decimals,
        )
    }
    fn crossing(approach: &Option<Approach>) -> Option<RingCrossing> {
        approach.as_ref()?.aim.as_ref()?.ring_crossing
    }
    Sheet::of(
        approaches,
        [
            (DECLINATION, |one| {
                Cell::number(one.as_ref().and_then(|one| one.declination_deg), 1)
            }),
            (B_DOT_T, |one| aimed(one, |aim| aim.b_dot_t_km, 0)),
            (B_DOT_R, |one| aimed(one, |aim| aim.b_dot_r_km, 0)),
            (INCLINATION, |one| aimed(one, |aim| aim.inclination_deg, 1)),
            (LATITUDE, |one| {
                aimed(one, |aim| aim.periapsis_latitude_deg, 1)
            }),
            (RING_PLANE, |one| {
                Cell::number(crossing(one).map(|at| at.radius_km), 0)
            }),
            (IN_RINGS, |one| {
                crossing(one).map_or(Cell::Empty, |at| Cell::yes_or_no(at.is_in_rings))
            }),
            (ENTRY_SPEED, |one| {
                Cell::number(one.as_ref().and_then(|one| Some(one.entry?.speed_km_s)), 3)
            }),
            (ENTRY_ANGLE, |one| {
                Cell::number(
                    one.as_ref()
                        .and_then(|one| Some(one.entry?.flight_path_deg)),
                    1,
                )
            }),
        ],
    )
}

fn sighted(sightings: &[Sighting]) -> Sheet {
    Sheet::of(
        sightings,
        [
            (EARTH_RANGE, |seen| Cell::Number(seen.earth_range_km, 0)),
            (Column::printed("", "From Earth", "AU"), |seen| {
                Cell::Number(seen.earth_range_km / AU_KM, 3)
            }),
            (LIGHT_TIME, |seen| {
                Cell::Number(seen.light_time_s() / 60.0, 2)
            }),
            (SUN_DISTANCE, |seen| Cell::Number(seen.sun_distance_km, 0)),
            (Column::printed("", "From the Sun", "AU"), |seen| {
                Cell::Number(seen.sun_distance_km / AU_KM, 3)
            }),
            (SUN_EARTH_PROBE, |seen| {
                Cell::number(seen.sun_earth_probe_deg, 2)
            }),
        ],
    )
}

/// A row for each body that is approached.
pub(crate) fn approaches(mission: &Mission, itinerary: &Itinerary) -> Sheet {
    let rows = Event::all(itinerary).into_iter().filter_map(|event| {
        let approach = approach_of(mission, itinerary, &event)?;
        Some((event, Some(approach)))
    });
    let (events, approaches): (Vec<_>, Vec<_>) = rows.unzip();
    named(&events)
        .beside(approached(&approaches))
        .without_empty_columns()
}

/// The encounters and impulses after the launch.
pub(crate) fn commanded(itinerary: &Itinerary) -> Vec<Event<'_>> {
    let mut events = Event::all(itinerary);
    events.retain(|event| !matches!(event.burn.kind, BurnKind::Launch | BurnKind::Thrust));
    events
}

pub(crate) fn sightings(events: &[Event]) -> Sheet {
    let seen = Vec::from_iter(events.iter().map(sighting_of));
    if !(events.first()).is_some_and(|event| event.place.0.centre == Centre::EARTH) {
        return named(events).beside(sighted(&seen));
    }
    let range = Column {
        heading: "From Earth",
        unit: "km",
        ..EARTH_RANGE
    };
    named(events).beside(Sheet::of(
        &seen,
        [
            (range, |seen| Cell::Number(seen.earth_range_km, 0)),
            (LIGHT_SECONDS, |seen| Cell::Number(seen.light_time_s(), 2)),
            (SUN_EARTH_PROBE, |seen| {
                Cell::number(seen.sun_earth_probe_deg, 2)
            }),
        ],
    ))
}

/// All of the geometry, as further columns of the itinerary's rows.
pub(super) fn of_events(mission: &Mission, itinerary: &Itinerary) -> Sheet {
    let events = Event::all(itinerary);
    let at_launch = |angle_deg: Option<f64>| {
        (events.iter()).map(move |event| {
            Cell::number(angle_deg.filter(|_| event.burn.kind == BurnKind::Launch), 2)
        })
    };
    let approaches = events
        .iter()
        .map(|event| approach_of(mission, itinerary, event));
    sighted(&Vec::from_iter(events.iter().map(sighting_of)))
        .with(DLA, at_launch(itinerary.launch_dla_deg()))
        .with(RLA, at_launch(itinerary.launch_rla_deg()))
        .beside(approached(&Vec::from_iter(approaches)))
}

/// A row for about each day of the flight.
pub(super) fn along_path(view: &EarthView) -> Sheet {
    let is_cut_off = |seen: &Sighting| {
        Cell::yes_or_no(
            seen.sun_earth_probe_deg
                .is_some_and(|angle| angle < view.conjunction_deg),
        )
    };
    Sheet::of(
        &view.sightings,
        [
            (DATE, |seen| Cell::Moment(seen.tdb_s)),
            (Column::csv("jd_tdb"), |seen| Cell::julian(seen.tdb_s)),
        ],
    )
    .beside(sighted(&view.sightings))
    .with(
        Column::csv("in_conjunction"),
        view.sightings.iter().map(is_cut_off),
    )
}

pub(crate) fn conjunctions(conjunctions: &[Conjunction]) -> Sheet {
    Sheet::of(
        conjunctions,
        [
            (CONJUNCTION, |one| {
                Cell::text(if one.is_behind_sun {
                    "Behind the Sun"
                } else {
                    "In front of the Sun"
                })
            }),
            (BEGINS, |one| Cell::Date(one.start_tdb_s)),
            (ENDS, |one| Cell::Date(one.end_tdb_s)),
            (LASTS, |one| {
                Cell::Number((one.end_tdb_s - one.start_tdb_s) / DAY_S, 1)
            }),
            (LEAST_ANGLE, |one| {
                Cell::Number(one.least_sun_earth_probe_deg, 2)
            }),
        ],
    )
}

/// How many conjunctions there are, and how long the worst lasts.
pub(crate) fn conjunctions_in_brief(conjunctions: &[Conjunction], limit_deg: f64) -> String {
    let days = conjunctions
        .iter()
        .map(|one| (one.end_tdb_s - one.start_tdb_s) / DAY_S);
    let start = format!("Seen from Earth, the spacecraft comes within {limit_deg}° of the Sun");
    match (conjunctions.len(), days.fold(0.0, f64::max)) {
        (0, _) => {
            format!("Seen from Earth, the spacecraft never comes within {limit_deg}° of the Sun.")
        }
        (1, days) => format!("{start} once, for {days:.1} days."),
        (count, days) => format!("{start} {count} times, for at most {days:.1} days."),
    }
}

/// The Sun-Earth-probe angle, with the conjunctions shaded.
pub(crate) fn angle_figure(scene: &Scene) -> Figure {
    let view = &scene.earth_view;
    let mut figure = Figure::against_time(
        "Sun-Earth-probe angle",
        Axis::linear("Angle from the Sun, deg"),
    );
    let place = |seen: &Sighting| [seen.tdb_s, seen.sun_earth_probe_deg.unwrap_or(f64::NAN)];
    let top_deg =
        (view.sightings.iter()).fold(view.conjunction_deg, |top, seen| top.max(place(seen)[1]));
    for &Conjunction {
        start_tdb_s,
        end_tdb_s,
        ..
    } in &view.conjunctions
    {
        let band = [
            [start_tdb_s, 0.0],
            [end_tdb_s, 0.0],
            [end_tdb_s, top_deg],
            [start_tdb_s, top_deg],
        ];
        figure.add("Conjunction", ink::SUN, Style::Filled, band);
    }
    figure.add("", ink::BLUE, Style::Line, view.sightings.iter().map(place));
    let itinerary = &scene.design.itinerary;
    for burn in marked_burns(itinerary) {
        let at = place(&Sighting::of(itinerary.centre, burn.tdb_s, burn.r_km));
        if at[1].is_finite() {
            figure.mark(at, Glyph::Burn, ink::VERMILION).named("burn");
        }
    }
    for met in &itinerary.encounters {
        let at = place(&Sighting::of(
            itinerary.centre,
            met.tdb_s,
            met.body_state.r_km,
        ));
        if at[1].is_finite() {
            figure
                .mark(at, Glyph::Disc(4.0), ink::of_body(&met.body))
                .captioned(met.body.name(), "");
        }
    }
    figure
}

pub(crate) fn range_figure(scene: &Scene) -> Figure {
    if scene.design.itinerary.centre == Centre::EARTH {
        return profiles::distance(scene);
    }
    let mut figure = Figure::against_time(
        "Distance from Earth and the Sun",
        Axis::linear("AU, of 8.3 light minutes"),
    );
    let curve = |km: fn(&Sighting) -> f64| {
        (scene.earth_view.sightings.iter()).map(move |seen| [seen.tdb_s, km(seen) / AU_KM])
    };
    figure.add(
        "From Earth",
        ink::BLUE,
        Style::Line,
        curve(|seen| seen.earth_range_km),
    );
    figure.add(
        "From the Sun",
        ink::AMBER,
        Style::Dashed,
        curve(|seen| seen.sun_distance_km),
    );
    figure
}
