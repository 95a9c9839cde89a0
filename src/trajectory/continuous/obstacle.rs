//! Why a chain would not close: which assumption of patched conics its design breaks.

use super::Unclosed;
use super::air::lowest_clear_radius_km;
use crate::astro::flyby::Turn;
use crate::astro::time::Epoch;
use crate::astro::{AU_KM, SUN_MU_KM3_S2, Vec3, propagate};
use crate::bodies::{Body, Planet};
use crate::dynamics::shooting::{Chain, ShootingError};
use crate::dynamics::{FlightError, ForceModel, point_mass_mu_km3_s2};
use crate::itinerary::{CoastArc, Encounter, Itinerary};
use crate::mission::Mission;

/// A small body that is off its conic by this share of its distance from the Sun needs another transfer.
const DISPLACED: f64 = 0.05;
/// Patched conics need an excess speed well above the speed of escape from the edge of the sphere
/// of influence. This is how many times.
const LEAST_ESCAPES: f64 = 1.5;
/// Within this of half a turn about the Sun, the ends of an arc no longer fix its plane.
const IN_LINE_RAD: f64 = 0.03;
/// Points at which an arc is compared with the planets.
const SAMPLES: u32 = 1000;

/// A physical cause, in a designer's words.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Obstacle {
    #[error(
        "the planets' pull has moved {body} {distance_au:.2} AU from where its elements put it; use elements of a nearer date, or a kernel"
    )]
    Displaced { body: Body, distance_au: f64 },
    #[error(
        "the turn at {planet} needs a pass at an altitude of {altitude_km:.0} km, under the lowest that can be flown ({lowest_km:.0} km)"
    )]
    TooLow {
        planet: Planet,
        altitude_km: f64,
        lowest_km: f64,
    },
    #[error(
        "v∞ at {planet} is only {vinf_km_s:.2} km/s, so the spacecraft lingers where the Sun's tide decides whether it gets away"
    )]
    TooSlow { planet: Planet, vinf_km_s: f64 },
    #[error(
        "the flyby of {0} lies outside its sphere of influence, so there is no hyperbola to follow; leave it out"
    )]
    TooFar(Planet),
    #[error(
        "the arc passes through the sphere of influence of {planet} on {date}, a flyby that the design does not have"
    )]
    Intruder { planet: Planet, date: String },
    #[error(
        "the arc's ends are in line with the Sun, so the least pull tips its plane; allow a deep-space burn"
    )]
    InLine,
    #[error(
        "the pull of {planet}, which comes within {distance_au:.2} AU on {date}, bends the arc further than moving its ends makes up for"
    )]
    Pulled {
        planet: Planet,
        distance_au: f64,
        date: String,
    },
    #[error(
        "the hyperbolas at its ends displace the arc further than moving them makes up for; allow a deep-space burn"
    )]
    Offset,
    #[error("the planets' pull moves a date {days:.2} days outside its bounds; widen them")]
    OutOfBounds { days: f64 },
    #[error(transparent)]
    Flight(FlightError),
}

/// Looks first at the leg that failed, and then at the others, whose faults spread along the chain.
pub(super) fn explain(
    mission: &Mission,
    forces: &ForceModel,
    start: &Itinerary,
    guess: &Chain,
    error: ShootingError,
) -> Unclosed {
    let (arc, flight) = match error {
        ShootingError::Stopped => return Unclosed::Stopped,
        ShootingError::Flight { arc, cause } => (arc, Some(cause)),
        ShootingError::OutOfOrder { arc } | ShootingError::Open { arc, .. } => (arc, None),
    };
    let failed = guess.leg_of(arc);
    let blocked = |leg, obstacle| Unclosed::Blocked { leg, obstacle };
    let is_an_end = |planet| {
        [failed, failed + 1]
            .iter()
            .any(|&end| mission.body(end).planet() == Some(planet))
    };
    // A path that hits one of its own ends, or stays there, is only the sign of another fault.
    match flight {
        Some(FlightError::HitsPlanet(planet)) if is_an_end(planet) => {}
        Some(cause @ (FlightError::Ephemeris(_) | FlightError::HitsPlanet(_))) => {
            return blocked(failed, Obstacle::Flight(cause));
        }
        _ => {}
    }
    let diagnosis = Diagnosis {
        mission,
        forces,
        start,
    };
    // A body that is not where the design has it upsets every leg.
    let displaced = |(index, encounter): (usize, _)| {
        Some(blocked(
            index.saturating_sub(1),
            diagnosis.displacement(encounter)?,
        ))
    };
    if let Some(found) = start.encounters.iter().enumerate().find_map(displaced) {
        return found;
    }
    let flights = (0..mission.legs.len()).filter(|&leg| mission.legs[leg].stay.is_none());
    let mut legs = std::iter::once(failed).chain(flights);
    if let Some(found) = legs.find_map(|leg| Some(blocked(leg, diagnosis.fault(leg)?))) {
        return found;
    }
    let obstacle = match (flight, diagnosis.strongest_pull(failed)) {
        (
            Some(
                cause @ (FlightError::HitsPlanet(_)
                | FlightError::HitsSun
                | FlightError::Trapped(_)),
            ),
            _,
        ) => Obstacle::Flight(cause),
        _ if diagnosis.is_in_line(failed) => Obstacle::InLine,
        (_, Some(pull)) => Obstacle::Pulled {
            planet: pull.planet,
            distance_au: pull.distance_km / AU_KM,
            date: pull.date(),
        },
        (_, None) => Obstacle::Offset,
    };
    blocked(failed, obstacle)
}

