//! Multiple shooting: a chain of nodes, each flown forwards and backwards to meet its neighbours
//! halfway, and Newton's method on the gaps that are left there.

mod chain;
mod close;
mod node;

pub(crate) use chain::{Chain, FlownChain, Join, ShootingError};
pub(crate) use close::close;
pub(crate) use node::{Anchor, Duty, FreeVariable, Node, NodeKind, Periapsis, Point, Role, Sides};
