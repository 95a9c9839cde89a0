//! Default leg times, how they widen, and what a result says of its bounds.

use crate::support::*;

const DAY_S: f64 = 86_400.0;

/// Each cost is one that was reached inside bounds drawn by hand around the real mission.
#[test]
fn real_missions_are_found_with_no_leg_times_given() {
    for (name, reachable) in [
        ("uranus", 1.3913),
        ("dragonfly", 0.7006),
        ("oumuamua", 18.6748),
        ("juice", 1.5948),
    ] {
        let cost = number(&grandtour(&["run", &mission(name), "--json"]).json()["cost"]);
        assert!(cost < reachable + 0.005, "{name}: {cost}");
    }
}

#[test]
fn the_bounds_are_shown_and_hold_the_result() {
    let folder = Folder::new();
    let fields = r#"launch: (earliest: "2000-01-01 12:00 TDB", latest: "2001-01-01 12:00 TDB"), legs: [(to: "Venus", days: (90, 400)), (to: "Mars")]"#;
    let result = folder.run_on("run", fields, &["-o", "r.json"]).json();
    let bounds = &result["bounds"];
    assert_eq!(vector(&bounds["launch_tdb_s"]), [0.0, 366.0 * DAY_S]);
    assert_eq!(vector(&bounds["leg_days"][0]), [90.0, 400.0]);
    let default = vector(&bounds["leg_days"][1]);
    let time_s = |encounter: usize| number(&result["encounters"][encounter]["tdb_s"]);
    assert!((default[0]..default[1]).contains(&((time_s(2) - time_s(1)) / DAY_S)));
    let text = folder.run(&["export", "r.json"]).text();
    let shown = format!(
        "90–400 days to Venus, {}–{} days to Mars (default)",
        default[0], default[1]
    );
    assert!(text.contains(&shown), "{text}");
}

#[test]
fn a_default_that_the_best_presses_on_is_widened() {
    // Time is so dear that the best flight is shorter than any mission would begin by trying.
    let hurried = |days: &str| {
        let fields = format!(
            r#"launch: (earliest: "2020-06-01", latest: "2020-12-01"), legs: [(to: "Mars"{days})], arrival: Flyby, cost: (time: 3)"#
        );
        Folder::new().run_on("run", &fields, &[]).json()
    };
    let (default, wide) = (hurried(""), hurried(", days: (1, 400)"));
    assert!(number(&wide["flight_days"]) < 20.0);
    assert!((number(&default["cost"]) - number(&wide["cost"])).abs() < 1e-3);
    assert!(number(&default["bounds"]["leg_days"][0][0]) < number(&default["flight_days"]));
    assert!(!warns(&default, &["bound"]));
}

#[test]
fn a_cost_that_falls_for_ever_ends_on_the_widest_default_and_says_so() {
    let fields = r#"launch: (earliest: "2030-01-01", latest: "2031-01-01"), legs: [(to: "500 AU")], arrival: Flyby"#;
    let result = Folder::new()
        .run_on("run", fields, &["--effort", "quick"])
        .json();
    assert!(warns(&result, &["default bound", "longest time of leg 1"]));
}

#[test]
fn a_result_on_the_missions_own_bound_says_which() {
    let run = |days: &str, limits: &str| {
        let fields = format!(
            r#"launch: (earliest: "2020-06-01", latest: "2020-09-01"), legs: [(to: "Mars", days: {days})], limits: ({limits})"#
        );
        Folder::new().run_on("run", &fields, &[]).json()
    };
    assert!(warns(
        &run("(100, 150)", ""),
        &["longest time of leg 1, 150 days"]
    ));
    let hurried = run("(100, 300)", r#"latest_arrival: "2021-01-01""#);
    assert!(warns(&hurried, &["latest_arrival", "start of 2021-01-01"]));
    assert_eq!(
        run("(100, 300)", "")["warnings"].as_array().unwrap().len(),
        0
    );
}

#[test]
fn defaults_that_reach_past_the_ephemeris_are_no_reason_to_refuse() {
    let run = |fields| Folder::new().run_on("run", fields, &["--effort", "quick"]);
    let tour = grandtour(&["run", &mission("refused-though-valid"), "--effort", "quick"]);
    assert!(tour.stdout.contains("Bounds searched"), "{}", tour.stderr);
    let late =
        run(r#"launch: (earliest: "2180-01-01", latest: "2181-01-01"), legs: [(to: "Neptune")]"#)
            .json();
    assert!(warns(&late, &["end of the ephemeris"]));
    run(r#"launch: (earliest: "2180-01-01", latest: "2181-01-01"), legs: [(to: "Neptune", days: (100, 9000))]"#)
        .assert_fails(2, &["legs[0].days", "ephemeris"]);
}

/// The sample's points are shares of the first release's default bounds. It had found a cost of 12.1371.
#[test]
fn an_old_checkpoint_with_default_bounds_resumes_with_what_it_had_found() {
    let folder = Folder::new();
    folder.write(
        "state",
        std::fs::read(sample("checkpoint-format-1-defaults")).unwrap(),
    );
    let mission = sample("checkpoint-format-1-defaults.ron");
    let resumed = folder.run(&[
        "run",
        &mission,
        "--checkpoint",
        "state",
        "--time-limit",
        "1e-9",
        "--json",
    ]);
    assert!(resumed.stderr.contains("resuming"));
    assert!(number(&resumed.json()["cost"]) < 12.1372);
}
