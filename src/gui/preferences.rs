//! What the window remembers from one day to the next, besides egui's sizes and theme.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::arrangement::Arrangement;
use super::tabs::{PanelKind, ViewKind};

/// As many as a menu shows at a glance.
const MAX_RECENT_FILES: usize = 10;

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    /// None while the panel is folded away.
    pub(super) panel: Option<PanelKind>,
    /// The view that was last used, among those of the arrangement.
    pub(super) view: ViewKind,
    pub(super) arrangement: Option<Arrangement>,
    pub(super) shows_results: bool,
    pub(super) uses_own_picker: bool,
    /// The scale of the window outside presentation mode.
    pub(super) zoom: f32,
    /// Newest first.
    pub(super) recent_files: Vec<PathBuf>,
    pub(super) folder: Option<PathBuf>,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            panel: Some(PanelKind::Trajectory),
            view: ViewKind::Map,
            arrangement: None,
            shows_results: true,
            uses_own_picker: false,
            zoom: 1.0,
            recent_files: Vec::new(),
            folder: None,
        }
    }
}

impl Preferences {
    pub(super) fn note_file(&mut self, path: &Path) {
        // A name that is not Unicode cannot be stored, and would take the rest down with it.
        if path.to_str().is_some() {
            self.recent_files.retain(|recent| recent != path);
            self.recent_files.insert(0, path.to_owned());
            self.recent_files.truncate(MAX_RECENT_FILES);
        }
    }

    pub(super) fn note_folder_of(&mut self, file: &Path) {
        if file.to_str().is_some() {
            self.folder = file.parent().map(Path::to_owned);
        }
    }
}
