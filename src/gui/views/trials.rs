//! Algorithms or topologies against one another over many seeds: a table, and their curves.

use std::sync::Arc;

use egui::{Button, Panel, ProgressBar, RichText, Ui};

use super::view::{View, side_frame};
use crate::gui::command::Command;
use crate::gui::plot::PlotArea;
use crate::gui::state::{Workspace, dressed_as, same_mission};
use crate::gui::theme::palette;
use crate::gui::widgets::{
    Icon, SheetTable, caution, complaint, drop_down, empty_state, number_edit, primary_button, tab,
};
use crate::gui::worker::{Coalesce, Task};
use crate::mission::Mission;
use crate::report::text;
use crate::report::trials::{self as report, Curves};
use crate::study::StudyError;
use crate::study::trials::{
    self, Comparison, EVALUATIONS, MAX_SEEDS, MAX_TOLERANCE_PERCENT, Request, Trials,
};

/// Of the table, with its main columns and with all.
const TABLE_WIDTHS: [f32; 2] = [400.0, 550.0];
/// The table has all its columns if that leaves the plot this much.
const AMPLE_PLOT_WIDTH: f32 = 520.0;
/// A narrower view shows the table or the plot.
const LEAST_WIDTH_FOR_BOTH: f32 = 780.0;
/// What the budget is set to when it is first ticked.
const SOME_EVALUATIONS: u64 = 100_000;

impl Coalesce for Trials {
    fn absorb(&mut self, _: Self) {}
}

#[derive(Default)]
pub(super) struct TrialsView {
    request: Request,
    task: Option<Task<Trials, Result<Trials, StudyError>>>,
    /// What the last trials were of, and what they have found.
    mission: Option<Arc<Mission>>,
    found: Option<Trials>,
    failure: Option<String>,
    /// None for the table alone, where there is no room for both.
    curves: Option<Curves>,
    /// The contender whose band the user chose.
    banded: Option<usize>,
    plot: PlotArea,
}

impl View for TrialsView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        self.collect();
        let unfit = trials::check_mission(&workspace.document.mission).err();
        if let Some(unfit) = unfit.as_ref().filter(|_| self.task.is_none()) {
            let title = "This mission cannot have trials";
            return empty_state(ui, title, &format!("Its {unfit}."), |_| {});
        }
        ui.horizontal_wrapped(|ui| self.controls(ui, workspace));
        if let Some(failure) = &self.failure {
            complaint(ui, text::sentence(failure));
        }
        let Some(found) = self.found.take_if(|found| found.seeds() > 0) else {
            let title = match self.task {
                Some(_) => "Trying the first seed…",
                None => "Which search is best?",
            };
            let advice = "One run proves little, since a search can be lucky. Trials give each algorithm or topology the same number of evaluations from many seeds, and count how often it finds the best trajectory. Choose what to compare, and press Run trials.";
            return empty_state(ui, title, advice, |_| {});
        };
        self.results(ui, workspace, &found);
        self.found = Some(found);
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

impl TrialsView {
    fn collect(&mut self) {
        let Some(task) = &self.task else {
            return;
        };
        self.found = task.progress().or(self.found.take());
        match task.finished() {
            Some(Ok(Ok(found))) => self.found = Some(found),
            Some(Ok(Err(error))) => self.failure = Some(error.to_string()),
            Some(Err(crash)) => self.failure = Some(crash.to_string()),
            None => return,
        }
        self.task = None;
    }

    fn start(&mut self, workspace: &Workspace) {
        let (mission, request) = (Arc::new(workspace.document.mission.clone()), self.request);
        let mut options = workspace.options.clone();
        // That limit is for one run, and these are hundreds.
        options.time_limit = None;
        (self.mission, self.found) = (Some(mission.clone()), None);
        (self.failure, self.banded, self.plot) = Default::default();
        self.task = Some(Task::spawn(&workspace.worker, move |link| {
            trials::compare(&mission, request, &options, &mut |so_far| {
                link.report(so_far.clone())
            })
        }));
    }

    fn controls(&mut self, ui: &mut Ui, workspace: &Workspace) {
        if let Some(task) = &self.task {
            let stop = ui.add(Button::new((Icon::Stop.atom(None), "Stop trials")));
            let help = "Keeps the seeds that every contender has finished.";
            if stop
                .accessible_name("Stop trials")
                .on_hover_text(help)
                .clicked()
            {
                task.stop();
            }
            let fraction = self.found.as_ref().map_or(0.0, |found| found.fraction);
            let bar = ProgressBar::new(fraction as f32).fill(palette(ui).accent);
            ui.add(bar.desired_width(160.0).desired_height(7.0))
                .on_hover_text("The share of the trials that are finished.");
            ui.weak(format!("{:.0} %", 100.0 * fraction));
            return;
        }
        let run = primary_button(ui, Some(Icon::Play), "Run trials");
        let run = (ui.add_enabled(workspace.faults.is_empty(), run).accessible_name("Run trials"))
            .on_hover_text("The islands search the conic cost, without starting points or a polish. The first seed is the one in the top bar.")
            .on_disabled_hover_text("First mend the values that are marked.");
        let help = "STOpS's five algorithms each on every island and then mixed, the other six algorithms, the ways to link the islands, or the presets of the Islands panel. If you have built your own islands, those are used.";
        let (current, labels) = (
            self.request.comparison.label(),
            Comparison::ALL.map(Comparison::label),
        );
        if let Some(index) = drop_down(ui, "Trials compare", help, 172.0, current, labels) {
            self.request.comparison = Comparison::ALL[index];
        }
        number_edit(ui, 44.0, &mut self.request.seeds, 1.0..=MAX_SEEDS as f64)
            .accessible_name("Seeds of the trials")
            .on_hover_text("How many times each contender searches, from 1 to 1000. Four times as many halve the doubt about a success rate.");
        ui.label("seeds");
        let more = ui
            .button("Budget and success…")
            .on_hover_text("The evaluations of each trial, and what counts as a success.");
        let menu = egui::Popup::from_toggle_button_response(&more)
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        menu.show(|ui| egui::Grid::new("rules of the trials").show(ui, |ui| self.rules(ui)));
        self.request.seeds = self.request.seeds.clamp(1, MAX_SEEDS);
        if run.clicked() {
            self.start(workspace);
        }
    }

