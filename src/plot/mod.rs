//! A plot described without regard to who draws it, and its export as SVG and PNG.

mod clip;
mod drawing;
pub(crate) mod gif;
mod palette;
mod png;
mod svg;
#[cfg(test)]
mod tests;
mod ticks;

use crate::formats::FileError;
use drawing::Drawing;
pub(crate) use gif::{FRAMES, animate};
pub use palette::Palette;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Figure {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// Whether one unit is as long across as it is up.
    pub(crate) equal_axes: bool,
    /// Later ones are drawn over earlier ones.
    pub(crate) series: Vec<Series>,
    pub(crate) labels: Vec<Label>,
    /// Written on their lines, in a gap and in their colours, as the values of contours are.
    pub(crate) tags: Vec<(Label, [u8; 3])>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Axis {
    pub(crate) label: String,
    pub(crate) scale: Scale,
    /// By default, all the data.
    pub(crate) range: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scale {
    #[default]
    Linear,
    /// The values are already logarithms.
    Log10,
    /// The values are seconds of TDB since J2000.
    Date,
    /// No ticks and no grid.
    #[cfg_attr(
        not(feature = "gui"),
        allow(dead_code, reason = "the window's plots use it")
    )]
    Hidden,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Series {
    /// Empty to stay out of the legend. Series of the same name share an entry.
    pub(crate) name: String,
    pub(crate) colour: [u8; 3],
    pub(crate) style: Style,
    /// One that is not finite breaks the line.
    pub(crate) points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Line,
    Thin,
    Dashed,
    Points,
    #[cfg_attr(
        not(feature = "gui"),
        allow(dead_code, reason = "the window's plots use it")
    )]
    Filled,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub(crate) at: [f64; 2],
    pub(crate) text: String,
}

impl Axis {
    pub(crate) fn new(label: &str, scale: Scale) -> Self {
        Self {
            label: label.to_owned(),
            scale,
            range: None,
        }
    }
}

impl Series {
    pub(crate) fn new(
        name: &str,
        colour: [u8; 3],
        style: Style,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            colour,
            style,
            points: points.into_iter().collect(),
        }
    }
}

impl Figure {
    pub(crate) fn svg(&self) -> String {
        svg::write(&Drawing::of(self))
    }

    pub(crate) fn png(&self) -> Result<Vec<u8>, FileError> {
        png::write(&Drawing::of(self))
    }
}
