//! The tour search against published legs, tours and floors, and against Kepler's equation.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use super::capture::Approach;
use super::circle::{Apse, Circle, least_useful_vinf_km_s, leverage};
use super::legs::{Leg, Pair};
use super::levels::Level;
use super::*;
use crate::astro::{DAY_S, StateTable, Vec3, propagate};

/// Saturn's μ and its moons' orbit radii, μ and lowest periapses are those of A. Bellome's AUTOMATE.
const SATURN_MU: f64 = 37_931_005.114;
const SATURN: [(&str, [f64; 3]); 5] = [
    ("Titan", [1_221_870.0, 8977.9, 4174.7]),
    ("Rhea", [527_108.0, 153.94, 813.8]),
    ("Dione", [377_396.0, 73.11, 611.4]),
    ("Tethys", [294_619.0, 41.209, 581.1]),
    ("Enceladus", [237_948.0, 7.2094, 277.1]),
];
const JUPITER_MU: f64 = 126_686_531.9;
const GANYMEDE: [f64; 3] = [1_070_400.0, 9887.833, 2731.2];
const EUROPA: [f64; 3] = [671_100.0, 3202.712, 1660.8];

/// From the first moon to a low orbit of the last, with hardly a limit.
fn system(mu_km3_s2: f64, moons: &[[f64; 3]], vinf_km_s: f64, pump_deg: f64) -> System {
    let moon = |&[orbit_km, own_mu, least_periapsis_km]: &[f64; 3]| Moon {
        mu_km3_s2: own_mu,
        orbit_km,
        period_s: TAU * (orbit_km.powi(3) / mu_km3_s2).sqrt(),
        least_periapsis_km,
    };
    System {
        mu_km3_s2,
        moons: moons.iter().map(moon).collect(),
        succession: Succession::Any,
        start: Start::Flyby {
            moon: 0,
            vinf_km_s,
            pump_rad: pump_deg.to_radians(),
        },
        goal: moons.len() - 1,
        finish: Finish::Orbit {
            periapsis_km: moons[moons.len() - 1][2],
            eccentricity: 0.0,
        },
        most_final_vinf_km_s: f64::INFINITY,
        least_periapsis_km: 1e5,
        least_gap_s: 60.0,
        longest_s: 1000.0 * DAY_S,
        most_burn_km_s: 0.2,
    }
}

/// Every leg from one moon and v∞ to another.
fn legs_between(system: &System, ends: [(usize, f64); 2]) -> Vec<Leg> {
    let levels = ends.map(|(moon, vinf_km_s)| Level {
        moon,
        vinf_km_s,
        turn_rad: 0.0,
    });
    let mut legs = Vec::new();
    match ends {
        [a, b] if a.0 != b.0 => Pair::new(system, &levels, [0, 1]).transfers(&mut legs),
        [a, b] if a.1 == b.1 => Pair::new(system, &levels, [0, 0]).returns(&mut legs),
        [a, b] if a.1 < b.1 => Pair::new(system, &levels, [0, 1]).returns(&mut legs),
        _ => Pair::new(system, &levels, [1, 0]).returns(&mut legs),
    }
    legs.retain(|leg| leg.from == 0);
    legs
}

/// The two pump angles in degrees, the burn in m/s and the days.
fn figures(leg: &Leg) -> [f64; 4] {
    [
        leg.pump_out_rad.to_degrees(),
        leg.pump_in_rad.to_degrees(),
        1e3 * leg.burn_km_s,
        leg.time_s / DAY_S as f32,
    ]
    .map(f64::from)
}

fn front(system: &System, calendar: Option<&Calendar>, effort: f64) -> Vec<Tour> {
    let settings = Settings {
        price_km_s2: 1e-3 / DAY_S,
        effort,
    };
    let found = search(system, calendar, settings, &mut |_| {
        ControlFlow::Continue(())
    });
    found.tours().cloned().collect()
}

