//! A tour of a planet's moons, whose flybys the search chooses.
//!
//! The mission's `launch` gives where and when it starts, its last leg the goal, and its `arrival` the end.
//! Any legs before the last are the flybys of a tour that was found, and the next search replaces them.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::{Arrival, Leg, Mission, is_default};
use crate::astro::DAY_S;
use crate::astro::time::Epoch;
use crate::bodies::{Body, Planet, Satellite};
use crate::search::choice;

/// More than the search ever gives.
pub(crate) const MAX_TOUR_LEGS: usize = 200;
/// About that of a Hohmann transfer from Earth, at either planet.
const USUAL_ARRIVAL_KM_S: f64 = 5.6;
/// Of a moon's own speed: about the v∞ with which a capture leaves the spacecraft there.
const USUAL_SHARE_OF_SPEED: f64 = 0.5;
const USUAL_LONGEST_DAYS: f64 = 2000.0;
const USUAL_ORBIT_ALTITUDE_KM: f64 = 100.0;
/// Beyond Saturn's G ring, which ends near 175,000 km.
const CLEAR_OF_RINGS_KM: f64 = 180_000.0;
/// Of the orbit of the innermost moon. Jupiter's radiation grows fast inwards.
const SHARE_CLEAR_OF_RADIATION: f64 = 0.8;

choice! {
    /// Where the moons of a tour are.
    #[derive(Default)]
    TourModel {
        /// Where they really are.
        #[default]
        Dated = "Dated",
        /// On circles in one plane, each wherever a leg from another needs it.
        PhaseFree = "Phase-free",
    }
}

choice! {
    /// Which moon may follow which.
    #[derive(Default)]
    TourOrder {
        #[default]
        Any = "Any",
        /// Each moon of the list once, for any number of flybys.
        InTurn = "One moon after another",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tour {
    pub(crate) model: TourModel,
    /// At the planet or the moon where it starts.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) vinf_km_s: Option<f64>,
    /// At a moon: from its velocity to v∞, in the plane of its orbit, and positive outbound.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) pump_deg: Option<f64>,
    /// At the planet: the right ascension and declination of v∞, in Earth's equator of J2000.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) asymptote_deg: Option<(f64, f64)>,
    /// The longest period of the first orbit.
    pub(crate) capture_days: f64,
    /// The moons that may be flown by, besides the first and the goal.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) via: Option<Vec<Body>>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) order: TourOrder,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) min_altitudes_km: Vec<(Body, f64)>,
    /// Between two flybys, or a flyby and a burn.
    pub(crate) min_gap_days: f64,
    /// Of a burn between two flybys.
    pub(crate) max_burn_m_s: f64,
    pub(crate) price_m_s_per_day: f64,
}

impl Default for Tour {
    fn default() -> Self {
        Self {
            model: TourModel::default(),
            vinf_km_s: None,
            pump_deg: None,
            asymptote_deg: None,
            capture_days: 200.0,
            via: None,
            order: TourOrder::default(),
            min_altitudes_km: Vec::new(),
            min_gap_days: 1.0,
            max_burn_m_s: 100.0,
            price_m_s_per_day: 0.5,
        }
    }
}

impl Arrival {
    /// The low circular orbit in which a tour ends, unless its mission says otherwise.
    pub(crate) fn in_low_orbit_of(moon: &Body) -> Self {
        Self::Capture {
            periapsis_km: moon.radius_km() + moon.safe_altitude_km().max(USUAL_ORBIT_ALTITUDE_KM),
            eccentricity: 0.0,
        }
    }
}

/// A valid mission's tour, with the defaults filled in.
#[derive(Clone, Copy)]
pub(crate) struct PosedTour<'a> {
    pub(crate) mission: &'a Mission,
    pub(crate) settings: &'a Tour,
    pub(crate) goal: Satellite,
}

impl Mission {
    /// From the arrival at a moon's planet, on about this date, to a low orbit of that moon.
    pub(crate) fn tour_to(goal: Satellite, arrival: Epoch) -> Self {
        // The moon that helps the capture is in the right place once in each of its periods.
        let helper = match goal.planet() {
            Planet::Saturn => Satellite::Titan,
            _ => Satellite::Ganymede,
        };
        let half_s = (0.5 * helper.orbit().period_s / DAY_S).ceil() * DAY_S;
        let [earliest, latest] = [-half_s, half_s].map(|offset_s| {
            let end = Epoch::from_tdb_s(arrival.tdb_s() + offset_s);
            end.utc_text().parse().unwrap_or(end)
        });
        Self {
            name: Self::tour_name(goal),
            legs: vec![Leg::to(goal.into())],
            arrival: Arrival::in_low_orbit_of(&goal.into()),
            tour: Some(Tour::default()),
            ..Self::new(goal.planet().into(), earliest, latest)
        }
    }

    pub(crate) fn tour_name(goal: Satellite) -> String {
        format!("Tour to {goal}")
    }

    /// None unless it has a tour, whose goal is a moon.
    pub(crate) fn posed_tour(&self) -> Option<PosedTour<'_>> {
        Some(PosedTour {
            mission: self,
            settings: self.tour.as_ref()?,
            goal: self.target().satellite()?,
        })
    }

    /// A tour's mission as it would be before its search, and any other as it is.
    pub(crate) fn without_found_flybys(&self) -> Self {
        self.posed_tour().map_or_else(
            || self.clone(),
            |tour| Self {
                legs: vec![Leg::to(tour.goal.into())],
                arrival: tour.arrival(),
                ..self.clone()
            },
        )
    }

    pub(crate) fn is_phase_free(&self) -> bool {
        (self.tour.as_ref()).is_some_and(|tour| tour.model == TourModel::PhaseFree)
    }
}

