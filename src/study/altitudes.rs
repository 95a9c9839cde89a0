//! Chooses the safer altitude where the cost leaves a flyby's free.
//!
//! Around a resonance, or with launch energy to spare, many trajectories cost the same. Two descents, with
//! a token price on low passes and then on high ones, find the two ends of that family.

use crate::astro::time::Epoch;
use crate::itinerary::Itinerary;
use crate::search::{Descent, Member, Subspace};
use crate::trajectory::problem::{Exact, Problem};

/// The token price of a pass at the lowest altitude. It outweighs the differences between trim burns.
const LOW_PASS_KM_S: f64 = 1e-3;
/// Costs within this are the same.
const SAME_COST_KM_S: f64 = 5e-4;
/// An altitude is free if the periapsis can change by this factor.
const FREE_RATIO: f64 = 1.1;
/// Of each descent, for the square of each variable.
const EVALUATIONS: u64 = 150;

/// What the choice came to.
#[derive(Default)]
pub(super) struct Choice {
    /// A sentence for each flyby whose altitude is free.
    pub(super) notes: Vec<String>,
    pub(super) evaluations: u64,
}

/// Moves `best` to the safest trajectory of the same cost, within `allowance` evaluations.
pub(super) fn prefer_safer(
    problem: &Problem,
    best: &mut Member,
    seed: u64,
    allowance: u64,
) -> Choice {
    let (mut choice, free) = (Choice::default(), problem.smooth_columns());
    let budget = EVALUATIONS * free.len().pow(2) as u64;
    let is_wanted = problem.estimate.is_none() && budget > 0 && 2 * (budget + 2) <= allowance;
    let found = is_wanted.then(|| problem.itinerary(&best.point)).flatten();
    let Some(found) = found.filter(|found| found.is_feasible() && may_have_room(problem, found))
    else {
        return choice;
    };
    let most_cost = found.cost + SAME_COST_KM_S * problem.cost_per_km_s();
    let [safest, lowest] = [LOW_PASS_KM_S, -LOW_PASS_KM_S].map(|price_km_s| {
        let smooth = Subspace {
            whole: &problem.with_low_pass_cost(price_km_s),
            base: &best.point,
            free: &free,
        };
        let start = Member::scored(smooth.part(&best.point), &smooth);
        let descent = Descent::new(start, 1e-3, 16, seed, budget).settle(&smooth, 1e-7);
        choice.evaluations += descent.evaluations() + 2;
        let point = smooth.completed(&descent.best().point);
        let itinerary = problem.itinerary(&point)?;
        (itinerary.is_feasible() && itinerary.cost <= most_cost).then_some((point, itinerary))
    });
    let ends = [&safest, &lowest].map(|end| end.as_ref().map_or(&found, |end| &end.1));
    choice.notes = (1..found.encounters.len())
        .filter_map(|encounter| note(encounter, [ends[0], ends[1], &found]))
        .collect();
    if let Some((point, _)) = safest.filter(|_| !choice.notes.is_empty()) {
        *best = Member::scored(point, &Exact(problem));
    }
    choice
}

/// Elsewhere every variable moves the cost, and the descents would only take time.
fn may_have_room(problem: &Problem, itinerary: &Itinerary) -> bool {
    let legs = 0..problem.mission().legs.len();
    let is_resonant = |leg| {
        itinerary
            .resonance_on(leg)
            .is_some_and(|ratio| ratio.is_exact())
    };
    let has_flyby = itinerary
        .encounters
        .iter()
        .any(|met| met.turn_rad().is_some());
    let is_free = itinerary.cost.abs() < SAME_COST_KM_S * problem.cost_per_km_s();
    has_flyby && (legs.into_iter().any(is_resonant) || itinerary.final_state().is_some() || is_free)
}

/// The first itinerary is the one that is given.
fn note(encounter: usize, equals: [&Itinerary; 3]) -> Option<String> {
    let given = &equals[0].encounters[encounter];
    let planet = given
        .turn_rad()
        .and(Some(&given.body).filter(|body| body.can_assist()))?;
    let radii_km = equals
        .iter()
        .filter_map(|one| one.encounters[encounter].periapsis_km);
    let (least, most) = radii_km.fold((f64::MAX, 0.0_f64), |(least, most), km| {
        (least.min(km), most.max(km))
    });
    let [least_km, most_km] =
        [least, most].map(|km| km.min(planet.sphere_of_influence_km()) - planet.radius_km());
    (most > FREE_RATIO * least && most_km > least_km).then(|| {
        format!(
            "the altitude of the {planet} flyby of {} is free: at least from {least_km:.0} to {most_km:.0} km, the cost is the same within {} m/s. The tour with the safest flybys is given",
            Epoch::from_tdb_s(given.tdb_s).date_text(),
            1e3 * SAME_COST_KM_S
        )
    })
}
