//! Flights about a planet, among its moons.

use grandtour::{Ephemeris, Outcome, Planet, State, propagate};
use serde_json::Value;

use crate::support::*;

const AT_GANYMEDE: &str =
    r#"launch: (body: "Ganymede", earliest: "2029-05-01", latest: "2029-05-20")"#;
const THERE_AND_BACK: &str =
    r#"legs: [(to: "Callisto", max_revs: 1), (to: "Ganymede", max_revs: 1)], arrival: Flyby"#;

fn speed(encounter: &Value, field: &str) -> f64 {
    norm(&vector(&encounter[field]))
}

/// Each arc from its start, by Kepler's equation about the planet.
fn assert_flies_again(result: &Value, planet: Planet) {
    let outcome = Outcome::from_json(&result.to_string()).unwrap();
    assert_eq!(outcome.itinerary.centre(), planet.into());
    for arc in &outcome.itinerary.arcs {
        let time_s = arc.end_tdb_s - arc.start_tdb_s;
        let end: State = propagate(arc.start, time_s, planet.mu_km3_s2()).unwrap();
        assert!(distance(&end.r_km, &arc.end.r_km) < 0.1, "leg {}", arc.leg);
    }
}

/// Tour 11-O3 of Campagnola, Buffington and Petropoulos (2014) passes with 5.79, 5.48 and 3.87 km/s. The
/// figures here are of Lambert arcs between the same dates, from a separate program.
#[test]
fn legs_between_the_real_moons_have_the_speeds_of_a_published_tour() {
    let dates = "2029-05-09 11:45:33 TDB,2029-06-17 12:40:13 TDB,2029-07-21 13:57:07 TDB";
    let fields = format!(
        r#"{AT_GANYMEDE}, arrival: Flyby, limits: (min_periapsis_km: 500000),
        legs: [(to: "Callisto", max_revs: 1, min_altitude_km: 0), (to: "Ganymede", max_revs: 1)]"#
    );
    let result = (Folder::new().run_on("evaluate", &fields, &["--dates", dates])).json();
    assert_eq!(result["centre"], "Jupiter");
    let met = &result["encounters"];
    for (found, expected) in [
        (speed(&met[0], "vinf_out_km_s"), 5.771),
        (speed(&met[1], "vinf_in_km_s"), 5.492),
        (speed(&met[1], "vinf_out_km_s"), 5.520),
        (speed(&met[2], "vinf_in_km_s"), 3.840),
    ] {
        assert!((found - expected).abs() < 0.001, "{found}, not {expected}");
    }
    assert_flies_again(&result, Planet::Jupiter);
    // Jupiter is 4.5 AU from Earth and 5.4 from the Sun that May.
    assert_near(&met[0]["sun_distance_km"], 8.15e8, 0.05e8);
}

#[test]
fn a_search_among_moons_needs_no_times_and_finds_about_hohmanns_transfer() {
    let fields = r#"launch: (body: "Ganymede", earliest: "2029-01-01", latest: "2030-01-01"),
        legs: [(to: "Europa")]"#;
    let result = (Folder::new().run_on("run", fields, &["--effort", "quick"])).json();
    // Between circles of 1,070,400 and 671,100 km, the two v∞ are 1.328 and 1.494 km/s.
    assert_near(&result["cost"], 2.822, 0.15);
    assert_flies_again(&result, Planet::Jupiter);
    let fields = format!("{AT_GANYMEDE}, {THERE_AND_BACK}");
    let result = (Folder::new().run_on("run", &fields, &["--effort", "quick"])).json();
    assert_flies_again(&result, Planet::Jupiter);
}

#[test]
fn a_resonance_counts_the_moons_revolutions() {
    let fields = r#"launch: (body: "Titan", earliest: "2040-01-01", latest: "2040-01-20"),
        legs: [(to: "Titan", resonance: (2, 1))], arrival: Flyby"#;
    let result = (Folder::new().run_on("run", fields, &["--effort", "quick"])).json();
    assert_near(&result["flight_days"], 2.0 * 15.945, 0.05);
    assert_eq!(result["encounters"][1]["resonance"][0], 2);
    assert_flies_again(&result, Planet::Saturn);
}

#[test]
fn a_path_through_the_planet_is_infeasible_and_says_so() {
    // Ganymede moves 25° in half a day, and the other way round is a dive.
    let fields = format!(
        r#"{AT_GANYMEDE}, legs: [(to: "Ganymede", direction: Retrograde)], arrival: Flyby"#
    );
    let dates = ["--dates", "2029-05-09 00:00,2029-05-09 12:00"];
    let run = Folder::new().run_on("evaluate", &fields, &dates);
    assert_eq!(run.code, Some(3), "{}", run.stderr);
    assert!(
        run.stdout.contains("leg 1 passes through the planet"),
        "{}",
        run.stdout
    );
}

