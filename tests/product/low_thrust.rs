//! Low-thrust missions, each flown again here from the numbers in its result.

use grandtour::{Outcome, State, propagate};
use serde_json::Value;

use crate::support::{Folder, distance, grandtour, norm, number, numbers, vector};

const SUN_MU: f64 = 132_712_440_041.279_42;
const GRAVITY_KM_S2: f64 = 0.009_806_65;

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Runs an example after replacing some of its text.
fn run_edited(example: &str, edits: &[(&str, &str)]) -> crate::support::Finished {
    let folder = Folder::new();
    let mut text = folder.run(&["examples", example]).text();
    for (old, new) in edits {
        assert!(text.contains(old), "{old}");
        text = text.replace(old, new);
    }
    folder.write("mine.ron", text);
    folder.run(&["run", "mine.ron", "--json", "--effort", "quick"])
}

/// Each arc is a coast that starts where the last one ended, and each change of velocity is paid for.
fn assert_joins_up(result: &Value) {
    let outcome = Outcome::from_json(&result.to_string()).unwrap();
    let (arcs, burns) = (&outcome.itinerary.arcs, &outcome.itinerary.burns);
    for (index, arc) in arcs.iter().enumerate() {
        let end: State = propagate(arc.start, arc.end_tdb_s - arc.start_tdb_s, SUN_MU).unwrap();
        assert!(distance(&end.r_km, &arc.end.r_km) < 1.0, "arc {index}");
        if let Some(next) = arcs.get(index + 1).filter(|next| next.leg == arc.leg) {
            assert_eq!(next.start.r_km, arc.end.r_km);
            let jump = distance(&next.start.v_km_s, &end.v_km_s);
            assert!(
                (jump - burns[index + 1].dv_km_s).abs() < 1e-6,
                "burn {index}"
            );
        }
    }
    for segment in list(&result["thrust"]["segments"]) {
        assert!(norm(&vector(&segment["throttle"])) <= 1.0);
    }
}

/// The classical Runge-Kutta rule, for an engine of constant thrust.
fn fly_segment(mut y: [f64; 7], segment: &Value, thrust_n: f64, isp_s: f64) -> [f64; 7] {
    let throttle = vector(&segment["throttle"]);
    let rates = |y: [f64; 7]| -> [f64; 7] {
        let pull = -SUN_MU / norm(&y[..3]).powi(3);
        std::array::from_fn(|i| match i {
            0..3 => y[i + 3],
            3..6 => pull * y[i - 3] + throttle[i - 3] * thrust_n * 1e-3 / y[6],
            _ => -norm(&throttle) * thrust_n * 1e-3 / (isp_s * GRAVITY_KM_S2),
        })
    };
    let step_s = (number(&segment["end_tdb_s"]) - number(&segment["start_tdb_s"])) / 100.0;
    for _ in 0..100 {
        let moved = |k: [f64; 7], share: f64| std::array::from_fn(|i| y[i] + share * step_s * k[i]);
        let a = rates(y);
        let b = rates(moved(a, 0.5));
        let c = rates(moved(b, 0.5));
        let d = rates(moved(c, 1.0));
        y = moved(
            std::array::from_fn(|i| a[i] + 2.0 * (b[i] + c[i]) + d[i]),
            1.0 / 6.0,
        );
    }
    y
}

#[test]
fn the_mars_rendezvous_has_the_known_mass_and_its_thrust_history_gets_there() {
    let folder = Folder::new();
    let result = folder
        .run(&["run", "mars-low-thrust", "--json", "-o", "mars.json"])
        .json();
    assert!((number(&result["final_mass_kg"]) - 603.4).abs() < 0.1);
    assert_joins_up(&result);

    let state = |body, date| {
        let state = grandtour(&["state", body, date, "--json"]).json();
        [vector(&state["r_km"]), vector(&state["v_km_s"])].concat()
    };
    let earth = state("Earth", "2007-04-10 12:00 TDB");
    let mars = state("Mars", "2008-03-24 07:04:48 TDB");
    let start = std::array::from_fn(|i| earth.get(i).copied().unwrap_or(1000.0));
    let segments = list(&result["thrust"]["segments"]).iter();
    let end = segments.fold(start, |y, segment| fly_segment(y, segment, 0.5, 2000.0));
    assert!(distance(&end[..3], &mars[..3]) < 2.0 && distance(&end[3..6], &mars[3..]) < 1e-6);
    assert!((end[6] - 603.4).abs() < 0.1);

    let table = numbers(&folder.run(&["export", "mars.json", "-f", "thrust"]).text());
    assert!(table.len() == 60 && (table[0][10] - 1000.0).abs() < 1e-6);
    assert!(
        folder
            .run(&["export", "mars.json"])
            .text()
            .contains("Thrust arc")
    );
    assert!(
        folder
            .run(&["export", "mars.json", "--plot", "throttle"])
            .text()
            .contains("Throttle")
    );
    folder
        .run(&["export", "mars.json", "--plot", "power"])
        .assert_fails(2, &["solar or nuclear"]);
    folder
        .run(&["refine", "mars.json"])
        .assert_fails(3, &["low thrust"]);
}

