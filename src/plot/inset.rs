//! The middle of a map magnified in a corner, and what each of the two panes then shows.

use std::borrow::Cow;

use super::clip::Xy;
use super::figure::{Figure, Style, Trace};
use super::mark::{Glyph, Mark};
use super::projection::{Area, Projection};

/// Between an inset and the frame, in points.
const MARGIN: f64 = 8.0;
/// Between an inset and a path.
const PATH_CLEARANCE: f64 = 12.0;
/// Between an inset and a mark, which needs room for its caption.
const MARK_CLEARANCE: f64 = 40.0;
/// A smaller inset could not be read.
const LEAST_SIDE: f64 = 140.0;
/// An inset is this large where there is room, however small the part that it shows.
const USUAL_SIDE: f64 = 240.0;
/// A smaller inset has room only for the first line of each caption.
const LEAST_DETAILED_SIDE: f64 = 200.0;
/// Of the frame's longer side.
const LARGEST_SHARE: f64 = 0.45;
/// Less is not worth the room, and more is not needed.
const MAGNIFICATION: [f64; 2] = [1.5, 3.5];
/// The map leaves the middle of its frame only for an inset that is so much larger.
const SLIDING_GAIN: f64 = 1.1;

/// Whether the whole figure may move aside, within its frame, to make room for the inset.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leeway {
    Fixed,
    Sliding,
}

/// Where a figure and its inset lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arrangement {
    pub(crate) whole: Projection,
    pub(crate) inset: Option<Projection>,
}

/// What is drawn in one frame: the whole figure's, or the inset's.
pub(crate) struct Pane<'a> {
    pub(crate) projection: Projection,
    pub(crate) series: Vec<&'a Trace>,
    /// Those in sight.
    pub(crate) marks: Vec<Cow<'a, Mark>>,
}

impl Figure {
    /// Puts the inset in the corner where it can be largest and hide no path, if there is one.
    /// It keeps `buttons_height` below the top right corner.
    pub(crate) fn arrange(
        &self,
        whole: Projection,
        leeway: Leeway,
        buttons_height: f64,
    ) -> Arrangement {
        let plain = Arrangement { whole, inset: None };
        let Some(inset) = &self.inset else {
            return plain;
        };
        let ranges = [[-inset.radius, inset.radius]; 2];
        let (source, room) = (whole.area_of(ranges), whole.frame.grown(-MARGIN));
        if !whole.frame.contains(whole.place([0.0; 2])) {
            return plain;
        }
        let [least, enough] = MAGNIFICATION.map(|times| times * source.size()[0]);
        let [width, height] = room.size();
        let largest = (enough.max(USUAL_SIDE)).min(LARGEST_SHARE * width.max(height));

        let subject = whole.area_of(self.ranges());
        let slack = [0, 1].map(|k| match leeway {
            Leeway::Fixed => 0.0,
            Leeway::Sliding => ((whole.frame.size()[k] - subject.size()[k]) / 2.0).max(0.0),
        });
        let obstacles = self.obstacles(&whole, source, slack[0].max(slack[1]));
        let (mut best, mut to_beat) = (plain, least.max(LEAST_SIDE));
        for share in [0.0, 0.5, 1.0] {
            // In the order of preference, each with the way into the frame.
            for (index, inwards) in [
                (0, [1.0, 1.0]),
                (3, [1.0, -1.0]),
                (2, [-1.0, -1.0]),
                (1, [-1.0, 1.0]),
            ] {
                let mut corner = room.corners()[index];
                let drop = if index == 1 { buttons_height } else { 0.0 };
                corner[1] += drop;
                let slide = [0, 1].map(|k| share * slack[k] * inwards[k]);
                let free = obstacles.iter().map(|(at, clearance)| {
                    let [x, y] = [0, 1].map(|k| (at[k] + slide[k] - corner[k]) * inwards[k]);
                    x.max(y) - clearance
                });
                let side = free.fold(largest.min(width).min(height - drop), f64::min);
                if side >= to_beat {
                    let centre = [0, 1].map(|k| corner[k] + inwards[k] * side / 2.0);
                    let frame = Area::around(centre, [side; 2]);
                    best = Arrangement {
                        whole: whole.slid(slide),
                        inset: Some(Projection { frame, ranges }),
                    };
                    to_beat = SLIDING_GAIN * side;
                }
            }
        }
        best
    }

    /// The places that an inset must not hide, each with its clearance, as far as `beyond` the frame.
    fn obstacles(&self, whole: &Projection, source: Area, beyond: f64) -> Vec<(Xy, f64)> {
        let mut places: Vec<_> = source.corners().map(|at| (at, PATH_CLEARANCE)).into();
        for series in self.series.iter().filter(|it| it.style != Style::Thin) {
            let within = whole.frame.grown(beyond);
            whole.trace(&series.points, within, PATH_CLEARANCE, |at| {
                places.push((at, PATH_CLEARANCE));
            });
        }
        let captioned = self.marks.iter().filter(|mark| mark.essential);
        places.extend(captioned.map(|mark| (whole.place(mark.at), MARK_CLEARANCE)));
        places
    }
}

impl Arrangement {
    /// The part of the whole figure that the inset shows.
    pub(crate) fn source(&self) -> Option<Area> {
        Some(self.whole.area_of(self.inset?.ranges))
    }

    /// What the inset shows is small here, and has no caption.
    pub(crate) fn whole_pane<'a>(&self, figure: &'a Figure) -> Pane<'a> {
        let source = self.source();
        let marks = figure.marks.iter().filter_map(|mark| {
            let at = self.whole.place(mark.at);
            let is_hidden = self.inset.is_some_and(|inset| inset.frame.contains(at));
            let shown = match source.is_some_and(|source| source.contains(at)) {
                true => Cow::Owned(Mark::new(mark.at, mark.glyph.in_miniature(), mark.ink)),
                false => Cow::Borrowed(mark),
            };
            (self.whole.frame.contains(at) && !is_hidden).then_some(shown)
        });
        Pane {
            projection: self.whole,
            series: figure.series.iter().collect(),
            marks: marks.collect(),
        }
    }

    pub(crate) fn inset_pane<'a>(&self, figure: &'a Figure) -> Option<Pane<'a>> {
        let (projection, inset) = self.inset.zip(figure.inset.as_ref())?;
        let is_repeated = |mark: &Mark| {
            (inset.marks.iter()).any(|own| (own.at, own.glyph) == (mark.at, mark.glyph))
        };
        let marks = (inset.marks.iter())
            .chain(figure.marks.iter().filter(|mark| !is_repeated(mark)))
            .filter(|mark| projection.frame.contains(projection.place(mark.at)))
            .map(
                |mark| match projection.frame.size()[0] < LEAST_DETAILED_SIDE {
                    true => Cow::Owned(Mark {
                        detail: String::new(),
                        ..mark.clone()
                    }),
                    false => Cow::Borrowed(mark),
                },
            );
        let shared = (figure.series.iter()).filter(|series| !inset.series.contains(series));
        Some(Pane {
            projection,
            series: inset.series.iter().chain(shared).collect(),
            marks: marks.collect(),
        })
    }
}

impl Glyph {
    fn in_miniature(self) -> Self {
        match self {
            Self::Ring(radius) => Self::Ring(radius.min(3.0)),
            Self::Disc(radius) => Self::Disc(radius.min(2.0)),
            Self::Burn => Self::None,
            other => other,
        }
    }
}
