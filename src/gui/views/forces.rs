//! The size of each force along the path, and how far the forces take a conic from its target.

use egui::{ScrollArea, Ui};

use super::view::{View, answered, scene_or_advice, side_frame, side_panel};
use crate::analysis::{Design, ForceCurve, force_history};
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme;
use crate::gui::widgets::{SheetTable, note};
use crate::gui::worker::Derived;
use crate::report::forces;
use crate::study::fidelity_table::{ConicMiss, conic_misses};

#[derive(Default)]
pub(super) struct ForcesView {
    curves: Derived<Design, Vec<ForceCurve>>,
    misses: Derived<Design, Vec<ConicMiss>>,
    plot: PlotArea,
}

impl View for ForcesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Forces) else {
            return;
        };
        if scene.design.mission.require_sun("").is_ok() {
            side_panel(ui, "misses", 276.0).show(ui, |ui| {
                ScrollArea::vertical().show(ui, |ui| self.misses(ui, workspace, &scene.design));
            });
        }
        let ephemeris = workspace.options.ephemeris.clone();
        let answer = self
            .curves
            .get(&workspace.worker, scene.design.clone(), move |design| {
                force_history(&design.mission, &ephemeris, &design.itinerary)
                    .map_err(|error| error.to_string())
            });
        side_frame().show(ui, |ui| {
            if let Some(curves) = answered(ui, answer) {
                self.plot
                    .show_on_clock(ui, forces::figure(&curves), workspace);
            }
        });
    }
}

impl ForcesView {
    fn misses(&mut self, ui: &mut Ui, workspace: &Workspace, design: &Design) {
        ui.label(theme::bold("How far a conic would miss"));
        note(
            ui,
            "Each conic arc flown under these forces, with no correction.",
        );
        let ephemeris = workspace.options.ephemeris.clone();
        let answer = self
            .misses
            .get(&workspace.worker, design.clone(), move |design| {
                conic_misses(&design.mission, &ephemeris, &design.itinerary)
            });
        if let Some(misses) = answered(ui, answer) {
            SheetTable::new(forces::misses(&design.mission, &misses)).show(ui);
        }
    }
}
