//! The bodies of the solar system: their constants and where they are. Knows nothing of missions.

pub(crate) mod atmosphere;
pub(crate) mod body;
pub(crate) mod centres;
mod chebyshev;
mod embedded;
pub(crate) mod ephemeris;
pub(crate) mod moon_source;
pub(crate) mod moons;
pub(crate) mod names;
pub(crate) mod place;
pub(crate) mod planet;
pub(crate) mod provenance;
mod relative;
pub(crate) mod rings;
pub(crate) mod satellite;
mod series;
pub(crate) mod shape;
pub(crate) mod small;
pub(crate) mod spk;

pub use body::{Body, UnknownBody};
pub use ephemeris::{Ephemeris, EphemerisError};
pub use planet::Planet;
pub(crate) use satellite::Satellite;
pub use spk::KernelError;
