//! The forces and the solvers against values from outside the program.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix6, Vector6};

use super::coast::{self, Accuracy, Start};
use super::corrector::Targeter;
use super::flyby::{FlybyArc, Hyperbola};
use super::integrator::{position_and_velocity, unknowns};
use super::near_body::NearBody;
use super::*;
use crate::astro::time::Epoch;
use crate::astro::{
    AU_KM, DAY_S, Direction, Revolutions, SUN_MU_KM3_S2, State, Vec3, YEAR_S, lambert, propagate,
};
use crate::bodies::Ephemeris;
use crate::bodies::moon_source::MoonSource;
use crate::bodies::shape::Shape;

const EVERYTHING: Perturbations = Perturbations {
    moons: true,
    j2: true,
    relativity: true,
    radiation_m2_kg: 0.013,
    drag_m2_kg: 0.022,
};

fn assert_near(value: f64, expected: f64, relative: f64) {
    assert!(
        (value / expected - 1.0).abs() < relative,
        "{value:e} is not within {relative} of {expected:e}"
    );
}

fn tdb_s(date: &str) -> f64 {
    format!("{date} TDB").parse::<Epoch>().unwrap().tdb_s()
}

fn vector(state: State) -> Vector6<f64> {
    unknowns::<6>(state.r(), state.v()).into()
}

/// Central differences of `fly`, with steps of `step_km` and `step_km_s`.
fn differences(
    start: State,
    step_km: f64,
    step_km_s: f64,
    fly: impl Fn(State) -> State,
) -> Matrix6<f64> {
    let column = |index: usize| {
        let step = if index < 3 { step_km } else { step_km_s };
        let end = |sign: f64| {
            let (r, v) =
                position_and_velocity(&(vector(start) + Vector6::ith(index, sign * step)).into());
            vector(fly(State::from_vectors(r, v)))
        };
        (end(1.0) - end(-1.0)) / (2.0 * step)
    };
    Matrix6::from_columns(&[0, 1, 2, 3, 4, 5].map(column))
}

fn assert_blocks_agree(found: &Matrix6<f64>, expected: &Matrix6<f64>, relative: f64) {
    for (row, column) in [(0, 0), (0, 3), (3, 0), (3, 3)] {
        let block = expected.fixed_view::<3, 3>(row, column);
        let error = (found.fixed_view::<3, 3>(row, column) - block).norm() / block.norm();
        assert!(
            error < relative,
            "block ({row}, {column}) is off by {error:e}"
        );
    }
}

#[test]
fn the_forces_have_their_published_sizes_at_one_au() {
    let ephemeris = Ephemeris::default();
    let across = Shape::of_sun().pole.cross(&Vec3::x()).normalize();
    let v_km_s = Shape::of_sun().pole.cross(&across) * (SUN_MU_KM3_S2 / AU_KM).sqrt();
    let forces = ForceModel::new(&ephemeris, EVERYTHING, PlanetSet::default());
    let sizes = forces
        .sizes(0.0, State::from_vectors(across * AU_KM, v_km_s))
        .unwrap();
    let published = [
        (Force::Sun, 5.93e-6),
        (Force::Radiation, 5.9e-11),
        (Force::SunJ2, 4.2e-17),
        (Force::Relativity, 1.76e-13),
    ];
    assert_eq!(sizes.len(), published.len());
    for ((force, size), (expected_force, expected)) in sizes.into_iter().zip(published) {
        assert_eq!(force, expected_force);
        assert_near(size, expected, 0.01);
    }
    assert_near(
        forces::point_mass(point_mass_mu_km3_s2(Planet::Jupiter), across * AU_KM).norm(),
        5.661e-9,
        1e-3,
    );
}

