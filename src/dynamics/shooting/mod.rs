//! Multiple shooting: a chain of nodes, each flown forwards and backwards to meet its neighbours
//! halfway, and Newton's method on the gaps that are left there.

mod chain;
mod close;
mod node;

pub(crate) use chain::{Chain, Flown, Join};
pub(crate) use close::{ShootingError, close};
pub(crate) use node::{Anchor, Duty, Node, Periapsis, Place, Point, Role, Sides, Variable};
