//! The itinerary of a shot between Earth and the Moon.

use super::shooting::{Ends, Shooting, Shot};
use crate::astro::{State, Vec3};
use crate::bodies::Planet;
use crate::cost::charges::{
    self, arrival_dv_km_s, homecoming_dv_km_s, injection_dv_km_s, launch_dv_km_s,
};
use crate::cost::price;
use crate::itinerary::{Burn, BurnKind, CoastArc, Encounter, Gap, Itinerary};
use crate::mission::{Centre, Fidelity};
use crate::trajectory::conic::builder::conic_arc_about;
use crate::trajectory::conic::legs::planet_end::Way;

impl Shooting<'_> {
    /// Priced as if a flyby's burn were of the size `burn_km_s`, which lets a model treat that apart.
    pub(super) fn itinerary(&self, shot: &Shot, burn_km_s: f64) -> Itinerary {
        let (mission, times_tdb_s) = (self.mission, &shot.design.times_tdb_s);
        let mut encounters = Vec::from_iter(mission.bodies().zip(times_tdb_s).map(
            |(body, &tdb_s)| Encounter {
                body: body.clone(),
                tdb_s,
                body_state: State::from_vectors(Vec3::zeros(), Vec3::zeros()),
                vinf_in_km_s: None,
                vinf_out_km_s: None,
                periapsis_km: None,
                dv_km_s: 0.0,
            },
        ));
        let (mut arcs, mut places_km) = (Vec::new(), vec![[0.0; 3]; encounters.len()]);
        for (index, (crossing, ends)) in self.crossings.iter().zip(&shot.ends).enumerate() {
            let (end, speed_km_s) = (&crossing.end, ends.low.v().norm());
            let (at_moon, vinf) = (
                &mut encounters[crossing.at_moon()],
                shot.design.vinf_km_s(index),
            );
            (at_moon.body_state, at_moon.periapsis_km) = (ends.moon, Some(ends.perilune_km));
            let (start, finish, dv_km_s) = if crossing.way == Way::Up {
                at_moon.vinf_in_km_s = Some(vinf.into());
                (
                    ends.low,
                    ends.perilune,
                    injection_dv_km_s(&mission.launch, end, speed_km_s),
                )
            } else {
                at_moon.vinf_out_km_s = Some(vinf.into());
                (
                    ends.perilune,
                    ends.low,
                    homecoming_dv_km_s(mission.arrival, end, speed_km_s),
                )
            };
            let at_earth = &mut encounters[crossing.at_earth()];
            (at_earth.periapsis_km, at_earth.dv_km_s) = (Some(end.radius_km), dv_km_s);
            (places_km[crossing.leg], places_km[crossing.leg + 1]) = (start.r_km, finish.r_km);
            arcs.push(CoastArc {
                leg: crossing.leg,
                start_tdb_s: times_tdb_s[crossing.leg],
                end_tdb_s: times_tdb_s[crossing.leg + 1],
                start,
                end: finish,
                least_sun_distance_km: end.radius_km,
                third_bodies: vec![Centre::Sun.body(), Planet::Moon.into()],
            });
        }
        if let Some(leg) = mission.legs.iter().position(|leg| leg.stay.is_some()) {
            let [from, to] =
                [leg, leg + 1].map(|end| (times_tdb_s[end], encounters[end].body_state.into()));
            arcs.insert(leg, conic_arc_about(Centre::EARTH, leg, from, to));
        }
        let mut burns = Vec::new();
        for (index, (met, r_km)) in encounters.iter_mut().zip(places_km).enumerate() {
            let (kind, dv_km_s) = self.charge(index, met, burn_km_s);
            met.dv_km_s = dv_km_s;
            burns.push(Burn::new(
                kind,
                index.saturating_sub(1),
                met.tdb_s,
                r_km,
                dv_km_s,
            ));
        }
        let mut itinerary =
            Itinerary::unpriced(Fidelity::Continuous, encounters, arcs, burns).about(Centre::EARTH);
        let largest = |gap: fn(&Ends) -> f64| shot.ends.iter().map(gap).fold(0.0, f64::max);
        itinerary.gap = Some(Gap {
            position_km: largest(|ends| ends.gap_km),
            velocity_km_s: largest(|ends| ends.gap_km_s),
        });
        price(mission, &mut itinerary);
        itinerary
    }

    /// An encounter at Earth has its charge already.
    fn charge(&self, index: usize, met: &Encounter, burn_km_s: f64) -> (BurnKind, f64) {
        let (mission, speed) = (self.mission, |vinf: [f64; 3]| Vec3::from(vinf).norm());
        match (met.vinf_in_km_s, met.vinf_out_km_s) {
            (None, None) if index == 0 => (BurnKind::Launch, met.dv_km_s),
            (None, None) => (BurnKind::Arrival, met.dv_km_s),
            (Some(_), Some(_)) => (BurnKind::Flyby, burn_km_s),
            (None, Some(vinf)) if index == 0 => (
                BurnKind::Launch,
                launch_dv_km_s(&mission.launch, speed(vinf)),
            ),
            (None, Some(vinf)) => (
                BurnKind::Departure,
                charges::flyby(mission, index - 1, [0.0; 3], vinf).1,
            ),
            (Some(vinf), None) if index == mission.legs.len() => {
                (BurnKind::Arrival, arrival_dv_km_s(mission, speed(vinf)))
            }
            (Some(vinf), None) => (
                BurnKind::Insertion,
                charges::flyby(mission, index - 1, vinf, [0.0; 3]).1,
            ),
        }
    }
}
