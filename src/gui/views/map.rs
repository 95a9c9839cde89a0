//! The solar system from the north, on equal axes.

use egui::Ui;

use super::solar_system::{self, Camera};
use super::view::View;
use crate::gui::plot::{Chart, PlotArea};
use crate::gui::state::Workspace;
use crate::plot::{Axis, Scale};

#[derive(Default)]
pub(super) struct Map {
    plot: PlotArea,
}

impl View for Map {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let camera = Camera::from_above();
        let mut chart = Chart::new(
            "Trajectory",
            Axis::new("x, AU", Scale::Linear),
            Axis::new("y, AU", Scale::Linear),
        )
        .with_equal_axes()
        .moving();
        chart.frame(
            solar_system::subject_km(workspace)
                .into_iter()
                .map(|r_km| camera.project(r_km)),
        );
        let point_au = self.plot.units_per_point(ui, &chart);
        solar_system::draw(&mut chart, workspace, &camera, point_au);
        let drawn = self.plot.show(ui, chart, workspace);
        solar_system::pick_date(&drawn, workspace, &camera);
        solar_system::invite(ui, &drawn, workspace);
    }
}
