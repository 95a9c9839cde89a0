//! Takes a low-thrust mission from its survey, through a race of segments, to integrated thrust.

use rayon::prelude::*;

use super::survey::{Basin, Starts, survey};
use super::work::Work;
use crate::astro::DAY_S;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Itinerary, Limit};
use crate::mission::{Fidelity, Mission, ThrustModel};
use crate::trajectory::continuous::Times;
use crate::trajectory::low_thrust::{Density, Scvx, Shooting};

/// That of the race, and that of its finalists where the mission gives no number of segments.
pub(super) const RACE_DENSITY: Density = Density::PerTurn(14.0);
const FINAL_DENSITY: Density = Density::PerTurn(18.0);
/// The basins that enter the race, at a breadth of 1, beyond those that are wanted.
const RUNNERS: f64 = 5.0;
/// A basin whose draft is dearer than the best by more than this share has no chance, limits permitting.
const HOPELESS_SHARE: f64 = 0.15;
/// After each so many steps, the worse half of the race is given up.
const STEPS_A_ROUND: usize = 8;
/// The share of what is left of the user's limits that the race gets; the rest finishes its winner.
const RACE_SHARE: f64 = 0.4;
/// Segments that fall short of their limits by less than this share of the Δv may yet fly when integrated.
pub(super) const SLIGHT_SHORTFALL: f64 = 2e-3;
/// A runner-up that is within this share of the winner may overtake it on a fine mesh.
const RIVAL_SHARE: f64 = 0.003;
/// More time nearly always saves a little. Default times are widened only if it saves this share of the Δv.
const WORTH_WIDENING_SHARE: f64 = 0.01;
/// So many finalists are tried beyond those that are wanted.
const SPARE_FINALISTS: usize = 2;

/// What is asked of a design.
pub(super) struct Brief<'a> {
    pub(super) starts: &'a Starts,
    /// Scales the work.
    pub(super) breadth: f64,
    /// How many feasible trajectories, and how far apart their launches must be.
    pub(super) wanted: usize,
    pub(super) apart_s: f64,
}

/// A trajectory, and how many independent starts led to it.
pub(super) type Design = (Itinerary, u32);

/// The survey of a mission within its default times or, if the best presses on those and more time gains
/// enough, within the widest. With it comes the spacecraft that keeps to those times.
pub(super) fn basins(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    starts: &Starts,
    breadth: f64,
) -> (Craft, Vec<Basin>) {
    let mut usual = mission.clone();
    for (leg, spec) in usual.legs.iter_mut().enumerate() {
        spec.days = Some(mission.leg_days(leg));
    }
    let (usual, widest) = (Craft::new(&usual), Craft::new(mission));
    let basins = survey(work, &usual, starts, breadth);
    let presses = |(leg, days): (usize, f64)| {
        let (usual, widest) = (mission.leg_days(leg), mission.widest_leg_days(leg));
        (days > 0.99 * usual.1 && widest.1 > usual.1)
            || (days < 1.01 * usual.0 && widest.0 < usual.0)
    };
    if basins
        .first()
        .is_none_or(|best| !best.itinerary.leg_days().enumerate().any(presses))
    {
        return (usual, basins);
    }
    let starts = Starts {
        paths: basins
            .iter()
            .take(10)
            .map(|basin| basin.itinerary.clone())
            .collect(),
        outlines: Vec::new(),
    };
    let wider = survey(work, &widest, &starts, breadth);
    let best_km_s = |basins: &[Basin]| basins.first().map_or(f64::MAX, |best| best.prospect_km_s);
    match best_km_s(&wider) < (1.0 - WORTH_WIDENING_SHARE) * best_km_s(&basins) {
        true => (widest, wider),
        false => (usual, basins),
    }
}

