//! The design against one overlay: a table, and their separation against time.

use egui::Ui;

use super::view::{View, answered, scene_or_advice, side_frame, side_panel};
use crate::analysis::{Design, recentred};
use crate::formats::track::sparse_rows_warning;
use crate::gui::command::Command;
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::{PanelKind, ViewKind};
use crate::gui::widgets::{SheetTable, caution, drop_down, empty_state};
use crate::gui::worker::Derived;
use crate::mission::Centre;
use crate::report::overlay::Overlay;
use crate::report::sheet::Sheet;
use crate::report::{comparison, text};
use crate::study::flown;

/// What the worker finds out about the pair.
struct Findings {
    sheet: Sheet,
    /// That a track's rows are too sparse.
    warning: Option<String>,
    /// Seconds of TDB, and km.
    separation: Vec<[f64; 2]>,
}

#[derive(Default)]
pub(super) struct CompareView {
    /// By default the newest overlay.
    chosen: Option<Overlay>,
    findings: Derived<(Design, Overlay), Findings>,
    plot: PlotArea,
}

impl View for CompareView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let overlays = || workspace.overlays.iter();
        let Some(overlay) = overlays()
            .find(|&overlay| Some(overlay) == self.chosen.as_ref())
            .or(overlays().next_back())
            .cloned()
        else {
            return empty_state(
                ui,
                "Nothing to compare with",
                "Overlay a mission that flew, a saved result or an imported track.",
                |ui| {
                    if ui.button("Choose an overlay").clicked() {
                        workspace.send(Command::ShowPanel(PanelKind::Actual));
                    }
                },
            );
        };
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Compare) else {
            return;
        };
        let (sampled, ephemeris) = (scene.clone(), workspace.options.ephemeris.clone());
        let answer = self.findings.get(
            &workspace.worker,
            (scene.design.clone(), overlay.clone()),
            move |(design, overlay)| {
                let (mut warning, centre) = (None, design.itinerary.centre);
                let sheet = match (overlay.flown, &overlay.itinerary) {
                    (Some(flown), _) => comparison::against_flown(&flown::compare(
                        &design.mission,
                        &design.itinerary,
                        flown,
                    )),
                    (None, Some(other)) => {
                        comparison::side_by_side(&[Some(&design.itinerary), Some(other)])
                            .transposed(["Design", "Overlay"])
                    }
                    (None, None) => {
                        let found = flown::compare_track(
                            &design.itinerary,
                            &recentred(&sampled.path, [centre, Centre::Sun], &ephemeris),
                            &overlay.path,
                            &ephemeris,
                        );
                        warning = sparse_rows_warning(
                            &overlay.path,
                            found.periapses_tdb_s.clone(),
                            &ephemeris,
                        );
                        comparison::against_track(&found)
                    }
                };
                Ok(Findings {
                    sheet,
                    warning,
                    separation: flown::separation(
                        &sampled.path,
                        &recentred(&overlay.path, [overlay.centre, centre], &ephemeris),
                    ),
                })
            },
        );
        let Some(findings) = answered(ui, answer) else {
            return;
        };
        let width = (0.52 * ui.available_width()).min(520.0);
        side_panel(ui, "comparison", width).show(ui, |ui| {
            self.picker(ui, workspace, &overlay);
            if let Some(warning) = &findings.warning {
                caution(ui, text::sentence(warning));
            }
            SheetTable::new(findings.sheet.clone()).show_scrolling(ui);
        });
        side_frame().show(ui, |ui| {
            self.separation(ui, workspace, &overlay, &findings.separation)
        });
    }
}

impl CompareView {
    fn picker(&mut self, ui: &mut Ui, workspace: &Workspace, overlay: &Overlay) {
        ui.horizontal(|ui| {
            ui.weak("Compare with");
            let names = workspace
                .overlays
                .iter()
                .map(|overlay| overlay.name.as_str());
            if let Some(index) = drop_down(
                ui,
                "Overlay to compare with",
                "Any overlay of the Actual panel.",
                ui.available_width(),
                &overlay.name,
                names,
            ) {
                self.chosen = workspace.overlays.iter().nth(index).cloned();
                self.plot.fit();
            }
        });
    }

    fn separation(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        overlay: &Overlay,
        separation: &[[f64; 2]],
    ) {
        if separation.is_empty() {
            return empty_state(
                ui,
                "Never under way together",
                "The two paths share no date, so they have no separation.",
                |_| {},
            );
        }
        let figure = comparison::separation(separation, overlay.ink);
        self.plot.show_on_clock(ui, figure, workspace);
    }
}
