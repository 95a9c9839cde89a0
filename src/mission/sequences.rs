//! What a search for the flyby sequence may try.

use serde::{Deserialize, Serialize};

use super::cost::LegWeights;
use super::validate::{Fault, InvalidMission};
use super::{Mission, is_default};
use crate::bodies::{Body, Planet};

/// The freedom of a sequence search. Origin, target, window, cost and limits are the mission's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct SequenceSearch {
    /// The planets that may be flown by.
    pub(crate) via: Vec<Body>,
    pub(crate) max_flybys: usize,
    /// The shortest and longest time of every leg; by default each leg's own, from its Hohmann time.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) leg_days: Option<(f64, f64)>,
    /// Whole revolutions allowed on a return to the same planet; a resonant one makes at least one.
    pub(crate) max_revs: u32,
    /// The same on other legs among the inner planets, which tours to Mercury need.
    pub(crate) inner_revs: u32,
    /// How many of the best sequences are tried again with deep-space burns.
    pub(crate) refine: usize,
}

impl Default for SequenceSearch {
    fn default() -> Self {
        Self {
            via: [Planet::Venus, Planet::Earth, Planet::Mars]
                .map(Body::from)
                .to_vec(),
            max_flybys: 3,
            leg_days: None,
            max_revs: 1,
            inner_revs: 0,
            refine: 5,
        }
    }
}

impl Mission {
    /// A search for the sequence puts its own legs in place of the mission's, so it refuses what it would lose.
    pub(crate) fn validate_for_sequences(&self) -> Result<(), InvalidMission> {
        let fault = |(index, leg): (usize, &super::Leg)| {
            let is_on_the_way = index + 1 < self.legs.len();
            let (field, complaint) = if leg.stay.is_some() {
                ("stay", "is given; a sequence search finds one-way routes, so search the way out and the way back as two missions".into())
            } else if leg.low_thrust {
                ("low_thrust", "is true; a sequence search flies coasts and impulses only, so try each route with `run`".into())
            } else if leg.cost != LegWeights::default() {
                ("cost", "gives this leg its own weights, which other routes have no leg for; weigh the whole mission in `cost` instead".into())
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
