//! Outlines for the survey of a low-thrust mission with flybys, from the route graph of its impulsive twin.

use super::work::Work;
use crate::astro::DAY_S;
use crate::cost::charges::EncounterKind;
use crate::itinerary::Itinerary;
use crate::mission::{Arrival, Fidelity, Goal, MAX_REVS, Mission};
use crate::study::graph::RouteGraph;
use crate::study::pacer::go_on_if;
use crate::trajectory::problem::Problem;

/// The launch seasons that are swept, and the routes that are kept.
const SEASONS: usize = 2;
const ROUTES: usize = 16;
/// The share of the time that is left which the graph may take.
const TIME_SHARE: f64 = 0.15;

/// None if there is no flyby, or the graph cannot stand for the mission. `shown` is reported meanwhile.
pub(super) fn outlines(
    work: &mut Work<'_, '_>,
    mission: &Mission,
    shown: &Itinerary,
) -> Option<Vec<Itinerary>> {
    (0..mission.legs.len() - 1)
        .find(|leg| EncounterKind::after(mission, *leg) == EncounterKind::GravityAssist)?;
    let twin = impulsive_twin(mission);
    let graph = RouteGraph::of_one_sequence(&Problem::new(&twin, work.ephemeris).ok()?)?;
    let deadline = work.supervisor.deadline.share(TIME_SHARE);
    let routes = graph.unlike_routes(SEASONS, ROUTES, &mut || {
        work.report(0.0, shown);
        go_on_if(!work.supervisor.must_end_by(deadline))
    });
    Some(
        routes
            .continue_value()?
            .iter()
            .map(|route| graph.sketch(route, &twin))
            .collect(),
    )
}

/// With a deep-space burn for the engine on each low-thrust leg, and none of the limits that the engine
/// would help to keep.
fn impulsive_twin(mission: &Mission) -> Mission {
    let mut twin = mission.clone();
    (twin.goal, twin.fidelity, twin.cost) = (Goal::LeastCost, Fidelity::Conic, Default::default());
    (twin.spacecraft, twin.pareto) = Default::default();
    (
        twin.limits.max_burn_km_s,
        twin.limits.max_total_dv_km_s,
        twin.limits.arrival_speed_km_s,
    ) = (None, None, None);
    twin.launch.free_c3 = mission.launch.free_c3.or(mission.most_c3());
    (
        twin.launch.max_c3,
        twin.launch.parking_altitude_km,
        twin.launch.parking_eccentricity,
    ) = (None, None, 0.0);
    if mission.limits.arrival_speed_km_s.is_some() {
        twin.arrival = Arrival::Rendezvous;
    }
    for (index, leg) in twin
        .legs
        .iter_mut()
        .enumerate()
        .filter(|(_, leg)| leg.low_thrust)
    {
        let (days, period_s) = (
            mission.leg_days(index),
            mission.body(index).period_s().min(leg.to.period_s()),
        );
        let possible = (days.1 * DAY_S / period_s) as u32;
        leg.max_revs = leg.revolutions.take().unwrap_or(possible).min(MAX_REVS);
        (leg.low_thrust, leg.dsm, leg.days) = (false, true, Some(days));
    }
    twin
}
