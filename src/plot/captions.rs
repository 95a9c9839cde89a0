//! Finds each caption a place that leaves no doubt which mark it names: beside that mark and
//! nearer to it than to any other, or else at the end of a leader line.

use std::f64::consts::TAU;

use super::clip::Xy;
use super::figure::Style;
use super::inset::Pane;
use super::mark::{Glyph, Mark};
use super::projection::{Area, along, distance};

/// How far from its mark a caption may go, in points. Beyond the first it gets a leader line.
const DISTANCES: [f64; 8] = [2.0, 14.0, 24.0, 38.0, 56.0, 80.0, 110.0, 150.0];
/// So many places are tried around a mark at each distance.
const DIRECTIONS: u32 = 16;
/// The side of the squares in which lines are noted, in points.
const CELL: f64 = 4.0;
/// Marks nearer together than this are one place, which a caption beside either names.
const SAME_PLACE: f64 = 1.0;
/// Finding room for more would take long, and they could not be read.
const MOST_CAPTIONS: usize = 200;

// What a caption would rather not do, each as the distance that it would go to avoid it.
/// Cover one square of a bold line.
const COVERING_COST: f64 = 2.5;
/// Lead its line through such a square, where it would be lost.
const FOLLOWING_COST: f64 = 4.0;
/// Lead its line over a mark or a caption, for each square's length.
const CROSSING_COST: f64 = 25.0;
/// Lie as near another mark as its own. With a leader line it may.
const RIVAL_COST: f64 = 14.0;
/// How many squares of a bold line one square of a leader line counts for.
const LEADER_WEIGHT: u8 = 8;

/// Whether the clock runs. Marks that move with it must not push the essential captions about.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Motion {
    Still,
    Playing,
}

pub(crate) struct Caption<'a> {
    pub(crate) mark: &'a Mark,
    pub(crate) area: Area,
    /// From the mark's edge to the caption's.
    pub(crate) leader: Option<[Xy; 2]>,
}

impl Pane<'_> {
    /// None lies on another, on a mark or on what is `reserved`. One with no room is left out.
    pub(crate) fn captions(
        &self,
        reserved: &[Area],
        motion: Motion,
        mut size_of: impl FnMut(&Mark) -> Xy,
    ) -> Vec<Caption<'_>> {
        let marks = || self.marks.iter().map(|mark| &**mark);
        let mut named: Vec<&Mark> = marks().filter(|mark| mark.has_caption()).collect();
        if named.is_empty() {
            return Vec::new();
        }
        named.sort_by_key(|mark| !mark.essential);
        named.truncate(MOST_CAPTIONS);
        let (essential, quiet) = named.split_at(named.partition_point(|mark| mark.essential));
        let holds_still =
            |mark: &Mark| mark.essential || mark.glyph == Glyph::Sun || motion == Motion::Still;

        let mut room = Room::new(self.projection.frame.grown(-3.0), reserved);
        for series in self.series.iter().filter(|it| it.is_bold_line()) {
            (self.projection).trace(&series.points, room.frame, CELL, |at| room.note(at, 1));
        }
        let mut captions = Vec::new();
        for (group, are_still) in [(essential, true), (quiet, false)] {
            for mark in marks().filter(|mark| holds_still(mark) == are_still) {
                room.add_mark(self.projection.place(mark.at), mark.glyph.radius());
            }
            for &mark in group {
                let reach = if mark.essential { DISTANCES.len() } else { 1 };
                let at = self.projection.place(mark.at);
                let found = room.take(at, mark.glyph.radius(), size_of(mark), reach);
                captions.extend(found.map(|(area, leader)| Caption { mark, area, leader }));
            }
        }
        captions
    }
}

impl super::figure::Trace {
    fn is_bold_line(&self) -> bool {
        matches!(self.style, Style::Line | Style::Dashed | Style::Filled)
    }
}

/// A caption's area, and its leader line.
type Spot = (Area, Option<[Xy; 2]>);

/// The space that is left for captions.
struct Room {
    frame: Area,
    /// What a caption never covers.
    taken: Vec<Area>,
    marks: Vec<Xy>,
    /// What it would rather not cover: a weight for each square, row by row.
    lines: Vec<u8>,
    columns: usize,
}

impl Room {
    fn new(frame: Area, reserved: &[Area]) -> Self {
        let [columns, rows] = frame.size().map(|side| (side / CELL) as usize + 1);
        Self {
            frame,
            taken: reserved.to_vec(),
            marks: Vec::new(),
            lines: vec![0; columns * rows],
            columns,
        }
    }

