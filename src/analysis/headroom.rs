//! How far a design is from each of its limits.

use serde::Serialize;

use crate::cost::breakdown::applied_limits;
use crate::cost::model::CostModel;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Itinerary, Limit, SUN_RADIUS_AU, Violation};
use crate::mission::Mission;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Headroom {
    pub(crate) limit: Limit,
    pub(crate) leg: Option<usize>,
    pub(crate) value: f64,
    pub(crate) allowed: f64,
    /// In the limit's unit; negative if it is broken.
    pub(crate) room: f64,
}

/// Every limit that the mission sets or the design breaks. One that holds for all burns, arcs or
/// encounters alike is given where it is tightest, and a range at its nearer end.
pub(crate) fn headroom(mission: &Mission, itinerary: &Itinerary) -> Vec<Headroom> {
    let mut rows: Vec<Headroom> = Vec::new();
    let applied = applied(mission, itinerary).into_iter().filter(is_the_users);
    let kept = applied.filter(|one| !itinerary.violations.contains(one));
    let signed = kept
        .map(|one| (one, 1.0))
        .chain(itinerary.violations.iter().map(|one| (*one, -1.0)))
        .filter(|(one, _)| one.limit != Limit::Unflown);
    for (
        Violation {
            limit,
            leg,
            value,
            allowed,
        },
        sign,
    ) in signed
    {
        let row = Headroom {
            limit,
            leg,
            value,
            allowed,
            room: sign * (value - allowed).abs(),
        };
        match rows
            .iter_mut()
            .find(|other| other.limit == limit && (other.leg == leg || holds_throughout(limit)))
        {
            Some(other) if row.room < other.room => *other = row,
            Some(_) => {}
            None => rows.push(row),
        }
    }
    rows.sort_by_key(|row| (row.limit as usize, row.leg));
    rows
}

fn applied(mission: &Mission, itinerary: &Itinerary) -> Vec<Violation> {
    let Some(final_kg) = itinerary
        .final_mass_kg
        .filter(|_| itinerary.thrust.is_some())
    else {
        return applied_limits(&CostModel::new(mission, itinerary.fidelity), itinerary);
    };
    let craft = Craft::new(mission);
    let is_short = itinerary
        .violations
        .iter()
        .any(|one| one.limit == Limit::DryMass);
    let dry = (mission.spacecraft.dry_mass_kg.filter(|_| !is_short)).map(|allowed| Violation {
        limit: Limit::DryMass,
        leg: None,
        value: final_kg - craft.cargo_kg(mission.legs.len() - 1),
        allowed,
    });
    Vec::from_iter(
        applied_limits(&craft.cost_model, itinerary)
            .into_iter()
            .chain(dry),
    )
}

/// The others only keep the model honest.
fn is_the_users(applied: &Violation) -> bool {
    match applied.limit {
        Limit::FlybySpeed | Limit::Companion | Limit::PlanetSurface => false,
        Limit::SunDistance => applied.allowed > SUN_RADIUS_AU,
        _ => true,
    }
}

fn holds_throughout(limit: Limit) -> bool {
    use Limit::*;
    matches!(
        limit,
        Burn | SunDistance | Periapsis | EncounterConjunction | BurnConjunction | BurnSpacing
    )
}