/// The feasible ones, best first, and then the nearest misses.
pub(super) fn design(work: &mut Work<'_, '_>, mission: &Mission, brief: &Brief<'_>) -> Vec<Design> {
    let (craft, basins) = basins(work, mission, brief.starts, brief.breadth);
    let runners = race(work, &craft, &basins, brief);
    let (mut results, mut bar_km_s) = (Vec::<Design>::new(), f64::MAX);
    for (runner, times_found) in &runners {
        let launch_s = runner.itinerary().launch_tdb_s();
        let feasible = results.iter().filter(|result| result.0.is_feasible());
        let is_apart = |other: &Design| (other.0.launch_tdb_s() - launch_s).abs() >= brief.apart_s;
        let is_needed = feasible.clone().count() < brief.wanted && feasible.clone().all(is_apart);
        let is_rival = !results.is_empty() && runner.prospect() < bar_km_s && feasible.count() > 0;
        if results.len() >= brief.wanted + SPARE_FINALISTS
            || !(results.is_empty() || work.may_step())
        {
            break;
        }
        if is_needed || is_rival {
            results.push((finish(work, &craft, runner), *times_found));
            if bar_km_s == f64::MAX && results.iter().any(|result| result.0.is_feasible()) {
                bar_km_s = runner.prospect() + RIVAL_SHARE * runner.prospect().abs();
            }
        }
    }
    // The sort is stable, so the nearest miss stays ahead of the others.
    let rank = |(result, _): &Design| match &result.violations[..] {
        [] => (0, result.cost),
        [only] if only.limit == Limit::DryMass => (1, result.cost),
        _ => (2, 0.0),
    };
    results.sort_by(|a, b| {
        rank(a)
            .partial_cmp(&rank(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let mut kept: Vec<Design> = Vec::new();
    for result in results {
        if kept.iter().all(|better| {
            (better.0.launch_tdb_s() - result.0.launch_tdb_s()).abs() >= brief.apart_s
        }) {
            kept.push(result);
        }
    }
    kept
}

/// Steps the segments of the best basins side by side until the best few have settled, and sorts them.
pub(super) fn race<'c, 'w: 'c>(
    work: &mut Work<'w, '_>,
    craft: &'c Craft,
    basins: &[Basin],
    brief: &Brief<'_>,
) -> Vec<(Scvx<'c>, u32)> {
    let ephemeris = work.ephemeris;
    let runner = |basin: &Basin| {
        let dates_s = basin
            .itinerary
            .encounters
            .iter()
            .map(|met| met.tdb_s)
            .collect();
        Some((
            Scvx::from_path(craft, ephemeris, &basin.itinerary, dates_s, RACE_DENSITY)?,
            basin.times_found,
        ))
    };
    let mut runners: Vec<_> = entrants(craft, basins, brief)
        .into_iter()
        .filter_map(runner)
        .collect();
    let finalists = if brief.wanted > 1 {
        runners.len()
    } else {
        1 + SPARE_FINALISTS
    };
    let (deadline, kept_back) = (
        work.supervisor.deadline.share(RACE_SHARE),
        work.kept_back(RACE_SHARE),
    );
    for step in 1.. {
        let running = runners.iter().filter(|one| !one.0.has_settled()).count() as u64;
        if running == 0
            || work.supervisor.must_end_by(deadline)
            || !work
                .supervisor
                .affords(work.evaluations, running + kept_back)
        {
            break;
        }
        (runners.par_iter_mut().filter(|one| !one.0.has_settled())).for_each(|one| one.0.step());
        work.evaluations += running;
        runners.sort_by(|a, b| a.0.rank(&b.0));
        if step % STEPS_A_ROUND == 0 {
            runners.truncate(runners.len().div_ceil(2).max(finalists));
        }
        work.report(
            0.85 - 0.15 * 0.9_f64.powi(step as i32),
            runners[0].0.itinerary(),
        );
    }
    // Two basins of the survey may have been one.
    runners.dedup_by(|worse, better| {
        let mut dates = worse
            .0
            .itinerary()
            .encounters
            .iter()
            .zip(&better.0.itinerary().encounters);
        let is_same = dates.all(|(a, b)| (a.tdb_s - b.tdb_s).abs() < 10.0 * DAY_S)
            && worse.0.prospect() - better.0.prospect() < 1e-3 * better.0.prospect().abs();
        better.1 += worse.1 * u32::from(is_same);
        is_same
    });
    runners
}

/// The best basins, and the best of each other launch where alternatives are wanted.
fn entrants<'b>(craft: &Craft, basins: &'b [Basin], brief: &Brief<'_>) -> Vec<&'b Basin> {
    let mission = craft.mission();
    // A draft does not know of these limits, so its cost says less.
    let is_blind = mission.launch.declination_deg.is_some()
        || mission.limits.bound_operations()
        || mission
            .limits
            .max_phase_angle_deg
            .or(mission.limits.min_elongation_deg)
            .is_some();
    let best_km_s = basins.first().map_or(0.0, |best| best.prospect_km_s);
    let has_a_chance = |basin: &&Basin| {
        is_blind || basin.prospect_km_s <= best_km_s + HOPELESS_SHARE * (best_km_s.abs() + 0.1)
    };
    let count = (RUNNERS * brief.breadth.sqrt()).ceil() as usize * (1 + usize::from(is_blind));
    let mut entrants: Vec<&Basin> = basins.iter().take(count).filter(has_a_chance).collect();
    let mut launches_s: Vec<f64> = Vec::new();
    for (index, basin) in basins.iter().enumerate() {
        let launch_s = basin.itinerary.launch_tdb_s();
        if launches_s.len() < 3 * (brief.wanted - 1)
            && launches_s
                .iter()
                .all(|other_s| (other_s - launch_s).abs() >= brief.apart_s)
        {
            launches_s.push(launch_s);
            entrants.extend(Some(basin).filter(|_| index >= count || !has_a_chance(&basin)));
        }
    }
    entrants
}

/// Steps a solver until `is_done`, or the user's limits end it.
pub(super) fn step_until(
    work: &mut Work<'_, '_>,
    solver: &mut Scvx<'_>,
    is_done: impl Fn(&Scvx<'_>) -> bool,
) {
    while !is_done(solver) && work.may_step() {
        solver.step();
        work.evaluations += 1;
        work.report(0.87, solver.itinerary());
    }
}

/// As far as the mission's thrust model goes.
pub(super) fn finish(work: &mut Work<'_, '_>, craft: &Craft, rough: &Scvx<'_>) -> Itinerary {
    let settings = &craft.mission().low_thrust;
    let fine = rough.recut(settings.segments.map_or(FINAL_DENSITY, Density::Count));
    let Some(mut fine) = fine.filter(|_| work.may_step()) else {
        return rough.itinerary().clone();
    };
    let integrates = settings.model == ThrustModel::Continuous;
    let is_near =
        |fine: &Scvx<'_>| integrates && fine.has_settled() && fine.shortfall() < SLIGHT_SHORTFALL;
    step_until(work, &mut fine, |fine| fine.has_ended() || is_near(fine));
    let shooting = is_near(&fine).then(|| {
        Shooting::new(
            craft,
            work.ephemeris,
            fine.itinerary(),
            (Fidelity::Conic, Times::Free),
        )
    });
    let Some(Ok(mut shooting)) = shooting else {
        return fine.itinerary().clone();
    };
    while !shooting.has_ended() && work.may_step() {
        shooting.step();
        work.evaluations += 1;
        work.report(0.95, shooting.flyable().unwrap_or(shooting.latest()));
    }
    if let Some(flyable) = shooting.flyable() {
        return flyable.clone();
    }
    // Segments that break a limit name a cause, which a miss does not.
    step_until(work, &mut fine, |fine| fine.has_ended());
    match fine.has_ended() && !fine.itinerary().is_feasible() {
        true => fine.itinerary().clone(),
        false => shooting.latest().clone(),
    }
}