/// By Kepler's equation and the law of the flyby, neither of which the search uses in this form.
fn assert_flies(system: &System, tour: &Tour) {
    for ends in tour.events.windows(2) {
        let end = propagate(
            ends[0].after(),
            ends[1].tdb_s - ends[0].tdb_s,
            system.mu_km3_s2,
        )
        .unwrap();
        assert!((end.r() - ends[1].before.r()).norm() < 0.05, "{ends:?}");
        assert!((end.v() - ends[1].before.v()).norm() < 1e-6, "{ends:?}");
    }
    for event in &tour.events {
        if let Action::Flyby { moon, moon_state } = event.action {
            let (moon, before, after) = (
                system.moons[moon],
                event.before.v() - moon_state.v(),
                event.after_km_s - moon_state.v(),
            );
            let periapsis_km = moon.mu_km3_s2 / before.norm_squared()
                * ((0.5 * before.angle(&after)).sin().recip() - 1.0);
            assert!((before.norm() - after.norm()).abs() < 1e-9, "{event:?}");
            assert!(periapsis_km >= moon.least_periapsis_km, "{event:?}");
        }
    }
}

/// The first three are AUTOMATE's. The others were computed apart from this program.
#[test]
fn the_table_has_the_reference_legs() {
    let [titan, rhea, enceladus] = [0, 1, 4].map(|moon| (SATURN_MU, SATURN[moon].1));
    for ((mu, moon), speeds, expected, digits) in [
        (
            rhea,
            [1.7, 1.65],
            [34.767, 31.32, 5.959, 9.0081],
            [3, 3, 3, 4],
        ),
        (
            rhea,
            [1.35, 1.35],
            [-86.22, 86.22, 0.0, 6.5901],
            [3, 3, 9, 4],
        ),
        (
            enceladus,
            [0.3, 0.2],
            [59.002, 28.884, 19.476, 32.8],
            [3, 3, 3, 4],
        ),
        (
            titan,
            [1.5, 1.3],
            [56.474, 59.58, 181.97, 32.0314],
            [3, 3, 2, 4],
        ),
        (
            (JUPITER_MU, EUROPA),
            [1.8, 1.56],
            [33.664, 6.889, 31.116, 10.502],
            [3, 3, 3, 3],
        ),
    ] {
        // Without mass, since the table leaves out a leg that passes through its moon's sphere on the way.
        let legs = legs_between(
            &system(mu, &[[moon[0], 0.0, moon[2]]], 1.0, 0.0),
            speeds.map(|speed| (0, speed)),
        );
        let is_it = |leg: &Leg| {
            (0..4).all(|i| (figures(leg)[i] - expected[i]).abs() <= 0.1_f64.powi(digits[i]))
        };
        assert!(legs.iter().any(is_it), "{expected:?}");
    }
}

#[test]
#[ignore = "needs GRANDTOUR_REFERENCE_DATA"]
fn every_leg_of_automates_cheapest_tour_is_reproduced() {
    let folder = std::env::var("GRANDTOUR_REFERENCE_DATA").unwrap();
    let text = std::fs::read_to_string(format!("{folder}/moons/enceladus_tour_legs.csv")).unwrap();
    let mut saturn = system(SATURN_MU, &SATURN.map(|moon| moon.1), 1.46, 50.0);
    let (mut burns_m_s, mut returns) = (0.0, 0);
    for line in text.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        let number = |column: usize| cells[column].parse::<f64>().unwrap_or(0.0);
        let [from, to] =
            [0, 1].map(|end| SATURN.iter().position(|moon| moon.0 == cells[end]).unwrap());
        let [here, there] = [from, to].map(|moon| Circle::of(&saturn.moons[moon], SATURN_MU));
        let speeds = [number(7) / here.unit_km_s, number(8) / there.unit_km_s];
        if from != to {
            let pumps = here.crossings_to(speeds[0], there, speeds[1]).unwrap();
            assert!(
                (0..2).all(
                    |end| (pumps[end].cos_pump.acos().to_degrees() - number(9 + end)).abs() < 1e-3
                ),
                "{line}"
            );
            continue;
        }
        // Its burn may be on any revolution, so the leg is built from its own angles.
        let orbits = [0, 1].map(|end| {
            here.crossing(speeds[end], number(9 + end).to_radians().cos())
                .unwrap()
        });
        let shape = legs::Shape {
            orbits,
            sides: [number(5), number(6)],
            revolutions: number(3),
            burn_after: number(4),
        };
        let burn_m_s = 1e3 * shape.burn().abs() * here.unit_km_s;
        assert!(
            (shape.moon_revolutions(here) - number(2)).abs() < 1e-4,
            "{line}"
        );
        assert!(
            (shape.times().iter().sum::<f64>() * here.unit_s() / DAY_S - number(12)).abs() < 1e-4,
            "{line}"
        );
        assert!((burn_m_s - number(11)).abs() < 2e-3, "{line}");
        (burns_m_s, returns) = (burns_m_s + burn_m_s, returns + 1);
    }
    saturn.finish = Finish::Orbit {
        periapsis_km: 352.1,
        eccentricity: 0.0,
    };
    assert_eq!(returns, 55);
    assert!((burns_m_s - 139.2).abs() < 0.05, "{burns_m_s}");
    assert!((1e3 * saturn.finish_km_s(4, 0.2) - 141.4).abs() < 0.05);
}

