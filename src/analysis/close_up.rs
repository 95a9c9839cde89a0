//! One flyby, seen from its planet.

use nalgebra::Matrix3;

use super::approach::{aim_point_km, impact_parameter_km};
use super::sampling::path;
use crate::astro::{State, Vec3};
use crate::bodies::{Body, Ephemeris};
use crate::cost::conjunction::centre_km;
use crate::dynamics::FlightError;
use crate::dynamics::flyby::{Hyperbola, turning_normal};
use crate::itinerary::{Encounter, Itinerary};
use crate::mission::{Fidelity, Mission};
use crate::trajectory::perturbed;

/// The seconds from periapsis, and the position in the flyby's plane in km.
type PlanePoint = (f64, [f64; 2]);

/// A flyby in its own axes: x towards the periapsis, y along the motion there, z out of the plane.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CloseUp {
    pub body: Body,
    pub tdb_s: f64,
    pub periapsis_km: f64,
    pub turn_rad: f64,
    pub dv_km_s: f64,
    pub vinf_in_km_s: [f64; 2],
    pub vinf_out_km_s: [f64; 2],
    /// About the centre.
    pub planet_velocity_km_s: [f64; 3],
    pub towards_sun: [f64; 3],
    /// The two-body hyperbolas in and out.
    pub hyperbola: Vec<PlanePoint>,
    /// The integrated path; empty at the conic fidelity.
    pub flown: Vec<PlanePoint>,
    /// The aim point. T lies in the ecliptic, square to the incoming asymptote S, and R = S × T.
    pub b_t_km: f64,
    pub b_r_km: f64,
    /// An aim point nearer the centre than this hits the planet.
    pub capture_radius_km: f64,
}

impl CloseUp {
    /// The speed about the centre, before and after.
    pub(crate) fn sun_speeds_km_s(&self) -> [f64; 2] {
        let planet = Vec3::from(self.planet_velocity_km_s);
        [self.vinf_in_km_s, self.vinf_out_km_s].map(|[x, y]| (planet + Vec3::new(x, y, 0.0)).norm())
    }

    /// Where the spacecraft is on the hyperbola, if it is near at that time.
    pub(crate) fn position_km(&self, tdb_s: f64) -> Option<[f64; 2]> {
        let since_s = tdb_s - self.tdb_s;
        let mut steps = self.hyperbola.array_windows();
        let [from, to] = steps.find(|[from, to]| (from.0..to.0).contains(&since_s))?;
        let share = (since_s - from.0) / (to.0 - from.0);
        Some([0, 1].map(|side| from.1[side] + share * (to.1[side] - from.1[side])))
    }
}

/// None unless the encounter is a flyby of a body that pulls.
pub(crate) fn close_up(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
    encounter: usize,
) -> Result<Option<CloseUp>, FlightError> {
    let Some(flyby) = itinerary.encounters.get(encounter) else {
        return Ok(None);
    };
    let Some((inbound, outgoing)) = turn(flyby) else {
        return Ok(None);
    };
    let (incoming, normal) = (inbound.vinf_in_km_s, inbound.normal);
    let periapsis_km = inbound.periapsis_km;
    let x = inbound.towards_periapsis();
    let plane_from_ecliptic = Matrix3::from_columns(&[x, normal.cross(&x), normal]).transpose();
    let flat = |vector: Vec3| <[f64; 2]>::from((plane_from_ecliptic * vector).xy());

    let reach_km = flyby.body.sphere_of_influence_km().max(4.0 * periapsis_km);
    let flown = flown_positions(mission, ephemeris, itinerary, flyby, reach_km)?;
    let from_sun_km = flyby.body_state.r() + centre_km(itinerary.centre, flyby.tdb_s);
    let [b_t_km, b_r_km] = aim_point_km(&inbound);
    Ok(Some(CloseUp {
        body: flyby.body.clone(),
        tdb_s: flyby.tdb_s,
        periapsis_km,
        turn_rad: flyby.turn_rad().unwrap_or_default(),
        dv_km_s: flyby.dv_km_s,
        vinf_in_km_s: flat(incoming),
        vinf_out_km_s: flat(outgoing),
        planet_velocity_km_s: (plane_from_ecliptic * flyby.body_state.v()).into(),
        towards_sun: (plane_from_ecliptic * -from_sun_km.normalize()).into(),
        hyperbola: branches(inbound, outgoing.norm(), reach_km),
        flown: flown
            .into_iter()
            .map(|(since_s, r_km)| (since_s, flat(r_km)))
            .collect(),
        b_t_km,
        b_r_km,
        capture_radius_km: impact_parameter_km(&inbound, flyby.body.radius_km()),
    }))
}

