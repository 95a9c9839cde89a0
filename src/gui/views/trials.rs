//! The Trials view.

use egui::Ui;

use super::view::View;
use crate::gui::state::Workspace;

#[derive(Default)]
pub(super) struct TrialsView;

impl View for TrialsView {
    fn show(&mut self, _: &mut Ui, _: &mut Workspace) {}
}
