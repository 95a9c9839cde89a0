//! The built-in examples, as cards.

use egui::{Label, RichText, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use crate::formats::examples::Subject;
use crate::gui::command::Command;
use crate::gui::examples::examples_of;
use crate::gui::state::Workspace;
use crate::gui::theme::{self, palette};
use crate::mission::Mission;
use crate::plot::ink;
use crate::report::text;

/// About that of a letter on a card, in points.
const LETTER_WIDTH: f32 = 6.0;
/// As many cards as fit side by side in the smallest window.
const COLUMNS: usize = 3;
/// All cards have one height, so that they form a grid.
const CARD_HEIGHT: f32 = 108.0;

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let height = ui.content_rect().height() - 150.0;
    ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .show(ui, |ui| {
            for &subject in Subject::ALL {
                ui.label(theme::bold(subject.title()).color(palette(ui).accent));
                for row in Vec::from_iter(examples_of(subject)).chunks(COLUMNS) {
                    cards(ui, row, workspace);
                }
            }
        });
}

fn cards(ui: &mut Ui, row: &[&Mission], workspace: &mut Workspace) {
    let clicked = ui.columns(COLUMNS, |columns| {
        let cards = columns.iter_mut().zip(row);
        (cards.filter_map(|(ui, &mission)| card(ui, mission).then_some(mission))).last()
    });
    if let Some(mission) = clicked {
        workspace.send(Command::OpenMission(Box::new(mission.clone())));
        ui.close();
    }
}

/// Returns whether it was clicked.
fn card(ui: &mut Ui, mission: &Mission) -> bool {
    let title = text::title(mission);
    let builder = UiBuilder::new()
        .id_salt(&title)
        .sense(Sense::click())
        .layout(egui::Layout::top_down(egui::Align::Min));
    let card = ui.scope_builder(builder, |ui| {
        let lit = ui.response().hovered() || ui.response().has_focus();
        let edge = if lit {
            palette(ui).accent
        } else {
            palette(ui).line
        };
        theme::card(ui)
            .fill(palette(ui).canvas)
            .stroke((1.0, edge))
            .inner_margin(10)
            .show(ui, |ui| {
                ui.set_min_size(vec2(ui.available_width(), CARD_HEIGHT));
                ui.spacing_mut().item_spacing.y = 4.0;
                ui.add(Label::new(theme::bold(&title)).wrap());
                route(ui, mission);
                ui.add(Label::new(RichText::new(&mission.description).size(12.0).weak()).wrap());
            });
    });
    card.response
        .widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Open {title}")));
    card.response.on_hover_text(text::route(mission)).clicked()
}

/// The bodies as beads on a string, each over its name.
fn route(ui: &mut Ui, mission: &Mission) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 36.0));
    let step = ((rect.width() - 40.0) / mission.legs.len().max(1) as f32).min(72.0);
    let bead = |index: usize| rect.left_top() + vec2(14.0 + step * index as f32, 11.0);
    ui.painter()
        .line_segment([bead(0), bead(mission.legs.len())], (1.5, palette(ui).line));
    for (index, body) in mission.bodies().enumerate() {
        let radius = (body.radius_km().powf(0.25) as f32 * 0.58).clamp(3.0, 10.0);
        ui.painter().circle_filled(
            bead(index),
            radius,
            theme::on_screen(ui, ink::of_body(body)),
        );
        // A fixed point's direction does not fit under a bead.
        let name = body.name().split(" at ").next().unwrap_or_default();
        let name = text::shortened(name, (step / LETTER_WIDTH) as usize);
        let font = egui::FontId::proportional(10.5);
        ui.painter().text(
            bead(index) + vec2(0.0, 11.0),
            egui::Align2::CENTER_TOP,
            name,
            font,
            palette(ui).weak,
        );
    }
}
