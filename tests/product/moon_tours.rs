//! Tours of Jupiter's and Saturn's moons, on the command line.

use grandtour::{Body, Ephemeris, Epoch, Outcome, Planet, propagate};
use serde_json::Value;

use crate::support::*;

const TO_GANYMEDE: &str = r#"launch: (body: "Jupiter", earliest: "2031-07-01", latest: "2031-07-09"),
    legs: [(to: "Ganymede")]"#;

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

/// From the first state alone: the moons are the ephemeris's, the arcs Kepler's, and each flyby is unpowered and
/// high enough for its turn.
fn assert_flies(result: &str, planet: Planet, lowest_km: f64) -> Outcome {
    let outcome = Outcome::from_json(result).unwrap();
    let (itinerary, ephemeris) = (&outcome.itinerary, Ephemeris::default());
    assert!(itinerary.is_feasible() && itinerary.centre() == planet.into());
    let mut burnt_km_s = itinerary.burns.last().unwrap().dv_km_s;
    for (index, arc) in itinerary.arcs.iter().enumerate() {
        let end = propagate(
            arc.start,
            arc.end_tdb_s - arc.start_tdb_s,
            planet.mu_km3_s2(),
        )
        .unwrap();
        assert!(distance(&end.r_km, &arc.end.r_km) < 0.05, "arc {index}");
        assert!(distance(&end.v_km_s, &arc.end.v_km_s) < 1e-5, "arc {index}");
        let Some(next) = itinerary.arcs.get(index + 1) else {
            break;
        };
        assert!(
            next.start_tdb_s == arc.end_tdb_s && distance(&next.start.r_km, &arc.end.r_km) < 1e-6
        );
        if next.leg == arc.leg {
            burnt_km_s += distance(&next.start.v_km_s, &end.v_km_s);
            continue;
        }
        let met = &itinerary.encounters[next.leg];
        let [before, after] =
            [end, next.start].map(|state| minus(&state.v_km_s, &met.body_state.v_km_s));
        assert!(
            (norm(&before) - norm(&after)).abs() < 1e-5,
            "flyby {}",
            next.leg
        );
        let half_sine = distance(&before, &after) / (2.0 * norm(&after));
        let periapsis_km = met.body.mu_km3_s2() / norm(&after).powi(2) * (1.0 / half_sine - 1.0);
        assert!(
            periapsis_km - met.body.radius_km() > lowest_km - 0.05,
            "flyby {}",
            next.leg
        );
    }
    assert!((burnt_km_s - itinerary.total_dv_km_s()).abs() < 1e-4);
    // The public state of a planet is its system's barycentre, up to 300 km from its centre.
    for met in itinerary
        .encounters
        .iter()
        .filter(|met| met.body != planet.into())
    {
        let state = |body: &Body| ephemeris.state(body, Epoch::from_tdb_s(met.tdb_s)).unwrap();
        let from_barycentre = minus(&state(&met.body).r_km, &state(&planet.into()).r_km);
        assert!(distance(&from_barycentre, &met.body_state.r_km) < 310.0);
    }
    outcome
}

fn least_dv_m_s(rows: &Value, most_days: f64) -> f64 {
    let rows = rows["rows"].as_array().unwrap().iter();
    let within = rows.filter(|row| number(&row["flight_days"]) <= most_days);
    within
        .map(|row| 1e3 * number(&row["total_dv_km_s"]))
        .fold(f64::MAX, f64::min)
}

/// A prototype apart from this program found 798 m/s in 238 days, and 732 in 365.
#[test]
fn the_front_to_europa_is_on_the_real_moons_and_each_tour_flies_again() {
    let folder = Folder::new();
    let found = folder
        .run(&[
            "sequences",
            "europa-tour",
            "--json",
            "--results",
            "tours",
            "--front",
            "front.svg",
        ])
        .json();
    assert!(least_dv_m_s(&found, 250.0) <= 800.0 && least_dv_m_s(&found, 400.0) <= 740.0);
    let files: Vec<_> = std::fs::read_dir(folder.path("tours"))
        .unwrap()
        .map(|file| file.unwrap().path())
        .collect();
    assert_eq!(files.len(), found["rows"].as_array().unwrap().len());
    for file in &files {
        assert_flies(
            &std::fs::read_to_string(file).unwrap(),
            Planet::Jupiter,
            100.0,
        );
    }
    assert!(folder.read("front.svg").contains("Dated tours"));
    // The tour's moon is the one that `state` gives from the planet's own centre.
    let last = found["rows"][0]["encounters"]
        .as_array()
        .unwrap()
        .last()
        .unwrap();
    let date = format!("JD {} TDB", 2_451_545.0 + number(&last["tdb_s"]) / 86_400.0);
    let europa = grandtour(&["state", "Europa", &date, "--centre", "Jupiter", "--json"]).json();
    assert!(
        distance(
            &vector(&europa["r_km"]),
            &vector(&last["body_state"]["r_km"])
        ) < 0.01
    );
    for output in ["tour.html", "tour.oem", "tour.svg", "tour.csv"] {
        folder
            .run(&["export", files[0].to_str().unwrap(), "--output", output])
            .text();
    }
}