impl PosedTour<'_> {
    pub(crate) fn planet(self) -> Planet {
        self.goal.planet()
    }

    /// None if it starts on the planet's hyperbola.
    pub(crate) fn first_moon(self) -> Option<Satellite> {
        self.mission.launch.body.satellite()
    }

    /// The goal and the first moon, those between them, and those further out, which pump an orbit down
    /// cheaply. Callisto has none further out, and takes Ganymede.
    fn usual_moons(self) -> Vec<Satellite> {
        let orbit_km = |moon: Satellite| moon.orbit().radius_km;
        let ends_km = [self.goal, self.first_moon().unwrap_or(self.goal)].map(orbit_km);
        let is_in_turn = self.settings.order == TourOrder::InTurn;
        let (mut least_km, mut most_km) = (ends_km[0].min(ends_km[1]), f64::INFINITY);
        if is_in_turn && self.first_moon().is_some() {
            most_km = ends_km[0].max(ends_km[1]);
        } else if !is_in_turn && self.planet() == Planet::Jupiter {
            least_km = least_km.min(orbit_km(Satellite::Ganymede));
        }
        let mut moons = Satellite::of(self.planet()).to_vec();
        moons.retain(|moon| (least_km..=most_km).contains(&orbit_km(*moon)));
        if ends_km[0] <= ends_km[1] {
            moons.reverse();
        }
        moons
    }

    /// Each once: the first moon, those of `via`, and the goal.
    pub(crate) fn moons(self) -> Vec<Satellite> {
        let via = (self.settings.via.as_ref()).map_or_else(
            || self.usual_moons(),
            |via| via.iter().filter_map(Body::satellite).collect(),
        );
        let on_the_way = via.into_iter().filter(|moon| *moon != self.goal);
        let mut moons = Vec::new();
        for moon in self
            .first_moon()
            .into_iter()
            .chain(on_the_way)
            .chain([self.goal])
        {
            if !moons.contains(&moon) {
                moons.push(moon);
            }
        }
        moons
    }

    pub(crate) fn vinf_km_s(self) -> f64 {
        let at_moon = |moon: Satellite| USUAL_SHARE_OF_SPEED * moon_speed_km_s(moon);
        let usual_km_s = self.first_moon().map_or(USUAL_ARRIVAL_KM_S, at_moon);
        self.settings.vinf_km_s.unwrap_or(usual_km_s)
    }

    /// By default inbound, on the orbit whose period is nearest to `capture_days`.
    pub(crate) fn pump_deg(self, moon: Satellite) -> f64 {
        let (speed, vinf) = (moon_speed_km_s(moon), self.vinf_km_s());
        let axis_ratio =
            (moon.orbit().period_s / (self.settings.capture_days * DAY_S)).powf(2.0 / 3.0);
        let cos = (speed * speed * (1.0 - axis_ratio) - vinf * vinf) / (2.0 * speed * vinf);
        (self.settings.pump_deg).unwrap_or(-cos.clamp(-1.0, 1.0).acos().to_degrees())
    }

    pub(crate) fn lowest_altitude_km(self, moon: Satellite) -> f64 {
        let is_it = |body: &Body| body.satellite() == Some(moon);
        let listed = (self.settings.min_altitudes_km.iter()).find(|(body, _)| is_it(body));
        let of_a_leg = || {
            (self.mission.legs.iter())
                .find_map(|leg| leg.min_altitude_km.filter(|_| is_it(&leg.to)))
        };
        (listed.map(|(_, km)| *km).or_else(of_a_leg)).unwrap_or(moon.safe_altitude_km())
    }

    /// From the planet's centre.
    pub(crate) fn least_periapsis_km(self) -> f64 {
        let orbits_km = self.moons().into_iter().map(|moon| moon.orbit().radius_km);
        self.mission
            .limits
            .min_periapsis_km
            .unwrap_or(match self.planet() {
                Planet::Saturn => CLEAR_OF_RINGS_KM,
                _ => SHARE_CLEAR_OF_RADIATION * orbits_km.fold(f64::INFINITY, f64::min),
            })
    }

    pub(crate) fn longest_days(self) -> f64 {
        let mission = self.mission;
        (mission.limits.most_days_from(mission.launch.earliest)).unwrap_or(USUAL_LONGEST_DAYS)
    }

    /// Matching a moon's velocity, which is what a mission without an arrival asks, is to orbit it.
    pub(crate) fn arrival(self) -> Arrival {
        match self.mission.arrival {
            Arrival::Rendezvous => Arrival::in_low_orbit_of(&self.goal.into()),
            stated => stated,
        }
    }
}

fn moon_speed_km_s(moon: Satellite) -> f64 {
    TAU * moon.orbit().radius_km / moon.orbit().period_s
}
