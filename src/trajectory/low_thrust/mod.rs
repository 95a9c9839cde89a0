//! Missions with low-thrust legs, under the Sun's pull alone. The islands search an [`Estimate`] made
//! of sinusoids; a [`Scvx`] turns its best points into optimal Sims-Flanagan segments; and
//! [`fly_continuously`] turns those into a thrust history that is integrated.

mod boundary;
mod burns;
mod continuous;
mod estimate;
mod model;
mod program;
mod scvx;
mod shape;
mod step;
mod transcription;

pub(crate) use continuous::fly_continuously;
pub(crate) use estimate::Estimate;
pub(crate) use scvx::Scvx;
