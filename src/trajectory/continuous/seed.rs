//! The first guess at a chain of nodes, from an itinerary of any fidelity.

use serde::Deserialize;

use super::air::lowest_clear_radius_km;
use crate::astro::flyby::{LEAST_VINF_KM_S, Turn};
use crate::astro::{SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::bodies::shape::Shape;
use crate::bodies::{Ephemeris, Planet};
use crate::dynamics::flyby::turning_normal;
use crate::dynamics::point_mass_mu_km3_s2;
use crate::dynamics::shooting::{
    Anchor, Chain, FreeVariable, Node, NodeKind, Periapsis, Point, Role,
};
use crate::itinerary::{CoastArc, Encounter, Itinerary};
use crate::mission::{Arrival, Fidelity, Mission};
use crate::trajectory::perturbed::resonant_trim_tdb_s;

/// A deep-space burn below this has no reason to be where the search left it.
const IDLE_BURN_KM_S: f64 = 1e-4;

/// Whether the encounters' times may move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Times {
    /// They are the periapsis times.
    Held,
    /// Only the last is.
    ArrivalHeld,
    #[default]
    Free,
}

/// The side on which the last body is passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Side {
    /// With the body's spin, as near its equator as the asymptote allows.
    #[default]
    Prograde,
    North,
    South,
}

/// What is fixed beyond the mission itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub times: Times,
    /// On a leg that holds any of these, they are its deep-space burns.
    pub burns: Vec<PlannedBurn>,
    /// The radii to hold, by encounter.
    pub periapses_km: Vec<Option<f64>>,
    pub arrival_side: Side,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlannedBurn {
    pub tdb_s: f64,
    pub most_km_s: Option<f64>,
    /// Held, if it is given.
    pub impulse_km_s: Option<Vec3>,
}

pub(super) fn chain(
    mission: &Mission,
    ephemeris: &Ephemeris,
    start: &Itinerary,
    plan: &Plan,
) -> Chain {
    let mut nodes = Vec::new();
    for (index, encounter) in start.encounters.iter().enumerate() {
        let arcs: Vec<&CoastArc> = start.arcs_on(index).collect();
        let here = arcs
            .first()
            .map(|arc| arc.start)
            .or(start.arcs.last().map(|arc| arc.end));
        let mut node = encounter_node(
            mission,
            index,
            encounter,
            here.map_or(0.0, |state| state.r().norm()),
            plan,
        );
        if let (0, Some(state), Some(planet)) = (index, start.injection(), encounter.body.planet())
        {
            let kind = NodeKind::Periapsis(injection(planet, state));
            node = Node::new(
                Role::Departure,
                encounter.tdb_s,
                kind,
                encounter.body_state.r().norm(),
            );
        }
        let is_fixed_launch = index == 0 && mission.launch.earliest == mission.launch.latest;
        let is_fixed_arrival = plan.times == Times::ArrivalHeld && index == mission.legs.len();
        if plan.times == Times::Held || is_fixed_launch || is_fixed_arrival {
            node.hold(FreeVariable::Time);
        }
        if let NodeKind::Point(point) = &mut node.kind
            && let Ok(real) = ephemeris.state(&encounter.body, encounter.epoch())
        {
            let conic = encounter.body_state;
            point.anchor_error = (conic.r() - real.r(), conic.v() - real.v());
        }
        if let (NodeKind::Periapsis(periapsis), Some(true)) =
            (&mut node.kind, mission.legs.get(index).map(|leg| leg.dsm))
        {
            periapsis.burn_km_s = 0.0;
            node.hold(FreeVariable::Burn);
        }
        if let (NodeKind::Periapsis(periapsis), Some(&Some(radius_km))) =
            (&mut node.kind, plan.periapses_km.get(index))
        {
            periapsis.radius_km = radius_km;
            node.hold(FreeVariable::Radius);
        }
        nodes.push(node);
        nodes.extend(burn_nodes(mission, start.fidelity, &arcs, plan));
    }
    Chain { nodes }
}

