//! Prices a finished itinerary, of any fidelity, from the facts that it stores.

use super::accumulator::{Accumulator, Record};
use super::final_orbit::{best_turn, worst_excess_km_s};
use super::model::{CostModel, KM_S_PER_DAY, SEARCH_PERIAPSIS_FACTOR};
use crate::astro::DAY_S;
use crate::astro::lanes::Vector;
use crate::itinerary::{BurnKind, Itinerary, Limit, TermCost, Violation};
use crate::mission::{Fidelity, Goal, Mission, Term};
use crate::search::Score;

/// Fills in the cost, its terms, the broken limits and the masses. The burns' sizes are taken as given,
/// but for the surcharge on a flyby.
pub(super) fn price_impulses(mission: &Mission, itinerary: &mut Itinerary) {
    let cost_model = CostModel::new(mission, itinerary.fidelity);
    review_burns(&cost_model, itinerary);
    aim_last_flyby(mission, itinerary);
    let Breakdown {
        mut terms,
        violations,
        ..
    } = breakdown(&cost_model, itinerary);
    terms.retain(|term| term.cost != 0.0 || has_weight(mission, term.term));
    terms.sort_by_key(|term| term.term as usize);
    itinerary.cost = terms.iter().map(|term| term.cost).sum();
    (itinerary.terms, itinerary.violations) = (terms, violations);
    burn_propellant(&cost_model, itinerary);
}

/// Calls a large trim what it is, and surcharges the real burns of a continuous trajectory as the
/// other fidelities have been already.
fn review_burns(cost_model: &CostModel, itinerary: &mut Itinerary) {
    /// Beyond this a burn does more than correct for the planet's wobble.
    const MOST_TRIM_KM_S: f64 = 0.01;
    for burn in &mut itinerary.burns {
        match burn.kind {
            BurnKind::Trim if burn.dv_km_s > MOST_TRIM_KM_S => burn.kind = BurnKind::DeepSpace,
            BurnKind::Flyby if itinerary.fidelity == Fidelity::Continuous => {
                let flyby = &mut itinerary.encounters[burn.leg + 1];
                if let Some((real, surcharge)) = cost_model.flybys[burn.leg].surcharged_km_s(flyby)
                {
                    burn.dv_km_s = burn.dv_km_s.max(real + surcharge);
                    flyby.dv_km_s = burn.dv_km_s;
                }
            }
            _ => {}
        }
    }
}

/// Turns the last flyby towards the target orbit, unless its solver has done so for this approach.
fn aim_last_flyby(mission: &Mission, itinerary: &mut Itinerary) {
    const SECTIONS: usize = 36;
    let (Some(target), Some(leg), Some(last)) = (
        mission.arrival.orbit(),
        mission.legs.last(),
        itinerary.encounters.last_mut(),
    ) else {
        return;
    };
    if last.vinf_out_km_s.is_none() || itinerary.fidelity == Fidelity::Perturbed {
        let highest_km = leg.to.sphere_of_influence_km();
        let highest_km = (leg.max_altitude_km).map_or(highest_km, |km| km + leg.to.radius_km());
        let turned = best_turn(
            (
                last.body_state.into(),
                last.vinf_in_km_s.unwrap_or_default().into(),
            ),
            leg.to.mu_km3_s2(),
            (
                leg.min_periapsis_km() * SEARCH_PERIAPSIS_FACTOR,
                highest_km / SEARCH_PERIAPSIS_FACTOR,
            ),
            SECTIONS,
            |state| worst_excess_km_s(target, state),
        );
        last.vinf_out_km_s = Some(turned.vinf_out.into());
        last.periapsis_km = Some(turned.periapsis_km);
    }
}

/// A term with a weight is listed even when it comes to nothing.
fn has_weight(mission: &Mission, term: Term) -> bool {
    mission.goal == Goal::LeastCost
        && mission
            .legs
            .iter()
            .any(|leg| mission.cost.in_force(term, &leg.cost) > 0.0)
}

