//! The flown missions against their published facts, and against JPL's tracks.

use super::*;
use crate::astro::AU_KM;
use crate::formats::{self, Document};
use crate::itinerary::Sample;
use crate::mission::Fidelity;

#[test]
fn the_stored_solutions_are_closed_and_keep_the_published_times() {
    for flown in all() {
        let (name, itinerary) = (&flown.name, flown.itinerary());
        let gap = itinerary.gap.unwrap();
        assert!(
            gap.position_km < 1.0 && gap.velocity_km_s < 1e-6,
            "{name} is out of date: run the example rebuild_flown"
        );
        for (rebuilt, published) in itinerary.encounters.iter().zip(&flown.encounters) {
            assert!(
                (rebuilt.tdb_s - published.at.tdb_s()).abs() < 1e-3,
                "{name} at {}",
                published.body
            );
        }
        let in_space: Vec<f64> = itinerary
            .burns
            .iter()
            .filter(|burn| burn.kind.is_in_deep_space())
            .map(|burn| burn.tdb_s)
            .collect();
        assert_eq!(
            in_space,
            flown
                .burns
                .iter()
                .map(|burn| burn.at.tdb_s())
                .collect::<Vec<_>>()
        );
        assert_eq!(
            flown.path().span_s(),
            (itinerary.launch_tdb_s(), itinerary.arrival_tdb_s())
        );
        flown.mission().validate(&Ephemeris::default()).unwrap();
    }
}

#[test]
fn periapses_launch_energies_and_burns_come_out_as_published() {
    for flown in all() {
        let (name, itinerary) = (&flown.name, flown.itinerary());
        for (published, rebuilt) in flown.encounters.iter().zip(&itinerary.encounters) {
            let error = published.periapsis_km.map_or(0.0, |radius_km| {
                rebuilt.periapsis_km.unwrap() / radius_km - 1.0
            });
            assert!(error.abs() < 0.03, "{name} at {}: {error}", published.body);
        }
        assert!(
            flown
                .launch_c3
                .is_none_or(|c3| (itinerary.launch_c3() / c3 - 1.0).abs() < 0.02),
            "{name}"
        );
        let published_km_s: f64 = flown.burns.iter().filter_map(|burn| burn.dv_km_s).sum();
        let rebuilt_km_s: f64 = itinerary
            .burns
            .iter()
            .filter(|burn| burn.kind.is_in_deep_space())
            .map(|burn| burn.dv_km_s)
            .sum();
        assert!(
            (rebuilt_km_s - published_km_s).abs() < 0.05,
            "{name}: {rebuilt_km_s}"
        );
    }
}

#[test]
fn solving_afresh_gives_the_stored_path() {
    let flown = find("cassini").unwrap();
    let afresh = path(
        &flown.mission(),
        &Ephemeris::default(),
        &flown.rebuild().unwrap().itinerary,
    )
    .unwrap();
    assert!(
        separation(&afresh, flown.path())
            .iter()
            .all(|point| point[1] < 20_000.0)
    );
}

/// None of these figures is given to the solver. The positions are NASA's, in the equator of J2000.
#[test]
fn the_flights_to_the_moon_pass_near_other_published_states() {
    for (name, date, r_km, within_km) in [
        (
            "artemis2",
            "2026-04-03 02:02:48.802",
            [-34_915.5, -19_847.3, -11_409.2],
            100.0,
        ),
        (
            "artemis2",
            "2026-04-09 00:02:35.910",
            [-79_863.2, -251_179.9, -148_781.6],
            100.0,
        ),
        (
            "apollo-8",
            "1968-12-23 04:47:48",
            [247_620.8, -105_733.2, -40_123.0],
            500.0,
        ),
        (
            "apollo-8",
            "1968-12-25 20:57:24",
            [310_240.8, -53_087.6, -30_237.8],
            500.0,
        ),
    ] {
        let (flown, tdb_s) = (find(name).unwrap(), date.parse::<Epoch>().unwrap().tdb_s());
        let rebuilt_km = flown.path().state_at(tdb_s).unwrap().r();
        let apart_km = (rebuilt_km - crate::astro::frames::ecliptic_from_icrf(r_km.into())).norm();
        assert!(apart_km < within_km, "{name} on {date}: {apart_km}");
        let published_deg = flown.parking.unwrap().inclination_deg;
        assert!(
            (flown.itinerary().parking_inclination_deg().unwrap() - published_deg).abs() < 0.3,
            "{name}"
        );
    }
}

