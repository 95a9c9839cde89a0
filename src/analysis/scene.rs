//! What it takes to draw a design in space: its path, its passages and the planets' orbits.

use std::sync::Arc;

use super::sampling;
use crate::astro::time::Epoch;
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::{Encounter, Itinerary, SampledPath};
use crate::mission::Mission;
use crate::trajectory::problem::ephemeris_at;

const ORBIT_POINTS: usize = 240;
/// A passage is followed out to this many radii of the sphere of influence.
const PASSAGE_REACH: f64 = 6.0;

/// An itinerary with the mission that it answers. Cheap to clone, and equal only to its clones.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) mission: Arc<Mission>,
    pub(crate) itinerary: Arc<Itinerary>,
}

impl PartialEq for Design {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.itinerary, &other.itinerary)
    }
}

/// A design, sampled.
pub(crate) struct Scene {
    pub(crate) design: Design,
    pub(crate) path: SampledPath,
    pub(crate) companion: Option<SampledPath>,
    /// Where the bodies are at the design's fidelity.
    pub(crate) ephemeris: Ephemeris,
    /// One for each encounter.
    pub(crate) passages: Vec<Passage>,
    /// One for each sample of the path.
    pub(crate) readings: Vec<Reading>,
}

impl Scene {
    pub(crate) fn of(design: &Design, ephemeris: &Ephemeris) -> Result<Self, String> {
        let path = sampling::path(&design.mission, ephemeris, &design.itinerary)
            .map_err(|error| error.to_string())?;
        let ephemeris = &ephemeris_at(design.itinerary.fidelity, ephemeris);
        let companion = design
            .mission
            .companion_mission()
            .zip(design.itinerary.companion.as_deref());
        let companion =
            companion.map(|(mission, flight)| sampling::path(&mission, ephemeris, flight));
        let encounters = design.itinerary.encounters.iter();
        Ok(Self {
            design: design.clone(),
            companion: companion.transpose().map_err(|error| error.to_string())?,
            ephemeris: ephemeris.clone(),
            passages: encounters
                .map(|encounter| Passage::of(encounter, &path, ephemeris))
                .collect(),
            readings: path
                .samples()
                .map(|&(tdb_s, state)| Reading::of(tdb_s, state))
                .collect(),
            path,
        })
    }
}

/// How the spacecraft moves about the Sun at one time.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) tdb_s: f64,
    pub(crate) speed_km_s: f64,
    pub(crate) escape_speed_km_s: f64,
    pub(crate) energy_km2_s2: f64,
}

impl Reading {
    pub(crate) fn of(tdb_s: f64, state: State) -> Self {
        let (speed_km_s, depth_km2_s2) = (state.v().norm(), SUN_MU_KM3_S2 / state.r().norm());
        Self {
            tdb_s,
            speed_km_s,
            escape_speed_km_s: (2.0 * depth_km2_s2).sqrt(),
            energy_km2_s2: speed_km_s.powi(2) / 2.0 - depth_km2_s2,
        }
    }
}

/// The path near one encounter, as seen from the body that is met.
pub(crate) struct Passage {
    /// Seconds of TDB since J2000, and the position from the body's centre in km.
    pub(crate) samples: Vec<(f64, Vec3)>,
}

impl Passage {
    fn of(encounter: &Encounter, path: &SampledPath, ephemeris: &Ephemeris) -> Self {
        let reach_km = PASSAGE_REACH * encounter.body.sphere_of_influence_km();
        let sample = |tdb_s: f64| {
            let body = ephemeris
                .state(&encounter.body, Epoch::from_tdb_s(tdb_s))
                .ok()?;
            let offset_km = path.state_at(tdb_s)?.r() - body.r();
            (offset_km.norm() < reach_km).then_some((tdb_s, offset_km))
        };
        // Steps of half a minute at the periapsis, which grow as the path straightens.
        let side = |sign: f64| {
            let offsets_s =
                (1..250).map(move |step| sign * 500.0 * (0.06 * f64::from(step)).sinh());
            offsets_s.map_while(move |offset_s| sample(encounter.tdb_s + offset_s))
        };
        let mut samples: Vec<_> = side(-1.0).collect();
        samples.reverse();
        samples.extend(sample(encounter.tdb_s).into_iter().chain(side(1.0)));
        Self { samples }
    }
}

/// One revolution of a body about the Sun, or as much of one as the ephemeris has.
pub(crate) struct Orbit {
    pub(crate) body: Body,
    pub(crate) points_km: Vec<Vec3>,
}

impl Orbit {
    pub(crate) fn around(body: &Body, tdb_s: f64, ephemeris: &Ephemeris) -> Self {
        if let Some(small) = body.small() {
            return Self {
                body: body.clone(),
                points_km: small.orbit.outline_km(),
            };
        }
        let (first, last) = ephemeris.span(body);
        let length_s = body.period_s().min(last.tdb_s() - first.tdb_s());
        let start_s = (tdb_s - length_s / 2.0)
            .min(last.tdb_s() - length_s)
            .max(first.tdb_s());
        let times_s =
            (0..=ORBIT_POINTS).map(|step| start_s + length_s * step as f64 / ORBIT_POINTS as f64);
        let states =
            times_s.filter_map(|tdb_s| ephemeris.state(body, Epoch::from_tdb_s(tdb_s)).ok());
        let mut points_km: Vec<_> = states.map(|state| state.r()).collect();
        if length_s == body.period_s() {
            points_km.extend(points_km.first().copied());
        }
        Self {
            body: body.clone(),
            points_km,
        }
    }
}
