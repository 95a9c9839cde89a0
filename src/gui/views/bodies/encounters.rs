//! The bodies that pass near the design. A click makes one a waypoint.

use std::ops::ControlFlow;
use std::sync::Arc;

use egui::Ui;

use crate::analysis::Design;
use crate::astro::AU_KM;
use crate::gui::command::Command;
use crate::gui::state::{Notice, Workspace};
use crate::gui::tabs::ViewKind;
use crate::gui::views::view::{answered, scene_or_advice};
use crate::gui::widgets::{SheetTable, note, number_edit};
use crate::gui::worker::Derived;
use crate::report::{small_bodies, text};
use crate::study::encounters::{CloseApproach, passes, with_waypoint};

/// Only this many of the nearest are listed.
const MOST_ROWS: usize = 200;

pub(super) struct PassList {
    within_au: f64,
    /// Of a design and a distance, in a catalogue of some size.
    passes: Derived<(Design, f64, usize), Vec<CloseApproach>>,
}

impl Default for PassList {
    fn default() -> Self {
        Self {
            within_au: 0.1,
            passes: Derived::default(),
        }
    }
}

impl PassList {
    pub(super) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Bodies) else {
            return;
        };
        if !scene.design.itinerary.centre.is_sun() {
            return note(
                ui,
                "Asteroids and comets are passed on the way round the Sun, and this flight stays at one planet.",
            );
        }
        if workspace.studies.is_running() {
            return note(ui, "The passes are listed when the search has ended.");
        }
        let catalogue = workspace.options.ephemeris.catalogue().clone();
        let all = catalogue.or_well_known().entries.len();
        ui.horizontal(|ui| {
            ui.label("Passes within");
            number_edit(ui, 60.0, &mut self.within_au, 0.001..=1.0).accessible_name("Passes within")
                .on_hover_text("A miss of 0.01 AU takes some 100 m/s to close, if there is half a year to do it in.");
            self.within_au = self.within_au.clamp(1e-6, 2.0);
            ui.weak(format!("AU, among {} bodies", text::grouped(all as f64)));
            Command::OpenCatalogue.button(ui, workspace);
        });
        let (input, flown) = (
            (
                scene.design.clone(),
                self.within_au,
                catalogue.entries.len(),
            ),
            Arc::clone(&scene),
        );
        let answer = self
            .passes
            .get(&workspace.worker, input, move |(design, within_au, _)| {
                Ok(passes(
                    &design.mission,
                    &flown.path,
                    catalogue.or_well_known(),
                    within_au * AU_KM,
                    &mut |_| ControlFlow::Continue(()),
                ))
            });
        let Some(found) = answered(ui, answer.filter(|_| self.passes.is_current())) else {
            return;
        };
        let listed: Vec<&CloseApproach> = found
            .iter()
            .filter(|pass| workspace.filter.admits(&pass.entry))
            .take(MOST_ROWS)
            .collect();
        if listed.is_empty() {
            return note(
                ui,
                "None of the bodies that the Bodies panel allows comes that near. Widen the distance, or open a larger catalogue.",
            );
        }
        let help = "Click to add this body to the mission as a waypoint, and search again.";
        let table = SheetTable::new(small_bodies::passes(listed.iter().copied()));
        if let Some(clicked) = table.clickable(help, None).show_scrolling(ui) {
            add_waypoint(workspace, &scene.design, listed[clicked]);
        }
    }
}

fn add_waypoint(workspace: &mut Workspace, design: &Design, pass: &CloseApproach) {
    match with_waypoint(
        &design.mission,
        &design.itinerary,
        pass.entry.body(),
        pass.tdb_s,
    ) {
        Ok(mission) => {
            workspace.document.mission = mission;
            workspace.check_mission();
            workspace.send(Command::Run);
            workspace.send(Command::ShowView(ViewKind::Map));
        }
        Err(refusal) => workspace.notice = Some(Notice::Failure(refusal.to_string())),
    }
}
