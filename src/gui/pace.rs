//! The controls that slow a search down to be watched.

use egui::Ui;

use super::command::Command;
use super::state::Workspace;

/// For the top bar, laid out from the right.
pub(super) fn controls(ui: &mut Ui, workspace: &mut Workspace) {
    Command::Step.button(ui, workspace);
}
