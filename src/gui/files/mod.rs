//! Reads and writes files on the worker's queue, so that a slow disk never holds up a frame.

pub(crate) mod chooser;
mod picker;
mod recovery;

use std::path::PathBuf;
use std::sync::Arc;

use super::command::Picture;
use super::lessons::LessonState;
use super::preferences::Preferences;
use super::state::Document;
use super::worker::{Queue, Worker};
use crate::bodies::Ephemeris;
use crate::bodies::small::Catalogue;
use crate::formats::lesson::{self, Lesson};
use crate::formats::{self, Document as Content};
use crate::mission::Mission;
use crate::plot::{Figure, animate};
use crate::report::Export;
use crate::report::overlay::Overlay;
use crate::study::Outcome;
use chooser::Chooser;
pub(super) use chooser::Purpose;
pub(super) use recovery::Orphan;
use recovery::Recovery;

/// What an errand brings back.
pub(super) enum Done {
    Chosen(Purpose, PathBuf),
    Cancelled,
    /// With its file, unless it is an example.
    Mission(Box<Mission>, Option<PathBuf>),
    Outcome(Box<Outcome>, PathBuf),
    Overlays(Vec<Overlay>),
    MissionSaved(Box<Mission>, PathBuf),
    ResultSaved(PathBuf),
    Exported(PathBuf),
    /// The ephemeris with the new bodies, and what could not be read.
    Catalogue(Ephemeris, Vec<String>),
    Copy(String),
    Lesson(Box<LessonState>),
    Orphan(Orphan),
    Nothing,
}

type Errands = Queue<Result<Done, String>>;

pub(super) struct Files {
    worker: Worker,
    errands: Errands,
    chooser: Option<Chooser>,
    recovery: Option<Recovery>,
    /// Where the names in a mission file are looked up.
    pub(super) catalogue: Arc<Catalogue>,
}

fn message(error: impl ToString) -> String {
    error.to_string()
}

impl Files {
    pub(super) fn new(worker: &Worker, recovery_folder: Option<PathBuf>) -> Self {
        let mut errands = Queue::new(worker);
        let recovery = recovery_folder.map(|folder| Recovery::start(folder, &mut errands));
        Self {
            worker: worker.clone(),
            errands,
            chooser: None,
            recovery,
            catalogue: Arc::default(),
        }
    }

    pub(super) fn run(&mut self, errand: impl FnOnce() -> Result<Done, String> + Send + 'static) {
        let catalogue = self.catalogue.clone();
        self.errands.push(move || catalogue.consulted(errand));
    }

    pub(super) fn collect(&mut self) -> Option<Result<Done, String>> {
        Some(
            self.errands
                .collect()?
                .unwrap_or_else(|crash| Err(message(crash))),
        )
    }

    /// Asks the user for a file. `title` suggests the name of a new one.
    pub(super) fn choose(&mut self, purpose: Purpose, title: &str, preferences: &Preferences) {
        if self.chooser.is_none() {
            self.chooser = Some(Chooser::new(&self.worker, purpose, title, preferences));
        }
    }

    pub(super) fn is_choosing(&self) -> bool {
        self.chooser.is_some()
    }

    /// What the file that is being chosen is for.
    #[cfg(test)]
    pub(super) fn purpose(&self) -> Option<&Purpose> {
        self.chooser.as_ref().map(|chooser| &chooser.purpose)
    }

    /// Shows the dialog that is open. Returns the user's answer once there is one.
    pub(super) fn show_chooser(&mut self, ctx: &egui::Context) -> Option<Done> {
        let answer = self.chooser.as_mut()?.show(ctx, &self.worker)?;
        let purpose = self.chooser.take()?.purpose;
        Some(answer.map_or(Done::Cancelled, |path| Done::Chosen(purpose, path)))
    }

