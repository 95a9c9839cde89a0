//! What a search for the flyby sequence may try.

use serde::{Deserialize, Serialize};

use super::cost::LegWeights;
use super::validate::{Fault, InvalidMission};
use super::{Arrival, Leg, Mission, is_default};
use crate::bodies::{Body, Planet};

/// The freedom of a sequence search. Origin, target, window, cost and limits are the mission's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct SequenceSearch {
    /// The planets that may be flown by; by default, those that could help.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) via: Option<Vec<Body>>,
    pub(crate) max_flybys: usize,
    /// The shortest and longest time of every leg; by default each leg's own, from its Hohmann time.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) leg_days: Option<(f64, f64)>,
    /// Whole revolutions allowed on a return to the same planet; a resonant one makes at least one.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_revs: Option<u32>,
    /// The same on other legs among the inner planets.
    pub(crate) inner_revs: u32,
    /// How many of the best routes are tried with a deep-space burn on each leg. With 0, no leg has one.
    pub(crate) refine: usize,
}

impl Default for SequenceSearch {
    fn default() -> Self {
        Self {
            via: None,
            max_flybys: 4,
            leg_days: None,
            max_revs: None,
            inner_revs: 2,
            refine: 20,
        }
    }
}

impl Mission {
    /// The planets that a sequence search may fly by, each once.
    pub(crate) fn flyby_bodies(&self) -> Vec<Body> {
        let mut bodies: Vec<Body> = Vec::new();
        for body in (self.sequences.via.clone()).unwrap_or_else(|| self.helpful_planets()) {
            if !bodies.contains(&body) {
                bodies.push(body);
            }
        }
        bodies
    }

    /// A sequence search's leg to a body, with what the mission asks of an encounter there.
    pub(crate) fn leg_to(&self, body: &Body, is_last: bool) -> Leg {
        let (last, flybys) = self.legs.split_last().unzip();
        let stated = match is_last {
            true => last,
            false => flybys.into_iter().flatten().find(|leg| leg.to == *body),
        };
        let mut leg = Leg::to(body.clone());
        leg.min_altitude_km =
            (self.legs.iter().filter(|leg| leg.to == *body)).find_map(|leg| leg.min_altitude_km);
        if let Some(stated) = stated {
            (leg.max_altitude_km, leg.vinf_km_s) = (stated.max_altitude_km, stated.vinf_km_s);
            if is_last {
                (leg.direction, leg.max_revs) = (stated.direction, stated.max_revs);
            }
        }
        leg
    }

    /// Venus, Earth, Mars and Jupiter can help anywhere; the others only on the way to them or past them.
    pub(crate) fn helpful_planets(&self) -> Vec<Body> {
        use Planet::{Earth, Jupiter, Mars, Mercury, Neptune, Saturn, Uranus, Venus};
        let ends = [&self.launch.body, self.target()];
        let helps = |planet: &Planet| {
            let (body, axis_km) = (Body::from(*planet), planet.semi_major_axis_km());
            // A pass before a mere flyby has done the job already, and a giant's year is too long to wait.
            let is_giant = axis_km >= Jupiter.semi_major_axis_km();
            if (body == *ends[1] && self.arrival == Arrival::Flyby && body != *ends[0])
                || (is_giant && ends.contains(&&body))
            {
                return false;
            }
            match planet {
                Venus | Earth | Mars | Jupiter => true,
                Mercury => ends.contains(&&body),
                _ => (ends.iter()).any(|end| end.semi_major_axis_km() > 1.1 * axis_km),
            }
        };
        let planets = [
            Mercury, Venus, Earth, Mars, Jupiter, Saturn, Uranus, Neptune,
        ];
        planets.into_iter().filter(helps).map(Body::from).collect()
    }

    /// A search for the sequence puts its own legs in place of the mission's, so it refuses what it would lose.
    pub(crate) fn validate_for_sequences(&self) -> Result<(), InvalidMission> {
        if self.is_cislunar() {
            let complaint = "is Earth, which has one moon and so no sequence to find; use `run`";
            return Err(InvalidMission::because("centre", complaint));
        }
        if self.tour.is_some() {
            return Ok(());
        }
        let fault = |(index, leg): (usize, &Leg)| {
            let is_on_the_way = index + 1 < self.legs.len();
            let (field, complaint) = if leg.stay.is_some() {
                ("stay", "is given; a sequence search finds one-way routes, so search the way out and the way back as two missions".into())
            } else if leg.low_thrust {
                ("low_thrust", "is true; a sequence search flies coasts and impulses only, so try each route with `run`".into())
            } else if leg.cost != LegWeights::default() {
                ("cost", "gives this leg its own weights, which other routes have no leg for; weigh the whole mission in `cost` instead".into())
            } else if leg.resonance.is_some() {
                ("resonance", "is given, but a sequence search chooses its own legs; leave it out, or use `run`".into())
            } else if is_on_the_way
                && leg.to.planet().is_none()
                && self.stay_at(index + 1).is_none()
            {
                (
                    "to",
                    format!(
                        "is {}, which the routes of a sequence search would leave out; they pass only planets on the way to the last body",
                        leg.to
                    ),
                )
            } else {
                return None;
            };
            let field = format!("legs[{index}].{field}");
            Some(Fault { field, complaint })
        };
        InvalidMission::unless_empty(self.legs.iter().enumerate().filter_map(fault).collect())
    }
}
