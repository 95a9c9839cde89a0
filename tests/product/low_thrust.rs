//! Low-thrust missions, each flown again here from the numbers in its result.

use std::f64::consts::TAU;

use grandtour::{BurnKind, Outcome, State, propagate};
use serde_json::Value;

use crate::support::{Finished, Folder, distance, grandtour, norm, number, numbers, vector};

const SUN_MU: f64 = 132_712_440_041.279_42;
const AU_KM: f64 = 149_597_870.7;
const DAY_S: f64 = 86_400.0;
const GRAVITY_KM_S2: f64 = 0.009_806_65;

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// Runs an example after replacing some of its text.
fn run_edited(example: &str, edits: &[(&str, &str)]) -> Finished {
    let folder = Folder::new();
    let mut text = folder.run(&["examples", example]).text();
    for (old, new) in edits {
        assert!(text.contains(old), "{old}");
        text = text.replace(old, new);
    }
    folder.write("mine.ron", text);
    folder.run(&["run", "mine.ron", "--json", "--effort", "quick"])
}

/// Runs a mission's text at the quick effort, and leaves its result in `result.json`.
fn run_text(folder: &Folder, text: &str) -> Finished {
    folder.write("mine.ron", text);
    folder.run(&[
        "run",
        "mine.ron",
        "--json",
        "--effort",
        "quick",
        "-o",
        "result.json",
    ])
}

/// A rendezvous with Mars from a launch with no v∞, with more fields of the mission and of its engine.
fn to_mars(fields: &str, thrust_fields: &str) -> String {
    format!(
        r#"(format: 1, launch: (earliest: "2030-06-01", latest: "2031-06-01"),
            legs: [(to: "Mars", days: (150, 700), low_thrust: true)], {fields} low_thrust: ({thrust_fields}))"#
    )
}

/// The thrust in N and the specific impulse in s, by the distance in AU and the years since launch.
type Engine<'a> = &'a dyn Fn(f64, f64) -> (f64, f64);

/// The classical Runge-Kutta rule.
fn fly_segment(mut y: [f64; 7], segment: &Value, launch_s: f64, engine: Engine) -> [f64; 7] {
    const STEPS: u32 = 400;
    let (throttle, start_s) = (
        vector(&segment["throttle"]),
        number(&segment["start_tdb_s"]),
    );
    assert!(norm(&throttle) <= 1.0);
    let rates = |tdb_s: f64, y: [f64; 7]| -> [f64; 7] {
        let pull = -SUN_MU / norm(&y[..3]).powi(3);
        let (thrust_n, isp_s) =
            engine(norm(&y[..3]) / AU_KM, (tdb_s - launch_s) / (365.25 * DAY_S));
        std::array::from_fn(|i| match i {
            0..3 => y[i + 3],
            3..6 => pull * y[i - 3] + throttle[i - 3] * thrust_n * 1e-3 / y[6],
            _ => -norm(&throttle) * thrust_n * 1e-3 / (isp_s * GRAVITY_KM_S2),
        })
    };
    let step_s = (number(&segment["end_tdb_s"]) - start_s) / f64::from(STEPS);
    for step in 0..STEPS {
        let at = |k: [f64; 7], share: f64| {
            let tdb_s = start_s + (f64::from(step) + share) * step_s;
            rates(tdb_s, std::array::from_fn(|i| y[i] + share * step_s * k[i]))
        };
        let a = at([0.0; 7], 0.0);
        let b = at(a, 0.5);
        let c = at(b, 0.5);
        let d = at(c, 1.0);
        y = std::array::from_fn(|i| y[i] + step_s * (a[i] + 2.0 * (b[i] + c[i]) + d[i]) / 6.0);
    }
    y
}