    /// The column and the row of the square that is nearest to a place.
    fn cell(&self, at: Xy) -> [usize; 2] {
        let at = self.frame.nearest(at);
        [0, 1].map(|k| ((at[k] - self.frame.min[k]) / CELL) as usize)
    }

    fn note(&mut self, at: Xy, weight: u8) {
        let [column, row] = self.cell(at);
        let noted = &mut self.lines[row * self.columns + column];
        *noted = weight.max(*noted);
    }

    fn weight_in(&self, area: Area) -> f64 {
        let ([left, top], [right, bottom]) = (self.cell(area.min), self.cell(area.max));
        let rows = (top..=bottom).flat_map(|row| &self.lines[row * self.columns..][left..=right]);
        rows.map(|&weight| u32::from(weight)).sum::<u32>().into()
    }

    fn add_mark(&mut self, at: Xy, radius: f64) {
        self.marks.push(at);
        // A little less than its own square, whose corners would keep its own caption away.
        self.taken.push(Area::around(at, [1.6 * radius; 2]));
    }

    /// The cheapest free place among the first `reach` distances from a mark.
    fn take(&mut self, mark: Xy, radius: f64, size: Xy, reach: usize) -> Option<Spot> {
        let span = 2.0 * (radius + DISTANCES[reach - 1]) + size[0] + size[1];
        let near = Area::around(mark, [2.0 * span; 2]);
        let taken = Vec::from_iter(self.taken.iter().filter(|area| area.meets(near)));
        let is_rival = |at: &&Xy| near.contains(**at) && distance(**at, mark) > SAME_PLACE;
        let rivals = Vec::from_iter(self.marks.iter().filter(is_rival));

        let mut best: Option<(f64, Spot)> = None;
        for (ring, &gap) in DISTANCES[..reach].iter().enumerate() {
            if best.is_some_and(|(cost, _)| cost <= gap) {
                break;
            }
            for step in 0..DIRECTIONS {
                let (sin, cos) = (-TAU * f64::from(step) / f64::from(DIRECTIONS)).sin_cos();
                let (way, longer) = ([cos, sin], cos.abs().max(sin.abs()));
                let centre =
                    [0, 1].map(|k| mark[k] + way[k] * (radius + gap + size[k] / 2.0 / longer));
                let area = Area::around(centre, size);
                if !self.frame.encloses(area) || taken.iter().any(|other| other.meets(area)) {
                    continue;
                }
                let end = area.nearest(mark);
                let own = distance(end, mark);
                let rival = (rivals.iter().map(|at| area.distance_to(**at))).fold(span, f64::min);
                if ring == 0 && rival <= own {
                    continue;
                }
                let start = [0, 1].map(|k| mark[k] + (end[k] - mark[k]) * radius / own);
                let leader = (ring > 0).then_some([start, end]);
                let mut cost = gap + COVERING_COST * self.weight_in(area);
                if rival < own + CELL {
                    cost += RIVAL_COST;
                }
                for at in leader.iter().flat_map(|line| along(*line, CELL).skip(1)) {
                    cost += FOLLOWING_COST * self.weight_in(Area::around(at, [0.0; 2]));
                    if taken.iter().any(|other| other.contains(at)) {
                        cost += CROSSING_COST;
                    }
                }
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, (area, leader)));
                }
            }
        }
        let (_, (area, leader)) = best?;
        self.taken.push(area.grown(1.0));
        for at in leader.iter().flat_map(|line| along(*line, CELL / 2.0)) {
            self.note(at, LEADER_WEIGHT);
        }
        Some((area, leader))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: Xy = [76.0, 32.0];

    fn room() -> Room {
        Room::new(Area::from_corner([0.0; 2], [800.0, 360.0]), &[])
    }

    #[test]
    fn ten_captions_of_one_spot_all_find_places_apart() {
        let mut room = room();
        let mut take = || room.take([400.0, 100.0], 8.0, SIZE, DISTANCES.len());
        let places: Vec<Area> = (0..10).map(|_| take().unwrap().0).collect();
        for (index, place) in places.iter().enumerate() {
            assert!(room.frame.encloses(*place));
            assert!(places[..index].iter().all(|other| !other.meets(*place)));
        }
    }

    #[test]
    fn a_caption_keeps_off_the_path() {
        let (mark, mut room) = ([400.0, 180.0], room());
        along([[0.0, 180.0], [800.0, 180.0]], CELL).for_each(|at| room.note(at, 1));
        let (place, leader) = room.take(mark, 8.0, SIZE, DISTANCES.len()).unwrap();
        assert!(place.max[1] < 180.0 || place.min[1] > 180.0);
        assert!(place.distance_to(mark) < 15.0 && leader.is_none());
    }
}
