use super::*;
use crate::astro::time::Epoch;
use crate::bodies::Planet;
use crate::mission::cost::Goal;
use crate::search::Topology;

fn date(text: &str) -> Epoch {
    text.parse().unwrap()
}

fn message_after(edit: impl FnOnce(&mut Mission)) -> String {
    let mut mission = Mission::new(Planet::Earth.into(), date("2020-01-01"), date("2021-01-01"))
        .then(Planet::Mars.into(), 100.0, 400.0);
    assert_eq!(mission.validate(&Ephemeris::default()), Ok(()));
    edit(&mut mission);
    mission
        .validate(&Ephemeris::default())
        .unwrap_err()
        .to_string()
}

#[test]
fn a_fault_names_the_field_the_value_and_what_is_allowed() {
    assert_eq!(
        message_after(|mission| mission.legs[0].days = Some((400.0, 100.0))),
        "legs[0].days is (400, 100), which is reversed; the least comes first"
    );
    assert_eq!(
        message_after(|mission| mission.spacecraft.reflectivity = f64::NAN),
        "spacecraft.reflectivity is NaN; it must be from 0 to 1"
    );
    assert_eq!(
        message_after(|mission| mission.search.islands[2].members = 0),
        "search.islands[2].members is 0; it must be from 4 to 2000"
    );
}

#[test]
fn a_window_outside_the_ephemeris_gets_the_calendar_limits() {
    let early = message_after(|mission| mission.launch.earliest = date("1889-06-01"));
    assert!(
        early.starts_with("launch.earliest is 1889-06-01; the ephemeris has Earth from "),
        "{early}"
    );
    let late = message_after(|mission| mission.legs[0].days = Some((100.0, 100_000.0)));
    assert!(
        late.starts_with("legs[0].days lets the leg end on 2294-") && late.contains(" to 2200-"),
        "{late}"
    );
}

#[test]
fn links_must_join_islands_that_exist() {
    let message = message_after(|mission| mission.search.topology = Topology::Links(vec![(1, 12)]));
    assert!(
        message.contains("(1, 12)") && message.contains("from 1 to 8"),
        "{message}"
    );
}

#[test]
fn every_fault_is_listed_at_once() {
    let message = message_after(|mission| {
        mission.launch.max_c3 = Some(-1.0);
        mission.cost.time = f64::INFINITY;
        mission.goal = Goal::DeliveredMass;
    });
    assert_eq!(message.lines().count(), 3, "{message}");
}
