//! Writes a tour down as an itinerary, with the mission that lists its flybys.

use super::pose::Equator;
use crate::astro::flyby::Turn;
use crate::astro::{State, Vec3};
use crate::bodies::Body;
use crate::cost::price;
use crate::itinerary::{Burn, BurnKind, Encounter, Itinerary};
use crate::mission::{Arrival, Centre, Fidelity, Leg, Mission, PosedTour};
use crate::routes::tours::{Action, Event, Purpose, Tour};
use crate::trajectory::conic::builder::conic_arc_about;

/// A smaller burn only makes up for the wobble of the moon's orbit.
const MOST_TRIM_KM_S: f64 = 1e-3;

/// A tour that was found. If its mission is phase-free, its times and its axes are arbitrary.
#[derive(Clone, Debug)]
pub(crate) struct FoundTour {
    pub(crate) mission: Mission,
    pub(crate) itinerary: Itinerary,
}

/// The start on the planet's hyperbola, whose v∞ is the planet's.
fn approach(posed: PosedTour<'_>, tdb_s: f64, state: State) -> Encounter {
    let (mu, speed_km_s) = (posed.planet().mu_km3_s2(), posed.vinf_km_s());
    let momentum = state.r().cross(&state.v());
    let eccentricity = state.v().cross(&momentum) / mu - state.r().normalize();
    let incoming = eccentricity + momentum.cross(&eccentricity) * (speed_km_s / mu);
    let vinf = Some((incoming.normalize() * speed_km_s).into());
    Encounter {
        body: posed.planet().into(),
        tdb_s,
        body_state: State::from_vectors(Vec3::zeros(), Vec3::zeros()),
        vinf_in_km_s: vinf,
        vinf_out_km_s: vinf,
        periapsis_km: None,
        dv_km_s: 0.0,
    }
}

fn flyby(body: Body, tdb_s: f64, body_state: State, [before, after]: [State; 2]) -> Encounter {
    let [vinf_in, vinf_out] =
        [before, after].map(|state| <[f64; 3]>::from(state.v() - body_state.v()));
    let turn = Turn::<f64>::between(vinf_in.into(), vinf_out.into());
    Encounter {
        periapsis_km: Some(turn.unpowered_periapsis_km(body.mu_km3_s2())),
        body,
        tdb_s,
        body_state,
        vinf_in_km_s: Some(vinf_in),
        vinf_out_km_s: Some(vinf_out),
        dv_km_s: 0.0,
    }
}

fn unpriced(posed: PosedTour<'_>, tour: &Tour) -> Itinerary {
    let (equator, moons, centre) = (
        Equator::of(posed),
        posed.moons(),
        Centre::Planet(posed.planet()),
    );
    let states =
        |event: &Event| [event.before, event.after()].map(|state| equator.to_ecliptic(state));
    let mut itinerary =
        Itinerary::unpriced(Fidelity::Conic, Vec::new(), Vec::new(), Vec::new()).about(centre);
    for (index, event) in tour.events.iter().enumerate() {
        let ([before, after], leg) = (states(event), itinerary.encounters.len().saturating_sub(1));
        if let Some(last) = tour.events[..index].last() {
            let start = (last.tdb_s, states(last)[1].into());
            (itinerary.arcs).push(conic_arc_about(
                centre,
                leg,
                start,
                (event.tdb_s, before.into()),
            ));
        }
        let (kind, met) = match event.action {
            Action::Approach => (BurnKind::Launch, Some(approach(posed, event.tdb_s, before))),
            Action::Burn(Purpose::Capture) => (BurnKind::Capture, None),
            Action::Burn(Purpose::Leverage) if event.burn_km_s() < MOST_TRIM_KM_S => {
                (BurnKind::Trim, None)
            }
            Action::Burn(Purpose::Raise | Purpose::Leverage) => (BurnKind::DeepSpace, None),
            Action::Flyby { moon, moon_state } => {
                let met = flyby(
                    moons[moon].into(),
                    event.tdb_s,
                    equator.to_ecliptic(moon_state),
                    [before, after],
                );
                (
                    if index == 0 {
                        BurnKind::Launch
                    } else {
                        BurnKind::Flyby
                    },
                    Some(met),
                )
            }
        };
        itinerary.encounters.extend(met);
        (itinerary.burns).push(Burn::new(
            kind,
            leg,
            event.tdb_s,
            before.r_km,
            event.burn_km_s(),
        ));
    }
    if let (Some(last), Some(burn)) = (itinerary.encounters.last_mut(), itinerary.burns.last_mut())
    {
        (last.vinf_out_km_s, last.dv_km_s) = (None, tour.insertion_km_s);
        last.periapsis_km = match posed.arrival() {
            Arrival::Capture { periapsis_km, .. } => Some(periapsis_km),
            _ => None,
        };
        (burn.kind, burn.dv_km_s) = (BurnKind::Arrival, tour.insertion_km_s);
    }
    itinerary
}

pub(super) fn record(posed: PosedTour<'_>, tour: &Tour) -> FoundTour {
    let mut itinerary = unpriced(posed, tour);
    let leg = |(index, met): (usize, &Encounter)| Leg {
        dsm: itinerary.deep_space_burns_on(index).next().is_some(),
        min_altitude_km: (met
            .body
            .satellite()
            .map(|moon| posed.lowest_altitude_km(moon)))
        .filter(|km| *km != met.body.safe_altitude_km()),
        ..Leg::to(met.body.clone())
    };
    let mission = Mission {
        legs: itinerary.encounters[1..]
            .iter()
            .enumerate()
            .map(leg)
            .collect(),
        arrival: posed.arrival(),
        name: match posed.mission.name.trim() {
            "" => Mission::tour_name(posed.goal),
            _ => posed.mission.name.clone(),
        },
        ..posed.mission.clone()
    };
    // The cost model checks the limits again, apart from the search.
    let mut weighed = mission.clone();
    weighed.cost.time = 1e-3 * posed.settings.price_m_s_per_day;
    weighed.limits.min_periapsis_km = Some(posed.least_periapsis_km());
    price(&weighed, &mut itinerary);
    FoundTour { mission, itinerary }
}
