//! The run controls along the top, and the status along the bottom.

use egui::{Button, Label, MenuBar, ProgressBar, RichText, Ui};

use super::{Page, Window};
use crate::gui::command::Command;
use crate::gui::state::{Activity, Notice, Workspace};
use crate::gui::tabs::PanelKind;
use crate::gui::theme::palette;
use crate::gui::widgets::{self, Icon, from_right};
use crate::mission::Fidelity;
use crate::report::text::{self, fidelity_label};
use crate::study::{Ending, Progress, Stage};

/// What the seed and the fidelity need, with their labels.
const SETTINGS_WIDTH: f32 = 290.0;

impl Window {
    pub(super) fn top_bar(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding.x = 7.0;
                ui.spacing_mut().item_spacing.x = 2.0;
                self.menus(ui);
                ui.reset_style();
                from_right(ui, |ui| match self.page {
                    Page::Start => {
                        let title = text::title(&self.workspace.document.mission);
                        let label = format!("Go to “{}”", text::shortened(&title, 40));
                        let button = Button::new((label, Icon::Right.atom(None)));
                        Command::Resume.add(ui, &mut self.workspace, button);
                    }
                    Page::Mission => run_controls(ui, &mut self.workspace),
                });
            });
        });
    }

    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        let workspace = &mut self.workspace;
        ui.horizontal(|ui| {
            from_right(ui, |ui| {
                if let Some(Notice::Remark(remark)) = &workspace.notice {
                    ui.scope(|ui| {
                        ui.set_max_width(0.4 * ui.available_width());
                        ui.add(
                            Label::new(RichText::new(remark).size(12.0).color(palette(ui).accent))
                                .truncate(),
                        );
                    });
                }
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    status(ui, workspace)
                });
            });
        });
    }
}

/// Laid out from the right.
fn run_controls(ui: &mut Ui, workspace: &mut Workspace) {
    Command::Refine.button(ui, workspace);
    ui.separator();
    Command::Continue.button(ui, workspace);
    Command::Stop.button(ui, workspace);
    let pause = Button::new((Icon::Pause.atom(None), Command::Pause.label()))
        .selected(workspace.studies.is_paused());
    Command::Pause.add(ui, workspace, pause);
    ui.scope(|ui| {
        ui.spacing_mut().button_padding.x = 14.0;
        Command::Run.primary_button(ui, workspace);
    });
    crate::gui::pace::controls(ui, workspace);
    if ui.available_width() < SETTINGS_WIDTH {
        return;
    }
    ui.separator();
    let shown = workspace.document.mission.usual_fidelity();
    let help = "How faithfully a run models the flight. The Forces panel explains the three. Between Earth and the Moon, a run is always continuous.";
    if let Some(index) = widgets::drop_down(
        ui,
        "Fidelity of the run",
        help,
        106.0,
        fidelity_label(shown),
        Fidelity::ALL.map(fidelity_label),
    ) {
        workspace.document.mission.fidelity = Fidelity::ALL[index];
    }
    ui.weak("Fidelity");
    widgets::number_edit(ui, 44.0, &mut workspace.options.seed, 0.0..=f64::MAX)
        .accessible_name("Seed of the run")
        .on_hover_text("The same seed always gives the same result. Try a few: if they agree, the optimum is probably found.");
    ui.weak("Seed");
}