#[test]
fn relativity_turns_mercurys_perihelion_by_43_arcseconds_a_century() {
    let ephemeris = Ephemeris::default();
    let forces = ForceModel::new(
        &ephemeris,
        Perturbations {
            relativity: true,
            ..Perturbations::default()
        },
        PlanetSet::default(),
    );
    let start = ephemeris.planet_state(Planet::Mercury, 0.0).unwrap();
    let duration_s = 20.0 * Planet::Mercury.period_s();
    let end = coast::fly(
        &forces,
        Start::heliocentric(0.0, start),
        duration_s,
        Accuracy::FINE,
    )
    .unwrap()
    .state;
    let perihelion = |s: State| {
        (s.v().cross(&s.r().cross(&s.v())) / SUN_MU_KM3_S2 - s.r().normalize()).normalize()
    };
    let turn = perihelion(start)
        .cross(&perihelion(end))
        .dot(&start.r().cross(&start.v()).normalize());
    assert_near(
        turn.to_degrees() * 3600.0 * 100.0 * YEAR_S / duration_s,
        42.98,
        1e-3,
    );
}

/// A circular orbit of Earth, and its state relative to Earth after `duration_s`.
fn orbit_earth(
    perturbations: Perturbations,
    altitude_km: f64,
    inclination_deg: f64,
    duration_s: f64,
) -> (State, State) {
    let ephemeris = Ephemeris::default();
    let pole = Shape::of(Planet::Earth, 0.0).pole;
    let radius_km = Planet::Earth.radius_km() + altitude_km;
    let (sin, cos) = inclination_deg.to_radians().sin_cos();
    let v_km_s = (pole.cross(&Vec3::x()) * cos + pole * sin)
        * (Planet::Earth.mu_km3_s2() / radius_km).sqrt();
    let state = State::from_vectors(Vec3::x() * radius_km, v_km_s);
    let start = Start {
        tdb_s: 0.0,
        centre: Some(Planet::Earth),
        state,
    };
    let end = coast::fly(
        &ForceModel::new(&ephemeris, perturbations, PlanetSet::major()),
        start,
        duration_s,
        Accuracy::FINE,
    )
    .unwrap()
    .state;
    let earth = ephemeris.planet_state(Planet::Earth, duration_s).unwrap();
    (
        state,
        State::from_vectors(end.r() - earth.r(), end.v() - earth.v()),
    )
}

#[test]
fn j2_turns_a_sun_synchronous_node_once_a_year() {
    let (start, end) = orbit_earth(
        Perturbations {
            j2: true,
            ..Perturbations::default()
        },
        800.0,
        98.6,
        2.0 * DAY_S,
    );
    let pole = Shape::of(Planet::Earth, 0.0).pole;
    let node = |s: State| pole.cross(&s.r().cross(&s.v())).normalize();
    assert_near(
        node(start).cross(&node(end)).dot(&pole).asin(),
        TAU * 2.0 * DAY_S / YEAR_S,
        0.01,
    );
}

#[test]
fn drag_lowers_an_orbit_as_king_hele_says_and_more_against_the_spin() {
    let (mu, radius_km) = (Planet::Earth.mu_km3_s2(), Planet::Earth.radius_km() + 300.0);
    let period_s = TAU * (radius_km.powi(3) / mu).sqrt();
    for (inclination_deg, wind_km_s) in [(0.0, 0.487), (180.0, -0.487)] {
        let axis_km = |drag_m2_kg| {
            let end = orbit_earth(
                Perturbations {
                    drag_m2_kg,
                    ..Perturbations::default()
                },
                300.0,
                inclination_deg,
                period_s,
            )
            .1;
            1.0 / (2.0 / end.r().norm() - end.v().norm_squared() / mu)
        };
        let still_air_km = TAU * 0.022 * 2.418e-11 * 1e3 * radius_km.powi(2);
        let expected_km = still_air_km * (1.0 - wind_km_s / (mu / radius_km).sqrt()).powi(2);
        assert_near(axis_km(0.0) - axis_km(0.022), expected_km, 0.01);
    }
}

