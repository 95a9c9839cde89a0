//! The designs of finished runs.

use std::path::PathBuf;

use crate::gui::worker::Worker;

#[derive(Default)]
pub(crate) struct KeptDesigns {}

impl KeptDesigns {
    /// Reads what earlier windows kept in `folder`, and keeps new designs there.
    pub(crate) fn open(&mut self, _worker: &Worker, _folder: PathBuf) {}

    /// Waits until all is written.
    pub(crate) fn close(&mut self) {}
}
