//! The ranked list of a scan, which fills while it runs.

use egui::{ProgressBar, Ui};

use crate::gui::command::Command;
use crate::gui::state::{Notice, Ranking, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::widgets::{SheetTable, empty_state, from_right};
use crate::gui::worker::Task;
use crate::report::{small_bodies, text};
use crate::study::Outcome;

#[derive(Default)]
pub(super) struct ScanList {
    /// The body that was opened last, by its place in the catalogue.
    opened: Option<usize>,
    opening: Option<Task<(), Result<Outcome, String>>>,
}

impl ScanList {
    pub(super) fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        if let Some(opened) = self.opening.as_ref().and_then(Task::finished) {
            self.opening = None;
            match opened.map_err(|crash| crash.to_string()).flatten() {
                Ok(outcome) => workspace.send(Command::Adopt(Box::new(outcome))),
                Err(failure) => workspace.notice = Some(Notice::Failure(failure)),
            }
        }
        let Some(ranking) = workspace.scanning.ranking.clone() else {
            return advise(ui, workspace);
        };
        ui.horizontal(|ui| status(ui, workspace, &ranking));
        let selected = ranking
            .rows
            .iter()
            .position(|row| Some(row.index) == self.opened);
        let table = SheetTable::new(small_bodies::ranking(&ranking.rows)).clickable(
            "Click to open this body's mission and trajectory.",
            selected,
        );
        if let Some(clicked) = table.show_scrolling(ui) {
            let row = ranking.rows[clicked].clone();
            self.opened = Some(row.index);
            self.opening = Some(Task::spawn(&workspace.worker, move |_| {
                row.best.as_ref().map_err(Clone::clone)?;
                ranking
                    .scan
                    .outcome(&row)
                    .map_err(|error| error.to_string())
            }));
        }
    }
}

fn status(ui: &mut Ui, workspace: &mut Workspace, ranking: &Ranking) {
    let all = ranking.scan.selected.len();
    let [done, total, feasible] =
        [ranking.done, all, ranking.feasible].map(|count| text::grouped(count as f64));
    if workspace.scanning.is_running() {
        ui.add(
            ProgressBar::new(ranking.done as f32 / all.max(1) as f32)
                .desired_width(120.0)
                .desired_height(6.0),
        );
    }
    let state = match (workspace.scanning.is_running(), ranking.is_finished()) {
        (true, _) => "Scanning",
        (false, true) => "Finished",
        (false, false) => "Stopped",
    };
    ui.weak(format!(
        "{state}: {done} of {total} bodies, {feasible} feasible. The best {} are listed.",
        ranking.rows.len()
    ));
    from_right(ui, |ui| {
        if ui
            .button("Copy as CSV")
            .on_hover_text("Put the listed rows on the clipboard.")
            .clicked()
        {
            ui.copy_text(small_bodies::ranking(&ranking.rows).csv());
        }
        if workspace.scanning.is_running()
            && ui
                .button("Stop the scan")
                .on_hover_text("The same scan will go on from here.")
                .clicked()
        {
            workspace.scanning.stop();
        }
    });
}

fn advise(ui: &mut Ui, workspace: &mut Workspace) {
    let is_running = workspace.scanning.is_running();
    let title = if is_running {
        "Scanning…"
    } else {
        "Which body is the easiest to reach?"
    };
    empty_state(
        ui,
        title,
        "A scan optimises the mission for every asteroid and comet that you allow, and ranks them here.",
        |ui| {
            if !is_running && ui.button("Set up a scan").clicked() {
                workspace.send(Command::ShowPanel(PanelKind::Bodies));
            }
        },
    );
}