#[test]
fn what_needs_the_sun_or_another_planet_is_refused_with_the_cause() {
    for (fields, phrases) in [
        (
            r#"legs: [(to: "Titan")]"#,
            ["legs[0].to", "moons of two planets"],
        ),
        (
            r#"legs: [(to: "Earth")]"#,
            ["launch.body", "goes round the Sun"],
        ),
        (
            r#"centre: "Saturn", legs: [(to: "Titan")]"#,
            ["launch.body", "the centre is Saturn"],
        ),
        (
            r#"centre: "Mars", legs: [(to: "Io")]"#,
            ["Mars cannot be a centre", "Jupiter"],
        ),
        (
            r#"legs: [(to: "Jupiter"), (to: "Io")]"#,
            ["legs[0].to", "first or the last"],
        ),
        (
            r#"legs: [(to: "Io", low_thrust: true)]"#,
            ["low_thrust", "Sun's pull alone"],
        ),
        (
            r#"legs: [(to: "Io")], fidelity: Perturbed"#,
            ["fidelity", "centre is Jupiter"],
        ),
        (
            r#"legs: [(to: "Io")], limits: (min_sun_distance_au: 1)"#,
            ["min_sun_distance_au", "min_periapsis_km"],
        ),
        (
            r#"legs: [(to: "Io", days: (1, 100000))]"#,
            ["legs[0].days", "the ephemeris has Io"],
        ),
    ] {
        (Folder::new().run_on("run", &format!("{AT_GANYMEDE}, {fields}"), &[]))
            .assert_fails(2, &phrases);
    }
}

/// Each export names its centre, and so reads back to the same place from the Sun.
#[test]
fn exports_are_measured_from_the_planet_and_say_so() {
    let (folder, fields) = (Folder::new(), format!("{AT_GANYMEDE}, {THERE_AND_BACK}"));
    let dates = "2029-05-09 11:45:33 TDB,2029-06-17 12:40:13 TDB,2029-07-21 13:57:07 TDB";
    folder
        .run_on("evaluate", &fields, &["--dates", dates, "-o", "r.json"])
        .text();
    let export = |flags: &[&str]| folder.run(&[&["export", "r.json"], flags].concat()).text();
    assert!(export(&["--format", "oem"]).contains("CENTER_NAME = JUPITER\n"));
    assert!(export(&["--step", "1"]).starts_with("# Centre: Jupiter\n"));
    assert!(export(&["--plot", "path"]).contains("Jupiter radii"));
    assert!(export(&["--plot", "rotating"]).contains("towards Ganymede"));
    assert!(export(&["--plot", "speed"]).contains("Speed about Jupiter"));
    assert!(export(&["--format", "html"]).contains("from the centre of Jupiter"));
    let at_flyby = |file: &str| {
        let rows = folder
            .run(&["track", file, "--at", "2029-06-17 12:40:13 TDB"])
            .text();
        numbers(&rows)[0][1..].to_vec()
    };
    let callisto = Ephemeris::default().state(
        &"Callisto".parse().unwrap(),
        "2029-06-17 12:40:13 TDB".parse().unwrap(),
    );
    // Without a satellite kernel, a track's Jupiter is its barycentre, within 230 km of it.
    assert!(distance(&at_flyby("r.json"), &callisto.unwrap().r_km) < 230.0);
    for (format, file) in [("oem", "t.oem"), ("spk", "t.bsp"), ("states", "t.csv")] {
        export(&["--format", format, "-o", file]);
        assert!(
            distance(&at_flyby(file), &at_flyby("r.json")) < 0.01,
            "{format}"
        );
    }
}

#[test]
fn a_coast_through_saturns_rings_is_warned_of_and_can_be_forbidden() {
    let fields = r#"launch: (body: "Titan", earliest: "2040-01-01", latest: "2040-01-01"),
        legs: [(to: "Titan", direction: Retrograde)], arrival: Flyby"#;
    let (folder, dates) = (Folder::new(), ["--dates", "2040-01-01,2040-01-03 12:00"]);
    let result = folder.run_on("evaluate", fields, &dates).json();
    let periapsis_km = number(&result["arcs"][0]["least_sun_distance_km"]);
    assert!(
        (60_268.0..140_600.0).contains(&periapsis_km),
        "{periapsis_km}"
    );
    assert!(warns(
        &result,
        &["leg 1 crosses the ring plane", "min_periapsis_km"]
    ));
    let limited = format!("{fields}, limits: (min_periapsis_km: 140600)");
    folder
        .run_on("evaluate", &limited, &dates)
        .assert_fails(3, &["the periapsis (min_periapsis_km)"]);
}
