//! The controls that slow a search down to be watched.

use egui::Ui;

use super::command::Command;
use super::state::Workspace;
use super::widgets::drop_down;
use super::worker::Pace;

const PACES: [Pace; 7] = [
    Pace::Full,
    Pace::GenerationsPerS(300),
    Pace::GenerationsPerS(100),
    Pace::GenerationsPerS(30),
    Pace::GenerationsPerS(10),
    Pace::GenerationsPerS(3),
    Pace::GenerationsPerS(1),
];

fn label(pace: Pace) -> String {
    match pace {
        Pace::Full => "Full speed".into(),
        Pace::GenerationsPerS(rate) => format!("{rate} gen/s"),
    }
}

/// For the top bar, laid out from the right.
pub(super) fn controls(ui: &mut Ui, workspace: &mut Workspace) {
    Command::Step.button(ui, workspace);
    let help = "Slows the islands to so many generations a second, to be watched in the Population view. The result is the same at any pace, and waiting does not count against a time limit. Work without a population, such as a search for routes or a refinement, is not slowed.";
    let (current, labels) = (label(workspace.studies.pace()), PACES.map(label));
    let labels = labels.iter().map(String::as_str);
    if let Some(index) = drop_down(ui, "Pace of the search", help, 98.0, &current, labels) {
        workspace.studies.set_pace(PACES[index]);
    }
}