/// Flies each low-thrust leg in one go, from its body and its v∞. It must end at the next body, with the
/// v∞ and the mass that the result gives, and each of its arcs must be a coast that touches it.
fn assert_flies(result: &Value, engine: Engine) {
    let flown = Outcome::from_json(&result.to_string()).unwrap().itinerary;
    assert!(flown.is_feasible() && result["thrust"]["final_mass_kg"] == result["final_mass_kg"]);
    for segments in list(&result["thrust"]["segments"]).chunk_by(|a, b| a["leg"] == b["leg"]) {
        let leg = number(&segments[0]["leg"]) as usize;
        let (from, to) = (&flown.encounters[leg], &flown.encounters[leg + 1]);
        let moving = |body: State, vinf: Option<[f64; 3]>, mass_kg: f64| -> [f64; 7] {
            std::array::from_fn(|i| match i {
                0..3 => body.r_km[i],
                3..6 => body.v_km_s[i - 3] + vinf.unwrap()[i - 3],
                _ => mass_kg,
            })
        };
        let mut y = moving(
            from.body_state,
            from.vinf_out_km_s,
            number(&segments[0]["start_mass_kg"]),
        );
        let arcs = flown.arcs.iter().filter(|arc| arc.leg == leg);
        for (segment, arc) in segments.iter().zip(arcs) {
            let touch = propagate(
                arc.start,
                number(&segment["start_tdb_s"]) - arc.start_tdb_s,
                SUN_MU,
            )
            .unwrap();
            assert!(distance(&touch.r_km, &y[..3]) < 20.0, "leg {leg}");
            y = fly_segment(y, segment, flown.encounters[0].tdb_s, engine);
        }
        let last = flown
            .burns
            .iter()
            .rfind(|burn| burn.leg == leg && burn.kind == BurnKind::Thrust);
        let end = moving(
            to.body_state,
            to.vinf_in_km_s,
            last.unwrap().mass_after_kg.unwrap(),
        );
        assert!(
            distance(&y[..3], &end[..3]) < 20.0,
            "leg {leg}: {} km",
            distance(&y[..3], &end[..3])
        );
        assert!(
            distance(&y[3..6], &end[3..6]) < 5e-6 && (y[6] - end[6]).abs() < 1e-3,
            "leg {leg}"
        );
    }
}

/// Of the examples' solar-electric engines: the power of arrays that lose 1.14 % a year.
fn aged(power_kw: f64, years: f64) -> f64 {
    power_kw * (1.0_f64 - 0.0114).powf(years)
}

fn warnings(result: &Value) -> String {
    result["warnings"].to_string()
}

#[test]
fn the_mars_rendezvous_has_the_known_mass_and_its_thrust_history_gets_there() {
    let folder = Folder::new();
    let result = folder
        .run(&["run", "mars-low-thrust", "--json", "-o", "mars.json"])
        .json();
    assert!((number(&result["final_mass_kg"]) - 603.4).abs() < 0.1);
    assert_flies(&result, &|_, _| (0.5, 2000.0));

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
    let refined = folder.run(&["refine", "mars.json", "--json"]).json();
    assert!(warnings(&refined).contains("Earth does not pull on that half"));
}

