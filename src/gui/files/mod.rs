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
use crate::bodies::small::{Ambiguity, Consultation, Entry};
use crate::formats::lesson::{self, Lesson};
use crate::formats::track::Track;
use crate::formats::{self, Document as Content};
use crate::mission::Mission;
use crate::plot::{Figure, animate};
use crate::report::Export;
use crate::report::overlay::Overlay;
use crate::study::Outcome;
use crate::study::launch_period::LaunchPeriod;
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
    /// The file cannot be opened until the user says which body it means.
    Ambiguous(Box<BodyQuestion>),
    /// With what the user should know about it.
    Doubtful(Box<Done>, Vec<String>),
    Nothing,
}

pub(super) struct BodyQuestion {
    pub(super) path: PathBuf,
    pub(super) ambiguity: Ambiguity,
    /// The answers about the file's earlier names.
    pub(super) choices: Vec<(String, Entry)>,
}

impl Done {
    fn with(self, cautions: Vec<String>) -> Self {
        match cautions.is_empty() {
            true => self,
            false => Self::Doubtful(Box::new(self), cautions),
        }
    }

    fn of_tracks(tracks: Vec<Track>) -> Self {
        let cautions = tracks
            .iter()
            .flat_map(|track| track.warnings.clone())
            .collect();
        Self::Overlays(tracks.into_iter().map(Overlay::of_track).collect()).with(cautions)
    }
}

type Errands = Queue<Result<Done, String>>;

pub(super) struct Files {
    worker: Worker,
    errands: Errands,
    chooser: Option<Chooser>,
    recovery: Option<Recovery>,
    /// Where the names in a mission file are looked up, and the centres of tracks.
    pub(super) ephemeris: Ephemeris,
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
            ephemeris: Ephemeris::default(),
        }
    }

    pub(super) fn run(&mut self, errand: impl FnOnce() -> Result<Done, String> + Send + 'static) {
        let mut consultation = Consultation::of(self.ephemeris.catalogue());
        (self.errands).push(move || Ok(consultation.during(errand)?.with(consultation.notes)));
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
        self.open_with_choices(path, Vec::new());
    }

    pub(super) fn open_with_choices(&mut self, path: PathBuf, choices: Vec<(String, Entry)>) {
        let ephemeris = self.ephemeris.clone();
        self.run(move || {
            let mut consultation = Consultation {
                choices,
                ..Consultation::of(ephemeris.catalogue())
            };
            let content = consultation.during(|| formats::open_on(&path, &ephemeris));
            let Consultation {
                choices,
                notes,
                ambiguity,
                ..
            } = consultation;
            if let (Err(_), Some(ambiguity)) = (&content, ambiguity) {
                return Ok(Done::Ambiguous(Box::new(BodyQuestion {
                    path,
                    ambiguity,
                    choices,
                })));
            }
            let path = std::path::absolute(&path).unwrap_or(path);
            Ok(match content.map_err(message)? {
                Content::Mission(mission) => {
                    Done::Mission(mission, path.is_file().then_some(path)).with(notes)
                }
                Content::Outcome(outcome) => {
                    let change = outcome.provenance.change_to(&ephemeris);
                    Done::Outcome(outcome, path).with(Vec::from_iter(change))
                }
                Content::Tracks(tracks) => Done::of_tracks(tracks),
            })
        });
    }

    pub(super) fn open_catalogue(&mut self, path: PathBuf, ephemeris: &Ephemeris) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            let (ephemeris, warnings) =
                formats::catalogue::add_files(&ephemeris, &[path]).map_err(message)?;
            Ok(Done::Catalogue(ephemeris, warnings))
        });
    }

    pub(super) fn import(&mut self, path: PathBuf, ephemeris: &Ephemeris) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            Ok(Done::Overlays(match formats::open_on(&path, &ephemeris).map_err(message)? {
                Content::Tracks(tracks) => return Ok(Done::of_tracks(tracks)),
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
        period: Option<Arc<LaunchPeriod>>,
        path: PathBuf,
        ephemeris: &Ephemeris,
    ) {
        let ephemeris = ephemeris.clone();
        self.run(move || {
            let bytes = export
                .render_with(&outcome, period, &ephemeris)
                .map_err(message)?;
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

    pub(super) fn save_text(&mut self, text: String, path: PathBuf) {
        self.run(move || {
            formats::save(&path, text.as_bytes()).map_err(message)?;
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
