//! Flights between Earth and the Moon, and past the Moon to a planet.

use grandtour::{CoastArc, Ephemeris, Epoch, Outcome, Planet};
use nalgebra::{Vector3, Vector6};
use serde_json::Value;

use crate::support::*;

const MU_KM3_S2: f64 = 398_600.435_5;
/// Of the ecliptic of J2000.
const OBLIQUITY_RAD: f64 = 0.409_092_804_222_329;
const JANUARY: &str = r#"launch: (earliest: "2026-01-01", latest: "2026-02-01")"#;

fn equatorial(ecliptic: [f64; 3]) -> Vector3<f64> {
    let ([x, y, z], (sin, cos)) = (ecliptic, OBLIQUITY_RAD.sin_cos());
    Vector3::new(x, y * cos - z * sin, y * sin + z * cos)
}

/// The end of an arc, by classical Runge-Kutta steps under forces that are written out again here.
fn flown_km(arc: &CoastArc) -> Vector3<f64> {
    let ephemeris = Ephemeris::default();
    let sky = |tdb_s: f64| {
        let at = |planet: Planet| {
            equatorial(
                ephemeris
                    .state(&planet.into(), Epoch::from_tdb_s(tdb_s))
                    .unwrap()
                    .r_km,
            )
        };
        [
            (4_902.800_1, at(Planet::Moon) - at(Planet::Earth)),
            (1.327_124_400_41e11, -at(Planet::Earth)),
        ]
    };
    // Precession moves the pole by 2004″ a century.
    let pole = Vector3::new(
        (0.557 * arc.start_tdb_s / 3.155_76e9).to_radians(),
        0.0,
        1.0,
    )
    .normalize();
    let rates = |tdb_s: f64, y: Vector6<f64>| {
        let r = y.xyz();
        let inverse_square = |r: Vector3<f64>| r / r.norm().powi(3);
        let bulge = 1.5 * 1.082_63e-3 * MU_KM3_S2 * 6378.137_f64.powi(2) / r.norm().powi(5);
        let mut a = -MU_KM3_S2 * inverse_square(r)
            + bulge
                * (r * (5.0 * (r.dot(&pole) / r.norm()).powi(2) - 1.0) - pole * 2.0 * r.dot(&pole));
        for (mu, body) in sky(tdb_s) {
            a += mu * (inverse_square(body - r) - inverse_square(body));
        }
        Vector6::new(y[3], y[4], y[5], a.x, a.y, a.z)
    };
    let [r, v] = [arc.start.r_km, arc.start.v_km_s].map(equatorial);
    let (mut tdb_s, mut y) = (arc.start_tdb_s, Vector6::new(r.x, r.y, r.z, v.x, v.y, v.z));
    while tdb_s < arc.end_tdb_s {
        let nearest_km = y.xyz().norm().min(4.0 * (y.xyz() - sky(tdb_s)[0].1).norm());
        let h = (5e-4 * nearest_km).min(arc.end_tdb_s - tdb_s);
        let k1 = rates(tdb_s, y);
        let k2 = rates(tdb_s + h / 2.0, y + k1 * h / 2.0);
        let k3 = rates(tdb_s + h / 2.0, y + k2 * h / 2.0);
        let k4 = rates(tdb_s + h, y + k3 * h);
        (tdb_s, y) = (tdb_s + h, y + (k1 + 2.0 * k2 + 2.0 * k3 + k4) * h / 6.0);
    }
    y.xyz()
}

fn assert_flies_again(result: &Value) {
    assert_eq!(
        (&result["centre"], &result["fidelity"]),
        (&"Earth".into(), &"continuous".into())
    );
    let arcs = Outcome::from_json(&result.to_string())
        .unwrap()
        .itinerary
        .arcs;
    for arc in arcs.iter().filter(|arc| !arc.third_bodies.is_empty()) {
        let miss_km = (flown_km(arc) - equatorial(arc.end.r_km)).norm();
        assert!(miss_km < 1.0, "leg {} misses by {miss_km} km", arc.leg + 1);
    }
}

/// The node, the inclination and the argument of latitude of the injection, in the equator of J2000.
fn parking_orbit_deg(result: &Value) -> [f64; 3] {
    let [r, v] = ["r0_km", "v0_km_s"]
        .map(|field| equatorial(vector(&result["arcs"][0][field]).try_into().unwrap()));
    let (normal, node) = (r.cross(&v).normalize(), Vector3::z().cross(&r.cross(&v)));
    let latitude_rad = node.cross(&r).dot(&normal).atan2(node.dot(&r));
    [node.y.atan2(node.x), normal.z.acos(), latitude_rad]
        .map(|rad| rad.to_degrees().rem_euclid(360.0))
}

