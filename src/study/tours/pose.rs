//! Poses a mission's tour to `routes`, in the frame of the planet's equator.

use std::f64::consts::TAU;

use nalgebra::Rotation3;

use crate::astro::frames::ecliptic_from_icrf;
use crate::astro::{DAY_S, State, StateTable, Vec3};
use crate::bodies::{Ephemeris, EphemerisError, Satellite};
use crate::mission::{Arrival, PosedTour, TourOrder, equator_pole};
use crate::routes::tours::{Calendar, Finish, Moon, Start, Succession, System};

/// Of the moons' tables.
const TOLERANCE_KM: f64 = 1e-3;
/// A capture looks at the moons for a few of their periods before its window.
const LEAD_S: f64 = 20.0 * DAY_S;

/// The axes of the search, whose z is the planet's pole.
#[derive(Clone, Copy)]
pub(super) struct Equator(Rotation3<f64>);

impl Equator {
    pub(super) fn of(tour: PosedTour<'_>) -> Self {
        let tilt = Rotation3::rotation_between(&Vec3::z(), &equator_pole(tour.planet()));
        Self(tilt.unwrap_or_default())
    }

    pub(super) fn to_ecliptic(self, state: State) -> State {
        State::from_vectors(self.0 * state.r(), self.0 * state.v())
    }

    fn to_equator(self, vector: Vec3) -> Vec3 {
        self.0.inverse_transform_vector(&vector)
    }
}

pub(super) fn system(tour: PosedTour<'_>, ephemeris: &Ephemeris) -> System {
    let (mission, settings, moons) = (tour.mission, tour.settings, tour.moons());
    let mu_km3_s2 = tour.planet().mu_km3_s2();
    let moon = |moon: &Satellite| Moon {
        mu_km3_s2: moon.mu_km3_s2(),
        orbit_km: match mission.is_phase_free() {
            // The planet's bulge speeds a moon up. On a circle it must keep the same law as the spacecraft.
            true => (mu_km3_s2 * (moon.orbit().period_s / TAU).powi(2)).cbrt(),
            false => moon.orbit().radius_km,
        },
        period_s: moon.orbit().period_s,
        least_periapsis_km: moon.radius_km() + tour.lowest_altitude_km(*moon),
    };
    let direction = |(right_ascension, declination): (f64, f64)| {
        let ((sin, cos), (up, level)) = (
            right_ascension.to_radians().sin_cos(),
            declination.to_radians().sin_cos(),
        );
        Equator::of(tour).to_equator(ecliptic_from_icrf(Vec3::new(level * cos, level * sin, up)))
    };
    let start = match tour.first_moon() {
        Some(first) => Start::Flyby {
            moon: 0,
            vinf_km_s: tour.vinf_km_s(),
            pump_rad: tour.pump_deg(first).to_radians(),
        },
        None => Start::Approach {
            vinf_km_s: tour.vinf_km_s(),
            direction: settings.asymptote_deg.map(direction),
            longest_period_s: settings.capture_days * DAY_S,
        },
    };
    let finish = match tour.arrival() {
        Arrival::Capture {
            periapsis_km,
            eccentricity,
        } => Finish::Orbit {
            periapsis_km,
            eccentricity,
        },
        _ => Finish::Flyby,
    };
    let until_end_s = ephemeris.span(&tour.goal.into()).1.tdb_s() - mission.launch.latest.tdb_s();
    System {
        mu_km3_s2,
        goal: moons
            .iter()
            .position(|moon| *moon == tour.goal)
            .unwrap_or(0),
        moons: moons.iter().map(moon).collect(),
        succession: match settings.order {
            TourOrder::Any => Succession::Any,
            TourOrder::InTurn => Succession::InTurn,
        },
        start,
        finish,
        most_final_vinf_km_s: (mission.limits.arrival_speed_km_s)
            .map_or(f64::INFINITY, |(_, most)| most),
        least_periapsis_km: tour.least_periapsis_km(),
        least_gap_s: settings.min_gap_days * DAY_S,
        longest_s: (tour.longest_days() * DAY_S).min(until_end_s),
        most_burn_km_s: 1e-3 * settings.max_burn_m_s,
    }
}

pub(super) fn calendar(
    tour: PosedTour<'_>,
    system: &System,
    ephemeris: &Ephemeris,
) -> Result<Calendar, EphemerisError> {
    let (start_tdb_s, equator) = (tour.mission.launch.window_tdb_s(), Equator::of(tour));
    let table = |moon: Satellite| {
        let (first, last) = ephemeris.span(&moon.into());
        let first_s = (start_tdb_s.0 - LEAD_S).max(first.tdb_s());
        let last_s = (start_tdb_s.1 + system.longest_s + LEAD_S).min(last.tdb_s());
        let shortest_piece_s = moon.orbit().period_s / 16.0;
        StateTable::sample_down_to(shortest_piece_s, (first_s, last_s), TOLERANCE_KM, |tdb_s| {
            let state = ephemeris.satellite_state(moon, tdb_s)?;
            Ok(State::from_vectors(
                equator.to_equator(state.r()),
                equator.to_equator(state.v()),
            ))
        })
    };
    let tables = tour
        .moons()
        .into_iter()
        .map(table)
        .collect::<Result<_, EphemerisError>>()?;
    Ok(Calendar {
        tables,
        start_tdb_s,
    })
}
