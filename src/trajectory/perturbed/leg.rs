//! One leg, from the centre of a body to the centre of the next, under the forces.

use std::f64::consts::TAU;

use super::{perturbations_of, planets_of};
use crate::astro::{SUN_MU_KM3_S2, State, Vec3};
use crate::bodies::{Body, Ephemeris, Planet};
use crate::dynamics::coast::{self, Accuracy, End, Start};
use crate::dynamics::corrector::Targeter;
use crate::dynamics::{FlightError, ForceModel, PlanetSet};
use crate::itinerary::CoastArc;
use crate::mission::Mission;

/// A return within this angle of its start hardly answers to a sideways change of its velocity.
const RESONANT_RAD: f64 = 0.03;

/// The bodies at the leg's ends do not pull: their hyperbolas already stand for that.
pub(crate) fn leg_forces<'a>(
    mission: &Mission,
    ephemeris: &'a Ephemeris,
    leg: usize,
) -> ForceModel<'a> {
    let ends = [leg, leg + 1]
        .into_iter()
        .filter_map(|encounter| mission.body(encounter).planet());
    let planets = ends.fold(planets_of(mission), |planets: PlanetSet, end: Planet| {
        planets.without_system_of(end)
    });
    ForceModel::new(ephemeris, perturbations_of(mission), planets)
}

/// If the leg from arc `first` to arc `last` is a resonant return, the time for a trim burn: a fifth
/// of a revolution before the end, from where a burn can move the end in every direction.
pub(crate) fn resonant_trim_tdb_s(
    mission: &Mission,
    first: &CoastArc,
    last: &CoastArc,
) -> Option<f64> {
    let inverse_axis =
        2.0 / first.start.r().norm() - first.start.v().norm_squared() / SUN_MU_KM3_S2;
    let period_s = TAU / (SUN_MU_KM3_S2 * inverse_axis.powi(3)).sqrt();
    let is_resonant = mission.body(first.leg) == mission.body(first.leg + 1)
        && last.end_tdb_s - first.start_tdb_s > 0.5 * period_s
        && first.start.r().angle(&last.end.r()) < RESONANT_RAD;
    is_resonant.then_some(last.end_tdb_s - 0.2 * period_s)
}

/// Flies the conic arcs of one leg, leaving at about `v_km_s`; also gives the miss that is left.
///
/// Without a burn on the way, that velocity is corrected. With one, it is kept and the burn is.
pub(super) fn fly(
    mission: &Mission,
    ephemeris: &Ephemeris,
    conic: &[CoastArc],
    v_km_s: Vec3,
) -> Result<(Vec<CoastArc>, f64), FlightError> {
    let (first, last) = (&conic[0], &conic[conic.len() - 1]);
    let forces = leg_forces(mission, ephemeris, first.leg);
    let arc = |start: Start, end_tdb_s: f64, end: End| CoastArc {
        leg: first.leg,
        start_tdb_s: start.tdb_s,
        end_tdb_s,
        start: start.state,
        end: end.state,
        least_sun_distance_km: end.least_sun_distance_km,
        third_bodies: forces.planets().iter().map(Body::from).collect(),
    };
    let mut targeter = Targeter {
        start_tdb_s: first.start_tdb_s,
        start: State::from_vectors(first.start.r(), v_km_s),
        end_tdb_s: last.end_tdb_s,
        target_km: last.end.r(),
    };

    let has_dsm = mission.legs[first.leg].dsm && conic.len() > 1;
    let trim_tdb_s = resonant_trim_tdb_s(mission, first, last).filter(|_| !has_dsm);
    if trim_tdb_s.is_some() {
        targeter.start = targeter.correct_timing(&forces)?;
    }
    let mut arcs = Vec::with_capacity(2);
    if let Some(burn_tdb_s) = trim_tdb_s.or((conic.len() > 1).then_some(last.start_tdb_s)) {
        let start = Start::heliocentric(targeter.start_tdb_s, targeter.start);
        let end = coast::fly(
            &forces,
            start,
            burn_tdb_s,
            Accuracy::for_leg(burn_tdb_s - start.tdb_s),
        )?;
        arcs.push(arc(start, burn_tdb_s, end));
        let conic_burn_km_s = if trim_tdb_s.is_some() {
            Vec3::zeros()
        } else {
            last.start.v() - first.end.v()
        };
        (targeter.start_tdb_s, targeter.start) = (
            burn_tdb_s,
            State::from_vectors(end.state.r(), end.state.v() + conic_burn_km_s),
        );
    }
    let corrected = targeter.correct(&forces)?;
    arcs.push(arc(
        Start::heliocentric(targeter.start_tdb_s, corrected.start),
        targeter.end_tdb_s,
        corrected.end,
    ));
    Ok((arcs, corrected.miss_km))
}