pub(in crate::trajectory) fn encounter_node(
    mission: &Mission,
    index: usize,
    encounter: &Encounter,
    sun_distance_km: f64,
    plan: &Plan,
) -> Node {
    let is_last_flyby = index == mission.legs.len() && mission.arrival.orbit().is_some();
    let (role, incoming, outgoing) = match (
        encounter.vinf_in_km_s.map(Vec3::from),
        encounter.vinf_out_km_s.map(Vec3::from),
    ) {
        (Some(incoming), Some(outgoing)) if is_last_flyby => (Role::Arrival, incoming, outgoing),
        (Some(incoming), Some(outgoing)) => (Role::Flyby, incoming, outgoing),
        (Some(incoming), None) => (Role::Arrival, incoming, incoming),
        (None, outgoing) => (
            Role::Departure,
            outgoing.unwrap_or_default(),
            outgoing.unwrap_or_default(),
        ),
    };
    let terminal = |planet: Planet, radius_km: f64, side: Side| Periapsis {
        planet,
        vinf_km_s: incoming,
        normal: terminal_normal(planet, encounter.tdb_s, incoming, side),
        radius_km,
        burn_km_s: 0.0,
    };
    let kind = match (encounter.body.planet(), role) {
        (None, _) => NodeKind::Point(Point::new(
            Anchor::Body(encounter.body.clone()),
            incoming,
            outgoing - incoming,
        )),
        (Some(planet), Role::Departure) => {
            let altitude_km = mission
                .stay_at(index)
                .map_or(mission.launch.parking_altitude_km, |stay| stay.altitude_km)
                .unwrap_or(planet.safe_altitude_km());
            NodeKind::Periapsis(terminal(
                planet,
                planet.radius_km() + altitude_km,
                Side::Prograde,
            ))
        }
        (Some(planet), Role::Arrival) if !is_last_flyby => NodeKind::Periapsis(terminal(
            planet,
            arrival_periapsis_km(mission, index),
            plan.arrival_side,
        )),
        (Some(planet), _) => NodeKind::Periapsis(flyby(
            planet,
            incoming,
            outgoing,
            mission.legs[index - 1]
                .min_periapsis_km()
                .max(lowest_clear_radius_km(mission, planet)),
        )),
    };
    let node = Node::new(role, encounter.tdb_s, kind, sun_distance_km);
    if is_last_flyby { node.aimed() } else { node }
}

/// The hyperbola of a state at its periapsis, which is one that escapes.
fn injection(planet: Planet, state: State) -> Periapsis {
    let (radius_km, mu) = (state.r().norm(), point_mass_mu_km3_s2(planet));
    let c3 = (state.v().norm_squared() - 2.0 * mu / radius_km).max(LEAST_VINF_KM_S.powi(2));
    let cos = 1.0 / (1.0 + radius_km * c3 / mu);
    let asymptote = state.v().normalize() * (1.0 - cos * cos).sqrt() - state.r().normalize() * cos;
    Periapsis {
        planet,
        vinf_km_s: asymptote * c3.sqrt(),
        normal: state.r().cross(&state.v()).normalize(),
        radius_km,
        burn_km_s: 0.0,
    }
}

/// Where the mission names none, the lowest that the leg allows.
fn arrival_periapsis_km(mission: &Mission, encounter: usize) -> f64 {
    let body = mission.body(encounter);
    let stay = mission.stay_at(encounter);
    match stay.map_or(mission.arrival, |stay| stay.arrival_at(body)) {
        Arrival::Capture { periapsis_km, .. } => periapsis_km,
        Arrival::Entry { altitude_km, .. } => body.radius_km() + altitude_km,
        Arrival::Rendezvous | Arrival::Flyby | Arrival::Orbit(_) => {
            mission.legs[encounter - 1].min_periapsis_km()
        }
    }
}

