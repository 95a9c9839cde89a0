//! What every panel is, and the parts that several share.

use egui::Ui;

use crate::gui::state::Workspace;
use crate::gui::widgets::{Icon, note};

pub(crate) trait Panel {
    fn icon(&self) -> Icon;
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace);
}

/// A panel's title, and a sentence on what it is for.
pub(crate) fn introduce(ui: &mut Ui, title: &str, purpose: &str) {
    ui.heading(title);
    note(ui, purpose);
    ui.add_space(4.0);
}

/// What is set in a folded section.
pub(super) fn summary<const N: usize>(parts: [Option<String>; N]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
