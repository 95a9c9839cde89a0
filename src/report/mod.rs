//! The one builder of each plot and each table, which the window and the exports both draw, and a
//! result's text and HTML.

mod animation;
pub(crate) mod budget;
mod camera;
pub(crate) mod columns;
pub(crate) mod comparison;
pub(crate) mod convergence;
pub(crate) mod designs;
mod export;
pub(crate) mod flyby;
pub(crate) mod forces;
pub(crate) mod front;
pub(crate) mod geometry;
mod globe;
mod html;
mod inner_system;
pub(crate) mod itinerary;
pub(crate) mod launch_period;
pub(crate) mod launcher;
pub(crate) mod member_paths;
pub(crate) mod overlay;
mod plain;
pub(crate) mod plots;
pub(crate) mod population;
pub(crate) mod porkchop;
pub(crate) mod profiles;
pub(crate) mod prose;
pub(crate) mod routes;
pub(crate) mod scale;
pub(crate) mod sheet;
pub(crate) mod small_bodies;
pub(crate) mod solar_system;
pub(crate) mod space;
pub(crate) mod text;
pub(crate) mod thrust;
pub(crate) mod tisserand;
pub(crate) mod tours;
pub(crate) mod trials;

pub(crate) use export::{Export, heliocentric, kernel, track};
pub(crate) use front::{front_json, front_table};
pub(crate) use plain::text_before_errors;
