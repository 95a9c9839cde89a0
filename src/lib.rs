//! A designer of interplanetary missions: load or build a [`Mission`], [`optimise`] or [`evaluate`]
//! it, and read its [`Itinerary`]. [`lambert`], [`propagate`] and the [`Ephemeris`] can be used alone.
//!
//! Units are km, km/s and seconds of TDB since J2000, in the ecliptic frame of J2000. Positions are from
//! the Sun, but for an itinerary among a planet's moons: see [`Itinerary::centre`].
//!
//! ```
//! use grandtour::{Ephemeris, Mission, Outcome, RunOptions, evaluate};
//!
//! // Perseverance's dates.
//! let mission = Mission::example("earth-mars").ok_or("no such example")?;
//! let dates = ["2020-07-30".parse()?, "2021-02-18".parse()?];
//! let outcome = evaluate(&mission, &dates, &RunOptions::default())?;
//! assert!((outcome.itinerary.launch_c3() - 14.5).abs() < 0.2);
//!
//! let mars = Ephemeris::default().state(&"Mars".parse()?, dates[1])?;
//! assert!((outcome.itinerary.arcs[0].end.r_km[0] - mars.r_km[0]).abs() < 0.001);
//! assert_eq!(Outcome::from_json(&outcome.to_json()?)?, outcome);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(
    not(feature = "gui"),
    allow(
        dead_code,
        unused_imports,
        reason = "labels, editors and views that only the window uses"
    )
)]

mod analysis;
mod astro;
mod bodies;
mod cli;
mod cost;
mod dynamics;
mod formats;
mod gtop;
#[cfg(feature = "gui")]
mod gui;
mod itinerary;
mod mission;
mod plot;
mod report;
mod routes;
mod search;
mod study;
mod trajectory;

pub use crate::astro::time::{DateError, Epoch};
pub use crate::astro::{
    Direction, KeplerError, LambertError, Revolutions, State, Transfer, lambert, propagate,
};
pub use crate::bodies::{Body, Ephemeris, EphemerisError, KernelError, Planet, UnknownBody};
pub use crate::formats::FileError;
pub use crate::itinerary::{
    Burn, BurnKind, CoastArc, Encounter, Gap, Itinerary, Limit, TermCost, Violation,
};
pub use crate::mission::{Fidelity, InvalidMission, Mission, Term};
pub use crate::search::Effort;
pub use crate::study::{Outcome, RunOptions, StudyError, evaluate, optimise};

/// The `grandtour` program. It is here that the command line is handed the window.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    #[cfg(feature = "gui")]
    let window: Option<cli::OpenWindow> = Some(|file, ephemeris| {
        gui::open_window(file, ephemeris).map_err(|error| error.to_string())
    });
    #[cfg(not(feature = "gui"))]
    let window = None;
    cli::main(window)
}

/// For the benchmarks and examples of this package. Not part of the API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "bench")]
    pub use crate::formats::catalogue::workloads as catalogues;
    #[cfg(feature = "bench")]
    pub use crate::gtop::workloads;
    #[cfg(feature = "gui")]
    pub use crate::gui::Window;
    pub use crate::plot::ColourTable;
    pub use crate::study::flown::rebuild_flown;
    #[cfg(feature = "bench")]
    pub use crate::study::launch_period::workloads as launch_periods;
    #[cfg(feature = "bench")]
    pub use crate::study::porkchop::workloads as porkchops;
    #[cfg(feature = "bench")]
    pub use crate::study::refine::workloads as fidelities;
}
