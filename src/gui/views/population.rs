//! The members of each island as the search moves them: as points over two variables, and as paths.

mod film;
mod islands;

use std::collections::VecDeque;
use std::sync::Arc;

use egui::{Button, Label, RichText, Slider, Ui};

use super::view::{View, answered};
use crate::gui::command::{Command, Picture};
use crate::gui::plot::PlotArea;
use crate::gui::state::{Activity, Notice, Workspace};
use crate::gui::theme::{self, palette};
use crate::gui::widgets::{drop_down, empty_state, from_right, primary_button, tab};
use crate::gui::worker::{Derived, Pace, Task};
use crate::plot::{FRAMES, Figure, Ink, ink};
use crate::report::member_paths::{self, MemberPaths};
use crate::report::population::{self, Measure, without_island_names};
use crate::report::text;
use crate::study::porkchop::{Porkchop, Request};
use crate::study::{Census, Quest, Stage};

/// How long a migrant takes to cross.
const CROSSING_S: f64 = 1.2;
/// A narrower view shows the points or the paths.
const LEAST_WIDTH_FOR_BOTH: f32 = 760.0;
/// What the empty view's button sets, if the search is at full speed.
const WATCHING_PACE: Pace = Pace::GenerationsPerS(10);

#[derive(Clone, Copy, Default, PartialEq)]
enum Shown {
    #[default]
    Both,
    Points,
    Paths,
}

impl Shown {
    fn texts(self) -> (&'static str, &'static str) {
        match self {
            Self::Both => ("Both", "The points and the paths side by side."),
            Self::Points => (
                "Points",
                "Each member at the values of two of its variables. Those whose legs cannot be solved are left out.",
            ),
            Self::Paths => ("Paths", "The trajectory that each member stands for."),
        }
    }
}

#[derive(Default)]
pub(super) struct PopulationView {
    shown: Shown,
    /// The labels of the measures that the user picked, across and up.
    picked: [String; 2],
    /// What the zoom of the points belongs to.
    axes: Option<[Measure; 2]>,
    /// The census that the user went back to. Otherwise the view follows the search.
    recalled: Option<Arc<Census>>,
    /// The round whose migrants were last seen, and the time at which the last crossing began.
    crossing: Option<((Quest, usize), f64)>,
    backdrop: Derived<Request, (Request, Figure)>,
    paths: Derived<(Arc<Census>, [Ink; 8]), MemberPaths>,
    left_out: usize,
    areas: [PlotArea; 2],
    filming: Option<Task<(), Vec<Figure>>>,
}

impl View for PopulationView {
    fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        self.deliver_film(workspace);
        let censuses = &workspace.studies.replay.censuses;
        let recalled = (self.recalled.as_ref())
            .and_then(|recalled| censuses.iter().position(|census| census == recalled));
        let Some(index) = recalled.or(censuses.len().checked_sub(1)) else {
            (self.paths, self.axes, self.recalled) = Default::default();
            return advice(ui, workspace);
        };
        let census = censuses[index].clone();
        ui.spacing_mut().item_spacing.y = 2.0;
        let (shown, axes) = ui.horizontal(|ui| self.controls(ui, &census)).inner;
        let backdrop = self.backdrop(workspace, &census, &axes);
        let backdrop = backdrop.as_ref().map(|answer| &answer.1);
        let crossed = self.crossed(ui, &census);
        islands::show(ui, &census, crossed);

        let bar = egui::Panel::bottom("generations").frame(egui::Frame::NONE.inner_margin(
            egui::Margin {
                // The title of a plot's x axis hangs below the plot.
                top: 5,
                ..egui::Margin::ZERO
            },
        ));
        let bar = bar.resizable(false).show_separator_line(false);
        if bar
            .show(ui, |ui| self.replay_bar(ui, workspace, index))
            .inner
        {
            let subject = (shown != Shown::Paths).then(|| (axes.clone(), backdrop.cloned()));
            self.film(workspace, index, subject);
        }
        let points = || population::points(&census, &axes, backdrop, crossed);
        self.left_out = 0;
        // Columns would reach under the bar.
        let room = egui::UiBuilder::new().max_rect(ui.available_rect_before_wrap());
        ui.scope_builder(room, |ui| match shown {
            Shown::Points => drop(self.areas[0].show(ui, points(), workspace)),
            Shown::Paths => self.show_paths(ui, workspace, &census, |figure| figure),
            Shown::Both => ui.columns_const(|[left, right]| {
                self.areas[0].show(left, without_island_names(points()), workspace);
                self.show_paths(right, workspace, &census, without_island_names);
            }),
        });
    }

    fn follows_clock(&self) -> bool {
        false
    }
}

