//! Speed and energy about the Sun against time.

use egui::Ui;

use super::view::{View, scene_or_advice};
use crate::analysis::{Reading, Scene};
use crate::gui::plot::{Chart, Glyph, Mark, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::theme::{body_ink, ink};
use crate::plot::{Axis, Scale, Style};

#[derive(Default)]
pub(super) struct Speed {
    plots: [PlotArea; 2],
}

impl View for Speed {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Speed) else {
            return;
        };
        let mut speed = chart(&scene, "Speed", "km/s", |reading| reading.speed_km_s);
        speed.add(
            "Speed that escapes the Sun",
            ink::VERMILION,
            Style::Dashed,
            scene
                .readings
                .iter()
                .map(|reading| [reading.tdb_s, reading.escape_speed_km_s]),
        );
        let mut energy = chart(&scene, "Energy", "km²/s²", |reading| {
            reading.energy_km2_s2
        });
        let (first_s, last_s) = scene.path.span_s();
        energy.add(
            "Energy that escapes the Sun",
            ink::VERMILION,
            Style::Dashed,
            [[first_s, 0.0], [last_s, 0.0]],
        );
        ui.columns(2, |columns| {
            for ((ui, plot), chart) in columns.iter_mut().zip(&mut self.plots).zip([speed, energy])
            {
                plot.show_on_clock(ui, chart, workspace);
            }
        });
    }
}

fn chart(scene: &Scene, quantity: &str, unit: &str, value: fn(&Reading) -> f64) -> Chart {
    let title = format!("{quantity} about the Sun");
    let mut chart = Chart::new(
        &title,
        Axis::new("", Scale::Date),
        Axis::new(&format!("{quantity}, {unit}"), Scale::Linear),
    );
    chart.add(
        &title,
        ink::BLUE,
        Style::Line,
        scene
            .readings
            .iter()
            .map(|reading| [reading.tdb_s, value(reading)]),
    );
    for met in &scene.design.itinerary.encounters {
        // The last reading at that time, which is after the flyby.
        let after = scene
            .readings
            .partition_point(|reading| reading.tdb_s <= met.tdb_s);
        if let Some(reading) = scene.readings.get(after.saturating_sub(1)) {
            chart.mark(
                Mark::new(
                    [met.tdb_s, value(reading)],
                    Glyph::Disc(4.0),
                    body_ink(&met.body),
                )
                .captioned(met.body.name(), ""),
            );
        }
    }
    chart
}