#[test]
fn the_integrator_follows_keplers_solution_and_finds_the_perihelion() {
    let ephemeris = Ephemeris::default();
    let forces = ForceModel::new(&ephemeris, Perturbations::default(), PlanetSet::default());
    let start = State {
        r_km: [2.0 * AU_KM, 0.0, 0.0],
        v_km_s: [0.0, 12.0, 0.0],
    };
    let perihelion_km = 2.0 / (1.0 / AU_KM - 144.0 / SUN_MU_KM3_S2) - 2.0 * AU_KM;
    for (accuracy, allowed_km) in [(Accuracy::for_leg(YEAR_S), 0.5), (Accuracy::FINE, 0.005)] {
        for duration_s in [2.0 * YEAR_S, -2.0 * YEAR_S] {
            let end = coast::fly(
                &forces,
                Start::heliocentric(0.0, start),
                duration_s,
                accuracy,
            )
            .unwrap();
            let error_km =
                (end.state.r() - propagate(start, duration_s, SUN_MU_KM3_S2).unwrap().r()).norm();
            assert!(error_km < allowed_km, "{error_km} km");
            assert_near(end.least_sun_distance_km, perihelion_km, 1e-8);
        }
    }
}

#[test]
fn a_particle_in_place_of_mars_follows_the_ephemeris() {
    let ephemeris = Ephemeris::default();
    let perturbations = Perturbations {
        relativity: true,
        ..Perturbations::default()
    };
    let forces = ForceModel::new(
        &ephemeris,
        perturbations,
        PlanetSet::major().without_system_of(Planet::Mars),
    );
    let start = Start::heliocentric(0.0, ephemeris.planet_state(Planet::Mars, 0.0).unwrap());
    let end = coast::fly(&forces, start, 100.0 * DAY_S, Accuracy::FINE)
        .unwrap()
        .state;
    let mars = ephemeris
        .planet_position(Planet::Mars, 100.0 * DAY_S)
        .unwrap();
    let conic_km = (propagate(start.state, 100.0 * DAY_S, SUN_MU_KM3_S2)
        .unwrap()
        .r()
        - mars)
        .norm();
    // Mars's own mass, which the particle lacks, accounts for 34 km.
    assert!(
        conic_km > 2000.0 && (end.r() - mars).norm() < 60.0,
        "{conic_km} {}",
        (end.r() - mars).norm()
    );
}

#[test]
fn shepperds_matrix_matches_differences_on_every_conic() {
    let escape_km_s = (2.0 * SUN_MU_KM3_S2 / AU_KM).sqrt();
    for (speed_km_s, days) in [
        (31.0, 20.0),
        (31.0, 300.0),
        (27.0, 1500.0),
        (escape_km_s, 400.0),
        (55.0, 900.0),
        (35.0, -500.0),
    ] {
        let start = State::from_vectors(
            Vec3::new(0.6, 0.8, 0.0) * AU_KM,
            Vec3::new(-0.7, 0.7, 0.1).normalize() * speed_km_s,
        );
        let expected = differences(start, 100.0, 1e-5, |s| {
            propagate(s, days * DAY_S, SUN_MU_KM3_S2).unwrap()
        });
        assert_blocks_agree(
            &shepperd::transition(start, days * DAY_S, SUN_MU_KM3_S2).unwrap(),
            &expected,
            1e-6,
        );
    }
}

#[test]
fn the_variational_equations_match_differences_out_of_a_planets_well() {
    let ephemeris = Ephemeris::default();
    let forces = ForceModel::new(&ephemeris, EVERYTHING, PlanetSet::major());
    for (planet, radius_km, speed_km_s) in [
        (Planet::Earth, 6_600.0, 12.0),
        (Planet::Saturn, 90_000.0, 31.0),
    ] {
        let state =
            State::from_vectors(Vec3::new(0.6, 0.0, 0.8) * radius_km, Vec3::y() * speed_km_s);
        let start = |state| Start {
            tdb_s: 0.0,
            centre: Some(planet),
            state,
        };
        let fly = |state| {
            coast::fly(&forces, start(state), 90.0 * DAY_S, Accuracy::FINE)
                .unwrap()
                .state
        };
        let phi = coast::fly_with_transition(
            &forces,
            start(state),
            90.0 * DAY_S,
            Accuracy::FINE,
            &mut || std::ops::ControlFlow::Continue(()),
        )
        .unwrap()
        .1;
        assert_blocks_agree(&phi, &differences(state, 0.1, 1e-4, fly), 1e-5);
    }
}

