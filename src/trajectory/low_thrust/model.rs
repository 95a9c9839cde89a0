//! The convex model of one step, and the trust region within which it is believed.

use super::program::{Affine, AffineVector, Program};
use super::transcription::Iterate;
use crate::cost::propulsion::Craft;

/// How far a step may go, and what it is charged for breaking a limit.
#[derive(Clone, Debug)]
pub(super) struct TrustRegion {
    /// In km/s for a mean square shift of one radius.
    pub(super) damping: f64,
    /// For each encounter, and then for each leg's deep-space burn.
    pub(super) step_bounds_s: Vec<f64>,
    pub(super) penalty: f64,
    /// The share of its thrust that the engine may use.
    pub(super) ceiling: f64,
}

/// A time and a place, as changes from the present ones.
#[derive(Clone, Default)]
pub(super) struct Variation {
    pub(super) delay_s: Affine,
    pub(super) shift_km: AffineVector,
}

/// An arc's two ends and its velocities there.
pub(super) struct Arc {
    pub(super) from: Variation,
    pub(super) to: Variation,
    pub(super) leaving_km_s: AffineVector,
    pub(super) arriving_km_s: AffineVector,
}

/// The program under construction.
pub(super) struct ConvexModel<'a> {
    pub(super) craft: &'a Craft,
    pub(super) iterate: &'a Iterate,
    pub(super) region: &'a TrustRegion,
    pub(super) program: Program,
    pub(super) encounters: Vec<Variation>,
    /// The velocity of the body at each encounter.
    pub(super) bodies_km_s: Vec<AffineVector>,
    /// By leg.
    pub(super) nodes: Vec<Vec<Variation>>,
    pub(super) arcs: Vec<Arc>,
}

impl ConvexModel<'_> {
    /// Charges for an excess over a limit, and aims far enough inside it to allow for rounding.
    pub(super) fn keep_under(&mut self, excess_km_s: Affine) {
        /// How far inside the limit it aims.
        const CLEARANCE_KM_S: f64 = 4e-6;
        (self.program).penalise(self.region.penalty, [excess_km_s + CLEARANCE_KM_S]);
    }
}
