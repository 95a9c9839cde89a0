//! The moons of Jupiter and Saturn, and `state --centre`.

use serde_json::Value;

use crate::support::*;

/// When the lines of the sample kernel begin.
const T: &str = "2030-01-01 TDB";

fn state(body: &str, date: &str, centre: &str, flags: &[&str]) -> Finished {
    grandtour(&[&["state", body, date, "--centre", centre, "--json"], flags].concat())
}

#[track_caller]
fn assert_at(state: &Value, r_km: [f64; 3], within_km: f64) {
    assert!(
        distance(&vector(&state["r_km"]), &r_km) < within_km,
        "{state}"
    );
}

#[test]
fn a_moon_is_measured_from_its_planets_own_centre_in_ecliptic_axes() {
    // JPL's JUP365, turned from the ICRF by the obliquity.
    let [x, y, z] = [65_127.567, 606_653.123, 284_454.454];
    let (sin, cos) = (84_381.448_f64 / 3600.0).to_radians().sin_cos();
    let r_km = [x, y * cos + z * sin, z * cos - y * sin];
    let date = "JD 2462595.0 TDB";
    let europa = state("europa", date, "Jupiter", &[]).json();
    assert_at(&europa, r_km, 5.0);
    assert_eq!(europa["centre"], "Jupiter");
    assert_eq!(europa["source"], "the built-in series");
    assert_at(
        &state("Jupiter", date, "Europa", &[]).json(),
        r_km.map(|km| -km),
        5.0,
    );
    let text = grandtour(&["state", "Europa", date, "--centre", "Jupiter"]).text();
    assert!(
        text.starts_with("Europa from the centre of Jupiter"),
        "{text}"
    );
}

#[test]
fn the_sun_is_the_usual_centre_and_any_body_may_be_another() {
    let usual = grandtour(&["state", "Jupiter", T, "--json"]).json();
    assert_eq!(state("Jupiter", T, "Sun", &[]).json(), usual);
    // The perigee of 2016-11-14 was 356,509 km.
    let moon = state("Moon", "2016-11-14 11:22", "Earth", &[]).json();
    assert!(
        (norm(&vector(&moon["r_km"])) - 356_509.0).abs() < 2.0,
        "{moon}"
    );
}

#[test]
fn what_cannot_be_placed_is_refused_with_the_cause() {
    state("Europa", "2080-01-01", "Jupiter", &[])
        .assert_fails(2, &["2080-01-01", "Europa", "1931-07-22 to 2068-06-13"]);
    state("Saturn", "2150-01-01", "Titan", &[])
        .assert_fails(2, &["2150-01-01", "Titan", "1900-01-01 to 2101-01-01"]);
    state("Io", T, "Jupitor", &[]).assert_fails(2, &["--centre", "did you mean `Jupiter`"]);
    state("Earth", T, "Pluto", &[]).assert_fails(2, &["the centre of Pluto is not known"]);
    state("Earth", T, "200 AU", &[]).assert_fails(2, &["only a distance"]);
}

#[test]
fn a_satellite_kernel_overrides_the_series_of_the_moons_that_it_holds() {
    let kernel = sample("moons.bsp");
    for flag in ["--ephemeris", "--catalog"] {
        let flags = [flag, &kernel];
        let europa = state("Europa", T, "Jupiter", &flags);
        assert_eq!(europa.stderr, "");
        let europa = europa.json();
        assert_at(&europa, [600_100.0, 0.0, 0.0], 1e-6);
        assert_near(&europa["v_km_s"][1], 0.102, 1e-12);
        assert_eq!(europa["source"], "the kernel moons.bsp, as NAIF body 502");
        assert_at(
            &state("Titan", T, "Saturn", &flags).json(),
            [0.0, 1.2e6, 0.0],
            1e-6,
        );
        assert_eq!(
            state("Io", T, "Jupiter", &flags).json()["r_km"],
            state("Io", T, "Jupiter", &[]).json()["r_km"]
        );
        state("Europa", "2031-01-01", "Jupiter", &flags).assert_fails(2, &["Europa", "2030-01-31"]);

        let barycentre = vector(&grandtour(&["state", "Pluto", T, "--json"]).json()["r_km"]);
        let sun_km = [-barycentre[0], -barycentre[1], -barycentre[2] - 2000.0];
        assert_at(&state("Sun", T, "Pluto", &flags).json(), sun_km, 1e-3);
    }
}

#[test]
fn a_route_about_the_sun_cannot_go_by_way_of_a_moon() {
    let fields = "launch: (earliest: \"2030-01-01\", latest: \"2030-06-01\"), \
        legs: [(to: \"Saturn\")], sequences: (via: [\"Venus\", \"Europa\"])";
    (Folder::new().run_on("sequences", fields, &[]))
        .assert_fails(2, &["sequences.via[1] is Europa", "write Jupiter"]);
}
