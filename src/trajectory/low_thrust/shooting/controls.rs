//! The unknowns of an integrated flight.

use crate::astro::Vec3;
use crate::cost::propulsion::Craft;
use crate::itinerary::{Itinerary, ThrustArc};
use crate::trajectory::low_thrust::mesh::Timing;

#[derive(Clone, Debug)]
pub(super) struct Controls {
    pub(super) dates_tdb_s: Vec<f64>,
    /// Into each encounter and out of it. One that does not exist is zero.
    pub(super) vinfs_km_s: Vec<[Vec3; 2]>,
    pub(super) legs: Vec<Steering>,
}

/// One leg. A stay has no segments, and an impulsive leg has two idle ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Steering {
    /// The shares at which the segments begin and end.
    pub(super) edges: Vec<f64>,
    pub(super) throttles: Vec<Vec3>,
    /// The edge at which the halves meet.
    pub(super) meeting: usize,
    /// Whether a deep-space burn makes up the difference of their velocities.
    pub(super) has_burn: bool,
    /// With which the backward half sets out.
    pub(super) end_mass_kg: f64,
}

/// No longer than 1, whatever rounding does.
pub(super) fn within_full_thrust(throttle: Vec3) -> Vec3 {
    throttle.cap_magnitude(1.0 - 1e-15)
}

impl Controls {
    /// From an itinerary of impulses, or from one that has been integrated.
    pub(super) fn of(craft: &Craft, itinerary: &Itinerary) -> Self {
        let encounters = &itinerary.encounters;
        let dates_tdb_s: Vec<f64> = encounters.iter().map(|met| met.tdb_s).collect();
        let steering = |leg: usize| {
            let timing = Timing::of(craft, leg, &dates_tdb_s);
            let segments: Vec<&ThrustArc> = (itinerary.thrust_segments().iter())
                .filter(|one| one.leg == leg)
                .collect();
            let Some(last) = segments.last() else {
                let burn = itinerary.deep_space_burns_on(leg).next();
                return match craft.mission().legs[leg].stay {
                    Some(_) => Steering::default(),
                    None => Steering {
                        edges: vec![0.0, burn.map_or(0.5, |burn| timing.share(burn.tdb_s)), 1.0],
                        throttles: vec![Vec3::zeros(); 2],
                        meeting: 1,
                        has_burn: burn.is_some(),
                        end_mass_kg: 0.0,
                    },
                };
            };
            let times_s = segments
                .iter()
                .map(|one| one.start_tdb_s)
                .chain([last.end_tdb_s]);
            let throttle =
                |one: &&ThrustArc| Vec3::from(one.throttle) * f64::from(one.full_thrust_n > 0.0);
            Steering {
                edges: times_s.map(|tdb_s| timing.share(tdb_s)).collect(),
                throttles: segments
                    .iter()
                    .map(throttle)
                    .map(within_full_thrust)
                    .collect(),
                meeting: segments.len().div_ceil(2).min(segments.len() - 1),
                has_burn: false,
                end_mass_kg: last.end_mass_kg,
            }
        };
        let vinfs_km_s = encounters.iter().map(|met| {
            [met.vinf_in_km_s, met.vinf_out_km_s].map(|vinf| Vec3::from(vinf.unwrap_or_default()))
        });
        Self {
            vinfs_km_s: vinfs_km_s.collect(),
            legs: (0..encounters.len() - 1).map(steering).collect(),
            dates_tdb_s,
        }
    }

    /// A share of the way to others on the same mesh.
    pub(super) fn towards(&self, other: &Self, share: f64) -> Self {
        let (mut between, part) = (other.clone(), |from: f64, to: f64| {
            to + (from - to) * (1.0 - share)
        });
        for (to, from) in between.dates_tdb_s.iter_mut().zip(&self.dates_tdb_s) {
            *to = part(*from, *to);
        }
        for (to, from) in between
            .vinfs_km_s
            .iter_mut()
            .flatten()
            .zip(self.vinfs_km_s.iter().flatten())
        {
            *to = from.zip_map(to, part);
        }
        for (to, from) in between.legs.iter_mut().zip(&self.legs) {
            to.end_mass_kg = part(from.end_mass_kg, to.end_mass_kg);
            for (to, from) in to.throttles.iter_mut().zip(&from.throttles) {
                *to = from.zip_map(to, part);
            }
        }
        between
    }
}
