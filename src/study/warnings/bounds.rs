//! Where a result lies on the edge of what was searched.

use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, End, Mission};

/// A search ends this near a bound that holds it back.
const ON_BOUND_DAYS: f64 = 0.05;

pub(crate) fn warnings(
    mission: &Mission,
    searched: &Bounds,
    itinerary: &Itinerary,
    ephemeris: &Ephemeris,
) -> Vec<String> {
    let mut own = launch_bound(mission, searched, itinerary)
        .into_iter()
        .collect();
    let mut defaults = Vec::new();
    sort_legs("", (mission, searched, itinerary), &mut own, &mut defaults);
    if let (Some(mission), Some(searched), Some(flight)) = (
        mission.companion_mission(),
        &searched.companion,
        &itinerary.companion,
    ) {
        sort_legs(
            "the companion's ",
            (&mission, searched, flight),
            &mut own,
            &mut defaults,
        );
    }
    let mut warnings = Vec::new();
    if !own.is_empty() {
        warnings.push(format!(
            "the result lies on a bound that the mission sets, so a better one may lie beyond it: {}",
            own.join("; ")
        ));
    }
    if !defaults.is_empty() && itinerary.is_feasible() {
        warnings.push(format!(
            "the result lies on a default bound that was not widened further: {}. Give the leg its own days, or the mission a limit or a cost on time",
            defaults.join("; ")
        ));
    }
    if let Some(highest_km) = mission
        .default_highest_flyby_km()
        .filter(|_| !searched.is_a_point())
        && itinerary.encounters[1].altitude_km() > Some(0.999 * highest_km)
    {
        warnings.push(format!(
            "the flyby is kept within {highest_km:.0} km of the Moon, since a higher one always costs a little less; the leg's max_altitude_km chooses another height"
        ));
    }
    let last = ephemeris.span(mission.target()).1;
    if last.tdb_s() - itinerary.arrival_tdb_s() < DAY_S {
        warnings.push(format!(
            "the arrival is bound by the end of the ephemeris, on {}",
            last.date_text()
        ));
    }
    warnings
}

fn launch_bound(mission: &Mission, searched: &Bounds, itinerary: &Itinerary) -> Option<String> {
    let (launch, (first_s, last_s)) = (&mission.launch, searched.launch_tdb_s);
    let is_on =
        |date: Epoch| (date.tdb_s() - itinerary.launch_tdb_s()).abs() < ON_BOUND_DAYS * DAY_S;
    [("earliest", launch.earliest), ("latest", launch.latest)]
        .into_iter()
        .find(|(_, date)| first_s < last_s && is_on(*date))
        .map(|(end, date)| format!("the {end} launch, {}", moment_text(date)))
}

/// Adds each bound on time that a flight lies on to the mission's `own` or to the `defaults`.
fn sort_legs(
    whose: &str,
    (mission, searched, flight): (&Mission, &Bounds, &Itinerary),
    own: &mut Vec<String>,
    defaults: &mut Vec<String>,
) {
    let is_on = |days: f64, bound: f64| (days - bound).abs() < ON_BOUND_DAYS;
    let mut is_free = searched.launch_tdb_s.0 < searched.launch_tdb_s.1;
    for (leg, days) in flight.leg_days().enumerate() {
        let (least, most) = searched.leg_days[leg];
        is_free |= least < most;
        let (list, bounds) = match mission.legs[leg].days {
            Some(stated) => (&mut *own, stated),
            None => (&mut *defaults, (least, most)),
        };
        let (word, bound) = match searched.pressed_end(leg, days) {
            Some(End::Lower) => ("shortest", bounds.0),
            Some(End::Upper) => ("longest", bounds.1),
            None => continue,
        };
        let is_by_limit = mission.legs[leg].days.is_none()
            && limit_on_time(mission, flight).is_some()
            && bound == most;
        if is_on(days, bound) && !is_by_limit {
            list.push(format!(
                "the {word} time of {whose}leg {}, {} days",
                leg + 1,
                days_text(mission, bound)
            ));
        }
    }
    own.extend(
        limit_on_time(mission, flight)
            .filter(|_| is_free)
            .map(|limit| format!("{whose}{limit}")),
    );
}

/// Among moons a fraction of a day matters.
fn days_text(mission: &Mission, days: f64) -> String {
    match mission.centre().is_sun() {
        true => format!("{days:.0}"),
        false => ((100.0 * days).round() / 100.0).to_string(),
    }
}

fn limit_on_time(mission: &Mission, flight: &Itinerary) -> Option<String> {
    let limits = &mission.limits;
    let is_on = |days: &f64| {
        (days - flight.flight_days()).abs() < ON_BOUND_DAYS && limits.min_days != limits.max_days
    };
    let latest = (limits.latest_arrival)
        .filter(|latest| (latest.tdb_s() - flight.arrival_tdb_s()).abs() < ON_BOUND_DAYS * DAY_S)
        .map(|latest| format!("latest_arrival, {}", moment_text(latest)));
    latest
        .or(limits
            .max_days
            .filter(is_on)
            .map(|days| format!("max_days, {days}")))
        .or(limits
            .min_days
            .filter(is_on)
            .map(|days| format!("min_days, {days}")))
}

/// A date alone means the start of its day, which is easily forgotten.
fn moment_text(date: Epoch) -> String {
    match date.utc_text().strip_suffix(" 00:00:00") {
        Some(day) => format!("the start of {day} (00:00 UTC)"),
        None => format!("{} UTC", date.utc_text()),
    }
}
