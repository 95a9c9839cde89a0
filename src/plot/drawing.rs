//! Lays a figure out as shapes on a page, so that its SVG and its PNG are the same picture.

use super::{Axis, Figure, Series, Style};

pub(super) const WIDTH: f64 = 960.0;
pub(super) const HEIGHT: f64 = 640.0;
pub(super) const DASH: [f32; 2] = [6.0, 4.0];
const TEXT_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 19.0;
const INK: [u8; 3] = [30, 34, 42];
const FRAME: [u8; 3] = [120, 126, 138];
const GRID: [u8; 3] = [230, 232, 237];
const MAX_LEGEND_ENTRIES: usize = 26;

/// From the top left of the page.
pub(super) type Point = [f64; 2];

pub(super) enum Shape {
    Line {
        points: Vec<Point>,
        colour: [u8; 3],
        width: f64,
        is_dashed: bool,
    },
    Polygon {
        points: Vec<Point>,
        colour: [u8; 3],
    },
    Dot {
        centre: Point,
        radius: f64,
        colour: [u8; 3],
    },
    /// `at` is on the baseline.
    Text {
        at: Point,
        text: String,
        size: f64,
        colour: [u8; 3],
        anchor: Anchor,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

pub(super) struct Drawing {
    pub(super) title: String,
    pub(super) shapes: Vec<Shape>,
    /// The plot's top left and bottom right corners.
    frame: [Point; 2],
    /// The values that the frame spans, across and up.
    ranges: [[f64; 2]; 2],
}

/// Generous for a typeface of the usual width, since an SVG's reader chooses the font.
fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * TEXT_SIZE * 0.58
}

fn range_of(axis: &Axis, values: impl Iterator<Item = f64>) -> [f64; 2] {
    if let Some(range) = axis
        .range
        .filter(|[low, high]| low < high && (high - low).is_finite())
    {
        return range;
    }
    let [low, high] = values
        .filter(|value| value.abs() < 1e300)
        .fold([f64::MAX, f64::MIN], |[low, high], value| {
            [low.min(value), high.max(value)]
        });
    let margin = if low < high {
        (high - low) * 0.05
    } else {
        low.abs().max(1.0) * 0.05
    };
    if low <= high {
        [low - margin, high + margin]
    } else {
        [0.0, 1.0]
    }
}

impl Drawing {
    pub(super) fn of(figure: &Figure) -> Self {
        let legend = legend_entries(figure);
        let legend_width = legend
            .iter()
            .map(|series| text_width(&series.name).min(220.0) + 44.0)
            .fold(12.0, f64::max);
        let values = |axis: usize| {
            figure
                .series
                .iter()
                .flat_map(|series| &series.points)
                .map(move |point| point[axis])
        };
        let mut drawing = Self {
            title: figure.title.clone(),
            shapes: Vec::new(),
            frame: [[92.0, 48.0], [WIDTH - 20.0 - legend_width, HEIGHT - 58.0]],
            ranges: [
                range_of(&figure.x, values(0)),
                range_of(&figure.y, values(1)),
            ],
        };
        if figure.equal_axes {
            drawing.equalise_axes();
        }
        drawing.draw_axes(figure);
        for series in &figure.series {
            drawing.draw_series(series);
        }
        drawing.draw_tags(figure);
        drawing.draw_frame();
        drawing.draw_labels(figure);
        drawing.draw_legend(&legend);
        drawing
    }

    fn equalise_axes(&mut self) {
        let length = |axis: usize| self.frame[1][axis] - self.frame[0][axis];
        let per_point = |axis: usize| (self.ranges[axis][1] - self.ranges[axis][0]) / length(axis);
        let scale = per_point(0).max(per_point(1));
        self.ranges = [0, 1].map(|axis| {
            let middle = self.ranges[axis][0].midpoint(self.ranges[axis][1]);
            [-0.5, 0.5].map(|side| middle + side * scale * length(axis))
        });
    }

    fn on_page(&self, value: [f64; 2]) -> Point {
        let share = |axis: usize| {
            (value[axis] - self.ranges[axis][0]) / (self.ranges[axis][1] - self.ranges[axis][0])
        };
        let [[left, top], [right, bottom]] = self.frame;
        [
            left + share(0) * (right - left),
            bottom - share(1) * (bottom - top),
        ]
    }

    fn is_inside(&self, point: Point) -> bool {
        (0..2).all(|axis| (self.frame[0][axis]..=self.frame[1][axis]).contains(&point[axis]))
    }

    fn text(&mut self, at: Point, text: &str, size: f64, anchor: Anchor) {
        self.shapes.push(Shape::Text {
            at,
            text: text.chars().take(110).collect(),
            size,
            colour: INK,
            anchor,
        });
    }

    fn line(&mut self, points: Vec<Point>, colour: [u8; 3], style: Style) {
        let width = match style {
            Style::Line => 2.0,
            Style::Dashed => 1.5,
            _ => 1.0,
        };
        self.shapes.push(Shape::Line {
            points,
            colour,
            width,
            is_dashed: style == Style::Dashed,
        });
    }

