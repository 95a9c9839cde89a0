//! How much a camera that rides with the spacecraft must show, and how fast time may then pass.

use super::scene::Scene;
use crate::astro::Vec3;

/// Within this many radii of a sphere of influence, the path as the body sees it takes over.
const NEAR_REACH: f64 = 2.0;
/// From the nearest body to the edge of the picture.
const BORDER: f64 = 1.15;
/// A body that does not pull is seen from no nearer than this share of its distance from the centre.
const LEAST_SHARE: f64 = 0.01;
/// At the closest, the share of the picture that the body crosses in a second of the user's time.
const CLOSE_PACE: f64 = 0.5;
/// What that share gains each time that the picture is e times larger.
const PACE_GAIN: f64 = 0.3;
/// The speed past a body is measured over this time.
const STEP_S: f64 = 10.0;

pub(crate) struct Vantage {
    /// From the spacecraft to the edge of a picture that just holds the nearest body, or else the centre.
    pub(crate) reach_km: f64,
    /// The encounter that is under way, and the spacecraft's place from its body along the ecliptic axes.
    pub(crate) passing: Option<(usize, Vec3)>,
    /// The seconds of flight to a second of the user's, beyond which the pass would be too quick to see.
    pub(crate) greatest_rate: f64,
}

impl Scene {
    /// Before the launch and after the arrival it is as it is then.
    pub(crate) fn vantage(&self, tdb_s: f64) -> Option<Vantage> {
        let (itinerary, (first_s, last_s)) = (&self.design.itinerary, self.path.span_s());
        let (centre, tdb_s) = (itinerary.centre, tdb_s.min(last_s).max(first_s));
        let state = self.path.state_at(tdb_s)?;
        let vantage = |distance_km: f64, radius_km: f64, speed_km_s: f64, passing| {
            let reach_km = BORDER * (distance_km.hypot(radius_km) + radius_km);
            let pace = CLOSE_PACE + PACE_GAIN * (reach_km / radius_km / 4.0).ln().max(0.0);
            Vantage {
                reach_km,
                passing,
                greatest_rate: pace * reach_km / speed_km_s,
            }
        };
        let next = (itinerary.encounters).partition_point(|met| met.tdb_s <= tdb_s);
        let of_encounter = |index: usize| {
            let body = &itinerary.encounters.get(index)?.body;
            let relative = state.minus(centre.state_of(body, tdb_s, &self.ephemeris).ok()?);
            let (mut distance_km, mut speed_km_s) = (relative.r().norm(), relative.v().norm());
            let (near, sphere_km) = (&self.near_bodies[index], body.sphere_of_influence_km());
            let offset_km = (near.at(tdb_s)).filter(|it| it.norm() < NEAR_REACH * sphere_km);
            if let Some(offset_km) = offset_km {
                // Patched legs and a hyperbola differ, and the zoom must not jump between them.
                let share = (NEAR_REACH - offset_km.norm() / sphere_km).min(1.0);
                distance_km += share * (offset_km.norm() - distance_km);
                if let Some(later_km) = near.at(tdb_s + STEP_S) {
                    speed_km_s = (later_km - offset_km).norm() / STEP_S;
                }
            }
            let radius_km = match body.can_assist() {
                true => body.radius_km(),
                false => LEAST_SHARE * state.r().norm(),
            };
            let passing = offset_km.map(|offset_km| (index, offset_km));
            (!centre.is(body)).then(|| vantage(distance_km, radius_km, speed_km_s, passing))
        };
        let of_centre = vantage(state.r().norm(), centre.radius_km(), state.v().norm(), None);
        let all = Vec::from_iter((next.saturating_sub(1)..=next).filter_map(of_encounter));
        let rates = all.iter().map(|vantage| vantage.greatest_rate);
        let greatest_rate = rates.fold(of_centre.greatest_rate, f64::min);
        let nearest = (all.into_iter().chain([of_centre]))
            .min_by(|a, b| a.reach_km.total_cmp(&b.reach_km))?;
        Some(Vantage {
            greatest_rate,
            ..nearest
        })
    }
}
