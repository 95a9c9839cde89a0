//! The speeds at which each moon's legs are tabulated.

use super::circle::{Circle, least_useful_vinf_km_s};
use super::system::{Finish, Start, System};

/// Below this, instant flybys of even the smallest moon are a poor model.
const LEAST_VINF_KM_S: f64 = 0.2;
/// A moon that turns v∞ by less cannot get from one resonance to the next.
pub(super) const LEAST_TURN_RAD: f64 = 0.06;
/// Of a moon's own speed. At 0.41 it can already throw the spacecraft out of the system.
const MOST_SHARE_OF_SPEED: f64 = 0.7;
/// Of a moon's own speed. The levels reach at least so low, even where no other moon follows.
const SHARE_ALWAYS_TABULATED: f64 = 0.2;
const MOST_SHARE_OF_FIRST: f64 = 1.25;
/// Between levels, where nothing below asks for another.
const STEP_KM_S: f64 = 0.025;
/// The least and the greatest step, as shares of the speed.
const STEP_SHARES: (f64, f64) = (0.025, 0.04);
/// A moon that turns v∞ little needs close levels at any speed: this share of what one flyby gives.
const STEP_SHARE_OF_FLYBY: f64 = 0.1;

/// One v∞ at one moon.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) moon: usize,
    pub(super) vinf_km_s: f64,
    pub(super) turn_rad: f64,
}

/// The least v∞ at a moon with which a tour can leave it or end there.
fn least_km_s(system: &System, index: usize) -> f64 {
    let moon = &system.moons[index];
    let hohmann = |other: usize| {
        let ratio = system.moons[other].orbit_km / moon.orbit_km;
        let unit_km_s = Circle::of(moon, system.mu_km3_s2).unit_km_s;
        ((2.0 * ratio / (1.0 + ratio)).sqrt() * unit_km_s - moon.speed_km_s()).abs()
    };
    let leaving = (system.successors(index).map(hohmann)).fold(f64::INFINITY, f64::min);
    let least_km_s = match system.finish {
        _ if index != system.goal => 0.85 * leaving,
        Finish::Orbit { periapsis_km, .. } => least_useful_vinf_km_s(moon, periapsis_km),
        Finish::Flyby => 0.85 * leaving,
    };
    let final_km_s = if index == system.goal {
        system.most_final_vinf_km_s
    } else {
        f64::INFINITY
    };
    least_km_s
        .min(0.8 * final_km_s)
        .min(SHARE_ALWAYS_TABULATED * moon.speed_km_s())
        .max(LEAST_VINF_KM_S)
}

/// By moon, and then slowest first. `spacing` multiplies the steps.
pub(super) fn levels(system: &System, spacing: f64) -> Vec<Level> {
    let mut levels = Vec::new();
    for (index, moon) in system.moons.iter().enumerate() {
        let given = match system.start {
            Start::Flyby {
                moon, vinf_km_s, ..
            } if moon == index => Some(vinf_km_s),
            _ => None,
        };
        let mut most_km_s = MOST_SHARE_OF_SPEED * moon.speed_km_s();
        // A last flyby need not turn at all.
        if index != system.goal || matches!(system.finish, Finish::Orbit { .. }) {
            most_km_s = most_km_s.min(moon.vinf_turned_by_km_s(LEAST_TURN_RAD));
        }
        if let Some(given) = given {
            // With no other moon to reach, a higher v∞ gains nothing.
            let is_alone = system.moons.len() == 1;
            most_km_s = if is_alone {
                MOST_SHARE_OF_FIRST * given
            } else {
                most_km_s.max(given)
            };
        }
        let next = |&speed: &f64| {
            let share = match moon.most_turn_rad(speed) {
                ..LEAST_TURN_RAD => STEP_SHARES.1,
                turn_rad => (STEP_SHARE_OF_FLYBY * turn_rad).min(STEP_SHARES.0),
            };
            Some(speed + spacing * STEP_KM_S.clamp(share * speed, STEP_SHARES.1 * speed))
        };
        let mut speeds: Vec<f64> = std::iter::successors(Some(least_km_s(system, index)), next)
            .take_while(|speed| *speed <= most_km_s)
            .filter(|speed| given.is_none_or(|given| (speed - given).abs() > 0.2 * STEP_KM_S))
            .chain(given)
            // A hair under the limit, so that a leg can end exactly there.
            .chain(
                (index == system.goal)
                    .then_some(system.most_final_vinf_km_s * (1.0 - 1e-6))
                    .filter(|limit| (LEAST_VINF_KM_S..most_km_s).contains(limit)),
            )
            .collect();
        speeds.sort_by(f64::total_cmp);
        levels.extend(speeds.into_iter().map(|vinf_km_s| Level {
            moon: index,
            vinf_km_s,
            turn_rad: moon.most_turn_rad(vinf_km_s),
        }));
    }
    levels
}
