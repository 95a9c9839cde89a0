//! The itinerary of a chain of nodes.

use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State};
use crate::bodies::Body;
use crate::cost::charges::{self, arrival_dv_km_s, injection_dv_km_s, launch_dv_km_s};
use crate::cost::price;
use crate::dynamics::coast::{Start, osculating_periapsis_km};
use crate::dynamics::shooting::{Chain, FlownChain, Join, Node, NodeKind, Role, Sides};
use crate::dynamics::{FlightError, ForceModel};
use crate::itinerary::{CoastArc, Encounter, Gap, Itinerary};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::perturbed::burns_of;
use crate::trajectory::stays::stay_arc;

/// The priced itinerary of a chain that has been flown.
pub(super) fn itinerary(
    mission: &Mission,
    forces: &ForceModel,
    flown: &FlownChain,
) -> Result<Itinerary, FlightError> {
    let mut itinerary = describe(
        mission,
        forces,
        &flown.chain,
        &SunDistances::of(forces, flown)?,
    )?;
    let third_bodies: Vec<Body> = forces.planets().iter().map(Body::from).collect();
    for arc in &mut itinerary.arcs {
        if mission.legs[arc.leg].stay.is_none() {
            arc.third_bodies.clone_from(&third_bodies);
        }
    }
    itinerary.gap = Some(largest_gap(&flown.joins));
    Ok(itinerary)
}

pub(crate) fn largest_gap(joins: &[Join]) -> Gap {
    let largest = |size: fn(&Join) -> f64| joins.iter().map(size).fold(0.0, f64::max);
    Gap {
        position_km: largest(|join| join.position_gap_km),
        velocity_km_s: largest(|join| join.velocity_gap_km_s),
    }
}

/// The one fact of an itinerary that only integration gives, each arc's least distance from the
/// Sun, in a form that follows the nodes when they are nudged.
pub(super) struct SunDistances(Vec<Closest>);

enum Closest {
    /// This much nearer than the nearer end.
    AtAnEnd { nearer_km: f64 },
    /// This much farther than the perihelion of the arc's conic.
    AtPerihelion { farther_km: f64 },
}

impl SunDistances {
    pub(super) fn of(forces: &ForceModel, flown: &FlownChain) -> Result<Self, FlightError> {
        // A flyby's own hyperbola can dip this far sunwards of its periapsis.
        const DIP: f64 = 1e-4;
        let node_states = node_states(forces, &flown.chain)?;
        let closest = |(pair, join): (&[NodeState], &Join)| {
            let (end_km, least_km) = (nearer_end_km(pair), join.least_sun_distance_km);
            if least_km > (1.0 - DIP) * end_km {
                Closest::AtAnEnd {
                    nearer_km: end_km - least_km,
                }
            } else {
                Closest::AtPerihelion {
                    farther_km: least_km - conic_perihelion_km(pair),
                }
            }
        };
        Ok(Self(
            node_states
                .windows(2)
                .zip(&flown.joins)
                .map(closest)
                .collect(),
        ))
    }
}

/// A node with its heliocentric states.
struct NodeState<'a> {
    node: &'a Node,
    sides: Sides,
    centre: State,
    before: State,
    after: State,
}

fn node_states<'a>(
    forces: &ForceModel,
    chain: &'a Chain,
) -> Result<Vec<NodeState<'a>>, FlightError> {
    let at = |node: &'a Node| {
        let sides = node.sides(forces)?;
        let centre = sides.before.centre_state(forces)?;
        let heliocentric = |side: Start| {
            State::from_vectors(centre.r() + side.state.r(), centre.v() + side.state.v())
        };
        Ok(NodeState {
            node,
            sides,
            centre,
            before: heliocentric(sides.before),
            after: heliocentric(sides.after),
        })
    };
    chain.nodes.iter().map(at).collect()
}

fn nearer_end_km(pair: &[NodeState]) -> f64 {
    pair[0].after.r().norm().min(pair[1].before.r().norm())
}

/// Never taken from after an impulse, since the local model counts an impulse by its size alone.
fn conic_perihelion_km(pair: &[NodeState]) -> f64 {
    let (at, relative_km_s) = match pair[0].node.kind {
        NodeKind::Periapsis(_) => (&pair[0], pair[0].sides.vinf_out_km_s),
        NodeKind::Point(_) => (&pair[1], pair[1].sides.vinf_in_km_s),
    };
    let state = match at.node.kind {
        NodeKind::Periapsis(_) => State::from_vectors(at.centre.r(), at.centre.v() + relative_km_s),
        NodeKind::Point(_) => at.before,
    };
    osculating_periapsis_km(state, SUN_MU_KM3_S2)
}

