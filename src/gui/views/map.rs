//! The solar system from the north, on equal axes.

use egui::Ui;

use super::solar_system;
use super::view::View;
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::report::solar_system::{Camera, Side};

#[derive(Default)]
pub(super) struct MapView {
    plot: PlotArea,
}

impl View for MapView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let point_au = |figure: &_| self.plot.units_per_point(ui, figure);
        let figure = workspace.solar_system().map(Side::North, point_au);
        let drawn = self.plot.show(ui, figure, workspace);
        solar_system::pick_date(&drawn, workspace, &Camera::on(Side::North));
        solar_system::invite(ui, &drawn, workspace);
    }
}
