//! What the fidelities make of one design.

use super::evaluation::evaluate;
use super::options::RunOptions;
use super::refine::{RefineFailure, RefineWatcher, refine};
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::dynamics::coast::Accuracy;
use crate::dynamics::corrector::Targeter;
use crate::itinerary::{CoastArc, Encounter, Itinerary};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::continuous::Times;
use crate::trajectory::perturbed::{self, leg_forces};

/// What the mission's forces do to one conic arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ConicMiss {
    pub leg: usize,
    pub start_tdb_s: f64,
    pub end_tdb_s: f64,
    /// How far it ends from its target, uncorrected.
    pub miss_km: f64,
    /// The change of its first velocity that puts that right, if the corrector finds one.
    pub correction_km_s: Option<f64>,
}

/// One for each arc of the conic itinerary on the same dates.
pub(crate) fn conic_misses(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<Vec<ConicMiss>, String> {
    if itinerary.thrust.is_some() {
        return Err("a low-thrust leg has no one conic to drift from".into());
    }
    (mission.require_sun("arcs are corrected one by one only about the Sun"))
        .map_err(|refusal| format!("the {refusal}"))?;
    let miss = |arc: &CoastArc| {
        let field = leg_forces(mission, ephemeris, arc.leg);
        let shot = Targeter {
            start_tdb_s: arc.start_tdb_s,
            start: arc.start,
            end_tdb_s: arc.end_tdb_s,
            target_km: arc.end.r(),
        };
        Ok(ConicMiss {
            leg: arc.leg,
            start_tdb_s: arc.start_tdb_s,
            end_tdb_s: arc.end_tdb_s,
            miss_km: shot
                .drift_km(&field, Accuracy::for_leg(arc.end_tdb_s - arc.start_tdb_s))
                .map_err(|error| format!("leg {}: {error}", arc.leg + 1))?
                .norm(),
            correction_km_s: shot
                .correct(&field)
                .ok()
                .map(|corrected| (corrected.start.v() - arc.start.v()).norm()),
        })
    };
    conic_twin(mission, ephemeris, itinerary)?
        .arcs
        .iter()
        .filter(|arc| mission.legs[arc.leg].stay.is_none())
        .map(miss)
        .collect()
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FidelityRow {
    pub fidelity: Fidelity,
    /// Or why there is none.
    pub itinerary: Result<Itinerary, String>,
}

/// The itinerary itself and its forms at the other two fidelities. Conic and perturbed forms keep
/// its dates; the continuous one is refined, which takes up to some seconds.
pub(crate) fn fidelity_table(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
    watcher: RefineWatcher,
) -> Vec<FidelityRow> {
    let conic = conic_twin(mission, ephemeris, itinerary);
    let row = |fidelity: Fidelity| FidelityRow {
        fidelity,
        itinerary: match fidelity {
            _ if fidelity == itinerary.fidelity => Ok(itinerary.clone()),
            Fidelity::Conic => conic.clone(),
            Fidelity::Perturbed if itinerary.thrust.is_some() => {
                Err("low thrust has no such model".into())
            }
            _ if mission.companion.is_some() => Err(RefineFailure::Companion.to_string()),
            Fidelity::Perturbed if !mission.centre().is_sun() || mission.has_lunar_departure() => {
                Err("this fidelity is only for legs about the Sun".into())
            }
            Fidelity::Perturbed => conic.clone().and_then(|conic| {
                perturbed::fly(mission, ephemeris, &conic).map_err(|error| error.to_string())
            }),
            Fidelity::Continuous => refine(mission, ephemeris, itinerary, Times::Free, watcher)
                .map_err(|error| error.to_string()),
        },
    };
    Fidelity::ALL.map(row).into()
}

fn conic_twin(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<Itinerary, String> {
    if itinerary.fidelity == Fidelity::Conic {
        return Ok(itinerary.clone());
    }
    let dates: Vec<Epoch> = itinerary.encounters.iter().map(Encounter::epoch).collect();
    let options = RunOptions {
        fidelity: Some(Fidelity::Conic),
        ephemeris: ephemeris.clone(),
        ..RunOptions::default()
    };
    evaluate(mission, &dates, &options)
        .map(|outcome| outcome.itinerary)
        .map_err(|error| error.to_string())
}
