//! The solar system, or a planet's, from the north on equal axes.

mod drag;
mod handles;
mod touch;
mod track;

use egui::Ui;

use super::solar_system;
use super::view::View;
use crate::analysis::MapAxes;
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::widgets::tab;
use crate::mission::Centre;
use crate::plot::Inset;
use crate::report::solar_system::{Camera, Side, SolarSystem};
use touch::Touch;

#[derive(Clone, Copy, Default, PartialEq)]
enum Frame {
    #[default]
    Inertial,
    Rotating,
}

#[derive(Default)]
pub(super) struct MapView {
    plot: PlotArea,
    frame: Frame,
    touch: Touch,
    /// As it was last drawn.
    inset: Option<Inset>,
    /// Of what was last drawn, since a zoom means nothing in another unit.
    centre: Centre,
}

impl View for MapView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let mission = workspace.shown_mission();
        let centre = mission.centre();
        if std::mem::replace(&mut self.centre, centre) != centre {
            self.plot.fit();
        }
        let rotating = MapAxes::rotating(mission)
            .filter(|_| mission.is_cislunar() && workspace.scene.is_some());
        if rotating.is_some() {
            ui.horizontal(|ui| self.choose_frame(ui));
        }
        let axes = (rotating.filter(|_| self.frame == Frame::Rotating))
            .unwrap_or(MapAxes::inertial(centre));
        let system = SolarSystem {
            axes: axes.clone(),
            ..workspace.solar_system()
        };
        let mut figure = system.map(Side::North, |figure| self.plot.units_per_point(ui, figure));
        // The inset must not go from under the pointer as the tour changes.
        if self.touch.is_dragging() && figure.inset.is_none() {
            figure.inset = self.inset.take();
        }
        self.inset.clone_from(&figure.inset);
        let drawn = self.plot.show(ui, figure, workspace);
        if !(self.touch).follow(ui, (&mut self.plot, &drawn), &axes, workspace) {
            solar_system::pick_date(&drawn, workspace, &Camera::on(Side::North, centre), &axes);
        }
        solar_system::invite(ui, &drawn, workspace);
    }
}

impl MapView {
    fn choose_frame(&mut self, ui: &mut Ui) {
        for (frame, label, help) in [
            (
                Frame::Inertial,
                "Inertial frame",
                "The axes keep still against the stars, and the Moon goes round Earth.",
            ),
            (
                Frame::Rotating,
                "Rotating frame",
                "The axes turn with the Moon, which stays on the x axis. A free return is a figure of eight.",
            ),
        ] {
            if tab(ui, self.frame == frame, label, label, help).clicked() {
                self.frame = frame;
                self.plot.fit();
            }
        }
    }
}