/// Prices a chain without flying it.
pub(super) fn describe(
    mission: &Mission,
    forces: &ForceModel,
    chain: &Chain,
    distances: &SunDistances,
) -> Result<Itinerary, FlightError> {
    let node_states = node_states(forces, chain)?;
    let at_bodies = node_states
        .iter()
        .filter(|at| at.node.role != Role::DeepSpace);
    let encounters = at_bodies
        .enumerate()
        .map(|(index, at)| encounter(mission, forces, at, index));
    let encounters = encounters.collect::<Result<Vec<_>, _>>()?;

    let mut arcs = Vec::with_capacity(distances.0.len());
    for (arc, (pair, closest)) in node_states.windows(2).zip(&distances.0).enumerate() {
        let leg = chain.leg_of(arc);
        if pair[0].node.begins_stay() {
            arcs.push(stay_arc(leg, &encounters[leg], &encounters[leg + 1]));
            continue;
        }
        arcs.push(CoastArc {
            leg,
            start_tdb_s: pair[0].node.tdb_s,
            end_tdb_s: pair[1].node.tdb_s,
            start: pair[0].after,
            end: pair[1].before,
            least_sun_distance_km: match *closest {
                Closest::AtAnEnd { nearer_km } => nearer_end_km(pair) - nearer_km,
                Closest::AtPerihelion { farther_km } => conic_perihelion_km(pair) + farther_km,
            },
            third_bodies: Vec::new(),
        });
    }
    let burns = burns_of(mission, &encounters, &arcs);
    let mut itinerary = Itinerary::unpriced(Fidelity::Continuous, encounters, arcs, burns);
    price(mission, &mut itinerary);
    Ok(itinerary)
}

fn encounter(
    mission: &Mission,
    forces: &ForceModel,
    at: &NodeState,
    index: usize,
) -> Result<Encounter, FlightError> {
    let body = mission.body(index);
    let Sides {
        vinf_in_km_s,
        vinf_out_km_s,
        ..
    } = at.sides;
    let (periapsis_km, burn_km_s, body_state) = match &at.node.kind {
        NodeKind::Periapsis(periapsis) => (
            Some(periapsis.radius_km),
            periapsis.burn_km_s.abs(),
            at.centre,
        ),
        NodeKind::Point(point) => (
            None,
            point.impulse_km_s.norm(),
            forces
                .ephemeris()
                .state(body, Epoch::from_tdb_s(at.node.tdb_s))?,
        ),
    };
    let role = at.node.role;
    let onto_target_orbit = match &at.node.kind {
        NodeKind::Periapsis(pass)
            if index == mission.legs.len() && mission.arrival.orbit().is_some() =>
        {
            Some(pass.unpowered_vinf_out_km_s().into())
        }
        _ => None,
    };
    if let Some(end) = mission.injection().filter(|_| index == 0) {
        let speed_km_s = at.sides.after.state.v().norm();
        return Ok(Encounter {
            body: body.clone(),
            body_state,
            tdb_s: at.node.tdb_s,
            vinf_in_km_s: None,
            vinf_out_km_s: None,
            periapsis_km,
            dv_km_s: injection_dv_km_s(&mission.launch, &end, speed_km_s),
        });
    }
    Ok(Encounter {
        body: body.clone(),
        body_state,
        tdb_s: at.node.tdb_s,
        vinf_in_km_s: (role != Role::Departure).then(|| vinf_in_km_s.into()),
        vinf_out_km_s: onto_target_orbit.or((role != Role::Arrival).then(|| vinf_out_km_s.into())),
        periapsis_km,
        dv_km_s: match role {
            _ if index == 0 => launch_dv_km_s(&mission.launch, vinf_out_km_s.norm()),
            _ if index == mission.legs.len() => arrival_dv_km_s(mission, vinf_in_km_s.norm()),
            Role::Arrival => charges::flyby(mission, index - 1, vinf_in_km_s.into(), [0.0; 3]).1,
            Role::Departure => charges::flyby(mission, index - 1, [0.0; 3], vinf_out_km_s.into()).1,
            Role::Flyby | Role::DeepSpace => burn_km_s,
        },
    })
}
