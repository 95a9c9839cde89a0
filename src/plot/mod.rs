//! A figure as data, the colours of its lines, and its export as SVG, PNG and GIF.

pub(crate) mod clip;
pub(crate) mod colour_table;
mod drawing;
mod figure;
pub(crate) mod gif;
pub(crate) mod ink;
mod mark;
mod png;
mod svg;
#[cfg(test)]
mod tests;
mod ticks;

pub use colour_table::ColourTable;
pub(crate) use figure::{Axis, BREAK, Figure, Scale, Style, Tag, Trace, circle, is_finite};
pub(crate) use gif::{FRAMES, animate};
pub(crate) use ink::Ink;
pub(crate) use mark::{Glyph, Mark};
