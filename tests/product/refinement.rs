//! Refinement of missions that nobody tuned it for: one test for each kind of trouble.

use serde_json::Value;

use crate::support::*;

#[track_caller]
fn assert_flyable(result: &Value) {
    assert!(result["fidelity"] == "continuous" && result["feasible"] == true);
    assert!(
        number(&result["gap"]["position_km"]) < 1.0
            && number(&result["gap"]["velocity_km_s"]) < 1e-6
    );
}

/// The refined result, which may cost at most `rise_km_s` more than the conic one.
#[track_caller]
fn refined(fields: &str, rise_km_s: f64) -> Value {
    let folder = Folder::new();
    let flags = ["--effort", "quick", "--threads", "1", "-o", "r.json"];
    let conic = folder.run_on("run", fields, &flags).json();
    let result = folder.run(&["refine", "r.json", "--json"]).json();
    assert_flyable(&result);
    let [before, after] = [&conic, &result].map(|result| number(&result["cost"]));
    assert!(after < before + rise_km_s, "{after} from {before}");
    result
}

fn burns_km_s(result: &Value, kinds: &[&str]) -> Vec<f64> {
    let burns = result["burns"].as_array().unwrap().iter();
    burns
        .filter(|burn| kinds.iter().any(|kind| burn["kind"] == *kind))
        .map(|burn| number(&burn["dv_km_s"]))
        .collect()
}

#[test]
fn a_long_arc_from_a_low_pass_to_a_far_point_closes() {
    refined(
        r#"launch: (earliest: "2062-04-01", latest: "2063-04-01"),
        legs: [
            (to: "Jupiter", days: (420, 1692), dsm: true),
            (to: "Earth", days: (269, 2062), min_altitude_km: 300),
            (to: "40 AU at 120, -5", days: (2587, 7000)),
        ]"#,
        0.3,
    );
}

#[test]
fn a_pass_that_may_touch_the_ground_stays_above_the_air() {
    let result = refined(
        r#"launch: (earliest: "2021-08-01", latest: "2022-08-01", free_c3: 20),
        legs: [
            (to: "Neptune", days: (2336, 7000), min_altitude_km: 20000),
            (to: "Earth", days: (1693, 6890), dsm: true, min_altitude_km: 0),
            (to: "Mars", days: (81, 519)),
        ],
        arrival: Capture(periapsis_km: 6865, eccentricity: 0.5),
        cost: (time: 0.0005, arrival: 2)"#,
        0.2,
    );
    let altitude_km = number(&result["encounters"][2]["periapsis_km"]) - 6378.137;
    assert!((100.0..160.0).contains(&altitude_km), "{altitude_km}");
}

#[test]
fn a_return_by_way_of_mars_closes() {
    refined(
        r#"launch: (earliest: "2038-11-01", latest: "2044-04-23"),
        legs: [(to: "Mars", days: (142, 346), min_altitude_km: 0), (to: "Earth", days: (153, 451))],
        limits: (min_sun_distance_au: 0.6)"#,
        0.2,
    );
}

#[test]
fn limits_on_the_whole_trip_and_on_a_flyby_are_kept_across_a_stay() {
    let result = refined(
        r#"launch: (earliest: "2016-01-01", latest: "2016-01-31", declination_deg: (-28.5, 28.5)),
        legs: [
            (to: "Mercury", days: (43, 207)),
            (to: "Venus", days: (33, 127), min_altitude_km: 20000),
            (to: "Venus", stay: (), days: (20, 400)),
            (to: "Didymos", days: (114, 1537), max_revs: 3),
        ],
        limits: (max_days: 1463)"#,
        0.3,
    );
    assert!(number(&result["flight_days"]) <= 1463.0);
    assert_eq!(burns_km_s(&result, &["insertion", "departure"]).len(), 2);
}

/// The launch is fixed, and the integrated asteroids are off their conics.
#[test]
fn a_limit_that_the_dates_cannot_keep_gets_one_listed_and_charged_burn() {
    let result = refined(
        r#"launch: (earliest: "2037-08-01", latest: "2037-08-01", parking_altitude_km: 300),
        legs: [
            (to: "Psyche", days: (346, 1018)),
            (to: "Mars", days: (235, 1176), max_revs: 1),
            (to: "Ryugu", days: (115, 611)),
        ],
        arrival: Flyby,
        cost: (time: 0.002, arrival: 0)"#,
        0.8,
    );
    let corrections = burns_km_s(&result, &["trim", "deep_space"]);
    let terms = result["terms"].as_array().unwrap();
    let charged = terms.iter().find(|term| term["term"] == "dsm").unwrap();
    assert_eq!(corrections, [number(&charged["cost"])]);
    assert!((0.1..0.25).contains(&corrections[0]), "{corrections:?}");
}

/// The launch is fixed years too early, so the conic waits beside Earth and then burns.
#[test]
fn a_conic_that_rides_along_with_earth_becomes_a_real_departure() {
    let result = refined(
        r#"launch: (earliest: "2049-04-01", latest: "2049-04-01"),
        legs: [(to: "Jupiter", dsm: true, days: (1200, 2000))]"#,
        0.5,
    );
    assert!(number(&result["launch_c3_km2_s2"]) > 0.3599);
}

#[test]
fn a_slow_departure_is_not_steered_into_the_moon() {
    refined(
        r#"launch: (earliest: "2019-12-01", latest: "2020-01-01"),
        legs: [(to: "Earth", dsm: true, days: (400, 600)), (to: "Jupiter", dsm: true, days: (800, 2500))]"#,
        0.1,
    );
}

#[test]
fn a_flyby_of_the_moon_and_then_of_earth_closes() {
    let juice = mission("juice-moon-earth");
    assert_flyable(
        &grandtour(&[
            "run",
            &juice,
            "--fidelity",
            "continuous",
            "--effort",
            "quick",
            "--json",
        ])
        .json(),
    );
}

#[test]
fn a_failure_names_its_physical_cause_once() {
    let folder = Folder::new();
    folder.write(
        "m.ron",
        r#"(format: 1, launch: (earliest: "1973-11-03", latest: "1973-11-03"), legs: [(to: "Venus"), (to: "Mercury")])"#,
    );
    folder.run(&[
        "evaluate",
        "m.ron",
        "--dates",
        "1973-11-03,1974-02-05,1974-06-01",
        "-o",
        "r.json",
    ]);
    let failed = folder.run(&["refine", "r.json", "--hold-times"]);
    failed.assert_fails(3, &["the turn at Venus needs a pass", "under the lowest"]);
    assert!(
        failed
            .stderr
            .lines()
            .all(|line| line.matches("refinement failed").count() <= 1)
    );
}

/// A burn a day before Jupiter would cancel 4 km/s of v∞ for 0.7.
#[test]
fn a_deep_space_burn_does_not_creep_down_to_a_planet_for_its_oberth_effect() {
    let result = refined(
        r#"launch: (earliest: "2028-11-01", latest: "2029-02-01"),
        legs: [(to: "Jupiter", dsm: true, days: (800, 1500))], arrival: Rendezvous"#,
        0.1,
    );
    // Hohmann's transfer takes 8.79 + 5.64 km/s; Jupiter at aphelion saves 0.4 of that at most.
    assert!(number(&result["cost"]) > 13.5, "{}", result["cost"]);
}
