//! The decision variables of a mission, by name and in real units.

use super::Problem;
use crate::trajectory::conic::flight::FlightPlan;
use crate::trajectory::conic::meaning::Meaning;

/// One column of the decision vector.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedVariable {
    /// With its unit.
    pub(crate) label: String,
    pub(crate) meaning: Meaning,
    /// Of the main spacecraft, counted from 0.
    pub(crate) leg: Option<usize>,
    low: f64,
    span: f64,
}

impl NamedVariable {
    /// At a share of its range, in the unit of its label. A launch is in seconds of TDB.
    pub(crate) fn value(&self, share: f64) -> f64 {
        self.meaning.shown(self.low + share * self.span)
    }
}

impl Problem {
    pub(crate) fn variables(&self) -> Vec<NamedVariable> {
        let named = |(column, &(low, span, meaning)): (usize, &(f64, f64, Meaning))| {
            let leg_in = |plan: &FlightPlan| {
                (plan.legs.iter()).position(|leg| leg.columns.contains(&column))
            };
            let leg = match meaning {
                Meaning::Revolutions(leg) | Meaning::Winding(leg) => Some(leg),
                _ => leg_in(&self.plan),
            };
            let companions_leg = (self.companion.as_ref()).and_then(|other| leg_in(&other.plan));
            let (name, unit) = meaning.texts();
            let mut label = match (meaning, leg, companions_leg) {
                (Meaning::Launch, ..) => "Launch date".into(),
                (_, Some(leg), _) => format!("Leg {} {name}", leg + 1),
                (_, _, Some(leg)) => format!("Companion's leg {} {name}", leg + 1),
                _ => format!("Last {name}"),
            };
            if !unit.is_empty() {
                label += &format!(", {unit}");
            }
            NamedVariable {
                label,
                meaning,
                leg,
                low,
                span,
            }
        };
        let columns = self.space().columns();
        columns.iter().enumerate().map(named).collect()
    }
}
