//! The Designs view.

use egui::Ui;

use super::view::View;
use crate::gui::state::Workspace;

#[derive(Default)]
pub(super) struct DesignsView;

impl View for DesignsView {
    fn show(&mut self, _: &mut Ui, _: &mut Workspace) {}
}