/// ∫ v/Γ dv, in km/s.
fn floor_km_s(moon: &Moon, apse: Apse, [slow, fast]: [f64; 2]) -> f64 {
    let (steps, step) = (1000, (fast - slow) / 1000.0);
    let speeds =
        (0..steps).map(|index| (slow + step * (f64::from(index) + 0.5)) / moon.speed_km_s());
    speeds.map(|vinf| step * vinf / leverage(vinf, apse)).sum()
}

/// Campagnola and Russell (2010) give 1.71 km/s from Ganymede to Europa, against Hohmann's 2.18.
#[test]
fn the_floor_from_ganymede_to_europa_is_the_published_one() {
    let mut jupiter = system(JUPITER_MU, &[GANYMEDE, EUROPA], 1.0, 0.0);
    let (mut least_km_s, mut hohmann_km_s) = (0.0, 0.0);
    for (index, apse) in [(0, Apse::Periapsis), (1, Apse::Apoapsis)] {
        let (moon, other_km) = (jupiter.moons[index], jupiter.moons[1 - index].orbit_km);
        (jupiter.goal, jupiter.finish) = (
            index,
            Finish::Orbit {
                periapsis_km: moon.least_periapsis_km,
                eccentricity: 0.0,
            },
        );
        let fast =
            ((2.0 * other_km / (other_km + moon.orbit_km)).sqrt() - 1.0).abs() * moon.speed_km_s();
        let total =
            |slow: f64| floor_km_s(&moon, apse, [slow, fast]) + jupiter.finish_km_s(index, slow);
        least_km_s += (100..800)
            .map(|m_s| total(1e-3 * f64::from(m_s)))
            .fold(f64::MAX, f64::min);
        hohmann_km_s += total(fast);
    }
    assert!((least_km_s - 1.7138).abs() < 3e-4, "{least_km_s}");
    assert!((hohmann_km_s - 2.177).abs() < 3e-4, "{hohmann_km_s}");
    let europa = jupiter.moons[1];
    assert!((least_useful_vinf_km_s(&europa, 1660.8) - 0.2765).abs() < 2e-4);
    assert!((floor_km_s(&europa, Apse::Apoapsis, [0.77, 1.8]) - 0.128).abs() < 1e-4);
}

/// The same paper's design from 1.8 to 0.77 km/s takes 154 m/s and 46 days.
#[test]
fn no_endgame_at_europa_is_under_the_floor_and_one_is_within_a_per_cent_of_the_published_design() {
    let mut europa = system(JUPITER_MU, &[EUROPA], 1.8, 33.0);
    (europa.finish, europa.most_final_vinf_km_s) = (Finish::Flyby, 0.77);
    let tours = front(&europa, None, 1.0);
    for tour in &tours {
        assert_flies(&europa, tour);
        assert!(tour.dv_km_s() > 0.128);
    }
    assert!(
        tours
            .iter()
            .any(|tour| tour.dv_km_s() <= 1.01 * 0.154 && tour.time_s() <= 46.0 * DAY_S)
    );
}

