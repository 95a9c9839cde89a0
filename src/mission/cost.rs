//! What matters in a mission: the terms of its cost and their weights.

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::search::choice;

/// One term of the cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Term {
    /// What the launch is charged, in km/s.
    Launch,
    /// Burns or penalties at flybys, in km/s.
    Flyby,
    /// Burns between encounters, in km/s.
    Dsm,
    /// What the arrival is charged, in km/s.
    Arrival,
    /// Flight time, in days.
    Time,
    /// The sum of the flybys' periapsis radii, in km.
    Periapsis,
    /// How far the tour is from being able to repeat, in km/s.
    Synodicity,
    /// Energy about the centre at arrival, in km²/s²; more costs less.
    Energy,
    /// The burns that begin and end stays, in km/s.
    Stay,
    /// Delivered mass, in kg; more costs less. The only term when it is the goal.
    Mass,
}

impl Term {
    /// The terms that have a weight.
    pub(crate) const WEIGHTED: [Self; 9] = [
        Self::Launch,
        Self::Flyby,
        Self::Dsm,
        Self::Arrival,
        Self::Time,
        Self::Periapsis,
        Self::Synodicity,
        Self::Energy,
        Self::Stay,
    ];

    /// Its name in files.
    pub(crate) fn field(self) -> &'static str {
        self.texts().0
    }

    pub(crate) fn label(self) -> &'static str {
        self.texts().1
    }

    pub(crate) fn unit(self) -> &'static str {
        self.texts().2
    }

    fn texts(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Launch => ("launch", "Launch", "km/s"),
            Self::Flyby => ("flyby", "Flybys", "km/s"),
            Self::Dsm => ("dsm", "Deep-space burns", "km/s"),
            Self::Arrival => ("arrival", "Arrival", "km/s"),
            Self::Time => ("time", "Flight time", "days"),
            Self::Periapsis => ("periapsis", "Flyby periapsis", "km"),
            Self::Synodicity => ("synodicity", "Synodicity", "km/s"),
            Self::Energy => ("energy", "Energy at arrival", "km²/s²"),
            Self::Stay => ("stay", "Stays", "km/s"),
            Self::Mass => ("mass", "Delivered mass", "kg"),
        }
    }
}

choice! {
    /// What the search optimises.
    #[derive(Default)]
    Goal {
        #[default]
        LeastCost = "Least weighted cost",
        /// The cost is then minus the delivered mass in kg.
        DeliveredMass = "Most delivered mass",
        /// For low thrust. The cost is then the flight time in days.
        LeastTime = "Least time",
    }
}

/// The weight of each term, per unit of that term.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct CostWeights {
    pub(crate) launch: f64,
    pub(crate) flyby: f64,
    pub(crate) dsm: f64,
    pub(crate) arrival: f64,
    pub(crate) time: f64,
    pub(crate) periapsis: f64,
    pub(crate) synodicity: f64,
    pub(crate) energy: f64,
    #[serde(skip_serializing_if = "is_one")]
    pub(crate) stay: f64,
    /// By default, the synodic period of the first and last bodies.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) synodic_period_days: Option<f64>,
    /// Terms that are switched off but keep their weight.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) off: Vec<Term>,
}

fn is_one(weight: &f64) -> bool {
    *weight == 1.0
}

impl Default for CostWeights {
    fn default() -> Self {
        Self {
            launch: 1.0,
            flyby: 1.0,
            dsm: 1.0,
            arrival: 1.0,
            time: 0.0,
            periapsis: 0.0,
            synodicity: 0.0,
            energy: 0.0,
            stay: 1.0,
            synodic_period_days: None,
            off: Vec::new(),
        }
    }
}

impl CostWeights {
    /// The stated weight of a term, whether it is on or off.
    pub(crate) fn stated_mut(&mut self, term: Term) -> Option<&mut f64> {
        Some(match term {
            Term::Launch => &mut self.launch,
            Term::Flyby => &mut self.flyby,
            Term::Dsm => &mut self.dsm,
            Term::Arrival => &mut self.arrival,
            Term::Time => &mut self.time,
            Term::Periapsis => &mut self.periapsis,
            Term::Synodicity => &mut self.synodicity,
            Term::Energy => &mut self.energy,
            Term::Stay => &mut self.stay,
            Term::Mass => return None,
        })
    }

    /// The weight in force on a leg, or on the whole mission for the default `LegWeights`.
    pub(crate) fn in_force(&self, term: Term, leg: &LegWeights) -> f64 {
        if self.off.contains(&term) {
            return 0.0;
        }
        let on_leg = leg.clone().stated_mut(term).and_then(|weight| *weight);
        on_leg
            .or_else(|| self.clone().stated_mut(term).copied())
            .unwrap_or(0.0)
    }
}

/// Weights that replace the mission's on one leg and the flyby that ends it. Zero switches a term off.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct LegWeights {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) flyby: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) dsm: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) time: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) periapsis: Option<f64>,
}

impl LegWeights {
    /// The leg's own weight, for the terms that a leg can have.
    pub(crate) fn stated_mut(&mut self, term: Term) -> Option<&mut Option<f64>> {
        match term {
            Term::Flyby => Some(&mut self.flyby),
            Term::Dsm => Some(&mut self.dsm),
            Term::Time => Some(&mut self.time),
            Term::Periapsis => Some(&mut self.periapsis),
            _ => None,
        }
    }
}