#[test]
fn a_path_into_a_planet_is_a_failure() {
    let ephemeris = Ephemeris::default();
    let forces = ForceModel::new(&ephemeris, EVERYTHING, PlanetSet::major());
    let state = State {
        r_km: [2e6, 1e3, 0.0],
        v_km_s: [-8.0, 0.0, 0.0],
    };
    let start = Start {
        tdb_s: 0.0,
        centre: Some(Planet::Jupiter),
        state,
    };
    let result = coast::fly(&forces, start, 10.0 * DAY_S, Accuracy::for_leg(YEAR_S));
    assert!(
        matches!(result, Err(FlightError::HitsPlanet(Planet::Jupiter))),
        "{result:?}"
    );
}

#[test]
fn two_legs_to_jupiter_drift_and_are_corrected_as_on_de440() {
    let ephemeris = Ephemeris::default();
    let others = PlanetSet::major()
        .without_system_of(Planet::Earth)
        .without_system_of(Planet::Jupiter);
    let forces = ForceModel::new(&ephemeris, Perturbations::default(), others);
    for (from, to, drift_km, correction_km_s) in [
        ("1997-05-02", "1999-09-27", 58_726.0, 1.670e-3),
        ("1977-09-01", "1979-05-31", 22_162.0, 0.424e-3),
    ] {
        let (start_tdb_s, end_tdb_s) = (tdb_s(from), tdb_s(to));
        let r_km = ephemeris
            .planet_state(Planet::Earth, start_tdb_s)
            .unwrap()
            .r_km;
        let target_km = ephemeris
            .planet_position(Planet::Jupiter, end_tdb_s)
            .unwrap();
        let conic = lambert(
            r_km,
            target_km.into(),
            end_tdb_s - start_tdb_s,
            SUN_MU_KM3_S2,
            Direction::Prograde,
            Revolutions::Zero,
        )
        .unwrap();
        let targeter = Targeter {
            start_tdb_s,
            start: State {
                r_km,
                v_km_s: conic.v1_km_s,
            },
            end_tdb_s,
            target_km,
        };
        assert_near(
            targeter
                .drift_km(&forces, Accuracy::for_leg(YEAR_S))
                .unwrap()
                .norm(),
            drift_km,
            0.001,
        );

        let corrected = targeter.correct(&forces).unwrap();
        assert_near(
            (corrected.start.v() - targeter.start.v()).norm(),
            correction_km_s,
            0.005,
        );
        let miss_km = Targeter {
            start: corrected.start,
            ..targeter
        }
        .drift_km(&forces, Accuracy::FINE)
        .unwrap()
        .norm();
        assert!(miss_km < 1.0, "{miss_km} km");
    }
}

fn pass(
    planet: Planet,
    perturbations: Perturbations,
    speed_km_s: f64,
    periapsis_km: f64,
) -> FlybyArc {
    let normal = Shape::of(planet, 0.0).pole;
    let vinf_in_km_s = normal.cross(&Vec3::x()).normalize() * speed_km_s;
    let hyperbola = Hyperbola {
        mu_km3_s2: point_mass_mu_km3_s2(planet),
        vinf_in_km_s,
        periapsis_km,
        normal,
    };
    FlybyArc {
        planet,
        perturbations,
        tdb_s: 0.0,
        planet_r_km: Vec3::x() * planet.semi_major_axis_km(),
        hyperbola,
    }
}

#[test]
fn an_unperturbed_flyby_keeps_to_its_hyperbola() {
    let pass = pass(Planet::Jupiter, Perturbations::default(), 7.6, 720_000.0);
    let mut last = None;
    let outcome = pass
        .fly(&MoonSource::default(), |_, state| last = Some(state))
        .unwrap();
    assert_near(outcome.periapsis_km, 720_000.0, 1e-7);
    assert_near(outcome.vinf_out_km_s, 7.6, 1e-7);
    assert!(last.unwrap().v().angle(&pass.hyperbola.vinf_out_km_s(7.6)) < 2e-3);
}

