//! The perturbed fidelity as a search sees it.

use rayon::prelude::*;

use crate::cost::search_score;
use crate::itinerary::Itinerary;
use crate::mission::{Fidelity, Mission, PerturbedSearch};
use crate::search::{Objective, Score};
use crate::trajectory::perturbed;
use crate::trajectory::problem::Problem;

/// A mission's perturbed model, on the variables of its conic one.
pub(super) struct PerturbedProblem<'a>(pub(super) &'a Problem);

impl PerturbedProblem<'_> {
    pub(crate) fn itinerary(&self, point: &[f64]) -> Option<Itinerary> {
        perturbed::fly(
            self.0.mission(),
            self.0.ephemeris(),
            &self.0.itinerary(point)?,
        )
        .ok()
    }
}

impl Objective for PerturbedProblem<'_> {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn evaluate(&self, points: &[f64], scores: &mut [Score]) {
        scores.par_iter_mut().enumerate().for_each(|(row, score)| {
            let flown = self.itinerary(&points[row * self.dimension()..][..self.dimension()]);
            *score = flown.map_or(Score::FAILED, |flown| {
                search_score(self.0.mission(), &flown)
            });
        });
    }
}

pub(super) fn is_wholly_perturbed(mission: &Mission) -> bool {
    mission.fidelity == Fidelity::Perturbed
        && mission.perturbed_search == PerturbedSearch::Whole
        && !mission.has_low_thrust()
}
