//! Paints what lies within a plot's axes: the whole figure, and over it the inset.

use egui::{FontId, Stroke, StrokeKind, Ui, vec2};

use super::drawn::{area, rect};
use super::{marks, series};
use crate::gui::theme::{self, palette};
use crate::plot::{Area, Arrangement, Figure, Motion, ink};

/// How a figure is painted on this frame.
pub(super) struct Manner {
    pub(super) line_scale: f32,
    pub(super) motion: Motion,
    /// The plot's buttons, and the view's heading.
    pub(super) reserved: [Area; 2],
}

pub(super) fn paint(ui: &Ui, figure: &Figure, arrangement: &Arrangement, manner: &Manner) {
    let palette = palette(ui);
    let whole = arrangement.whole_pane(figure);
    let painter = ui.painter_at(rect(whole.projection.frame));
    let edge = Stroke::new(1.0, theme::on_screen(ui, ink::GREY));
    series::paint(ui, &painter, &whole, manner.line_scale);
    let mut reserved = marks::paint_tags(ui, &painter, &figure.tags, &whole.projection);
    reserved.extend(manner.reserved);
    if let Some((source, inset)) = arrangement.source().zip(arrangement.inset) {
        painter.rect_stroke(rect(source), 0, edge, StrokeKind::Middle);
        reserved.extend([source, inset.frame.grown(3.0)]);
    }
    marks::paint(ui, &painter, &whole, &reserved, manner.motion);

    let Some((pane, inset)) = arrangement.inset_pane(figure).zip(figure.inset.as_ref()) else {
        return;
    };
    let frame = rect(pane.projection.frame);
    painter.rect(frame, 0, palette.canvas, edge, StrokeKind::Outside);
    let painter = painter.with_clip_rect(frame);
    series::paint(ui, &painter, &pane, manner.line_scale);
    let font = FontId::proportional(theme::SMALL_SIZE);
    let title = painter.layout(
        inset.title.clone(),
        font,
        palette.weak,
        frame.width() - 10.0,
    );
    let heading = egui::Rect::from_min_size(frame.min, title.size() + vec2(10.0, 6.0));
    painter.rect_filled(heading, 0, palette.canvas.gamma_multiply(0.75));
    painter.galley(heading.min + vec2(5.0, 3.0), title, palette.weak);
    marks::paint(ui, &painter, &pane, &[area(heading)], manner.motion);
}
