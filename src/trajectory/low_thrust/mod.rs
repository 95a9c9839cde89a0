//! Missions with low-thrust legs, under the Sun's pull alone. The islands search an [`Estimate`] made
//! of sinusoids; a [`Descent`] turns its best points into optimal Sims-Flanagan segments; and
//! [`fly_continuously`] turns those into a thrust history that is integrated.

mod burns;
mod continuous;
mod descent;
mod estimate;
mod meetings;
mod program;
mod sketch;
mod step;
mod tour;

pub(crate) use continuous::fly_continuously;
pub(crate) use descent::Descent;
pub(crate) use estimate::Estimate;
