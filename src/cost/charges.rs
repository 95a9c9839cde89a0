//! What a launch, a flyby and an arrival are charged, in km/s.

use super::surcharge::Surcharge;
use crate::astro::Vec3;
use crate::astro::flyby::{Turn, periapsis_burn_km_s};
use crate::astro::lanes::{Mask, Real, Vector};
use crate::itinerary::Encounter;
use crate::mission::{Arrival, FlybyModel, Launch, Mission, PlanetEnd, Stay};

/// The burn from the parking orbit, or the excess speed, less what the launcher gives for free.
#[inline(always)]
pub(crate) fn launch_dv_km_s<R: Real>(launch: &Launch, vinf_km_s: R) -> R {
    if launch.is_shared {
        return vinf_km_s.splat(0.0);
    }
    let Some(altitude_km) = launch.parking_altitude_km else {
        return (vinf_km_s - launch.free_c3.unwrap_or(0.0).sqrt()).at_least(0.0);
    };
    let circular_squared = launch.body.mu_km3_s2() / (launch.body.radius_km() + altitude_km);
    let free_squared = launch.free_c3.map_or(
        circular_squared * (1.0 + launch.parking_eccentricity),
        |c3| c3 + 2.0 * circular_squared,
    );
    ((vinf_km_s.squared() + 2.0 * circular_squared).sqrt() - free_squared.sqrt()).at_least(0.0)
}

/// The tangential burn that gives this speed on leaving a parking orbit for a moon, less what is free.
#[inline(always)]
pub(crate) fn injection_dv_km_s<R: Real>(launch: &Launch, end: &PlanetEnd, speed_km_s: R) -> R {
    let parked_squared = 0.5 * end.escape_squared() * (1.0 + launch.parking_eccentricity);
    let free_squared = (launch.free_c3).map_or(parked_squared, |c3| c3 + end.escape_squared());
    (speed_km_s - free_squared.sqrt()).at_least(0.0)
}

/// The braking of a flight that ends at its central planet with this speed.
#[inline(always)]
pub(crate) fn homecoming_dv_km_s<R: Real>(arrival: Arrival, end: &PlanetEnd, speed_km_s: R) -> R {
    match arrival {
        Arrival::Capture { eccentricity, .. } => {
            (speed_km_s - (0.5 * end.escape_squared() * (1.0 + eccentricity)).sqrt()).abs()
        }
        Arrival::Entry { max_speed_km_s, .. } => (speed_km_s - max_speed_km_s).at_least(0.0),
        Arrival::Rendezvous | Arrival::Flyby | Arrival::Orbit(_) => speed_km_s.splat(0.0),
    }
}

#[inline(always)]
pub(crate) fn arrival_dv_km_s<R: Real>(mission: &Mission, vinf_km_s: R) -> R {
    let (mu, radius_km) = (mission.target().mu_km3_s2(), mission.target().radius_km());
    match mission.arrival {
        // There is nothing to stop at.
        _ if mission.target().place().is_some() => vinf_km_s.splat(0.0),
        Arrival::Rendezvous => vinf_km_s,
        Arrival::Flyby | Arrival::Orbit(_) => vinf_km_s.splat(0.0),
        Arrival::Capture {
            periapsis_km,
            eccentricity,
        } => capture_dv_km_s(vinf_km_s, mu, periapsis_km, eccentricity),
        Arrival::Entry {
            max_speed_km_s,
            altitude_km,
            ..
        } => ((vinf_km_s.squared() + 2.0 * mu / (radius_km + altitude_km)).sqrt() - max_speed_km_s)
            .at_least(0.0),
    }
}

/// The burn at periapsis from a hyperbola into an ellipse.
#[inline(always)]
pub(crate) fn capture_dv_km_s<R: Real>(
    vinf_km_s: R,
    mu_km3_s2: f64,
    periapsis_km: f64,
    eccentricity: f64,
) -> R {
    (vinf_km_s.squared() + 2.0 * mu_km3_s2 / periapsis_km).sqrt()
        - (mu_km3_s2 * (1.0 + eccentricity) / periapsis_km).sqrt()
}

/// What happens between two legs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EncounterKind {
    GravityAssist,
    /// A body too light to turn the path: any change of velocity is a burn.
    Waypoint,
    /// Either end of a stay.
    Stay(Stay),
}

impl EncounterKind {
    /// At the end of `leg`.
    pub(crate) fn after(mission: &Mission, leg: usize) -> Self {
        match (mission.stay_at(leg + 1), mission.legs[leg].to.can_assist()) {
            (Some(stay), _) => Self::Stay(stay),
            (None, true) => Self::GravityAssist,
            (None, false) => Self::Waypoint,
        }
    }
}

/// The flyby at the end of one leg.
#[derive(Clone, Copy)]
pub(crate) struct FlybyRules {
    pub(crate) kind: EncounterKind,
    model: FlybyModel,
    pub(crate) mu_km3_s2: f64,
    pub(super) radius_km: f64,
    pub(crate) min_periapsis_km: f64,
    sphere_km: f64,
    surcharge: Surcharge,
}

