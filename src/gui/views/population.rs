//! The Population view.

use egui::Ui;

use super::view::View;
use crate::gui::state::Workspace;

#[derive(Default)]
pub(super) struct PopulationView;

impl View for PopulationView {
    fn show(&mut self, _: &mut Ui, _: &mut Workspace) {}
}
