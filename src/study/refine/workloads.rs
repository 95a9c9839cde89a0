//! The two higher fidelities on their own, for the benchmark to time.

use std::error::Error;
use std::ops::ControlFlow;

use super::refine;
use crate::bodies::Ephemeris;
use crate::itinerary::Itinerary;
use crate::study::outcome::Outcome;
use crate::trajectory::continuous::Times;
use crate::trajectory::perturbed;

/// One perturbed evaluation of a conic result.
pub fn perturbed(conic: &Outcome) -> Result<Itinerary, Box<dyn Error>> {
    Ok(perturbed::fly(
        &conic.mission,
        &Ephemeris::default(),
        &conic.itinerary,
    )?)
}

/// A whole refinement of a conic result.
pub fn continuous(conic: &Outcome) -> Result<Itinerary, Box<dyn Error>> {
    Ok(refine(
        &conic.mission,
        &Ephemeris::default(),
        &conic.itinerary,
        Times::Free,
        &mut |_| ControlFlow::Continue(()),
    )?)
}