    fn rules(&mut self, ui: &mut Ui) {
        let best = self.found.as_ref().map(|found| found.reference);
        let request = &mut self.request;
        let (least, most) = EVALUATIONS.into_inner();
        let help = "The budget of every trial, from a thousand to a billion. Unticked, it is 40 000 for each variable, and 300 000 at most.";
        let budget = ("Evaluations", help, least as f64..=most as f64);
        optional(ui, budget, &mut request.evaluations, SOME_EVALUATIONS);
        request.evaluations = request.evaluations.map(|count| count.clamp(least, most));
        let help = "The cost that success is measured against, such as a known optimum. Unticked, it is the best that any trial finds.";
        let initial = best.filter(|best| best.is_finite()).unwrap_or(0.0);
        optional(
            ui,
            ("Target cost", help, f64::MIN..=f64::MAX),
            &mut request.target,
            initial,
        );
        ui.label("Tolerance, %");
        number_edit(
            ui,
            90.0,
            &mut request.tolerance_percent,
            0.0..=MAX_TOLERANCE_PERCENT,
        )
        .accessible_name("Tolerance of the trials")
        .on_hover_text("How far above that cost a success may be, from 0 to 100 %.");
        request.tolerance_percent = request.tolerance_percent.clamp(0.0, MAX_TOLERANCE_PERCENT);
    }

    fn results(&mut self, ui: &mut Ui, workspace: &mut Workspace, found: &Trials) {
        let edited = &workspace.document.mission;
        if let Some(tried) = &self.mission
            && !same_mission(&dressed_as(tried, edited), edited)
        {
            let title = text::shortened(&text::title(tried), 40);
            caution(
                ui,
                format!("The mission has changed since these trials of {title}."),
            );
        }
        ui.label(RichText::new(report::summary(found)).size(12.0));
        let has_room = ui.available_width() >= LEAST_WIDTH_FOR_BOTH;
        let mut curves = self.curves.or(has_room.then_some(Curves::Cost));
        let banded = self.banded.unwrap_or_else(|| report::leader(found));
        let mut table = |ui: &mut Ui| {
            let table = SheetTable::new(match ui.available_width() > TABLE_WIDTHS[1] - 20.0 {
                true => report::table(found),
                false => report::brief_table(found),
            });
            let table = table.clickable("Click to draw its quartiles as a band.", Some(banded));
            self.banded = table.show_scrolling(ui).or(self.banded);
        };
        let before = curves;
        ui.horizontal(|ui| tabs(ui, workspace, found, &mut curves, has_room));
        let shown = curves.filter(|_| found.is_any_feasible());
        if shown.is_none() {
            table(ui);
        } else if has_room {
            let is_ample = ui.available_width() >= TABLE_WIDTHS[1] + AMPLE_PLOT_WIDTH;
            let side = Panel::left("contenders").exact_size(TABLE_WIDTHS[usize::from(is_ample)]);
            side.resizable(false).frame(side_frame()).show(ui, table);
        }
        if curves != before {
            (self.curves, self.plot) = (curves, PlotArea::default());
        }
        if let Some(curves) = shown {
            let [red, green, blue, _] = palette(ui).canvas.to_array();
            let figure = report::figure(found, curves, banded, [red, green, blue]);
            self.plot.show(ui, figure, workspace);
        }
    }
}

fn tabs(
    ui: &mut Ui,
    workspace: &mut Workspace,
    found: &Trials,
    curves: &mut Option<Curves>,
    has_room: bool,
) {
    let choices = [
        (
            None,
            "Table",
            "How often each contender succeeded, and how fast.",
        ),
        (
            Some(Curves::Cost),
            "Cost",
            "The median of each contender's best cost so far. Half of its trials lie within its bars or its band.",
        ),
        (
            Some(Curves::Success),
            "Success",
            "The share of each contender's trials that had succeeded by then.",
        ),
    ];
    for (choice, label, help) in choices.into_iter().skip(has_room.into()) {
        let name = format!("{label} of the trials");
        if tab(ui, *curves == choice, label, &name, help).clicked() {
            *curves = choice;
        }
    }
    ui.separator();
    let save = ui.add(Button::new((Icon::Download.atom(None), "CSV…")));
    let help = "Saves the table, with its quartiles, for a spreadsheet.";
    let save = save.accessible_name("Save the trials as CSV");
    if save.on_hover_text(help).clicked() {
        workspace.send(Command::SaveCsv(report::table(found).csv()));
    }
}

/// A row of a grid, whose number is there while its box is ticked.
fn optional<N: egui::emath::Numeric>(
    ui: &mut Ui,
    (label, help, range): (&str, &str, std::ops::RangeInclusive<f64>),
    value: &mut Option<N>,
    initial: N,
) {
    let tick = ui.checkbox(&mut value.is_some(), label);
    if tick
        .accessible_name(format!("Use {label}"))
        .on_hover_text(help)
        .clicked()
    {
        *value = value.is_none().then_some(initial);
    }
    match value {
        Some(value) => number_edit(ui, 90.0, value, range).accessible_name(label),
        None => ui.weak("automatic"),
    }
    .on_hover_text(help);
    ui.end_row();
}
