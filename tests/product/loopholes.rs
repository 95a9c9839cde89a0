//! Missions on which an optimiser would find a hole in the model, and what is said of doubtful results.

use serde_json::Value;

use crate::support::*;

/// Launch and arrival v∞ of the best direct flight to Mars in 2020, from DE440.
const DIRECT_TO_MARS_KM_S: f64 = 6.31;
const EARTH_MU_KM3_S2: f64 = 398_600.435;
const WINDOW_2020: &str = r#"earliest: "2020-01-01", latest: "2021-01-01""#;

fn run(name: &str, flags: &[&str]) -> Finished {
    grandtour(&[&["run", &mission(name), "--json"], flags].concat())
}

/// The speeds in and out of an encounter.
fn speeds(encounter: &Value) -> [f64; 2] {
    ["vinf_in_km_s", "vinf_out_km_s"].map(|side| norm(&vector(&encounter[side])))
}

fn oberth_burn_km_s([before, after]: [f64; 2], periapsis_km: f64) -> f64 {
    let at_periapsis = |vinf: f64| (vinf * vinf + 2.0 * EARTH_MU_KM3_S2 / periapsis_km).sqrt();
    (at_periapsis(after) - at_periapsis(before)).abs()
}

#[track_caller]
fn assert_leaves_each_planet(result: &Value) {
    let encounters = result["encounters"].as_array().unwrap();
    for flyby in &encounters[1..encounters.len() - 1] {
        assert!(speeds(flyby).iter().all(|speed| *speed >= 0.6), "{flyby}");
    }
}

/// Deep-space burns between returns can pump v∞ up and down, which is a real gain. Without them,
/// no route beats Hohmann's transfer to Mars at its perihelion, which has 4.5 km/s of v∞ in all.
#[test]
fn no_route_to_mars_wins_by_staying_beside_a_planet() {
    let fields = format!(
        r#"launch: ({WINDOW_2020}), legs: [(to: "Mars")], sequences: (max_flybys: 2, refine: 0)"#
    );
    let list = Folder::new().run_on("sequences", &fields, &[]).json();
    let rows = list["rows"].as_array().unwrap();
    for row in rows.iter().filter(|row| row["feasible"] == true) {
        assert_leaves_each_planet(row);
        assert!(
            number(&row["cost"]) > 4.5,
            "{} costs {}",
            row["route"],
            row["cost"]
        );
        assert!(number(&row["launch_c3_km2_s2"]) >= 0.36, "{}", row["route"]);
    }
    let direct = rows.iter().find(|row| row["route"] == "E-Ma").unwrap();
    assert!((number(&direct["cost"]) - DIRECT_TO_MARS_KM_S).abs() < 0.01);

    let result = run("rides-along", &[]).json();
    assert_leaves_each_planet(&result);
    assert!(number(&result["cost"]) > 4.5);
}

/// Juno left with a C3 of 31 and came back at 10 km/s.
#[test]
fn a_return_to_earth_on_the_way_to_jupiter_comes_out_like_junos() {
    let result = run("never-leaves-earth", &[]).json();
    assert!((25.0..33.0).contains(&number(&result["launch_c3_km2_s2"])));
    assert!(speeds(&result["encounters"][1])[0] > 8.5);
}

#[test]
fn speed_gained_straight_after_launch_costs_what_the_launch_would_unless_it_is_beyond_the_launcher()
{
    let charge = |launch: &str, fidelity: &str| {
        let fields = format!(
            r#"launch: ({WINDOW_2020}{launch}), legs: [(to: "Earth", max_revs: 1), (to: "Mars")]"#
        );
        let dates = "2019-07-30T06:00,2020-07-29T12:09,2021-02-18";
        let result = Folder::new()
            .run_on(
                "evaluate",
                &fields,
                &["--dates", dates, "--fidelity", fidelity],
            )
            .json();
        let flyby = &result["encounters"][1];
        (
            speeds(flyby),
            number(&flyby["periapsis_km"]),
            number(&flyby["dv_km_s"]),
        )
    };
    for fidelity in ["conic", "continuous"] {
        // The launcher's 2 km/s is not charged, so the flyby must give the rest of 3.8.
        let (speeds, periapsis_km, dv_km_s) = charge(", free_c3: 4, max_c3: 4", fidelity);
        assert!(speeds[1] - speeds[0] > 1.5);
        assert!(
            (dv_km_s - oberth_burn_km_s(speeds, periapsis_km)).abs() < 1e-3,
            "{fidelity}"
        );
        let ([before, after], _, dv_km_s) = charge("", fidelity);
        assert!(dv_km_s >= after - before - 1e-9, "{fidelity}");
    }
}

