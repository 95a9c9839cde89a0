//! What a designer should know of a result before believing it.

mod bounds;
mod physics;
pub(super) mod revisit;
pub(crate) mod stale;

use super::mission_search::holding;
use super::outcome::Outcome;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission};

/// How the warnings begin, in any release, that say that a result is below the fidelity asked for.
const SHORTFALLS: [&str; 4] = [
    "this is the conic result, not",
    "this is the perturbed result, not",
    "the refinement failed, so",
    "not refined, so",
];

/// Heads the warnings that no reader may miss.
const FATAL: &str = "THIS CANNOT BE FLOWN";

/// Whether a warning says that the result is impossible, although it keeps the mission's limits.
pub(crate) fn is_fatal(warning: &str) -> bool {
    warning.contains(FATAL)
}

/// Those that follow from an itinerary alone, the gravest first.
pub(crate) fn of_itinerary(mission: &Mission, itinerary: &Itinerary) -> Vec<String> {
    let mut warnings = physics::warnings(mission, itinerary);
    if let (Some(companion), Some(flight)) = (mission.companion_mission(), &itinerary.companion) {
        let theirs = physics::warnings(&companion, flight).into_iter();
        warnings.extend(theirs.map(|warning| format!("for the companion, {warning}")));
    }
    warnings
}

impl Outcome {
    /// All that follow from an itinerary of this mission, as opposed to the course of the run.
    fn warnings_about(&self, itinerary: &Itinerary, ephemeris: &Ephemeris) -> Vec<String> {
        let mut warnings = of_itinerary(&self.mission, itinerary);
        warnings.extend(revisit::warnings(&self.mission, itinerary, ephemeris));
        warnings.extend(stale::warnings(itinerary, ephemeris));
        if let Some(searched) = &self.bounds {
            warnings.extend(bounds::warnings(
                &self.mission,
                searched,
                itinerary,
                ephemeris,
            ));
        }
        warnings
    }

    fn add_warnings(&mut self, mut warnings: Vec<String>) {
        warnings.retain(|warning| !self.warnings.contains(warning));
        self.warnings.splice(..0, warnings);
    }

    /// With every warning that its itinerary calls for.
    pub(crate) fn reviewed(mut self, ephemeris: &Ephemeris) -> Self {
        self.add_warnings(self.warnings_about(&self.itinerary, ephemeris));
        self
    }

    /// The first release stored no warnings about a result's physics.
    pub(crate) fn with_missing_warnings(mut self) -> Self {
        self.add_warnings(of_itinerary(&self.mission, &self.itinerary));
        self
    }

    /// The warnings that it would have with another itinerary of its mission.
    pub(crate) fn warnings_with(
        &self,
        itinerary: &Itinerary,
        ephemeris: &Ephemeris,
    ) -> Vec<String> {
        if *itinerary == self.itinerary {
            return self.warnings.clone();
        }
        let outdated = self.warnings_about(&self.itinerary, ephemeris);
        let still_hold = (self.warnings.iter())
            .filter(|warning| !outdated.contains(warning) && !is_shortfall(warning));
        let mut warnings = self.warnings_about(itinerary, ephemeris);
        warnings.extend(still_hold.cloned());
        warnings
    }

    /// Takes another itinerary of its mission, and keeps the warnings that still hold.
    pub(crate) fn replace_itinerary(&mut self, itinerary: Itinerary, ephemeris: &Ephemeris) {
        let outdated = self.warnings_about(&self.itinerary, ephemeris);
        self.warnings
            .retain(|warning| !outdated.contains(warning) && !is_shortfall(warning));
        self.bounds =
            (self.bounds.as_ref()).map(|bounds| holding(bounds, &self.mission, &itinerary));
        self.itinerary = itinerary;
        self.add_warnings(self.warnings_about(&self.itinerary, ephemeris));
    }

    /// Says why the itinerary is not of the fidelity that was asked for.
    pub(super) fn fall_short_of(&mut self, asked: Fidelity, cause: &str) {
        self.warnings.retain(|warning| !is_shortfall(warning));
        self.warnings.push(match self.itinerary.fidelity {
            Fidelity::Continuous => {
                format!("not refined, so this is the result as it was: {cause}")
            }
            kept => format!(
                "this is the {} result, not a {} one: {cause}",
                kept.name(),
                asked.name()
            ),
        });
    }
}

fn is_shortfall(warning: &str) -> bool {
    SHORTFALLS.iter().any(|start| warning.starts_with(start))
}
