//! The ranked list of a sequence search, which fills while it runs.

use egui::Ui;

use super::view::View;
use crate::gui::command::Command;
use crate::gui::state::{Activity, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::widgets::{SheetTable, empty_state, note};
use crate::report::{itinerary, text};
use crate::study::Outcome;
use crate::study::sequences::SequenceProgress;

/// Only this many of the best are listed, in whichever order.
const MAX_ROWS: usize = 100;

#[derive(Default)]
pub(super) struct SequencesView {
    sort_column: usize,
}

impl View for SequencesView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let is_running = workspace.studies.activity() == Some(Activity::SearchingSequences);
        let Some(search) = workspace.studies.sequences.clone() else {
            return advise(ui, workspace, is_running);
        };
        note(ui, summary(&search, is_running));
        let rows = &search.rows[..search.rows.len().min(MAX_ROWS)];
        let shown = workspace.studies.itinerary();
        let selected = (rows.iter()).position(|row| Some(&row.itinerary) == shown.as_deref());
        let table = SheetTable::new(itinerary::sequences(rows))
            .clickable("Click to open this sequence as the mission.", selected)
            .sorted_by(&mut self.sort_column);
        if let Some(row) = table.show_scrolling(ui).map(|index| &rows[index]) {
            let outcome = Outcome::of(row.mission.clone(), row.itinerary.clone());
            workspace.send(Command::Adopt(Box::new(outcome)));
        }
    }

    fn follows_clock(&self) -> bool {
        false
    }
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
