//! Asks for a file with the system's dialog, or with the window's own where the system has none.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::{Context, Id, Modal};

use super::picker::{FileAnswer, FileRequest, Picker};
use crate::formats::lesson;
use crate::gui::command::Picture;
use crate::gui::preferences::Preferences;
use crate::gui::worker::{Task, Worker};
use crate::plot::Figure;
use crate::report::Export;
use crate::study::Outcome;

/// rfd reports a missing dialog as a cancelled one, but nobody cancels a real one this fast.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

/// What a file is wanted for.
pub(crate) enum Purpose {
    Open,
    OpenLesson,
    OpenCatalogue,
    Import,
    SaveMission,
    Export(Export, Box<Outcome>),
    ExportFigures(Vec<Figure>, Picture),
    SaveCsv(String),
}

enum Dialog {
    System(Task<(), (FileAnswer, Duration)>),
    Own(Box<Picker>),
}

pub(super) struct Chooser {
    pub(super) purpose: Purpose,
    request: FileRequest,
    dialog: Dialog,
}

impl Chooser {
    pub(super) fn new(
        worker: &Worker,
        purpose: Purpose,
        mission_title: &str,
        preferences: &Preferences,
    ) -> Self {
        let (title, extensions) = match &purpose {
            Purpose::Open => ("Open a mission or a result", vec!["ron", "json"]),
            Purpose::OpenLesson => ("Open a lesson", vec![lesson::EXTENSION]),
            Purpose::OpenCatalogue => ("Open a catalogue of asteroids or comets", Vec::new()),
            Purpose::Import => ("Overlay a track or a result", Vec::new()),
            Purpose::SaveMission => ("Save the mission", vec!["ron"]),
            Purpose::Export(export, _) => ("Save the result", vec![export.extension()]),
            Purpose::SaveCsv(_) => ("Save the table", vec!["csv"]),
            Purpose::ExportFigures(_, picture) => ("Save the plot", vec![picture.extension()]),
        };
        let writes = !matches!(
            purpose,
            Purpose::Open | Purpose::OpenLesson | Purpose::OpenCatalogue | Purpose::Import
        );
        let request = FileRequest {
            title,
            new_name: writes.then(|| format!("{}.{}", file_stem(mission_title), extensions[0])),
            extensions,
            folder: preferences
                .folder
                .clone()
                .or_else(|| std::env::current_dir().ok())
                .unwrap_or_default(),
        };
        let dialog = if preferences.uses_own_picker {
            Dialog::Own(Box::new(Picker::new(request.clone())))
        } else {
            let request = request.clone();
            Dialog::System(Task::spawn(worker, move |_| ask_system(&request)))
        };
        Self {
            purpose,
            request,
            dialog,
        }
    }

    pub(super) fn show(&mut self, ctx: &Context, worker: &Worker) -> Option<FileAnswer> {
        let has_no_system_dialog = match &mut self.dialog {
            Dialog::Own(picker) => return picker.show(ctx, worker),
            Dialog::System(task) => match task.finished() {
                Some(Ok((answer, took))) if answer.is_some() || took > QUICKEST_CANCEL => {
                    return Some(answer);
                }
                Some(_) => true,
                None => offer_own_picker(ctx),
            },
        };
        if has_no_system_dialog {
            self.dialog = Dialog::Own(Box::new(Picker::new(self.request.clone())));
            ctx.request_repaint();
        }
        None
    }
}

/// A desktop's portal can also hang without ever showing its dialog.
fn offer_own_picker(ctx: &Context) -> bool {
    let modal = Modal::new(Id::unique("system dialog")).show(ctx, |ui| {
        ui.label("Choose the file in the system's dialog.");
        ui.button("No dialog came: choose it here").clicked()
    });
    modal.inner
}

fn ask_system(request: &FileRequest) -> (FileAnswer, Duration) {
    let asked = Instant::now();
    let mut dialog = rfd::FileDialog::new()
        .set_title(request.title)
        .set_directory(&request.folder);
    // macOS merges the filters, so that "All files" would show no more than the first.
    let would_hide_files = cfg!(target_os = "macos") && request.new_name.is_none();
    if !request.extensions.is_empty() && !would_hide_files {
        dialog = dialog
            .add_filter(request.extensions.join(", "), &request.extensions)
            .add_filter("All files", &["*"]);
    }
    let answer = match &request.new_name {
        Some(name) => (dialog.set_file_name(name).save_file())
            .map(|path| with_extension(path, request.extensions[0])),
        None => dialog.pick_file(),
    };
    (answer, asked.elapsed())
}

/// GTK's dialog adds none. It has not asked about replacing the longer name either, so that must be free.
fn with_extension(path: PathBuf, extension: &str) -> PathBuf {
    let longer = path.with_extension(extension);
    let is_bare = path.extension().is_none() && !path.exists();
    if is_bare && !longer.exists() {
        longer
    } else {
        path
    }
}

/// A name that every file system takes.
fn file_stem(title: &str) -> String {
    let words = title
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty());
    let stem: String = words
        .collect::<Vec<_>>()
        .join("-")
        .to_lowercase()
        .chars()
        .take(60)
        .collect();
    if stem.is_empty() {
        "mission".into()
    } else {
        stem
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bare_name_gets_its_extension_unless_that_would_replace_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let [bare, whole] = ["trip", "trip.ron"].map(|name| folder.path().join(name));
        assert_eq!(with_extension(bare.clone(), "ron"), whole);
        std::fs::write(&whole, "").unwrap();
        assert_eq!(with_extension(bare.clone(), "ron"), bare);
    }

    #[test]
    fn a_title_never_becomes_a_path() {
        assert_eq!(file_stem("../Voyager 2 (STOpS)"), "voyager-2-stops");
        assert_eq!(file_stem("<*>"), "mission");
    }
}
