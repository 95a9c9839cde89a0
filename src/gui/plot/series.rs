//! Paints a figure's series, and reads out the point under the pointer.

use egui::{Color32, Mesh, Painter, PopupAnchor, Pos2, Shape, Stroke, Tooltip, Ui};

use super::bundle::Bundle;
use super::drawn::{Drawn, position, xy};
use super::lines::{self, OVERHANG_POINTS};
use crate::gui::theme::{self, palette};
use crate::plot::{Axis, Figure, Pane, Scale, Style, clip, distance};
use crate::report::text;

const DOT_RADIUS: f32 = 3.0;
/// The lengths of a dash and of the gap after it, in points.
const DASH: [f32; 2] = [7.0, 4.3];
/// Thin lines with more points than this in all are painted as a bundle.
const MOST_STROKED_POINTS: usize = 8000;
/// A point is read out within so many points of the pointer.
const HOVER_POINTS: f64 = 12.0;

pub(super) fn paint(ui: &Ui, painter: &Painter, pane: &Pane, line_scale: f32) {
    let projection = &pane.projection;
    let frame = projection.frame.grown(OVERHANG_POINTS);
    let mut shapes = Vec::new();
    let thin = pane.series.iter().filter(|it| it.style == Style::Thin);
    let thin_points: usize = thin.map(|series| series.points.len()).sum();
    let mut bundle =
        (thin_points > MOST_STROKED_POINTS).then(|| Bundle::new(ui.ctx(), thin_points));
    for series in &pane.series {
        let colour = theme::on_screen(ui, series.colour);
        let stroke = |width: f32| Stroke::new(width * line_scale, colour);
        if let Some(bundle) = &mut bundle {
            if series.style == Style::Thin {
                lines::visible_runs(&series.points, projection, |run| {
                    bundle.add(&run, stroke(1.0))
                });
                continue;
            }
            shapes.extend(bundle.take());
        }
        let mut solid = |width| {
            lines::visible_runs(&series.points, projection, |run| {
                shapes.push(Shape::line(run, stroke(width)));
            });
        };
        match series.style {
            Style::Line => solid(2.0),
            Style::Thin => solid(1.0),
            Style::Dashed => lines::visible_runs(&series.points, projection, |run| {
                Shape::dashed_line_many(&run, stroke(1.6), DASH[0], DASH[1], &mut shapes);
            }),
            // Without an outline, a disc is two triangles with a texture.
            Style::Points => shapes.extend(
                (series.points.iter().map(|&value| projection.place(value)))
                    .filter(|&at| frame.contains(at))
                    .map(|at| Shape::circle_filled(position(at), DOT_RADIUS * line_scale, colour)),
            ),
            Style::Filled => {
                let places = projection.places(&series.points);
                let cut = clip::polygon(places, [frame.min, frame.max]);
                let mut corners: Vec<_> = cut.into_iter().map(position).collect();
                // A side of no length has no normal to smooth it along.
                corners.dedup_by(|a, b| a.distance_sq(*b) < 0.01);
                if matches!(corners[..], [first, .., last] if first.distance_sq(last) < 0.01) {
                    corners.pop();
                }
                shapes.push(patch(corners, colour));
            }
        }
    }
    shapes.extend(bundle.and_then(|mut bundle| bundle.take()));
    painter.extend(shapes);
}

/// A convex polygon. Smoothing would draw a sharp corner out into a spike, so a sliver goes without.
fn patch(corners: Vec<Pos2>, colour: Color32) -> Shape {
    /// The cosine of a turn by 150°.
    const SHARP: f32 = -0.87;
    let count = corners.len();
    let side = |from: usize| (corners[(from + 1) % count] - corners[from % count]).normalized();
    if (0..count).all(|corner| side(corner).dot(side(corner + 1)) > SHARP) {
        return Shape::convex_polygon(corners, colour, Stroke::NONE);
    }
    let mut mesh = Mesh::default();
    for &corner in &corners {
        mesh.colored_vertex(corner, colour);
    }
    for last in 2..count as u32 {
        mesh.add_triangle(0, last - 1, last);
    }
    Shape::mesh(mesh)
}

/// On a map the coordinates say nothing, and the view tells what is under the pointer.
pub(super) fn read_out(ui: &Ui, figure: &Figure, drawn: &Drawn) {
    let response = &drawn.response;
    let is_wanted = !figure.equal_axes && !response.dragged();
    let Some(pointer) = response.hover_pos().filter(|_| is_wanted).map(xy) else {
        return;
    };
    let projection = drawn.arrangement.whole;
    let (mut nearest, mut least) = (None, HOVER_POINTS);
    for series in figure.series.iter().filter(|it| it.style != Style::Filled) {
        for &value in &series.points {
            let gap = distance(projection.place(value), pointer);
            if gap <= least {
                (nearest, least) = (Some((series, value)), gap);
            }
        }
    }
    let Some((series, [x, y])) = nearest else {
        return;
    };
    (ui.painter_at(drawn.frame())).circle_filled(drawn.screen([x, y]), 3.0, palette(ui).text);
    let lines = [
        series.name.clone(),
        reading(&figure.x, x),
        reading(&figure.y, y),
    ];
    let (ctx, layer) = (ui.ctx().clone(), response.layer_id);
    Tooltip::always_open(ctx, layer, response.id, PopupAnchor::Pointer)
        .gap(12.0)
        .show(|ui| {
            ui.set_max_width(ui.spacing().tooltip_width);
            ui.label(lines.join("\n").trim());
        });
}

fn reading(axis: &Axis, value: f64) -> String {
    let number = match axis.scale {
        Scale::Date => return text::date(value),
        Scale::Log10 => text::significant(10_f64.powf(value), 5),
        _ if value.fract() == 0.0 => text::grouped(value),
        _ => text::significant(value, 5),
    };
    format!("{}: {number}", axis.label)
}
