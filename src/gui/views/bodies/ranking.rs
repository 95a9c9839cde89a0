//! The ranked list of a scan, which fills while it runs.

use egui::{ProgressBar, ScrollArea, Ui};

use crate::gui::command::Command;
use crate::gui::state::{Notice, Ranking, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::text;
use crate::gui::theme::palette;
use crate::gui::widgets::{Cell, Column, Table, empty_state, from_right};
use crate::gui::worker::Task;
use crate::report::small_bodies;
use crate::study::Outcome;
use crate::study::scan::Row;

const COLUMNS: [Column; 10] = [
    Column::number("Rank", "Feasible bodies by cost, then the others."),
    Column::text("Body", "Its number, name or designation."),
    Column::text("Class", "The family of its orbit."),
    Column::number(
        "Size, km",
        "Its diameter: as measured, or else from its brightness.",
    ),
    Column::number(
        "Cost",
        "Of the best trajectory to it. Red if that breaks a limit.",
    ),
    Column::number("C3", "The launch energy, in km²/s²."),
    Column::text("Launch", "In UTC."),
    Column::number("Days", "From launch to the last arrival."),
    Column::number("v∞ in", "The speed of the approach to the body, in km/s."),
    Column::number(
        "Phase",
        "The angle at the body between the Sun and the arriving spacecraft.",
    ),
];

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
        let table = Table::new(
            &COLUMNS,
            ranking
                .rows
                .iter()
                .enumerate()
                .map(|(rank, row)| cells(ui, rank, row)),
        );
        let table = table.clickable(
            "Click to open this body's mission and trajectory.",
            selected,
        );
        if let Some(clicked) = ScrollArea::both()
            .auto_shrink(false)
            .show(ui, |ui| table.show(ui))
            .inner
        {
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

fn cells(ui: &Ui, rank: usize, row: &Row) -> Vec<Cell> {
    let best = row.best.as_ref().ok();
    let cost = Cell::from(best.map_or("none".into(), |best| text::cost(best.cost)));
    vec![
        (rank + 1).to_string().into(),
        row.body.as_str().into(),
        row.class.as_str().into(),
        text::fixed(row.diameter_km, 2).into(),
        if row.is_feasible() {
            cost
        } else {
            cost.coloured(palette(ui).error)
        },
        text::fixed(best.map(|best| best.c3_km2_s2), 2).into(),
        best.map_or(text::NONE.into(), |best| text::date(best.launch_tdb_s))
            .into(),
        text::fixed(best.map(|best| best.flight_days), 0).into(),
        text::fixed(best.and_then(|best| best.approach_km_s), 2).into(),
        best.and_then(|best| best.phase_angle_deg)
            .map_or(text::NONE.into(), |deg| format!("{deg:.0}°"))
            .into(),
    ]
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
