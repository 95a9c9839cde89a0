//! Carries out commands, and acts on errands that have finished.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};

use super::{Intent, Page, Window, dock};
use crate::bodies::Satellite;
use crate::gui::command::{Command, Picture};
use crate::gui::examples::plain_transfer;
use crate::gui::files::{Done, Purpose};
use crate::gui::panels;
use crate::gui::state::{Document, Notice};
use crate::gui::tabs::{PanelKind, ViewKind};
use crate::gui::views::{self, Convergence};
use crate::gui::worker::Job;
use crate::mission::Mission;
use crate::plot::Figure;
use crate::report::overlay::Overlay;
use crate::report::{Export, text};
use crate::study::Outcome;
use crate::study::tours::{planet_reached, tour_after, usual_goal};

impl Window {
    pub(super) fn perform(&mut self, ctx: &Context, command: Command) {
        if let Some(obstacle) = self.workspace.obstacle(&command) {
            self.workspace.notice = Some(Notice::Remark(obstacle.into()));
            return;
        }
        if !command.suits_the_first_page() {
            self.page = Page::Mission;
        }
        let workspace = &mut self.workspace;
        match command {
            Command::New => self.page = Page::Start,
            Command::Resume => {}
            Command::NewTransfer => self.intend(ctx, Intent::open(plain_transfer(), None)),
            Command::Explore(mission) => {
                let search = match mission.is_cislunar() {
                    true => Command::Run,
                    false => Command::SearchSequences,
                };
                self.intend(ctx, Intent::OpenAnd(mission, search.into()));
            }
            Command::Demonstrate(mission) => {
                self.intend(ctx, Intent::OpenAnd(mission, Command::Run.into()))
            }
            Command::Open => self.choose_file(Purpose::Open),
            Command::OpenPath(path) => self.files.open(path),
            Command::OpenMission(mission) => self.intend(ctx, Intent::open(*mission, None)),
            Command::Adopt(outcome) => self.adopt(*outcome),
            Command::Save => self.save_mission(),
            Command::SaveAs => self.choose_file(Purpose::SaveMission),
            Command::SaveResult => self.export(Export::Json),
            Command::Import => self.choose_file(Purpose::Import),
            Command::Export(export) => self.export(export),
            Command::ExportFigures(figures, picture) => self.export_figures(figures, picture),
            Command::SaveCsv(table) => self.choose_file(Purpose::SaveCsv(table)),
            Command::OpenLesson => self.choose_file(Purpose::OpenLesson),
            Command::TakeLesson(lesson_state) => self.intend(ctx, Intent::Learn(lesson_state)),
            Command::CopyItinerary => self.copy_itinerary(),
            Command::Quit => self.intend(ctx, Intent::Quit),
            Command::Undo => workspace.document.undo(),
            Command::Redo => workspace.document.redo(),
            Command::NewTour => {
                let mission = Mission::tour_to(Satellite::Europa, plain_transfer().launch.latest);
                self.intend(ctx, Intent::open(mission, None));
            }
            Command::TourMoons => self.tour_moons(ctx),
            Command::Run if workspace.document.mission.tour.is_some() => {
                self.perform(ctx, Command::SearchSequences)
            }
            Command::Run => {
                let is_watched = self.dock.views().contains(&ViewKind::Population);
                if workspace.document.mission.pareto.is_wanted() && !is_watched {
                    self.dock.turn_to(ViewKind::Pareto);
                }
                let route = workspace.opened_route();
                self.start(Some(Job::Optimise(route)));
            }
            Command::Pause => workspace.studies.pause_or_resume(),
            Command::Step => {
                let is_starting = !workspace.studies.is_running();
                workspace.studies.step();
                if is_starting {
                    self.perform(ctx, Command::Run);
                }
            }
            Command::Stop => workspace.studies.stop(),
            Command::Continue => workspace
                .studies
                .continue_search(&workspace.worker, &workspace.options),
            Command::Refine => self.start(
                self.workspace
                    .shown_outcome()
                    .map(Box::new)
                    .map(Job::Refine),
            ),
            Command::OptimiseFromHere => {
                self.start(Some(Job::Optimise(self.workspace.studies.itinerary())))
            }
            Command::NextOpportunity => {
                self.start(self.workspace.studies.itinerary().map(Job::NextOpportunity))
            }
            Command::FindLaunchPeriod(request) => {
                let outcome = workspace.shown_outcome().map(Box::new);
                self.dock.turn_to(ViewKind::Launch);
                self.start(outcome.map(|outcome| Job::LaunchPeriod(outcome, request)));
            }
            Command::SearchSequences => {
                self.dock.turn_to(ViewKind::Sequences);
                self.start(Some(Job::Sequences));
            }
            Command::OpenCatalogue => self.choose_file(Purpose::OpenCatalogue),
            Command::Scan => {
                self.dock.turn_to(ViewKind::Bodies);
                workspace.scanning.start(
                    &workspace.worker,
                    &workspace.document.mission,
                    &workspace.filter,
                    &workspace.options,
                );
            }
            Command::KeepAsOverlay => self.keep_as_overlay(),
            Command::OverlayFlown(flown) => self
                .files
                .run(move || Ok(Done::Overlays(vec![Overlay::of_flown(flown)]))),
            Command::Play => workspace.clock.play_or_halt(workspace.span_s()),
            Command::PreviousEncounter => self.step_clock(-1.0),
            Command::NextEncounter => self.step_clock(1.0),
            Command::Present => self.toggle_presentation(ctx),
            Command::ShowPanel(panel) => self.preferences.panel = Some(panel),
            Command::ShowView(view) => self.dock.turn_to(view),
            Command::ShowDialog(dialog) => self.dialog = Some(dialog),
            Command::SideBySide => self.dock.split_or_join(),
            Command::NextView => self.cycle_views(1),
            Command::PreviousView => self.cycle_views(-1),
            Command::NextPanel => self.cycle_panels(1),
            Command::PreviousPanel => self.cycle_panels(-1),
        }
    }

