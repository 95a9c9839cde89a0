//! A row for each kept design, with all that can be done to it.

use egui::{Button, Checkbox, Key, Label, Margin, RichText, ScrollArea, TextEdit, Ui, UiBuilder};

use crate::formats::label::MAX_NAME_LETTERS;
use crate::gui::state::Workspace;
use crate::gui::state::kept::{DesignId, KeptDesign, since_1970};
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{Icon, from_right, swatch};
use crate::report::designs::route_in_brief;
use crate::report::text;

const ROW_HEIGHT: f32 = 48.0;
/// So that the figures begin under the name.
const INDENT: f32 = 26.0;

#[derive(Default)]
pub(super) struct DesignList {
    /// The name that is being typed.
    draft: Option<(DesignId, String)>,
}

impl DesignList {
    pub(super) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace, most_ticked: usize) {
        let designs = workspace.kept.designs().to_vec();
        let may_tick = workspace.kept.ticked_designs().count() < most_ticked;
        ui.spacing_mut().item_spacing.y = 3.0;
        let area = ScrollArea::vertical().id_salt("designs").auto_shrink(false);
        area.show(ui, |ui| {
            let width = ui.available_width();
            // Rows just out of sight are there for the Tab key to reach.
            let near = ui.clip_rect().expand(1.5 * ROW_HEIGHT);
            for design in &designs {
                let (_, place) = ui.allocate_space(egui::vec2(width, ROW_HEIGHT));
                if !near.intersects(place) {
                    continue;
                }
                let shown = workspace.studies.itinerary();
                let fill = match shown.as_deref() == Some(&design.outcome.itinerary) {
                    true => palette(ui).selected.gamma_multiply(0.6),
                    false => palette(ui).card,
                };
                let outline = (1.0, palette(ui).line);
                (ui.painter()).rect(place, 5, fill, outline, egui::StrokeKind::Inside);
                let inside = place.shrink2(egui::vec2(8.0, 4.0));
                let ui = &mut ui.new_child(UiBuilder::new().id_salt(&design.id).max_rect(inside));
                ui.spacing_mut().item_spacing = egui::vec2(4.0, 2.0);
                ui.horizontal(|ui| self.controls(ui, workspace, design, may_tick));
                figures(ui, design);
            }
        });
    }

    fn controls(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        design: &KeptDesign,
        may_tick: bool,
    ) {
        let (id, name) = (&design.id, &design.label.name);
        let mut is_ticked = workspace.kept.ticked.contains(id);
        // Against the row, an empty box would hardly show.
        let outline = egui::Stroke::new(1.0, palette(ui).weak);
        let plain = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke, outline);
        let tick = (ui.add_enabled(
            may_tick || is_ticked,
            Checkbox::without_text(&mut is_ticked),
        ))
        .accessible_name(format!("Compare {name}"))
        .on_hover_text("Tick several designs to compare them in one table.")
        .on_disabled_hover_text("The table is full: untick another design.");
        ui.visuals_mut().widgets.inactive.bg_stroke = plain;
        if tick.changed() && !workspace.kept.ticked.remove(id) {
            workspace.kept.ticked.insert(id.clone());
        }
        if tick.gained_focus() {
            tick.scroll_to_me(None);
        }
        from_right(ui, |ui| {
            buttons(ui, workspace, design);
            self.name(ui, workspace, design);
        });
    }

    fn name(&mut self, ui: &mut Ui, workspace: &mut Workspace, design: &KeptDesign) {
        let draft = self.draft.take_if(|(id, _)| *id == design.id);
        let mut typed = draft.map_or_else(|| design.label.name.clone(), |(_, typed)| typed);
        let field = TextEdit::singleline(&mut typed)
            .id_salt("name")
            .font(theme::bold_font(theme::BODY_SIZE))
            .background_color(egui::Color32::TRANSPARENT)
            .margin(Margin::symmetric(4, 2))
            .char_limit(MAX_NAME_LETTERS)
            .desired_width(ui.available_width());
        let field = (ui.add(field))
            .accessible_name(format!("Name of {}", design.label.name))
            .on_hover_text("Type a name for this design.");
        if field.has_focus() {
            // Another row may have lost the focus on this frame, and have yet to be drawn.
            if let Some((id, name)) = self.draft.replace((design.id.clone(), typed)) {
                workspace.rename_design(&id, &name);
            }
        } else if typed != design.label.name && !ui.input(|input| input.key_pressed(Key::Escape)) {
            workspace.rename_design(&design.id, &typed);
        }
    }
}

