//! One flyby from close by: its hyperbola, its velocity triangles and its B-plane.

use egui::Ui;

use super::view::{View, answered, is_narrow, scene_or_advice};
use crate::analysis::{CloseUp, Design, close_up};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme;
use crate::gui::widgets::{self, empty_state, statistic};
use crate::gui::worker::Derived;
use crate::report::columns::{ALTITUDE, DV};
use crate::report::flyby::{b_plane, hyperbola, triangles};
use crate::report::text;

#[derive(Default)]
pub(super) struct FlybyView {
    /// Counted from 0.
    flyby: usize,
    close_up: Derived<(Design, usize), CloseUp>,
    plots: [PlotArea; 3],
    /// The one that a narrow view shows.
    chosen_plot: usize,
}

impl View for FlybyView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Flyby) else {
            return;
        };
        let flybys = scene.design.itinerary.encounters.len().saturating_sub(2);
        if flybys == 0 {
            return empty_state(
                ui,
                "This mission has no flyby",
                "Add one in the Trajectory panel, and run it again.",
                |_| {},
            );
        }
        self.flyby = self.flyby.min(flybys - 1);
        let ephemeris = workspace.options.ephemeris.clone();
        let header = ui.horizontal_wrapped(|ui| {
            self.picker(ui, &scene.design);
            let answer = self.close_up.get(
                &workspace.worker,
                (scene.design.clone(), self.flyby + 1),
                move |(design, index)| {
                    let found = close_up(&design.mission, &ephemeris, &design.itinerary, *index)
                        .map_err(|error| error.to_string())?;
                    found.ok_or_else(|| "this flyby does not turn the path".into())
                },
            );
            answered(ui, answer).inspect(|flyby| figures(ui, flyby))
        });
        let Some(flyby) = header.inner else { return };
        let centre = scene.design.itinerary.centre;
        let from_centre = format!("Seen from {centre}");
        let from_body = format!("Seen from {}", flyby.body).replace("Moon", "the Moon");
        let plots = [
            (
                if centre.is_sun() {
                    "Seen from the planet"
                } else {
                    &from_body
                },
                "In the plane of the flyby, with the body to scale. The excess velocity turns but keeps its size.",
                hyperbola(&flyby, workspace.now_s()),
            ),
            (
                &*from_centre,
                "The speed about the centre is the body's velocity plus the excess velocity, so turning the one changes the other. Drawn in the plane of the flyby; the figures are the full speeds.",
                triangles(&flyby),
            ),
            (
                "B-plane",
                "The B-plane is the target as the spacecraft sees it on the way in, square to its v∞: where it would pass if the planet did not pull. Aimed inside the dashed circle, it hits.",
                b_plane(&flyby),
            ),
        ];
        if is_narrow(ui) {
            ui.horizontal_wrapped(|ui| {
                for (index, (title, help, _)) in plots.iter().enumerate() {
                    if widgets::tab(ui, index == self.chosen_plot, title, title, help).clicked() {
                        self.chosen_plot = index;
                    }
                }
            });
            let figure = plots[self.chosen_plot].2.clone();
            self.plots[self.chosen_plot].show(ui, figure, workspace);
            return;
        }
        ui.columns(3, |columns| {
            for ((ui, plot), (title, help, figure)) in
                columns.iter_mut().zip(&mut self.plots).zip(plots)
            {
                ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                    ui.label(theme::bold(title)).on_hover_text(help);
                    plot.show(ui, figure, workspace);
                });
            }
        });
    }
}

impl FlybyView {
    fn picker(&mut self, ui: &mut Ui, design: &Design) {
        let encounters = &design.itinerary.encounters;
        let labels: Vec<_> = encounters[1..encounters.len() - 1]
            .iter()
            .map(|met| format!("{}, {}", met.body.name(), text::date(met.tdb_s)))
            .collect();
        if let Some(flyby) = widgets::drop_down(
            ui,
            "Flyby on show",
            "Which flyby is drawn.",
            168.0,
            &labels[self.flyby],
            labels.iter().map(String::as_str),
        ) {
            self.flyby = flyby;
            self.plots = Default::default();
        }
        ui.add_space(6.0);
    }
}

fn figures(ui: &mut Ui, flyby: &CloseUp) {
    let altitude = text::altitude(flyby.periapsis_km - flyby.body.radius_km());
    statistic(ui, "Altitude", &format!("{altitude} km"), ALTITUDE.help);
    let turn = format!("{:.1}°", flyby.turn_rad.to_degrees());
    let help = "The angle between the excess velocities. A slower or lower pass turns more.";
    statistic(ui, "Turn", &turn, help);
    statistic(ui, "Δv", &format!("{:.3} km/s", flyby.dv_km_s), DV.help);
    let [before, after] = flyby.sun_speeds_km_s();
    let gain = format!("{} km/s", text::fixed(after - before, 2));
    let help = "The change of speed about the Sun, or about the planet of a moon.";
    statistic(ui, "Speed gained", &gain, help);
}