    pub(super) fn finish_errand(&mut self, ctx: &Context, done: Result<Done, String>) {
        match done {
            Ok(Done::Chosen(purpose, path)) => self.use_file(purpose, path),
            Ok(Done::Cancelled) => self.after_saving = None,
            Ok(Done::Mission(mission, path)) => {
                path.iter()
                    .for_each(|path| self.preferences.note_file(path));
                self.intend(ctx, Intent::open(*mission, path));
            }
            Ok(Done::Outcome(outcome, path)) => {
                self.preferences.note_file(&path);
                let document = Document::new(outcome.mission.clone(), None);
                self.intend(ctx, Intent::Open(Box::new(document), Some(outcome)));
            }
            Ok(Done::Overlays(overlays)) => {
                self.page = Page::Mission;
                (overlays.into_iter()).for_each(|overlay| self.workspace.overlays.add(overlay));
            }
            Ok(Done::MissionSaved(mission, path)) => {
                self.preferences.note_file(&path);
                self.workspace.document.mark_saved(*mission, path.clone());
                self.note_saved(ctx, &path);
            }
            Ok(Done::ResultSaved(path)) => {
                self.preferences.note_file(&path);
                self.workspace.studies.mark_saved();
                self.note_saved(ctx, &path);
            }
            Ok(Done::Exported(path)) => self.note_saved(ctx, &path),
            Ok(Done::Copy(itinerary)) => {
                ctx.copy_text(itinerary);
                self.workspace.notice =
                    Some(Notice::Remark("The itinerary is on the clipboard.".into()));
            }
            Ok(Done::Lesson(lesson_state)) => self.intend(ctx, Intent::Learn(lesson_state)),
            Ok(Done::Catalogue(ephemeris, warnings)) => {
                self.files.ephemeris = ephemeris.clone();
                (
                    self.workspace.options.ephemeris,
                    self.workspace.catalogue_warnings,
                ) = (ephemeris, warnings);
                self.preferences.panel = Some(PanelKind::Bodies);
            }
            Ok(Done::Orphan(orphan)) => self.orphan = Some(orphan),
            Ok(Done::Ambiguous(question)) => self.body_question = Some(question),
            Ok(Done::Doubtful(done, cautions)) => {
                self.finish_errand(ctx, Ok(*done));
                let sentences = Vec::from_iter(cautions.into_iter().map(text::sentence));
                self.workspace.notice = Some(Notice::Caution(sentences.join("\n")));
            }
            Ok(Done::Nothing) => {}
            Err(failure) => {
                self.after_saving = None;
                self.workspace.notice = Some(Notice::Failure(failure));
            }
        }
    }

