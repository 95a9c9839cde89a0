//! Samples the path of an itinerary of any fidelity, most closely where it bends.

use super::powered::HalfSegment;
use crate::astro::{State, propagate};
use crate::bodies::{Body, Ephemeris};
use crate::cost::propulsion::Craft;
use crate::dynamics::coast::{self, Accuracy, Start};
use crate::dynamics::small_body::integrating;
use crate::dynamics::{EarthMoon, FlightError, ForceModel};
use crate::itinerary::{CoastArc, Encounter, Itinerary, Sample, SampledPath, hermite};
use crate::mission::{Centre, Fidelity, Mission};
use crate::trajectory::continuous::cislunar;
use crate::trajectory::perturbed::perturbations_of;

/// An exported path is halved until the cubic between two samples is this near at its middle.
const EXPORT_TOLERANCE_KM: f64 = 2.0;
/// The same for a kernel, which is promised to be within a km at any time.
const KERNEL_TOLERANCE_KM: f64 = 0.05;
/// No step is shorter, however sharply the path bends.
const SHORTEST_STEP_S: f64 = 1.0;
/// An arc with this many is no flight but a damaged file, and must not fill the memory.
const MOST_SAMPLES: usize = 100_000;

/// How closely the cubics between the samples follow the flight.
#[derive(Clone, Copy)]
enum Density {
    /// To some tens of km, for a fraction of the work.
    Drawing,
    /// To about so many km.
    Within(f64),
}

