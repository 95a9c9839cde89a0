//! The spacecraft as Earth sees it: its range, and the conjunctions in which the Sun cuts it off.
//! All of it is geometric: nothing is corrected for the time that light takes.

use serde::Serialize;

use super::sampling;
use crate::astro::{DAY_S, Vec3};
use crate::bodies::{Ephemeris, Planet};
use crate::cost::conjunction::{centre_km, earth_km};
use crate::itinerary::{Itinerary, SampledPath};
use crate::mission::{Centre, Mission};

const LIGHT_KM_S: f64 = 299_792.458;
/// The usual moratorium on commands at X band.
const USUAL_CONJUNCTION_DEG: f64 = 3.0;
/// Within this many of Earth's radii, the angle from its centre says little of that from a station.
const LOW_RADII: f64 = 10.0;
/// A path is looked at once a day, but at least and at most this often.
const SAMPLES: (f64, f64) = (200.0, 20_000.0);
/// Enough to narrow a step down to seconds.
const HALVINGS: usize = 16;

/// The angle from the Sun that counts as a conjunction: the mission's limit, or the usual one.
pub(crate) fn conjunction_deg(mission: &Mission) -> f64 {
    (mission
        .limits
        .min_sun_earth_probe_deg
        .filter(|least| *least > 0.0))
    .unwrap_or(USUAL_CONJUNCTION_DEG)
}

/// One place and time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sighting {
    pub(crate) tdb_s: f64,
    pub(crate) earth_range_km: f64,
    pub(crate) sun_distance_km: f64,
    /// None inside Earth's sphere of influence or, on a flight about Earth, while the spacecraft is low.
    pub(crate) sun_earth_probe_deg: Option<f64>,
}

impl Sighting {
    /// Of a position from the centre.
    pub(crate) fn of(centre: Centre, tdb_s: f64, r_km: impl Into<Vec3>) -> Self {
        let (r_km, earth_km) = (r_km.into() + centre_km(centre, tdb_s), earth_km(tdb_s));
        let from_earth_km = r_km - earth_km;
        let angle_rad = earth_km
            .cross(&r_km)
            .norm()
            .atan2(-earth_km.dot(&from_earth_km));
        let near_km = match centre {
            Centre::EARTH => LOW_RADII * Planet::Earth.radius_km(),
            _ => Planet::Earth.sphere_of_influence_km(),
        };
        let is_away = from_earth_km.norm() > near_km;
        Self {
            tdb_s,
            earth_range_km: from_earth_km.norm(),
            sun_distance_km: r_km.norm(),
            sun_earth_probe_deg: is_away.then_some(angle_rad.to_degrees()),
        }
    }

    /// One way.
    pub(crate) fn light_time_s(&self) -> f64 {
        self.earth_range_km / LIGHT_KM_S
    }
}

/// A time in which the spacecraft is too near the Sun in Earth's sky, behind it or in front.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Conjunction {
    pub(crate) start_tdb_s: f64,
    pub(crate) end_tdb_s: f64,
    pub(crate) nearest_tdb_s: f64,
    pub(crate) least_sun_earth_probe_deg: f64,
    pub(crate) is_behind_sun: bool,
}

/// A whole path.
pub(crate) struct EarthView {
    /// At even steps from the launch, and at the arrival.
    pub(crate) sightings: Vec<Sighting>,
    pub(crate) conjunctions: Vec<Conjunction>,
    pub(crate) conjunction_deg: f64,
}

impl EarthView {
    pub(crate) fn of(mission: &Mission, path: &SampledPath) -> Self {
        let (first_s, last_s) = path.span_s();
        let span_s = last_s - first_s;
        let step_s = DAY_S.clamp(span_s / SAMPLES.1, span_s / SAMPLES.0);
        let centre = mission.centre();
        let sight = |tdb_s: f64| Some(Sighting::of(centre, tdb_s, path.state_at(tdb_s)?.r_km));
        let times_s = (0..).map(|step| first_s + f64::from(step) * step_s);
        let times_s = times_s.take_while(|tdb_s| *tdb_s < last_s).chain([last_s]);
        let mut view = Self {
            sightings: times_s.filter_map(sight).collect(),
            conjunctions: Vec::new(),
            conjunction_deg: conjunction_deg(mission),
        };
        view.find_conjunctions(&sight);
        view
    }

    /// Each dip of the angle is followed down between the samples, since a brief one may fall between two.
    fn find_conjunctions(&mut self, sight: &dyn Fn(f64) -> Option<Sighting>) {
        let of = |seen: &Sighting| seen.sun_earth_probe_deg.unwrap_or(f64::MAX);
        let angle_deg = |tdb_s| sight(tdb_s).as_ref().map_or(f64::MAX, of);
        let (seen, limit_deg) = (&self.sightings, self.conjunction_deg);
        for (index, here) in seen.iter().enumerate() {
            let (before, after) = (
                &seen[index.saturating_sub(1)],
                seen.get(index + 1).unwrap_or(here),
            );
            if of(here) > of(before).min(of(after)) || here.sun_earth_probe_deg.is_none() {
                continue;
            }
            let falls = |tdb_s: f64| angle_deg((tdb_s + 1.0).min(after.tdb_s)) < angle_deg(tdb_s);
            let nearest_s = boundary_s([before.tdb_s, after.tdb_s], falls);
            let Some(nearest) = sight(nearest_s).filter(|nearest| of(nearest) < limit_deg) else {
                continue;
            };
            let (earlier, later) = seen.split_at(seen.partition_point(|one| one.tdb_s < nearest_s));
            let is_clear = |one: &&Sighting| of(one) >= limit_deg;
            let edge_s = |clear: Option<&Sighting>, end: Option<&Sighting>| match clear {
                Some(clear) => boundary_s([nearest_s, clear.tdb_s], |tdb_s| {
                    angle_deg(tdb_s) < limit_deg
                }),
                None => end.map_or(nearest_s, |end| end.tdb_s),
            };
            let found = Conjunction {
                start_tdb_s: edge_s(earlier.iter().rfind(is_clear), earlier.first()),
                end_tdb_s: edge_s(later.iter().find(is_clear), later.last()),
                nearest_tdb_s: nearest_s,
                least_sun_earth_probe_deg: of(&nearest),
                is_behind_sun: nearest.earth_range_km > earth_km(nearest_s).norm(),
            };
            match self.conjunctions.last_mut() {
                Some(last) if last.end_tdb_s < found.start_tdb_s => self.conjunctions.push(found),
                Some(last) if of(&nearest) < last.least_sun_earth_probe_deg => *last = found,
                Some(_) => {}
                None => self.conjunctions.push(found),
            }
        }
    }
}

/// Where something that holds at the first time stops holding on the way to the second, by bisection.
fn boundary_s(mut ends_s: [f64; 2], holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..HALVINGS {
        let middle_s = ends_s[0].midpoint(ends_s[1]);
        ends_s[usize::from(!holds(middle_s))] = middle_s;
    }
    ends_s[0].midpoint(ends_s[1])
}

/// Those of an itinerary, on the built-in ephemeris; none if that cannot fly it.
pub(crate) fn conjunctions(mission: &Mission, itinerary: &Itinerary) -> Option<Vec<Conjunction>> {
    let path = sampling::path(mission, &Ephemeris::default(), itinerary).ok()?;
    Some(EarthView::of(mission, &path).conjunctions)
}