/// Why there are no members, and how to get some.
fn advice(ui: &mut Ui, workspace: &mut Workspace) {
    let studies = &workspace.studies;
    if workspace.document.mission.tour.is_some() {
        let advice = "A tour of moons is found on a graph, flyby by flyby, and not by islands. The Sequences view shows that search.";
        return empty_state(ui, "This search has no population", advice, |_| {});
    }
    if studies.activity() == Some(Activity::Searching) {
        return empty_state(
            ui,
            "Searching…",
            "The members appear with the first generation. Those of a search for the next opportunity are not drawn.",
            |_| {},
        );
    }
    let has_no_variables = (studies.progress.is_none() && !workspace.is_design_stale())
        && studies.can_continue(&workspace.document.mission);
    if has_no_variables {
        let advice = "Every date of this mission is fixed. Widen its launch window or a leg's days, and run it again.";
        return empty_state(ui, "There is nothing to search", advice, |_| {});
    }
    let advice = "Islands of candidate trajectories breed, gather in the valleys of the cost, and send one another migrants. At full speed that is over in a blink: set a pace in the top bar, or press Step (F10) for one generation at a time. The result is the same.";
    empty_state(ui, "Watch the search", advice, |ui| {
        const LABEL: &str = "Run slowly";
        let button = primary_button(ui, None, LABEL).min_size(egui::vec2(0.0, 28.0));
        let response = Command::Run.add(ui, workspace, button);
        if response.accessible_name(LABEL).clicked() && workspace.studies.pace() == Pace::Full {
            workspace.studies.set_pace(WATCHING_PACE);
        }
    });
}

impl PopulationView {
    fn controls(&mut self, ui: &mut Ui, census: &Census) -> (Shown, [Measure; 2]) {
        let offered = match ui.available_width() < LEAST_WIDTH_FOR_BOTH {
            true => &[Shown::Points, Shown::Paths][..],
            false => &[Shown::Both, Shown::Points, Shown::Paths],
        };
        let mut shown =
            *(offered.iter().find(|shown| **shown == self.shown)).unwrap_or(&offered[0]);
        for &choice in offered {
            let (label, help) = choice.texts();
            let name = format!("Members as {}", label.to_lowercase());
            if tab(ui, choice == shown, label, &name, help).clicked() {
                (self.shown, shown) = (choice, choice);
            }
        }
        let all = Measure::all(census);
        let width = (ui.available_width() / 2.0 - 22.0).min(210.0);
        let axes = [("Members across", 0), ("Members up", 1)].map(|(name, side)| {
            let picked = all.iter().position(|one| one.label() == self.picked[side]);
            let mut index = picked.unwrap_or(side);
            if shown != Shown::Paths {
                ui.weak(["x", "y"][side]);
                let help = "A variable of the search, or the cost with its violations added. The launch date against the first leg's time has that leg's porkchop behind it.";
                let labels = all.iter().map(Measure::label);
                if let Some(new) = drop_down(ui, name, help, width, all[index].label(), labels) {
                    (index, self.picked[side]) = (new, all[new].label().into());
                }
            }
            all[index].clone()
        });
        if self.axes.replace(axes.clone()).as_ref() != Some(&axes) {
            self.areas.iter_mut().for_each(PlotArea::fit);
        }
        (shown, axes)
    }

    /// A leg that has no porkchop, such as a stay, has nothing behind it.
    fn backdrop(
        &mut self,
        workspace: &Workspace,
        census: &Census,
        axes: &[Measure; 2],
    ) -> Option<Arc<(Request, Figure)>> {
        let (request, problem) = (
            population::porkchop_behind(census, axes)?,
            census.problem.clone(),
        );
        let compute = move |request: &Request| {
            let plot = Porkchop::compute(request.clone(), problem.ephemeris());
            let plot = plot.map_err(|error| error.to_string())?;
            Ok((request.clone(), population::backdrop(&plot)))
        };
        let answer = (self.backdrop).get(&workspace.worker, request.clone(), compute);
        answer?.ok().filter(|answer| answer.0 == request)
    }

    /// The share of their way that the last migrants have crossed, while they are to be seen.
    fn crossed(&mut self, ui: &Ui, census: &Census) -> Option<f64> {
        let (now_s, round) = (
            ui.input(|input| input.time),
            (census.quest, census.snapshot.rounds),
        );
        let (seen, began_s) = self.crossing.get_or_insert((round, f64::MIN));
        // A fast search would set them back at every frame.
        if std::mem::replace(seen, round) != round && now_s - *began_s > CROSSING_S {
            *began_s = now_s;
        }
        let share = (now_s - *began_s) / CROSSING_S;
        if share < 1.0 && !census.snapshot.migrants.is_empty() {
            ui.request_repaint();
            return Some(share);
        }
        (census.snapshot.generations_due == 0).then_some(1.0)
    }