#[test]
fn j2_lowers_an_equatorial_flyby_and_takes_no_energy() {
    let outcome = pass(
        Planet::Saturn,
        Perturbations {
            j2: true,
            ..Perturbations::default()
        },
        10.0,
        160_000.0,
    )
    .fly(&MoonSource::default(), |_, _| ())
    .unwrap();
    // Energy and angular momentum are kept, which fixes the periapsis.
    let (mu, shape) = (
        point_mass_mu_km3_s2(Planet::Saturn),
        Shape::of(Planet::Saturn, 0.0),
    );
    let momentum = 160_000.0 * (100.0 + 2.0 * mu / 160_000.0).sqrt();
    let speed =
        |r: f64| (100.0 + 2.0 * mu / r + mu * shape.j2 * 60_268.0_f64.powi(2) / r.powi(3)).sqrt();
    let expected_km = (0..60).fold(160_000.0, |r, _| momentum / speed(r));
    assert_near(
        160_000.0 - outcome.periapsis_km,
        160_000.0 - expected_km,
        0.02,
    );
    assert_near(outcome.vinf_out_km_s, 10.0, 1e-6);
}

#[test]
fn drag_in_a_flyby_matches_the_column_of_air() {
    let (radius_km, vinf_km_s) = (Planet::Venus.radius_km() + 105.0, 9.0);
    let pass = pass(
        Planet::Venus,
        Perturbations {
            drag_m2_kg: 2.2e-5,
            ..Perturbations::default()
        },
        vinf_km_s,
        radius_km,
    );
    let e = pass.hyperbola.eccentricity();
    let speed_km_s = (vinf_km_s.powi(2) + 2.0 * pass.hyperbola.mu_km3_s2 / radius_km).sqrt();
    // An exponential atmosphere, grazed: Δv = ½ B ρ v √(2π r H (1 + e) / e).
    let (density, scale_height_km) = (1.89e-5, 3.47);
    let lost_km_s = 0.5
        * 2.2e-5
        * density
        * 1e3
        * speed_km_s
        * (2.0 * PI * radius_km * scale_height_km * (1.0 + e) / e).sqrt();
    assert_near(
        vinf_km_s
            - pass
                .fly(&MoonSource::default(), |_, _| ())
                .unwrap()
                .vinf_out_km_s,
        lost_km_s * speed_km_s / vinf_km_s,
        0.02,
    );
}

#[test]
fn a_moon_pulls_with_its_own_mass_close_to_and_merges_with_the_planet_far_away() {
    let near = NearBody::new(Planet::Saturn, EVERYTHING, 0.0);
    let titan_km =
        crate::bodies::moons::of(Planet::Saturn)[0].position_km(0.0) + near.centre_km(0.0, 1.2e6);
    let pull = near
        .forces(0.0, titan_km + Vec3::z() * 2_575.0, Vec3::zeros())
        .moons;
    // Titan's surface gravity is 1.354 m/s².
    assert_near(-pull.z, 1.354e-3, 2e-3);
    assert_eq!(
        near.forces(0.0, Vec3::z() * 3e7, Vec3::zeros()).moons,
        Vec3::zeros()
    );
}

#[test]
fn a_moon_pulls_from_where_the_users_kernel_has_it_and_otherwise_from_its_series() {
    let kernel = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/moons.bsp");
    let ephemeris = Ephemeris::from_kernel(kernel).unwrap();
    let tdb_s = "2030-01-01 TDB".parse::<Epoch>().unwrap().tdb_s();
    let built_in = NearBody::new(Planet::Saturn, EVERYTHING, tdb_s);
    let near = built_in.clone().on(ephemeris.moons());
    let surface_km = Vec3::new(0.0, 1.2e6, 2_575.0) + near.centre_km(tdb_s, 1.2e6);
    let pull = |near: &NearBody, tdb_s| near.forces(tdb_s, surface_km, Vec3::zeros()).moons;
    assert_near(-pull(&near, tdb_s).z, 1.354e-3, 2e-3);
    assert_eq!(pull(&near, 0.0), pull(&built_in, 0.0));
}