/// How far the itinerary is beyond each limit, in about km/s; negative where there is room.
pub(crate) fn excesses(cost_model: &CostModel, itinerary: &Itinerary) -> Vec<f64> {
    breakdown(cost_model, itinerary).excesses_km_s
}

/// Every limit that applies to the itinerary, kept or not.
pub(crate) fn applied_limits(cost_model: &CostModel, itinerary: &Itinerary) -> Vec<Violation> {
    breakdown(cost_model, itinerary).applied
}

/// The sum over the limits that are broken.
pub(super) fn total_excess_km_s(cost_model: &CostModel, itinerary: &Itinerary) -> f64 {
    let beyond = excesses(cost_model, itinerary).into_iter();
    beyond.map(|excess| excess.max(0.0)).sum()
}

/// How far the itinerary is beyond each limit and bound, in about km/s; negative where there is room.
/// Itineraries with the same arcs and burns list them in the same order.
pub(crate) fn margins(mission: &Mission, itinerary: &Itinerary) -> Vec<f64> {
    let mut margins = excesses(&CostModel::new(mission, itinerary.fidelity), itinerary);
    for (days, (least, most)) in bounded_days(mission, itinerary) {
        margins.extend([least - days, days - most].map(|days| days * KM_S_PER_DAY));
    }
    margins
}

/// The launch date and then each leg's time, in days, each with its widest bounds.
pub(crate) fn bounded_days(
    mission: &Mission,
    itinerary: &Itinerary,
) -> impl Iterator<Item = (f64, (f64, f64))> {
    let (earliest_s, latest_s) = mission.launch.window_tdb_s();
    let window = (earliest_s / DAY_S, latest_s / DAY_S);
    let legs = itinerary.leg_days().enumerate();
    std::iter::once((itinerary.launch_tdb_s() / DAY_S, window))
        .chain(legs.map(|(leg, days)| (days, mission.widest_leg_days(leg))))
}

/// The itinerary's rank as a search would give it, by the same slightly stricter limits.
pub(crate) fn search_score(mission: &Mission, itinerary: &Itinerary) -> Score {
    let cost_model = CostModel::new(mission, itinerary.fidelity).cautious();
    let excess_km_s = total_excess_km_s(&cost_model, itinerary);
    Score::new(itinerary.cost, excess_km_s * cost_model.cost_per_km_s())
}

#[derive(Default)]
struct Breakdown {
    terms: Vec<TermCost>,
    violations: Vec<Violation>,
    excesses_km_s: Vec<f64>,
    /// Every limit that applies, kept or not.
    applied: Vec<Violation>,
}

impl Breakdown {
    /// Adds the breakdown of a companion that has been priced.
    fn take_in(&mut self, companion: &Itinerary) {
        companion.terms.iter().for_each(|term| self.enter(*term));
        let broken = companion.violations.len() as f64;
        self.limit(Limit::Companion, None, broken, 0.0, broken);
    }

    fn enter(&mut self, TermCost { term, value, cost }: TermCost) {
        match self.terms.iter_mut().find(|entry| entry.term == term) {
            Some(entry) => (entry.value, entry.cost) = (entry.value + value, entry.cost + cost),
            None => self.terms.push(TermCost { term, value, cost }),
        }
    }
}

impl Record<f64> for Breakdown {
    fn term(&mut self, term: Term, value: f64, weight: f64) {
        self.enter(TermCost {
            term,
            value,
            cost: value * weight,
        });
    }

    fn limit(
        &mut self,
        limit: Limit,
        leg: Option<usize>,
        value: f64,
        allowed: f64,
        excess_km_s: f64,
    ) {
        // A value that was set to its limit may come back a rounding error beyond it.
        const ROUNDING: f64 = 1e-12;
        self.excesses_km_s.push(excess_km_s);
        self.applied.push(beyond(limit, leg, value, allowed));
        if excess_km_s > 0.0 && (value - allowed).abs() > ROUNDING * allowed.abs().max(1.0) {
            self.violations.push(beyond(limit, leg, value, allowed));
        }
    }
}