/// Flies the itinerary's arcs again, under the forces of its own fidelity.
pub(crate) fn path(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<SampledPath, FlightError> {
    sampled(mission, ephemeris, itinerary, Density::Drawing)
}

/// As [`path`], with samples so close that interpolation is within a few km everywhere.
pub(crate) fn path_for_export(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<SampledPath, FlightError> {
    sampled(
        mission,
        ephemeris,
        itinerary,
        Density::Within(EXPORT_TOLERANCE_KM),
    )
}

/// The same, within a small part of a km.
pub(crate) fn path_for_kernel(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
) -> Result<SampledPath, FlightError> {
    sampled(
        mission,
        ephemeris,
        itinerary,
        Density::Within(KERNEL_TOLERANCE_KM),
    )
}

fn sampled(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
    density: Density,
) -> Result<SampledPath, FlightError> {
    let centre = itinerary.centre;
    let craft = itinerary
        .is_thrust_integrated()
        .then(|| Craft::new(mission));
    let segment = |arc: &CoastArc| {
        let (from, to) = (
            &itinerary.encounters[arc.leg],
            &itinerary.encounters[arc.leg + 1],
        );
        if mission.legs[arc.leg].stay.is_some() {
            let bodies = if itinerary.fidelity == Fidelity::Continuous {
                &integrating(ephemeris)
            } else {
                ephemeris
            };
            return density.fill(
                stay_samples(centre, bodies, &from.body, arc)?,
                |_, tdb_s| Ok(centre.state_of(&from.body, tdb_s, bodies)?),
            );
        }
        if let Some(craft) = craft.as_ref().filter(|_| mission.legs[arc.leg].low_thrust) {
            return density.powered(&HalfSegment::all_of(
                (mission, craft),
                ephemeris,
                itinerary,
                arc,
            ));
        }
        if itinerary.fidelity == Fidelity::Conic {
            let is_about_planet = arc.leg == 0 && itinerary.injection().is_some();
            return match is_about_planet && centre.is_sun() {
                true => density.conic_about_planet(&from.body, arc, ephemeris),
                false => density.conic(arc, centre.mu_km3_s2()),
            };
        }
        if centre == Centre::EARTH {
            return density.between_earth_and_moon(cislunar::forces(mission, ephemeris), arc);
        }
        let field = ForceModel::new(
            ephemeris,
            perturbations_of(mission),
            arc.third_bodies.iter().filter_map(Body::planet).collect(),
        );
        let airless = field.airless();
        let at = |encounter: &Encounter| {
            if encounter.turn_rad().is_some() {
                &field
            } else {
                &airless
            }
        };
        let middle_tdb_s = arc.start_tdb_s.midpoint(arc.end_tdb_s);
        density.fill(
            integrated_samples(at(from), at(to), arc)?,
            |&(from_s, state), tdb_s| {
                let field = at(if from_s < middle_tdb_s { from } else { to });
                Ok(coast::fly(
                    field,
                    Start::heliocentric(from_s, state),
                    tdb_s,
                    Accuracy::FINE,
                )?
                .state)
            },
        )
    };
    Ok(SampledPath {
        segments: itinerary
            .arcs
            .iter()
            .map(segment)
            .collect::<Result<_, _>>()?,
    })
}

impl Density {
    fn powered(self, halves: &[HalfSegment<'_>]) -> Result<Vec<Sample>, FlightError> {
        let mut samples = Vec::new();
        for half in halves {
            // The halves share the sample between them.
            samples.pop();
            samples.extend(self.fill(half.samples()?, |_, tdb_s| half.state_at(tdb_s))?);
        }
        Ok(samples)
    }

    fn conic(self, arc: &CoastArc, mu_km3_s2: f64) -> Result<Vec<Sample>, FlightError> {
        self.fill(conic_samples(arc, mu_km3_s2)?, |&(from_s, from), tdb_s| {
            Ok(propagate(from, tdb_s - from_s, mu_km3_s2)?)
        })
    }

    fn between_earth_and_moon(
        self,
        forces: EarthMoon,
        arc: &CoastArc,
    ) -> Result<Vec<Sample>, FlightError> {
        let middle_tdb_s = arc.start_tdb_s.midpoint(arc.end_tdb_s);
        let earlier = forces.trace((arc.start_tdb_s, arc.start), middle_tdb_s)?;
        let later = forces.trace((arc.end_tdb_s, arc.end), middle_tdb_s)?;
        self.fill(joined(earlier, later), |&from, tdb_s| {
            Ok(forces
                .trace(from, tdb_s)?
                .last()
                .map_or(from.1, |end| end.1))
        })
    }

    /// Heliocentric samples of a conic about a planet.
    fn conic_about_planet(
        self,
        planet: &Body,
        arc: &CoastArc,
        ephemeris: &Ephemeris,
    ) -> Result<Vec<Sample>, FlightError> {
        let planet_at = |tdb_s| Centre::Sun.state_of(planet, tdb_s, ephemeris);
        let relative = CoastArc {
            start: arc.start.minus(planet_at(arc.start_tdb_s)?),
            end: arc.end.minus(planet_at(arc.end_tdb_s)?),
            ..arc.clone()
        };
        let samples = self.conic(&relative, planet.mu_km3_s2())?.into_iter();
        samples
            .map(|(tdb_s, state)| Ok((tdb_s, state.plus(planet_at(tdb_s)?))))
            .collect()
    }

    /// Adds the samples that this density needs. `fly` gives the state at a time on the flight through a sample.
    fn fill(
        self,
        mut ahead: Vec<Sample>,
        fly: impl Fn(&Sample, f64) -> Result<State, FlightError>,
    ) -> Result<Vec<Sample>, FlightError> {
        let Self::Within(tolerance_km) = self else {
            return Ok(ahead);
        };
        ahead.reverse();
        let mut samples = Vec::from_iter(ahead.pop());
        while let (Some(from), Some(to)) = (samples.last(), ahead.last()) {
            let may_halve = to.0 - from.0 >= 2.0 * SHORTEST_STEP_S && samples.len() < MOST_SAMPLES;
            match may_halve
                .then(|| missing_middle(from, to, tolerance_km, &fly))
                .transpose()?
                .flatten()
            {
                Some(middle) => ahead.push(middle),
                None => samples.extend(ahead.pop()),
            }
        }
        Ok(samples)
    }
}

/// The sample halfway between two, if their cubic strays too far from the flight.
///
/// The flight through one sample may miss the next, where an arc's halves meet. The error is
/// therefore that of the flight's own cubic, and the miss stays spread smoothly over the step.
fn missing_middle(
    from: &Sample,
    to: &Sample,
    tolerance_km: f64,
    fly: impl Fn(&Sample, f64) -> Result<State, FlightError>,
) -> Result<Option<Sample>, FlightError> {
    let middle_s = from.0.midpoint(to.0);
    let (start, flown) = (fly(from, from.0)?, fly(from, middle_s)?);
    let end = fly(&(middle_s, flown), to.0)?;
    let cubic = hermite(&(from.0, start), &(to.0, end), middle_s);
    let (error_km, error_km_s) = (flown.r() - cubic.r(), flown.v() - cubic.v());
    let rough = hermite(from, to, middle_s);
    let middle = State::from_vectors(rough.r() + error_km, rough.v() + error_km_s);
    Ok((error_km.norm() > tolerance_km).then_some((middle_s, middle)))
}

/// The spacecraft goes where the body goes.
fn stay_samples(
    centre: Centre,
    ephemeris: &Ephemeris,
    body: &Body,
    arc: &CoastArc,
) -> Result<Vec<Sample>, FlightError> {
    let mut samples = conic_samples(arc, centre.mu_km3_s2())?;
    let inner = samples.len() - 2;
    for (tdb_s, state) in samples.iter_mut().skip(1).take(inner) {
        *state = centre.state_of(body, *tdb_s, ephemeris)?;
    }
    Ok(samples)
}

fn conic_samples(arc: &CoastArc, mu_km3_s2: f64) -> Result<Vec<Sample>, FlightError> {
    /// About two degrees of turn between samples, which draws as a smooth curve.
    const STEP_RAD: f64 = 0.035;
    let even_step_s = (arc.end_tdb_s - arc.start_tdb_s) / MOST_SAMPLES as f64;
    let mut samples = Vec::new();
    let (mut tdb_s, mut state) = (arc.start_tdb_s, arc.start);
    loop {
        samples.push((tdb_s, state));
        let distance_km = state.r().norm();
        let speed_km_s = state.v().norm().max((mu_km3_s2 / distance_km).sqrt());
        let shortest_s = if samples.len() < MOST_SAMPLES {
            SHORTEST_STEP_S
        } else {
            even_step_s.max(SHORTEST_STEP_S)
        };
        let step_s = (STEP_RAD * distance_km / speed_km_s).max(shortest_s);
        tdb_s += step_s;
        if (arc.end_tdb_s - tdb_s).max(0.0) < 0.1 * step_s {
            samples.push((arc.end_tdb_s, arc.end));
            return Ok(samples);
        }
        state = propagate(arc.start, tdb_s - arc.start_tdb_s, mu_km3_s2)?;
    }
}

/// From both ends to the middle, as the arc was solved. Both periapses are then right even if the
/// ephemeris is not quite the one that the result was made with.
fn integrated_samples(
    at_start: &ForceModel,
    at_end: &ForceModel,
    arc: &CoastArc,
) -> Result<Vec<Sample>, FlightError> {
    let middle_tdb_s = arc.start_tdb_s.midpoint(arc.end_tdb_s);
    let earlier = coast::trace(
        at_start,
        Start::heliocentric(arc.start_tdb_s, arc.start),
        middle_tdb_s,
    )?;
    let later = coast::trace(
        at_end,
        Start::heliocentric(arc.end_tdb_s, arc.end),
        middle_tdb_s,
    )?;
    Ok(joined(earlier, later))
}

/// Of two flights that end at the same time, one forwards and one backwards.
fn joined(mut samples: Vec<Sample>, later: Vec<Sample>) -> Vec<Sample> {
    // The steps that land on the middle may be so short that the gap there would spoil interpolation.
    samples.truncate(samples.len().saturating_sub(2).max(1));
    samples.extend(later.into_iter().rev().skip(1));
    samples
}
