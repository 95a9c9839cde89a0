//! What a study gives back.

use super::ending::{Ending, evidence_text};
use super::options::RunOptions;
use super::warnings::{bounds, of_itinerary, proximity};
use super::widening::holding;
use crate::bodies::provenance::Provenance;
use crate::bodies::{Body, Ephemeris};
use crate::itinerary::Itinerary;
use crate::mission::{Bounds, Fidelity, Mission};
use crate::search::History;
use crate::study::warnings::stale;

/// The result of a study, with all that is needed to run it again.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The mission as it was run.
    pub mission: Mission,
    /// The seed of the search.
    pub seed: u64,
    /// How many trajectories were evaluated.
    pub evaluations: u64,
    /// The best trajectory, or the nearest miss if none is feasible.
    pub itinerary: Itinerary,
    /// The runners-up, best first.
    pub alternatives: Vec<Itinerary>,
    /// The Pareto front, by its first objective, if the mission asks for one.
    pub front: Vec<Itinerary>,
    /// What the user should know, such as a refinement that failed.
    pub warnings: Vec<String>,
    pub(crate) ending: Ending,
    /// How often the best cost was found independently. A file without bounds counted every run.
    pub(crate) times_found: u32,
    /// The box that was searched, if that is known.
    pub(crate) bounds: Option<Bounds>,
    pub(crate) history: History,
    pub(crate) provenance: Provenance,
}

impl Outcome {
    /// How well the search supports its result, where that is known.
    pub(crate) fn evidence(&self) -> Option<String> {
        self.bounds.as_ref().and(evidence_text(self.times_found))
    }

    /// An outcome that came from no search.
    pub(crate) fn of(mission: Mission, itinerary: Itinerary) -> Self {
        Self {
            warnings: super::warnings::of_itinerary(&mission, &itinerary),
            mission,
            seed: RunOptions::default().seed,
            evaluations: 1,
            itinerary,
            alternatives: Vec::new(),
            front: Vec::new(),
            bounds: None,
            ending: Ending::Evaluated,
            times_found: 0,
            history: History::default(),
            provenance: Provenance::default(),
        }
    }
}

/// How the warnings begin, in any release, that say that a result is below the fidelity asked for.
pub(crate) const SHORTFALLS: [&str; 4] = [
    "this is the conic result, not",
    "this is the perturbed result, not",
    "the refinement failed, so",
    "not refined, so",
];

impl Outcome {
    /// All that follow from an itinerary of this mission, as opposed to the course of the run.
    fn warnings_about(&self, itinerary: &Itinerary, ephemeris: &Ephemeris) -> Vec<String> {
        let mut warnings = of_itinerary(&self.mission, itinerary);
        warnings.extend(proximity::warnings(&self.mission, itinerary, ephemeris));
        warnings.extend(stale::warnings(itinerary, ephemeris));
        warnings.extend(ephemeris.idle_kernel_warnings(&meetings(itinerary)));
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

    /// As the result of a search that keeps no bounds and no history.
    pub(crate) fn found_by(self, options: &RunOptions, evaluations: u64, ending: Ending) -> Self {
        let outcome = Self {
            seed: options.seed,
            evaluations: evaluations.max(1),
            ending,
            ..self
        };
        outcome.reviewed(&options.ephemeris)
    }

    /// With every warning that its itinerary calls for.
    pub(crate) fn reviewed(mut self, ephemeris: &Ephemeris) -> Self {
        self.add_warnings(self.warnings_about(&self.itinerary, ephemeris));
        self.provenance = Provenance::of(&meetings(&self.itinerary), ephemeris);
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
        // A flight to the Moon is integrated on given dates too, which then stay its bounds.
        if !(self.ending == Ending::Evaluated && self.mission.is_cislunar()) {
            self.bounds =
                (self.bounds.as_ref()).map(|bounds| holding(bounds, &self.mission, &itinerary));
        }
        self.itinerary = itinerary;
        self.warnings.extend(self.provenance.change_to(ephemeris));
        self.provenance = Provenance::of(&meetings(&self.itinerary), ephemeris);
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

/// The bodies that either spacecraft meets, each with its time.
fn meetings(itinerary: &Itinerary) -> Vec<(&Body, f64)> {
    let flights = std::iter::once(itinerary).chain(itinerary.companion.as_deref());
    (flights.flat_map(|flight| &flight.encounters))
        .map(|encounter| (&encounter.body, encounter.tdb_s))
        .collect()
}

pub(super) fn is_shortfall(warning: &str) -> bool {
    SHORTFALLS.iter().any(|start| warning.starts_with(start))
}
