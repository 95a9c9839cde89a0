//! Paints a figure's tags, its marks and their captions.

use egui::text::LayoutJob;
use egui::{Color32, FontId, Painter, Pos2, Rect, Shape, TextFormat, Ui, Vec2, vec2};

use super::drawn::{area, position, rect, xy};
use crate::gui::theme::{self, palette};
use crate::plot::{Area, Glyph, Mark, Motion, Pane, Projection, Tag};

/// Around a caption's text, in points.
const PADDING: Vec2 = vec2(3.0, 1.0);

/// Returns where they are.
pub(super) fn paint_tags(
    ui: &Ui,
    painter: &Painter,
    tags: &[Tag],
    projection: &Projection,
) -> Vec<Area> {
    let (palette, mut areas) = (palette(ui), Vec::new());
    for tag in tags {
        let colour = theme::on_screen(ui, tag.colour).lerp_to_gamma(palette.text, 0.3);
        let text = painter.layout_no_wrap(tag.text.clone(), FontId::proportional(11.0), colour);
        let place = Rect::from_center_size(position(projection.place(tag.at)), text.size());
        if rect(projection.frame).contains_rect(place) {
            painter.rect_filled(place.expand2(vec2(2.0, -1.0)), 2, palette.canvas);
            painter.galley(place.min, text, colour);
            areas.push(area(place));
        }
    }
    areas
}

pub(super) fn paint(ui: &Ui, painter: &Painter, pane: &Pane, reserved: &[Area], motion: Motion) {
    let palette = palette(ui);
    let text_of = |mark: &Mark| painter.layout_job(caption(ui, mark));
    let size_of = |mark: &Mark| xy((text_of(mark).size() + 2.0 * PADDING).to_pos2());
    for caption in pane.captions(reserved, motion, size_of) {
        let place = rect(caption.area);
        painter.rect_filled(place, 3, palette.canvas.gamma_multiply(0.75));
        if let Some(leader) = caption.leader {
            painter.line_segment(leader.map(position), (1.0, palette.weak));
        }
        painter.galley(place.min + PADDING, text_of(caption.mark), palette.text);
    }
    for mark in &pane.marks {
        let at = position(pane.projection.place(mark.at));
        let colour = theme::on_screen(ui, mark.ink);
        paint_glyph(painter, mark.glyph, at, colour, palette.canvas);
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

fn paint_glyph(painter: &Painter, glyph: Glyph, at: Pos2, colour: Color32, canvas: Color32) {
    let disc = |radius, colour| {
        painter.circle_filled(at, radius, colour);
    };
    match glyph {
        Glyph::None => {}
        Glyph::Disc(radius) => disc(radius, colour),
        Glyph::Ring(radius) => {
            painter.circle_stroke(at, radius, ((0.3 * radius).max(1.2), colour));
        }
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
