//! The same trajectory at the three fidelities.

use std::ops::ControlFlow;

use egui::{ScrollArea, Ui};

use super::view::{View, answered, scene_or_advice};
use crate::analysis::Design;
use crate::astro::time::Epoch;
use crate::gui::state::Workspace;
use crate::gui::tabs::ViewKind;
use crate::gui::text::{self, fidelity_label};
use crate::gui::widgets::{Cell, Column, Table, caution, empty_state, note};
use crate::gui::worker::Derived;
use crate::itinerary::Itinerary;
use crate::study::fidelity_table::{FidelityRow, fidelity_table};

#[derive(Default)]
pub(super) struct Fidelities {
    rows: Derived<Design, Vec<FidelityRow>>,
}

impl View for Fidelities {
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
    let itineraries: Vec<_> = rows.iter().map(|row| row.itinerary.as_ref().ok()).collect();
    let titles = rows.iter().map(|row| fidelity_label(row.fidelity));
    side_by_side(ui, titles, &itineraries);
}

/// A column of figures for each itinerary. Encounters are listed if all have the same bodies.
pub(super) fn side_by_side<'a>(
    ui: &mut Ui,
    titles: impl Iterator<Item = &'a str>,
    itineraries: &[Option<&Itinerary>],
) {
    let columns: Vec<_> = std::iter::once(Column::text("", "The figure that is compared."))
        .chain(titles.map(|title| Column::number(title, title)))
        .collect();
    let mut rows = Vec::new();
    let mut add = |label: &str, figure: &dyn Fn(&Itinerary) -> String| {
        let figures = itineraries
            .iter()
            .map(|itinerary| itinerary.map_or(text::NONE.into(), figure));
        rows.push(
            std::iter::once(label.to_owned())
                .chain(figures)
                .map(Cell::from)
                .collect(),
        );
    };
    add("Cost", &|one| {
        text::cost(one.cost)
            + if one.is_feasible() {
                ""
            } else {
                " (infeasible)"
            }
    });
    add("Total Δv, km/s", &|one| {
        text::fixed(one.total_dv_km_s(), 4)
    });
    add("Launch C3, km²/s²", &|one| {
        text::fixed(one.launch_c3(), 3)
    });
    add("Flight time, days", &|one| {
        text::fixed(one.flight_days(), 1)
    });
    add("Largest gap, km", &|one| {
        one.gap.map_or(text::NONE.into(), |gap| {
            text::significant(gap.position_km, 2)
        })
    });

    let bodies = |one: &Itinerary| {
        one.encounters
            .iter()
            .map(|met| met.body.clone())
            .collect::<Vec<_>>()
    };
    let mut routes = itineraries.iter().flatten().map(|one| bodies(one));
    let route = routes
        .next()
        .filter(|first| routes.all(|other| other == *first))
        .unwrap_or_default();
    for (index, body) in route.iter().enumerate() {
        let minute = |tdb_s| {
            Epoch::from_tdb_s(tdb_s)
                .utc_text()
                .replace('T', " ")
                .chars()
                .take(16)
                .collect()
        };
        add(&format!("{}: date, UTC", body.name()), &|one| {
            minute(one.encounters[index].tdb_s)
        });
        if index > 0 && index + 1 < route.len() {
            add(&format!("{}: altitude, km", body.name()), &|one| {
                text::altitude(one.encounters[index].altitude_km())
            });
        }
        add(&format!("{}: Δv, km/s", body.name()), &|one| {
            text::fixed(one.encounters[index].dv_km_s, 4)
        });
    }
    Table::new(&columns, rows).show(ui);
}
