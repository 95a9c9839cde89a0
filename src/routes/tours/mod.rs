//! Tours of a planet's moons: dozens of flybys, with resonances and v∞ leveraging between them.
//!
//! 1. Put the moons on circles, and tabulate every leg between levels of v∞ (`levels`, `legs`, `table`).
//! 2. For each price of time, find the least cost from every leg to the goal (`guide`).
//! 3. Follow those guides for the *phase-free* tours, in which a moon is wherever it is needed (`phase_free`).
//! 4. Or search the real moons' dates (`dated`), guessing legs from the guides (`outlook`) and making each
//!    meet its moon (`aim`).
//!
//! Either kind may begin with a capture (`capture`, `openings`). Arcs are conics about the planet, and
//! flybys are instant and unpowered.

mod aim;
mod capture;
mod circle;
mod dated;
mod front;
mod guide;
mod legs;
mod levels;
mod openings;
mod orbit;
mod outlook;
mod phase_free;
mod search;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod tour;
mod unplanned;

pub(crate) use search::{MOST_IN_A_SLICE, Progress, Settings, search};
pub(crate) use system::{Calendar, Finish, Moon, Start, Succession, System};
pub(crate) use tour::{Action, Event, Purpose, Tour};
