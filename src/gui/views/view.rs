//! What every view is, and the parts that several share.

use std::sync::Arc;

use egui::{Panel, Ui};

use crate::analysis::Scene;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::{complaint, empty_state};
use crate::report::text;

/// In points. Half of the smallest window is less, and half of a large one more.
const NARROW_WIDTH: f32 = 620.0;
/// Of the height, for a table under a plot.
const UNDER_SHARE: f32 = 0.36;

pub(crate) trait View {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace);

    /// Whether the time slider belongs under it.
    fn follows_clock(&self) -> bool {
        true
    }

    /// Whether it has a tab. One that few missions need keeps out of the way of the others.
    fn is_offered(&self, _: &Workspace) -> bool {
        true
    }
}

/// The design on show. Without one, says what the view would show and how to get it.
pub(crate) fn scene_or_advice(
    ui: &mut Ui,
    workspace: &mut Workspace,
    kind: ViewKind,
) -> Option<Arc<Scene>> {
    if let Some(failure) = &workspace.scene_failure {
        complaint(ui, format!("The path cannot be drawn: {failure}"));
    } else if workspace.studies.phase_free_tour().is_some() {
        let advice = "Its moons are wherever it needs them. The Sequences and Tisserand views show it; make the tour dated to see its path.";
        empty_state(ui, "A phase-free tour has no dates", advice, |_| {});
    } else if workspace.studies.design.is_none() {
        let title = if workspace.studies.is_running() {
            "Searching…"
        } else {
            "No trajectory yet"
        };
        empty_state(ui, title, kind.help(), |ui| run_button(ui, workspace));
    }
    workspace.scene.clone()
}

/// Has its own words, so that it is not taken for the button in the top bar.
pub(crate) fn run_button(ui: &mut Ui, workspace: &mut Workspace) {
    const LABEL: &str = "Find the best trajectory";
    let button =
        crate::gui::widgets::primary_button(ui, Some(crate::gui::widgets::Icon::Play), LABEL);
    Command::Run
        .add(ui, workspace, button.min_size(egui::vec2(0.0, 28.0)))
        .accessible_name(LABEL);
}

/// What the worker computed for a view, or else a word on why it is not there.
pub(crate) fn answered<T>(ui: &mut Ui, answer: Option<Result<Arc<T>, String>>) -> Option<Arc<T>> {
    match &answer {
        None => drop(ui.weak("Computing…")),
        Some(Err(failure)) => complaint(ui, text::sentence(failure)),
        Some(Ok(_)) => {}
    }
    answer?.ok()
}

/// The frame of a part of a view that stands beside its main plot.
pub(crate) fn side_frame() -> egui::Frame {
    egui::Frame::new().inner_margin(egui::Margin::symmetric(8, 0))
}

/// Whether the view has no room for two things side by side.
pub(crate) fn is_narrow(ui: &Ui) -> bool {
    ui.available_width() < NARROW_WIDTH
}

/// For a table on the right of a view's plot, or under it in a narrow view.
pub(crate) fn side_panel(ui: &Ui, name: &str, width: f32) -> Panel {
    let panel = match is_narrow(ui) {
        true => Panel::bottom(ui.make_persistent_id((name, "under")))
            .exact_size(UNDER_SHARE * ui.available_height())
            .frame(egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 4))),
        false => Panel::right(ui.make_persistent_id(name))
            .exact_size(width)
            .frame(side_frame()),
    };
    panel.resizable(false)
}