fn status(ui: &mut Ui, workspace: &mut Workspace) {
    let studies = &workspace.studies;
    if let Some(fault) = workspace.faults.first().filter(|_| !studies.is_running()) {
        let colour = palette(ui).error;
        let message = RichText::new(format!("Cannot run: {fault}"))
            .size(12.0)
            .color(colour);
        let link = Button::new((Icon::Warning.atom(Some(colour)), message))
            .frame(false)
            .truncate();
        if ui
            .add(link)
            .on_hover_text("Click to go to its panel.")
            .clicked()
        {
            workspace.send(Command::ShowPanel(PanelKind::of_field(&fault.field)));
        }
        return;
    }
    let fraction = match studies.activity() {
        Some(Activity::Searching) => Some(
            studies
                .progress
                .as_ref()
                .map_or(0.0, |progress| progress.fraction),
        ),
        Some(Activity::SearchingSequences) => Some(
            studies
                .sequences
                .as_ref()
                .map_or(0.0, |sequences| sequences.fraction),
        ),
        Some(Activity::FindingLaunchPeriod) => Some(studies.launch_period_fraction),
        Some(Activity::Refining) | None => None,
    };
    if let Some(fraction) = fraction {
        let bar = ProgressBar::new(fraction as f32)
            .desired_width(110.0)
            .desired_height(7.0)
            .fill(palette(ui).accent);
        ui.add(bar).on_hover_text("The share of the budget that is spent. A search ends sooner once it keeps finding the same best.");
    }
    ui.add(
        Label::new(
            RichText::new(status_parts(workspace).join("  ·  "))
                .size(12.0)
                .weak(),
        )
        .truncate(),
    );
}

fn status_parts(workspace: &Workspace) -> Vec<String> {
    let studies = &workspace.studies;
    let Some(activity) = studies.activity() else {
        return ending_parts(workspace);
    };
    let mut parts = match (activity, &studies.progress) {
        (Activity::SearchingSequences, _) => vec!["Searching sequences".into()],
        (Activity::FindingLaunchPeriod, _) => vec!["Optimising each launch day".into()],
        (Activity::Refining, _)
        | (
            _,
            Some(Progress {
                stage: Stage::Refining { .. },
                ..
            }),
        ) => refining_parts(workspace),
        (_, Some(progress)) => searching_parts(workspace, progress),
        (_, None) => vec!["Starting".into()],
    };
    if studies.is_paused() {
        parts[0] = "Paused".into();
    } else if let Some(rate) = studies.evaluations_per_s().filter(|&rate| rate > 0.0) {
        parts.push(format!("{} evaluations/s", text::count(rate)));
    }
    parts
}

fn refining_parts(workspace: &Workspace) -> Vec<String> {
    let gap = workspace.studies.gaps.last().map(|gap| {
        let [position, velocity] =
            [gap.position_km, gap.velocity_km_s].map(|size| text::significant(size, 3));
        format!("largest gap {position} km and {velocity} km/s")
    });
    std::iter::once("Refining".into()).chain(gap).collect()
}

fn searching_parts(workspace: &Workspace, progress: &Progress) -> Vec<String> {
    let mut parts = vec![text::sentence(progress.stage.label())];
    let leader = progress
        .islands
        .iter()
        .enumerate()
        .min_by(|(_, a), (_, b)| a.best.rank(b.best));
    let islands = &workspace.shown_mission().search.islands;
    if let Some((index, status)) = leader
        && let Some(island) = islands.get(index)
    {
        let (algorithm, generation) = (
            island.algorithm.abbreviation(),
            text::grouped(status.generation as f64),
        );
        parts.push(format!(
            "island {} ({algorithm}) leads, generation {generation}",
            index + 1
        ));
    }
    parts.extend(
        progress
            .best
            .as_ref()
            .map(|best| format!("best {}", text::cost(best.cost))),
    );
    parts.extend(times_found(progress.times_found));
    parts
}

fn times_found(times: u32) -> Option<String> {
    match times {
        0 => None,
        1 => Some("best not confirmed independently".into()),
        _ => Some(format!("best found {times} times independently")),
    }
}

fn ending_parts(workspace: &Workspace) -> Vec<String> {
    let Some(outcome) = &workspace.studies.outcome else {
        return vec!["Ready".into()];
    };
    let mut parts = vec![text::sentence(outcome.ending.text())];
    if outcome.ending != Ending::Evaluated {
        parts.push(format!(
            "{} evaluations",
            text::count(outcome.evaluations as f64)
        ));
        parts.extend(outcome.evidence().and(times_found(outcome.times_found)));
        parts.push(format!("seed {}", outcome.seed));
    }
    parts
}
