//! A file dialog inside the window.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Key, ScrollArea, TextEdit, Ui, vec2};

use crate::gui::theme::{self, CONTROL_HEIGHT, palette};
use crate::gui::widgets::{
    Icon, caution, complaint, from_right, icon_button, modal, primary_button,
};
use crate::gui::worker::{Derived, Task, Worker};

/// About a dozen files.
const LIST_HEIGHT: f32 = 270.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum EntryKind {
    Folder,
    File,
    Missing,
}

fn kind_of(path: &Path) -> EntryKind {
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() => EntryKind::Folder,
        Ok(_) => EntryKind::File,
        Err(_) => EntryKind::Missing,
    }
}

/// Folders first, then files, each by name; hidden ones are left out.
fn list(folder: &Path) -> Result<Vec<(EntryKind, PathBuf)>, String> {
    let entries = folder
        .read_dir()
        .map_err(|error| format!("This folder cannot be read: {error}"))?;
    let shown = entries
        .flatten()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = shown
        .map(|entry| (kind_of(&entry.path()), entry.path()))
        .collect();
    paths.sort_by_cached_key(|(kind, path)| (*kind, name_of(path).to_lowercase()));
    Ok(paths)
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// What the picker has to say about the name that was confirmed.
enum Remark {
    Missing(PathBuf),
    WouldReplace(PathBuf),
}

pub(super) struct Picker {
    request: FileRequest,
    name: String,
    lists_all: bool,
    listing: Derived<PathBuf, Vec<(EntryKind, PathBuf)>>,
    /// Looks at the confirmed path, which may be on a slow disk.
    probe: Option<Task<(), (EntryKind, PathBuf)>>,
    remark: Option<Remark>,
    wants_focus: bool,
}

impl Picker {
    pub(super) fn new(request: FileRequest) -> Self {
        Self {
            name: request.new_name.clone().unwrap_or_default(),
            lists_all: request.extensions.is_empty(),
            request,
            listing: Derived::default(),
            probe: None,
            remark: None,
            wants_focus: true,
        }
    }

    fn saves(&self) -> bool {
        self.request.new_name.is_some()
    }

    pub(super) fn show(&mut self, ctx: &Context, worker: &Worker) -> Option<FileAnswer> {
        if let Some(path) = self.probed_file() {
            return Some(Some(path));
        }
        let (answer, dismissed) = modal(ctx, self.request.title, 560.0, |ui| {
            self.location(ui);
            self.entries(ui, worker);
            self.name_field(ui, worker);
            self.buttons(ui, worker)
        });
        answer.or(dismissed.then_some(None))
    }

    fn location(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            if icon_button(ui, Icon::Up, "Parent folder").clicked() {
                self.request.folder.pop();
            }
            if let Some(home) = std::env::home_dir()
                && ui.button("Home").clicked()
            {
                self.request.folder = home;
            }
            ui.add(egui::Label::new(self.request.folder.display().to_string()).truncate());
        });
    }

    fn is_listed(&self, (kind, path): &(EntryKind, PathBuf)) -> bool {
        let extension = path.extension().unwrap_or_default();
        self.lists_all
            || *kind == EntryKind::Folder
            || self
                .request
                .extensions
                .iter()
                .any(|wanted| extension.eq_ignore_ascii_case(wanted))
    }

    fn entries(&mut self, ui: &mut Ui, worker: &Worker) {
        let listing = self
            .listing
            .get(worker, self.request.folder.clone(), |folder| list(folder));
        theme::card(ui).fill(palette(ui).canvas).show(ui, |ui| {
            ui.set_min_size(vec2(ui.available_width(), LIST_HEIGHT));
            let entries = match listing {
                Some(Ok(entries)) => entries,
                Some(Err(error)) => return complaint(ui, error),
                None => return,
            };
            let entries: Vec<_> = entries
                .iter()
                .filter(|entry| self.is_listed(entry))
                .collect();
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::vertical()
                .id_salt(&self.request.folder)
                .max_height(LIST_HEIGHT)
                .auto_shrink(false);
            area.show_rows(ui, CONTROL_HEIGHT, entries.len(), |ui, rows| {
                for (kind, path) in &entries[rows] {
                    self.entry(ui, worker, *kind, path);
                }
            });
        });
    }

    fn entry(&mut self, ui: &mut Ui, worker: &Worker, kind: EntryKind, path: &Path) {
        let name = name_of(path);
        let icon = if kind == EntryKind::Folder {
            Icon::Folder
        } else {
            Icon::File
        };
        let button = Button::selectable(
            name == self.name,
            (icon.atom(Some(palette(ui).weak)), &name),
        );
        let response = ui.add(
            button
                .right_text("")
                .truncate()
                .min_size(vec2(ui.available_width(), CONTROL_HEIGHT)),
        );
        if response.clicked() && kind == EntryKind::Folder {
            self.request.folder = path.to_owned();
            self.remark = None;
        } else if response.double_clicked() && name == self.name {
            self.confirm(worker, path.to_owned());
        } else if response.clicked() {
            self.name = name;
            self.remark = None;
        }
    }

    fn name_field(&mut self, ui: &mut Ui, worker: &Worker) {
        ui.horizontal(|ui| {
            let label = ui.label("File name");
            let field = TextEdit::singleline(&mut self.name)
                .hint_text("a name, or a whole path")
                .desired_width(f32::INFINITY);
            let response = ui.add(field).labelled_by(label.id);
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
                response.request_focus();
            }
            if response.changed() {
                self.remark = None;
            }
            if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                self.confirm(worker, self.typed_path());
            }
        });
        match &self.remark {
            Some(Remark::Missing(path)) => {
                complaint(ui, format!("There is no file {}.", path.display()))
            }
            Some(Remark::WouldReplace(path)) => {
                caution(ui, format!("{} exists already.", name_of(path)))
            }
            None => {}
        }
    }

    fn buttons(&mut self, ui: &mut Ui, worker: &Worker) -> Option<FileAnswer> {
        let row = ui.horizontal(|ui| {
            if !self.request.extensions.is_empty() {
                ui.checkbox(&mut self.lists_all, "Show all files");
            }
            from_right(ui, |ui| {
                if let Some(Remark::WouldReplace(path)) = &self.remark {
                    if ui.add(primary_button(ui, None, "Replace")).clicked() {
                        return Some(Some(path.clone()));
                    }
                } else {
                    let button =
                        primary_button(ui, None, if self.saves() { "Save" } else { "Open" });
                    if ui
                        .add_enabled(!self.name.trim().is_empty(), button)
                        .clicked()
                    {
                        self.confirm(worker, self.typed_path());
                    }
                }
                ui.button("Cancel").clicked().then_some(None)
            })
        });
        row.inner
    }

    fn typed_path(&self) -> PathBuf {
        let typed = Path::new(self.name.trim());
        match (typed.strip_prefix("~"), std::env::home_dir()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => self.request.folder.join(typed),
        }
    }

    fn confirm(&mut self, worker: &Worker, mut path: PathBuf) {
        let usual_extension = self
            .request
            .extensions
            .first()
            .copied()
            .filter(|_| self.saves());
        self.probe = Some(Task::spawn(worker, move |_| {
            if kind_of(&path) == EntryKind::Folder {
                return (EntryKind::Folder, path.canonicalize().unwrap_or(path));
            }
            if let Some(extension) = usual_extension.filter(|_| path.extension().is_none()) {
                path.set_extension(extension);
            }
            (kind_of(&path), path)
        }));
    }

    /// The confirmed path, once it is known to suit.
    fn probed_file(&mut self) -> Option<PathBuf> {
        let probed = self.probe.as_ref()?.finished()?;
        self.probe = None;
        self.wants_focus = true;
        match (probed.ok()?, self.saves()) {
            ((EntryKind::File, path), false) | ((EntryKind::Missing, path), true) => {
                return Some(path);
            }
            ((EntryKind::File, path), true) => self.remark = Some(Remark::WouldReplace(path)),
            ((EntryKind::Missing, path), false) => self.remark = Some(Remark::Missing(path)),
            ((EntryKind::Folder, path), _) => {
                self.request.folder = path;
                self.name = self.request.new_name.clone().unwrap_or_default();
            }
        }
        None
    }
}

/// What either kind of dialog is told.
#[derive(Clone)]
pub(super) struct FileRequest {
    pub(super) title: &'static str,
    /// The kinds of file to list, the usual one first; empty for all.
    pub(super) extensions: Vec<&'static str>,
    /// The suggested name, if the file is to be written.
    pub(super) new_name: Option<String>,
    pub(super) folder: PathBuf,
}

/// A path, or none if the user cancelled.
pub(super) type FileAnswer = Option<PathBuf>;