fn altitude_km(result: &Value, encounter: usize) -> f64 {
    number(&result["encounters"][encounter]["periapsis_km"]) - 1737.4
}

#[test]
fn a_leg_to_the_moon_needs_nothing_but_its_name() {
    let bare = Folder::new().run_on("run", &format!(r#"{JANUARY}, legs: [(to: "Moon")]"#), &[]);
    let orbiter = grandtour(&["run", &mission("earth-moon"), "--json"]).json();
    // Apollo's injections were a little over 3.1 km/s, and a slow approach needs 0.8 to stay.
    assert_near(&orbiter["encounters"][1]["dv_km_s"], 0.81, 0.02);
    for result in [bare.json(), orbiter] {
        assert_near(&result["launch_c3_km2_s2"], -2.0, 0.2);
        assert_near(&result["flight_days"], 4.5, 1.5);
        assert_near(&result["encounters"][0]["dv_km_s"], 3.135, 0.01);
        assert_flies_again(&result);
    }
}

#[test]
fn there_and_back_is_a_free_return_that_goes_round_the_moon() {
    let fields = format!(r#"{JANUARY}, legs: [(to: "Moon"), (to: "Earth")]"#);
    let result = Folder::new().run_on("run", &fields, &[]).json();
    assert_near(&result["encounters"][1]["dv_km_s"], 0.0, 1e-5);
    assert!(altitude_km(&result, 1) <= 10_000.0 && parking_orbit_deg(&result)[1] <= 30.0);
    assert_near(
        &result["encounters"][2]["entry_flight_path_deg"],
        -6.5,
        1e-6,
    );
    assert_near(&result["encounters"][2]["entry_speed_km_s"], 11.0, 0.03);
    assert_flies_again(&result);
}

/// The figures are those of a separate program, which solved for a perilune radius of 8282 km and a return
/// perigee 50 km up.
#[test]
fn a_free_return_is_found_from_its_dates_alone() {
    let launch = r#"launch: (earliest: "2026-04-02 23:52", latest: "2026-04-02 23:52", parking_inclination_deg: (28.5, 28.5))"#;
    let dates = "2026-04-02 23:52,2026-04-06 23:01,2026-04-10 23:56:17";
    let by_dates = format!(
        r#"{launch}, legs: [(to: "Moon"), (to: "Earth")],
        arrival: Entry(max_speed_km_s: 11.2, altitude_km: 122, flight_path_deg: -6)"#
    );
    let by_radii = format!(
        r#"{launch}, arrival: Flyby, legs: [
            (to: "Moon", days: (3.964583, 3.964583), min_altitude_km: 6544.6, max_altitude_km: 6544.6),
            (to: "Earth", min_altitude_km: 50),
        ]"#
    );
    // Either may be its twin, which comes home on the other side of the Moon's plane for 0.03 m/s less.
    for run in [
        Folder::new().run_on("evaluate", &by_dates, &["--dates", dates]),
        Folder::new().run_on("run", &by_radii, &[]),
    ] {
        let result = run.json();
        assert_near(&result["total_dv_km_s"], 3.146_192, 5e-5);
        assert!((altitude_km(&result, 1) - 6544.6).abs() < 5.0);
        assert_flies_again(&result);
    }
    // The dates and the perilune together leave only the one.
    let result = grandtour(&["evaluate", "free-return", "--dates", dates, "--json"]).json();
    assert_near(&result["total_dv_km_s"], 3.146_192, 1e-5);
    assert_near(&result["encounters"][2]["entry_speed_km_s"], 10.997, 0.0005);
    let found_deg = parking_orbit_deg(&result);
    assert!(
        distance(&found_deg, &[359.1429, 28.5, 78.7155]) < 0.005,
        "{found_deg:?}"
    );
}

#[test]
fn free_returns_are_found_on_other_dates_inclinations_and_altitudes() {
    for (month, parking_km, inclination_deg, perilune_km) in [
        ("1969-07", 185, 32.5, 110.0),
        ("2031-11", 400, 51.6, 2000.0),
        ("2044-02", 250, 97.0, 15_000.0),
    ] {
        let fields = format!(
            r#"launch: (earliest: "{month}-01", latest: "{month}-28", parking_altitude_km: {parking_km},
                parking_inclination_deg: ({inclination_deg}, {inclination_deg})),
            legs: [(to: "Moon", days: (2, 6), min_altitude_km: {perilune_km}, max_altitude_km: {perilune_km}),
                (to: "Earth", days: (2, 6))]"#
        );
        let result = Folder::new().run_on("run", &fields, &[]).json();
        assert_near(&result["encounters"][1]["dv_km_s"], 0.0, 1e-5);
        assert!(
            (altitude_km(&result, 1) - perilune_km).abs() <= 0.1,
            "{month}"
        );
        assert!(
            (parking_orbit_deg(&result)[1] - inclination_deg).abs() <= 0.001,
            "{month}"
        );
        assert_flies_again(&result);
    }
}

#[test]
fn a_stay_in_lunar_orbit_is_charged_both_ways() {
    let fields = format!(
        r#"{JANUARY}, legs: [(to: "Moon"), (to: "Moon", stay: (altitude_km: 100)), (to: "Earth")]"#
    );
    let result = Folder::new().run_on("run", &fields, &[]).json();
    for end in [1, 2] {
        assert_near(&result["encounters"][end]["dv_km_s"], 0.81, 0.02);
    }
    assert_flies_again(&result);
}

/// On 2026-01-03 the Moon is 27° north of the equator.
#[test]
fn a_parking_orbit_that_cannot_hold_the_moon_is_infeasible() {
    let fields = r#"launch: (earliest: "2025-12-30", latest: "2025-12-30", parking_inclination_deg: (5, 5)),
        legs: [(to: "Moon", days: (4, 4))]"#;
    (Folder::new().run_on("run", fields, &[]))
        .assert_fails(3, &["parking_inclination_deg", "over the limit of 5°"]);
}

#[test]
fn what_conics_would_get_wrong_at_the_moon_is_refused() {
    let moon = r#"legs: [(to: "Moon")]"#;
    for (command, fields, phrase) in [
        (
            "run",
            format!("{moon}, fidelity: Perturbed"),
            "reaches too far",
        ),
        (
            "run",
            format!("{moon}, pareto: (objectives: [Dv, FlightTime])"),
            "too rough",
        ),
        (
            "run",
            r#"legs: [(to: "Moon", dsm: true)]"#.into(),
            "one coast",
        ),
        (
            "run",
            r#"legs: [(to: "Moon"), (to: "Moon")]"#.into(),
            "the way there and the way home",
        ),
        (
            "run",
            format!("{moon}, spacecraft: (launcher: [(0, 900), (9, 800)])"),
            "-2.2",
        ),
        ("sequences", moon.into(), "one moon"),
        ("porkchop", moon.into(), "about the Sun"),
    ] {
        let folder = Folder::new();
        folder.write("m.ron", format!("(format: 1, {JANUARY}, {fields})"));
        folder.run(&[command, "m.ron"]).assert_fails(2, &[phrase]);
    }
}

/// A flyby at 100 km turns a v∞ of 3 km/s by 27°, which is worth about 3 km²/s² of C3 at best.
#[test]
fn a_flyby_of_the_moon_lowers_the_launch_to_mars_at_both_fidelities() {
    let run = |legs: &str, flags: &[&str]| {
        let launch =
            r#"launch: (earliest: "2026-10-15", latest: "2026-11-15", parking_altitude_km: 200)"#;
        Folder::new()
            .run_on(
                "run",
                &format!("{launch}, legs: [{legs}], arrival: Flyby"),
                flags,
            )
            .json()
    };
    let direct_c3 = number(&run(r#"(to: "Mars")"#, &[])["launch_c3_km2_s2"]);
    let [conic, continuous] = ["conic", "continuous"].map(|fidelity| {
        let result = run(r#"(to: "Moon"), (to: "Mars")"#, &["--fidelity", fidelity]);
        assert!(result["fidelity"] == fidelity && result["centre"].is_null());
        assert_near(&result["launch_c3_km2_s2"], direct_c3 - 3.0, 0.5);
        number(&result["total_dv_km_s"])
    });
    assert!((conic - continuous).abs() < 0.02, "{conic}, {continuous}");
}

#[test]
fn a_result_of_a_flight_to_the_moon_about_the_sun_still_opens() {
    let folder = Folder::new();
    let to_mars = folder.run(&[
        "evaluate",
        "earth-mars",
        "--dates",
        "2020-07-30,2021-02-18",
        "--json",
    ]);
    let mut result: Value =
        serde_json::from_str(&to_mars.text().replace("\"Mars\"", "\"Moon\"")).unwrap();
    result["mission"]["legs"][0]["days"] = serde_json::json!([3.0, 6.0]);
    folder.write("old.json", result.to_string());
    assert!(
        folder
            .run(&["export", "old.json", "--format", "oem"])
            .text()
            .contains("CENTER_NAME = SUN")
    );
    assert!(
        folder
            .run(&["export", "old.json"])
            .text()
            .contains("Arrival  Moon")
    );
}
