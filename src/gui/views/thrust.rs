//! Throttle, mass and power against time.

use egui::{Ui, vec2};

use super::view::{View, scene_or_advice};
use crate::gui::plot::{Chart, Glyph, Mark, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme::body_ink;
use crate::gui::widgets::empty_state;
use crate::itinerary::Itinerary;
use crate::plot::Figure;
use crate::report::thrust::ThrustProfile;

#[derive(Default)]
pub(super) struct Thrust {
    plots: [PlotArea; 3],
}

impl View for Thrust {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Thrust) else {
            return;
        };
        let itinerary = &scene.design.itinerary;
        let [throttle_plot, lower_plots @ ..] = &mut self.plots;
        let Some(mut throttle) = chart(itinerary, ThrustProfile::Throttle, "Throttle") else {
            let advice =
                "Tick Fly with low thrust in the Spacecraft panel, and run the mission again.";
            return empty_state(ui, "This trajectory has no low thrust", advice, |_| {});
        };
        for met in &itinerary.encounters {
            let mark = Mark::new([met.tdb_s, 0.0], Glyph::Disc(4.0), body_ink(&met.body));
            throttle.mark(mark.captioned(met.body.name(), ""));
        }
        let upper = vec2(ui.available_width(), 0.5 * ui.available_height());
        ui.allocate_ui(upper, |ui| {
            throttle_plot.show_on_clock(ui, throttle, workspace)
        });
        let lower = [
            (ThrustProfile::Mass, "Mass"),
            (ThrustProfile::Power, "Power"),
        ];
        let charts: Vec<Chart> = (lower.into_iter())
            .filter_map(|(profile, title)| chart(itinerary, profile, title))
            .collect();
        ui.columns(charts.len(), |columns| {
            for ((ui, plot), chart) in columns.iter_mut().zip(lower_plots).zip(charts) {
                plot.show_on_clock(ui, chart, workspace);
            }
        });
    }

    fn is_offered(&self, workspace: &Workspace) -> bool {
        workspace.document.mission.has_low_thrust() || workspace.shown_mission().has_low_thrust()
    }
}

fn chart(itinerary: &Itinerary, profile: ThrustProfile, title: &str) -> Option<Chart> {
    let mut figure = profile.figure(itinerary)?;
    figure.x.label.clear();
    Some(Chart::of(Figure {
        title: title.into(),
        ..figure
    }))
}