    fn draw_axes(&mut self, figure: &Figure) {
        let [[left, top], [right, bottom]] = self.frame;
        for (value, text) in figure.x.scale.ticks(self.ranges[0], 10) {
            let [x, _] = self.on_page([value, 0.0]);
            self.line(vec![[x, top], [x, bottom]], GRID, Style::Thin);
            self.text([x, bottom + 19.0], &text, TEXT_SIZE, Anchor::Middle);
        }
        for (value, text) in figure.y.scale.ticks(self.ranges[1], 13) {
            let [_, y] = self.on_page([0.0, value]);
            self.line(vec![[left, y], [right, y]], GRID, Style::Thin);
            self.text([left - 7.0, y + 4.5], &text, TEXT_SIZE, Anchor::End);
        }
        self.text([left, 31.0], &figure.title, 17.0, Anchor::Start);
        self.text(
            [left.midpoint(right), HEIGHT - 14.0],
            &figure.x.label,
            14.0,
            Anchor::Middle,
        );
        self.text(
            [20.0, top.midpoint(bottom)],
            &figure.y.label,
            14.0,
            Anchor::Upright,
        );
    }

    fn draw_frame(&mut self) {
        let [[left, top], [right, bottom]] = self.frame;
        self.line(
            vec![
                [left, top],
                [right, top],
                [right, bottom],
                [left, bottom],
                [left, top],
            ],
            FRAME,
            Style::Thin,
        );
    }

    fn draw_series(&mut self, series: &Series) {
        let points: Vec<Point> = series
            .points
            .iter()
            .map(|value| self.on_page(*value))
            .collect();
        let colour = series.colour;
        match series.style {
            Style::Points => {
                let inside: Vec<Point> = points
                    .into_iter()
                    .filter(|point| self.is_inside(*point))
                    .collect();
                self.shapes
                    .extend(inside.into_iter().map(|centre| Shape::Dot {
                        centre,
                        radius: 4.0,
                        colour,
                    }));
            }
            Style::Filled => self.shapes.push(Shape::Polygon {
                points: crate::plot::clip::polygon(points, self.frame),
                colour,
            }),
            style => {
                for run in crate::plot::clip::line(&points, self.frame) {
                    self.line(run, colour, style);
                }
            }
        }
    }

    fn draw_tags(&mut self, figure: &Figure) {
        const SIZE: f64 = 12.0;
        for (tag, colour) in &figure.tags {
            let ([x, y], half) = (
                self.on_page(tag.at),
                [text_width(&tag.text) / 2.0 + 1.0, SIZE / 2.0],
            );
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
                .map(|side| [x + side[0] * half[0], y + side[1] * half[1]]);
            if corners.iter().all(|corner| self.is_inside(*corner)) {
                self.shapes.push(Shape::Polygon {
                    points: corners.into(),
                    colour: [255; 3],
                });
                self.shapes.push(Shape::Text {
                    at: [x, y + 0.36 * SIZE],
                    text: tag.text.clone(),
                    size: SIZE,
                    colour: *colour,
                    anchor: Anchor::Middle,
                });
            }
        }
    }

    /// Each goes beside its point, or on the nearest free line above or below.
    fn draw_labels(&mut self, figure: &Figure) {
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for label in figure.labels.iter().take(500) {
            let (point, width) = (self.on_page(label.at), text_width(&label.text));
            if !self.is_inside(point) {
                continue;
            }
            let fits_right = point[0] + 9.0 + width < self.frame[1][0];
            let x = if fits_right {
                point[0] + 9.0
            } else {
                point[0] - 9.0 - width
            };
            let is_free = |y: &f64| {
                let is_clear_of = |(at, other_width): &(Point, f64)| {
                    (at[1] - y).abs() >= TEXT_SIZE + 2.0
                        || x > at[0] + other_width
                        || at[0] > x + width
                };
                self.is_inside([point[0], y - TEXT_SIZE])
                    && self.is_inside([point[0], *y])
                    && taken.iter().all(is_clear_of)
            };
            let offsets = (0..24)
                .map(|step| f64::from((step + 1) / 2 * if step % 2 == 0 { -16 } else { 16 }));
            let Some(y) = offsets.map(|offset| point[1] - 6.0 + offset).find(is_free) else {
                continue;
            };
            taken.push(([x, y], width));
            let (edge, anchor) = if fits_right {
                (x, Anchor::Start)
            } else {
                (x + width, Anchor::End)
            };
            if (y - point[1]).abs() > TEXT_SIZE {
                self.line(vec![point, [edge, y - 4.0]], FRAME, Style::Thin);
            }
            self.text([edge, y], &label.text, TEXT_SIZE, anchor);
        }
    }

    fn draw_legend(&mut self, entries: &[&Series]) {
        let x = self.frame[1][0] + 14.0;
        for (row, series) in (0..).map(f64::from).zip(entries) {
            let (y, colour) = (self.frame[0][1] + 10.0 + row * LINE_HEIGHT, series.colour);
            match series.style {
                Style::Points | Style::Filled => self.shapes.push(Shape::Dot {
                    centre: [x + 11.0, y],
                    radius: 4.0,
                    colour,
                }),
                style => self.line(vec![[x, y], [x + 22.0, y]], colour, style),
            }
            self.text(
                [x + 29.0, y + 4.5],
                &format!("{:.30}", series.name),
                TEXT_SIZE,
                Anchor::Start,
            );
        }
    }
}

fn legend_entries(figure: &Figure) -> Vec<&Series> {
    let mut entries: Vec<&Series> = Vec::new();
    for series in figure
        .series
        .iter()
        .filter(|series| !series.name.is_empty() && !series.points.is_empty())
    {
        if entries.len() < MAX_LEGEND_ENTRIES
            && entries.iter().all(|entry| entry.name != series.name)
        {
            entries.push(series);
        }
    }
    entries
}
