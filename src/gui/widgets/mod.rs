//! Controls that panels, views and dialogs share.

pub(crate) mod body;
mod date;
pub(crate) mod form;
pub(crate) mod icon;
pub(crate) mod modal;
mod table;

use egui::{Align, Button, Color32, ComboBox, Label, Layout, Response, RichText, Ui, vec2};

use super::theme::{self, palette};
use crate::bodies::{Body, Planet};
use crate::plot::Ink;
pub(super) use body::{body_drop_down, offer_bodies};
pub(super) use form::{Field, Form, number_edit, parse_number};
pub(super) use icon::Icon;
pub(super) use modal::modal;
pub(super) use table::SheetTable;

/// A square button that shows only an icon. `name` is its tooltip and what a screen reader says.
pub(super) fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    let size = egui::Vec2::splat(theme::CONTROL_HEIGHT);
    let response = ui.scope(|ui| {
        ui.spacing_mut().button_padding = vec2(3.0, 3.0);
        ui.add(
            Button::new(icon.atom(None))
                .frame_when_inactive(false)
                .min_size(size),
        )
    });
    response.inner.accessible_name(name).on_hover_text(name)
}

/// The button for what the user most likely wants next.
pub(super) fn primary_button(ui: &Ui, icon: Option<Icon>, label: &str) -> Button<'static> {
    let palette = palette(ui);
    let text = theme::bold(label).color(palette.on_accent);
    let button = match icon {
        Some(icon) => Button::new((icon.atom(Some(palette.on_accent)), text)),
        None => Button::new(text),
    };
    button.fill(palette.accent)
}

/// One of a row of alternatives. `name` is what a screen reader says.
pub(super) fn tab(ui: &mut Ui, selected: bool, label: &str, name: &str, help: &str) -> Response {
    let colour = if selected {
        palette(ui).text
    } else {
        palette(ui).weak
    };
    ui.add(Button::selectable(
        selected,
        RichText::new(label).color(colour),
    ))
    .accessible_name(name)
    .on_hover_text(help)
}

/// A drop-down list. Returns the index that the user picked on this frame.
pub(super) fn drop_down<'a>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    width: f32,
    current: &str,
    labels: impl IntoIterator<Item = &'a str>,
) -> Option<usize> {
    let size = vec2(width, theme::CONTROL_HEIGHT);
    let shown = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        let list = ComboBox::from_id_salt(name).selected_text(current);
        list.width(width).truncate().show_ui(ui, |ui| {
            let mut picked = None;
            for (index, label) in labels.into_iter().enumerate() {
                if ui.selectable_label(label == current, label).clicked() {
                    picked = Some(index);
                }
            }
            picked
        })
    });
    shown
        .inner
        .response
        .accessible_name(name)
        .on_hover_text(help);
    shown.inner.inner.flatten()
}

/// The planets, without the Moon.
pub(super) fn destinations() -> impl Iterator<Item = Planet> + Clone {
    Planet::ALL
        .into_iter()
        .filter(|&planet| planet != Planet::Moon)
}

/// A grid of check boxes. Returns the body whose box was clicked.
pub(super) fn body_switches(
    ui: &mut Ui,
    name: &str,
    help: &str,
    bodies: impl Iterator<Item = impl Into<Body>>,
    is_on: impl Fn(&Body) -> bool,
) -> Option<Body> {
    let mut clicked = None;
    egui::Grid::new(name)
        .min_col_width(96.0)
        .spacing([6.0, 2.0])
        .show(ui, |ui| {
            for (index, body) in bodies.map(Into::<Body>::into).enumerate() {
                let response = ui.checkbox(&mut is_on(&body), body.name());
                if response
                    .accessible_name(format!("{name} {}", body.name()))
                    .on_hover_text(help)
                    .clicked()
                {
                    clicked = Some(body);
                }
                if index % 3 == 2 {
                    ui.end_row();
                }
            }
        });
    clicked
}

/// A small disc in a plot's colour.
pub(super) fn swatch(ui: &mut Ui, ink: Ink) {
    let (_, rect) = ui.allocate_space(vec2(12.0, 16.0));
    ui.painter()
        .circle_filled(rect.center(), 5.0, theme::on_screen(ui, ink));
}

/// A quiet explanation.
pub(super) fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).small().weak()).wrap());
}

/// A wrong value or a broken limit. The icon says so too, for eyes that miss the colour.
pub(super) fn complaint(ui: &mut Ui, text: impl Into<String>) {
    flagged(ui, palette(ui).error, text.into());
}

pub(super) fn caution(ui: &mut Ui, text: impl Into<String>) {
    flagged(ui, palette(ui).warning, text.into());
}

fn flagged(ui: &mut Ui, colour: Color32, text: String) {
    ui.horizontal_top(|ui| {
        let (_, rect) = ui.allocate_space(vec2(14.0, 14.0));
        Icon::Warning.paint(ui.painter(), rect, colour);
        ui.add(Label::new(RichText::new(text).size(12.0).color(colour)).wrap());
    });
}

/// What a view shows while it has nothing to show: why, and what to do about it.
pub(super) fn empty_state(ui: &mut Ui, title: &str, advice: &str, action: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.add_space(((ui.available_height() - 110.0) / 2.0).max(4.0));
        ui.set_max_width(ui.available_width().min(440.0));
        ui.label(theme::bold(title).size(15.0));
        ui.add(Label::new(RichText::new(advice).weak()).wrap());
        ui.add_space(6.0);
        action(ui);
    });
}

/// Lays out `contents` from the right end of the current row.
pub(super) fn from_right<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.with_layout(Layout::right_to_left(Align::Center), contents)
        .inner
}

/// A quiet name followed by a bold value.
pub(super) fn statistic(ui: &mut Ui, name: &str, value: &str, help: &str) {
    let mut job = egui::text::LayoutJob::default();
    let parts = [RichText::new(format!("{name} ")).weak(), theme::bold(value)];
    for part in parts {
        part.append_to(
            &mut job,
            ui.style(),
            egui::FontSelection::Default,
            Align::Center,
        );
    }
    ui.add(Label::new(job).extend()).on_hover_text(help);
    ui.add_space(6.0);
}
