//! Numbers the flyby sequences, shortest first, and turns each into a mission.

use crate::bodies::{Body, Planet};
use crate::mission::{Leg, Mission};

/// Whole revolutions are worth searching only where a year is short.
const INNER_SYSTEM_KM: f64 = 3e8;

fn allowed(mission: &Mission) -> Vec<&Body> {
    let via = &mission.sequences.via;
    via.iter()
        .enumerate()
        .filter(|(index, body)| !via[..*index].contains(body))
        .map(|(_, body)| body)
        .collect()
}

/// How many sequences a search of this mission holds, the direct transfer included.
pub(crate) fn count(mission: &Mission) -> u64 {
    let choices = allowed(mission).len() as u64;
    (0..=mission.sequences.max_flybys.min(64) as u32)
        .map(|flybys| choices.saturating_pow(flybys))
        .fold(0, u64::saturating_add)
}

/// The mission that flies the sequence with this number, which is below [`count`].
pub(super) fn mission_of(template: &Mission, mut number: u64) -> Mission {
    let via = allowed(template);
    let choices = via.len() as u64;
    let mut flybys = Vec::new();
    // Numbers in base `choices` without a zero digit list every length in turn.
    while number > 0 {
        flybys.insert(0, via[((number - 1) % choices) as usize]);
        number = (number - 1) / choices;
    }
    let mut mission = Mission {
        legs: Vec::new(),
        description: String::new(),
        ..template.clone()
    };
    for body in flybys.into_iter().chain([template.target()]) {
        let from = mission.target();
        let is_inner = from.semi_major_axis_km().max(body.semi_major_axis_km()) < INNER_SYSTEM_KM;
        let inner_revs = if is_inner {
            template.sequences.inner_revs
        } else {
            0
        };
        mission.legs.push(Leg {
            days: template.sequences.leg_days,
            max_revs: if from == body {
                template.sequences.max_revs
            } else {
                inner_revs
            },
            min_altitude_km: template
                .legs
                .iter()
                .filter(|leg| leg.to == *body)
                .find_map(|leg| leg.min_altitude_km),
            ..Leg::to(body.clone())
        });
    }
    // What the user asked of the last leg holds however it begins.
    if let (Some(last), Some(asked)) = (mission.legs.last_mut(), template.legs.last()) {
        (last.direction, last.max_revs) = (asked.direction, last.max_revs.max(asked.max_revs));
    }
    mission.name = route(&mission);
    mission
}

/// The sequence in the usual initials: `E-V-E-E-J`.
pub(super) fn route(mission: &Mission) -> String {
    let initial = |body: &'_ Body| match body.planet() {
        Some(Planet::Mercury) => "Me".to_owned(),
        Some(Planet::Mars) => "Ma".to_owned(),
        Some(Planet::Moon) | None => body.name().to_owned(),
        Some(planet) => planet.name()[..1].to_owned(),
    };
    mission.bodies().map(initial).collect::<Vec<_>>().join("-")
}
