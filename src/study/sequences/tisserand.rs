//! The least that a sequence could cost if the planets were always in the right place.
//!
//! Orbits are circles in one plane, and the spacecraft at a planet is a point of a Tisserand graph: an
//! excess speed, and the pump angle between it and the planet's velocity. A flyby changes the angle
//! for free, as far as its lowest pass allows, and the speed for a burn.

use std::f64::consts::PI;

use crate::astro::SUN_MU_KM3_S2;
use crate::astro::flyby::half_turn_sine;
use crate::bodies::Body;
use crate::cost::charges::{arrival_dv_km_s, launch_dv_km_s};
use crate::mission::{Goal, Leg, LegWeights, Mission, Term};

/// The grid of v∞ reaches 30 km/s, beyond any useful flyby.
const SPEEDS: usize = 60;
/// Finer than the margin by which a sequence is pruned.
const SPEED_STEP_KM_S: f64 = 0.5;
/// Pump angles, 5° apart.
const ANGLES: usize = 37;
const ANGLE_STEP_RAD: f64 = PI / (ANGLES - 1) as f64;

/// The least cost of getting to each speed and angle.
type Graph = Vec<[f64; ANGLES]>;

fn speed_km_s(row: usize) -> f64 {
    (row + 1) as f64 * SPEED_STEP_KM_S
}

/// The weighted Δv of launch, flybys and arrival; infinite if the launch limit puts the tour out of reach.
pub(super) fn least_cost(mission: &Mission) -> f64 {
    let weight = |term| match mission.goal {
        Goal::LeastCost => mission.cost.in_force(term, &LegWeights::default()),
        Goal::DeliveredMass => {
            f64::from(term != Term::Launch || mission.spacecraft.launcher.is_empty())
        }
    };
    // The grid is coarse and real orbits are not circles, so the limit is given some room.
    let fastest_km_s = mission
        .launch
        .max_c3
        .map_or(f64::MAX, |c3| c3.sqrt() + 2.0 * SPEED_STEP_KM_S);
    let launch = |speed: f64| {
        if speed <= fastest_km_s {
            weight(Term::Launch) * launch_dv_km_s(&mission.launch, speed)
        } else {
            f64::INFINITY
        }
    };
    let mut graph: Graph = (0..SPEEDS)
        .map(|row| [launch(speed_km_s(row)); ANGLES])
        .collect();
    for (index, leg) in mission.legs.iter().enumerate() {
        if index > 0 {
            graph = after_flyby(&graph, &mission.legs[index - 1], weight(Term::Flyby));
        }
        graph = on_reaching(&graph, mission.body(index), &leg.to);
    }
    let arrive = |(row, costs): (usize, &[f64; ANGLES])| {
        least(costs) + weight(Term::Arrival) * arrival_dv_km_s(mission, speed_km_s(row))
    };
    graph
        .iter()
        .enumerate()
        .map(arrive)
        .fold(f64::INFINITY, f64::min)
}

fn least(costs: &[f64]) -> f64 {
    costs.iter().copied().fold(f64::INFINITY, f64::min)
}

fn after_flyby(before: &Graph, leg: &Leg, weight: f64) -> Graph {
    let (mu, lowest_km) = (leg.to.mu_km3_s2(), leg.min_periapsis_km());
    let periapsis_speeds: Vec<_> = (0..SPEEDS)
        .map(|row| (speed_km_s(row).powi(2) + 2.0 * mu / lowest_km).sqrt())
        .collect();
    let mut after = vec![[f64::INFINITY; ANGLES]; SPEEDS];
    for (row, costs) in before.iter().enumerate() {
        let reach = (2.0 * half_turn_sine(speed_km_s(row), lowest_km, mu).asin() / ANGLE_STEP_RAD)
            .ceil() as usize;
        let turned: [f64; ANGLES] = std::array::from_fn(|angle| {
            least(&costs[angle.saturating_sub(reach)..ANGLES.min(angle + reach + 1)])
        });
        for (new_costs, new_speed) in after.iter_mut().zip(&periapsis_speeds) {
            let burn = weight * (new_speed - periapsis_speeds[row]).abs();
            new_costs
                .iter_mut()
                .zip(turned)
                .for_each(|(new, cost)| *new = new.min(cost + burn));
        }
    }
    after
}

/// Energy and angular momentum carry each point to the next body's circle, if its orbit gets there.
fn on_reaching(leaving: &Graph, from: &Body, to: &Body) -> Graph {
    let (from_km, to_km) = (from.semi_major_axis_km(), to.semi_major_axis_km());
    let (from_km_s, to_km_s) = (
        (SUN_MU_KM3_S2 / from_km).sqrt(),
        (SUN_MU_KM3_S2 / to_km).sqrt(),
    );
    let mut reaching = vec![[f64::INFINITY; ANGLES]; SPEEDS];
    for (row, costs) in leaving.iter().enumerate() {
        for (angle, &cost) in costs.iter().enumerate() {
            let (sin, cos) = (angle as f64 * ANGLE_STEP_RAD).sin_cos();
            let (radial, along) = (speed_km_s(row) * sin, from_km_s + speed_km_s(row) * cos);
            let along_there = along * from_km / to_km;
            let radial_squared = radial.powi(2) + along.powi(2) - along_there.powi(2)
                + 2.0 * (to_km_s.powi(2) - from_km_s.powi(2));
            if radial_squared >= -1e-9 {
                let (radial, ahead) = (radial_squared.abs().sqrt(), along_there - to_km_s);
                let new_row =
                    ((radial.hypot(ahead) / SPEED_STEP_KM_S).round() as usize).clamp(1, SPEEDS) - 1;
                let cell =
                    &mut reaching[new_row][(radial.atan2(ahead) / ANGLE_STEP_RAD).round() as usize];
                *cell = cell.min(cost);
            }
        }
    }
    reaching
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bodies::Planet::{self, Earth, Jupiter, Mars, Mercury, Venus};
    use crate::mission::Arrival;

    fn tour(planets: &[Planet]) -> Mission {
        let date = "2030-01-01".parse().unwrap();
        let mut mission = Mission::new(Earth.into(), date, date);
        mission.legs = planets
            .iter()
            .map(|&planet| Leg::to(planet.into()))
            .collect();
        mission
    }

    #[test]
    fn a_direct_transfer_costs_what_hohmanns_does() {
        // 2.94 km/s to leave and 2.65 to arrive, to within the grid.
        assert!((least_cost(&tour(&[Mars])) - 5.59).abs() < 0.5);
    }

    #[test]
    fn venus_and_earth_twice_reach_jupiter_on_a_c3_that_cannot_go_there_directly() {
        let cost = |planets: &[Planet]| {
            let mut mission = Mission {
                arrival: Arrival::Flyby,
                ..tour(planets)
            };
            (mission.launch.free_c3, mission.launch.max_c3) = (Some(17.0), Some(17.0));
            least_cost(&mission)
        };
        assert_eq!(cost(&[Venus, Earth, Earth, Jupiter]), 0.0);
        assert_eq!(
            [cost(&[Jupiter]), cost(&[Mercury, Jupiter])],
            [f64::INFINITY; 2]
        );
        assert!(cost(&[Mars, Jupiter]) > 1.0);
    }
}