    pub(crate) fn has_unsaved_work(&self) -> bool {
        self.workspace.document.is_modified() || self.workspace.studies.is_precious()
    }

    /// Asks first, if anything would be lost.
    pub(super) fn intend(&mut self, ctx: &Context, intent: Intent) {
        if self.has_unsaved_work() {
            self.questioned = Some(intent);
        } else {
            self.carry_out(ctx, intent);
        }
    }

    pub(super) fn carry_out(&mut self, ctx: &Context, intent: Intent) {
        match intent {
            Intent::Open(document, outcome) => {
                self.page = Page::Mission;
                self.workspace.replace_document(*document);
                self.panels = panels::create_all();
                self.views = views::create_all();
                self.convergence = Convergence::default();
                self.lesson_state = None;
                if !dock::is_offered(self.dock.active(), &self.views, &self.workspace) {
                    self.dock.turn_to(ViewKind::Map);
                }
                if let Some(outcome) = outcome {
                    self.workspace.options.seed = outcome.seed;
                    self.workspace.studies.show(*outcome);
                }
                ctx.request_repaint();
            }
            Intent::OpenAnd(mission, command) => {
                self.carry_out(ctx, Intent::open(*mission, None));
                self.workspace.overlays = Default::default();
                self.workspace.check_mission();
                self.preferences.panel = Some(PanelKind::Trajectory);
                self.preferences.shows_results = true;
                if matches!(*command, Command::Run) {
                    self.dock.turn_to(ViewKind::Map);
                }
                self.perform(ctx, *command);
            }
            Intent::Learn(mut lesson_state) => {
                self.carry_out(ctx, Intent::open(lesson_state.mission.clone(), None));
                self.workspace.overlays = Default::default();
                self.preferences.shows_results = true;
                lesson_state.turn_to(0, &mut self.workspace);
                self.lesson_state = Some(lesson_state);
            }
            Intent::Quit => {
                self.quitting = true;
                ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn start(&mut self, job: Option<Job>) {
        let workspace = &mut self.workspace;
        if let Some(job) = job {
            workspace.notice = None;
            workspace.clock.reset();
            workspace.studies.start(
                &workspace.worker,
                job,
                &workspace.document.mission,
                &workspace.options,
            );
        }
    }

    fn tour_moons(&mut self, ctx: &Context) {
        let onward = self.workspace.shown_outcome().and_then(|cruise| {
            let planet = planet_reached(&cruise.itinerary)?;
            let asked = (self.question.destination.satellite()).filter(|to| to.planet() == planet);
            let goal = asked.unwrap_or(usual_goal(planet));
            tour_after(&cruise.mission, &cruise.itinerary, goal)
        });
        if let Some(mission) = onward {
            self.preferences.panel = Some(PanelKind::Trajectory);
            self.dock.turn_to(ViewKind::Sequences);
            self.intend(ctx, Intent::open(mission, None));
        }
    }

    fn adopt(&mut self, outcome: Outcome) {
        self.workspace.document.mission = outcome.mission.clone();
        self.workspace.clock.reset();
        self.workspace.studies.show(outcome);
    }

    /// To the nearest burn or encounter before (-1) or after (1) the clock.
    fn step_clock(&mut self, sign: f64) {
        let now_s = self.workspace.now_s();
        let Some(itinerary) = self.workspace.studies.itinerary() else {
            return;
        };
        let ahead = itinerary
            .listed_burns()
            .into_iter()
            .map(|burn| burn.tdb_s)
            .filter(|tdb_s| sign * (tdb_s - now_s) > 1.0);
        if let Some(tdb_s) = ahead.min_by(|a, b| (sign * a).total_cmp(&(sign * b))) {
            self.workspace.clock.set(tdb_s);
        }
    }

    fn keep_as_overlay(&mut self) {
        let ephemeris = self.workspace.options.ephemeris.clone();
        if let Some(design) = self.workspace.studies.design.clone() {
            self.files.run(move || {
                Ok(Done::Overlays(vec![Overlay::of_result(
                    &design.mission,
                    &design.itinerary,
                    &ephemeris,
                )?]))
            });
        }
    }

    fn save_mission(&mut self) {
        match self.workspace.document.path.clone() {
            Some(path) => self.use_file(Purpose::SaveMission, path),
            None => self.choose_file(Purpose::SaveMission),
        }
    }

    fn export(&mut self, export: Export) {
        if let Some(outcome) = self.workspace.shown_outcome() {
            self.choose_file(Purpose::Export(export, Box::new(outcome)));
        }
    }

    fn export_figures(&mut self, mut figures: Vec<Figure>, picture: Picture) {
        let mission = text::shortened(&text::title(self.workspace.shown_mission()), 60);
        for figure in &mut figures {
            figure.title = format!("{mission}: {}", figure.title);
        }
        self.choose_file(Purpose::ExportFigures(figures, picture));
    }

    fn copy_itinerary(&mut self) {
        let ephemeris = self.workspace.options.ephemeris.clone();
        if let Some(outcome) = self.workspace.shown_outcome() {
            self.files.run(move || {
                let bytes = Export::Text
                    .render(&outcome, &ephemeris)
                    .map_err(|error| error.to_string())?;
                Ok(Done::Copy(String::from_utf8_lossy(&bytes).into_owned()))
            });
        }
    }

    fn choose_file(&mut self, purpose: Purpose) {
        let title = text::title(&self.workspace.document.mission);
        self.files.choose(purpose, &title, &self.preferences);
    }

    fn use_file(&mut self, purpose: Purpose, path: PathBuf) {
        self.preferences.note_folder_of(&path);
        if matches!(purpose, Purpose::Export(..) | Purpose::ExportFigures(..)) {
            self.workspace.notice = Some(Notice::Remark(format!("Writing {}…", path.display())));
        }
        let ephemeris = &self.workspace.options.ephemeris;
        match purpose {
            Purpose::Open => self.files.open(path),
            Purpose::OpenLesson => self.files.open_lesson(path),
            Purpose::OpenCatalogue => self.files.open_catalogue(path, ephemeris),
            Purpose::Import => self.files.import(path, ephemeris),
            Purpose::SaveMission => self
                .files
                .save_mission(self.workspace.document.mission.clone(), path),
            Purpose::Export(export, outcome) => {
                let period = self.workspace.studies.launch_period();
                self.files.export(export, *outcome, period, path, ephemeris)
            }
            Purpose::SaveCsv(table) => self.files.save_text(table, path),
            Purpose::ExportFigures(figures, picture) => {
                self.files.export_figures(figures, picture, path)
            }
        }
    }

    fn note_saved(&mut self, ctx: &Context, path: &std::path::Path) {
        self.workspace.notice = Some(Notice::Remark(format!("Saved {}", path.display())));
        if let Some(intent) = self.after_saving.take() {
            self.intend(ctx, intent);
        }
    }
}
