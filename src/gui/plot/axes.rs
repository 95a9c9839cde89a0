//! Draws a figure's axes and grid with egui_plot.

use egui::{Response, RichText, Role, Ui, Vec2, WidgetInfo, vec2};
use egui_plot::{AxisHints, GridMark, Plot, PlotBounds};

use super::drawn::area;
use super::viewport::Viewport;
use crate::gui::theme::{self, palette};
use crate::plot::{Axis, Figure, Projection, Scale, ink};

/// The least room for one tick's label along each axis, in points.
const TICK_ROOM: [f32; 2] = [52.0, 22.0];

/// Generous for a digit of a tick's label, in points.
const LETTER_WIDTH: f32 = 7.5;

pub(super) fn draw(
    ui: &mut Ui,
    figure: &Figure,
    viewport: Viewport,
    size: Vec2,
) -> (Response, Projection) {
    let ranges = viewport.ranges();
    let ticks = [0, 1].map(|side| {
        let room = TICK_ROOM[if figure.equal_axes { 0 } else { side }];
        let ticks = |room: f32| {
            [&figure.x, &figure.y][side]
                .scale
                .ticks(ranges[side], ((size[side] / room) as usize + 1).max(3))
        };
        let letters = ticks(room)
            .iter()
            .map(|(_, label)| label.len())
            .max()
            .unwrap_or(0);
        if side == 1 {
            return ticks(room);
        }
        let mut ticks = ticks(room.max(LETTER_WIDTH * (letters + 2) as f32));
        // A label at the very end would hang over the edge.
        let room_after =
            |value: f64| ((ranges[0][1] - value) / (2.0 * viewport.half[0])) as f32 * size.x;
        ticks.retain(|(value, label)| {
            room_after(*value) + 6.0 > LETTER_WIDTH * label.len() as f32 / 2.0
        });
        ticks
    });
    let visible = [&figure.x, &figure.y].map(|axis| axis.scale != Scale::Hidden);
    let plot = still_plot(&figure.title)
        .show_axes(visible)
        .show_grid(visible)
        .show_x(false)
        .show_y(false)
        .grid_color(theme::on_screen(ui, ink::FAINT))
        .custom_x_axes(vec![hints(ui, AxisHints::new_x(), &figure.x, &ticks[0])])
        .custom_y_axes(vec![hints(
            ui,
            AxisHints::new_y().min_thickness(30.0),
            &figure.y,
            &ticks[1],
        )])
        .x_grid_spacer(|_| grid_marks(&ticks[0], viewport.half[0]))
        .y_grid_spacer(|_| grid_marks(&ticks[1], viewport.half[1]));
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(
            ranges.map(|range| range[0]),
            ranges.map(|range| range[1]),
        ));
    });
    shown
        .response
        .widget_info(|| WidgetInfo::labeled(Role::Figure, true, format!("Plot: {}", figure.title)));
    let frame = area(*shown.transform.frame());
    (shown.response, Projection { frame, ranges })
}

/// egui_plot's own zoom has no limits, so the viewport is moved from outside.
fn still_plot<'a>(title: &str) -> Plot<'a> {
    Plot::new(title)
        .min_size(vec2(40.0, 40.0))
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_crosshair(false)
        .grid_fade(0.0)
}

fn hints<'a>(
    ui: &Ui,
    hints: AxisHints<'a>,
    axis: &Axis,
    ticks: &'a [(f64, String)],
) -> AxisHints<'a> {
    let weak = palette(ui).weak;
    hints
        .label(RichText::new(&axis.label).small().color(weak))
        .label_spacing(0.0..=1.0)
        .tick_label_color(weak)
        .tick_label_font(egui::FontId::proportional(theme::SMALL_SIZE))
        .formatter(|mark, _| {
            let tick = ticks.iter().find(|(value, _)| *value == mark.value);
            tick.map(|(_, label)| label.clone()).unwrap_or_default()
        })
}

/// Every mark claims a long step, or egui_plot would fade it or drop its label.
fn grid_marks(ticks: &[(f64, String)], step_size: f64) -> Vec<GridMark> {
    ticks
        .iter()
        .map(|&(value, _)| GridMark { value, step_size })
        .collect()
}
