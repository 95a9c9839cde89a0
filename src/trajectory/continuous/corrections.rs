//! Burns that a design does not ask for, but that its limits or its geometry may leave no way round.
//!
//! One is offered on every leg, at zero. The optimiser sees it at several times its price, which is
//! an exact penalty: it stays at zero wherever moving the dates or the passes does as well.

use crate::astro::{DAY_S, SUN_MU_KM3_S2, State, Vec3, propagate};
use crate::cost::model::CostModel;
use crate::dynamics::shooting::{Chain, Duty, FlownChain, Node, NodeKind};
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission};

/// What the optimiser adds to the price of a correction's km/s. Little enough that a metre a second
/// is not avoided at any cost, and enough that a leg without `dsm` gets no burn for mere gain.
const PREMIUM: f64 = 9.0;
/// A shorter arc is all within reach of its planets.
const SHORTEST_ARC_S: f64 = 8.0 * DAY_S;
/// The shares of an arc's time at which a correction may be made.
const SITES: [f64; 5] = [0.3, 0.4, 0.5, 0.6, 0.7];
/// The optimiser leaves a burn that it does not want below this.
const IDLE_KM_S: f64 = 1e-5;

/// About what one km/s is worth in the mission's cost.
pub(super) fn cost_per_km_s(mission: &Mission) -> f64 {
    CostModel::new(mission, Fidelity::Continuous).cost_per_km_s()
}

fn size_km_s(node: &Node) -> Option<f64> {
    match &node.kind {
        NodeKind::Point(point) if point.duty == Duty::Correction => Some(point.impulse_km_s.norm()),
        _ => None,
    }
}

/// What the optimiser adds to the cost. It is no part of the result's.
pub(super) fn premium(mission: &Mission, chain: &Chain) -> f64 {
    let total_km_s = chain
        .nodes
        .iter()
        .filter_map(size_km_s)
        .reduce(|a, b| a + b);
    total_km_s.map_or(0.0, |km_s| PREMIUM * km_s * cost_per_km_s(mission))
}

/// The first guess from a conic or a perturbed itinerary, with a correction on every leg.
pub(super) fn offer_on_guess(guess: &Chain, start: &Itinerary) -> Chain {
    offer(guess, |_, tdb_s| {
        let arc = start.arcs.iter().find(|arc| tdb_s <= arc.end_tdb_s)?;
        propagate(arc.start, tdb_s - arc.start_tdb_s, SUN_MU_KM3_S2).ok()
    })
}

/// The same for a closed chain, which is then nearly closed.
pub(super) fn offer_on_closed(flown: &FlownChain) -> Chain {
    let nodes = &flown.chain.nodes;
    offer(&flown.chain, |arc, tdb_s| {
        let middle_tdb_s = nodes[arc].tdb_s.midpoint(nodes[arc + 1].tdb_s);
        propagate(flown.joins[arc].middle, tdb_s - middle_tdb_s, SUN_MU_KM3_S2).ok()
    })
}

/// Puts it on each leg's longest arc. `state_at` gives the heliocentric state on an arc at a time.
fn offer(chain: &Chain, state_at: impl Fn(usize, f64) -> Option<State>) -> Chain {
    let span_s = |arc: usize| (chain.nodes[arc].tdb_s, chain.nodes[arc + 1].tdb_s);
    let length_s = |arc: &usize| span_s(*arc).1 - span_s(*arc).0;
    let arcs: Vec<usize> = (0..chain.nodes.len() - 1)
        .filter(|arc| !chain.nodes[*arc].begins_stay() && length_s(arc) > SHORTEST_ARC_S)
        .collect();
    let mut offered = chain.clone();
    for leg in arcs
        .chunk_by(|&a, &b| chain.leg_of(a) == chain.leg_of(b))
        .rev()
    {
        let longest = leg
            .iter()
            .max_by(|a, b| length_s(a).total_cmp(&length_s(b)));
        if let Some(&arc) = longest
            && let Some(node) = site(span_s(arc), |tdb_s| state_at(arc, tdb_s))
        {
            offered.nodes.insert(arc + 1, node);
        }
    }
    offered
}

/// A burn across the plane moves an end of the arc by Δv |r × r_end| / h: not at all from a whole
/// number of half turns away. The site is where it moves both ends most.
fn site((from_s, to_s): (f64, f64), state_at: impl Fn(f64) -> Option<State>) -> Option<Node> {
    let ends = [state_at(from_s + 1.0)?, state_at(to_s - 1.0)?];
    let leverage = |state: &State| -> f64 {
        ends.iter()
            .map(|end| state.r().cross(&end.r()).norm())
            .product()
    };
    let (tdb_s, state) = SITES
        .iter()
        .map(|share| from_s + share * (to_s - from_s))
        .filter_map(|tdb_s| Some((tdb_s, state_at(tdb_s)?)))
        .max_by(|a, b| leverage(&a.1).total_cmp(&leverage(&b.1)))?;
    let mut node = Node::burn(tdb_s, state, Vec3::zeros());
    if let NodeKind::Point(point) = &mut node.kind {
        point.duty = Duty::Correction;
    }
    Some(node)
}

/// The chain without the corrections that went unused; none if there are no such.
pub(super) fn withdraw_idle(chain: &Chain) -> Option<Chain> {
    let mut nodes = chain.nodes.clone();
    nodes.retain(|node| size_km_s(node).is_none_or(|km_s| km_s > IDLE_KM_S));
    (nodes.len() < chain.nodes.len()).then_some(Chain { nodes })
}