/// Computed apart from this program: 5.6 km/s at Jupiter, Ganymede at 500 km, and an orbit of 200 days.
#[test]
fn ganymede_takes_400_m_s_off_a_capture() {
    let jupiter = system(JUPITER_MU, &[[GANYMEDE[0], GANYMEDE[1], 3131.2]], 1.0, 0.0);
    let (moon, (sin, cos)) = (
        jupiter.moons[0].at_longitude(0.0),
        (-60.5_f64).to_radians().sin_cos(),
    );
    let velocity = moon.v() + Vec3::new(sin, cos, 0.0) * 8.0;
    assert!(((velocity.norm_squared() - 2.0 * JUPITER_MU / GANYMEDE[0]).sqrt() - 5.6).abs() < 1e-4);
    let burn_km_s = |approach: &Approach| approach.burn(200.0 * DAY_S, JUPITER_MU).burn_km_s();
    let both = [0.5 * PI, -0.5 * PI]
        .map(|clock| Approach::by_moon(&jupiter, (0, 0.0, moon), velocity, clock).unwrap());
    let helped = both
        .iter()
        .min_by(|a, b| burn_km_s(a).total_cmp(&burn_km_s(b)))
        .unwrap();
    let flyby = helped.flyby.unwrap();
    let turn_deg = (flyby.before.v() - moon.v())
        .angle(&(flyby.after_km_s - moon.v()))
        .to_degrees();
    assert!((turn_deg - 5.39).abs() < 1e-3, "{turn_deg}");
    assert!(
        (helped.periapsis.r().norm() - 856_527.0).abs() < 5.0,
        "{:?}",
        helped.periapsis
    );
    assert!((burn_km_s(helped) - 0.8579).abs() < 1e-4);
    let approaches = capture::Approaches {
        system: &jupiter,
        vinf_km_s: 5.6,
        direction: None,
        longest_period_s: 0.0,
    };
    let alone = approaches.alone(0.0, 856_527.0, Vec3::x(), Vec3::y());
    assert!(
        (burn_km_s(&alone) - 1.2664).abs() < 1e-4,
        "{}",
        burn_km_s(&alone)
    );
}

/// Each moon is on an ellipse of its own, tilted by about a degree.
fn tilted_calendar(system: &System) -> Calendar {
    let table = |(index, moon): (usize, &Moon)| {
        let mut start = moon.at_longitude(2.0 * index as f64);
        start.v_km_s[2] = 0.015 * moon.speed_km_s();
        start.v_km_s[0] += 0.005 * moon.speed_km_s();
        let motion = |tdb_s| propagate(start, tdb_s, system.mu_km3_s2);
        StateTable::sample(
            -20.0 * DAY_S,
            system.longest_s + 200.0 * DAY_S,
            1e-3,
            motion,
        )
        .unwrap()
    };
    Calendar {
        tables: system.moons.iter().enumerate().map(table).collect(),
        start_tdb_s: (0.0, 8.0 * DAY_S),
    }
}

#[test]
fn a_capture_from_a_given_asymptote_flies_to_moons_on_tilted_ellipses() {
    let mut jupiter = system(JUPITER_MU, &[GANYMEDE, EUROPA], 1.0, 0.0);
    let direction = Vec3::new(0.6, 0.8, 0.06).normalize();
    jupiter.start = Start::Approach {
        vinf_km_s: 5.6,
        direction: Some(direction),
        longest_period_s: 200.0 * DAY_S,
    };
    (jupiter.least_periapsis_km, jupiter.least_gap_s) = (550_000.0, DAY_S);
    let calendar = tilted_calendar(&jupiter);
    let tours = front(&jupiter, Some(&calendar), 0.05);
    assert!(tours.len() > 5);
    for tour in &tours {
        assert_flies(&jupiter, tour);
        let far = propagate(tour.events[0].before, -1e12, JUPITER_MU).unwrap();
        assert!((far.v() - direction * 5.6).norm() < 1e-4, "{far:?}");
        for event in &tour.events {
            let moon = event.moon().map(|moon| calendar.state(moon, event.tdb_s));
            assert!(moon.is_none_or(|moon| moon.r() == event.before.r()));
        }
    }
}
