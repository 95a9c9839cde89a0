//! How each body is approached, and how Earth sees the flight.

use egui::{ScrollArea, Ui};

use super::view::{View, scene_or_advice};
use crate::analysis::Scene;
use crate::gui::plot::PlotArea;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::widgets::{Form, SheetTable, note, statistic, tab};
use crate::report::{columns, geometry, text};

const CLOCK_HELP: &str = "Click to set the clock.";

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Events,
    Path,
}

#[derive(Default)]
pub(super) struct GeometryView {
    part: Part,
    plots: [PlotArea; 2],
}

impl View for GeometryView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Geometry) else {
            return;
        };
        let view = &scene.earth_view;
        ui.horizontal(|ui| {
            for (part, label, help) in [
                (
                    Part::Events,
                    "At each event",
                    "The aim point at each body, and where Earth is at each burn and encounter.",
                ),
                (
                    Part::Path,
                    "Along the path",
                    "The angle from the Sun and the range, as seen from Earth, against time.",
                ),
            ] {
                if tab(ui, self.part == part, label, label, help).clicked() {
                    self.part = part;
                }
            }
            note(
                ui,
                geometry::conjunctions_in_brief(&view.conjunctions, view.conjunction_deg),
            );
        });
        if self.part == Part::Events {
            ScrollArea::both()
                .auto_shrink(false)
                .show(ui, |ui| tables(ui, &scene, workspace));
            return;
        }
        let figures = [
            geometry::angle_figure(&scene),
            geometry::range_figure(&scene),
        ];
        ui.columns(2, |halves| {
            for ((ui, plot), figure) in halves.iter_mut().zip(&mut self.plots).zip(figures) {
                plot.show_on_clock(ui, figure, workspace);
            }
        });
    }
}

fn tables(ui: &mut Ui, scene: &Scene, workspace: &mut Workspace) {
    let (mission, itinerary) = (&scene.design.mission, &scene.design.itinerary);
    if let Some((dla_deg, rla_deg)) = itinerary.launch_dla_deg().zip(itinerary.launch_rla_deg()) {
        ui.horizontal(|ui| {
            for (column, angle_deg) in [(columns::DLA, dla_deg), (columns::RLA, rla_deg)] {
                statistic(
                    ui,
                    &format!("Launch {}", column.title),
                    &format!("{}°", text::fixed(angle_deg, 2)),
                    column.help,
                );
            }
        });
    }
    if let Some(angle_deg) = itinerary.parking_inclination_deg() {
        let help = "To the planet's equator. Cape Canaveral reaches 28.5° and more.";
        statistic(
            ui,
            "Parking orbit's inclination",
            &format!("{}°", text::fixed(angle_deg, 2)),
            help,
        );
    }
    let approaches = geometry::approaches(mission, itinerary);
    if approaches.row_count() > 0 {
        SheetTable::new(approaches).show(ui);
    }
    Form::heading(ui, "Seen from Earth");
    let events = geometry::commanded(itinerary);
    if let Some(row) = SheetTable::new(geometry::sightings(&events))
        .clickable(CLOCK_HELP, None)
        .show(ui)
    {
        workspace.clock.set(events[row].burn.tdb_s);
    }
    let conjunctions = &scene.earth_view.conjunctions;
    if !conjunctions.is_empty() {
        Form::heading(ui, "Solar conjunctions");
        if let Some(row) = SheetTable::new(geometry::conjunctions(conjunctions))
            .clickable(CLOCK_HELP, None)
            .show(ui)
        {
            workspace.clock.set(conjunctions[row].nearest_tdb_s);
        }
    }
}
