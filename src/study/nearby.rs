//! A design on dates near its own, soon enough to follow the pointer.

use super::error::StudyError;
use super::evaluation::pinned;
use super::finalists::best_on_ephemeris;
use super::options::RunOptions;
use super::outcome::Outcome;
use super::threads::on_threads;
use crate::astro::time::Epoch;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission};
use crate::search::{Descent, Member, Objective};
use crate::trajectory::problem::Problem;

/// Of the first steps, as a share of each variable's range.
const SPREAD: f64 = 3e-3;
const MEMBERS: usize = 32;
const EVALUATIONS: u64 = 16_000;
/// Finer than a cost is shown.
const TOLERANCE: f64 = 1e-6;

/// Whether conics stand for the mission. They do not with low thrust, nor between Earth and the Moon.
pub(crate) fn can_follow(mission: &Mission) -> bool {
    !(mission.has_low_thrust() || mission.is_cislunar())
}

/// The conic itinerary on these dates that descends from the best of `starts`.
///
/// [`super::evaluate`] searches all that the dates leave open, which can take seconds and end in another
/// basin. This keeps the revolutions and the kind of each leg, and lets the burns adapt.
pub(crate) fn evaluate_near(
    mission: &Mission,
    dates: &[Epoch],
    starts: &[&Itinerary],
    options: &RunOptions,
) -> Result<Outcome, StudyError> {
    let options = &RunOptions {
        fidelity: Some(Fidelity::Conic),
        threads: Some(1),
        ..options.clone()
    };
    let mission = options.applied_to(mission);
    mission.require_own_legs()?;
    let pinned = pinned(&mission, dates, options)?;
    pinned.validate(&options.ephemeris)?;
    on_threads(options, || {
        let problem = Problem::new(&pinned, &options.ephemeris)?;
        let scored = |point: Vec<f64>| Member {
            score: problem.score(&point),
            point,
        };
        let starts = starts.iter().filter_map(|start| problem.encode(start));
        let mut best = (starts.map(scored))
            .reduce(|a, b| if b.score.beats(a.score) { b } else { a })
            .ok_or(StudyError::NoTrajectory)?;
        if problem.dimension() > 0 {
            let descent = Descent::new(best.clone(), SPREAD, MEMBERS, options.seed, EVALUATIONS);
            let finalists = vec![descent.settle(&problem, TOLERANCE).best().clone(), best];
            (best, _) = best_on_ephemeris(&problem, finalists, options.seed, 0);
        }
        let itinerary = (problem.itinerary(&best.point)).ok_or(StudyError::NoTrajectory)?;
        Ok(Outcome::of(mission.clone(), itinerary).reviewed(&options.ephemeris))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::astro::DAY_S;
    use crate::study::optimise;

    /// With powered flybys, deep-space burns, a resonant return and a companion.
    #[test]
    fn on_its_own_dates_a_design_keeps_its_cost_and_beside_them_nearly() {
        let options = RunOptions {
            max_evaluations: Some(1_000_000),
            fidelity: Some(Fidelity::Conic),
            ..RunOptions::default()
        };
        for name in ["voyager2-stops", "cassini", "galileo", "impactor-observer"] {
            let mission = Mission::example(name).unwrap();
            let best = optimise(&mission, &options).unwrap().itinerary;
            let cost_after = |days: f64| {
                let moved =
                    |met: &crate::itinerary::Encounter| Epoch::from_tdb_s(met.tdb_s + days * DAY_S);
                let dates = Vec::from_iter(best.encounters.iter().map(moved));
                let near = evaluate_near(&mission, &dates, &[&best], &options).unwrap();
                assert!(
                    (near.itinerary.arrival_tdb_s() - best.arrival_tdb_s() - days * DAY_S).abs()
                        < 1e-3
                );
                near.itinerary.cost
            };
            let changes = [0.0, 0.1].map(|days| cost_after(days) - best.cost);
            assert!(
                changes[0].abs() < 1e-3 && changes[1].abs() < 0.05,
                "{name}: {changes:?}"
            );
        }
    }
}
