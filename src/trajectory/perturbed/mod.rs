//! The perturbed fidelity: a conic trajectory's legs corrected, and its flybys integrated, under
//! the mission's forces.

mod flyby;
mod leg;

use super::stays;
use crate::astro::Vec3;
use crate::bodies::{Body, Ephemeris, Planet};
use crate::cost::charges::{arrival_dv_km_s, launch_dv_km_s};
use crate::cost::price;
use crate::dynamics::{FlightError, Perturbations, PlanetSet};
use crate::itinerary::{Burn, BurnKind, CoastArc, Encounter, Gap, Itinerary};
use crate::mission::{Fidelity, Mission};
pub(crate) use flyby::pass;
pub(crate) use leg::{leg_forces, resonant_trim_tdb_s};

pub(crate) fn perturbations_of(mission: &Mission) -> Perturbations {
    let (forces, craft) = (&mission.forces, &mission.spacecraft);
    let area_m2_kg = |is_on: bool| {
        if is_on {
            craft.area_m2 / craft.mass_kg
        } else {
            0.0
        }
    };
    Perturbations {
        moons: forces.moons,
        j2: forces.j2,
        relativity: forces.relativity,
        radiation_m2_kg: (1.0 + craft.reflectivity) * area_m2_kg(forces.radiation),
        drag_m2_kg: craft.drag_coefficient * area_m2_kg(forces.drag),
    }
}

/// The planets that the mission's switches leave on.
pub(crate) fn planets_of(mission: &Mission) -> PlanetSet {
    let forces = &mission.forces;
    let is_on = |&planet: &Planet| forces.planets && !forces.without.contains(&planet.into());
    PlanetSet::major().iter().filter(is_on).collect()
}

/// The priced, perturbed form of a conic itinerary, on the same dates. A failure makes the
/// candidate infeasible.
pub(crate) fn fly(
    mission: &Mission,
    ephemeris: &Ephemeris,
    conic: &Itinerary,
) -> Result<Itinerary, FlightError> {
    if mission.bodies().any(Body::is_placed_by_search) {
        return crate::trajectory::pinning::pinned(mission, conic, |fixed, conic| {
            fly(fixed, ephemeris, conic)
        });
    }
    if mission.has_stay() {
        return stays::by_flights(mission, conic, |one_way, flight| {
            fly(one_way, ephemeris, flight)
        });
    }
    let mut encounters = conic.encounters.clone();
    let mut arcs = Vec::with_capacity(conic.arcs.len());
    let mut worst_miss_km: f64 = 0.0;
    for conic_arcs in conic.arcs.chunk_by(|a, b| a.leg == b.leg) {
        let leg = conic_arcs[0].leg;
        let from = &mut encounters[leg];
        let mut v_km_s = conic_arcs[0].start.v();
        let is_unpowered = leg > 0 && mission.legs[leg].dsm && conic_arcs.len() > 1;
        if is_unpowered {
            v_km_s = from.body_state.v()
                + flyby::coast_through(mission, ephemeris, from, &conic.encounters[leg])?;
        }

        let (flown, miss_km) = leg::fly(mission, ephemeris, conic_arcs, v_km_s)?;
        worst_miss_km = worst_miss_km.max(miss_km);
        let vinf_out_km_s = flown[0].start.v() - from.body_state.v();
        from.vinf_out_km_s = Some(vinf_out_km_s.into());
        if leg == 0 {
            from.dv_km_s = launch_dv_km_s(&mission.launch, vinf_out_km_s.norm());
        } else if !is_unpowered {
            flyby::charge(mission, ephemeris, leg - 1, from)?;
        }
        let to = &mut encounters[leg + 1];
        to.vinf_in_km_s = flown
            .last()
            .map(|arc| (arc.end.v() - to.body_state.v()).into());
        arcs.extend(flown);
    }
    if let Some(arrival) = encounters.last_mut() {
        arrival.dv_km_s = arrival_dv_km_s(
            mission,
            Vec3::from(arrival.vinf_in_km_s.unwrap_or_default()).norm(),
        );
    }

    let burns = burns_of(mission, &encounters, &arcs);
    let mut itinerary = Itinerary::unpriced(Fidelity::Perturbed, encounters, arcs, burns);
    itinerary.gap = Some(Gap {
        position_km: worst_miss_km,
        velocity_km_s: 0.0,
    });
    price(mission, &mut itinerary);
    Ok(itinerary)
}

/// What each encounter is charged, and the jump in velocity wherever two arcs of a leg meet.
pub(crate) fn burns_of(
    mission: &Mission,
    encounters: &[Encounter],
    arcs: &[CoastArc],
) -> Vec<Burn> {
    let launch = arcs.first().map(|arc| {
        Burn::new(
            BurnKind::Launch,
            0,
            arc.start_tdb_s,
            arc.start.r_km,
            encounters[0].dv_km_s,
        )
    });
    let at_end = |(index, arc): (usize, &CoastArc)| {
        let (kind, dv_km_s) = match arcs.get(index + 1) {
            None => (BurnKind::Arrival, encounters[arc.leg + 1].dv_km_s),
            Some(next) if next.leg != arc.leg => {
                let kind = match [arc, next].map(|arc| mission.legs[arc.leg].stay) {
                    [None, None] => BurnKind::Flyby,
                    [None, Some(_)] => BurnKind::Insertion,
                    [Some(_), _] => BurnKind::Departure,
                };
                (kind, encounters[arc.leg + 1].dv_km_s)
            }
            Some(next) => {
                let kind = if mission.legs[arc.leg].dsm {
                    BurnKind::DeepSpace
                } else {
                    BurnKind::Trim
                };
                (kind, (next.start.v() - arc.end.v()).norm())
            }
        };
        let place = match arcs.get(index + 1) {
            Some(next) if kind == BurnKind::Departure => next.start,
            _ => arc.end,
        };
        Burn::new(kind, arc.leg, arc.end_tdb_s, place.r_km, dv_km_s)
    };
    launch
        .into_iter()
        .chain(arcs.iter().enumerate().map(at_end))
        .collect()
}
