//! Speed and energy about the Sun against time.

use egui::Ui;

use super::view::{View, scene_or_advice};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::report::profiles;

#[derive(Default)]
pub(super) struct SpeedView {
    plots: [PlotArea; 2],
}

impl View for SpeedView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Speed) else {
            return;
        };
        let figures = [profiles::speed(&scene), profiles::energy(&scene)];
        ui.columns(2, |columns| {
            for ((ui, plot), figure) in columns.iter_mut().zip(&mut self.plots).zip(figures) {
                plot.show_on_clock(ui, figure, workspace);
            }
        });
    }
}
