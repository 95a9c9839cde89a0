//! The ranked list of a sequence search, which fills while it runs.

use egui::{ScrollArea, Ui};

use super::alternatives::{FIGURES, figure_cells, figures};
use super::view::View;
use crate::gui::command::Command;
use crate::gui::state::{Activity, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::text;
use crate::gui::widgets::{Cell, Column, Table, empty_state, note};
use crate::study::Outcome;
use crate::study::sequences::{SequenceProgress, SequenceRow};

/// Only this many of the best are listed, in whichever order.
const MAX_ROWS: usize = 100;
const LEADING: [Column; 2] = [
    Column::number("Rank", "Feasible sequences by cost, then the others."),
    Column::text("Sequence", "The bodies in order, by their initials."),
];

#[derive(Default)]
pub(super) struct Sequences {
    sort_column: usize,
}

impl View for Sequences {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let is_running = workspace.studies.activity() == Some(Activity::SearchingSequences);
        let Some(search) = workspace.studies.sequences.clone() else {
            return advise(ui, workspace, is_running);
        };
        note(ui, summary(&search, is_running));
        let mut ranked: Vec<_> = search.rows.iter().take(MAX_ROWS).enumerate().collect();
        match self.sort_column.checked_sub(LEADING.len()) {
            Some(figure) => ranked.sort_by(|a, b| {
                figures(&a.1.itinerary)[figure].total_cmp(&figures(&b.1.itinerary)[figure])
            }),
            None if self.sort_column == 1 => ranked.sort_by_key(|(_, row)| &row.route),
            None => {}
        }
        let shown = workspace.studies.itinerary();
        let selected = ranked
            .iter()
            .position(|(_, row)| Some(&row.itinerary) == shown.as_deref());
        let columns: Vec<_> = LEADING.into_iter().chain(FIGURES).collect();
        let table = Table::new(
            &columns,
            ranked.iter().map(|&(rank, row)| cells(ui, rank, row)),
        );
        let table = table
            .clickable("Click to open this sequence as the mission.", selected)
            .sorted_by(&mut self.sort_column);
        if let Some(index) = ScrollArea::both()
            .auto_shrink(false)
            .show(ui, |ui| table.show(ui))
            .inner
        {
            let row = ranked[index].1;
            workspace.send(Command::Adopt(Box::new(Outcome::of(
                row.mission.clone(),
                row.itinerary.clone(),
            ))));
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

fn cells(ui: &Ui, rank: usize, row: &SequenceRow) -> Vec<Cell> {
    let route = format!(
        "{}{}",
        row.route,
        if row.refined { ", with burns" } else { "" }
    );
    [(rank + 1).to_string().into(), route.into()]
        .into_iter()
        .chain(figure_cells(ui, &row.itinerary))
        .collect()
}

fn summary(search: &SequenceProgress, is_running: bool) -> String {
    let [total, pruned] = [search.total, search.pruned].map(|count| text::grouped(count as f64));
    let state = match (is_running, search.stopped) {
        (true, _) => format!("Searching, {:.0} % done", 100.0 * search.fraction),
        (false, true) => "Stopped early".into(),
        (false, false) => "Finished".into(),
    };
    let listed = search.rows.len().min(MAX_ROWS);
    format!(
        "{state}. Of {total} sequences, {pruned} were ruled out unsearched; the best {listed} are listed. Click a heading to sort, and a row to open it."
    )
}

fn advise(ui: &mut Ui, workspace: &mut Workspace, is_running: bool) {
    let title = if is_running {
        "Searching…"
    } else {
        "Which planets should it pass?"
    };
    empty_state(
        ui,
        title,
        "A sequence search tries every order of the planets that you allow, and ranks them here.",
        |ui| {
            if !is_running && ui.button("Set up a sequence search").clicked() {
                workspace.send(Command::ShowPanel(PanelKind::Sequences));
            }
        },
    );
}
