//! Two lists of small bodies: a scan's ranking, and those that pass near the design.

mod encounters;
mod ranking;

use egui::Ui;

use super::view::View;
use crate::gui::state::Workspace;
use crate::gui::widgets::tab;

#[derive(Default)]
pub(super) struct BodiesView {
    shows_encounters: bool,
    was_scanning: bool,
    ranking: ranking::ScanList,
    encounters: encounters::PassList,
}

impl View for BodiesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let is_scanning = workspace.scanning.is_running();
        self.shows_encounters &= !is_scanning || self.was_scanning;
        self.was_scanning = is_scanning;
        ui.horizontal(|ui| {
            for (encounters, label, help) in [
                (
                    false,
                    "Scan ranking",
                    "The mission tried on every body of the catalogue.",
                ),
                (
                    true,
                    "Chance encounters",
                    "The bodies of the catalogue that pass near the design.",
                ),
            ] {
                if tab(ui, self.shows_encounters == encounters, label, label, help).clicked() {
                    self.shows_encounters = encounters;
                }
            }
        });
        if self.shows_encounters {
            self.encounters.show(ui, workspace);
        } else {
            self.ranking.show(ui, workspace);
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}