/// The costs are those of a prototype apart from this program. AUTOMATE needs about 360 m/s within 900 days.
#[test]
fn phase_free_tours_to_enceladus_match_the_reference_costs_and_have_no_dates() {
    let run = grandtour(&["sequences", "enceladus-tour", "--json"]);
    assert!(run.stderr.contains("phase-free"));
    let found = run.json();
    let rows = found["rows"].as_array().unwrap();
    for (price, reference) in [(0.1, 318.41), (0.5, 691.4), (1.0, 1120.91), (2.0, 1761.47)] {
        let cost =
            |row: &Value| 1e3 * number(&row["total_dv_km_s"]) + price * number(&row["flight_days"]);
        let least = rows.iter().map(cost).fold(f64::MAX, f64::min);
        assert!(least <= reference, "{least} at a price of {price}");
    }
    assert!(least_dv_m_s(&found, 900.0) <= 250.0);
    assert!(
        rows.iter()
            .all(|row| row["phase_free"] == true && row["feasible"] == true)
    );
    assert!(!rows[0].to_string().contains("tdb_s") && !rows[0].to_string().contains("utc"));
    Folder::new()
        .run(&["run", "enceladus-tour", "-o", "tour.json"])
        .assert_fails(2, &["PhaseFree", "Dated"]);
}

#[test]
fn a_dated_tour_reaches_enceladus_past_the_tilted_orbit_of_tethys() {
    let folder = Folder::new();
    let mission = grandtour(&["examples", "enceladus-tour"]).text();
    folder.write(
        "dated.ron",
        mission.replace("model: PhaseFree", "price_m_s_per_day: 0.3"),
    );
    let result = folder
        .run(&["run", "dated.ron", "--effort", "quick", "--json"])
        .text();
    let tour = assert_flies(&result, Planet::Saturn, 25.0).itinerary;
    assert!(tour.total_dv_km_s() <= 0.45 && tour.flight_days() <= 1100.0);
}

#[test]
fn a_cruise_is_carried_into_a_tour_with_its_asymptote() {
    let folder = Folder::new();
    let fields =
        r#"launch: (earliest: "2031-01-01", latest: "2031-12-31"), legs: [(to: "Jupiter")]"#;
    let cruise = folder
        .run_on("run", fields, &["--effort", "quick", "-o", "cruise.json"])
        .json();
    folder
        .run(&["tour", "cruise.json", "--to", "Callisto", "-o", "tour.ron"])
        .text();
    let result = folder
        .run(&["run", "tour.ron", "--effort", "quick", "--json"])
        .text();
    let tour = assert_flies(&result, Planet::Jupiter, 100.0).itinerary;
    let arrival = &cruise["encounters"][1];
    let far = propagate(tour.arcs[0].start, -1e12, Planet::Jupiter.mu_km3_s2()).unwrap();
    assert!(distance(&far.v_km_s, &vector(&arrival["vinf_in_km_s"])) < 1e-4);
    let capture = tour
        .burns
        .iter()
        .find(|burn| burn.kind == grandtour::BurnKind::Capture)
        .unwrap();
    assert!((capture.tdb_s - number(&arrival["tdb_s"])).abs() <= 4.01 * 86_400.0);
    folder
        .run(&["tour", "cruise.json", "--to", "Titan"])
        .assert_fails(2, &["Titan", "Io, Europa"]);
}

#[test]
fn any_number_of_threads_gives_one_front_and_a_limit_keeps_what_was_found() {
    let (folder, fields) = (
        Folder::new(),
        format!("{TO_GANYMEDE}, tour: (), limits: (max_days: 400)"),
    );
    let on = |threads| {
        folder
            .run_on(
                "sequences",
                &fields,
                &["--effort", "quick", "--threads", threads],
            )
            .json()
    };
    let found = on("1");
    assert_eq!(found, on("3"));
    assert!(
        found["rows"]
            .as_array()
            .unwrap()
            .iter()
            .all(|row| number(&row["flight_days"]) <= 400.0)
    );
    let cut = folder
        .run_on("run", &fields, &["--max-evaluations", "40000"])
        .json();
    assert!(cut["ending"] == "evaluation_limit" && number(&cut["evaluations"]) <= 40_000.0);
    let timed_out = folder.run_on("run", &fields, &["--time-limit", "0.001"]);
    timed_out.assert_fails(3, &["no tour was found"]);
}

#[test]
fn what_a_tour_cannot_heed_is_refused_with_its_field() {
    for (fields, phrases) in [
        (r#"tour: (via: ["Titan"])"#, ["tour.via[0]", "Io, Europa"]),
        ("tour: (pump_deg: 30)", ["tour.pump_deg", "asymptote_deg"]),
        (
            "tour: (vinf_km_s: -1)",
            ["tour.vinf_km_s", "from 0.1 to 20"],
        ),
        ("tour: (), fidelity: Continuous", ["fidelity", "conic"]),
        ("tour: (), cost: (time: 1)", ["cost", "price_m_s_per_day"]),
        (
            "tour: (), limits: (min_periapsis_km: 2000000)",
            ["min_periapsis_km", "1070400"],
        ),
    ] {
        Folder::new()
            .run_on("run", &format!("{TO_GANYMEDE}, {fields}"), &[])
            .assert_fails(2, &phrases);
    }
    for (from, to, phrases) in [
        ("2031", "2300", ["launch.earliest", "ephemeris"]),
        ("Ganymede", "Mars", ["legs[0].to", "a moon"]),
    ] {
        let fields = format!("{}, tour: ()", TO_GANYMEDE.replace(from, to));
        Folder::new()
            .run_on("run", &fields, &[])
            .assert_fails(2, &phrases);
    }
}
