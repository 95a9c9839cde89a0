//! The best trajectories with launches some time apart, and the next opportunity.

use egui::{Button, Ui};

use super::view::View;
use crate::analysis::Design;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::widgets::{Icon, SheetTable, empty_state, number_edit};
use crate::report::itinerary;

/// Each takes a further search.
const MAX_ALTERNATIVES: usize = 50;
/// What the button asks for when the user has asked for none.
const FIRST_COUNT: usize = 4;

#[derive(Default)]
pub(super) struct AlternativesView;

impl View for AlternativesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        ui.horizontal_wrapped(|ui| controls(ui, workspace));
        let Some(outcome) = workspace
            .studies
            .outcome
            .clone()
            .filter(|outcome| !outcome.alternatives.is_empty())
        else {
            return advise(ui, workspace);
        };
        let (ranked, shown) = (itinerary::ranked(&outcome), workspace.studies.itinerary());
        let selected = ranked.iter().position(|&one| Some(one) == shown.as_deref());
        let table = SheetTable::new(itinerary::alternatives(&outcome))
            .clickable("Click to show this one in every view.", selected);
        if let Some(index) = table.show_scrolling(ui) {
            workspace.studies.design = Some(Design::new(&outcome.mission, ranked[index]));
            ui.request_repaint();
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn controls(ui: &mut Ui, workspace: &mut Workspace) {
    let options = &mut workspace.options;
    ui.label("Runners-up");
    number_edit(
        ui,
        40.0,
        &mut options.alternatives,
        0.0..=MAX_ALTERNATIVES as f64,
    )
    .accessible_name("Number of runners-up")
    .on_hover_text("How many a run reports besides the best. Each takes a further search.");
    ui.label("launched");
    number_edit(ui, 48.0, &mut options.alternatives_apart_days, 1.0..=1e5)
        .accessible_name("Days between launches")
        .on_hover_text("The least time between the launches of any two results.");
    ui.label("days apart");
    options.alternatives = options.alternatives.min(MAX_ALTERNATIVES);
    options.alternatives_apart_days = options.alternatives_apart_days.clamp(1.0, 1e5);
    ui.add_space(12.0);
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    Command::NextOpportunity.button(ui, workspace);
}

fn advise(ui: &mut Ui, workspace: &mut Workspace) {
    const LABEL: &str = "Search with runners-up";
    let title = if workspace.studies.is_running() {
        "Searching…"
    } else {
        "No alternatives yet"
    };
    empty_state(
        ui,
        title,
        "A launch can slip. See what the next-best dates would cost, if the launch window has room for them.",
        |ui| {
            let button = Button::new((Icon::Play.atom(None), LABEL));
            if Command::Run
                .add(ui, workspace, button)
                .accessible_name(LABEL)
                .clicked()
                && workspace.options.alternatives == 0
            {
                workspace.options.alternatives = FIRST_COUNT;
            }
        },
    );
}
