//! Paints a figure's tags and marks, and finds each caption a place where it covers no other.

use std::f32::consts::TAU;

use egui::text::LayoutJob;
use egui::{Color32, FontId, Painter, Pos2, Rect, Shape, TextFormat, Ui, Vec2, vec2};

use super::drawn::Drawn;
use crate::gui::theme::{self, palette};
use crate::plot::{Figure, Glyph, Mark};

/// How far from its mark a caption may go, in points. Beyond the first it gets a leader line.
const DISTANCES: [f32; 7] = [3.0, 18.0, 36.0, 58.0, 84.0, 115.0, 150.0];
/// So many places are tried around a mark at each distance.
const DIRECTIONS: usize = 12;
/// What it costs to cover one sample of a bold line, as a distance.
const COVERING_COST: f32 = 9.0;
/// The points between two samples of a line.
const SAMPLE_STEP: f32 = 7.0;

pub(super) fn paint(
    ui: &Ui,
    figure: &Figure,
    drawn: &Drawn,
    bold_lines: &[Vec<[f64; 2]>],
    tools: Rect,
    is_moving: bool,
) {
    let (frame, palette) = (drawn.frame(), palette(ui));
    let painter = ui.painter_at(frame);
    for tag in &figure.tags {
        let colour = theme::on_screen(ui, tag.colour).lerp_to_gamma(palette.text, 0.3);
        let text = painter.layout_no_wrap(tag.text.clone(), FontId::proportional(11.0), colour);
        let place = Rect::from_center_size(drawn.screen(tag.at), text.size());
        if frame.contains_rect(place) {
            painter.rect_filled(place.expand2(vec2(2.0, -1.0)), 2, palette.canvas);
            painter.galley(place.min, text, colour);
        }
    }
    let placed = figure
        .marks
        .iter()
        .map(|mark| (mark, drawn.screen(mark.at)));
    let mut marks: Vec<_> = placed.filter(|(_, at)| frame.contains(*at)).collect();
    for &(mark, at) in &marks {
        let colour = theme::on_screen(ui, mark.ink);
        paint_glyph(&painter, mark.glyph, at, colour, palette.canvas);
    }

    if marks.is_empty() {
        return;
    }
    // Marks that move with the clock must not push the essential captions about.
    marks.sort_by_key(|(mark, _)| !mark.essential);
    let fixed = marks
        .iter()
        .filter(|(mark, _)| mark.essential || mark.glyph == Glyph::Sun || !is_moving);
    let footprint = |&(mark, at): &(&Mark, Pos2)| {
        Rect::from_center_size(at, Vec2::splat(2.0 * radius(mark.glyph)))
    };
    let mut room = Room {
        frame: frame.shrink(3.0),
        named: marks
            .iter()
            .filter(|(mark, _)| mark.essential)
            .map(|(_, at)| *at)
            .collect(),
        taken: fixed.map(footprint).chain([tools]).collect(),
        lines: bold_lines
            .iter()
            .flat_map(|line| samples(line, drawn))
            .collect(),
    };
    for &(mark, at) in marks
        .iter()
        .filter(|(mark, _)| !mark.title.is_empty() || !mark.detail.is_empty())
    {
        let text = painter.layout_job(caption(ui, mark));
        let reach = if mark.essential { DISTANCES.len() } else { 1 };
        let Some(place) = room.take(at, radius(mark.glyph), text.size() + vec2(6.0, 2.0), reach)
        else {
            continue;
        };
        let (nearest, edge) = (place.clamp(at), radius(mark.glyph));
        if nearest.distance(at) > edge + DISTANCES[1] / 2.0 {
            let start = at + (nearest - at).normalized() * edge;
            painter.line_segment([start, nearest], (1.0, palette.weak.gamma_multiply(0.7)));
            room.lines.extend(between(start, nearest));
        }
        painter.rect_filled(place, 3, palette.canvas.gamma_multiply(0.75));
        painter.galley(place.min + vec2(3.0, 1.0), text, palette.text);
    }
}

fn caption(ui: &Ui, mark: &Mark) -> LayoutJob {
    let mut job = LayoutJob::default();
    job.append(
        &mark.title,
        0.0,
        TextFormat::simple(theme::bold_font(12.0), palette(ui).text),
    );
    let separator = if mark.title.is_empty() || mark.detail.is_empty() {
        ""
    } else {
        "\n"
    };
    let format = TextFormat::simple(FontId::proportional(theme::SMALL_SIZE), palette(ui).weak);
    job.append(&format!("{separator}{}", mark.detail), 0.0, format);
    job
}

fn radius(glyph: Glyph) -> f32 {
    match glyph {
        Glyph::None => 4.0,
        Glyph::Disc(radius) => radius + 1.0,
        Glyph::Encounter => 8.0,
        Glyph::Burn | Glyph::Spacecraft | Glyph::Sun => 6.0,
    }
}

