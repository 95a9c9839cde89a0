//! The design against one overlay: a table, and their separation against time.

use egui::{Panel, ScrollArea, Ui};

use super::fidelities::side_by_side;
use super::view::{View, answered, scene_or_advice, side_frame};
use crate::analysis::Design;
use crate::astro::AU_KM;
use crate::gui::command::Command;
use crate::gui::plot::{Chart, PlotArea};
use crate::gui::state::{Overlay, Workspace};
use crate::gui::tabs::{PanelKind, ViewKind};
use crate::gui::widgets::{Cell, Column, Table, drop_down, empty_state, note};
use crate::gui::worker::Derived;
use crate::plot::{Axis, Scale, Style};
use crate::study::flown::{self, Comparison};

/// What the worker finds out about the pair.
struct Findings {
    /// Only against a flown mission.
    comparison: Option<Comparison>,
    /// Seconds of TDB, and km.
    separation: Vec<[f64; 2]>,
}

#[derive(Default)]
pub(super) struct Compare {
    /// By default the newest overlay.
    chosen: Option<Overlay>,
    findings: Derived<(Design, Overlay), Findings>,
    plot: PlotArea,
}

impl View for Compare {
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
        let sampled = scene.clone();
        let answer = self.findings.get(
            &workspace.worker,
            (scene.design.clone(), overlay.clone()),
            move |(design, overlay)| {
                Ok(Findings {
                    comparison: overlay
                        .flown
                        .map(|flown| flown::compare(&design.mission, &design.itinerary, flown)),
                    separation: flown::separation(&sampled.path, &overlay.path),
                })
            },
        );
        let Some(findings) = answered(ui, answer) else {
            return;
        };
        let width = (0.52 * ui.available_width()).min(520.0);
        Panel::left("comparison")
            .exact_size(width)
            .resizable(false)
            .frame(side_frame())
            .show(ui, |ui| {
                self.picker(ui, workspace, &overlay);
                ScrollArea::both()
                    .auto_shrink(false)
                    .show(ui, |ui| table(ui, &scene.design, &overlay, &findings));
            });
        side_frame().show(ui, |ui| {
            self.separation(ui, workspace, &overlay, &findings.separation)
        });
    }
}

impl Compare {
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
        let is_far = separation.iter().any(|&[_, km]| km > 0.01 * AU_KM);
        let (label, unit_km) = if is_far {
            ("Separation, AU", AU_KM)
        } else {
            ("Separation, km", 1.0)
        };
        let mut chart = Chart::new(
            "Separation",
            Axis::new("", Scale::Date),
            Axis::new(label, Scale::Linear),
        );
        chart.add(
            "Distance between the two, at the same time",
            overlay.ink,
            Style::Line,
            separation.iter().map(|&[tdb_s, km]| [tdb_s, km / unit_km]),
        );
        self.plot.show_on_clock(ui, chart, workspace);
    }
}

fn table(ui: &mut Ui, design: &Design, overlay: &Overlay, findings: &Findings) {
    const COLUMNS: [Column; 3] = [
        Column::text("", "The figure that is compared."),
        Column::number("Design", "The trajectory on show."),
        Column::number("Flown", "The reconstruction, scored by your own cost."),
    ];
    match (&findings.comparison, &overlay.itinerary) {
        (Some(comparison), _) => {
            let rows = comparison
                .rows
                .iter()
                .map(|row| [&row.label, &row.design, &row.flown].map(Cell::from).into());
            Table::new(&COLUMNS, rows).show(ui);
        }
        (None, Some(other)) => side_by_side(
            ui,
            ["Design", "Overlay"].into_iter(),
            &[Some(&design.itinerary), Some(other)],
        ),
        (None, None) => note(
            ui,
            "A track has only positions and times, so only the separation can be compared.",
        ),
    }
}