    fn show_paths(
        &mut self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        census: &Arc<Census>,
        dress: fn(Figure) -> Figure,
    ) {
        let faint = std::array::from_fn(|island| {
            film::faint(
                theme::on_screen(ui, ink::series(island)),
                palette(ui).canvas,
            )
        });
        let answer = self.paths.get(
            &workspace.worker,
            (census.clone(), faint),
            |(census, faint)| Ok(member_paths::paths(census, faint)),
        );
        if let Some(paths) = answered(ui, answer) {
            self.left_out = paths.left_out;
            self.areas[1].show(ui, dress(paths.figure.clone()), workspace);
        }
    }

    /// Returns whether the user asked for a GIF.
    fn replay_bar(&mut self, ui: &mut Ui, workspace: &Workspace, index: usize) -> bool {
        let censuses = &workspace.studies.replay.censuses;
        let contents = |ui: &mut Ui| {
            let can_film = index > 0 && self.filming.is_none();
            let help = format!(
                "Saves the search as an animated GIF: up to {FRAMES} of the generations that were drawn, ending with this one."
            );
            let asked = (ui.add_enabled(can_film, Button::new("GIF…")))
                .accessible_name("Save the search as a GIF")
                .on_hover_text(&help)
                .on_disabled_hover_text(&help);
            self.slider(ui, censuses, index);
            let status = self.status(workspace, &censuses[index]);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(Label::new(RichText::new(status).size(12.0)).truncate());
            });
            asked.clicked()
        };
        ui.horizontal(|ui| from_right(ui, contents)).inner
    }

    fn slider(&mut self, ui: &mut Ui, censuses: &VecDeque<Arc<Census>>, mut index: usize) {
        let last = censuses.len() - 1;
        ui.spacing_mut().slider_width = (0.25 * ui.available_width()).min(240.0);
        let slider = Slider::new(&mut index, 0..=last).show_value(false);
        let response = (ui.add_enabled(last > 0, slider).accessible_name("Replay of the search"))
            .on_hover_text("Goes back through the generations that were drawn. At its right end the view follows the search. A slower pace keeps more of them.");
        if response.changed() {
            self.recalled = (index < last).then(|| censuses[index].clone());
        }
    }

    fn status(&self, workspace: &Workspace, census: &Arc<Census>) -> String {
        let (studies, snapshot) = (&workspace.studies, &census.snapshot);
        let is_latest = studies.replay.censuses.back() == Some(census);
        let stage = (studies.progress.as_ref().map(|progress| progress.stage))
            .filter(|_| studies.replay.is_still);
        let state = match (studies.activity(), stage, snapshot.generations_due) {
            (None, ..) if is_latest => "the search has ended".into(),
            (Some(_), Some(Stage::Searching), _) if is_latest => {
                "the islands wait for a polish or for starting points".into()
            }
            (Some(_), Some(stage), _) if is_latest => format!("now {}", stage.label()),
            (.., 0) => format!("migration {}", snapshot.rounds),
            (.., due) => format!("migration in {due}"),
        };
        let generation = text::grouped(snapshot.generation as f64);
        let mut parts = vec![match census.quest {
            Quest::Optimum => format!("Generation {generation}"),
            Quest::Front => format!("Generation {generation} of the front"),
        }];
        let [sampled, all] = [
            snapshot.islands.iter().map(Vec::len).sum(),
            snapshot.member_count,
        ]
        .map(|count: usize| text::grouped(count as f64));
        parts.push(state);
        parts.push(match sampled == all {
            true => format!("{all} members"),
            false => format!("{sampled} of {all} members"),
        });
        if self.left_out > 0 {
            parts.push(format!(
                "{} paths left out",
                text::grouped(self.left_out as f64)
            ));
        }
        parts.join("  ·  ")
    }

    fn film(&mut self, workspace: &Workspace, last: usize, subject: film::Subject) {
        let censuses =
            (workspace.studies.replay.censuses).range((last + 1).saturating_sub(FRAMES)..=last);
        let censuses = Vec::from_iter(censuses.cloned());
        let task = Task::spawn(&workspace.worker, move |_| {
            film::frames(&censuses, &subject)
        });
        self.filming = Some(task);
    }

    fn deliver_film(&mut self, workspace: &mut Workspace) {
        match self.filming.as_ref().and_then(Task::finished) {
            Some(Ok(frames)) => workspace.send(Command::ExportFigures(frames, Picture::Gif)),
            Some(Err(crash)) => workspace.notice = Some(Notice::Failure(crash.to_string())),
            None => return,
        }
        self.filming = None;
    }
}
