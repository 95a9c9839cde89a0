//! Prices a low-thrust itinerary: the accumulator's limits, and then the masses and what the engine can give.

use super::breakdown::{beyond, price_impulses, total_excess_km_s};
use super::propulsion::{Craft, Source};
use crate::astro::Vec3;
use crate::itinerary::{BurnKind, Itinerary, Limit, TermCost};
use crate::mission::{Term, ThrustModel};

/// A burn of less than a centimetre a second needs no engine.
const NEGLIGIBLE_KM_S: f64 = 1e-5;
/// The same, for what a whole leg asks beyond the engine, as where the power is out.
const NEGLIGIBLE_SHORTFALL_KM_S: f64 = 1e-6;
/// An integrated leg must end this near its target's position.
const JOINS_WITHIN_KM: f64 = 1000.0;
/// It must also end this near its target's velocity.
const JOINS_WITHIN_KM_S: f64 = 1e-3;
/// Keeps logarithms finite for a candidate that would burn everything.
const LEAST_MASS_KG: f64 = 1e-30;

/// How good an itinerary is, in km/s of the electric engine with no cargo.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    /// The final z = c ln(m₀/m), weighted for any cargo.
    pub(crate) log_mass_km_s: f64,
    /// The sum of what it is beyond its limits by.
    pub(crate) excess_km_s: f64,
}

impl Standing {
    pub(crate) fn merit(self, penalty: f64) -> f64 {
        self.log_mass_km_s + penalty * self.excess_km_s
    }
}

/// The cost is minus the final mass, whatever the mission's goal and weights.
/// The cost is minus the final mass, whatever the mission's goal and weights.
pub(crate) fn price_thrust(craft: &Craft, itinerary: &mut Itinerary) -> Standing {
    price_impulses(craft.mission(), itinerary);
    let limits_km_s = total_excess_km_s(&craft.cost_model, itinerary);
    let (final_kg, engine_km_s) = burn_propellant(craft, itinerary);
    itinerary.final_mass_kg = Some(final_kg);
    itinerary.cost = -final_kg;
    itinerary.terms = vec![TermCost {
        term: Term::Mass,
        value: final_kg,
        cost: -final_kg,
    }];
    check_ends(craft, itinerary, final_kg);
    Standing {
        log_mass_km_s: craft.log_mass_km_s(final_kg) * craft.load(craft.mission().legs.len() - 1),
        excess_km_s: limits_km_s + engine_km_s,
    }
}

/// Fills in the masses and lists the burns that no engine can make. Returns the final mass, and the
/// Δv that is lacking.
fn burn_propellant(craft: &Craft, itinerary: &mut Itinerary) -> (f64, f64) {
    let (launch_s, mut mass_kg) = (
        itinerary.launch_tdb_s(),
        craft.cost_model.start_mass_kg(itinerary.launch_c3()),
    );
    let Itinerary {
        burns,
        thrust,
        violations,
        ..
    } = itinerary;
    let (model, mut segments) = match thrust {
        Some(thrust) => (thrust.model, thrust.segments.iter()),
        None => (ThrustModel::Segments, [].iter()),
    };
    let (mut shortfalls_km_s, mut lacking_km_s) = (vec![0.0; craft.mission().legs.len()], 0.0);
    for burn in burns {
        mass_kg += craft.picked_up_before_kg(burn);
        if burn.kind == BurnKind::Thrust
            && let Some(segment) = segments.next()
        {
            let distance_km = Vec3::from(burn.r_km).norm();
            let thrust_n = craft.thrust_n(distance_km, burn.tdb_s - launch_s);
            let most_km_s = craft.dv_km_s(craft.burnt_share(thrust_n, segment.time_s(), mass_kg));
            shortfalls_km_s[burn.leg] += (burn.dv_km_s - most_km_s).max(0.0);
        } else if craft.source(burn.kind, burn.leg, model) == Source::Missing {
            lacking_km_s += burn.dv_km_s * craft.load(burn.leg);
            if burn.dv_km_s > NEGLIGIBLE_KM_S {
                let (limit, leg) = match burn.kind {
                    BurnKind::Launch => (Limit::DepartureSpeed, 0),
                    BurnKind::Departure => (Limit::DepartureSpeed, burn.leg + 1),
                    _ => (Limit::Impulse, burn.leg),
                };
                violations.push(beyond(limit, Some(leg), burn.dv_km_s, 0.0));
            }
        }
        let propellant_kg = craft.propellant_kg(mass_kg, burn, model);
        mass_kg = (mass_kg - propellant_kg).max(LEAST_MASS_KG);
        (burn.propellant_kg, burn.mass_after_kg) = (Some(propellant_kg), Some(mass_kg));
    }
    for (leg, short_km_s) in shortfalls_km_s.into_iter().enumerate() {
        lacking_km_s += short_km_s * craft.load(leg);
        if short_km_s > NEGLIGIBLE_SHORTFALL_KM_S {
            violations.push(beyond(Limit::Thrust, Some(leg), short_km_s, 0.0));
        }
    }
    (mass_kg, lacking_km_s)
}

/// The propellant must last, by the impulses and by the thrust history, and that history must join up.
fn check_ends(craft: &Craft, itinerary: &mut Itinerary, final_kg: f64) {
    let continuous =
        (itinerary.thrust.as_ref()).filter(|thrust| thrust.model == ThrustModel::Continuous);
    let least_kg = continuous.map_or(final_kg, |thrust| thrust.final_mass_kg.min(final_kg));
    let own_kg = least_kg - craft.cargo_kg(craft.mission().legs.len() - 1);
    let dry_kg = craft.dry_mass_kg.unwrap_or(0.0);
    if own_kg < dry_kg {
        let short = beyond(Limit::DryMass, None, own_kg, dry_kg);
        itinerary.violations.push(short);
    }
    if let Some(gap) = itinerary.gap {
        for (limit, miss, most) in [
            (Limit::PositionMiss, gap.position_km, JOINS_WITHIN_KM),
            (Limit::VelocityMiss, gap.velocity_km_s, JOINS_WITHIN_KM_S),
        ] {
            if miss > most {
                itinerary.violations.push(beyond(limit, None, miss, most));
            }
        }
    }
}
