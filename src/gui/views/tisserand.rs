//! The tour on a Tisserand graph.

use egui::Ui;

use super::view::{View, scene_or_advice};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::note;
use crate::report::{tisserand, tours};

const ABOUT_THE_SUN: &str = "Each dot is an orbit of the tour. A flyby slides it along the planet's curve of one v∞; only a burn leaves that curve. Faint curves are 3 km/s apart. The curves take the planets' orbits for circles in one plane, so the dots miss them a little.";
const ABOUT_A_PLANET: &str = "Each dot is an orbit about the planet. A flyby slides it along the moon's curve of one v∞; only a burn or another moon leaves that curve. The further right a moon's curve lies, the slower it is.";
const TO_THE_MOON: &str = "A Tisserand graph takes each leg for one conic. Between Earth and the Moon it is not one, because the Moon pulls all the way. The Flyby view shows what the Moon does to this flight.";

#[derive(Default)]
pub(super) struct TisserandView {
    plot: PlotArea,
}

impl View for TisserandView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        if let Some(row) = workspace.studies.phase_free_tour() {
            let (summary, figure) = (
                tours::summary(&row.mission, &row.itinerary),
                tisserand::of_conics(&row.itinerary),
            );
            note(ui, format!("{summary}. {ABOUT_A_PLANET}"));
            self.plot.show(ui, figure, workspace);
            return;
        }
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Tisserand) else {
            return;
        };
        if scene.design.mission.is_cislunar() {
            note(ui, TO_THE_MOON);
            return;
        }
        let is_about_the_sun = scene.design.itinerary.centre.is_sun();
        note(
            ui,
            if is_about_the_sun {
                ABOUT_THE_SUN
            } else {
                ABOUT_A_PLANET
            },
        );
        self.plot.show(ui, tisserand::figure(&scene), workspace);
    }

    fn follows_clock(&self) -> bool {
        false
    }
}
