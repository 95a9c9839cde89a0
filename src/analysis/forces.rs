//! The size of each force along a path.

use std::collections::BTreeMap;

use super::sampling::path;
use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::bodies::Ephemeris;
use crate::dynamics::{FlightError, Force};
use crate::itinerary::{Encounter, Itinerary, Sample};
use crate::mission::{Centre, Fidelity, Mission};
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
    if !itinerary.centre.is_sun() {
        curves.add_about_planet(mission, ephemeris, itinerary)?;
        return Ok(curves.named());
    }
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
        curves.add(&|tdb_s, state| field.sizes(tdb_s, state), &samples, |_| {
            true
        })?;
    }
    for flyby in itinerary.encounters.iter().filter(|_| is_patched) {
        let planet = flyby.body.planet().map(Force::Planet);
        curves.previous.clear();
        curves.add(
            &|tdb_s, state| everywhere.sizes(tdb_s, state),
            &hyperbola_samples(mission, ephemeris, flyby)?,
            |force| {
                matches!(force, Force::Moons | Force::PlanetJ2 | Force::Drag)
                    || Some(force) == planet
            },
        )?;
    }
    Ok(curves.named())
}

/// The size of each force at a time and a state.
type Sizes<'a> = &'a dyn Fn(f64, State) -> Result<Vec<(Force, f64)>, FlightError>;

#[derive(Default)]
struct Curves {
    runs: BTreeMap<Force, Vec<Vec<[f64; 2]>>>,
    /// The forces that acted at the last sample.
    previous: Vec<Force>,
}

impl Curves {
    fn named(self) -> Vec<ForceCurve> {
        let curve = |(force, runs): (Force, _)| ForceCurve {
            name: force.name(),
            runs,
        };
        self.runs.into_iter().map(curve).collect()
    }

    /// The Sun's is its tide: what it pulls the spacecraft by more than it does the planet.
    fn add_about_planet(
        &mut self,
        mission: &Mission,
        ephemeris: &Ephemeris,
        itinerary: &Itinerary,
    ) -> Result<(), FlightError> {
        let (centre, everywhere) = (
            itinerary.centre,
            continuous::force_model(mission, ephemeris),
        );
        let sizes = |tdb_s: f64, state: State| {
            if mission.is_cislunar() {
                return continuous::cislunar::forces(mission, ephemeris).sizes(tdb_s, state.r());
            }
            let sun = centre.state_of(&Centre::Sun.body(), tdb_s, ephemeris)?;
            let pull = |from_km: Vec3| from_km * (SUN_MU_KM3_S2 / from_km.norm().powi(3));
            let mut sizes = everywhere.sizes(tdb_s, state.minus(sun))?;
            sizes.retain(|(force, _)| match force {
                Force::Planet(planet) => centre == Centre::Planet(*planet),
                force => matches!(force, Force::Moons | Force::PlanetJ2 | Force::Radiation),
            });
            sizes.push((
                Force::Sun,
                (pull(sun.r() - state.r()) - pull(sun.r())).norm(),
            ));
            Ok(sizes)
        };
        for (arc, samples) in itinerary
            .arcs
            .iter()
            .zip(path(mission, ephemeris, itinerary)?.segments)
        {
            // A conic ends at the very centre of its moon.
            let skipped = usize::from(itinerary.fidelity == Fidelity::Conic);
            let inner = samples.get(skipped..samples.len() - skipped);
            match inner.filter(|_| mission.legs[arc.leg].stay.is_none()) {
                Some(inner) => self.add(&sizes, inner, |_| true)?,
                None => self.previous.clear(),
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        sizes_at: Sizes,
        samples: &[Sample],
        is_wanted: impl Fn(Force) -> bool,
    ) -> Result<(), FlightError> {
        for &(tdb_s, state) in samples {
            let mut sizes = sizes_at(tdb_s, state)?;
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
