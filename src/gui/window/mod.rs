//! The window's state, and the steps of one frame.

mod actions;
mod bars;
pub(crate) mod dialogs;
mod dock;
mod layout;
mod menus;
mod paging;
mod rail;
mod start;

use std::path::PathBuf;

use egui::{Context, Ui, ViewportCommand};

use super::command::{Command, InfoDialog};
use super::examples::first_example;
use super::files::{BodyQuestion, Files, Orphan};
use super::lessons::LessonState;
use super::panels::{self, Panel};
use super::preferences::Preferences;
use super::state::{Document, Workspace};
use super::tabs::{PanelKind, ViewKind};
use super::theme;
use super::views::{self, Convergence, View};
use super::worker::Worker;
use crate::bodies::{Ephemeris, Planet};
use crate::mission::Mission;
use crate::report::text;
use crate::study::Outcome;
use crate::study::question::Question;
use dock::Dock;

/// How much larger everything is drawn for a projector.
const PRESENTATION_ZOOM: f32 = 1.4;
/// After a stall the clock goes on from where it was, instead of jumping.
const LONGEST_FRAME_S: f32 = 0.1;

/// What a window is started with.
#[derive(Clone, Default)]
pub(super) struct Setup {
    /// A file, or the name of an example.
    pub(super) file: Option<PathBuf>,
    pub(super) ephemeris: Ephemeris,
    /// Where unsaved work is kept against a crash.
    pub(super) recovery_folder: Option<PathBuf>,
    /// Where the designs of finished runs are kept.
    pub(super) designs_folder: Option<PathBuf>,
}

/// What fills the window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Page {
    Start,
    Mission,
}

/// Grand Tour's window.
pub struct Window {
    pub(super) page: Page,
    /// The answers on the first page.
    pub(super) question: Question,
    pub(super) dock: Dock,
    pub(super) workspace: Workspace,
    pub(super) preferences: Preferences,
    pub(super) panels: Vec<Box<dyn Panel>>,
    pub(super) views: Vec<Box<dyn View>>,
    pub(super) convergence: Convergence,
    /// The lesson that is being taken.
    pub(super) lesson_state: Option<Box<LessonState>>,
    pub(super) files: Files,
    pub(super) dialog: Option<InfoDialog>,
    /// What waits for the user's answer about unsaved work.
    pub(super) questioned: Option<Intent>,
    /// What waits for that work to be saved.
    pub(super) after_saving: Option<Intent>,
    /// Work that a crashed window left.
    pub(super) orphan: Option<Orphan>,
    /// What a file that is being opened waits for.
    pub(super) body_question: Option<Box<BodyQuestion>>,
    pub(super) quitting: bool,
    title: String,
}

/// glibc gives freed memory back to the system, and a crowded plot then spends a third of each frame on
/// page faults. It keeps up to twice the largest block that was freed; see M_MMAP_THRESHOLD in mallopt(3).
fn keep_freed_memory() {
    /// The triangles of several frames. Its pages are never touched.
    const BLOCK_BYTES: usize = 12 << 20;
    drop(std::hint::black_box(Vec::<u8>::with_capacity(BLOCK_BYTES)));
}

impl Window {
    pub(super) fn new(ctx: &Context, setup: Setup, preferences: Preferences) -> Self {
        keep_freed_memory();
        theme::install(ctx);
        ctx.set_zoom_factor(preferences.zoom.clamp(0.5, 3.0));
        let waker = ctx.clone();
        // Asking for a repaint at once would draw two frames.
        let worker =
            Worker::new(move || waker.request_repaint_after(std::time::Duration::from_millis(1)));
        let journal_folder = setup
            .recovery_folder
            .as_ref()
            .map(|folder| folder.join("scans"));
        let mut files = Files::new(&worker, setup.recovery_folder);
        files.ephemeris = setup.ephemeris.clone();
        let page = setup.file.as_ref().map_or(Page::Start, |_| Page::Mission);
        if let Some(file) = setup.file {
            files.open(file);
        }
        let mut workspace = Workspace::new(worker, first_example(), setup.ephemeris);
        workspace.scanning.journal_folder = journal_folder;
        if let Some(folder) = setup.designs_folder {
            workspace.kept.open(&workspace.worker, folder);
        }
        Self {
            page,
            question: Question::about(Planet::Mars.into()),
            dock: Dock::new(preferences.arrangement.as_ref(), preferences.view),
            workspace,
            preferences,
            panels: panels::create_all(),
            views: views::create_all(),
            convergence: Convergence::default(),
            lesson_state: None,
            files,
            dialog: None,
            questioned: None,
            after_saving: None,
            orphan: None,
            body_question: None,
            quitting: false,
            title: String::new(),
        }
    }

    /// A window on a file or an example that remembers nothing and opens no system dialog.
    pub fn unattended(ctx: &Context, file: &str) -> Self {
        let setup = Setup {
            file: Some(file.into()),
            ..Setup::default()
        };
        Self::new(
            ctx,
            setup,
            Preferences {
                uses_own_picker: true,
                ..Preferences::default()
            },
        )
    }

