//! Lays a figure out as shapes on a page, so that its SVG and its PNG are the same picture.

use super::captions::Motion;
use super::clip::{self, Xy};
use super::figure::{Figure, Scale, Style, Tag, circle};
use super::ink::{self, Ink};
use super::inset::{Arrangement, Leeway, Pane};
use super::mark::{Glyph, Mark};
use super::projection::{Area, Projection};

/// The usual page, in points. Places on it are measured from its top left.
pub(super) const WIDTH: f64 = 960.0;
/// Two thirds of the width.
pub(super) const HEIGHT: f64 = 640.0;
/// The lengths of a dash and of the gap after it.
pub(super) const DASH: [f32; 2] = [6.0, 4.0];
/// Of ticks, captions and the legend.
const TEXT_SIZE: f64 = 13.0;
/// Of an entry in the legend.
const LINE_HEIGHT: f64 = 19.0;
/// As many as fit beside the frame.
const MAX_LEGEND_ENTRIES: usize = 26;
/// Of a line of a caption.
const CAPTION_LINE: f64 = 15.0;
/// Of a caption's second line, and of an inset's title.
const DETAIL_SIZE: f64 = 12.0;
/// Quieter than black, and still dark enough for small letters.
const DETAIL_INK: Ink = [82, 94, 115];
const PAPER: Ink = [255; 3];