pub(super) fn beyond(limit: Limit, leg: Option<usize>, value: f64, allowed: f64) -> Violation {
    Violation {
        limit,
        leg,
        value,
        allowed,
    }
}

fn breakdown(cost_model: &CostModel, itinerary: &Itinerary) -> Breakdown {
    let vector = |vinf: Option<[f64; 3]>| Vector::from(vinf.unwrap_or_default());
    let mut accumulator = Accumulator::new(cost_model, Breakdown::default(), 0.0);
    let legs = cost_model.mission.legs.len();
    for (leg, ends) in itinerary.encounters.windows(2).enumerate().take(legs) {
        let (start, end) = (&ends[0], &ends[1]);
        if leg == 0 {
            match itinerary.injection() {
                Some(state) => accumulator.inject(start.tdb_s, state.into(), start.dv_km_s),
                None => accumulator.launch(start.tdb_s, vector(start.vinf_out_km_s), start.dv_km_s),
            }
            accumulator.encounter_at(None, start.tdb_s, start.body_state.r_km.into());
        }
        accumulator.leg_time(leg, end.tdb_s - start.tdb_s);
        let arcs = itinerary.arcs_on(leg);
        let distances_km = arcs.map(|arc| arc.least_sun_distance_km);
        accumulator.coast(leg, distances_km.fold(f64::MAX, f64::min));
        for burn in itinerary.deep_space_burns_on(leg) {
            match burn.kind {
                BurnKind::Thrust => accumulator.thrust(burn.dv_km_s),
                _ => {
                    accumulator.deep_space_burn(leg, burn.dv_km_s);
                    let place = (burn.tdb_s, burn.r_km.into());
                    accumulator.burn_at(leg, true, place, [start.tdb_s, end.tdb_s]);
                }
            }
        }
        accumulator.revolutions(leg, || itinerary.revolutions_on(leg));
        accumulator.encounter_at(Some(leg), end.tdb_s, end.body_state.r_km.into());
        let (vinf_in, vinf_out) = (vector(end.vinf_in_km_s), vector(end.vinf_out_km_s));
        if leg + 1 < legs {
            accumulator.flyby(
                leg,
                vinf_in,
                vinf_out,
                end.periapsis_km.unwrap_or(0.0),
                end.dv_km_s,
            );
        } else {
            let periapsis_km = end.periapsis_km.unwrap_or(0.0);
            accumulator.final_orbit(end.body_state.into(), [vinf_in, vinf_out], periapsis_km);
            let body = itinerary.homecoming().unwrap_or(end.body_state);
            accumulator.arrival(end.tdb_s, body.into(), vinf_in, end.dv_km_s);
        }
    }
    if let (Some(companion), Some(flight)) = (&cost_model.mission.companion, &itinerary.companion) {
        accumulator.order(
            companion.arrives,
            itinerary.arrival_tdb_s(),
            flight.arrival_tdb_s(),
        );
        accumulator.record.take_in(flight);
    }
    accumulator.record
}

/// The rocket equation, burn by burn.
fn burn_propellant(cost_model: &CostModel, itinerary: &mut Itinerary) {
    let exhaust_km_s = cost_model.mission.spacecraft.exhaust_speed_km_s();
    let mut mass_kg = cost_model.start_mass_kg(itinerary.launch_c3());
    for burn in &mut itinerary.burns {
        let on_board = burn.kind != BurnKind::Launch || cost_model.launch_takes_propellant();
        burn.propellant_kg = exhaust_km_s.map(|exhaust| {
            if on_board {
                -mass_kg * (-burn.dv_km_s / exhaust).exp_m1()
            } else {
                0.0
            }
        });
        mass_kg -= burn.propellant_kg.unwrap_or(0.0);
        burn.mass_after_kg = exhaust_km_s.map(|_| mass_kg);
    }
    itinerary.final_mass_kg = exhaust_km_s.map(|_| mass_kg);
}