/// Tafazzol and Taheri (2024) give this departure, here as elements, and 2718.33 kg.
#[test]
fn dionysus_has_the_published_optimum_with_five_revolutions() {
    let earth = r#"(name: "Benchmark Earth", epoch: "2012-12-23 TDB", a_au: 0.9999879817, e: 0.0167167461,
        i_deg: 0.00088543, node_deg: 175.41017399, peri_deg: 287.61211912, mean_anomaly_deg: 348.77506497)"#;
    let result = run_edited("dionysus", &[(r#""Earth""#, earth)]).json();
    assert!((number(&result["final_mass_kg"]) - 2718.33).abs() < 0.15);
    assert_flies(&result, &|_, _| (0.32, 3000.0));
    let turns = |result: &Value| {
        let longitude = |segment: &Value| {
            let r_km = vector(&segment["start"]["r_km"]);
            r_km[1].atan2(r_km[0])
        };
        let pairs = list(&result["thrust"]["segments"]).windows(2);
        pairs
            .map(|pair| (longitude(&pair[1]) - longitude(&pair[0])).rem_euclid(TAU))
            .sum::<f64>()
            / TAU
    };
    assert_eq!(turns(&result).floor(), 5.0);
    let six = run_edited(
        "dionysus",
        &[("low_thrust: true", "low_thrust: true, revolutions: 6")],
    )
    .json();
    assert!(turns(&six).floor() == 6.0 && number(&six["final_mass_kg"]) < 2700.0);
}

/// With thrust to spare, two circular orbits in one plane are joined at the cost of Hohmann's transfer.
#[test]
fn a_strong_engine_costs_what_hohmanns_transfer_does() {
    let circle = |name: &str, au: f64| {
        format!(
            r#"(name: "{name}", epoch: "2030-01-01", a_au: {au}, e: 0, i_deg: 0, node_deg: 0, peri_deg: 0, mean_anomaly_deg: 0)"#
        )
    };
    let text = format!(
        r#"(format: 1, launch: (body: {}, earliest: "2030-01-01", latest: "2032-06-01"),
            legs: [(to: {}, days: (200, 900), low_thrust: true)], low_thrust: (engine: Constant(thrust_n: 30, isp_s: 3000)))"#,
        circle("Inner", 1.0),
        circle("Outer", 1.5)
    );
    let result = run_text(&Folder::new(), &text).json();
    let circular = |au: f64| (SUN_MU / (au * AU_KM)).sqrt();
    let hohmann = circular(1.0) * (1.2_f64.sqrt() - 1.0) + circular(1.5) * (1.0 - 0.8_f64.sqrt());
    let excess = number(&result["total_dv_km_s"]) / hohmann - 1.0;
    assert!((-1e-6..5e-4).contains(&excess), "{excess}");
    let segments = list(&result["thrust"]["segments"]);
    let last = segments
        .iter()
        .rfind(|segment| norm(&vector(&segment["throttle"])) > 0.01);
    let idle_s = number(&result["encounters"][1]["tdb_s"]) - number(&last.unwrap()["end_tdb_s"]);
    assert!(idle_s < 100.0 * DAY_S, "it waits beside its target");
}

#[test]
fn psyche_flies_by_its_throttle_table_and_keeps_its_coasts() {
    let result = run_edited("psyche", &[]).json();
    let levels = [
        (0.9, 0.05, 1000.0),
        (2.0, 0.12, 1400.0),
        (3.0, 0.19, 1650.0),
        (4.5, 0.27, 1800.0),
    ];
    assert_flies(&result, &|au, years| {
        let kw = (aged(30.0, years) / (au * au) - 0.8).min(4.5);
        let pair = levels.windows(2).find(|pair| kw <= pair[1].0).unwrap();
        let between = |of: fn((f64, f64, f64)) -> f64| {
            of(pair[0]) + (of(pair[1]) - of(pair[0])) * (kw - pair[0].0) / (pair[1].0 - pair[0].0)
        };
        let thrust_n = between(|level| level.1);
        (
            0.85 * thrust_n,
            thrust_n / between(|level| level.1 / level.2),
        )
    });
    let [launch_s, mars_s] = [0, 1].map(|index| number(&result["encounters"][index]["tdb_s"]));
    for segment in list(&result["thrust"]["segments"]) {
        let [from_s, to_s] = ["start_tdb_s", "end_tdb_s"].map(|end| number(&segment[end]));
        let is_clear = from_s > launch_s + 89.999 * DAY_S
            && (to_s < mars_s - 59.999 * DAY_S || from_s > mars_s + 6.999 * DAY_S);
        assert!(is_clear || norm(&vector(&segment["throttle"])) == 0.0);
    }
}

#[test]
fn the_quickest_flight_never_coasts_unless_its_propellant_is_short() {
    let folder = Folder::new();
    let coast_days = |result: &Value| -> f64 {
        let idle_s = |segment: &Value| {
            (1.0 - norm(&vector(&segment["throttle"])))
                * (number(&segment["end_tdb_s"]) - number(&segment["start_tdb_s"]))
        };
        list(&result["thrust"]["segments"])
            .iter()
            .map(idle_s)
            .sum::<f64>()
            / DAY_S
    };
    let quickest = run_text(&folder, &to_mars("goal: LeastTime,", "")).json();
    assert_flies(&quickest, &|_, _| (0.3, 3000.0));
    assert!(quickest["cost"] == quickest["flight_days"] && coast_days(&quickest) < 1.0);

    let dry_kg = number(&quickest["final_mass_kg"]) + 25.0;
    let thrifty = format!("goal: LeastTime, spacecraft: (dry_mass_kg: {dry_kg}),");
    let thrifty = run_text(&folder, &to_mars(&thrifty, "")).json();
    assert!((0.0..0.05).contains(&(number(&thrifty["final_mass_kg"]) - dry_kg)));
    assert!(number(&thrifty["cost"]) > number(&quickest["cost"]) && coast_days(&thrifty) > 10.0);

    let both = run_text(
        &folder,
        &to_mars("pareto: (objectives: [FlightTime, DeliveredMass]),", ""),
    )
    .json();
    let front: Vec<_> = (list(&both["front"]).iter())
        .map(|point| ["flight_days", "final_mass_kg"].map(|of| number(&point[of])))
        .collect();
    assert!(front.len() >= 4 && front.is_sorted_by(|a, b| a[0] < b[0] && a[1] < b[1]));
    assert!((front[0][0] - number(&quickest["cost"])).abs() < 0.1);
    assert!((front[front.len() - 1][1] - number(&both["final_mass_kg"])).abs() < 0.05);
}

#[test]
fn a_weak_capture_arrives_at_its_speed_and_saves_about_as_much() {
    let folder = Folder::new();
    let [matched, weak] =
        ["", "weak_capture_km_s: 0.3"].map(|field| run_text(&folder, &to_mars("", field)).json());
    assert_flies(&weak, &|_, _| (0.3, 3000.0));
    assert!((norm(&vector(&weak["encounters"][1]["vinf_in_km_s"])) - 0.3).abs() < 1e-4);
    let saved_km_s = number(&matched["total_dv_km_s"]) - number(&weak["total_dv_km_s"]);
    assert!((0.27..0.36).contains(&saved_km_s), "{saved_km_s}");
}

#[test]
fn the_thrust_and_the_time_that_a_weak_engine_is_advised_do_suffice() {
    let (folder, weak) = (
        Folder::new(),
        to_mars("", "engine: Constant(thrust_n: 0.06, isp_s: 3000)"),
    );
    let run = run_text(&folder, &weak);
    assert_eq!(run.code, Some(3));
    let advice = warnings(&serde_json::from_str(&run.stdout).unwrap());
    let after = |words: &str| -> f64 {
        advice
            .split(words)
            .nth(1)
            .expect(&advice)
            .split(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let (thrust_n, days) = (after("times the thrust ("), after("a flight of about "));
    for (share, code) in [(1.0, 0), (0.8, 3)] {
        let stronger = weak.replace("0.06", &(share * thrust_n).to_string());
        assert_eq!(run_text(&folder, &stronger).code, Some(code), "{advice}");
        let slower = weak.replace("700", &(share * days).to_string());
        assert_eq!(run_text(&folder, &slower).code, Some(code), "{advice}");
    }
}

/// Saturn's own 9.7 km/s bounds what a slow arrival there can lack.
#[test]
fn arrays_in_the_dark_are_named_with_a_near_miss() {
    let run = run_text(
        &Folder::new(),
        r#"(format: 1, launch: (earliest: "2030-01-01", latest: "2032-01-01", max_c3: 90),
            legs: [(to: "Saturn", days: (1500, 3500), low_thrust: true)],
            low_thrust: (engine: SolarElectric(power_kw: 10, isp_s: 3000, min_kw: 1)))"#,
    );
    run.assert_fails(3, &["the arrays give the engine no power"]);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(
        list(&result["violations"])
            .iter()
            .map(|broken| number(&broken["value"]))
            .sum::<f64>()
            < 9.7
    );
}

#[test]
fn the_exported_path_is_the_integrated_one() {
    let folder = Folder::new();
    let result = run_text(&folder, &to_mars("", "segments: 8")).json();
    folder
        .run(&["export", "result.json", "-o", "path.oem"])
        .text();
    for segment in list(&result["thrust"]["segments"]) {
        // Its middle, where the conics of the arcs are furthest from it.
        let (start, mut half) = (&segment["start"], segment.clone());
        let middle_s = number(&segment["start_tdb_s"]).midpoint(number(&segment["end_tdb_s"]));
        half["end_tdb_s"] = middle_s.into();
        let y = [
            vector(&start["r_km"]),
            vector(&start["v_km_s"]),
            vec![number(&segment["start_mass_kg"])],
        ]
        .concat();
        let y = fly_segment(y.try_into().unwrap(), &half, 0.0, &|_, _| (0.3, 3000.0));
        let date = format!("JD {} TDB", 2_451_545.0 + middle_s / DAY_S);
        let exported = numbers(&folder.run(&["track", "path.oem", "--at", &date]).text());
        assert!(distance(&exported[0][1..4], &y[..3]) < 5.0);
    }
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
            "thrust",
            "times the thrust",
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
    let folder = Folder::new();
    let result = folder
        .run(&["run", "dawn", "--json", "-o", "dawn.json"])
        .json();
    assert_flies(&result, &|au, years| {
        let spare_kw = aged(10.3, years) * (1.0 - (-13.67 / (au * au)).exp()) / (au * au) - 0.5;
        (
            0.95 * 2.0 * 0.55 * spare_kw.min(2.5) / (3100.0 * GRAVITY_KM_S2),
            3100.0,
        )
    });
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

    let refined = folder.run(&["refine", "dawn.json", "--json"]).json();
    assert!(refined["fidelity"] == "continuous" && number(&refined["gap"]["position_km"]) < 1.0);
    assert!((number(&refined["final_mass_kg"]) - number(&result["final_mass_kg"])).abs() < 2.0);
    // The second leg sets out from the periapsis itself.
    let (mars, mut segments) = (
        &refined["encounters"][1],
        list(&refined["thrust"]["segments"]).iter(),
    );
    let start = &segments.find(|segment| segment["leg"] == 1).unwrap()["start"];
    let radius_km = distance(
        &vector(&start["r_km"]),
        &vector(&mars["body_state"]["r_km"]),
    );
    assert!((radius_km - number(&mars["periapsis_km"])).abs() < 0.01 && radius_km > 3396.0 + 300.0);
}

#[test]
fn the_asteroid_comes_home_and_is_paid_for_by_the_rocket_equation() {
    let result = grandtour(&["run", "asteroid-retrieval", "--json"]).json();
    assert_flies(&result, &|_, _| (2.16, 2750.0));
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
        .run(&[
            "run",
            "mixed.ron",
            "--json",
            "--effort",
            "quick",
            "-o",
            "mixed.json",
        ])
        .json();
    assert_flies(&result, &|_, years| {
        (
            2.0 * 0.6 * 15.0 * (1.0_f64 - 0.017_564).powf(years) / (3000.0 * GRAVITY_KM_S2),
            3000.0,
        )
    });
    let refined = folder.run(&["refine", "mixed.json", "--json"]).json();
    assert!(
        (number(&refined["final_mass_kg"]) / number(&result["final_mass_kg"]) - 1.0).abs() < 0.02
    );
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
        (
            ("low_thrust: true", "revolutions: 2"),
            "legs[0].revolutions is 2, which needs low_thrust: true",
        ),
        (
            ("segments: 60", "coast_after_launch_days: 400"),
            "the forced coasts of 400 and 0 days need 401",
        ),
        (
            (
                "Constant(thrust_n: 0.5, isp_s: 2000)",
                "ThrottleTable(power_kw: 5, levels: [(2, 0.1, 3000), (1, 0.2, 3000)])",
            ),
            "low_thrust.engine.levels[1] has 1 kW",
        ),
        (
            (
                "Constant(thrust_n: 0.5, isp_s: 2000)",
                "SolarElectric(power_kw: 5, isp_s: 3000, array: Table([(1, 1), (2, -1)]))",
            ),
            "low_thrust.engine.array[1] is (2, -1)",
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