/// The hyperbola in and the v∞ out, if the encounter is a flyby of a body that pulls.
fn turn(flyby: &Encounter) -> Option<(Hyperbola, Vec3)> {
    let [incoming, outgoing] = [flyby.vinf_in_km_s?, flyby.vinf_out_km_s?].map(Vec3::from);
    let inbound = Hyperbola {
        mu_km3_s2: flyby.body.mu_km3_s2(),
        vinf_in_km_s: incoming,
        periapsis_km: flyby.periapsis_km.filter(|_| flyby.body.can_assist())?,
        normal: turning_normal(incoming, outgoing),
    };
    Some((inbound, outgoing))
}

/// Times, and places from the body along the ecliptic axes, on the hyperbola of such a flyby.
pub(super) fn hyperbola_km(flyby: &Encounter, reach_km: f64) -> Option<Vec<(f64, Vec3)>> {
    let (inbound, outgoing) = turn(flyby)?;
    let x = inbound.towards_periapsis();
    let y = inbound.normal.cross(&x);
    let points = branches(inbound, outgoing.norm(), reach_km).into_iter();
    let placed = points.map(|(since_s, at)| (flyby.tdb_s + since_s, x * at[0] + y * at[1]));
    let samples = Vec::from_iter(placed);
    // A flyby that does not turn at all has no periapsis to speak of.
    let is_sound = samples.is_sorted_by(|a, b| a.0 < b.0) && (x + y).norm().is_finite();
    is_sound.then_some(samples)
}

/// The inbound branch, then the outbound one, which differs if the flyby is powered.
fn branches(inbound: Hyperbola, speed_out_km_s: f64, reach_km: f64) -> Vec<PlanePoint> {
    /// On each branch, evenly in anomaly, so that they crowd where it bends.
    const POINTS: i32 = 150;
    let outbound = Hyperbola {
        vinf_in_km_s: inbound.vinf_in_km_s.normalize() * speed_out_km_s,
        ..inbound
    };
    let point = |index: i32| {
        let branch = if index < 0 { inbound } else { outbound };
        let (since_s, state) =
            branch.at(branch.anomaly_at(reach_km) * f64::from(index) / f64::from(POINTS));
        let x = branch.towards_periapsis();
        (
            since_s,
            [state.r().dot(&x), state.r().dot(&branch.normal.cross(&x))],
        )
    };
    (-POINTS..=POINTS).map(point).collect()
}

/// The seconds from periapsis and the position from the planet, within `reach_km` of it.
fn flown_positions(
    mission: &Mission,
    ephemeris: &Ephemeris,
    itinerary: &Itinerary,
    flyby: &Encounter,
    reach_km: f64,
) -> Result<Vec<(f64, Vec3)>, FlightError> {
    let mut samples: Vec<(f64, State)> = Vec::new();
    match itinerary.fidelity {
        Fidelity::Conic => {}
        Fidelity::Perturbed => {
            if let Some(mut pass) = perturbed::pass(mission, flyby) {
                // The stored periapsis is where the pass got to, not where its hyperbola aimed.
                let aimed_km = pass.hyperbola.periapsis_km;
                pass.hyperbola.periapsis_km +=
                    aimed_km - pass.fly(ephemeris.moons(), |_, _| ())?.periapsis_km;
                pass.fly(ephemeris.moons(), |since_s, state| {
                    samples.push((since_s, state))
                })?;
            }
        }
        Fidelity::Continuous => {
            let mut nearby = itinerary.clone();
            let touches = |start_tdb_s: f64, end_tdb_s: f64| {
                start_tdb_s == flyby.tdb_s || end_tdb_s == flyby.tdb_s
            };
            nearby
                .arcs
                .retain(|arc| touches(arc.start_tdb_s, arc.end_tdb_s));
            let longest_s = 2.0 * reach_km
                / flyby
                    .vinf_in_km_s
                    .map_or(1.0, |vinf| Vec3::from(vinf).norm());
            for &(tdb_s, state) in path(mission, ephemeris, &nearby)?.samples() {
                let planet = itinerary.centre.state_of(&flyby.body, tdb_s, ephemeris)?;
                let relative = State::from_vectors(state.r() - planet.r(), state.v() - planet.v());
                if (tdb_s - flyby.tdb_s).abs() < longest_s && relative.r().norm() < reach_km {
                    samples.push((tdb_s - flyby.tdb_s, relative));
                }
            }
        }
    }
    Ok(smooth(samples))
}

/// The integrator's steps turn by several degrees, which would show as corners.
fn smooth(mut samples: Vec<(f64, State)>) -> Vec<(f64, Vec3)> {
    samples.dedup_by_key(|sample| sample.0);
    let times = samples.windows(2).flat_map(|pair| {
        [0.0, 0.25, 0.5, 0.75].map(|share| pair[0].0 + share * (pair[1].0 - pair[0].0))
    });
    let times: Vec<f64> = times.collect();
    let path = crate::itinerary::SampledPath {
        segments: vec![samples],
    };
    times
        .into_iter()
        .filter_map(|since_s| Some((since_s, path.state_at(since_s)?.r())))
        .collect()
}