struct Diagnosis<'a> {
    mission: &'a Mission,
    forces: &'a ForceModel<'a>,
    start: &'a Itinerary,
}

/// Where an arc comes nearest to a planet, between its ends.
struct Approach {
    planet: Planet,
    tdb_s: f64,
    distance_km: f64,
}

impl Approach {
    fn date(&self) -> String {
        Epoch::from_tdb_s(self.tdb_s).date_text()
    }

    fn spheres(&self) -> f64 {
        self.distance_km / self.planet.sphere_of_influence_km()
    }
}

impl Diagnosis<'_> {
    fn fault(&self, leg: usize) -> Option<Obstacle> {
        let intruder = || {
            let pull = self
                .strongest_pull(leg)
                .filter(|pull| pull.spheres() < 1.0)?;
            Some(Obstacle::Intruder {
                planet: pull.planet,
                date: pull.date(),
            })
        };
        self.fault_at(leg)
            .or_else(|| self.fault_at(leg + 1))
            .or_else(intruder)
    }

    fn fault_at(&self, index: usize) -> Option<Obstacle> {
        let encounter = &self.start.encounters[index];
        let planet = encounter.body.planet()?;
        let (mu, sphere_km) = (
            point_mass_mu_km3_s2(planet),
            planet.sphere_of_influence_km(),
        );
        if let (Some(incoming), Some(outgoing)) = (encounter.vinf_in_km_s, encounter.vinf_out_km_s)
        {
            let radius_km =
                Turn::<f64>::between(incoming.into(), outgoing.into()).powered_periapsis_km(mu);
            let lowest_km = lowest_clear_radius_km(self.mission, planet)
                .max(self.mission.legs[index - 1].min_periapsis_km());
            if radius_km < lowest_km - 1.0 {
                return Some(Obstacle::TooLow {
                    planet,
                    altitude_km: radius_km - planet.radius_km(),
                    lowest_km: lowest_km - planet.radius_km(),
                });
            }
            if radius_km > sphere_km {
                return Some(Obstacle::TooFar(planet));
            }
        }
        let vinfs = [encounter.vinf_in_km_s, encounter.vinf_out_km_s]
            .into_iter()
            .flatten();
        let vinf_km_s = vinfs.map(|vinf| Vec3::from(vinf).norm()).reduce(f64::min)?;
        (vinf_km_s < LEAST_ESCAPES * (2.0 * mu / sphere_km).sqrt())
            .then_some(Obstacle::TooSlow { planet, vinf_km_s })
    }

    fn displacement(&self, encounter: &Encounter) -> Option<Obstacle> {
        let ephemeris = self.forces.ephemeris();
        let real = ephemeris.state(&encounter.body, encounter.epoch()).ok()?;
        let distance_km = (real.r() - encounter.body_state.r()).norm();
        (distance_km > DISPLACED * real.r().norm()).then(|| Obstacle::Displaced {
            body: encounter.body.clone(),
            distance_au: distance_km / AU_KM,
        })
    }

    fn is_in_line(&self, leg: usize) -> bool {
        self.start
            .arcs_on(leg)
            .any(|arc| arc.start.r().angle(&arc.end.r()).sin() < IN_LINE_RAD)
    }

    /// The nearest approach, in spheres of influence, apart from the leg's own encounters.
    fn strongest_pull(&self, leg: usize) -> Option<Approach> {
        let planets = self
            .forces
            .planets()
            .iter()
            .filter(|&planet| planet != Planet::Moon);
        planets
            .flat_map(|planet| {
                self.start
                    .arcs_on(leg)
                    .flat_map(move |arc| self.approaches(arc, planet))
            })
            .min_by(|a, b| a.spheres().total_cmp(&b.spheres()))
    }

    /// Each least distance along an arc, with its ends unless they are at that planet.
    fn approaches(&self, arc: &CoastArc, planet: Planet) -> Vec<Approach> {
        let ephemeris = self.forces.ephemeris();
        let sample = |step: u32| {
            let since_s = (arc.end_tdb_s - arc.start_tdb_s) * f64::from(step) / f64::from(SAMPLES);
            let tdb_s = arc.start_tdb_s + since_s;
            let r_km = propagate(arc.start, since_s, SUN_MU_KM3_S2).ok()?.r();
            let planet_km = ephemeris.planet_position(planet, tdb_s).ok()?;
            Some((tdb_s, (r_km - planet_km).norm()))
        };
        let samples: Vec<(f64, f64)> = (0..=SAMPLES).filter_map(sample).collect();
        let is_met = [arc.leg, arc.leg + 1]
            .iter()
            .any(|&end| self.mission.body(end).planet() == Some(planet));
        let ends = [samples.first(), samples.last()]
            .into_iter()
            .flatten()
            .filter(|_| !is_met);
        samples
            .windows(3)
            .filter(|three| three[1].1 < three[0].1.min(three[2].1))
            .map(|three| &three[1])
            .chain(ends)
            .map(|&(tdb_s, distance_km)| Approach {
                planet,
                tdb_s,
                distance_km,
            })
            .collect()
    }
}