fn paint_glyph(painter: &Painter, glyph: Glyph, at: Pos2, colour: Color32, canvas: Color32) {
    let disc = |radius, colour| {
        painter.circle_filled(at, radius, colour);
    };
    match glyph {
        Glyph::None => {}
        Glyph::Disc(radius) => disc(radius, colour),
        Glyph::Encounter => {
            painter.circle(at, 6.5, canvas, (1.3, colour));
            disc(4.0, colour);
        }
        Glyph::Burn | Glyph::Spacecraft => {
            let corners = glyph.corners().iter().map(|&offset| at + offset.into());
            painter.add(Shape::convex_polygon(
                corners.collect(),
                colour,
                (1.0, canvas),
            ));
        }
        Glyph::Sun => {
            for (radius, strength) in [(10.0, 0.08), (7.0, 0.18), (4.0, 1.0)] {
                disc(radius, colour.gamma_multiply(strength));
            }
        }
    }
}

fn samples(line: &[[f64; 2]], drawn: &Drawn) -> Vec<Pos2> {
    let mut samples: Vec<Pos2> = Vec::new();
    for &point in line {
        let at = drawn.screen(point);
        match samples.last() {
            Some(&last) => samples.extend(between(last, at)),
            None => samples.push(at),
        }
    }
    samples
}

/// Evenly spaced points after `from`, on the way to `to`.
fn between(from: Pos2, to: Pos2) -> impl Iterator<Item = Pos2> {
    let steps = (from.distance(to) / SAMPLE_STEP).min(1000.0) as usize;
    (1..=steps).map(move |step| from + (to - from).normalized() * SAMPLE_STEP * step as f32)
}

/// The space that is left for captions.
struct Room {
    frame: Rect,
    /// What a caption never covers.
    taken: Vec<Rect>,
    /// What it would rather not cover.
    lines: Vec<Pos2>,
    /// The marks with essential captions, beside which another's would mislead.
    named: Vec<Pos2>,
}

impl Room {
    /// The cheapest free place among the first `reach` distances from a mark.
    fn take(&mut self, mark: Pos2, radius: f32, size: Vec2, reach: usize) -> Option<Rect> {
        let mut best: Option<(f32, Rect)> = None;
        for &distance in &DISTANCES[..reach] {
            for step in 0..DIRECTIONS {
                if best.is_some_and(|(cost, _)| cost <= distance) {
                    break;
                }
                let direction = Vec2::angled(-TAU * step as f32 / DIRECTIONS as f32);
                let side = direction / direction.abs().max_elem();
                let place = Rect::from_center_size(
                    mark + direction * (radius + distance) + side * size / 2.0,
                    size,
                );
                if !self.frame.contains_rect(place)
                    || self.taken.iter().any(|taken| taken.intersects(place))
                {
                    continue;
                }
                let cost = distance + COVERING_COST * self.covered(mark, radius, place) as f32;
                if best.is_none_or(|(least, _)| cost < least) {
                    best = Some((cost, place));
                }
            }
        }
        let (_, place) = best?;
        self.taken.push(place.expand(1.0));
        Some(place)
    }

    /// How much a caption hides, its leader line crosses, and it seems to name another mark.
    fn covered(&self, mark: Pos2, radius: f32, place: Rect) -> usize {
        let leader = between(mark, place.clamp(mark)).filter(|at| at.distance(mark) > 1.5 * radius);
        let crossed = leader.filter(|&at| self.taken.iter().any(|taken| taken.contains(at)));
        let own = place.distance_to_pos(mark).min(DISTANCES[2]);
        let rivals = self
            .named
            .iter()
            .filter(|&&at| place.distance_to_pos(at) < own - 1.0);
        self.lines.iter().filter(|&&at| place.contains(at)).count()
            + 3 * crossed.count()
            + 6 * rivals.count()
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    fn room(lines: Vec<Pos2>) -> Room {
        Room {
            frame: Rect::from_min_size(Pos2::ZERO, vec2(800.0, 360.0)),
            taken: Vec::new(),
            named: Vec::new(),
            lines,
        }
    }

    #[test]
    fn ten_captions_of_one_spot_all_find_places_apart() {
        let mut room = room(Vec::new());
        let places: Vec<_> = (0..10)
            .map(|_| {
                room.take(pos2(400.0, 100.0), 8.0, vec2(76.0, 32.0), DISTANCES.len())
                    .unwrap()
            })
            .collect();
        for (index, place) in places.iter().enumerate() {
            assert!(room.frame.contains_rect(*place));
            assert!(
                places[..index]
                    .iter()
                    .all(|other| !other.intersects(*place))
            );
        }
    }

    #[test]
    fn a_caption_keeps_off_the_path() {
        let mark = pos2(400.0, 180.0);
        let mut room = room(between(pos2(0.0, 180.0), pos2(800.0, 180.0)).collect());
        let place = room
            .take(mark, 8.0, vec2(76.0, 32.0), DISTANCES.len())
            .unwrap();
        assert!(!place.y_range().contains(180.0) && place.distance_to_pos(mark) < 15.0);
    }
}
