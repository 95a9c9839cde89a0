//! What it takes to draw a design in space: its path about the centre, and near each body that it meets.

use std::sync::Arc;

use super::close_up::hyperbola_km;
use super::earth_view::EarthView;
use super::sampling;
use crate::astro::Vec3;
use crate::bodies::Ephemeris;
use crate::itinerary::{Encounter, Itinerary, SampledPath};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::problem::ephemeris_at;

/// The path near a body is followed out to this many radii of the sphere of influence.
const NEAR_REACH: f64 = 6.0;

/// An itinerary with the mission that it answers. Cheap to clone, and equal only to its clones.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    pub(crate) mission: Arc<Mission>,
    pub(crate) itinerary: Arc<Itinerary>,
}

impl Design {
    pub(crate) fn new(mission: &Mission, itinerary: &Itinerary) -> Self {
        Self {
            mission: Arc::new(mission.clone()),
            itinerary: Arc::new(itinerary.clone()),
        }
    }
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
    pub(crate) near_bodies: Vec<BodyCentredPath>,
    pub(crate) earth_view: EarthView,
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
            near_bodies: encounters
                .map(|encounter| {
                    BodyCentredPath::of(&design.itinerary, encounter, &path, ephemeris)
                })
                .collect(),
            earth_view: EarthView::of(&design.mission, &path),
            path,
        })
    }

    /// The spacecraft's path, and then any companion's.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &SampledPath> {
        std::iter::once(&self.path).chain(&self.companion)
    }
}

/// The path near one encounter, as seen from the body that is met.
pub(crate) struct BodyCentredPath {
    /// Seconds of TDB since J2000, and the position from the body's centre in km.
    pub(crate) samples: Vec<(f64, Vec3)>,
    /// Patched legs meet at the body's centre, so at a flyby its hyperbola stands in for them.
    pub(crate) is_hyperbola: bool,
}

impl BodyCentredPath {
    /// None while the spacecraft is far away.
    pub(crate) fn at(&self, tdb_s: f64) -> Option<Vec3> {
        let next = self.samples.partition_point(|sample| sample.0 < tdb_s);
        let (to_s, to_km) = *self.samples.get(next)?;
        if to_s == tdb_s {
            return Some(to_km);
        }
        let (from_s, from_km) = self.samples[next.checked_sub(1)?];
        Some(from_km.lerp(&to_km, (tdb_s - from_s) / (to_s - from_s)))
    }

    fn of(
        itinerary: &Itinerary,
        encounter: &Encounter,
        path: &SampledPath,
        ephemeris: &Ephemeris,
    ) -> Self {
        let reach_km = NEAR_REACH * encounter.body.sphere_of_influence_km();
        let (centre, is_patched) = (itinerary.centre, itinerary.fidelity != Fidelity::Continuous);
        if let Some(samples) = is_patched
            .then(|| hyperbola_km(encounter, reach_km))
            .flatten()
        {
            return Self {
                samples,
                is_hyperbola: true,
            };
        }
        let sample = |tdb_s: f64| {
            let body = centre.state_of(&encounter.body, tdb_s, ephemeris).ok()?;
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
        Self {
            samples,
            is_hyperbola: false,
        }
    }
}