#[test]
fn names_are_forgiving() {
    assert_eq!(
        ["voyager-2", "VOYAGER 2", "voyager2"].map(|name| find(name).unwrap().name.as_str()),
        ["Voyager 2"; 3]
    );
    assert!(find("Casini").unwrap_err().to_string().contains("Cassini"));
}

#[test]
fn the_flown_mission_is_scored_by_the_users_cost_on_any_route() {
    let (design, flown) = (find("Voyager 1").unwrap(), find("Cassini").unwrap());
    let mut mission = design.mission();
    (
        mission.cost.launch,
        mission.cost.flyby,
        mission.cost.dsm,
        mission.cost.time,
    ) = (2.0, 0.0, 0.0, 0.001);
    let Comparison { rows, flown_scored } = compare(&mission, design.itinerary(), flown);
    // Both end at Saturn, so the user's free flyby replaces Cassini's capture.
    assert!(
        (flown_scored.cost - (2.0 * 16.6_f64.sqrt() + 2.4507)).abs() < 0.05,
        "{}",
        flown_scored.cost
    );
    assert_eq!(flown_scored.fidelity, Fidelity::Continuous);
    let cells = |label: &str| {
        rows.iter()
            .find(|row| row.label == label)
            .map(|row| [row.design.as_str(), row.flown.as_str()])
    };
    assert_eq!(cells("Jupiter"), Some(["1979-03-05", "2000-12-30"]));
    assert_eq!(cells("Venus 2"), Some(["–", "1999-06-24"]));
}

#[test]
fn separation_covers_the_time_that_two_paths_share() {
    let [one, two, juno] =
        ["Voyager 1", "Voyager 2", "Juno"].map(|name| find(name).unwrap().path());
    let apart = separation(one, two);
    assert_eq!((apart[0][0], apart[apart.len() - 1][0]), one.span_s());
    // Voyager 2 had been leaving Earth at 10 km/s for 16 days.
    assert!((apart[0][1] / 1.39e7 - 1.0).abs() < 0.03, "{}", apart[0][1]);
    assert!(separation(one, juno).is_empty());
}

#[test]
#[ignore = "reads GRANDTOUR_REFERENCE_DATA"]
fn rebuilt_paths_stay_near_jpls_tracks() {
    let folder = std::path::PathBuf::from(std::env::var_os("GRANDTOUR_REFERENCE_DATA").unwrap())
        .join("flown");
    let tracks = [
        ("Voyager 1", "voyager1.xyzv", 0.0019),
        ("Voyager 2", "voyager2.xyzv", 0.0019),
        ("Cassini", "cassini_cruise.xyzv", 0.0019),
        ("Curiosity", "msl_cruise.xyzv", 0.0019),
        ("Galileo", "galileo_cruise.xyzv", 0.005),
        ("Pioneer 11", "pioneer11.xyzv", 0.005),
        ("Parker Solar Probe", "parker_horizons.txt", 0.005),
        ("Artemis II", "../moons/artemis2.oem", 300.0 / AU_KM),
    ];
    let is_near = |(name, file, allowed_au): (&str, &str, f64)| {
        let Ok(Document::Tracks(jpls)) = formats::open(&folder.join(file)) else {
            panic!("{file} is no track")
        };
        let flown = find(name).unwrap();
        let centres = [flown.itinerary().centre, crate::mission::Centre::Sun];
        let rebuilt = crate::analysis::recentred(flown.path(), centres, &Ephemeris::default());
        let distance_km =
            |(tdb_s, state): &Sample| Some((rebuilt.state_at(*tdb_s)?.r() - state.r()).norm());
        let distances_km: Vec<f64> = jpls[0].path.samples().filter_map(distance_km).collect();
        let worst_km = distances_km.iter().copied().fold(0.0, f64::max);
        println!(
            "{name}: at most {:.5} AU ({worst_km:.0} km) over {} records",
            worst_km / AU_KM,
            distances_km.len()
        );
        distances_km.len() > 240 && worst_km < allowed_au * AU_KM
    };
    assert_eq!(tracks.map(is_near), [true; 8]);
}

/// Galileo passed 2,400 km from Ida. The elements that place it here are from 33 years later.
#[test]
fn galileo_passes_ida() {
    let date: Epoch = "1993-08-28 16:52".parse().unwrap();
    let ephemeris = crate::dynamics::small_body::integrating(&Ephemeris::default());
    let ida = ephemeris.state(&"Ida".parse().unwrap(), date).unwrap();
    let galileo = find("Galileo")
        .unwrap()
        .path()
        .state_at(date.tdb_s())
        .unwrap();
    assert!(
        (galileo.r() - ida.r()).norm() < 0.001 * AU_KM,
        "{}",
        (galileo.r() - ida.r()).norm()
    );
}
