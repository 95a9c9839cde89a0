//! Throttle, mass and power against time.

use egui::{Ui, vec2};

use super::view::{View, scene_or_advice};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::empty_state;
use crate::report::thrust::ThrustProfile;

#[derive(Default)]
pub(super) struct ThrustView {
    plots: [PlotArea; 3],
}

impl View for ThrustView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Thrust) else {
            return;
        };
        let itinerary = &scene.design.itinerary;
        let [throttle_plot, lower_plots @ ..] = &mut self.plots;
        let Some(throttle) = ThrustProfile::Throttle.figure(itinerary) else {
            let advice =
                "Tick Fly with low thrust in the Spacecraft panel, and run the mission again.";
            return empty_state(ui, "This trajectory has no low thrust", advice, |_| {});
        };
        let upper = vec2(ui.available_width(), 0.5 * ui.available_height());
        ui.allocate_ui(upper, |ui| {
            throttle_plot.show_on_clock(ui, throttle, workspace)
        });
        let lower = [ThrustProfile::Mass, ThrustProfile::Power].map(|of| of.figure(itinerary));
        let figures: Vec<_> = lower.into_iter().flatten().collect();
        ui.columns(figures.len(), |columns| {
            for ((ui, plot), figure) in columns.iter_mut().zip(lower_plots).zip(figures) {
                plot.show_on_clock(ui, figure, workspace);
            }
        });
    }

    fn is_offered(&self, workspace: &Workspace) -> bool {
        workspace.document.mission.has_low_thrust() || workspace.shown_mission().has_low_thrust()
    }
}