impl FlybyRules {
    pub(super) fn new(mission: &Mission, leg: usize) -> Self {
        let kind = EncounterKind::after(mission, leg);
        let surcharge = match kind {
            EncounterKind::GravityAssist => Surcharge::at(mission, leg + 1),
            _ => Surcharge::default(),
        };
        let leg = &mission.legs[leg];
        Self {
            kind,
            surcharge,
            model: mission.flyby_model,
            mu_km3_s2: leg.to.mu_km3_s2(),
            radius_km: leg.to.radius_km(),
            min_periapsis_km: leg.min_periapsis_km(),
            sphere_km: leg.to.sphere_of_influence_km(),
        }
    }

    /// The periapsis radius in km, or zero if there is none, and the charge.
    #[inline(always)]
    pub(crate) fn pass<R: Real>(&self, vinf_in: Vector<R>, vinf_out: Vector<R>) -> (R, R) {
        let parking = match self.kind {
            EncounterKind::GravityAssist => return self.assist(vinf_in, vinf_out),
            EncounterKind::Waypoint => None,
            EncounterKind::Stay(stay) => stay.orbit(),
        };
        // At either end of a stay, one of the two is zero.
        let change_km_s = (vinf_out - vinf_in).norm();
        let Some((altitude_km, eccentricity)) = parking else {
            return (change_km_s.splat(0.0), change_km_s);
        };
        let periapsis_km = self.radius_km + altitude_km;
        (
            change_km_s.splat(periapsis_km),
            capture_dv_km_s(change_km_s, self.mu_km3_s2, periapsis_km, eccentricity),
        )
    }

    #[inline(always)]
    fn assist<R: Real>(&self, vinf_in: Vector<R>, vinf_out: Vector<R>) -> (R, R) {
        let (turn, mu) = (Turn::between(vinf_in, vinf_out), self.mu_km3_s2);
        if self.model == FlybyModel::SpeedMatch {
            let periapsis_km = turn.unpowered_periapsis_km(mu);
            let scale_km = R::select(
                periapsis_km.below(self.radius_km),
                periapsis_km.splat(3.0 * self.radius_km),
                periapsis_km.splat(self.min_periapsis_km),
            );
            let penalty = (scale_km / periapsis_km).only(periapsis_km.below(self.min_periapsis_km));
            return (
                periapsis_km,
                (turn.speed_out_km_s - turn.speed_in_km_s).abs() + penalty,
            );
        }
        let mut periapsis_km = turn.powered_periapsis_km(mu);
        let too_low = periapsis_km.below(self.min_periapsis_km);
        let mut extra_km_s = periapsis_km.splat(0.0);
        if self.model == FlybyModel::PeriapsisAndTurn && too_low.any() {
            periapsis_km = periapsis_km.at_least(self.min_periapsis_km);
            extra_km_s = turn
                .extra_turn_burn_km_s(periapsis_km, mu, self.sphere_km)
                .only(too_low);
        }
        if self.surcharge.applies() {
            let speeds = (turn.speed_in_km_s, turn.speed_out_km_s);
            extra_km_s = extra_km_s + self.surcharge.km_s(speeds, periapsis_km, mu);
        }
        (
            periapsis_km,
            turn.periapsis_burn_km_s(periapsis_km, mu) + extra_km_s,
        )
    }

    /// The burn at periapsis of a flyby of any fidelity, and the surcharge on it, if there is one.
    pub(super) fn surcharged_km_s(&self, flyby: &Encounter) -> Option<(f64, f64)> {
        let speed = |vinf: Option<[f64; 3]>| Some(Vec3::from(vinf?).norm());
        let (before, after) = (speed(flyby.vinf_in_km_s)?, speed(flyby.vinf_out_km_s)?);
        let (periapsis_km, mu) = (flyby.periapsis_km?, self.mu_km3_s2);
        let surcharge_km_s = self.surcharge.km_s((before, after), periapsis_km, mu);
        let burn_km_s = periapsis_burn_km_s(before, after, periapsis_km, mu);
        (surcharge_km_s > 0.0).then_some((burn_km_s, surcharge_km_s))
    }
}

/// The real burn of the flyby that ends a leg, if that is charged more: see [`Surcharge`].
pub(crate) fn burn_under_surcharge_km_s(
    mission: &Mission,
    leg: usize,
    flyby: &Encounter,
) -> Option<f64> {
    let (burn_km_s, surcharge_km_s) = FlybyRules::new(mission, leg).surcharged_km_s(flyby)?;
    (flyby.dv_km_s > burn_km_s + 0.999 * surcharge_km_s).then_some(burn_km_s)
}

/// The periapsis radius in km and the charge of the flyby that ends a leg, by the mission's model.
pub(crate) fn flyby(
    mission: &Mission,
    leg: usize,
    vinf_in_km_s: [f64; 3],
    vinf_out_km_s: [f64; 3],
) -> (f64, f64) {
    FlybyRules::new(mission, leg).pass(vinf_in_km_s.into(), vinf_out_km_s.into())
}
