//! Prices a low-thrust itinerary: the accumulator's limits, and then the masses and what the engine can give.

use super::breakdown::{beyond, price_impulses, total_excess_km_s};
use super::propulsion::{Craft, Source, full_dv_km_s};
use crate::astro::DAY_S;
use crate::itinerary::{BurnKind, Itinerary, Limit, TermCost};
use crate::mission::{Goal, Term, ThrustModel};

/// A burn of less than a centimetre a second needs no engine.
const NEGLIGIBLE_KM_S: f64 = 1e-5;
/// The same, for what a whole leg asks beyond the engine, as where the power is out.
const NEGLIGIBLE_SHORTFALL_KM_S: f64 = 1e-6;
/// The two halves of an integrated leg must meet this nearly in position.
const JOINS_WITHIN_KM: f64 = 5.0;
/// The same in velocity.
const JOINS_WITHIN_KM_S: f64 = 1e-6;
/// What a revolution too many or too few counts for: about the Δv that moves an arrival so far round.
pub(crate) const KM_S_PER_REVOLUTION: f64 = 20.0;
/// A burn with no engine counts for so many times a lack of thrust. An impulse does more than as much Δv
/// spread over a segment, so a nearest miss would otherwise show a weak engine as a missing one.
pub(crate) const MISSING_ENGINE_WEIGHT: f64 = 2.0;
/// Keeps logarithms finite for a candidate that would burn everything.
const LEAST_MASS_KG: f64 = 1e-30;

/// How good an itinerary is, in km/s of the electric engine with no cargo.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    /// The final z = c ln(m₀/m), weighted for any cargo, and the flight time, at the goal's prices.
    pub(crate) cost_km_s: f64,
    /// The sum of what it is beyond its limits by.
    pub(crate) excess_km_s: f64,
}

impl Standing {
    pub(crate) fn merit(self, penalty: f64) -> f64 {
        self.cost_km_s + penalty * self.excess_km_s
    }
}

/// The cost is minus the final mass, or the days of flight if the goal is the least time. The weights
/// do not count.
pub(crate) fn price_thrust(craft: &Craft, itinerary: &mut Itinerary) -> Standing {
    price_impulses(craft.mission(), itinerary);
    let limits_km_s = total_excess_km_s(&craft.cost_model, itinerary);
    let (final_kg, engine_km_s) = burn_propellant(craft, itinerary);
    let days = itinerary.flight_days();
    let (term, value, cost) = match craft.goal {
        Goal::LeastTime => (Term::Time, days, days),
        Goal::LeastCost | Goal::DeliveredMass => (Term::Mass, final_kg, -final_kg),
    };
    (itinerary.final_mass_kg, itinerary.cost) = (Some(final_kg), cost);
    itinerary.terms = vec![TermCost { term, value, cost }];
    check_ends(craft, itinerary, final_kg);
    let (log_mass_km_s, load) = (
        craft.log_mass_km_s(final_kg),
        craft.load(craft.mission().legs.len() - 1),
    );
    let dry_km_s = (craft.most_log_mass_km_s()).map_or(0.0, |most| (log_mass_km_s - most).max(0.0));
    let (time_price, mass_price) = craft.prices();
    Standing {
        cost_km_s: time_price * days * DAY_S
            + mass_price * (log_mass_km_s - craft.idle_log_mass_km_s()) * load,
        excess_km_s: limits_km_s
            + engine_km_s
            + dry_km_s * load
            + check_revolutions(craft, itinerary),
    }
}

/// Returns what the legs' excesses count for.
fn check_revolutions(craft: &Craft, itinerary: &mut Itinerary) -> f64 {
    let mut excess_km_s = 0.0;
    for (leg, spec) in craft.mission().legs.iter().enumerate() {
        if let Some(whole) = spec.revolutions.map(f64::from) {
            let swept = itinerary.swept_revolutions(leg);
            let nearest = swept.clamp(whole, whole + 1.0);
            if swept != nearest {
                let broken = beyond(Limit::WholeRevolutions, Some(leg), swept, nearest);
                itinerary.violations.push(broken);
            }
            excess_km_s += (swept - nearest).abs() * KM_S_PER_REVOLUTION;
        }
    }
    excess_km_s
}

/// Fills in the masses and lists the burns that no engine can make. Returns the final mass, and the
/// Δv that is lacking.
fn burn_propellant(craft: &Craft, itinerary: &mut Itinerary) -> (f64, f64) {
    let mut mass_kg = craft.cost_model.start_mass_kg(itinerary.launch_c3());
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
        let mut propellant_kg = craft.propellant_kg(mass_kg, burn, model);
        if burn.kind == BurnKind::Thrust
            && let Some(segment) = segments.next()
        {
            let exhaust_km_s = craft.exhaust_at_km_s(segment.isp_s);
            propellant_kg = -mass_kg * (-burn.dv_km_s / exhaust_km_s).exp_m1();
            // An integrated throttle cannot pass 1.
            if model != ThrustModel::Continuous {
                let most_km_s = full_dv_km_s(
                    segment.full_thrust_n,
                    exhaust_km_s,
                    segment.time_s(),
                    mass_kg,
                );
                shortfalls_km_s[burn.leg] += (burn.dv_km_s - most_km_s).max(0.0);
            }
        } else if craft.source(burn.kind, burn.leg, model) == Source::Missing {
            lacking_km_s += MISSING_ENGINE_WEIGHT * burn.dv_km_s * craft.load(burn.leg);
            if burn.dv_km_s > NEGLIGIBLE_KM_S {
                let (limit, leg) = match burn.kind {
                    BurnKind::Launch => (Limit::DepartureSpeed, 0),
                    BurnKind::Departure => (Limit::DepartureSpeed, burn.leg + 1),
                    _ => (Limit::Impulse, burn.leg),
                };
                violations.push(beyond(limit, Some(leg), burn.dv_km_s, 0.0));
            }
        }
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

/// The propellant must last, and an integrated history must join up.
fn check_ends(craft: &Craft, itinerary: &mut Itinerary, final_kg: f64) {
    let own_kg = final_kg - craft.cargo_kg(craft.mission().legs.len() - 1);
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