/// From the right.
fn buttons(ui: &mut Ui, workspace: &mut Workspace, design: &KeptDesign) {
    let name = &design.label.name;
    let add = |ui: &mut Ui, button: Button, verb: &str, help: &str| {
        let response = (ui.add(button))
            .accessible_name(format!("{verb} {name}"))
            .on_hover_text(help);
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        response
    };
    let delete = Button::new(Icon::Close.atom(None)).frame_when_inactive(false);
    if add(
        ui,
        delete,
        "Delete",
        "Delete this design. You can bring it back.",
    )
    .clicked()
    {
        workspace.delete_design(design);
    }
    let help = "Go back to this design: its mission fills the panels, and every view shows its result. Undo returns to your mission.";
    let open = ui.add_enabled_ui(!workspace.studies.is_running(), |ui| {
        add(ui, Button::new("Open"), "Open", help).on_disabled_hover_text("A search is under way.")
    });
    if open.inner.clicked() {
        workspace.go_back_to(design);
    }
    let ink = workspace.overlay_of(&design.id).map(|overlay| overlay.ink);
    let help = "Draw its path beside the design on show, in 2D and 3D. Click again to take it off.";
    if add(
        ui,
        Button::new("Overlay").selected(ink.is_some()),
        "Overlay",
        help,
    )
    .clicked()
    {
        workspace.toggle_overlay(design);
    }
    let is_pinned = design.label.is_pinned;
    let pin = Button::new(if is_pinned { "Pinned" } else { "Pin" }).selected(is_pinned);
    if add(
        ui,
        pin,
        "Pin",
        "A pinned design is never dropped to make room.",
    )
    .clicked()
    {
        workspace.kept.set_pinned(&design.id, !is_pinned);
    }
    if let Some(ink) = ink {
        swatch(ui, ink);
    }
}

fn figures(ui: &mut Ui, design: &KeptDesign) {
    let (mission, itinerary) = (&design.outcome.mission, &design.outcome.itinerary);
    let cost = text::cost(itinerary.cost);
    let cost = match itinerary.is_feasible() {
        true => RichText::new(format!("Cost {cost}")),
        false => RichText::new(format!("Infeasible {cost}")).color(palette(ui).error),
    };
    let mut facts = vec![
        route_in_brief(mission),
        text::date(itinerary.launch_tdb_s()),
        text::duration(itinerary.flight_days()),
        text::fidelity_label(itinerary.fidelity).to_lowercase(),
        age(design.label.found_unix_ms),
    ];
    if design.outcome.ending.is_early() {
        facts.insert(0, "stopped early".into());
    }
    ui.spacing_mut().interact_size.y = 14.0;
    ui.horizontal(|ui| {
        ui.add_space(INDENT);
        ui.label(cost.small());
        let facts = RichText::new(format!("· {}", facts.join(" · ")));
        ui.add(Label::new(facts.small().weak()).truncate());
    });
}

fn age(found_unix_ms: u64) -> String {
    match since_1970().as_secs().saturating_sub(found_unix_ms / 1000) / 60 {
        0 => "just now".into(),
        minutes @ ..120 => format!("{minutes} min ago"),
        minutes @ ..2880 => format!("{} hours ago", minutes / 60),
        minutes => format!("{} days ago", minutes / 1440),
    }
}
