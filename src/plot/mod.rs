//! A figure as data, the colours of its lines, and its export as SVG, PNG and GIF.

mod captions;
pub(crate) mod clip;
pub(crate) mod colour_table;
mod drawing;
mod figure;
pub(crate) mod gif;
pub(crate) mod ink;
mod inset;
mod lettering;
mod mark;
mod png;
mod projection;
mod svg;
#[cfg(test)]
mod tests;
mod ticks;

pub(crate) use captions::Motion;
pub(crate) use clip::Xy;
pub use colour_table::ColourTable;
pub(crate) use figure::{Axis, BREAK, Figure, Inset, Scale, Style, Tag, Trace, circle, is_finite};
pub(crate) use gif::{FRAMES, animate};
pub(crate) use ink::Ink;
pub(crate) use inset::{Arrangement, Leeway, Pane};
#[cfg(all(test, feature = "gui"))]
pub(crate) use lettering::system_has;
pub(crate) use mark::{Glyph, Mark};
pub(crate) use projection::{Area, Projection, distance};
