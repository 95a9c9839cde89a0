//! Takes a mission with stays to the perturbed fidelity, as the one-way flights between them.

use std::ops::Range;

use crate::cost::price;
use crate::itinerary::{Burn, BurnKind, CoastArc, Encounter, Gap, Itinerary};
use crate::mission::{Goal, Limits, Mission};

/// Hands each flight to `promote`, which keeps its dates, and prices what comes back as one itinerary.
pub(crate) fn by_flights<E>(
    mission: &Mission,
    whole: &Itinerary,
    mut promote: impl FnMut(&Mission, &Itinerary) -> Result<Itinerary, E>,
) -> Result<Itinerary, E> {
    let stays = (0..mission.legs.len()).filter(|leg| mission.legs[*leg].stay.is_some());
    let mut joined = Itinerary::unpriced(whole.fidelity, Vec::new(), Vec::new(), Vec::new());
    for end in stays.chain([mission.legs.len()]) {
        let legs = joined.encounters.len()..end;
        let (one_way, flight) = one_way(mission, whole, legs);
        append(&mut joined, promote(&one_way, &flight)?);
    }
    price(mission, &mut joined);
    Ok(joined)
}

/// The legs between two stays as a mission of their own, with its part of the itinerary.
fn one_way(mission: &Mission, whole: &Itinerary, legs: Range<usize>) -> (Mission, Itinerary) {
    let (first, mut part) = (legs.start, mission.clone());
    part.legs = mission.legs[legs.clone()].to_vec();
    // What depends on the whole trip is judged when the flights are joined.
    (part.goal, part.spacecraft.dry_mass_kg) = (Goal::LeastCost, None);
    part.limits = Limits {
        min_sun_distance_au: mission.limits.min_sun_distance_au,
        ..Limits::default()
    };
    if let Some(stay) = mission.stay_at(first) {
        let start = &whole.encounters[first];
        part.launch = stay.launch_from(&start.body, start.epoch(), start.epoch());
        part.spacecraft.launcher.clear();
    }
    if let Some(stay) = mission.stay_at(legs.end) {
        part.arrival = stay.arrival_at(part.target());
    }
    let arcs = whole.arcs.iter().filter(|arc| legs.contains(&arc.leg));
    let burns = whole.burns.iter().filter_map(|burn| match burn.kind {
        BurnKind::Departure => (burn.leg + 1 == first).then(|| Burn {
            kind: BurnKind::Launch,
            leg: 0,
            ..burn.clone()
        }),
        kind => legs.contains(&burn.leg).then(|| Burn {
            kind: if kind == BurnKind::Insertion {
                BurnKind::Arrival
            } else {
                kind
            },
            leg: burn.leg - first,
            ..burn.clone()
        }),
    });
    let mut flight = Itinerary::unpriced(
        whole.fidelity,
        whole.encounters[first..=legs.end].to_vec(),
        arcs.map(|arc| CoastArc {
            leg: arc.leg - first,
            ..arc.clone()
        })
        .collect(),
        burns.collect(),
    );
    price(&part, &mut flight);
    (part, flight)
}

fn append(joined: &mut Itinerary, mut flight: Itinerary) {
    let first = joined.encounters.len();
    for burn in &mut flight.burns {
        burn.leg += first;
    }
    if let (Some(arrival), Some(insertion)) = (joined.encounters.last(), joined.burns.last_mut()) {
        let (leg, departure) = (first - 1, &mut flight.burns[0]);
        (insertion.kind, departure.kind, departure.leg) =
            (BurnKind::Insertion, BurnKind::Departure, leg);
        joined
            .arcs
            .push(stay_arc(leg, arrival, &flight.encounters[0]));
    }
    joined.fidelity = flight.fidelity;
    joined.gap = [joined.gap, flight.gap]
        .into_iter()
        .flatten()
        .reduce(|a, b| Gap {
            position_km: a.position_km.max(b.position_km),
            velocity_km_s: a.velocity_km_s.max(b.velocity_km_s),
        });
    joined.encounters.extend(flight.encounters);
    joined.burns.extend(flight.burns);
    joined
        .arcs
        .extend(flight.arcs.into_iter().map(|arc| CoastArc {
            leg: arc.leg + first,
            ..arc
        }));
}

/// The body's own path, which the spacecraft shares.
pub(super) fn stay_arc(leg: usize, from: &Encounter, to: &Encounter) -> CoastArc {
    crate::trajectory::conic::builder::conic_arc(
        leg,
        (from.tdb_s, from.body_state.into()),
        (to.tdb_s, to.body_state.into()),
    )
}
