//! The tour on a Tisserand graph.

use egui::Ui;

use super::view::{View, scene_or_advice};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::note;
use crate::report::tisserand;

#[derive(Default)]
pub(super) struct TisserandView {
    plot: PlotArea,
}

impl View for TisserandView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Tisserand) else {
            return;
        };
        note(
            ui,
            "Each dot is an orbit of the tour. A flyby slides it along the planet's curve of one v∞; only a burn leaves that curve. Faint curves are 3 km/s apart. The curves take the planets' orbits for circles in one plane, so the dots miss them a little.",
        );
        self.plot.show(ui, tisserand::figure(&scene), workspace);
    }

    fn follows_clock(&self) -> bool {
        false
    }
}
