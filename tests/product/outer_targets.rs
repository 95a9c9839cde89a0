//! Targets that are places, and the solar Oberth manoeuvre.

use grandtour::{Epoch, Itinerary, Mission, RunOptions, evaluate, optimise, propagate};

use crate::support::{Folder, distance, grandtour, norm, number, optimum_of, vector};

const SUN_MU: f64 = 132_712_440_041.279_42;
const AU_KM: f64 = 149_597_870.7;

fn assert_joins_up(itinerary: &Itinerary) {
    for arc in &itinerary.arcs {
        let end = propagate(arc.start, arc.end_tdb_s - arc.start_tdb_s, SUN_MU).unwrap();
        assert!(distance(&end.r_km, &arc.end.r_km) < 10.0, "leg {}", arc.leg);
        assert!(
            distance(&end.v_km_s, &arc.end.v_km_s) < 1e-4,
            "leg {}",
            arc.leg
        );
    }
    for [before, after] in itinerary.arcs.array_windows() {
        assert_eq!(before.end.r_km, after.start.r_km);
    }
}

/// Oldenhuis 2010, table 15.2, gives 157.0, 5.8594 and 38.983; these are its dates on DE440.
#[test]
fn the_thesis_design_has_its_launch_energy_burn_and_final_speed() {
    let dates = "2021-05-07,2022-05-19,2024-06-06,2046-05-05";
    let result = grandtour(&["evaluate", "bow-shock", "--dates", dates, "--json"]).json();
    let encounters = &result["encounters"];
    assert!((number(&result["launch_c3_km2_s2"]) - 157.27).abs() < 0.01);
    assert!((number(&encounters[1]["dv_km_s"]) - 5.868).abs() < 0.001);
    assert!((norm(&vector(&encounters[3]["vinf_in_km_s"])) - 38.99).abs() < 0.005);
    let searched = grandtour(&["run", "bow-shock", "--json"]).json();
    assert!(number(&searched["cost"]) <= number(&result["cost"]));
}

/// The searches of the thesis's section 15.2.1, against values worked out from JPL's mean elements.
#[test]
fn searches_for_points_at_200_au_meet_the_reference_values() {
    let uranus = r#"(to: "Uranus", days: (400, 9131), min_altitude_km: 81533),"#;
    for (via, point, reference_km_s) in [
        (uranus, "75.4, -7.5", 10.22),
        (uranus, "66.9, 1", 5.05),
        ("", "63.4, -7.5", 4.19),
        ("", "66.9, 1", 5.05),
        ("", "87.4, -7.5", 5.08),
        ("", "75.4, 4.5", 6.97),
        ("", "75.4, -7.5", 7.00),
    ] {
        let found = optimum_of(&format!(
            r#"(format: 1, launch: (earliest: "2015-01-01", latest: "2025-12-31", free_c3: 225, max_c3: 225),
                legs: [(to: "Jupiter", days: (200, 1998), min_altitude_km: 42895), {via}
                       (to: "200 AU at {point}", days: (2000, 9131))],
                flyby_model: PeriapsisAndTurn, limits: (max_days: 9131))"#
        ));
        println!("{point} {via}: {:.4}", found.cost);
        assert!(found.cost < reference_km_s + 0.1, "{point}: {}", found.cost);
    }
}

#[test]
fn a_distance_is_cheapest_straight_ahead_of_earth() {
    let found = optimum_of(
        r#"(format: 1, launch: (earliest: "2030-01-03", latest: "2030-01-03"), legs: [(to: "5 AU", days: (300, 1200))])"#,
    );
    assert_joins_up(&found);
    assert!((norm(&found.arcs[0].end.r_km) / AU_KM - 5.0).abs() < 1e-12);
    // Earth is at perihelion, so this is the first half of a Hohmann transfer.
    let earth = found.encounters[0].body_state;
    let (near_km, far_km) = (norm(&earth.r_km), 5.0 * AU_KM);
    let needed_km_s = (2.0 * SUN_MU * far_km / (near_km * (near_km + far_km))).sqrt();
    assert!((found.cost - (needed_km_s - norm(&earth.v_km_s))).abs() < 1e-3);
}

