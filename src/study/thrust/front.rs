//! The front of delivered mass against flight time, by the ε-constraint method: the heaviest flight, the
//! quickest, and the heaviest within each of some times between theirs.

use std::sync::Arc;

use super::design::{Brief, design};
use super::survey::Starts;
use super::work::Work;
use crate::cost::price;
use crate::itinerary::Itinerary;
use crate::mission::{Criterion, Goal, Mission};
use crate::study::progress::Stage;

/// At a breadth of 1. Each is a design of its own.
const POINTS: f64 = 12.0;
/// Of the survey of each point between the ends, which has its neighbours to start from.
const BREADTH_SHARE: f64 = 0.25;
/// The times crowd towards the least, where the mass changes fastest.
const CROWDING: f64 = 1.6;

/// By the mission's first objective, best first. `best` is the result for the mission's own goal.
pub(super) fn trace(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    best: &Itinerary,
    breadth: f64,
) -> Vec<Itinerary> {
    let points = ((POINTS * breadth.sqrt()) as usize).min(mission.pareto.points);
    let mut found = Vec::from_iter(Some(best.clone()).filter(Itinerary::is_feasible));
    let mut variant = mission.clone();
    work.stage = Stage::Tracing;
    for point in 1..points {
        let days = found.iter().map(Itinerary::flight_days);
        let (Some(least), Some(most), true) = (
            days.clone().reduce(f64::min),
            days.reduce(f64::max),
            work.may_step(),
        ) else {
            break;
        };
        variant.goal = if point == 1 && mission.goal != Goal::LeastTime {
            Goal::LeastTime
        } else {
            Goal::DeliveredMass
        };
        if point > 1 {
            // Less than a day apart, the ends are one flight.
            if most - least < 1.0 {
                break;
            }
            let share = ((point - 1) as f64 / (points - 1) as f64).powf(CROWDING);
            variant.limits.max_days = Some(least + share * (most - least));
        }
        let brief = Brief {
            starts: &Starts {
                paths: found.clone(),
                outlines: Vec::new(),
            },
            breadth: breadth * if point == 1 { 1.0 } else { BREADTH_SHARE },
            wanted: 1,
            apart_s: 0.0,
        };
        work.span = (
            point as f64 / points as f64,
            (point + 1) as f64 / points as f64,
        );
        for (mut flight, _) in design(work, &variant, &brief).into_iter().take(1) {
            let is_flown = flight
                .thrust
                .as_ref()
                .is_some_and(|thrust| thrust.model == mission.low_thrust.model);
            price(mission, &mut flight);
            found.extend(Some(flight).filter(|flight| is_flown && flight.is_feasible()));
        }
        work.supervisor.progress.front = Arc::new(undominated(mission, &found));
    }
    undominated(mission, &found)
}

fn undominated(mission: &Mission, flights: &[Itinerary]) -> Vec<Itinerary> {
    /// A slower flight must deliver more by at least this share.
    const GAIN_SHARE: f64 = 1e-5;
    let (mut front, mut heaviest_kg) = (flights.to_vec(), 0.0);
    front.sort_by(|a, b| a.flight_days().total_cmp(&b.flight_days()));
    front.retain(|flight| {
        let mass_kg = flight.final_mass_kg.unwrap_or(0.0);
        let gains = mass_kg > heaviest_kg * (1.0 + GAIN_SHARE);
        heaviest_kg = if gains { mass_kg } else { heaviest_kg };
        gains
    });
    if mission.pareto.objectives.first() == Some(&Criterion::DeliveredMass) {
        front.reverse();
    }
    front
}
