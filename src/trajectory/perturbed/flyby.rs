//! A flyby between two perturbed legs: its hyperbola is integrated, and what the excess speed then
//! lacks is charged as the mission's flyby model says.

use super::perturbations_of;
use crate::astro::Vec3;
use crate::bodies::Ephemeris;
use crate::cost::charges;
use crate::dynamics::flyby::{FlybyArc, FlybyResult, Hyperbola, turning_normal};
use crate::dynamics::{FlightError, point_mass_mu_km3_s2};
use crate::itinerary::Encounter;
use crate::mission::{FlybyModel, Mission};

/// The pass of a flyby whose excess velocities and periapsis are known. There is none to integrate
/// at a small body, or where the hyperbola is in the planet or outside its sphere of influence.
pub(crate) fn pass(mission: &Mission, flyby: &Encounter) -> Option<FlybyArc> {
    let (planet, periapsis_km) = (flyby.body.planet()?, flyby.periapsis_km?);
    let (vinf_in_km_s, vinf_out_km_s) = (flyby.vinf_in_km_s?.into(), flyby.vinf_out_km_s?.into());
    (planet.radius_km()..planet.sphere_of_influence_km())
        .contains(&periapsis_km)
        .then(|| FlybyArc {
            planet,
            perturbations: perturbations_of(mission),
            tdb_s: flyby.tdb_s,
            planet_r_km: flyby.body_state.r(),
            hyperbola: Hyperbola {
                mu_km3_s2: point_mass_mu_km3_s2(planet),
                vinf_in_km_s,
                periapsis_km,
                normal: turning_normal(vinf_in_km_s, vinf_out_km_s),
            },
        })
}

fn integrate(
    mission: &Mission,
    ephemeris: &Ephemeris,
    flyby: &Encounter,
) -> Result<Option<FlybyResult>, FlightError> {
    pass(mission, flyby)
        .map(|pass| pass.fly(ephemeris.moons(), |_, _| ()))
        .transpose()
}

/// Sets the periapsis and the charge of the flyby that ends `leg`, from its two excess velocities.
pub(super) fn charge(
    mission: &Mission,
    ephemeris: &Ephemeris,
    leg: usize,
    flyby: &mut Encounter,
) -> Result<(), FlightError> {
    let (Some(vinf_in_km_s), Some(vinf_out_km_s)) = (flyby.vinf_in_km_s, flyby.vinf_out_km_s)
    else {
        return Ok(());
    };
    let (periapsis_km, dv_km_s) = charges::flyby(mission, leg, vinf_in_km_s, vinf_out_km_s);
    (flyby.periapsis_km, flyby.dv_km_s) = (flyby.periapsis_km.map(|_| periapsis_km), dv_km_s);
    if let Some(outcome) = integrate(mission, ephemeris, flyby)? {
        let left_with_km_s = Vec3::from(vinf_in_km_s).normalize() * outcome.vinf_out_km_s;
        flyby.dv_km_s = charges::flyby(mission, leg, left_with_km_s.into(), vinf_out_km_s).1;
        flyby.periapsis_km = Some(match mission.flyby_model {
            // This model aims at the lowest altitude and buys the rest of the turn.
            FlybyModel::PeriapsisAndTurn => outcome
                .periapsis_km
                .max(mission.legs[leg].min_periapsis_km()),
            _ => outcome.periapsis_km,
        });
    }
    Ok(())
}

/// The unpowered flyby before a deep-space burn, at the periapsis and in the plane of the `conic`
/// one. Sets its periapsis and gives the excess velocity with which it leaves.
pub(super) fn coast_through(
    mission: &Mission,
    ephemeris: &Ephemeris,
    flyby: &mut Encounter,
    conic: &Encounter,
) -> Result<Vec3, FlightError> {
    let vector = |vinf: Option<[f64; 3]>| Vec3::from(vinf.unwrap_or_default());
    let incoming = vector(flyby.vinf_in_km_s);
    let (Some(_), Some(periapsis_km)) = (flyby.body.planet(), conic.periapsis_km) else {
        return Ok(incoming);
    };
    let plane = turning_normal(vector(conic.vinf_in_km_s), vector(conic.vinf_out_km_s));
    let normal = turning_normal(incoming, plane.cross(&incoming));
    let hyperbola = Hyperbola {
        mu_km3_s2: flyby.body.mu_km3_s2(),
        vinf_in_km_s: incoming,
        periapsis_km,
        normal,
    };
    let outcome = integrate(mission, ephemeris, flyby)?;
    flyby.periapsis_km = Some(outcome.map_or(periapsis_km, |outcome| outcome.periapsis_km));
    Ok(hyperbola.vinf_out_km_s(outcome.map_or(incoming.norm(), |outcome| outcome.vinf_out_km_s)))
}
