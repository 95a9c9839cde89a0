//! The size of each force along the path, and how far the forces take a conic from its target.

use egui::{Panel, ScrollArea, Ui};

use super::view::{View, answered, scene_or_advice, side_frame};
use crate::analysis::{Design, ForceCurve, force_history};
use crate::gui::plot::{Chart, PlotArea};
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::text;
use crate::gui::theme::{self, ink};
use crate::gui::widgets::{Column, Table, note};
use crate::gui::worker::Derived;
use crate::plot::{Axis, Scale, Style};
use crate::study::fidelity_table::{ConicMiss, conic_misses};

#[derive(Default)]
pub(super) struct Forces {
    curves: Derived<Design, Vec<ForceCurve>>,
    misses: Derived<Design, Vec<ConicMiss>>,
    plot: PlotArea,
}

impl View for Forces {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let Some(scene) = scene_or_advice(ui, workspace, ViewKind::Forces) else {
            return;
        };
        Panel::right("misses")
            .exact_size(276.0)
            .resizable(false)
            .frame(side_frame())
            .show(ui, |ui| {
                ScrollArea::vertical().show(ui, |ui| self.misses(ui, workspace, &scene.design));
            });
        let ephemeris = workspace.options.ephemeris.clone();
        let answer = self
            .curves
            .get(&workspace.worker, scene.design.clone(), move |design| {
                force_history(&design.mission, &ephemeris, &design.itinerary)
                    .map_err(|error| error.to_string())
            });
        side_frame().show(ui, |ui| {
            if let Some(curves) = answered(ui, answer) {
                self.plot.show_on_clock(ui, chart(&curves), workspace);
            }
        });
    }
}

impl Forces {
    fn misses(&mut self, ui: &mut Ui, workspace: &Workspace, design: &Design) {
        const COLUMNS: [Column; 3] = [
            Column::text(
                "On the way to",
                "A leg with a deep-space burn has two arcs.",
            ),
            Column::number("Miss, km", "How far from its target the arc ends."),
            Column::number(
                "Fix, m/s",
                "The change of its first velocity that puts it right.",
            ),
        ];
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
        let Some(misses) = answered(ui, answer) else {
            return;
        };
        let rows = misses.iter().enumerate().map(|(index, miss)| {
            let ends_in_burn = misses
                .get(index + 1)
                .is_some_and(|next| next.leg == miss.leg);
            let target = design
                .mission
                .legs
                .get(miss.leg)
                .map_or("", |leg| leg.to.name());
            let correction_m_s = miss.correction_km_s.map(|km_s| 1000.0 * km_s);
            vec![
                (if ends_in_burn { "the burn" } else { target }).into(),
                text::grouped(miss.miss_km).into(),
                text::fixed(correction_m_s, 1).into(),
            ]
        });
        Table::new(&COLUMNS, rows).show(ui);
    }
}

fn chart(curves: &[ForceCurve]) -> Chart {
    let mut chart = Chart::new(
        "Forces",
        Axis::new("", Scale::Date),
        Axis::new("Acceleration, km/s²", Scale::Log10),
    );
    for (index, curve) in curves.iter().enumerate() {
        // The colours come round again after eight, in another stroke.
        let style = [Style::Line, Style::Dashed, Style::Thin][index / 8 % 3];
        for run in &curve.runs {
            chart.add(
                curve.name,
                ink::series(index),
                style,
                run.iter().map(|&[tdb_s, size]| [tdb_s, size.log10()]),
            );
        }
    }
    chart
}