    pub(super) fn open_lesson(&mut self, path: PathBuf) {
        self.run(move || {
            let (lesson, mission) = Lesson::load(&path).map_err(message)?;
            let lesson_state = LessonState::new(lesson, mission)
                .map_err(|cause| format!("{}: {cause}", path.display()))?;
            Ok(Done::Lesson(Box::new(lesson_state)))
        });
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(lesson::EXTENSION))
        {
            return self.open_lesson(path);
        }
        self.run(move || {
            let content = formats::open(&path).map_err(message)?;
            let path = std::path::absolute(&path).unwrap_or(path);
            Ok(match content {
                Content::Mission(mission) => Done::Mission(mission, path.is_file().then_some(path)),
                Content::Outcome(outcome) => Done::Outcome(outcome, path),
                Content::Tracks(tracks) => {
                    Done::Overlays(tracks.into_iter().map(Overlay::of_track).collect())
                }
            })
        });
    }

    pub(super) fn open_catalogue(&mut self, path: PathBuf, ephemeris: &Ephemeris) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            let mut catalogue = Catalogue::clone(ephemeris.catalogue());
            let warnings = formats::catalogue::add_file(&mut catalogue, &path).map_err(message)?;
            Ok(Done::Catalogue(
                ephemeris.with_catalogue(catalogue),
                warnings,
            ))
        });
    }

    pub(super) fn import(&mut self, path: PathBuf, ephemeris: &Ephemeris) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            Ok(Done::Overlays(match formats::open(&path).map_err(message)? {
                Content::Tracks(tracks) => tracks.into_iter().map(Overlay::of_track).collect(),
                Content::Outcome(outcome) => vec![Overlay::of_result(&outcome.mission, &outcome.itinerary, &ephemeris)?],
                Content::Mission(_) => {
                    return Err(format!("{} is a mission, which has no path to draw: open it, run it and save the result", path.display()));
                }
            }))
        });
    }

    /// One file is opened; several are overlaid, since only one could be open.
    pub(super) fn open_dropped(&mut self, paths: Vec<PathBuf>, ephemeris: &Ephemeris) {
        match <[PathBuf; 1]>::try_from(paths) {
            Ok([path]) => self.open(path),
            Err(paths) => paths
                .into_iter()
                .for_each(|path| self.import(path, ephemeris)),
        }
    }

    pub(super) fn save_mission(&mut self, mission: Mission, path: PathBuf) {
        self.run(move || {
            mission.save(&path).map_err(message)?;
            Ok(Done::MissionSaved(Box::new(mission), path))
        });
    }

    pub(super) fn export(
        &mut self,
        export: Export,
        outcome: Outcome,
        path: PathBuf,
        ephemeris: &Ephemeris,
    ) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            let bytes = export.render(&outcome, &ephemeris).map_err(message)?;
            formats::save(&path, &bytes).map_err(message)?;
            Ok(if export == Export::Json {
                Done::ResultSaved(path)
            } else {
                Done::Exported(path)
            })
        });
    }

    pub(super) fn export_figures(&mut self, figures: Vec<Figure>, picture: Picture, path: PathBuf) {
        self.run(move || {
            let bytes = match (picture, &figures[..]) {
                (Picture::Png, [figure]) => figure.png().map_err(message)?,
                (Picture::Svg, [figure]) => figure.svg().into_bytes(),
                _ => animate(&figures).map_err(message)?,
            };
            formats::save(&path, &bytes).map_err(message)?;
            Ok(Done::Exported(path))
        });
    }

    pub(super) fn keep_against_a_crash(&mut self, document: &Document) {
        if let Some(recovery) = &mut self.recovery {
            recovery.keep(
                document.is_modified().then_some(&document.mission),
                &mut self.errands,
            );
        }
    }

    /// Waits for the writes that are under way.
    pub(super) fn close(&mut self, nothing_to_recover: bool) {
        if let Some(recovery) = self.recovery.take().filter(|_| nothing_to_recover) {
            recovery.end(&mut self.errands);
        }
        self.errands.finish();
    }
}