pub(super) enum Primitive {
    Line {
        points: Vec<Xy>,
        colour: Ink,
        width: f64,
        is_dashed: bool,
    },
    Polygon {
        points: Vec<Xy>,
        colour: Ink,
    },
    Dot {
        centre: Xy,
        radius: f64,
        colour: Ink,
    },
    /// `at` is on the baseline.
    Text {
        at: Xy,
        text: String,
        size: f64,
        colour: Ink,
        anchor: TextAnchor,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TextAnchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

pub(super) struct Drawing {
    pub(super) title: String,
    /// Of the page.
    pub(super) size: Xy,
    pub(super) shapes: Vec<Primitive>,
    arrangement: Arrangement,
}

/// Generous for a typeface of the usual width, since an SVG's reader chooses the font.
fn text_width(text: &str, size: f64) -> f64 {
    // From the radicals of Chinese on, most letters are square.
    let ems = |letter: char| if letter < '\u{2e80}' { 0.58 } else { 1.0 };
    size * text.chars().map(ems).sum::<f64>()
}

/// The lines of a caption, each with its size and its colour.
fn caption_lines(mark: &Mark) -> impl Iterator<Item = (&str, f64, Ink)> {
    let lines = [
        (mark.title.as_str(), TEXT_SIZE, ink::BLACK),
        (mark.detail.as_str(), DETAIL_SIZE, DETAIL_INK),
    ];
    lines.into_iter().filter(|(text, ..)| !text.is_empty())
}

fn caption_size(mark: &Mark) -> Xy {
    caption_lines(mark).fold([0.0; 2], |[width, height], (text, size, _)| {
        [text_width(text, size).max(width), height + CAPTION_LINE]
    })
}

impl Figure {
    /// The length along x of one point of the page.
    pub(crate) fn units_per_page_point(&self) -> f64 {
        self.units_per_point_on([WIDTH, HEIGHT])
    }

    /// The same on a page of another size.
    pub(crate) fn units_per_point_on(&self, size: [f64; 2]) -> f64 {
        self.projection_on(size).units_per_point()[0]
    }

    pub(crate) fn arrangement_on(&self, size: Xy) -> Arrangement {
        self.arrange(self.projection_on(size), Leeway::Sliding, 0.0)
    }

    /// Within the axes' labels, and beside the legend.
    fn projection_on(&self, size: Xy) -> Projection {
        let legend_width = (self.legend().iter().take(MAX_LEGEND_ENTRIES))
            .map(|series| text_width(&series.name, TEXT_SIZE).min(220.0) + 44.0)
            .fold(12.0, f64::max);
        let projection = Projection {
            frame: Area {
                min: [92.0, 48.0],
                max: [size[0] - 20.0 - legend_width, size[1] - 58.0],
            },
            ranges: self.ranges(),
        };
        match self.equal_axes {
            true => projection.with_equal_scales(),
            false => projection,
        }
    }
}

impl Drawing {
    pub(super) fn of(figure: &Figure) -> Self {
        Self::sized(figure, [WIDTH, HEIGHT])
    }

    pub(super) fn sized(figure: &Figure, size: Xy) -> Self {
        Self::new(figure, size, Motion::Still)
    }

    pub(super) fn in_animation(figure: &Figure) -> Self {
        Self::new(figure, [WIDTH, HEIGHT], Motion::Playing)
    }

    fn new(figure: &Figure, size: Xy, motion: Motion) -> Self {
        let arrangement = figure.arrangement_on(size);
        let mut drawing = Self {
            title: figure.title.clone(),
            shapes: Vec::new(),
            size,
            arrangement,
        };
        drawing.draw_axes(figure);
        let whole = arrangement.whole_pane(figure);
        drawing.draw_series(&whole);
        let mut reserved = drawing.draw_tags(figure);
        let inset = arrangement.inset.map(|inset| inset.frame.grown(3.0));
        reserved.extend(arrangement.source().into_iter().chain(inset));
        for area in arrangement
            .source()
            .into_iter()
            .chain([whole.projection.frame])
        {
            let frame = whole.projection.frame.grown(0.01);
            for run in clip::line(&area.outline(), [frame.min, frame.max]) {
                drawing.line(run, ink::GREY, Style::Thin);
            }
        }
        drawing.draw_marks(&whole, &reserved, motion);
        if let Some((pane, inset)) = arrangement.inset_pane(figure).zip(figure.inset.as_ref()) {
            drawing.draw_inset(&pane, &inset.title, motion);
        }
        drawing.draw_legend(figure);
        drawing
    }

    fn text(&mut self, at: Xy, text: &str, size: f64, anchor: TextAnchor) {
        self.inked_text(at, text, (size, ink::BLACK), anchor);
    }

    fn inked_text(&mut self, at: Xy, text: &str, (size, colour): (f64, Ink), anchor: TextAnchor) {
        self.shapes.push(Primitive::Text {
            at,
            text: text.chars().take(110).collect(),
            size,
            colour,
            anchor,
        });
    }

    fn blank(&mut self, area: Area) {
        self.shapes.push(Primitive::Polygon {
            points: area.corners().into(),
            colour: PAPER,
        });
    }

    fn line(&mut self, points: Vec<Xy>, colour: Ink, style: Style) {
        let width = match style {
            Style::Line => 2.0,
            Style::Dashed => 1.5,
            _ => 1.0,
        };
        self.shapes.push(Primitive::Line {
            points,
            colour,
            width,
            is_dashed: style == Style::Dashed,
        });
    }

    fn draw_axes(&mut self, figure: &Figure) {
        let whole = self.arrangement.whole;
        let ([left, top], [right, bottom]) = (whole.frame.min, whole.frame.max);
        let [across, up] =
            [10.0 * self.size[0] / WIDTH, 13.0 * self.size[1] / HEIGHT].map(|ticks| ticks as usize);
        for (value, text) in figure.x.scale.ticks(whole.ranges[0], across) {
            let [x, _] = whole.place([value, 0.0]);
            self.line(vec![[x, top], [x, bottom]], ink::FAINT, Style::Thin);
            self.text([x, bottom + 19.0], &text, TEXT_SIZE, TextAnchor::Middle);
        }
        for (value, text) in figure.y.scale.ticks(whole.ranges[1], up) {
            let [_, y] = whole.place([0.0, value]);
            self.line(vec![[left, y], [right, y]], ink::FAINT, Style::Thin);
            self.text([left - 7.0, y + 4.5], &text, TEXT_SIZE, TextAnchor::End);
        }
        self.text([left, 31.0], &figure.title, 17.0, TextAnchor::Start);
        let x_label = match (figure.x.label.as_str(), figure.x.scale) {
            ("", Scale::Date) => "Date, UTC",
            (label, _) => label,
        };
        let (below, beside) = (
            [left.midpoint(right), self.size[1] - 14.0],
            [20.0, top.midpoint(bottom)],
        );
        self.text(below, x_label, 14.0, TextAnchor::Middle);
        self.text(beside, &figure.y.label, 14.0, TextAnchor::Upright);
    }

    fn draw_inset(&mut self, pane: &Pane, title: &str, motion: Motion) {
        let frame = pane.projection.frame;
        self.blank(frame);
        self.draw_series(pane);
        let width = (text_width(title, DETAIL_SIZE) + 4.0).min(frame.size()[0]);
        let heading = Area::from_corner(frame.min, [width, LINE_HEIGHT]);
        self.blank(heading);
        let start = [frame.min[0] + 5.0, frame.min[1] + 14.0];
        self.inked_text(start, title, (DETAIL_SIZE, DETAIL_INK), TextAnchor::Start);
        self.line(frame.outline(), ink::GREY, Style::Thin);
        self.draw_marks(pane, &[heading], motion);
    }

    fn dot(&mut self, centre: Xy, radius: f64, colour: Ink) {
        self.shapes.push(Primitive::Dot {
            centre,
            radius,
            colour,
        });
    }

    fn draw_glyph(&mut self, mark: &Mark, at: Xy) {
        let colour = mark.ink;
        match mark.glyph {
            Glyph::None => {}
            Glyph::Disc(radius) => self.dot(at, radius.into(), colour),
            Glyph::Ring(radius) => {
                let rim = circle(radius.into()).step_by(5);
                let points = rim.map(|[x, y]| [at[0] + x, at[1] + y]).collect();
                self.line(points, colour, Style::Line);
            }
            Glyph::Encounter | Glyph::Sun => self.dot(at, 5.5, colour),
            Glyph::Burn | Glyph::Spacecraft => {
                let corner = |offset: &[f32; 2]| [0, 1].map(|k| at[k] + f64::from(offset[k]));
                let points = mark.glyph.corners().iter().map(corner).collect();
                self.shapes.push(Primitive::Polygon { points, colour });
            }
        }
    }

    fn draw_series(&mut self, pane: &Pane) {
        let frame = pane.projection.frame;
        for series in &pane.series {
            let (points, colour) = (pane.projection.places(&series.points), series.colour);
            match series.style {
                Style::Points => {
                    for centre in points.into_iter().filter(|at| frame.contains(*at)) {
                        self.dot(centre, 4.0, colour);
                    }
                }
                Style::Filled => self.shapes.push(Primitive::Polygon {
                    points: clip::polygon(points, [frame.min, frame.max]),
                    colour,
                }),
                style => {
                    for run in clip::line(&points, [frame.min, frame.max]) {
                        self.line(run, colour, style);
                    }
                }
            }
        }
    }

    /// Returns where they are.
    fn draw_tags(&mut self, figure: &Figure) -> Vec<Area> {
        let (whole, mut gaps) = (self.arrangement.whole, Vec::new());
        for Tag { at, text, colour } in &figure.tags {
            let [x, y] = whole.place(*at);
            let gap = Area::around([x, y], [text_width(text, TEXT_SIZE) + 2.0, DETAIL_SIZE]);
            if whole.frame.encloses(gap) {
                self.blank(gap);
                let baseline = [x, y + 0.36 * DETAIL_SIZE];
                self.inked_text(baseline, text, (DETAIL_SIZE, *colour), TextAnchor::Middle);
                gaps.push(gap);
            }
        }
        gaps
    }

    fn draw_marks(&mut self, pane: &Pane, reserved: &[Area], motion: Motion) {
        for mark in &pane.marks {
            self.draw_glyph(mark, pane.projection.place(mark.at));
        }
        for caption in pane.captions(reserved, motion, caption_size) {
            if let Some(leader) = caption.leader {
                self.line(leader.into(), DETAIL_INK, Style::Thin);
            }
            // Its width is a guess, so the text is set against the side that faces the mark.
            let (Area { min, max }, [mark_x, _]) =
                (caption.area, pane.projection.place(caption.mark.at));
            let (x, anchor) = match (mark_x - min[0]) / (max[0] - min[0]) {
                ..0.25 => (min[0] + 1.0, TextAnchor::Start),
                0.75.. => (max[0] - 1.0, TextAnchor::End),
                _ => (min[0].midpoint(max[0]), TextAnchor::Middle),
            };
            for (row, (text, size, colour)) in (1..).zip(caption_lines(caption.mark)) {
                let baseline = min[1] + f64::from(row) * CAPTION_LINE - 3.0;
                self.inked_text([x, baseline], text, (size, colour), anchor);
            }
        }
    }

    fn draw_legend(&mut self, figure: &Figure) {
        let frame = self.arrangement.whole.frame;
        let entries = figure.legend().into_iter().take(MAX_LEGEND_ENTRIES);
        let x = frame.max[0] + 14.0;
        for (row, series) in (0..).map(f64::from).zip(entries) {
            let (y, colour) = (frame.min[1] + 10.0 + row * LINE_HEIGHT, series.colour);
            match series.style {
                Style::Points | Style::Filled => self.dot([x + 11.0, y], 4.0, colour),
                style => self.line(vec![[x, y], [x + 22.0, y]], colour, style),
            }
            self.text(
                [x + 29.0, y + 4.5],
                &format!("{:.30}", series.name),
                TEXT_SIZE,
                TextAnchor::Start,
            );
        }
    }
}
