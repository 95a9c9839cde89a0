//! A plot as data, without regard to who draws it.

use std::f64::consts::TAU;

use super::ink::Ink;
use super::mark::{Glyph, Mark};

/// A point that breaks a line.
pub(crate) const BREAK: [f64; 2] = [f64::NAN; 2];
/// Beyond this, a coordinate is taken for a failure.
const LARGEST: f64 = 1e30;
/// The margin on each side of the data, as a share of their extent.
const PADDING: f64 = 0.07;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Figure {
    /// In the window it must differ from those of the other plots on the screen.
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// Whether one unit is as long across as it is up.
    pub(crate) equal_axes: bool,
    /// Whether it changes with the clock, and so can be recorded.
    pub(crate) moves: bool,
    /// Later ones are drawn over earlier ones.
    pub(crate) series: Vec<Trace>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) tags: Vec<Tag>,
    /// Shown where there is room for it.
    pub(crate) inset: Option<Inset>,
}

/// A square about the origin. It shows the figure's series and marks, over its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inset {
    pub(crate) title: String,
    /// Half its side, in the figure's units.
    pub(crate) radius: f64,
    /// What is too small to be drawn in the whole figure.
    pub(crate) series: Vec<Trace>,
    pub(crate) marks: Vec<Mark>,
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
    Hidden,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Trace {
    /// Empty to stay out of the legend. Series of the same name share an entry.
    pub(crate) name: String,
    pub(crate) colour: Ink,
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
    /// A convex polygon.
    Filled,
}

/// Written on its line, in a gap, as the value of a contour is.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tag {
    pub(crate) at: [f64; 2],
    pub(crate) text: String,
    pub(crate) colour: Ink,
}

impl Axis {
    pub(crate) fn new(label: &str, scale: Scale) -> Self {
        Self {
            label: label.to_owned(),
            scale,
            range: None,
        }
    }

    pub(crate) fn linear(label: &str) -> Self {
        Self::new(label, Scale::Linear)
    }
}

impl Figure {
    pub(crate) fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            x,
            y,
            ..Self::default()
        }
    }

    pub(crate) fn against_time(title: &str, y: Axis) -> Self {
        Self::new(title, Axis::new("", Scale::Date), y)
    }

    pub(crate) fn with_equal_axes(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            equal_axes: true,
            ..Self::new(title, Axis::linear(x_label), Axis::linear(y_label))
        }
    }

    /// Adds a series. One without a name stays out of the legend.
    pub(crate) fn add(
        &mut self,
        name: &str,
        colour: Ink,
        style: Style,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) {
        self.series.push(Trace {
            name: name.to_owned(),
            colour,
            style,
            points: points.into_iter().collect(),
        });
    }

    /// Adds an arrow with a head of length `head`, to a figure with equal axes.
    pub(crate) fn arrow(&mut self, ink: Ink, [from, to]: [[f64; 2]; 2], head: f64) {
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let share = (head / dx.hypot(dy)).min(1.0);
        let base = [to[0] - share * dx, to[1] - share * dy];
        let barb = |side: f64| [base[0] - side * share * dy, base[1] + side * share * dx];
        self.add("", ink, Style::Line, [from, base]);
        self.add("", ink, Style::Filled, [to, barb(0.38), barb(-0.38)]);
    }

    /// Adds a mark, and returns it to be captioned.
    pub(crate) fn mark(&mut self, at: [f64; 2], glyph: Glyph, ink: Ink) -> &mut Mark {
        self.marks.push(Mark::new(at, glyph, ink));
        let last = self.marks.len() - 1;
        &mut self.marks[last]
    }

    /// Shows these points, instead of all the data.
    pub(crate) fn frame(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        self.crop(padded_ranges(points));
    }

    /// Shows just these values, across and up.
    pub(crate) fn crop(&mut self, ranges: [[f64; 2]; 2]) {
        [self.x.range, self.y.range] = ranges.map(Some);
    }

    /// What is shown, across and up. Whatever the data, each range is finite and not empty.
    pub(crate) fn ranges(&self) -> [[f64; 2]; 2] {
        let is_usable = |[low, high]: &[f64; 2]| low < high && (high - low).is_finite();
        let of_data = || {
            let points = self.series.iter().flat_map(|series| &series.points);
            let marks = self.marks.iter().map(|mark| mark.at);
            padded_ranges(points.copied().chain(marks))
        };
        let chosen = [self.x.range, self.y.range].map(|range| range.filter(is_usable));
        if let [Some(across), Some(up)] = chosen {
            return [across, up];
        }
        let of_data = of_data();
        [0, 1].map(|side| chosen[side].unwrap_or(of_data[side]))
    }

    /// The first series of each name.
    pub(crate) fn legend(&self) -> Vec<&Trace> {
        let mut entries: Vec<&Trace> = Vec::new();
        for series in self.series.iter().filter(|series| !series.name.is_empty()) {
            if entries.iter().all(|entry| entry.name != series.name) {
                entries.push(series);
            }
        }
        entries
    }
}

pub(crate) fn is_finite(point: &[f64; 2]) -> bool {
    point[0].is_finite() && point[1].is_finite()
}

/// The extent of the points along each axis, with a margin.
fn padded_ranges(points: impl IntoIterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let mut ranges = [[LARGEST, -LARGEST]; 2];
    for point in points.into_iter().filter(is_finite) {
        for ([low, high], value) in ranges.iter_mut().zip(point) {
            let value = value.clamp(-LARGEST, LARGEST);
            (*low, *high) = (low.min(value), high.max(value));
        }
    }
    ranges.map(|[low, high]| {
        let padding = match high - low {
            ..0.0 => return [0.0, 1.0],
            extent if extent > 2e-9 * low.abs() => PADDING * extent,
            _ => (0.05 * low.abs()).max(1e-3),
        };
        [low - padding, high + padding]
    })
}

/// A closed ring of points about the origin.
pub(crate) fn circle(radius: f64) -> impl Iterator<Item = [f64; 2]> {
    (0..=120).map(move |step| {
        let (sin, cos) = (TAU * f64::from(step) / 120.0).sin_cos();
        [radius * cos, radius * sin]
    })
}
