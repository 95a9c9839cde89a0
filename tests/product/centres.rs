//! Flights about a planet, among its moons.

use grandtour::{Outcome, Planet, State, propagate};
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

/// Tour 11-O3 of Campagnola, Buffington and Petropoulos (2014), which was integrated.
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
        (speed(&met[0], "vinf_out_km_s"), 5.79),
        (speed(&met[1], "vinf_in_km_s"), 5.48),
        (speed(&met[1], "vinf_out_km_s"), 5.48),
        (speed(&met[2], "vinf_in_km_s"), 3.87),
    ] {
        assert!((found - expected).abs() < 0.06, "{found}, not {expected}");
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