#[test]
fn the_solar_flyby_joins_up_and_burns_at_perihelion_behind_its_shield() {
    let mission = Mission::example("solar-oberth").unwrap();
    let found = optimise(&mission, &RunOptions::default())
        .unwrap()
        .itinerary;
    assert!(found.is_feasible());
    assert_joins_up(&found);
    let (dive, climb) = (found.arcs[1].end, found.arcs[2].start);
    let outward: f64 = (0..3).map(|axis| dive.r_km[axis] * dive.v_km_s[axis]).sum();
    assert!(outward.abs() < 1e-9 * norm(&dive.r_km) * norm(&dive.v_km_s));
    assert!((0.0233..0.024).contains(&(found.encounters[2].periapsis_km.unwrap() / AU_KM)));
    assert!((found.encounters[2].dv_km_s - distance(&dive.v_km_s, &climb.v_km_s)).abs() < 1e-12);
    assert!((norm(&found.arcs[2].end.r_km) / AU_KM - 200.0).abs() < 1e-9);
}

/// From a parabola, a burn Δv where the escape speed is w leaves v∞² = Δv² + 2wΔv.
#[test]
fn in_the_parabolic_limit_the_gain_is_oberths() {
    let mission = Mission::from_ron(
        r#"(format: 1, launch: (body: "Jupiter", earliest: "2030-01-01", latest: "2030-01-01"),
            legs: [(to: "Sun"), (to: "200 AU")], cost: (launch: 0), limits: (min_sun_distance_au: 0.05))"#,
    )
    .unwrap();
    let jupiter = grandtour(&["state", "Jupiter", "2030-01-01", "--json"]).json();
    let (far_km, near_km) = (norm(&vector(&jupiter["r_km"])), 0.050_001 * AU_KM);
    // Barker's equation.
    let fall_s = (2.0 * (far_km - near_km) / SUN_MU).sqrt() * (far_km + 2.0 * near_km) / 3.0;
    let start_s = "2030-01-01".parse::<Epoch>().unwrap().tdb_s();
    let dates = [0.0, fall_s, fall_s + 6e8].map(|after_s| Epoch::from_tdb_s(start_s + after_s));
    let found = evaluate(&mission, &dates, &RunOptions::default())
        .unwrap()
        .itinerary;
    let (sun, end) = (&found.encounters[1], found.arcs[1].end);
    let escape_km_s = (2.0 * SUN_MU / sun.periapsis_km.unwrap()).sqrt();
    let vinf_squared = norm(&end.v_km_s).powi(2) - 2.0 * SUN_MU / norm(&end.r_km);
    let oberth = sun.dv_km_s * (sun.dv_km_s + 2.0 * escape_km_s);
    assert!(sun.dv_km_s > 1.0 && (vinf_squared / oberth - 1.0).abs() < 1e-5);
}

#[test]
fn places_out_of_their_place_are_refused() {
    let folder = Folder::new();
    for (legs, phrase) in [
        (r#"(to: "Sun")"#, "only flown by"),
        (
            r#"(to: "5 AU"), (to: "Mars")"#,
            "can only be the last target",
        ),
        (
            r#"(to: "Sun", dsm: true), (to: "Mars")"#,
            "has its burn at perihelion",
        ),
        (r#"(to: "200 AU at 10, 95")"#, "a point such as"),
    ] {
        let text = format!(
            r#"(format: 1, launch: (earliest: "2030-01-01", latest: "2031-01-01"), legs: [{legs}])"#
        );
        folder.write("bad.ron", text);
        folder.run(&["run", "bad.ron"]).assert_fails(2, &[phrase]);
    }
}