    /// Shows the panel and the view that have these titles.
    pub fn turn_to(&mut self, panel: &str, view: &str) {
        self.preferences.panel = PanelKind::ALL
            .iter()
            .copied()
            .find(|kind| kind.title() == panel);
        let view = ViewKind::ALL
            .iter()
            .copied()
            .find(|kind| kind.title() == view);
        self.dock.turn_to(view.unwrap_or(self.dock.active()));
        self.page = Page::Mission;
    }

    /// Whether any work is still under way on another thread.
    pub fn is_busy(&self) -> bool {
        self.workspace.worker.is_busy() || self.workspace.studies.is_running()
    }

    fn show(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        if !theme::is_installed(ctx) {
            return ctx.request_repaint();
        }
        self.read_input(ctx);
        self.lay_out(ui);
        self.dialogs(ctx);
        self.note_edits(ctx);
        self.note_title_and_zoom(ctx);
        for command in self.workspace.take_commands() {
            self.perform(ctx, command);
            ctx.request_repaint();
        }
        self.run_clock(ctx);
    }

    /// Takes in finished work and the request to close. Both also come while the window is hidden.
    fn collect(&mut self, ctx: &Context) {
        while let Some(done) = self.files.collect() {
            self.finish_errand(ctx, done);
        }
        self.workspace.update();
        if ctx.input(|input| input.viewport().close_requested())
            && !self.quitting
            && self.has_unsaved_work()
        {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.questioned = Some(Intent::Quit);
        }
    }

    fn read_input(&mut self, ctx: &Context) {
        let dropped = ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| file.path().to_owned())
                .collect()
        });
        self.files
            .open_dropped(dropped, &self.workspace.options.ephemeris);
        if self.has_dialog() {
            return;
        }
        let has_focus = ctx.egui_wants_keyboard_input();
        for (command, shortcut) in Command::with_shortcuts() {
            if !(has_focus && command.yields_to_focus())
                && ctx.input_mut(|input| input.consume_shortcut(&shortcut))
            {
                self.workspace.send(command);
            }
        }
        if self.workspace.presenting
            && !ctx.any_popup_open()
            && ctx.input(|input| input.key_pressed(egui::Key::Escape))
        {
            self.workspace.send(Command::Present);
        }
    }

    /// A whole drag, or all the typing in one field, is one step of undo.
    fn note_edits(&mut self, ctx: &Context) {
        let faults = self.workspace.faults.clone();
        self.workspace.check_mission();
        if faults != self.workspace.faults {
            ctx.request_repaint();
        }
        if !ctx.input(|input| input.pointer.any_down()) {
            if !ctx.text_edit_focused() {
                self.workspace.document.settle();
            }
            self.files.keep_against_a_crash(&self.workspace.document);
        }
    }

    fn run_clock(&mut self, ctx: &Context) {
        if self.workspace.clock.playing {
            let elapsed_s = ctx.input(|input| input.stable_dt.min(LONGEST_FRAME_S));
            let span_s = self.workspace.span_s();
            self.workspace.clock.advance(elapsed_s.into(), span_s);
            ctx.request_repaint();
        }
    }

    fn note_title_and_zoom(&mut self, ctx: &Context) {
        let document = &self.workspace.document;
        let edited = if document.is_modified() {
            " (edited)"
        } else {
            ""
        };
        let title = match self.page {
            Page::Start => "Grand Tour".into(),
            Page::Mission => format!("{}{edited} – Grand Tour", text::title(&document.mission)),
        };
        if title != self.title {
            // Window systems take a title as a C string.
            ctx.send_viewport_cmd(ViewportCommand::Title(title.replace(char::is_control, " ")));
            self.title = title;
        }
        if !self.workspace.presenting {
            self.preferences.zoom = ctx.zoom_factor();
        }
    }

    pub(super) fn toggle_presentation(&mut self, ctx: &Context) {
        self.workspace.presenting = !self.workspace.presenting;
        let scale = if self.workspace.presenting {
            PRESENTATION_ZOOM
        } else {
            1.0
        };
        ctx.set_zoom_factor(self.preferences.zoom * scale);
    }
}

impl eframe::App for Window {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        self.collect(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.preferences.view = self.dock.active();
        self.preferences.arrangement = self.dock.arrangement();
        eframe::set_value(storage, eframe::APP_KEY, &self.preferences);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.workspace.kept.close();
        // A window that is closed without the question, as at a log-out, keeps its recovery file.
        self.files
            .close(self.quitting || !self.workspace.document.is_modified());
    }
}

/// A step that would lose unsaved work.
pub(super) enum Intent {
    Open(Box<Document>, Option<Box<Outcome>>),
    /// Opens a mission, and then does this with it.
    OpenAnd(Box<Mission>, Box<Command>),
    Learn(Box<LessonState>),
    Quit,
}

impl Intent {
    fn open(mission: Mission, path: Option<PathBuf>) -> Self {
        Self::Open(Box::new(Document::new(mission, path)), None)
    }
}