fn terminal_normal(planet: Planet, tdb_s: f64, vinf_km_s: Vec3, side: Side) -> Vec3 {
    let shape = Shape::of(planet, tdb_s);
    let east = turning_normal(vinf_km_s, shape.pole);
    match side {
        Side::Prograde => turning_normal(vinf_km_s, shape.spin_axis())
            .cross(&vinf_km_s)
            .normalize(),
        Side::North => -east,
        Side::South => east,
    }
}

/// The periapsis that gives the turn, within what can be flown.
fn flyby(planet: Planet, incoming: Vec3, outgoing: Vec3, lowest_km: f64) -> Periapsis {
    let mu = point_mass_mu_km3_s2(planet);
    let lanes = |vinf: Vec3| <[f64; 3]>::from(vinf).into();
    let highest_km = planet.sphere_of_influence_km().max(lowest_km);
    let radius_km = Turn::<f64>::between(lanes(incoming), lanes(outgoing))
        .powered_periapsis_km(mu)
        .clamp(lowest_km, highest_km);
    let speed_km_s = |vinf: Vec3| (vinf.norm_squared() + 2.0 * mu / radius_km).sqrt();
    Periapsis {
        planet,
        vinf_km_s: incoming,
        normal: turning_normal(incoming, outgoing),
        radius_km,
        burn_km_s: speed_km_s(outgoing) - speed_km_s(incoming),
    }
}

/// The deep-space burns of one leg.
fn burn_nodes(mission: &Mission, fidelity: Fidelity, arcs: &[&CoastArc], plan: &Plan) -> Vec<Node> {
    let (Some(first), Some(last)) = (arcs.first(), arcs.last()) else {
        return Vec::new();
    };
    let jump = |pair: &[&CoastArc]| pair[1].start.v() - pair[0].end.v();
    let impulse_km_s: Vec3 = arcs.windows(2).map(jump).sum();
    let on_conic = |tdb_s: f64, impulse_km_s: Vec3| {
        let arc = arcs
            .iter()
            .find(|arc| tdb_s <= arc.end_tdb_s)
            .unwrap_or(last);
        let state =
            propagate(arc.start, tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).unwrap_or(arc.start);
        Node::burn(tdb_s, state, impulse_km_s)
    };

    let given: Vec<&PlannedBurn> = plan
        .burns
        .iter()
        .filter(|burn| (first.start_tdb_s..last.end_tdb_s).contains(&burn.tdb_s))
        .collect();
    if !given.is_empty() {
        let planned = |burn: &&PlannedBurn| {
            let mut node = on_conic(burn.tdb_s, impulse_km_s / given.len() as f64);
            node.hold(FreeVariable::Time);
            if let NodeKind::Point(point) = &mut node.kind {
                point.most_km_s = burn.most_km_s;
                point.impulse_km_s = burn.impulse_km_s.unwrap_or(point.impulse_km_s);
            }
            for axis in (0..3).filter(|_| burn.impulse_km_s.is_some()) {
                node.hold(FreeVariable::Impulse(axis));
            }
            node
        };
        return given.iter().map(planned).collect();
    }
    // A continuous arc starts at a periapsis, so it has no conic to follow.
    if fidelity != Fidelity::Continuous && impulse_km_s.norm() < IDLE_BURN_KM_S {
        let middle_tdb_s = (arcs.len() > 1).then(|| first.start_tdb_s.midpoint(last.end_tdb_s));
        let tdb_s = resonant_trim_tdb_s(mission, first, last).or(middle_tdb_s);
        return tdb_s
            .map(|tdb_s| on_conic(tdb_s, Vec3::zeros()))
            .into_iter()
            .collect();
    }
    arcs.windows(2)
        .map(|pair| Node::burn(pair[0].end_tdb_s, pair[0].end, jump(pair)))
        .collect()
}