#[test]
fn too_little_thrust_time_or_propellant_is_infeasible_by_a_stated_amount() {
    for (edit, limit, phrase) in [
        (
            ("thrust_n: 0.5", "thrust_n: 0.1"),
            "thrust",
            "more than the engine can give",
        ),
        (
            ("(348.795, 348.795)", "(60, 60)"),
            "position_miss",
            "km over the limit",
        ),
        (
            ("mass_kg: 1000", "mass_kg: 1000, dry_mass_kg: 700"),
            "dry_mass",
            "kg under the limit of 700",
        ),
    ] {
        let run = run_edited("mars-low-thrust", &[edit, ("segments: 60", "segments: 16")]);
        run.assert_fails(3, &[phrase]);
        let result: Value = serde_json::from_str(&run.stdout).unwrap();
        assert_eq!(result["feasible"], false);
        assert!(
            list(&result["violations"])
                .iter()
                .any(|broken| broken["limit"] == limit)
        );
    }
}

#[test]
fn an_estimate_says_that_it_is_one_and_is_not_feasible() {
    let folder = Folder::new();
    let text = folder.run(&["examples", "mars-low-thrust"]).text();
    folder.write("quick.ron", text.replace("segments: 60", "model: Estimate"));
    let run = folder.run(&["run", "quick.ron"]);
    assert_eq!(run.code, Some(3));
    assert!(
        run.stdout
            .contains("an estimate from exponential sinusoids")
    );
}

#[test]
fn dawn_is_feasible_from_its_bounds_with_an_unpowered_flyby() {
    let result = grandtour(&["run", "dawn", "--json"]).json();
    assert_joins_up(&result);
    let [launch, mars, vesta] = list(&result["encounters"]) else {
        panic!("three encounters")
    };
    let speed = |encounter: &Value, side: &str| norm(&vector(&encounter[side]));
    assert!(speed(launch, "vinf_out_km_s").powi(2) < 11.4001);
    assert!((speed(mars, "vinf_in_km_s") - speed(mars, "vinf_out_km_s")).abs() < 1e-4);
    assert!(number(&mars["periapsis_km"]) > 3396.0 + 300.0);
    assert!(speed(vesta, "vinf_in_km_s") < 1e-4);
    // The flown Dawn used about 250 kg of xenon to reach Vesta.
    assert!((150.0..300.0).contains(&(1218.0 - number(&result["final_mass_kg"]))));
}

#[test]
fn the_asteroid_comes_home_and_is_paid_for_by_the_rocket_equation() {
    let result = grandtour(&["run", "asteroid-retrieval", "--json"]).json();
    assert_joins_up(&result);
    let share = |leg: u64| {
        let burns = list(&result["burns"])
            .iter()
            .filter(|burn| burn["leg"] == leg);
        let dv_km_s: f64 = burns.map(|burn| number(&burn["dv_km_s"])).sum();
        (-dv_km_s / (2750.0 * GRAVITY_KM_S2)).exp()
    };
    let expected_kg = (15_000.0 * share(0) + 500_000.0) * share(2);
    assert!((number(&result["final_mass_kg"]) - expected_kg).abs() < 0.5);
    assert!(expected_kg > 513_850.0);
    assert!(norm(&vector(&result["encounters"][3]["vinf_in_km_s"])).powi(2) <= 2.0);
}

#[test]
fn low_thrust_mixes_with_an_impulsive_leg_a_launcher_and_a_capture() {
    let folder = Folder::new();
    folder.write(
        "mixed.ron",
        r#"(format: 1,
            launch: (earliest: "2028-01-01", latest: "2029-12-31"),
            legs: [
                (to: "Earth", days: (380, 620), low_thrust: true),
                (to: "Jupiter", days: (700, 1200), dsm: true),
            ],
            arrival: Capture(periapsis_km: 100000, eccentricity: 0.99),
            limits: (max_days: 1500, min_sun_distance_au: 0.85),
            spacecraft: (mass_kg: 3000, isp_s: 320, launcher: [(0, 3000), (40, 1400)]),
            low_thrust: (engine: NuclearElectric(power_kw: 15, isp_s: 3000), segments: 20))"#,
    );
    let result = folder
        .run(&["run", "mixed.ron", "--json", "--effort", "quick"])
        .json();
    assert_joins_up(&result);
    let mut mass_kg = 3000.0 - 40.0 * number(&result["launch_c3_km2_s2"]);
    for burn in &list(&result["burns"])[1..] {
        let isp_s = if burn["kind"] == "thrust" {
            3000.0
        } else {
            320.0
        };
        mass_kg *= (-number(&burn["dv_km_s"]) / (isp_s * GRAVITY_KM_S2)).exp();
    }
    assert!((number(&result["final_mass_kg"]) - mass_kg).abs() < 1e-6);
    assert!(mass_kg > 1500.0 && number(&result["flight_days"]) <= 1500.0);
}

#[test]
fn wrong_engines_and_legs_are_named() {
    for (edit, phrase) in [
        (
            ("thrust_n: 0.5", "thrust_n: -1"),
            "low_thrust.engine.thrust_n is -1.0; it must be from",
        ),
        (
            ("segments: 60", "segments: 0"),
            "low_thrust.segments is 0; it must be from 4 to 200",
        ),
        (("Constant(", "Konstant("), "did you mean `Constant`"),
        (
            ("low_thrust: true", "low_thrust: true, dsm: true"),
            "legs[0].low_thrust",
        ),
        (
            ("to: \"Mars\"", "to: \"200 AU\""),
            "needs a body or a fixed point",
        ),
    ] {
        run_edited("mars-low-thrust", &[edit]).assert_fails(2, &[phrase]);
    }
}