#[test]
fn a_leg_between_earth_and_the_moon_is_refused_about_the_sun_but_juices_double_flyby_is_flown() {
    for (centre, legs) in [
        (r#"centre: "Sun","#, r#"(to: "Moon")"#),
        (
            r#"centre: "Sun","#,
            r#"(to: "Moon", days: (2, 5)), (to: "Earth")"#,
        ),
        ("", r#"(to: "Moon"), (to: "Earth"), (to: "Mars")"#),
    ] {
        let fields = format!("{centre} launch: ({WINDOW_2020}), legs: [{legs}], arrival: Flyby");
        Folder::new()
            .run_on("run", &fields, &[])
            .assert_fails(2, &["].to", "orbit about Earth"]);
    }
    let juice = run(
        "juice-moon-earth",
        &["--fidelity", "continuous", "--effort", "quick"],
    )
    .json();
    assert_eq!(juice["fidelity"], "continuous");
    assert!(!warns(&juice, &["Moon is met"]));
}

#[test]
fn a_pass_under_the_surface_cannot_be_missed_in_any_output() {
    let folder = Folder::new();
    let text = folder
        .run(&["run", &mission("through-mars"), "-o", "r.json"])
        .text();
    let html = folder.run(&["export", "r.json", "--format", "html"]).text();
    for output in [text, html, folder.read("r.json")] {
        assert!(output.contains("CANNOT BE FLOWN") && output.contains("2915 km under the surface"));
    }
}

#[test]
fn orbits_that_are_not_bound_and_flybys_that_do_nothing_are_warned_of() {
    assert!(warns(
        &run("capture-too-wide", &[]).json(),
        &["capture orbit at Mars is not bound"]
    ));
    let quick = |example| grandtour(&["run", example, "--effort", "quick", "--json"]).json();
    assert!(warns(&quick("galileo"), &["not bound"]) && !warns(&quick("juno"), &["not bound"]));
    let idle = format!(
        r#"launch: ({WINDOW_2020}), legs: [(to: "Mars", min_altitude_km: 2000000), (to: "Ceres", dsm: true)], arrival: Flyby"#
    );
    let result = Folder::new()
        .run_on("run", &idle, &["--effort", "quick"])
        .json();
    assert!(warns(
        &result,
        &["flyby of Mars", "outside the sphere of influence"]
    ));
}

#[test]
fn a_return_with_no_burn_and_no_revolution_gets_a_hint() {
    let finished = run("juice-bodies-only", &["--effort", "quick"]);
    let result = serde_json::from_str(&finished.stdout).unwrap();
    assert!(warns(
        &result,
        &["leg 1 returns to Earth", "dsm", "max_revs"]
    ));
}

#[test]
fn a_launch_that_only_waits_for_its_burn_is_feasible_but_warned_of() {
    let fields = format!(r#"launch: ({WINDOW_2020}, max_c3: 0), legs: [(to: "Venus", dsm: true)]"#);
    let result = Folder::new()
        .run_on("run", &fields, &["--effort", "quick"])
        .json();
    assert!(warns(&result, &["only waits beside Earth"]));
}

#[test]
fn a_deep_space_burn_beside_the_launch_planet_is_warned_of() {
    let fields = r#"launch: (earliest: "2020-06-01", latest: "2020-09-01", max_c3: 0),
        legs: [(to: "Mars", dsm: true, days: (150, 260))]"#;
    let result = Folder::new().run_on("run", fields, &[]).json();
    assert!(warns(&result, &["deep-space burn", "is made beside Earth"]));
}

/// Waiting beside Earth for next year's window would cost nothing at all.
#[test]
fn a_launch_before_a_burn_leaves_the_planet_if_it_can() {
    let fields = r#"launch: (earliest: "2019-11-01", latest: "2019-11-10"),
        legs: [(to: "Mars", dsm: true, days: (400, 520))]"#;
    let result = Folder::new().run_on("run", fields, &[]).json();
    assert!(number(&result["launch_c3_km2_s2"]) >= 0.36);
    assert!(!warns(&result, &["only waits"]));
}

/// Three turns of a one-year orbit would wait for a better window at no cost, passing Earth twice.
#[test]
fn no_route_meets_a_planet_more_often_than_it_says() {
    let fields = r#"launch: (earliest: "2028-01-01", latest: "2029-12-31", parking_altitude_km: 200),
        legs: [(to: "Venus")], arrival: Capture(periapsis_km: 6302, eccentricity: 0.95),
        sequences: (via: ["Earth"], max_flybys: 2)"#;
    let ranking = Folder::new().run_on("sequences", fields, &[]).json();
    for row in ranking["rows"].as_array().unwrap() {
        let arcs = row["arcs"].as_array().unwrap();
        for arc in arcs {
            let days = (number(&arc["end_tdb_s"]) - number(&arc["start_tdb_s"])) / 86_400.0;
            let [r_km, v_km_s] = ["r0_km", "v0_km_s"].map(|vector| {
                let parts = arc[vector].as_array().unwrap().iter();
                parts.map(|part| number(part).powi(2)).sum::<f64>().sqrt()
            });
            let axis_au = 1.0 / (2.0 / r_km - v_km_s * v_km_s / 1.327_124_4e11) / 1.495_978_7e8;
            let keeps_pace = (axis_au - 1.0).abs() < 2e-4;
            assert!(!keeps_pace || days < 400.0, "{}", row["route"]);
        }
    }
}

/// The cheapest way back to Earth after exactly two years is two turns of a one-year orbit.
#[test]
fn a_return_that_meets_its_planet_on_the_way_is_warned_of() {
    let fields =
        format!(r#"launch: ({WINDOW_2020}), legs: [(to: "Earth", max_revs: 2, days: (730, 731))]"#);
    let result = Folder::new().run_on("run", &fields, &[]).json();
    assert!(warns(
        &result,
        &["leg 1 passes through the sphere of influence of Earth"]
    ));
}

#[test]
fn a_sequence_search_refuses_what_it_would_lose() {
    for (example, phrase) in [
        ("mars-round-trip", "stay"),
        ("dawn", "low_thrust"),
        ("solar-oberth", "Sun"),
    ] {
        grandtour(&["sequences", example, "--max-flybys", "1"]).assert_fails(2, &["legs[", phrase]);
    }
    let weighted = format!(r#"launch: ({WINDOW_2020}), legs: [(to: "Mars", cost: (time: 1))]"#);
    Folder::new()
        .run_on("sequences", &weighted, &[])
        .assert_fails(2, &["legs[0].cost"]);
}

#[test]
fn the_polish_never_delivers_worse_than_the_search_found() {
    for (name, unpolished) in [("polish-flip-1", 18.85), ("polish-flip-2", 10.72)] {
        for seed in ["1", "2", "3"] {
            let result = run(name, &["--seed", seed]).json();
            let (cost, plotted) = (number(&result["cost"]), plotted_best(&result));
            assert!(
                cost <= plotted + 1e-3,
                "{name}, seed {seed}: {cost} for {plotted}"
            );
            assert!(seed != "1" || cost < unpolished + 0.005, "{name}: {cost}");
        }
    }
}

fn plotted_best(result: &Value) -> f64 {
    let samples = result["history"]["overall"]["samples"].as_array().unwrap();
    samples
        .iter()
        .map(|sample| number(&sample["best"]))
        .fold(f64::MAX, f64::min)
}

#[test]
fn infeasible_members_are_not_plotted_as_the_best() {
    let result = run("history-below-result", &["--effort", "quick"]).json();
    let (cost, plotted) = (number(&result["cost"]), plotted_best(&result));
    assert!(
        (cost - 1e-4..cost * 1.01).contains(&plotted),
        "{plotted} for {cost}"
    );
}

#[test]
fn a_broken_limit_is_told_once() {
    let folder = Folder::new();
    folder.write("mars.ron", mars_mission("limits: (max_total_dv_km_s: 1)"));
    let finished = folder.run(&["run", "mars.ron"]);
    finished.assert_fails(3, &["over the limit of 1 km/s"]);
    assert!(finished.stdout.contains("Infeasible") && !finished.stdout.contains("over the limit"));
}

#[test]
fn refining_keeps_the_warnings_that_still_hold_and_drops_the_others() {
    let folder = Folder::new();
    let fields = r#"launch: (earliest: "2040-01-01", latest: "2042-01-01"), legs: [(to: "Ceres")], arrival: Capture(periapsis_km: 50000000, eccentricity: 0)"#;
    let conic = folder.run_on("run", fields, &["-o", "r.json"]).json();
    assert!(warns(&conic, &["higher fidelity"]) && warns(&conic, &["not bound"]));
    let refined = folder.run(&["refine", "r.json", "--json"]).json();
    assert!(!warns(&refined, &["higher fidelity"]) && warns(&refined, &["not bound"]));
}

#[test]
fn the_opening_example_flies_past_neptune() {
    let result = grandtour(&["run", "voyager2-stops", "--json"]).json();
    assert_eq!(result["encounters"][4]["dv_km_s"], 0.0);
}

#[test]
fn a_stored_result_that_never_left_earth_opens_whole_with_a_warning() {
    let stored = sample("result-format-1-beside-earth.json");
    let result = grandtour(&["export", &stored, "--format", "json"]).json();
    assert!((number(&result["cost"]) - 3.2408).abs() < 1e-4);
    assert!(warns(&result, &["CANNOT BE FLOWN", "never leaves"]));
}
