//! The best trajectories with launches some time apart, and the next opportunity.

use std::sync::Arc;

use egui::{Button, ScrollArea, Ui};

use super::view::View;
use crate::analysis::Design;
use crate::gui::command::Command;
use crate::gui::state::Workspace;
use crate::gui::text;
use crate::gui::theme::palette;
use crate::gui::widgets::{Cell, Column, Icon, Table, empty_state, from_right, number_edit};
use crate::itinerary::Itinerary;

const MAX_ALTERNATIVES: usize = 50;
const FIRST_COUNT: usize = 4;

/// The figures by which results are ranked and sorted.
pub(super) const FIGURES: [Column; 6] = [
    Column::number("Cost", "The weighted sum of the terms."),
    Column::number(
        "Δv, km/s",
        "All burns, with what the launch and the arrival are charged.",
    ),
    Column::number("C3, km²/s²", "The launch energy."),
    Column::number("Flight", "From launch to arrival."),
    Column::number("Launch", "In UTC."),
    Column::number("Arrival", "In UTC."),
];

/// One number for each of [`FIGURES`].
pub(super) fn figures(itinerary: &Itinerary) -> [f64; 6] {
    [
        itinerary.cost,
        itinerary.total_dv_km_s(),
        itinerary.launch_c3(),
        itinerary.flight_days(),
        itinerary.launch_tdb_s(),
        itinerary.arrival_tdb_s(),
    ]
}

pub(super) fn figure_cells(ui: &Ui, itinerary: &Itinerary) -> [Cell; 6] {
    let [cost, dv_km_s, c3, days, launch_s, arrival_s] = figures(itinerary);
    let cost = match itinerary.is_feasible() {
        true => Cell::from(text::cost(cost)),
        false => Cell::from(format!("infeasible {}", text::cost(cost))).coloured(palette(ui).error),
    };
    [
        cost,
        text::fixed(dv_km_s, 3).into(),
        text::fixed(c3, 2).into(),
        text::duration(days).into(),
        text::date(launch_s).into(),
        text::date(arrival_s).into(),
    ]
}

#[derive(Default)]
pub(super) struct Alternatives;

impl View for Alternatives {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        ui.horizontal(|ui| controls(ui, workspace));
        let Some(outcome) = workspace
            .studies
            .outcome
            .clone()
            .filter(|outcome| !outcome.alternatives.is_empty())
        else {
            return advise(ui, workspace);
        };
        let ranked: Vec<_> = std::iter::once(&outcome.itinerary)
            .chain(&outcome.alternatives)
            .collect();
        let shown = workspace.studies.itinerary();
        let selected = ranked
            .iter()
            .position(|&itinerary| Some(itinerary) == shown.as_deref());
        let columns: Vec<_> = std::iter::once(Column::number("Rank", "The best comes first."))
            .chain(FIGURES)
            .collect();
        let rows = ranked.iter().enumerate().map(|(index, itinerary)| {
            std::iter::once((index + 1).to_string().into())
                .chain(figure_cells(ui, itinerary))
                .collect()
        });
        let table =
            Table::new(&columns, rows).clickable("Click to show this one in every view.", selected);
        if let Some(index) = ScrollArea::both()
            .auto_shrink(false)
            .show(ui, |ui| table.show(ui))
            .inner
        {
            workspace.studies.design = Some(Design {
                mission: Arc::new(outcome.mission.clone()),
                itinerary: Arc::new(ranked[index].clone()),
            });
            ui.request_repaint();
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn controls(ui: &mut Ui, workspace: &mut Workspace) {
    let options = &mut workspace.options;
    ui.label("Runners-up");
    number_edit(
        ui,
        40.0,
        &mut options.alternatives,
        0.0..=MAX_ALTERNATIVES as f64,
    )
    .accessible_name("Number of runners-up")
    .on_hover_text("How many a run reports besides the best. Each takes a further search.");
    ui.label("launched");
    number_edit(ui, 48.0, &mut options.alternatives_apart_days, 1.0..=1e5)
        .accessible_name("Days between launches")
        .on_hover_text("The least time between the launches of any two results.");
    ui.label("days apart");
    options.alternatives = options.alternatives.min(MAX_ALTERNATIVES);
    options.alternatives_apart_days = options.alternatives_apart_days.clamp(1.0, 1e5);
    from_right(ui, |ui| Command::NextOpportunity.button(ui, workspace));
}

fn advise(ui: &mut Ui, workspace: &mut Workspace) {
    const LABEL: &str = "Search with runners-up";
    let title = if workspace.studies.is_running() {
        "Searching…"
    } else {
        "No alternatives yet"
    };
    empty_state(
        ui,
        title,
        "A launch can slip. See what the next-best dates would cost, if the launch window has room for them.",
        |ui| {
            let button = Button::new((Icon::Play.atom(None), LABEL));
            if Command::Run
                .add(ui, workspace, button)
                .accessible_name(LABEL)
                .clicked()
                && workspace.options.alternatives == 0
            {
                workspace.options.alternatives = FIRST_COUNT;
            }
        },
    );
}
