//! What the stages of a low-thrust design share: the user's limits, the seed, and the reports.

use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::study::progress::Stage;
use crate::study::supervisor::Supervisor;

pub(super) struct Work<'a, 'b> {
    pub(super) ephemeris: &'a Ephemeris,
    pub(super) supervisor: &'a mut Supervisor<'b>,
    /// A relaxation of a draft counts as one, and so does a convex step.
    pub(super) evaluations: u64,
    pub(super) seed: u64,
    pub(super) stage: Stage,
    /// What the watcher is shown instead of the trajectory in hand, while that is of another mission.
    pub(super) shown: Option<Itinerary>,
    /// The part of the progress bar that the design in hand fills.
    pub(super) span: (f64, f64),
}

impl<'a, 'b> Work<'a, 'b> {
    pub(super) fn new(
        ephemeris: &'a Ephemeris,
        supervisor: &'a mut Supervisor<'b>,
        evaluations: u64,
        seed: u64,
    ) -> Self {
        Self {
            ephemeris,
            supervisor,
            evaluations,
            seed,
            stage: Stage::Thrusting,
            shown: None,
            span: (0.0, 1.0),
        }
    }

    pub(super) fn may_step(&mut self) -> bool {
        self.supervisor.affords(self.evaluations, 1)
    }

    /// The evaluations that a stage must leave to later ones, if it may use a share of what is left.
    pub(super) fn kept_back(&self, share: f64) -> u64 {
        let left = self.supervisor.evaluations_left(self.evaluations);
        left.map_or(0, |left| (left as f64 * (1.0 - share)) as u64)
    }

    pub(super) fn report(&mut self, fraction: f64, best: &Itinerary) {
        let fraction = self.span.0 + fraction * (self.span.1 - self.span.0);
        let best = self.shown.as_ref().unwrap_or(best);
        let _ = (self.supervisor).report(self.stage, fraction, self.evaluations, best);
    }
}
