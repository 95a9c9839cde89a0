//! What a view hands to the plot widget.

use std::f64::consts::TAU;

use crate::gui::theme::Ink;
use crate::plot::{Axis, Figure, Label, Series, Style};

/// A figure, with marks that keep their size on the screen.
pub(crate) struct Chart {
    pub(super) figure: Figure,
    pub(super) marks: Vec<Mark>,
    /// Where a vertical line is drawn.
    pub(super) cursor_x: Option<f64>,
    /// Whether it changes with the clock, and so can be recorded.
    pub(super) moves: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Glyph {
    /// Only a caption.
    None,
    /// Of this radius in points.
    Disc(f32),
    /// A disc in a ring.
    Encounter,
    Burn,
    Spacecraft,
    Sun,
}

/// A named place in a chart.
pub(crate) struct Mark {
    pub(super) at: [f64; 2],
    pub(super) glyph: Glyph,
    pub(super) ink: Ink,
    pub(super) title: String,
    pub(super) detail: String,
    /// An essential caption moves away to find room; another is dropped.
    pub(super) essential: bool,
}

impl Mark {
    pub(crate) fn new(at: [f64; 2], glyph: Glyph, ink: Ink) -> Self {
        Self {
            at,
            glyph,
            ink,
            title: String::new(),
            detail: String::new(),
            essential: false,
        }
    }

    /// Gives it a caption of one or two lines, which is always shown.
    pub(crate) fn captioned(self, title: impl Into<String>, detail: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            detail: detail.into(),
            essential: true,
            ..self
        }
    }

    /// Gives it a quiet caption, which is shown if there is room beside it.
    pub(crate) fn named(self, name: impl Into<String>) -> Self {
        Self {
            detail: name.into(),
            ..self
        }
    }
}

/// A closed ring of points about the origin.
pub(crate) fn circle(radius: f64) -> impl Iterator<Item = [f64; 2]> {
    (0..=120).map(move |step| {
        let (sin, cos) = (TAU * f64::from(step) / 120.0).sin_cos();
        [radius * cos, radius * sin]
    })
}

impl Chart {
    /// The title must differ from those of the other plots on the screen.
    pub(crate) fn new(title: &str, x: Axis, y: Axis) -> Self {
        let figure = Figure {
            title: title.into(),
            x,
            y,
            ..Figure::default()
        };
        Self {
            figure,
            marks: Vec::new(),
            cursor_x: None,
            moves: false,
        }
    }

    pub(crate) fn of(figure: Figure) -> Self {
        Self {
            figure,
            ..Self::new("", Axis::default(), Axis::default())
        }
    }

    pub(crate) fn with_equal_axes(mut self) -> Self {
        self.figure.equal_axes = true;
        self
    }

    pub(crate) fn moving(self) -> Self {
        Self {
            moves: true,
            ..self
        }
    }

    pub(crate) fn with_cursor(self, x: f64) -> Self {
        Self {
            cursor_x: Some(x),
            ..self
        }
    }

    /// Shows these points at first, instead of all the data.
    pub(crate) fn frame(&mut self, points: impl IntoIterator<Item = [f64; 2]>) {
        [self.figure.x.range, self.figure.y.range] = super::viewport::padded_ranges(points);
    }

    /// Adds a series. One without a name stays out of the legend.
    pub(crate) fn add(
        &mut self,
        name: &str,
        colour: Ink,
        style: Style,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) {
        self.figure
            .series
            .push(Series::new(name, colour, style, points));
    }

    /// Adds an arrow with a head of length `head`, to a chart with equal axes.
    pub(crate) fn arrow(&mut self, ink: Ink, [from, to]: [[f64; 2]; 2], head: f64) {
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let share = (head / dx.hypot(dy)).min(1.0);
        let base = [to[0] - share * dx, to[1] - share * dy];
        let barb = |side: f64| [base[0] - side * share * dy, base[1] + side * share * dx];
        self.add("", ink, Style::Line, [from, base]);
        self.add("", ink, Style::Filled, [to, barb(0.38), barb(-0.38)]);
    }

    pub(crate) fn mark(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    /// The figure to export, cropped to `ranges`, with the marks as points and labels.
    pub(super) fn into_figure(mut self, ranges: [[f64; 2]; 2]) -> Figure {
        for mark in std::mem::take(&mut self.marks) {
            if mark.glyph != Glyph::None {
                self.add("", mark.ink, Style::Points, [mark.at]);
            }
            if mark.essential {
                let text = format!("{} {}", mark.title, mark.detail).trim().to_owned();
                self.figure.labels.push(Label { at: mark.at, text });
            }
        }
        [self.figure.x.range, self.figure.y.range] = ranges.map(Some);
        self.figure
    }
}
