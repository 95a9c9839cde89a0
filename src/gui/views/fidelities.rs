//! The same trajectory at the three fidelities.

use std::ops::ControlFlow;

use egui::{ScrollArea, Ui};

use super::view::{View, answered, scene_or_advice};
use crate::analysis::Design;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::{SheetTable, caution, empty_state, note};
use crate::gui::worker::Derived;
use crate::report::comparison;
use crate::report::text::fidelity_label;
use crate::study::fidelity_table::{FidelityRow, fidelity_table};

#[derive(Default)]
pub(super) struct FidelitiesView {
    rows: Derived<Design, Vec<FidelityRow>>,
}

impl View for FidelitiesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Fidelities) else {
            return;
        };
        if workspace.studies.is_running() {
            return empty_state(
                ui,
                "Searching…",
                "The table is made once the search has ended.",
                |_| {},
            );
        }
        let ephemeris = workspace.options.ephemeris.clone();
        let answer = self
            .rows
            .get(&workspace.worker, scene.design.clone(), move |design| {
                Ok(fidelity_table(
                    &design.mission,
                    &ephemeris,
                    &design.itinerary,
                    &mut |_| ControlFlow::Continue(()),
                ))
            });
        if !self.rows.is_current() {
            return empty_state(
                ui,
                "Flying it three ways…",
                "The continuous form is optimised again, which can take some seconds.",
                |_| {},
            );
        }
        if let Some(rows) = answered(ui, answer) {
            ScrollArea::both()
                .auto_shrink(false)
                .show(ui, |ui| table(ui, &rows));
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn table(ui: &mut Ui, rows: &[FidelityRow]) {
    note(
        ui,
        "The conic and perturbed forms are flown on the dates of the result. The continuous one has its own best dates.",
    );
    for row in rows {
        if let Err(failure) = &row.itinerary {
            caution(ui, format!("{}: {failure}", fidelity_label(row.fidelity)));
        }
    }
    let titles = rows.iter().map(|row| fidelity_label(row.fidelity));
    SheetTable::new(comparison::fidelities(rows).transposed(titles)).show(ui);
}
