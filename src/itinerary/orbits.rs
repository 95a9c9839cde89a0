//! What follows from an itinerary's orbits about its centre: its resonances, and the orbit after its last flyby.

use std::f64::consts::TAU;
use std::fmt;

use super::Itinerary;
use crate::astro::lanes::{LaneState, Real};
use crate::astro::{AU_KM, DAY_S, SUN_MU_KM3_S2, State, Vec3};

/// A coast is resonant if it takes a whole number of the planet's years to within this share of one.
const RESONANT_WITHIN: f64 = 0.004;
/// With a deep-space burn, a return this near a whole number of years is named after the resonance.
const NEAR_RESONANT_WITHIN: f64 = 0.4;
/// A smaller burn leverages nothing.
const LEAST_LEVERAGING_KM_S: f64 = 0.001;
/// Stands for the aphelion and the period of an orbit that escapes.
const UNBOUNDED: f64 = 1e9;

/// The size, shape and tilt of an orbit about the Sun.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OrbitShape<R> {
    pub(crate) perihelion_au: R,
    pub(crate) aphelion_au: R,
    pub(crate) period_days: R,
    /// To the ecliptic.
    pub(crate) inclination_deg: R,
}

impl<R: Real> OrbitShape<R> {
    #[inline(always)]
    pub(crate) fn of(state: LaneState<R>) -> Self {
        let (momentum, per_axis) = (state.r.cross(state.v), per_axis_km(state, SUN_MU_KM3_S2));
        let semi_latus_rectum = momentum.norm_squared() * (1.0 / SUN_MU_KM3_S2);
        let eccentricity = (-semi_latus_rectum * per_axis + 1.0).at_least(0.0).sqrt();
        let tilt = (momentum.x.squared() + momentum.y.squared()).sqrt();
        Self {
            perihelion_au: semi_latus_rectum / (eccentricity + 1.0) * (1.0 / AU_KM),
            aphelion_au: bounded(per_axis * AU_KM / (eccentricity + 1.0)),
            period_days: bounded(revolutions_per_s(state, SUN_MU_KM3_S2) * DAY_S),
            inclination_deg: tilt.atan2(momentum.z) * 1.0_f64.to_degrees(),
        }
    }
}

impl OrbitShape<f64> {
    pub(crate) fn is_bound(&self) -> bool {
        self.period_days < 0.5 * UNBOUNDED
    }
}

#[inline(always)]
fn bounded<R: Real>(per_unit: R) -> R {
    per_unit.at_least(1.0 / UNBOUNDED).recip()
}

#[inline(always)]
fn per_axis_km<R: Real>(state: LaneState<R>, mu_km3_s2: f64) -> R {
    state.r.norm().recip() * 2.0 - state.v.norm_squared() * (1.0 / mu_km3_s2)
}

/// The mean motion; zero if it escapes.
#[inline(always)]
pub(crate) fn revolutions_per_s<R: Real>(state: LaneState<R>, mu_km3_s2: f64) -> R {
    let per_axis = per_axis_km(state, mu_km3_s2).at_least(0.0);
    per_axis * (per_axis * mu_km3_s2).sqrt() * (1.0 / TAU)
}

/// A return to a planet after about so many of its revolutions and of the spacecraft's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Resonance {
    pub(crate) ratio: (u32, u32),
    /// Whether a leveraging burn makes it longer or shorter than the exact resonance.
    offset: std::cmp::Ordering,
}

impl Resonance {
    pub(crate) fn is_exact(self) -> bool {
        self.offset.is_eq()
    }
}

/// `2:1`, or `2:1+` and `2:1−` as leveraging legs are written.
impl fmt::Display for Resonance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = ["−", "", "+"][(self.offset as i8 + 1) as usize];
        write!(f, "{}:{}{sign}", self.ratio.0, self.ratio.1)
    }
}

impl Itinerary {
    /// The revolutions about the centre that a leg makes, by the time that it spends on each orbit.
    pub(crate) fn revolutions_on(&self, leg: usize) -> f64 {
        let arcs = self.arcs_on(leg);
        arcs.map(|arc| {
            // A refined arc begins or ends deep in a planet's well, where the speed says nothing.
            let state = match arc.third_bodies.is_empty() {
                true => arc.start,
                false => self.free_state(arc),
            };
            (arc.end_tdb_s - arc.start_tdb_s)
                * revolutions_per_s::<f64>(state.into(), self.centre.mu_km3_s2())
        })
        .sum()
    }

    /// Of an arc's orbit, without the pull of a planet at its start.
    fn free_state(&self, arc: &super::CoastArc) -> State {
        let from = &self.encounters[arc.leg];
        match from.vinf_out_km_s.filter(|_| arc.start_tdb_s == from.tdb_s) {
            Some(vinf) => {
                State::from_vectors(from.body_state.r(), from.body_state.v() + Vec3::from(vinf))
            }
            None => arc.start,
        }
    }

    pub(crate) fn resonance_on(&self, leg: usize) -> Option<Resonance> {
        let (from, to) = (self.encounters.get(leg)?, self.encounters.get(leg + 1)?);
        let is_flown = from.vinf_out_km_s.is_some() && self.thrust.is_none();
        let is_capture =
            (self.deep_space_burns_on(leg)).any(|burn| burn.kind == super::BurnKind::Capture);
        if is_capture || !(is_flown && from.body == to.body && to.body.can_assist()) {
            return None;
        }
        let years = (to.tdb_s - from.tdb_s) / self.centre.period_s(&to.body);
        let (offset, revolutions) = (years - years.round(), self.revolutions_on(leg).round());
        let has_burn = (self.deep_space_burns_on(leg)).any(|burn| {
            burn.kind == super::BurnKind::DeepSpace && burn.dv_km_s > LEAST_LEVERAGING_KM_S
        });
        let is_exact = offset.abs() < RESONANT_WITHIN;
        let is_named = is_exact || (has_burn && offset.abs() < NEAR_RESONANT_WITHIN);
        (is_named && years > 0.5 && revolutions > 0.5).then(|| Resonance {
            ratio: (years.round() as u32, revolutions as u32),
            offset: (if is_exact { 0.0 } else { offset }).total_cmp(&0.0),
        })
    }

    /// The state with which it leaves its last body, if the mission's target is an orbit.
    pub(crate) fn final_state(&self) -> Option<State> {
        let last = self.encounters.last()?;
        let v_km_s = last.body_state.v() + Vec3::from(last.vinf_out_km_s?);
        Some(State::from_vectors(last.body_state.r(), v_km_s))
    }

    pub(crate) fn final_orbit(&self) -> Option<OrbitShape<f64>> {
        Some(OrbitShape::of(self.final_state()?.into()))
    }
}
