//! The size of each force along a path.

use std::collections::BTreeMap;

use super::sampling::path;
use crate::astro::State;
use crate::astro::time::Epoch;
use crate::bodies::Ephemeris;
use crate::dynamics::{FlightError, Force, ForceModel};
use crate::itinerary::{Encounter, Itinerary, Sample};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::continuous;
use crate::trajectory::perturbed::{self, leg_forces};

/// Below this a force is nothing, and would only stretch the scale.
const FLOOR_KM_S2: f64 = 1e-22;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ForceCurve {
    pub name: &'static str,
    /// Points (seconds of TDB, km/s²), with a new run after each stretch where it does not act.
    pub runs: Vec<Vec<[f64; 2]>>,
}

/// For a conic itinerary these are the forces that the perturbed fidelity would add.
pub(crate) fn force_history(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<Vec<ForceCurve>, FlightError> {
    let mut curves = Curves::default();
    let everywhere = continuous::force_model(mission, ephemeris);
    let is_patched = itinerary.fidelity != Fidelity::Continuous;
    for (arc, samples) in itinerary
        .arcs
        .iter()
        .zip(path(mission, ephemeris, itinerary)?.segments)
    {
        if mission.legs[arc.leg].stay.is_some() {
            curves.previous.clear();
            continue;
        }
        let field = if is_patched {
            &leg_forces(mission, ephemeris, arc.leg)
        } else {
            &everywhere
        };
        curves.add(field, &samples, |_| true)?;
    }
    for flyby in itinerary.encounters.iter().filter(|_| is_patched) {
        let planet = flyby.body.planet().map(Force::Planet);
        curves.previous.clear();
        curves.add(
            &everywhere,
            &hyperbola_samples(mission, ephemeris, flyby)?,
            |force| {
                matches!(force, Force::Moons | Force::PlanetJ2 | Force::Drag)
                    || Some(force) == planet
            },
        )?;
    }
    Ok(curves
        .runs
        .into_iter()
        .map(|(force, runs)| ForceCurve {
            name: force.name(),
            runs,
        })
        .collect())
}

#[derive(Default)]
struct Curves {
    runs: BTreeMap<Force, Vec<Vec<[f64; 2]>>>,
    /// The forces that acted at the last sample.
    previous: Vec<Force>,
}

impl Curves {
    fn add(
        &mut self,
        field: &ForceModel,
        samples: &[Sample],
        is_wanted: impl Fn(Force) -> bool,
    ) -> Result<(), FlightError> {
        for &(tdb_s, state) in samples {
            let mut sizes = field.sizes(tdb_s, state)?;
            sizes.retain(|&(force, size)| {
                is_wanted(force) && size > FLOOR_KM_S2 && size.is_finite()
            });
            for &(force, size) in &sizes {
                let runs = self.runs.entry(force).or_default();
                match runs.last_mut().filter(|_| self.previous.contains(&force)) {
                    Some(run) => run.push([tdb_s, size]),
                    None => runs.push(vec![[tdb_s, size]]),
                }
            }
            self.previous = sizes.into_iter().map(|(force, _)| force).collect();
        }
        Ok(())
    }
}

/// Heliocentric samples through the sphere of influence; none unless it is a flyby that can be flown.
fn hyperbola_samples(
    mission: &Mission,
    ephemeris: &Ephemeris,
    flyby: &Encounter,
) -> Result<Vec<Sample>, FlightError> {
    /// On each side of the periapsis, evenly in anomaly, so that they crowd where the forces peak.
    const POINTS: i32 = 100;
    let Some(pass) = perturbed::pass(mission, flyby) else {
        return Ok(Vec::new());
    };
    let edge = pass
        .hyperbola
        .anomaly_at(pass.planet.sphere_of_influence_km());
    let sample = |index: i32| {
        let (since_s, state) = pass
            .hyperbola
            .at(edge * f64::from(index) / f64::from(POINTS));
        let planet = ephemeris.state(&flyby.body, Epoch::from_tdb_s(flyby.tdb_s + since_s))?;
        Ok((
            flyby.tdb_s + since_s,
            State::from_vectors(planet.r() + state.r(), planet.v() + state.v()),
        ))
    };
    (-POINTS..=POINTS).map(sample).collect()
}
